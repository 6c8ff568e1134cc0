"""Data cards under a FORMAT. Expected values are those punched, by FORTRAN's rules."""

from math import nan

import pytest

from pyboxjen import InputError, datasets

AIRLINE = datasets.load("airline").values[:, 0].astype(int).tolist()


def airline_cards(count=144):
    cards = []
    for at in range(0, count, 12):
        values = "".join(f"{value:5}" for value in AIRLINE[:count][at : at + 12])
        cards.append(f"AIRLINE {1949 + at // 12:<12}{values}")
    return cards


@pytest.mark.parametrize("count", [144, 139])
@pytest.mark.parametrize(
    "form",
    [
        "(20X,12F5.0)",
        "20x,12f5.0",
        "%20X,12F5.0<",
        "(5A4,12I5)",
        "(T21,12F5.0)",
        "FORMAT(20X,12F5.0)",
        "  100 format (20X,12F5.0)",
    ],
)
def test_a_year_to_a_card(read, form, count):
    table = read("\n".join(airline_cards(count)), format=form, series=1)
    assert (table.values[:, 0].tolist(), table.notes) == (AIRLINE[:count], ())


@pytest.mark.parametrize(
    "save",
    [
        lambda cards: "".join(card.ljust(80) for card in cards).encode("cp037"),
        lambda cards: "\r\n".join(f"{c:72}AIR{10 * n:05}" for n, c in enumerate(cards, 1)),
        lambda cards: "\n".join(["//A JOB", "// EXEC FORTGCLG", "//GO.SYSIN DD *", *cards, "/*"]),
    ],
)
def test_cards_as_they_survive(read, save):
    cards = ["".join(f"{v:6}" for v in AIRLINE[at : at + 12]) for at in range(0, 144, 12)]
    assert read(save(cards), format="(12F6.0)").values[:, 0].tolist() == AIRLINE


@pytest.mark.parametrize(
    ("text", "form"),
    [
        (" 10 20 30\n 40 50 60", "(3F3.1)"),
        (" 10 20 30\n 40 50 60", "(8F3.1)"),
        (" 10 20 30 40\n 50 60", "(4F3.1)"),
        (" 10 20\n 30\n 40 50\n 60", "(2F3.1)"),
        (" 10 20\n 30\n 40 50\n 60", "(2F3.1/F3.1)"),
        (" 10 20 30\nlabel\n 40 50 60", "(3F3.1/)"),
        ("  1. 2E0 &3.\n 4.0   5   6", "(3F4.0)"),
    ],
)
def test_a_time_starts_a_card_or_follows_on(read, text, form):
    table = read(text, format=form, series=3)
    assert (table.names, table.values.tolist()) == (("z1", "z2", "z3"), [[1, 2, 3], [4, 5, 6]])


def test_blanks_are_zeros_with_a_note(read):
    table = read("  1 2     3\n", format="(3F3.0,F2.0)")
    assert table.values[:, 0].tolist() == [1, 20, 0, 3]
    for fact in ("--blanks null", "card 1, columns 7-9", "one series"):
        assert fact in " ".join(getattr(note, "command_line", note) for note in table.notes)
    assert read("  1 2   3\n", format="(3F3.0)", blanks="null").values[:, 0].tolist() == [1, 2, 3]


def test_what_the_format_does_not_reach_is_noted(read):
    assert "'3' after column 6" in read("  1  2  3", format="(2F3.0)", series=1).notes[0]


def test_cards_may_carry_their_times(read):
    table = read("194912 5\n1950 1 6", format="(I4,I2,F2.0)", series=3, index="z1,z2")
    assert (table.index.labels, table.names) == (("1949-12", "1950-01"), ("z3",))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("  1 2X", {"format": "(2F3.0)"}, "card 1, columns 4-6"),
        ("  1  2  3  4\n  5", {"format": "(4F3.0)", "series": 2}, "5 values"),
        ("(2F3.0)\n  1  2", {"format": "(2F3.0)"}, "header=1"),
        ("  1", {"format": "(2Q3)"}, "invalid FORMAT"),
        ("  1", {"format": "(3X)"}, "finds no numbers"),
        ("  1", {"format": "(10X,F3.0)"}, "no numbers"),
        ("  1", {"format": "(F3.0)", "series": 0}, "series"),
        ("  1", {"format": "(F3.0)", "footer": 3}, "no numbers"),
        ("  1", {"series": 2}, "format"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_a_mark_in_a_field_may_be_called_missing(read, refusal):
    text = "  12.5  13.5  12.9  14.5\n  15.5******  17.5  18.5\n  17.1  16.2  18.8******"
    assert "give --missing '******'" in refusal(text, format="(4F6.1)")
    table = read(text, format="(4F6.1)", missing="******", series=2)
    assert str(table.values.T.tolist()) == str(
        [[12.5, 12.9, 15.5, 17.5, 17.1, 18.8], [13.5, 14.5, nan, 18.5, 16.2, nan]]
    )
    assert "2 missing values (2 '******')" in table.notes[0]


def test_a_code_may_be_given_as_punched_or_as_read(read):
    for code in ("-999", -99.9):
        values = read("  10-999  30", format="(3F4.1)", missing=code).values
        assert str(values[:, 0].tolist()) == str([1.0, nan, 3.0])


def test_each_series_in_turn(read, refusal):
    options = {"format": "(1X,3F2.0)", "series": 2, "consecutive": True}
    cards = ["A 1 2 3", "A 4", "B 5 6 7", "B 8"]
    assert read("\n".join(cards), **options).values.T.tolist() == [[1, 2, 3, 4], [5, 6, 7, 8]]
    assert "3 cards" in refusal("\n".join(cards[1:]), **options)
    assert "4, 5 values" in refusal("\n".join(cards) + " 9", **options)
    assert read("\n".join(cards) + " 9", **options, missing="blank").values.shape == (5, 2)
    assert "--series" in refusal(cards[0], format="(1X,3F2.0)", consecutive=True)
