"""What single cells and headings are taken for. Expected values are those that each spells."""

import pytest

from pyboxjen.tables._cells.contents import is_number, is_spoilt_number, possible_values
from pyboxjen.tables._cells.grid import Column, StoredNumber, named
from pyboxjen.tables._cells.headings import are_times, time_role


@pytest.mark.parametrize(
    ("cell", "values"),
    [
        ("1,234e3", {",": 1234}),
        (StoredNumber(1.234), {".": 1.234, ",": 1.234}),
        ("$" + "0" * 400, {}),
        ("0" * 401, {".": 0, ",": 0}),
        ("0" * 40 + " p", {}),
    ],
)
def test_numbers(cell, values):
    assert possible_values(cell) == values


def test_a_long_text_is_no_mistyped_number():
    assert is_spoilt_number("1O.5") and not is_number("1O.5")
    assert not is_spoilt_number("1O.5" + "0" * 400)


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("2003 2002 2001", True),
        ("2001 2008 2015", False),
        ("2001 2002 2003 1998 1999 2000", False),
        ("2001-01 2001-02 2001-03 2001-03", False),
    ],
)
def test_headings_that_are_times(headings, expected):
    assert are_times(headings.split()) is expected


@pytest.mark.parametrize(
    ("heading", "role"), [("Year-Month", "month"), ("No.", "row"), ("#", "row"), ("Name", None)]
)
def test_roles(heading, role):
    assert time_role(heading) == role


def test_a_column_of_cards_has_a_name_and_no_place():
    assert named([Column("z1", "", [], []), Column("z2", "", [], [], 4)]) == "'z1', column 4"
