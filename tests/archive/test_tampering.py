"""No figure can be changed, added or removed, in or beside the output, and still be the same."""

import random

import pytest

import pyboxjen as bj
from pyboxjen.archive import compare, compare_text
from tests.archive.tampering import WAYS, tampered
from tests.archive.test_printouts import FORMS, JOB, PRINTOUTS, SYSTEMS, ejected
from tests.support import FIXTURES, listing_of

MODES = [{}, {"numeric": True}, {"scan": True}]
SHORT = (
    " BOXJEN PRELIMINARY ESTIMATION\n INPUT DATA\n\n   1       90.80   2      100.25\n1BJSTAT\n"
    " MEAN = 4.72\n VAR. = 18.35\n"
    "0    1   0.87   0.86\n     2   0.76  -0.01\n     3   0.66   0.05\n"
)


@pytest.fixture(scope="module")
def listings():
    nag = bj.run_deck(FIXTURES / "nag" / "g13bhf.dat").listing
    return [listing_of("gnp_estimate"), listing_of("booker_forcst"), nag, SHORT, SHORT]


@pytest.mark.parametrize("form", FORMS)
def test_one_figure_is_never_the_same(form, listings, save):
    rng = random.Random(form)
    for mode in MODES:
        for way in WAYS:
            if mode.get("scan") and way == "removed":
                continue
            ours, system = rng.choice(listings), SYSTEMS[rng.choice(list(SYSTEMS))]
            output = [line.rstrip() or " " for line in ours.splitlines()]
            start = [line[1:] for line in system([" HERE"])].index("HERE")
            job = tampered(rng, system(output), range(start, start + len(output)), way)
            found = compare(save(FORMS[form](job), "old"), save(ours, "new"), **mode)
            assert not found, (mode, way, sorted(set(job) - set(system(output))))


def test_a_retyped_page_may_only_lose_figures(listings):
    rng = random.Random(1)
    for _ in range(15):
        ours, lose = rng.choice(listings[:3]), rng.choice([0, 0.2, 0.5])
        typed = [f" {' '.join(n[1:].split())}" for n in ours.splitlines() if rng.random() >= lose]
        changed = tampered(rng, typed, range(len(typed)), rng.choice(["changed", "added"]))
        assert compare_text("\n".join(typed), ours, scan=True).status != "different"
        found = compare_text("\n".join(changed), ours, scan=True)
        assert found.differences or found.unaccounted


def beside(block):
    """Jobs with the block on a page before the output, or after it."""
    output, head, tail = SHORT.splitlines(), [*JOB[:4], *JOB[660:671]], JOB[920:]
    yield [*output, *ejected(block)]
    yield [*head, *ejected(block), *ejected(output), *tail]
    yield [*head, *ejected(output), *ejected(block), *tail]
    yield SYSTEMS["DOS"]([*output, *ejected(block)])


def adjoining(block):
    output = SHORT.splitlines()
    yield [*block, *output]
    yield [*JOB[660:671], *block, *ejected(output)]
    yield SYSTEMS["WATFIV"]([*output, *block])


def test_a_scan_too_damaged_to_align_is_still_different(listings, monkeypatch):
    monkeypatch.setattr("pyboxjen.archive._listings.misplaced._EFFORT", 0)
    lines = listings[0].replace("1864.42", "1864.47").splitlines()
    moved = listings[0].splitlines()
    for scan in (lines, lines[20:], [*moved[-9:], *moved[:-20]]):
        assert compare_text("\n".join(scan), listings[0], scan=True).status == "different"


def blocks(name):
    text = (PRINTOUTS / f"blocks_of_{name}.txt").read_text(encoding="utf-8")
    return [block.splitlines() for block in text.split("\n\n")]


def passing(jobs):
    """Every fifth is taken for a scan."""
    return [j for at, j in enumerate(jobs) if compare_text("\n".join(j), SHORT, scan=not at % 5)]


def test_results_that_use_a_systems_words_are_not_set_aside():
    assert passing(j for b in blocks("results") for j in (*beside(b), *adjoining(b))) == []


def test_the_accounts_and_listings_of_many_systems_need_no_option():
    jobs = [job for block in blocks("systems") for job in beside(block)]
    assert passing(jobs) == jobs


def test_a_figure_is_not_lost_with_the_banner_that_shares_its_line():
    paper = FORMS["form feeds"]([*SHORT.splitlines(), *JOB[5:10]]).decode()
    assert compare_text(paper, SHORT, scan=True)
    assert not compare_text(paper.replace("0.05", "0.95"), SHORT, scan=True)


def test_a_result_is_not_taken_for_a_banners_last_row():
    job = SYSTEMS["unknown"](SHORT.splitlines())
    assert not compare_text("\n".join([*job[:4], " Q = 11", *job[4:]]), SHORT)


def test_a_numeric_comparison_keeps_whole_numbers_apart():
    assert not compare_text(" LAGS   1  23\n", " LAGS  12   3\n", numeric=True)
