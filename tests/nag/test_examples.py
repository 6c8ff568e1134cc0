"""The example programs and their data files."""

import random
import re
import runpy
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import pyboxjen as bj
from pyboxjen.archive import migrate
from pyboxjen.fortran import Card, machine_named
from pyboxjen.nag._examples import NOTES, read_example, recognise, run_example, write_example
from tests.nag.reference import NAG, Model
from tests.support import FIXTURES

PROGRAMS = "g13dbf", "g13bhf"
DBF, BHF = ((NAG / f"{program}.dat").read_text(encoding="utf-8") for program in PROGRAMS)
NO_INPUTS = "G13BHF\n1 1 2 1\n1 0 0 0 0 0 0\n10\n.5 1\n\n4\n"


def read(text):
    lines = text.splitlines()
    return read_example(recognise(lines), [Card(n, line) for n, line in enumerate(lines, 1)])


def run(text):
    return run_example(read(text), machine_named("ieee64"))


def figures(text):
    return re.findall(r"-?\d+\.\d+", text)


def test_g13dbf_prints_every_published_word_and_digit():
    done = bj.run_deck(NAG / "g13dbf.dat")
    assert (
        done.listing.split() == (NAG / "g13dbf_published.txt").read_text(encoding="utf-8").split()
    )
    assert "\n Lag =    1\n      0.00811    -0.00511     0.00159    -0.00029\n" in done.listing
    assert not done.warnings and done.results[0]["nvp"] == 3


def test_g13bhf_prints_every_published_digit():
    done, published = (
        bj.run_deck(NAG / "g13bhf.dat"),
        (NAG / "g13bhf_published.txt").read_text(encoding="utf-8"),
    )
    assert figures(done.listing) == figures(published)
    assert all(f" {line}\n" in done.listing for line in published.splitlines() if line[0].isalpha())
    assert "\n    3  100.6499    7.3175\n" in done.listing
    assert not done.warnings and done.results[0]["routine"] == "G13BHF"


@pytest.mark.parametrize("program", PROGRAMS)
def test_the_published_scripts_find_no_difference(program, capsys):
    runpy.run_path(str(FIXTURES / "published" / f"{program}.py"), run_name="__main__")
    assert re.search(r"(\d+) of \1 figures agree", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1  0  0  0  1  1  4", "1,3*0 , 2*+1,\n\n\t4"),
        ("6.923\n   6.939\n", "6923d-3,.6939+1\n,"),
        ("6.705", "0.06705Q2"),
        ("22.9256                       ::", "22.9256::"),
        ("22.9256                       ::", "22.9256/ 5 !"),
        ("G13BHF Example", "g13bhf example"),
    ],
)
def test_list_directed_forms(old, new):
    assert old in BHF
    done = run(BHF.replace(old, new))
    assert done.listing == run(BHF).listing and not done.warnings


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (BHF, "   6.939\n", "", r"line 12 \(XXYN\): '::' comes after 3 of the 4 values"),
        (BHF, "6.939", "6.9x9", r"line 11 \(XXYN\): '6.9x9' is not a number"),
        (BHF, "6.939", "6.939,,", "line 11 .* value 3 is empty"),
        (BHF, "6.939", "2*", "line 11 .* value 2 is empty"),
        (BHF, "6.939", "/", "line 11 .*'/' comes after 1"),
        (BHF, "6.939", "0*1", "repeat count is 0"),
        (BHF, "6.939", "99999999999*1", "repeat count is 99999999999"),
        (BHF, "6.939", "9" * 5000, "longer than 50 characters"),
        (BHF, "6.939", "1e99999999999999999999", "out of range"),
        (BHF, "6.939", "NaN", "not a number"),
        (BHF, "10  2  4", "10  2.0  4", r"line 2 .* '2.0' is not an INTEGER"),
        (BHF, "10  2  4", "10  2  2000000000", r"line 2 \(NFV\)"),
        (BHF, "1  1  4 ", "1  1  1 ", r"line 3 \(s in MR\)"),
        (BHF, "1  0  1  3", "1 -1  1  3", r"line 4 \(MT"),
        (BHF, "0.1720", "-1", "line 16 .* not a variance"),
        (BHF, "1  0  1  3", "2  0  1  3", "IFAIL = 1: NSTTF is 10.* call for 11"),
        (BHF, "1  0  1  3", "1  0  1  5", "IFAIL = 6"),
        (DBF, "4 5 3", "5 5 3", r"line 27 \(C\): the file ends"),
        (BHF, "10  2  4", "50000  2  4", "limit of 50,000 values"),
        (NO_INPUTS, "\n\n", "\n", "Line 6 was passed over"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals_name_the_line(text, old, new, message):
    assert old in text
    with pytest.raises(bj.InputError, match=message):
        run(text.replace(old, new, 1))


@pytest.mark.parametrize(
    ("text", "old", "new", "warning", "printed"),
    [
        (BHF, "6.914", "6,914", "line 13 (XXYN): 1 more than", "88.2723"),
        (BHF, "0.6726", "1.6726", "'x1' is unstable", "FVA"),
        (BHF, "2  4  1 ", "2  4  0 ", "KZEF is 0", " 1     6.9230    88.2723\n"),
        (BHF, "158.3022", "1e9", "asterisks", "6.7260E+08"),
        (DBF, "4 5 3", "4 4 3", "line 23: the program reads nothing", "0.84300"),
        (DBF, "4 5 3", "4 4 5", "IFAIL = 1", "Results\n\n G13DBF fails. IFAIL =  1\n\n"),
        (DBF, ".10900E-01", "-1", "IFAIL = 2", " G13DBF fails. IFAIL =  2\n"),
        (DBF, ".18652E-02", "1", "IFAIL = 3", " 3\n\n Number of valid parameters =         1\n"),
    ],
    ids=lambda value: value[:12],
)
def test_warnings(text, old, new, warning, printed):
    done = run(text.replace(old, new, 1))
    assert warning in " ".join(done.warnings) and printed in done.listing


@pytest.mark.parametrize("sizes", ["4 6 3", "4 5 6", "7 1 1", "0 5 3", "4 0 3", "200 500 3"])
@pytest.mark.parametrize("more", ["", "16*0\n"])
def test_g13dbf_prints_only_its_heading_beyond_nags_limits(sizes, more):
    """The limits are the IF statement's in NAG's program text."""
    done = run(DBF.replace("4 5 3", sizes, 1) + more)
    assert done.listing == " G13DBF Example Program Results\n"
    assert "prints only its heading" in done.warnings[0]
    if more and sizes == "4 6 3":
        assert done.results[0]["p"] == run(DBF).results[0]["p"]


def test_other_machines_are_refused():
    with pytest.raises(bj.InputError, match="double precision only"):
        bj.run_deck(NAG / "g13dbf.dat", machine="ibm360")


def wide_example():
    """Eight inputs, of which only the first has a model, so that the last table needs two bands."""
    model, chance = Model.random(1), np.random.default_rng(0)
    model.filters = (model.filters * 3)[:8]
    x = chance.normal(size=(42, 8))
    parameters = {
        "kzef": 1,
        "mr": model.mr,
        "mt": model.mt.T[:-1].tolist(),
        "sttf": model.sttf(x[:30], chance.normal(size=30)).tolist(),
        "para": model.para.tolist(),
        "mrx": [[1, 0, 0, 0, 0, 0, 0], *[[0] * 7] * 7],
        "parx": [[0.5], *[[]] * 7],
        "rmsxy": [1, *[0] * 7, 2],
    }
    return write_example(
        replace(read(BHF), parameters=parameters, columns=tuple("abcdefgh"), rows=x[30:].tolist())
    )


def test_the_script_says_when_it_may_differ_from_the_listing(tmp_path, capsys):
    (tmp_path / "in.dat").write_text(BHF.replace("0.8993", "1.8993"), encoding="utf-8")
    runpy.run_path(str(migrate(tmp_path / "in.dat", tmp_path / "out").script))
    assert "The model of x1 is not invertible" in capsys.readouterr().out


@pytest.mark.parametrize(
    "text", [DBF, BHF, BHF.replace("22.9256", "0"), NO_INPUTS, wide_example()], ids=range(5)
)
def test_writing_migrating_and_the_modern_script(text, tmp_path, capsys):
    example, done = read(text), run(text)
    assert list(example.parameters) == list(NOTES[example.program])
    written = write_example(example)
    assert read(written) == example and not read(written).warnings
    assert max(map(len, (written + done.listing).splitlines())) <= 80
    (tmp_path / "in.dat").write_text(text, encoding="utf-8")
    with np.printoptions():
        runpy.run_path(str(migrate(tmp_path / "in.dat", tmp_path / "out").script))
    printed, (result,) = set(map(float, figures(capsys.readouterr().out))), done.results
    names, places = (("p", "w", "wb", "db"), 5) if "p" in result else (("fva", "fsd"), 4)
    assert {round(float(v), places) for name in names for v in np.ravel(result[name])} <= printed


@pytest.mark.parametrize("text", [DBF, BHF], ids=PROGRAMS)
def test_edited_parameters_are_written_or_refused(text):
    example, refused = read(text), 0
    junk = [
        None,
        True,
        -1,
        10**400,
        1.5,
        float("nan"),
        Decimal("sNaN"),
        "1\n2",
        {},
        [],
        [[]],
        [1],
        [["a"]],
    ]
    edits = [
        {"parameters": example.parameters | {key: j}}
        for key in [*example.parameters, "x"]
        for j in junk
    ]
    edits += [{"heading": j} for j in junk] + [{"rows": [[j] * len(example.columns)]} for j in junk]
    for edit in [*edits, {"rows": []}, {"columns": ("a", "b")}, {"parameters": {}}]:
        try:
            assert read(write_example(replace(example, **edit))).program == example.program
        except bj.InputError:
            refused += 1
    assert refused >= len(edits) - 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("program", PROGRAMS)
def test_fuzzed_files_give_a_listing_or_a_refusal(program):
    chance, outcomes = random.Random(program), set()
    junk = "0 1 2 3 -1 100 50000 1e149 -1e149 1e-320 1e400 2147483647 "
    junk += ", ,, / :: * 3* 4*0 9999*1 . + x ٣ \0"
    junk = [*junk.split(" "), "", "\n", "\t"]
    for _ in range(500):
        parts = re.split(r"(\s+)", (NAG / f"{program}.dat").read_text(encoding="utf-8"))
        for _ in range(chance.randint(1, 3)):
            parts[chance.randrange(chance.choice([40, len(parts)]))] = chance.choice(junk)
        cards = [Card(n, line) for n, line in enumerate("".join(parts).split("\n"), 1)]
        try:
            done = run_example(read_example(program, cards), machine_named("ieee64"))
            outcomes.add(done.listing.split()[0].lower())
        except bj.InputError:
            outcomes.add("refused")
    assert outcomes == {program, "refused"}


def test_recognising_a_file_imports_no_numerical_library():
    code = "import sys, pyboxjen.nag._examples; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
    assert recognise([]) is None and recognise(["(8F10.2)", "G13DBF"]) is None
