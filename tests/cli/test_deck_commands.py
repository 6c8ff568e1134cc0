"""The deck commands' output and exit statuses."""

import itertools
import json
import subprocess
import sys

import pytest

from tests.support import DECKS, FIXTURES, cards_of, control_card, listing_of

CARDS, LISTING = cards_of("gnp_estimate"), listing_of("gnp_estimate")
COMMANDS = ["run", "compare", "check", "render", "migrate", "punch", "identify", "fit", "forecast"]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example(name, command):
    done = command(name, "--help")
    assert done.status == 0
    assert f"\n  pyboxjen {name} " in done.out.partition("\nexample")[2]


def test_help_imports_no_numerical_library():
    code = (
        "import sys; from pyboxjen.cli import _parser; _parser();"
        "print([name for name in ('numpy', 'scipy', 'fortranformat') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], encoding="utf-8") == "[]\n"


def test_run_prints_the_raw_listing_and_warns_apart(command, save):
    done = command("run", save([*CARDS, "LEFT OVER"]))
    assert (done.status, done.out) == (0, LISTING)
    assert done.err.startswith("pyboxjen: warning: ")


def test_bad_input_exits_2_without_a_traceback(save):
    deck = save(CARDS[:-1])
    command = [sys.executable, "-m", "pyboxjen", "run", deck]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"pyboxjen: error: {deck}: card 14, columns 1-80 (PDFORM)")


def test_json_has_full_precision_and_no_nan(command, save):
    document = json.loads(command("run", "gnp_identify", "--json").out)
    assert (document["format"], document["version"]) == ("pyboxjen-run", 1)
    assert document["results"][2]["var"] == 211828.6875  # printed as 211828.69
    explosive = save([*CARDS[:8], control_card(1, 90.0, 90.0, 1, 0.0, 0.0, 1), *CARDS[9:]])
    done = command("run", explosive, "--json", "--machine", "ieee32")
    assert "null" in done.out
    json.loads(done.out, parse_constant=pytest.fail)
    assert "T1MIN is 90" in done.err


def test_several_decks_go_to_a_folder_and_a_bad_one_stops_no_other(command, tmp_path):
    done = command("run", "absent.deck", "gnp_estimate", "gnp_identify", "-o", tmp_path / "out")
    assert done.status == 2
    assert (tmp_path / "out" / "gnp_estimate.lst").read_text(encoding="utf-8") == LISTING
    both = json.loads(command("run", "gnp_estimate", "gnp_identify", "--json").out)
    assert [document["program"] for document in both] == ["main2", "main1"]


def test_no_command_writes_over_its_input(command, save, tmp_path):
    deck, listing = save(CARDS), save(LISTING, "old.lst")
    assert command("migrate", deck, "-o", tmp_path / "job").status == 0
    job, data = tmp_path / "job" / "job.toml", tmp_path / "job" / "data.csv"
    for name, source, target in [
        ("run", deck, deck),
        ("run", job, data),
        ("render", listing, listing),
        ("punch", job, job),
    ]:
        before = target.read_bytes()
        assert command(name, source, "-o", target).status == 2
        assert target.read_bytes() == before


def test_an_unknown_name_lists_the_bundled_decks(command):
    assert "gnp_estimate, gnp_identify" in command("run", "gnp").err


def test_run_takes_nag_data_files(command):
    assert "G13BHF" in command("run", FIXTURES / "nag" / "g13bhf.dat").out.splitlines()[0]


def test_run_writes_a_report(command, tmp_path):
    done = command("run", "dow_jones_search", "--report", tmp_path / "search.html")
    assert done.out == listing_of("dow_jones_search")
    assert "BEST PARAMETERS" in (tmp_path / "search.html").read_text(encoding="utf-8")


def test_compare_statuses(command, save):
    old, new = save(LISTING, "old.lst"), save(LISTING.replace("399.33", "399.35"), "new.lst")
    assert command("compare", old, old).status == 0
    assert command("compare", old, new, "--numeric").status == 1
    assert command("compare", old, new, "--numeric", "--tolerance", 2).status == 0
    assert command("compare", old, new, "--numeric", "--scan").status == 2
    assert command("compare", old, new).out.startswith("BJSTAT, CALCULATED RESULTS\n")


def test_check_statuses(command, save, tmp_path):
    assert command("check", DECKS, "--jobs", 2).status == 0
    save(CARDS)
    assert command("check", tmp_path).status == 1
    assert command("check", tmp_path, "--record").status == 0
    assert command("check", tmp_path, "--machine", "ieee64").status == 1
    save(CARDS[:5], "short.deck")
    done = command("check", tmp_path)
    assert (done.status, done.out.splitlines()[-1]) == (2, "2 decks: 1 same as recorded, 1 error")


def test_migrate_punch_and_render(command, tmp_path):
    command("migrate", "gnp_estimate", "-o", tmp_path)
    assert command("punch", tmp_path / "job.toml").out.splitlines() == CARDS
    assert command("run", tmp_path / "job.toml").out == LISTING
    assert "\nJMASR\n" in command("render", DECKS / "gnp_estimate.lst").out


def test_one_command_checks_a_deck_against_a_whole_job(command):
    job = FIXTURES / "printouts" / "job_asa.lst"
    done = command("check", DECKS / "gnp_estimate.deck", job)
    assert (done.status, done.err) == (0, "")
    assert "set aside expected lines 2-671" in done.out
    assert command("check", "gnp_estimate", job).status == 0
    assert command("check", "gnp_identify", job).status == 1
    assert command("check", "gnp_estimate", "absent.lst").status == 2
    assert command("check", DECKS, job).status == 2
    swapped = command("check", job, DECKS / "gnp_estimate.deck")
    assert swapped.status == 2 and "Name the deck first." in swapped.out


def test_check_takes_an_encoding_for_the_files_that_need_one(command, save, tmp_path):
    save([card.replace("PRODUCT", "PRODUC!") for card in CARDS], "old.deck")
    save(LISTING.replace("PRODUCT", "PRODUC!").encode("cp500"), "old.lst")
    guessed = command("check", tmp_path)
    assert (guessed.status, "name the other with --encoding" in guessed.out) == (1, True)
    assert command("check", tmp_path, "--encoding", "cp500").status == 0
    assert command("check", tmp_path, "--encoding", "cp5000").status == 2


def test_remedies_are_spelt_as_flags(command, save, tmp_path):
    assert "with --format." in command("run", save(CARDS[2:7])).err
    assert "Add --numeric." in command("compare", *[save(LISTING, "a")] * 2, "--tolerance", 1).err
    save("mine", "data.csv")
    assert "use --overwrite." in command("migrate", "gnp_estimate", "-o", tmp_path).err


def test_migrate_takes_data_cards(command, save, tmp_path):
    done = command("migrate", save(CARDS[2:7]), "--format", "(8F10.2)", "-o", tmp_path / "out")
    assert done.status == 0
    assert "1890.40" in command("run", tmp_path / "out" / "job.toml").out


@pytest.mark.parametrize("name", ["run", "check"])
def test_only_a_slow_deck_shows_progress_and_only_on_a_terminal(name, command, monkeypatch):
    def errors(seconds_a_step, terminal):
        clock = itertools.count(0, seconds_a_step)
        monkeypatch.setattr("pyboxjen.cli._deck_progress.monotonic", clock.__next__)
        monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
        return command(name, DECKS / "gnp_estimate.deck").err

    shown = errors(0.1, terminal=True)
    assert "\rgnp_estimate.deck: " in shown
    assert shown.endswith("\r\x1b[K")
    assert errors(0, terminal=True) == errors(0.1, terminal=False) == ""
