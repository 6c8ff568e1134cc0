"""ibm360's fields, FORMATs and SQRT. Expected values were recorded from IBM's FORTRAN IV G."""

import csv
import re

import pytest

from pyboxjen import InputError
from pyboxjen.fortran import MACHINES, BaseJob, Card, Printer, alog, parse_format, sqrt
from tests.fortran.test_arithmetic import from_word, to_word
from tests.support import FIXTURES

IBM = MACHINES["ibm360"]
LISTS = {"1": [1.5, -22.25, 333.125, 0.0], "2": [], "3": [12, 1.5, -22.25, "A   ", "B   ", "C   "]}


def recorded(name):
    with open(FIXTURES / "fortran_g" / f"{name}.csv", encoding="ascii") as file:
        return list(csv.DictReader(file))


def printed(form, *values):
    printer = Printer(IBM)
    printer.write(parse_format(form, fortran_g=True), values)
    return printer.lines[0]


def test_written_fields_match():
    rows = recorded("write")
    pairs = [(printed(f"({r['format']})", from_word(r["bits"])), r["printed"]) for r in rows]
    unlike = [pair for pair in pairs if pair[0] != pair[1]]
    assert (len(rows), unlike) == (15_389, [])


def test_square_roots_match_bit_for_bit():
    rows = recorded("sqrt")
    gaps = [sqrt(IBM.real(from_word(r["x"]))).word - int(r["sqrt"], 16) for r in rows]
    assert len(rows) == 3360
    assert [gap for gap in gaps if gap] == []


def word_read(form, field):
    job = BaseJob("ibm360")
    job.reader.load([Card(1, field)])
    [value] = job.reader.items(parse_format(f"({form})", fortran_g=True), 1)
    return f"{value % 2**32:08X}" if isinstance(value, int) else to_word(value)


def test_a_field_is_read_as_ibm_read_it_or_refused_with_what_ibm_did():
    same, refused, lower_case = 0, 0, 0
    for row in recorded("read"):
        form, field = row["format"], row["field"]
        if field != field.upper():
            lower_case += 1
            continue
        try:
            word, message = word_read(form, field), ""
        except InputError as error:
            message = str(error)
            word = word_read("I12" if "I" in form else "F14.2", remedy(message, form))
        assert word == row["bits"], row
        assert ("IHC215I" in message) == bool(row["message"]), row
        refused += bool(message)
        same += not message
    assert (same, refused, lower_case) == (6854, 40, 2)


def remedy(message, form):
    return re.search(r"To repeat its run, punch (\S+) ", message)[1].rjust(
        12 if "I" in form else 14
    )


def outcome(row):
    """How ibm360 treats a FORMAT of formats.csv, beside IBM's library."""
    job = BaseJob("ibm360")
    job.reader.load([Card(1, row["format"])])
    try:
        job.write(job.reader.format("FORM"), *LISTS[row["list"]])
    except InputError as error:
        return "refused, as a mismatch" if "bits as the other type" in str(error) else str(error)
    if [line.rstrip() for line in job.printer.lines] == row["printed"].split("\\n"):
        return "same"
    codes = set(re.findall(r"IHC\d+I", row["printed"])) or {"garbled"}
    if all(code in " ".join(job.warnings) for code in codes):
        return "warned"
    return "lower case" if row["format"].islower() else row["format"]


def test_run_time_formats_print_the_same_or_say_what_ibm_did():
    outcomes = [outcome(row) for row in recorded("formats")]
    assert {kind: outcomes.count(kind) for kind in outcomes} == {
        "same": 58,
        "warned": 8,
        "refused, as a mismatch": 4,
        "lower case": 1,
    }


@pytest.mark.parametrize("form", ["(2/)", "(3'A')", "(0F8.2)", "(300('*'))", "(4E12.3E2)"])
def test_a_format_that_ibm_took_otherwise_than_it_reads_gets_a_warning(form):
    job = BaseJob("ibm360")
    job.reader.load([Card(7, form)])
    job.reader.format("FORM")
    [warning] = job.warnings
    assert re.match(r"card 7, column \d+ \(FORM\): IBM's library .* as ibm360 does", warning)


def test_z_fields_carry_words_in_and_out():
    for row in recorded("sqrt")[:200]:
        assert word_read("Z8", row["x"]) == row["x"] == printed("(Z8)", from_word(row["x"]))
    assert printed("(Z4,Z9,Z3)", -2, 255, "A") == "FFFE 000000FF C1"
    with pytest.raises(InputError, match="needs ibm360"):
        parse_format("(8Z8)")


@pytest.mark.parametrize(
    ("form", "warns"), [("(1X,132('*'))", False), ("(1X,133('*'))", True), ("(T134,'A')", True)]
)
def test_a_line_past_133_characters_gets_a_warning_on_ibm360_alone(form, warns):
    for machine in MACHINES:
        job = BaseJob(machine)
        job.write(form)
        assert bool(job.warnings) == (warns and machine == "ibm360")


@pytest.mark.parametrize(
    ("fault", "code", "result"),
    [
        (lambda: IBM.real(2) / 0, "IHC209I", "the number undivided"),
        (lambda: IBM.real(1e70) * 1e70, "IHC207I", "that REAL"),
        (lambda: sqrt(IBM.real(-2)), "IHC251I", "the root of its size"),
        (lambda: alog(IBM.real(0)), "IHC253I", "the most negative REAL"),
        (lambda: alog(IBM.real(-2)), "IHC253I", "the logarithm of its size"),
    ],
)
def test_an_arithmetic_error_stops_and_says_what_ibm_did(fault, code, result):
    with pytest.raises(InputError, match=f"printed {code} and went on with {result}"):
        fault()


def test_the_repairs_that_those_messages_describe_are_the_ones_that_ibm_printed():
    real = IBM.real
    repairs = [2.0, 0.0, real.LARGEST, real(1e-70) * 1e-70, sqrt(real(2))]
    repairs += [-real.LARGEST, alog(real(2))]
    listing = (FIXTURES / "fortran_g/listings/arithmetic_errors.lst").read_text(encoding="ascii")
    results = [line for line in listing.splitlines() if line.startswith(" RESULT")]
    assert [printed("(' RESULT',E15.7)", value).rstrip() for value in repairs] == results
