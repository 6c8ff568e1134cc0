"""Decks as people have them. Each gives the clean deck's listing, or names its fault."""

import codecs

import pytest

import pyboxjen as bj
from tests.support import cards_of, control_card, listing_of

NAME = "gnp_estimate"
CARDS = cards_of(NAME)
TEXT = "".join(f"{card}\n" for card in CARDS)
RECORDS = "".join(f"{card:80}" for card in CARDS)
DATA = range(2, 7)
TO_026 = str.maketrans("()=+'", "%<#&@")
COMPILE_STEP = [
    "//BOXJEN   JOB (1234),'GNP',CLASS=A",
    "/*JOBPARM LINES=5",
    "// EXEC FORTGCLG",
    "//FORT.SYSIN DD *",
    "      READ(5,100) DFORM",
    "      END",
    "/*",
]


def edited(changes, cards=CARDS):
    return [changes.get(index, card) for index, card in enumerate(cards)]


def numbered(cards, style="{:08d}", but=()):
    return [c if i in but else f"{c:72.72}{style.format(10 * i + 10)}" for i, c in enumerate(cards)]


def seven_to_a_card():
    fields = "".join(CARDS[index] for index in DATA)
    data = [fields[start : start + 70] for start in range(0, len(fields), 70)]
    return ["(7F10.2)", CARDS[1], *data, *CARDS[7:]]


SAME = {
    "cp037 records": RECORDS.encode("cp037"),
    "cp500 records": RECORDS.encode("cp500"),
    "cp037 with NEL": TEXT.replace("\n", "\x85").encode("cp037"),
    "cp037 with LF": TEXT.encode("cp037"),
    "cp037 with an ASCII line end": RECORDS.encode("cp037") + b"\r\n",
    "cp037 026": RECORDS.translate(TO_026).replace("<", "[").encode("cp037"),
    "cp500 026": RECORDS.translate(TO_026).replace("<", "[").encode("cp500"),
    "ASCII records": RECORDS,
    "ASCII records and a line end": RECORDS + "\r\n",
    "ASCII records, stripped": RECORDS.rstrip(),
    "padded lines": [f"{card:80}" for card in CARDS],
    "BOM": codecs.BOM_UTF8 + TEXT.encode(),
    "UTF-16": TEXT.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": TEXT.encode("utf-16-be"),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "no last line end": TEXT.rstrip(),
    "Ctrl-Z": TEXT + "\x1a",
    "blank lines at both ends": f"\n{TEXT}\n   \n\n",
    "lower-case FORMATs": edited({0: "(8f10.2)", 13: CARDS[13].lower()}),
    "typographic quotes": TEXT.replace("'", "’").replace(",’", ",‘"),
    "typographic quotes in cp1252": TEXT.replace("'", "’").encode("cp1252"),
    "no-break spaces": edited({2: CARDS[2].replace(" ", "\u00a0")}),
    "sequence numbers": numbered(seven_to_a_card()),
    "labelled sequence numbers": numbered(seven_to_a_card(), "GNP{:05d}"),
    "sequence numbers around 8F10 data": numbered(CARDS, but=range(2, 6)),
    "GO.SYSIN": [*COMPILE_STEP, "//GO.SYSIN DD *", *CARDS, "/*", "//"],
    "GO.FT05F001": [*COMPILE_STEP, "//GO.FT05F001  DD DATA,DCB=BLKSIZE=80", *CARDS, "/*"],
    "DLM": [*COMPILE_STEP, "//GO.SYSIN DD DATA,DLM=$$", *CARDS, "$$", "//"],
    "a load module": [
        "//J JOB",
        "//GO EXEC PGM=MAIN2",
        "//SYSIN DD *",
        *CARDS,
        "//SYSOUT DD DUMMY",
    ],
    "numbered JCL in EBCDIC": "".join(
        numbered([*COMPILE_STEP, "//GO.SYSIN DD *", *seven_to_a_card(), "/*"])
    ).encode("cp037"),
    "026": TEXT.translate(TO_026),
    "026 with brackets": TEXT.translate(TO_026).replace("<", "["),
    "026 mixed": edited({i: CARDS[i].translate(TO_026) for i in (0, 12)}),
    "026 plus signs": edited({2: CARDS[2].replace(" 90.80", "&90.80")}),
    "remarks on control cards": edited({1: CARDS[1] + "   ITERM AND LTERM"}),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_listing(form, save):
    run = bj.run_deck(save(SAME[form]))
    assert run.listing == listing_of(NAME)
    assert all("encoding=" in warning or "source" in warning for warning in run.warnings)


def test_026_characters_in_a_heading(save):
    cards = edited({10: "(1X,'A=B+C (100%)')", 11: "", 12: ""})
    assert " A=B+C (100%)\n" in bj.run_deck(save(cards)).listing
    cards[10] = "%1X,@A#B&C@<"
    assert " A=B+C\n" in bj.run_deck(save(cards)).listing


def test_an_ambiguous_code_page_warns_and_can_be_named(save):
    deck = save(RECORDS.replace("PRODUCT", "PRODUC!").encode("cp500"))
    assert "encoding=" in bj.run_deck(deck).warnings[0]
    named = bj.run_deck(deck, encoding="cp500")
    assert ("PRODUC!" in named.listing, named.warnings) == (True, [])


REFUSED = {
    r"card 3, columns 71-80 \(DAT\(8\)\): columns 73-80 hold": numbered(CARDS),
    "columns 73-80 hold what looks like": numbered([c[:72] for c in CARDS], but=(0, 1)),
    r"card 3, column 1 \(DAT\(1\)\): a tab": edited({2: "\t90.8"}),
    r"card 3, columns 1-10 .*overpunched sign": edited({2: "      908J" + CARDS[2][10:]}),
    r"card 3, columns 11-20 \(DAT\(2\)\).*the letter 'O'": TEXT.replace("100.00", "1O0.00"),
    r"card 14, columns 1-80 \(PDFORM\): the deck ends": CARDS[:-1],
    r"card 1, column 3 \(DFORM\): invalid FORMAT": edited({0: "(8Q10.2)"}),
    r"card 1, column 2 \(DFORM\).*cannot be read under I10": edited({0: "(8I10)"}),
    r"card 8, columns 41-50 \(LMAX\): LMAX is 26": edited({7: control_card(1, 1, 0, 12, 26)}),
    r"card 8, columns 41-50 \(LMAX\): too few terms": edited({7: control_card(9, 9, 0, 12, 20)}),
    r"card 3, columns 1-10 .*constant": edited(dict.fromkeys(DATA, control_card(*[1.5] * 8))),
    r"card 2, columns 11-20 \(LTERM\).*9999": edited({1: control_card(1, 10_000)}),
    r"card 10, columns 11-20 \(MAXV\)": edited({9: control_card(5, 5, 51)}),
    "overflowed": edited({2: "    1.0E60" + CARDS[2][10:]}),
    "not a whole number of 80-column records": RECORDS[:-3],
    "JCL job with no data cards": ["//J JOB", "//GO EXEC PGM=MAIN2"],
    "cards 8 and 24 each begin": [*COMPILE_STEP, *["//GO.SYSIN DD *", *CARDS, "/*"] * 2],
    "has no cards": "\n\n",
    "binary data": b"PK\x03\x04\0\0\0\0" + bytes(range(128)),
    "limit of 8 MB": b" " * (8 * 2**20 + 1),
    "limit of 100,000 cards": "1\n" * 100_001,
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_place_and_the_cause(message, save):
    deck = save(REFUSED[message])
    with pytest.raises(bj.InputError, match=message) as refusal:
        bj.run_deck(deck)
    assert str(refusal.value).startswith(str(deck))


@pytest.mark.parametrize("lost", range(len(CARDS)))
def test_no_missing_card_goes_unnoticed(lost, save):
    with pytest.raises(bj.InputError, match=r"card \d+, column"):
        bj.run_deck(save(CARDS[:lost] + CARDS[lost + 1 :]))


def test_shuffled_and_leftover_cards_warn(save):
    cards = numbered(seven_to_a_card())
    cards[3], cards[4] = cards[4], cards[3]
    assert (
        "card 5, columns 73-80: sequence number 40 follows 50"
        in bj.run_deck(save(cards)).warnings[0]
    )
    [warning] = bj.run_deck(save(CARDS + CARDS[2:])).warnings
    assert "card 15: the program ended without reading" in warning


def test_blanks_as_zeros_warn_and_can_be_ignored(save):
    deck = save(edited({2: "    9080  " + CARDS[2][10:]}))
    run = bj.run_deck(deck)
    assert run.results[0]["dat"][0] == 9080
    assert "card 3, columns 1-10" in run.warnings[0]
    assert bj.run_deck(deck, blanks="null").listing == listing_of(NAME)


@pytest.mark.parametrize(
    ("name", "program"),
    [
        ("gnp_identify", "main1"),
        ("gnp_estimate", "main2"),
        ("booker_macorr", "macorr"),
        ("booker_forcst", "forcst"),
    ],
)
def test_the_program_is_recognised(name, program):
    assert bj.run_deck(name).program == program


def test_sparse_cards_are_recognised(save):
    assert bj.run_deck(save(edited({7: "", 8: control_card(3, -0.5, 0.5)}))).program == "main2"
    assert bj.run_deck(save(edited({7: control_card(1), 8: control_card(1)}))).program == "main1"


def test_the_program_can_be_named(save):
    deck = save(edited({7: control_card(1), 8: control_card(1)}))
    assert bj.run_deck(deck, "MAIN2").listing.startswith(" BOXJEN PRELIMINARY ESTIMATION")


def test_a_guessed_code_page_is_reported(save):
    deck = save(TEXT.replace("GROSS", "GRÖSS").encode("cp1252"))
    guessed = bj.run_deck(deck)
    assert "GRÖSS" in guessed.listing
    assert "read as cp1252" in guessed.warnings[0]
    assert bj.run_deck(deck, encoding="latin-1").warnings == []
