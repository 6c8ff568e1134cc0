"""Nothing is called the same while a figure or a file is unaccounted for."""

import gzip
import os
import shutil

import pytest

from pyboxjen.archive import check, compare_text
from pyboxjen.testing import assert_deck_matches, find_decks
from tests.archive import forms
from tests.archive.test_printouts import JOB, OURS, OUTPUT, PRINTOUTS
from tests.support import FIXTURES, cards_of

pytestmark = pytest.mark.usefixtures("runs_once", "no_other_options")
CARDS = cards_of("gnp_estimate")


@pytest.mark.parametrize(
    ("deck", "printout", "status"),
    [
        (PRINTOUTS / "tail.deck", "tail_words", "incomplete"),
        ("gnp_estimate", "labelled_table", "incomplete"),
        ("gnp_estimate", "title_then_results", "incomplete"),
        ("booker_forcst", "results_first", "incomplete"),
        (FIXTURES / "jobs" / "two_runs.deck", "two_runs", "different"),
        ("gnp_estimate", "rerun_corrected", "incomplete"),
        ("gnp_estimate", "scan_lostpoint", "different"),
        ("gnp_estimate", "scan_sign_wrong", "different"),
        ("gnp_estimate", "scan_figures_elsewhere", "different"),
        ("gnp_estimate", "scan_input_only", "incomplete"),
    ],
)
def test_printouts_that_hide_something(deck, printout, status, command):
    path, scan = PRINTOUTS / f"{printout}.lst", printout.startswith("scan")
    done = command("check", deck, path, *["--scan"] * scan)
    assert (done.status, done.out.split()[1]) == (1, status.upper())
    with pytest.raises(AssertionError, match=status.upper()):
        assert_deck_matches(deck, path, scan=scan)


def test_two_whole_jobs_must_agree_in_their_own_results():
    def job(figure):
        return "\n".join([*JOB[:920], "1OUR OWN TABLE", f" YEAR 1980 {figure}", *JOB[920:]])

    assert compare_text(job("12.50"), job("12.50"))
    assert not compare_text(job("12.50"), job("12.75"))
    assert not compare_text(job("12.50"), "\n".join(JOB))
    assert not compare_text("\n".join(JOB), job("12.50"))


def test_lost_blank_lines_pass_only_a_numeric_comparison():
    printout = PRINTOUTS / "blank_line_lost.lst"
    assert "which --numeric allows" in check("gnp_estimate", printout).to_json()
    [outcome] = check("gnp_estimate", printout, numeric=True).decks
    assert outcome.passed and "The blank lines differ" in outcome.summary()


@pytest.mark.parametrize("name", ["vbm.lst", "fbm_imm.lst"])
def test_printer_records(name):
    assert check("gnp_estimate", PRINTOUTS / name).decks[0].comparison.matched == len(OUTPUT)


@pytest.fixture
def good(save, tmp_path):
    save(CARDS, "in/a.deck")
    save(OURS, "in/a.lst")
    return tmp_path / "in"


def test_a_deck_is_held_to_every_printout_beside_it(good, save, command):
    save(OURS.replace("1864.42", "1864.47"), "in/a.prt")
    assert check(good).counts == "1 deck in 2 checks: 1 same, 1 different"
    assert command("check", good / "a.deck").status == 1
    with pytest.raises(AssertionError, match=r"a\.prt"):
        assert_deck_matches(good / "a.deck")


LEFT_OVER = {
    "b.lst": OURS,
    "b.prt": "",
    "a.lst.gz": gzip.compress(OURS.encode()),
    "packed": gzip.compress(OURS.encode()),
    "a.lst.bak": OURS,
    "sub/notes.md": OURS,
    "b.txt": "MEAN = 4.72\n",
    "counts": "   12   14   19\n",
    "FILE02": forms.fixed(forms.ebcdic(OUTPUT[1:]), 133),
    "page1.png": b"\x89PNG",
    ".b.lst": OURS,
}


@pytest.mark.parametrize("name", LEFT_OVER)
def test_a_file_that_may_be_a_printout_makes_a_folder_incomplete(name, good, save, command):
    path = save(LEFT_OVER[name], f"in/{name}")
    done = command("check", good)
    assert (done.status, str(path) in done.out) == (1, True)
    assert done.out.endswith("1 deck: 1 same; INCOMPLETE: 1 file unaccounted for\n")
    with pytest.raises(AssertionError, match="INCOMPLETE"):
        assert_deck_matches(good)


def test_files_with_no_results_are_named_and_pass(good, save):
    names = ["README.txt", "data.csv", "sub.f", ".git/config", "empty"]
    texts = ["Read from tape 12 at a cost of 3.50.", "1.5,2.5", "      X = 1.5\n      END", "", ""]
    for name, text in zip(names, texts, strict=True):
        save(text, f"in/{name}")
    result = check(good)
    assert result.verdict == "same"
    assert all(name.split("/")[0] in result.summary() for name in names)


@pytest.mark.parametrize("name", ["a.lst", "a.deck"])
def test_a_file_that_cannot_be_read_is_incomplete_in_a_folder(name, good, command):
    (good / name).write_bytes(b"")
    done = command("check", good)
    assert (done.status, done.out.split()[1]) == (1, "INCOMPLETE")
    assert command("check", good / "a.deck", good / "a.lst").status == 2


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links")
def test_links_are_followed_once(good, save, tmp_path):
    save(CARDS, "elsewhere/b.job")
    save(OUTPUT[:-1], "elsewhere/b.lst")
    for name, target in {"far": tmp_path / "elsewhere", "loop": good, "up": tmp_path}.items():
        (good / name).symlink_to(target)
    assert [(deck.deck.name, deck.status) for deck in check(good).decks] == [
        ("a.deck", "same"),
        ("b.job", "different"),
    ]
    (good / "far").unlink()
    assert check(good)
    (good / "gone.lst").symlink_to(tmp_path / "absent")
    assert check(good).verdict == "incomplete"


def test_a_file_of_source_with_a_printout_beside_it_is_run(good):
    for name in ("nostop.f", "nostop.out"):
        shutil.copy(FIXTURES / "fortran_g" / "rules" / name, good)
    assert check(good).counts == "2 decks: 2 same"


def test_a_migrated_job_accounts_for_its_own_files(tmp_path):
    shutil.copytree(FIXTURES / "formats" / "job-v3" / "two_steps", tmp_path / "job")
    assert find_decks(tmp_path) == [tmp_path / "job" / "job.toml"]
    assert check(tmp_path, record=True).other_files == ()


def test_our_own_recording_is_always_called_so(save, tmp_path, command):
    deck = save(CARDS, "in/sub/a.deck")
    assert check(tmp_path / "in", record=True).verdict == "recorded"
    listing = deck.with_suffix(".lst")
    renamed = save(listing.read_bytes().replace(b"\n", b"\r\n"), "copy.prt")
    for arguments in ([tmp_path / "in"], [deck.parent], [deck], [deck, renamed, "--scan"]):
        done = command("check", *arguments)
        assert (done.status, done.out.splitlines()[-1]) == (0, "1 deck: 1 same as recorded")
    with pytest.warns(UserWarning, match="recorded by pyboxjen itself"):
        assert_deck_matches(deck)
    assert "recorded this listing itself" in check(deck).to_html()
    shutil.copy(PRINTOUTS / "job_asa.lst", listing)
    assert check(deck).verdict == "same"
