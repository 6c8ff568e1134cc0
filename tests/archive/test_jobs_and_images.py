"""Decks inside whole jobs, on tape images and in column binary; and data cards on their own."""

import runpy

import pytest

import pyboxjen as bj
from pyboxjen.archive import find_decks, migrate, punch
from tests.archive import forms
from tests.support import FIXTURES, cards_of, listing_of

PRINTOUTS = FIXTURES / "printouts"
CARDS, LISTING = cards_of("gnp_estimate"), listing_of("gnp_estimate")
# It has no FORMAT 100, so it cannot be translated.
SOURCE = ["C     MAIN PROGRAM", "      READ (5,100) DFORM", "      STOP", "      END"]
DOS_COMPILE = ["// OPTION LINK", "// EXEC FFORTRAN", *SOURCE, "/*", " INCLUDE BJSTAT"]
WITH_SOURCE = {
    "OS": [
        "//J JOB",
        "//FORT.SYSIN DD *",
        *SOURCE,
        "//LKED.SYSIN DD *",
        " ENTRY MAIN",
        "//GO.SYSIN DD *",
        *CARDS,
    ],
    "DOS under POWER": [
        "* $$ JOB JNM=BJ",
        "// JOB BJ",
        *DOS_COMPILE,
        "// EXEC LNKEDT",
        "* THE DATA",
        "// EXEC",
        *CARDS,
        "/&",
        "* $$ EOJ",
    ],
    "WATFIV alone": ["$JOB  USER1,KP=29", *SOURCE, "$ENTRY", *CARDS, "$IBSYS"],
    "WATFIV with $DATA": ["//J JOB", "// EXEC WATFIV", "$job", *SOURCE, "$data", *CARDS, "//"],
    "source, then data": [*SOURCE, *CARDS],
}
RECORDS = [card.ljust(80).encode("cp037") for card in CARDS]
BLOCKS = [b"".join(RECORDS[:10]), b"".join(RECORDS[10:])]
COLUMNS = forms.columns(CARDS)
WITHOUT_SOURCE = {
    "a DOS phase": ["// JOB BJ", "// EXEC MAIN2", *CARDS, "/*", "/&"],
    "OS with no DD card": ["//J JOB", "//GO EXEC PGM=MAIN2,", "//  REGION=256K", *CARDS, "/*"],
    "column_binary.crd": (PRINTOUTS / "column_binary.crd").read_bytes(),
    "columns, big-endian": b"".join((column << 4).to_bytes(2) for column in COLUMNS),
    "columns, right-justified": b"".join(column.to_bytes(2, "little") for column in COLUMNS),
    "columns, six rows to a byte": bytes(half for c in COLUMNS for half in divmod(c, 64)),
    "columns, packed": forms.packed(COLUMNS),
    "columns, packed with headers": b"H80"
    + b"".join(b"\x82\xa4\x80" + forms.packed(forms.columns([card])) for card in CARDS),
    "variable records": forms.variable(forms.ebcdic(CARDS)),
    "blocked variable records": b"".join(forms.blocks(forms.ebcdic(CARDS))),
    "AWS": forms.aws([*BLOCKS, None, None]),
    "AWS with labels": forms.aws(forms.labelled(BLOCKS)),
    "SIMH": forms.simh(forms.labelled(RECORDS)) + b"\xff" * 4,
    "SIMH in ASCII": forms.simh([*(card.encode() for card in CARDS), None]),
    "UTF-32": "\n".join(CARDS).encode("utf-32"),
}
REFUSED = {
    "tape image with 2 files": forms.aws(forms.labelled(BLOCKS, BLOCKS)),
    "compressed tape image": forms.aws([*BLOCKS, None], flags=0xA1),
    "a tape or card image that is damaged": forms.aws([*BLOCKS, None])[:-100],
    "TSO TRANSMIT": b"\x60\xe0" + "INMR01".encode("cp037") + bytes(80),
    "last card has only 70 columns": WITHOUT_SOURCE["column_binary.crd"][:-20],
    "card 2, column 1: .* punches 7-8-9": forms.packed([*COLUMNS[:80], 7, *COLUMNS[81:]]),
    "card 2: no FORMAT has the label 100": SOURCE,
    "job with no data cards": ["// JOB BJ", "// EXEC MAIN2", "/&"],
    "PHFORM always takes three cards": (PRINTOUTS / "one_heading_card.deck").read_bytes(),
    "data cards with no control cards.*format=": CARDS[2:7],
}


@pytest.mark.parametrize("form", WITH_SOURCE)
def test_a_job_runs_and_warns_that_its_source_did_not(form, save):
    run = bj.run_deck(save(WITH_SOURCE[form]))
    set_aside, reason = run.warnings
    assert (run.program, run.listing) == ("main2", LISTING)
    assert "FORTRAN source, which was not run" in set_aside
    assert "no FORMAT has the label 100" in run.stand_in and run.stand_in in reason


@pytest.mark.parametrize("name", ["dos.jcl", "watfiv.jcl"])
def test_a_job_runs_its_source_unless_a_program_is_named(name):
    own, published = bj.run_deck(PRINTOUTS / name), bj.run_deck(PRINTOUTS / name, "main2")
    assert (own.program, own.listing, own.warnings) == ("source", LISTING, [])
    assert (published.program, published.listing, published.stand_in) == ("main2", LISTING, "")
    assert "FORTRAN source, which was not run" in published.warnings[0]


@pytest.mark.parametrize("form", WITHOUT_SOURCE)
def test_an_image_is_found_and_read(form, save, tmp_path):
    deck = save(WITHOUT_SOURCE[form], "FILE01")
    run = bj.run_deck(deck)
    assert (run.listing, run.warnings) == (LISTING, [])
    assert find_decks(tmp_path) == [deck]


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_is_named(message, save):
    with pytest.raises(bj.InputError, match=message):
        bj.run_deck(save(REFUSED[message]))


@pytest.mark.parametrize("program", [None, "main2"])
def test_data_cards_migrate(program, save, tmp_path):
    cards = save(["// JOB BJ", "// EXEC MINE", *CARDS[2:7], "/*"])
    migration = migrate(cards, tmp_path / "out", format="(8F10.2)", program=program)
    gnp = bj.datasets.load("gnp").values[:, 0].tolist()
    assert bj.read_table(migration.data).values[:, 0].tolist() == gnp
    assert "first choice of parameters" in migration.warnings[-1]
    assert bj.run_deck(migration.job, machine="ieee64").results[0]["dat"] == gnp
    assert "fit" in runpy.run_path(str(migration.script))


def test_several_series_on_data_cards_go_to_macorr(save, tmp_path):
    form, _, *cards = cards_of("booker_macorr")
    migration = migrate(save(cards), tmp_path / "out", format=form, series=11)
    ours, hers = (bj.run_deck(deck).results[0] for deck in (migration.job, "booker_macorr"))
    assert ours == hers


def test_data_that_the_old_program_refuses_still_reach_the_table(save, tmp_path):
    cards = ["".join(f"{row * column % 17:5}" for column in range(12)) for row in range(30)]
    migration = migrate(save(cards), tmp_path / "out", format="(12F5.0)", series=12)
    assert bj.read_table(migration.data, index="none").values.shape == (30, 12)
    assert "must be edited before it will run. job.toml: nseries" in migration.warnings[-1]
    with pytest.raises(bj.InputError, match="Choose from main1, main2, macorr"):
        migrate(save(cards), tmp_path / "other", format="(12F5.0)", program="forcst")


@pytest.mark.parametrize("name", ["gnp_cards", "gnp_long"])
def test_version_2_job_files_still_open(name):
    job = FIXTURES / "formats" / "job-v2" / name / "job.toml"
    assert bj.run_deck(job).listing == LISTING
    assert punch(job).text.splitlines() == CARDS
