"""What a job tells its user along the way: progress, and advice on the heading cards."""

import pytest

from pyboxjen import InputError
from pyboxjen.legacy import Job, main1, main2
from tests.support import FIXTURES

ESTIMATE = (FIXTURES / "decks/gnp_estimate.deck").read_text(encoding="utf-8").splitlines()
IDENTIFY = (FIXTURES / "decks/gnp_identify.deck").read_text(encoding="utf-8").splitlines()
HEADING, PDFORM = "(1H1,'MY SHOP')", IDENTIFY[-1]


def test_progress_names_the_open_loops_and_changes_no_line():
    seen = []
    listing = main2(ESTIMATE, job=Job("ibm360", progress=seen.append)).listing
    assert listing == main2(ESTIMATE).listing
    assert seen[:2] == ["T2 1 of 1", "T2 1 of 1, T1 1 of 1"]
    assert seen[2].startswith("T2 1 of 1, T1 1 of 1, lag 1 of ")
    assert seen[-1].startswith("plot line ")


@pytest.mark.parametrize(
    "ending",
    [
        [HEADING],
        [HEADING, PDFORM],
        [HEADING, "", PDFORM],
        [HEADING, PDFORM, "", ""],
        ["(1H1,", "'A',", "'B',", "'C')", PDFORM],
    ],
)
def test_a_heading_on_too_few_or_too_many_cards_is_explained(ending):
    with pytest.raises(InputError, match="PHFORM always takes three cards"):
        main1(IDENTIFY[:-4] + ending)


def test_a_format_lost_among_the_heading_cards_gets_a_warning():
    assert main1([*IDENTIFY[:-4], HEADING, "", "", PDFORM]).warnings == []
    [warning] = main1([*IDENTIFY[:-4], HEADING, PDFORM, "", PDFORM]).warnings
    assert "Card 14 looks like a FORMAT" in warning
