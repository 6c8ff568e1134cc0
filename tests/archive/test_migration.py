"""From decks to job files and back."""

import random
import re
import runpy
import tomllib
from decimal import Decimal

import numpy as np
import pytest

import pyboxjen as bj
from pyboxjen._wording import for_command_line
from pyboxjen.archive import migrate, punch
from pyboxjen.archive._programs.fields import DoesNotFit, punch_values
from pyboxjen.fortran import BaseJob, Card, parse_format
from tests.support import DECKS, FIXTURES, cards_of, control_card, listing_of
from verification.decks import booker_deck, boxjen_deck

EVERY_FIXTURE = sorted([*DECKS.glob("*.deck"), *FIXTURES.glob("nag/g13[db][bh]f.dat")])


def round_trip(deck, folder, **options):
    """Migrate and punch, and check that the new deck prints the old one's listing."""
    migration = migrate(deck, folder, **options)
    punch(migration.job, folder / "again.deck")
    old, new = (bj.run_deck(path, **options) for path in (deck, folder / "again.deck"))
    assert (new.program, new.listing) == (old.program, old.listing)
    return migration


@pytest.mark.parametrize("deck", EVERY_FIXTURE, ids=lambda path: path.stem)
def test_each_fixture_survives_and_its_script_runs(deck, tmp_path, capsys):
    migration = round_trip(deck, tmp_path)
    assert bj.run_deck(migration.job).listing == bj.run_deck(deck).listing
    runpy.run_path(str(migration.script))
    printed = capsys.readouterr().out
    assert printed
    assert "refuses" not in printed
    assert "differ" in migration.script.read_text(encoding="utf-8")


def test_the_fixtures_cover_all_six_programs():
    assert len({bj.run_deck(deck).program for deck in EVERY_FIXTURE}) == 6


def with_a_short_search(text):
    """The deck with at most two values on one axis of its search, and one on the other."""
    limits = r"( +-?\d\.\d\d +-?\d\.\d\d)"

    def shorten(card):
        return f"{min(int(card[1]), 2):10}{card[2]}{min(int(card[3]), 1):10}{card[4]}{card[5]}"

    return re.sub(rf"(?m)^( +\d+){limits}( +\d+){limits}( +\d+)$", shorten, text)


@pytest.mark.usefixtures("runs_once")
@pytest.mark.parametrize("batch", range(10))
def test_200_generated_decks_survive(batch, save, tmp_path):
    seeds = range(20 * batch, 20 * batch + 20)
    # Double precision is the quickest, and the least forgiving of a digit lost on the way.
    machine = "ibm360" if batch == 9 else "ieee64"
    for seed in seeds:
        _, text = (booker_deck if seed % 10 == 0 else boxjen_deck)(seed)
        text = text if batch == 9 else with_a_short_search(text)
        job = round_trip(save(text), tmp_path / str(seed), machine=machine).job
        assert tomllib.loads(job.read_text(encoding="utf-8"))["data"]["dform"] in text


def test_scripts_give_the_listings_figures_where_they_say_so(tmp_path):
    def script_of(name):
        return runpy.run_path(str(migrate(name, tmp_path / name).script))

    last_fit = bj.run_deck("gnp_identify", machine="ieee64").results[-4]
    assert script_of("gnp_identify")["fit"].phi.ravel() == pytest.approx(last_fit["phi"])
    script = script_of("booker_forcst")
    ours = script["process"].apply(script["table"], method="conditional").forecast(4)
    [step] = bj.run_deck("booker_forcst").results
    assert ours.mean == pytest.approx(np.array(step["zhat"]))
    assert ours.stderr == pytest.approx(np.array(step["stderr"]))


@pytest.mark.parametrize(
    ("search", "order", "seasonal", "theta"),
    [
        ((3, -0.5, 0.5, 3, -0.5, 0.5, 4), (2, 1), (0, 1, 4), None),
        ((1, 0.0, 0.0, 3, -0.5, 0.5, 0), (2, 2), None, 0),
        ((1, 0.25, 0.9, 1, 0.0, 0.0, 12), (2, 1), None, 0.25),
    ],
)
def test_the_script_has_the_searchs_moving_average(search, order, seasonal, theta, save, tmp_path):
    cards = cards_of("sunspots_estimate")
    cards[-6] = control_card(*search)
    fit = runpy.run_path(str(migrate(save(cards), tmp_path).script))["fit"]
    assert fit.order[::2] == order
    assert seasonal == (fit.seasonal and (fit.seasonal[0], *fit.seasonal[2:]))
    assert theta is None or fit.theta[0] == theta


def test_awkward_text_and_numbers_survive(save, tmp_path):
    cards = cards_of("gnp_estimate")
    cards[2] = "      -0.0   1.2E-12-1234567891.23456789" + cards[2][40:]
    cards[10:13] = ["(1X,'\"\"\" \\n É ''{x}'' # %s')", "", ""]
    migration = round_trip(save(cards), tmp_path / "out", machine="ieee64", as_published=True)
    assert "{x}" not in migration.script.read_text(encoding="utf-8")
    assert "--machine ieee64 --as-published" in for_command_line(punch(migration.job).warnings[0])


def test_a_format_that_cannot_be_punched_is_left_out(save, tmp_path):
    cards = cards_of("gnp_estimate")
    cards[0] = "(7F10.2,T1,F10.2)"
    assert "\ndform" not in round_trip(save(cards), tmp_path / "out").job.read_text(
        encoding="utf-8"
    )


def test_a_format_that_only_ibm_took_is_recognised_and_punched(tmp_path):
    deck = FIXTURES / "fortran_g" / "listings" / "error_no_decimals.deck"
    assert bj.run_deck(deck).program == "main2"
    assert '"(8F10)"' in round_trip(deck, tmp_path).job.read_text(encoding="utf-8")


def test_migrate_replaces_nothing_unasked(save, tmp_path):
    script = migrate("gnp_estimate", tmp_path).script
    migrate("gnp_estimate", tmp_path)
    script.write_text("# my work", encoding="utf-8")
    with pytest.raises(bj.InputError, match="overwrite=True"):
        migrate("gnp_estimate", tmp_path)
    assert script.read_text(encoding="utf-8") == "# my work"
    with pytest.raises(bj.InputError, match="replace an input"):
        migrate(save(cards_of("gnp_estimate"), "data.csv"), tmp_path, overwrite=True)


@pytest.fixture
def job_with(tmp_path):
    """A migrated job file, with some text replaced."""
    job = migrate("gnp_estimate", tmp_path).job

    def edit(old, new):
        assert old in job.read_text(encoding="utf-8")
        job.write_text(job.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        return job

    return edit


def test_a_job_takes_any_table(job_with, save):
    gnp = bj.datasets.load("gnp").values[:, 0]
    rows = [f"{1939 + i};{i};{str(value).replace('.', ',')}" for i, value in enumerate(gnp)]
    save("\r\n".join(["Year;Other;VALUE", *rows[::-1]]).encode("utf-16"), "mine.csv")
    job = job_with('"data.csv"', '"mine.csv"')
    assert bj.run_deck(job).listing == listing_of("gnp_estimate")
    assert punch(job).text.splitlines() == cards_of("gnp_estimate")


def test_punch_refuses_to_lose_digits(job_with, tmp_path):
    data = tmp_path / "data.csv"
    data.write_text(
        data.read_text(encoding="utf-8").replace("124.9\n", "124.91234567\n"), encoding="utf-8"
    )
    job = tmp_path / "job.toml"
    with pytest.raises(bj.InputError, match=r"data row 3: 124\.91234567 would lose digits"):
        punch(job, tmp_path / "new.deck")
    assert not (tmp_path / "new.deck").exists()
    assert bj.run_deck(job, machine="ieee64").results[0]["dat"][2] == 124.91234567
    assert " 124.91234567" in punch(job_with('dform = "(8F10.2)"', "")).text
    with pytest.raises(bj.InputError, match="replace an input"):
        punch(job, data)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 4", "Upgrade"),
        ("version = 1", 'version = "1"', "version must be a whole number"),
        ("(1X,I4,F9.2,F12.2,4X,51A1)", "", r"\[plot\] pdform: the FORMAT is empty"),
        ('format = "pyboxjen-job"', "", "not a job file"),
        ("kmax = 12", "kmaz = 12", r"\[model\] 'kmaz' is not a key"),
        ("kmax = 12", "", r"\[model\] kmax is missing"),
        ("kmax = 12", "kmax = 1.5", "kmax must be a whole number"),
        ("kmax = 12", "kmax = ", "not valid TOML.*line"),
        ("columns = [", "where = [", "where must be columns with their values"),
        ("lmax = 2", "lmax = 26", "lmax: LMAX is 26"),
        ("t1min = 0.00", "t1min = 0.123456789012", r"\[search\] t1min.*lose digits"),
        ("t1min = 0.00", "t1min = nan", "t1min must be a number"),
        ("(8F10.2)", "(8I10)", "cannot be read under I10"),
        ("51A1", "51Q1", "pdform: invalid FORMAT"),
        ('"data.csv"', '"absent.csv"', "absent.csv: cannot be read"),
        ("kmax = 12", "kmax = " + "[" * 9999, "nested too deeply"),
        ("kmax = 12", "a." * 9999 + "b = 1", "nested too deeply"),
        ("kmax = 12", "#" * 2**20, "limit of 1 MB"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_job_is_refused(old, new, message, job_with):
    with pytest.raises(bj.InputError, match=message):
        punch(job_with(old, new))


@pytest.mark.parametrize("job", sorted(FIXTURES.glob("formats/job-v1/*/job.toml")), ids=str)
def test_version_1_job_files_still_open(job):
    [deck] = (path for path in EVERY_FIXTURE if path.stem == job.parent.name)
    assert bj.run_deck(job).listing == bj.run_deck(deck).listing


@pytest.mark.parametrize("deck", ["gnp_identify", "gnp_estimate", "booker_forcst", "g13bhf"])
def test_a_script_refuses_bad_input_without_a_traceback(deck, tmp_path, capsys):
    [path] = (path for path in EVERY_FIXTURE if path.stem == deck)
    migration = migrate(path, tmp_path)
    faults = [(migration.data, "value\n1\n2\nthree\n4\n"), (migration.data, "")]
    if "job =" in migration.script.read_text(encoding="utf-8"):
        faults += [(migration.job, "phi = ["), (migration.job, "[model]\n[parameters]")]
    for file, text in faults:
        good = file.read_bytes()
        file.write_text(text, encoding="utf-8")
        with pytest.raises(SystemExit, match="2"):
            runpy.run_path(str(migration.script))
        assert capsys.readouterr().err.startswith("error: ")
        file.write_bytes(good)


def test_a_job_refuses_a_gap_in_its_data(job_with, save):
    save("year,value\n1950,1\n1951,2\n1952,\n1953,4\n1954,3\n", "gap.csv")
    with pytest.raises(bj.InputError, match="value has no value at 1952"):
        bj.run_deck(job_with('"data.csv"', '"gap.csv"'))


@pytest.mark.parametrize(
    ("form", "value", "card"),
    [
        ("(F8.2)", "-12.5", "  -12.50"),
        ("(E12.4)", "1234", "  0.1234E+04"),
        ("(1PD12.3)", "0.05", "   5.000D-02"),
        ("(2PF8.1)", "0.125", "    12.5"),
        ("(F8.2)", "1.2345", "  1.2345"),
        ("(F4.2)", "12.34", "1234"),
    ],
)
def test_a_field_is_punched_as_a_write_would_unless_that_loses_digits(form, value, card):
    assert punch_values(parse_format(form), [Decimal(value)]) == [card]


def test_what_is_punched_reads_back_exactly():
    rng, punched = random.Random(9), 0
    for _ in range(3000):
        field = f"{rng.randint(-2, 2)}P{rng.choice('FE')}{rng.randint(1, 12)}.{rng.randint(0, 5)}"
        form = parse_format(f"({field})")
        value = Decimal(rng.randint(-(10**5), 10**5) // 10 ** rng.randint(0, 5))
        value = value.scaleb(rng.randint(-12, 8))
        try:
            [card] = punch_values(form, [value])
        except DoesNotFit:
            continue
        reader = BaseJob("ieee64").reader
        reader.load([Card(1, card)])
        reader.items(form, 1)
        assert reader.fields[0].value == value, (field, card)
        punched += 1
    assert punched > 1000


@pytest.mark.filterwarnings("error")
def test_a_code_for_a_missing_value_is_reported_once(tmp_path):
    migration = migrate("gnp_estimate", tmp_path)
    rows = migration.data.read_text(encoding="utf-8").splitlines()
    rows[5] = rows[9] = "-9999"
    migration.data.write_text("\n".join(rows), encoding="utf-8")
    assert sum("-9999" in warning for warning in bj.run_deck(migration.job).warnings) == 1
