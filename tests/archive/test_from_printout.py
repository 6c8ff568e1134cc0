"""Jobs rebuilt from their printouts."""

import tomllib

import pytest

import pyboxjen as bj
from pyboxjen.archive import migrate
from pyboxjen.cli import main
from tests.archive import forms
from tests.archive.test_migration import with_a_short_search
from tests.support import FIXTURES, cards_of, listing_of
from verification.decks import boxjen_deck

pytestmark = pytest.mark.usefixtures("runs_once")

GNP = listing_of("gnp_estimate")
IBM = FIXTURES / "fortran_g" / "listings"


def content(migration):
    return tomllib.loads(migration.job.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", ["gnp_identify", "dow_jones_estimate", "sunspots_estimate"])
def test_ibms_printout_gives_the_decks_job(name, tmp_path):
    rebuilt, true = migrate(IBM / f"{name}.lst", tmp_path / "a"), migrate(name, tmp_path / "b")
    assert rebuilt.comparison and len(rebuilt.warnings) == 1
    assert bj.run_deck(rebuilt.job).listing == listing_of(name)
    assert rebuilt.data.read_bytes() == true.data.read_bytes()
    ours, theirs = content(rebuilt), content(true)
    for job in (ours, theirs):
        del job["data"], job["plot"]["phform"], job["plot"]["pdform"]
    assert ours == theirs


@pytest.mark.parametrize("name", ["job_asa.lst", "job_form_feeds.prt", "output_vba.lst", "vbm.lst"])
def test_any_form_of_printout_will_do(name, tmp_path):
    migration = migrate(FIXTURES / "printouts" / name, tmp_path)
    assert migration.comparison
    assert bj.run_deck(migration.job).listing == GNP


@pytest.mark.parametrize("seed", range(12))
def test_generated_printouts(seed, save, tmp_path):
    """With data of two decimals, and a plot that has a line to a row, all can be recovered."""
    form, sizes, *cards = with_a_short_search(boxjen_deck(seed)[1]).splitlines()
    data = bj.run_deck(save([form, sizes, *cards]), machine="ieee64").results[0]["dat"]
    start = next(at for at, card in enumerate(cards) if "." not in card and len(card) in (10, 50))
    cards = ["(F12.2)", sizes, *(f"{value:12.2f}" for value in data), *cards[start:]]
    cards[-1] = cards[-1].replace("60A1/(34X,60A1)", "135A1")
    listing = bj.run_deck(save(cards), machine="ieee64").listing
    migration = migrate(save(listing, "old.lst"), tmp_path / "out", machine="ieee64")
    assert migration.comparison, migration.warnings


def test_the_machine_is_found(save, tmp_path):
    listing = bj.run_deck("gnp_estimate", machine="ieee64").listing
    migration = migrate(save(listing, "old.lst"), tmp_path / "out")
    assert migration.comparison and content(migration)["machine"] != "ibm360"


def test_every_run_is_rebuilt(save, tmp_path):
    both = GNP + listing_of("gnp_identify")
    migration = migrate(save(both, "old.lst"), tmp_path / "out")
    assert bj.run_deck(migration.job).listing == both


def test_digits_that_were_never_printed_are_missed(save, tmp_path, capsys):
    cards = cards_of("gnp_estimate")
    cards[6] = cards[6][:60] + "  1890.404"
    printout = save(bj.run_deck(save(cards)).listing, "old.lst")
    assert main(["migrate", str(printout), "-o", str(tmp_path / "out")]) == 1
    printed = capsys.readouterr()
    assert "may have held more digits" in printed.err
    assert "DIFFERENT" in printed.out


def test_a_lost_line_of_data_is_named_or_found_in_the_plot(save, tmp_path):
    lines = GNP.splitlines()
    assert migrate(save(lines[:5] + lines[6:], "a.lst"), tmp_path / "a").data.read_bytes() == (
        migrate("gnp_estimate", tmp_path / "true").data.read_bytes()
    )
    migration = migrate(save(lines[:3] + lines[4:], "b.lst"), tmp_path / "b")
    assert "terms 1 to 4 could not be recovered" in migration.warnings[1]
    assert not migration.comparison


def test_a_printout_cut_short_says_what_it_lacks(save, tmp_path):
    migration = migrate(save(GNP.splitlines()[:19], "old.lst"), tmp_path / "out")
    lost = " ".join(migration.warnings)
    assert all(name in lost for name in ("KMAX", "NSRT1", "LSEA", "PHFORM", "MINV"))
    assert not migration.comparison


def test_a_printout_with_no_data_is_refused(tmp_path):
    with pytest.raises(bj.InputError, match="macorr, which does not print its data"):
        migrate(FIXTURES / "decks" / "booker_macorr.lst", tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_run_that_cannot_be_rebuilt_is_left_out_and_named(save, tmp_path):
    migration = migrate(save(GNP + listing_of("booker_forcst"), "old.lst"), tmp_path / "out")
    assert bj.run_deck(migration.job).listing == GNP
    assert migration.warnings[1].startswith(f"a run is left out, at line {GNP.count(chr(10)) + 1}")
    assert not migration.comparison


def test_a_value_that_ibms_library_repaired_is_not_passed_off_as_data(tmp_path):
    migration = migrate(IBM / "error_mispunch.lst", tmp_path)
    assert "mispunched card (IHC215I)" in migration.warnings[1]


def test_a_printout_is_picked_from_a_tape(save, tmp_path):
    files = [
        [forms.fixed(forms.ebcdic(cards_of("gnp_identify")), 80)],
        forms.blocks(forms.ebcdic(GNP.splitlines())),
    ]
    migration = migrate(save(forms.aws(forms.labelled(*files))), tmp_path / "out", file=2)
    assert migration.comparison and bj.run_deck(migration.job).listing == GNP


def test_an_illegible_first_line_is_pointed_out(save, tmp_path):
    with pytest.raises(bj.InputError, match="only from a legible first line"):
        migrate(save(GNP.replace("BOXJEN", "B0XJEN"), "old.lst"), tmp_path / "out")
