"""FORMATs where gfortran is no guide: FORTRAN IV's own forms, ibm360, and refusals."""

import random

import pytest

from pyboxjen import InputError
from pyboxjen._wording import for_command_line
from pyboxjen.fortran import MACHINES, BaseJob, Card, parse_format


def written(form, *values, machine="ieee64"):
    job = BaseJob(machine)
    job.write(form, *values)
    return job.listing[:-1]


def read(form, card, count=1, blanks="zero", machine="ieee64"):
    job = BaseJob(machine, blanks=blanks)
    job.reader.load([Card(1, card)])
    return job.reader.items(parse_format(form, job.machine.fortran_g), count), job.warnings


@pytest.mark.parametrize(
    ("form", "line"),
    [("(1H0F5.1)", "0  1.5"), ("(1X2F5.1)", "   1.5"), ("( f 5 . 1 ) AND SO ON", "  1.5")],
)
def test_fortran_iv_needs_no_commas_and_ignores_what_follows(form, line):
    assert written(form, 1.5) == line


@pytest.mark.parametrize(
    ("value", "text"), [(0.0, "  0.0 "), (-0.001, " -0.00"), (0.125, "  0.13"), (1e4, "******")]
)
def test_ibm360_prints_as_the_1979_pages_do(value, text):
    assert written("(F6.2)", value, machine="ibm360") == text


def test_blanks_as_zeros_warn_only_when_they_change_the_value():
    assert read("(2F6.2)", "  -150  -1.5", 2) == ([-1.5, -1.5], [])
    values, [warning] = read("(F6.2)", " -15")
    assert values == [-15.0]
    assert "card 1, columns 1-6" in warning
    assert "blanks='null'" in warning
    assert "--blanks null" in for_command_line(warning)
    assert read("(F6.2)", " -15", blanks="null") == ([-0.15], [])


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("8F10.2", "must begin"),
        ("(8F10.2", "is missing"),
        ("(8F10)", "decimals of F10 is missing"),
        ("(8Q10.2)", "not a format code"),
        ("('OPEN)", "never closed"),
        ("(0F10.2)", "repeat count is 0"),
        ("(999999999999F10.2)", "repeat count"),
        ("(F999999999.2)", "width"),
        ("(9999(9999(9999F1.0)))", "repeats to more"),
        ("(9999(9999(1X)))", "repeats to more"),
        ("(" * 5000, "nested"),
        ("(1X,'NO DATA')", "repeat for ever"),
        ("(F5.1,(1X))", "repeat for ever"),
        ("(I5)", "a real number comes to the field I5"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_format_is_refused_with_its_cause(form, cause):
    with pytest.raises(InputError, match=cause):
        written(form, 1.0, 2.0)


def test_fuzzed_formats_give_results_or_input_errors():
    rng = random.Random(4)
    pieces = [*"(),/'.-+ IFEDGALXTPHZ0", "1", "2", "10", "99", "255", "9999", "F8.2", "E12.4", "²"]
    outcomes = set()
    for _ in range(6000):
        form = f"({''.join(rng.choices(pieces, k=rng.randint(0, 7)))},G9.2)"
        values = rng.choices([0.0, -1.5, 1e70, 1e-70, 3, "AB", True], k=rng.randint(0, 4))
        card = "".join(rng.choices("0123456789 .-+ED,&T", k=rng.randint(0, 30)))
        for attempt in (
            lambda: written(form, *values, machine=rng.choice(list(MACHINES))),  # noqa: B023
            lambda: read(form, card, 2, machine=rng.choice(list(MACHINES))),  # noqa: B023
        ):
            try:
                outcomes.add(type(attempt()))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {str, tuple, InputError}
