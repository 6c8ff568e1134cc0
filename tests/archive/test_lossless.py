"""`migrate` and then `punch` give the deck's bytes, and an edit changes only its own cards."""

import difflib
import random
import re
import tomllib

import pytest

import pyboxjen as bj
from pyboxjen._cards import card_images
from pyboxjen.archive import migrate, punch
from pyboxjen.archive._programs import PROGRAMS
from pyboxjen.cli import main
from tests.archive import test_jobs_and_images as images
from tests.archive import test_reading as reading
from tests.archive.test_migration import with_a_short_search
from tests.support import FIXTURES, cards_of, control_card, listing_of
from verification.decks import booker_deck, boxjen_deck

pytestmark = pytest.mark.usefixtures("runs_once")

CASES = FIXTURES / "jobs"
GNP, IDENTIFY = cards_of("gnp_estimate"), cards_of("gnp_identify")
IMPLIED = (CASES / "implied.deck").read_text(encoding="utf-8").splitlines()
NUMBERED = reading.numbered(reading.seven_to_a_card(), "GNP{:05d}")
DBF, BHF = (
    (FIXTURES / "nag" / f"{name}.dat").read_text(encoding="utf-8") for name in ("g13dbf", "g13bhf")
)
FORMS = reading.SAME | images.WITHOUT_SOURCE


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def changes(before, after):
    """The cards that went and those that came."""
    lines = list(difflib.ndiff(before, after))
    return tuple([line[2:] for line in lines if line[0] == sign] for sign in "-+")


@pytest.fixture
def edit(save, tmp_path):
    """Migrate cards, replace text in the table or the job, and say what that does to the deck."""

    def edit(cards, name, old, new, **options):
        deck = save(cards)
        migration = migrate(deck, tmp_path / "out", overwrite=True, **options)
        replace_in(tmp_path / "out" / name, old, new)
        punched = punch(migration.job, tmp_path / "new.deck")
        listing = bj.run_deck(tmp_path / "new.deck", **options).listing
        assert listing == bj.run_deck(migration.job).listing
        return changes(deck.read_text(encoding="utf-8").splitlines(), punched.text.splitlines())

    return edit


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_deck_comes_back_and_takes_an_edit(form, save, tmp_path):
    deck, new = save(FORMS[form]), tmp_path / "new.deck"
    migration = migrate(deck, tmp_path / "out", program="main2")
    punch(migration.job, new)
    assert new.read_bytes() == deck.read_bytes()
    replace_in(migration.data, "232.8\n", "232.9\n")
    warnings = punch(migration.job, new).warnings
    before, after = (
        [card.text for card in card_images(path.read_bytes(), "")[0]] for path in (deck, new)
    )
    [old], [changed] = changes(before, after)
    assert changed == old.replace("232.80", "232.90")
    unlike = [a != b for a, b in zip(deck.read_bytes(), new.read_bytes(), strict=True)]
    assert (sum(unlike), warnings) == (1, [])


@pytest.mark.parametrize(("name", "kept"), [("odd_parity.crd", True), ("erase_gap.tap", False)])
def test_a_new_card_fits_column_binary_but_not_a_tapes_blocks(name, kept, tmp_path):
    migration = migrate(CASES / name, tmp_path)
    replace_in(migration.data, "1890.4\n", "1890.4\n2000\n2100\n")
    punched = punch(migration.job, tmp_path / "new")
    assert bj.run_deck(tmp_path / "new").listing == bj.run_deck(migration.job).listing
    if kept:
        assert (len(punched.data), punched.warnings) == (15 * 160, [])
    else:
        assert "punched as lines of UTF-8" in punched.warnings[0]


def test_a_file_beyond_nags_limits_comes_back_if_it_has_all_its_values(save, tmp_path):
    short = DBF.replace("4 5 3", "4 6 3")
    with pytest.raises(bj.InputError, match="only its heading"):
        migrate(save(short), tmp_path / "out")
    deck = save(short + "16*0\n")
    assert punch(migrate(deck, tmp_path / "out").job).data == deck.read_bytes()


def with_habits(text, rng):
    """The deck with remarks on its control cards, sequence numbers, or other line ends."""
    cards = text.splitlines()
    cards[1] += rng.choice(["", "   THE SIZES"])
    if max(map(len, cards)) <= 72 and "8F10" not in cards[0] and rng.random() < 0.6:
        cards = reading.numbered(cards, rng.choice(["{:08d}", "BJ{:06d}"]))
    return "".join(card + rng.choice(["\n", "\r\n"]) for card in cards)


def nag_file(seed):
    """An example's data file with other values, spelt and parted in other ways."""
    rng = random.Random(seed)

    def respelt(match):
        value = float(match[0]) * rng.uniform(0.99, 1)
        return rng.choice(["{:.6f}", "{:.4e}", "{:+.5E}", "{:.7g}"]).format(value)

    heading, rest = (DBF, BHF)[seed % 2].split("\n", 1)
    rest = re.sub(r"-?\d*\.\d+(E-\d+)?", respelt, rest)
    return f"{heading}\n" + re.sub(r"(?<=\d) +(?=[-+\d])", lambda _: rng.choice(" ,\t\n"), rest)


# Booker's seeds are those of few series, which run quickly.
GENERATED = {
    "main1": [boxjen_deck(seed)[1] for seed in (0, 2, 4, 6, 8)],
    "main2": [with_a_short_search(boxjen_deck(seed)[1]) for seed in (1, 3, 5, 7, 9)],
    "macorr": [booker_deck(seed)[1] for seed in (1, 2, 11, 13, 23)],
    "forcst": [booker_deck(seed)[1] for seed in (0, 3, 12, 24, 45)],
    "g13dbf": [nag_file(seed) for seed in (0, 2, 4, 6, 8)],
    "g13bhf": [nag_file(seed) for seed in (1, 3, 5, 7, 9)],
}


@pytest.mark.parametrize("number", range(5))
@pytest.mark.parametrize("program", PROGRAMS)
def test_generated_decks_of_every_program_come_back(program, number, save, tmp_path):
    rng, text = random.Random(f"{program} {number}"), GENERATED[program][number]
    deck = save(text if PROGRAMS[program].list_directed else with_habits(text, rng))
    migration = migrate(deck, tmp_path / "out", machine="ieee64")
    assert tomllib.loads(migration.job.read_text(encoding="utf-8"))["program"] == program
    assert punch(migration.job).data == deck.read_bytes()
    heading, *rows = migration.data.read_text(encoding="utf-8").splitlines()
    at = rng.randrange(len(rows))
    rows[at] = ",".join(["0.5", *rows[at].split(",")[1:]])
    migration.data.write_text("\n".join([heading, *rows]), encoding="utf-8")
    went, came = changes(
        *(d.decode().split("\n") for d in (deck.read_bytes(), punch(migration.job).data))
    )
    assert len(went) == len(came) == 1


def test_a_plain_deck_needs_no_original_and_no_new_version(tmp_path):
    migration = migrate("gnp_estimate", tmp_path)
    assert [path.name for path in migration.files] == ["data.csv", "job.toml", "analysis.py"]
    assert tomllib.loads(migration.job.read_text(encoding="utf-8"))["version"] == 1


def test_a_new_value_is_punched_as_its_neighbours_were(edit):
    assert edit(IMPLIED, "data.csv", "124.9\n", "-7.25\n")[1] == [
        IMPLIED[2].replace("12490", " -725")
    ]
    [card] = edit(IMPLIED, "data.csv", "124.9\n", "124.905\n")[1]
    assert card[20:30] == "   124.905"
    filled = [
        card.replace(" ", "0") if at in reading.DATA else card for at, card in enumerate(IMPLIED)
    ]
    assert edit(filled, "data.csv", "124.9\n", "7\n")[1][0][20:30] == "0000000700"


def test_new_rows_change_the_count_and_the_last_card_and_get_sequence_numbers(edit):
    went, came = edit(NUMBERED, "data.csv", "1890.4\n", "1890.4\n1\n2\n3\n4\n")
    assert went == [NUMBERED[1], NUMBERED[7]]
    assert came == [
        NUMBERED[1].replace("39", "43"),
        NUMBERED[7][:40] + "      1.00      2.00      3.00  GNP00080",
        "      4.00".ljust(72) + "GNP00081",
    ]
    went, came = edit(NUMBERED, "data.csv", "1306.6\n1412.9\n1528.8\n1706.5\n1890.4\n", "")
    assert went == [NUMBERED[1], NUMBERED[6], NUMBERED[7]]
    assert came[1] == NUMBERED[6].replace("1306.60", " " * 7)


def test_a_parameter_keeps_its_cards_remark(edit):
    cards = reading.edited({7: GNP[7] + "  THE MODEL", 8: control_card(1)})
    assert edit(cards, "job.toml", "kmax = 12", "kmax = 9", program="main2") == (
        [cards[7]],
        [cards[7].replace("12", " 9")],
    )


def test_a_model_comes_and_goes_with_its_own_card(edit, tmp_path):
    cards = [f"{card}  MODEL {at}" if 8 <= at <= 10 else card for at, card in enumerate(IDENTIFY)]
    job = migrate("gnp_identify", tmp_path / "plain").job.read_text(encoding="utf-8")
    second = "[[models]]" + job.split("[[models]]")[2]
    assert edit(cards, "job.toml", second, "") == ([cards[7], cards[9]], [control_card(2)])
    assert edit(cards, "job.toml", second, second * 2)[0] == [cards[7]]


def test_a_blank_count_of_models_stays_blank(edit):
    cards = [*IDENTIFY[:7], "", IDENTIFY[8], *IDENTIFY[11:]]
    assert edit(cards, "job.toml", "npts = 51", "npts = 41")[0] == [IDENTIFY[11]]


def test_new_formats(edit):
    assert edit(NUMBERED, "job.toml", "FORECAST", "PREDICTS")[1] == [
        NUMBERED[-3].replace("FORECAST", "PREDICTS")
    ]
    went, came = edit(IMPLIED, "job.toml", "(8F10.2)", "(8F10.3)")
    assert went == [IMPLIED[0], *IMPLIED[2:7]]
    assert came[1].startswith("    90.800")


def test_a_format_that_cannot_be_punched_is_kept_while_the_data_are(edit):
    cards = reading.edited({0: "(7F10.2,T1,F10.2)"})
    assert edit(cards, "job.toml", "kmax = 12", "kmax = 9")[0] == [GNP[7]]


def test_a_row_of_several_series_goes_with_its_label(edit):
    rows = [f"ROW{row:2}{row * 7 % 11:5}{row * row % 13:5}" for row in range(20)]
    cards = ["(5X,2F5.1)", control_card(20, 2, 1, 0), *rows]
    assert edit(cards, "data.csv", "0.2,1.2\n", "")[0] == [cards[1], rows[5]]


def test_list_directed_files_keep_their_repeats_and_remarks(edit):
    text = BHF.replace("1  0  0  0  1", "1  3*0  1")
    assert edit(text, "job.toml", "0.9994", "0.9")[1] == ["   0.5158      0.9   8.6343   0.6726"]
    went, came = edit(text, "data.csv", "6.914\n", "6.914\n7.25\n")
    assert [line.split()[0] for line in went] == ["10", "6.914"]
    assert came[1:] == ["   6.914", " 7.25" + went[1][8:]]
    assert edit(text, "data.csv", "6.914\n", "")[0][1].startswith("   6.914")


def test_blanks_are_remembered(save, tmp_path):
    deck = save(reading.edited({2: "    9080  " + GNP[2][10:]}))
    punched = punch(migrate(deck, tmp_path / "out", blanks="null").job)
    assert punched.data == deck.read_bytes()
    assert "blanks='null'" in punched.warnings[0]


@pytest.mark.parametrize("name", ["two_runs.deck", "two_steps.jcl"])
def test_several_runs_each_get_a_folder(name, edit, tmp_path):
    deck = CASES / name
    migration = migrate(deck, tmp_path / "whole")
    assert migration.data == tmp_path / "whole" / "run1" / "data.csv"
    run = bj.run_deck(migration.job)
    assert (run.listing, len(run.runs)) == (bj.run_deck(deck).listing, 2)
    assert punch(migration.job).data == deck.read_bytes()
    assert bj.run_deck(tmp_path / "whole" / "run2" / "job.toml").listing == run.runs[1].listing
    went, came = edit(deck.read_bytes(), "run2/job.toml", "npts = 51", "npts = 41")
    assert came == [went[0].replace("51", "41")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"deck.original"', '"gone"', r"\[original\] .*gone: cannot be read.*remove \[original\]"),
        ('"run1/job.toml", ', "", "has 2 runs, where the job has 1"),
        ('"run1/job.toml"', '"job.toml"', "is a list of runs, within another"),
        ('["run1/job.toml", "run2/job.toml"]', "[]", "runs must be a list"),
        ('file = "deck.original"', "", r"\[original\] file is missing"),
    ],
)
def test_a_bad_list_of_runs_is_refused(old, new, message, tmp_path):
    job = migrate(CASES / "two_steps.jcl", tmp_path).job
    replace_in(job, old, new)
    with pytest.raises(bj.InputError, match=message):
        punch(job)


def test_the_original_is_never_punched_over(tmp_path):
    job = migrate(CASES / "implied.deck", tmp_path).job
    with pytest.raises(bj.InputError, match="replace an input"):
        punch(job, tmp_path / "deck.original")


def test_version_3_job_files_still_open():
    folder = FIXTURES / "formats" / "job-v3"
    stack = folder / "two_steps" / "job.toml"
    assert bj.run_deck(stack).listing == listing_of("gnp_estimate") + listing_of("gnp_identify")
    assert punch(stack).data == (CASES / "two_steps.jcl").read_bytes()
    assert punch(folder / "implied" / "job.toml").text.splitlines() == IMPLIED


@pytest.mark.parametrize("name", ["tape", "events"])
def test_version_3s_table_options(name):
    """The tape's second series is the GNP. The table of events has it in halves, two to a year."""
    job = FIXTURES / "formats" / "job-v3" / name / "job.toml"
    assert bj.run_deck(job).listing == listing_of("gnp_estimate")
    assert punch(job).text.splitlines() == GNP


def test_data_cards_are_picked_from_a_tape(tmp_path):
    tape = FIXTURES / "formats" / "job-v3" / "tape" / "cards.aws"
    migration = migrate(tape, tmp_path, format="(8X,10F6.1)", series=2, consecutive=True, file=2)
    rows = migration.data.read_text(encoding="utf-8").splitlines()
    assert (rows[1], rows[-1]) == ("1939.0,90.8", "1977.0,1890.4")


def test_data_cards_with_a_title_and_a_mark_for_no_value(save, tmp_path, capsys):
    cards = save(["RATES", "  12.5******  12.9", "  14.5"])
    options = ["--format", "(3F6.1)", "--header", "1", "--missing", "******"]
    assert main(["migrate", str(cards), *options, "-o", str(tmp_path / "out")]) == 0
    assert "must be edited before it will run" in capsys.readouterr().err
    table = (tmp_path / "out" / "data.csv").read_text(encoding="utf-8")
    assert table.split() == ["z1", "12.5", "nan", "12.9", "14.5"]
