"""The manifest, and the record of a check."""

import hashlib
import json
import shutil
import tomllib
from html.parser import HTMLParser

import pytest

import pyboxjen as bj
from pyboxjen.archive import check
from pyboxjen.testing import assert_deck_matches
from tests.archive import forms
from tests.archive.test_printouts import JOB, OURS, OUTPUT, PRINTOUTS
from tests.support import FIXTURES, cards_of

pytestmark = pytest.mark.usefixtures("runs_once")
CARDS = cards_of("gnp_estimate")
FROZEN = FIXTURES / "formats" / "checks-v1"
OPENING = 'format = "pyboxjen-checks"\nversion = 1\n'


def sha256(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_the_frozen_manifest():
    result = check(FROZEN)
    assert [(deck.listing.name, deck.verdict) for deck in result.decks] == [
        ("job_4711.txt", "same with excuses"),
        ("typed.txt", "same with excuses"),
        ("new.lst", "same as recorded"),
        ("tape.aws", "same"),
    ]
    assert [deck.comparison.mode for deck in result.decks] == ["exact", "scan", "numeric", "exact"]
    assert result.passed
    assert "367.12 is read as 367.72: The 7 has lost its top" in result.decks[0].summary()
    assert "Its deck has not survived." in result.summary()
    assert_deck_matches(FROZEN / "gnp.deck")
    assert_deck_matches(FROZEN / "gnp.deck", FROZEN / "typed.txt")
    assert not check(FROZEN / "gnp.deck", FROZEN / "job_4711.txt", machine="ibm360")


@pytest.mark.parametrize("name", ["job_4711.txt", "typed.txt", "gnp.deck", "lost_deck.lst"])
def test_an_excuse_lapses_when_its_file_changes(name, tmp_path, command, no_other_options):
    folder = shutil.copytree(FROZEN, tmp_path / "copy")
    (folder / name).write_bytes((folder / name).read_bytes() + b"\n")
    done = command("check", folder, "--jobs", 1)
    assert (done.status, "lapsed" in done.out) == (1, True)


@pytest.fixture
def excusing(save, tmp_path, no_other_options):
    def checked(lines, *excuses, options=""):
        save(CARDS, "a.deck")
        digest = sha256(save(lines, "a.lst"))
        tables = "".join(f'[[check.excuse]]\nreason = "why"\n{excuse}\n' for excuse in excuses)
        entry = f'[[check]]\ndeck = "a.deck"\nlisting_sha256 = "{digest}"\n{options}\n'
        save(OPENING + entry + tables, "checks.toml")
        return check(tmp_path).decks[0]

    return checked


@pytest.mark.parametrize("mode", ["", "numeric = true", "scan = true"])
def test_an_excuse_covers_no_more_than_it_names(mode, excusing):
    def passes(lines, *excuses):
        return excusing(lines, *excuses, options=mode).passed

    added = [*OUTPUT[:100], " PAPER JAM 12.5", *OUTPUT[100:], "1NOTES", " A 1.25", " B 2.25"]
    assert passes(added, "line = 101", "lines = [251, 253]")
    assert not passes(added, "line = 101", "lines = [251, 252]")
    assert not passes(added, "line = 100", "lines = [251, 253]")
    misread = [line.replace("1864.42", "1B64.4") for line in OUTPUT]
    figure = 'line = 249\nfigure = "1B64.4"\nread_as = '
    assert passes(misread, figure + '"1864.42"')
    assert not passes(misread, figure + '"1864.47"')
    assert not passes(
        [line.replace("1890.40", "1890.47") for line in misread], figure + '"1864.42"'
    )
    assert not passes([line.replace("0", "7") for line in OUTPUT], "lines = [1, 249]")


def test_an_excuse_without_a_digest_is_not_used(save, tmp_path):
    save(CARDS, "a.deck")
    digest = sha256(save([*OUTPUT, " A 1.25"], "a.lst"))
    excuse = '[[check]]\ndeck = "a.deck"\n[[check.excuse]]\nline = 250\nreason = "why"\n'
    save(OPENING + excuse, "checks.toml")
    [outcome] = check(tmp_path).decks
    assert not outcome.passed and f'listing_sha256 = "{digest}"' in outcome.summary()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = 1", "not a manifest"),
        (OPENING.replace("1", "2"), "Upgrade pyboxjen"),
        (OPENING + "[[check]", "not valid TOML"),
        (OPENING + "[check]", "check must be in double brackets"),
        (OPENING + "[[check]]", r"\[\[check\]\] number 1: deck is missing"),
        (OPENING + '[[check]]\ndeck = "a"\nmachin = "x"', "'machin' is not a key"),
        (OPENING + '[[check]]\ndeck = "a"\nmachine = "vax"', "vax"),
        (OPENING + '[[check]]\ndeck = "a"\nscan = "false"', "scan must be true or false"),
        (OPENING + '[[check]]\ndeck = "a"\n[[check.excuse]]\nline = 1', "reason is missing"),
        (OPENING + '[[check]]\ndeck = "a"\nexcuse = [{line = 1, reason = " "}]', "reason must"),
        (OPENING + '[[check]]\ndeck = "a"\nexcuse = [{reason = "a"}]', "either line"),
        (OPENING + '[[other]]\nfile = "a"\nreason = "b"\nsha256 = "12"', "64 hexadecimal"),
    ],
)
def test_a_faulty_manifest_is_refused(text, message, save, tmp_path):
    save(CARDS, "a.deck")
    save(text, "checks.toml")
    with pytest.raises(bj.InputError, match=rf"checks\.toml: .*{message}"):
        check(tmp_path)


def test_a_file_that_the_manifest_names_must_be_there(save, tmp_path):
    save(CARDS, "a.deck")
    save(OURS, "a.lst")
    entries = '[[check]]\ndeck = "b.deck"\n[[check]]\ndeck = "a.deck"\nlisting = "gone.prt"'
    save(OPENING + entries, "checks.toml")
    assert check(tmp_path).counts == "2 decks in 3 checks: 1 same, 2 incomplete"


def test_a_manifest_is_started_from_the_options_that_match(save, tmp_path):
    save(bj.run_deck(save(CARDS, 'a "pc".deck'), machine="ieee32").listing, 'a "pc".lst')
    save(CARDS, "sub/b.deck")
    save(JOB, "printouts/job51.txt")
    save(CARDS, "c.deck")
    save([*OUTPUT, "1OURS", " A 1.25"], "c.lst")
    save(CARDS, "d.deck")
    save(OURS.replace("1864.42", "1864.43"), "d.lst")
    manifest = save(OPENING + "# My own note", "checks.toml")
    assert "added 4 checks" in check(tmp_path, write_manifest=True).summary()
    text = manifest.read_text(encoding="utf-8")
    assert text.startswith(OPENING + "# My own note\n") and "excuse" not in text
    assert tomllib.loads(text)["check"][0]["machine"] == "ieee32"
    again = check(tmp_path, write_manifest=True)
    assert [deck.status for deck in again.decks] == ["same", "incomplete", "different", "same"]
    assert manifest.read_text(encoding="utf-8") == text


def test_a_deck_and_its_printout_may_share_a_tape(save, command):
    files = [forms.fixed(forms.ebcdic(CARDS), 80)], forms.blocks(forms.ebcdic(OUTPUT))
    tape = save(forms.aws(forms.labelled(*files)), "job.aws")
    assert command("check", tape, tape, "--file", 1, "--listing-file", 2).status == 0
    assert command("compare", tape, save(OURS, "ours"), "--file", 2).status == 0
    assert command("render", tape, "--file", 2).out.startswith("BOXJEN")
    entry = '[[check]]\ndeck = "job.aws"\nlisting = "job.aws"\nfile = 1\nlisting_file = 2'
    save(OPENING + entry, "checks.toml")
    assert check(tape).verdict == "same"


def test_the_json_record(save, tmp_path, command, no_other_options):
    deck = save(CARDS, "a.deck")
    listing = save([line.replace("1864.42", "1864.47") for line in JOB], "a.lst")
    orphan = save(OURS, "b.lst")
    done = command("check", tmp_path, "--json", "--numeric")
    record = json.loads(done.out)
    assert (done.status, record["verdict"], record["pyboxjen"]) == (1, "different", bj.__version__)
    [outcome] = record["decks"]
    assert [file["sha256"] for file in outcome["files"]] == [sha256(deck), sha256(listing)]
    assert [file["sha256"] for file in record["other_files"]] == [sha256(orphan)]
    assert (outcome["options"]["machine"], outcome["options"]["numeric"]) == ("ibm360", True)
    [found] = outcome["comparison"]["differences"]
    assert (found["expected_line"], found["actual"]) == (920, OUTPUT[-1])
    assert [part["last"] for part in outcome["comparison"]["set_aside"]] == [671, 925]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_the_page_keeps_users_text_as_text(excusing, tmp_path, command):
    lines = [line.replace("1864.42", "<script>") for line in OUTPUT]
    excusing([*lines, "1<img src=x> 1.5", " <iframe> 2.5"], "line = 250")
    done = command("check", tmp_path, "--report", tmp_path / "report.html")
    page = Page((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert done.status == 1 and not page.tags & {"script", "img", "iframe", "link"}
    for text in ("<script>", "1864.42", "<iframe> 2.5", "excused: why", sha256(tmp_path / "a.lst")):
        assert text in page.text
    assert [other.status for other in check(tmp_path).other_files] == ["passed over"]


def test_the_page_replaces_no_evidence(save, command):
    deck, listing = save(CARDS, "a.deck"), save(OURS, "a.html")
    assert command("check", deck, PRINTOUTS / "job_asa.lst", "--report", deck).status == 2
    assert command("check", deck, listing, "--report", listing).status == 2
    assert command("check", deck.parent, "--report", listing).status == 2
    assert listing.read_text(encoding="utf-8") == OURS
