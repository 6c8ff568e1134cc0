"""The port and the translated reference against gfortran, through tools/verify."""

import os
import subprocess
import sys

import pytest

from tests.support import DECKS, FIXTURES, ROOT, control_card
from verification.compare import first_difference


def verify(*arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tools")}
    command = [sys.executable, "-m", "verification", *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


@pytest.mark.usefixtures("gfortran")
@pytest.mark.parametrize(
    ("arguments", "count"),
    [(["--boxjen", 50], 50), (["--booker", 22], 22)],
    ids=["boxjen", "booker"],
)
def test_listings_are_the_same_byte_for_byte(arguments, count):
    done = verify(*arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"{count} on ieee32, {count} on ieee64" in done.stdout


@pytest.mark.usefixtures("gfortran")
def test_other_sources_replace_ours_and_a_difference_can_be_replayed(tmp_path):
    source = (ROOT / "fortran_ref" / "boxjen" / "bjres.f").read_text(encoding="utf-8")
    (tmp_path / "BJRES.FOR").write_text(source.replace("* W(I-L)", "* RES(I-L)"), encoding="utf-8")
    done = verify(DECKS / "gnp_estimate.deck", "--sources", tmp_path)
    assert done.returncode == 1
    assert "INPUT SERIES VALUES" in done.stdout
    assert f"replay: tools/verify {DECKS / 'gnp_estimate.deck'} --sources {tmp_path}" in done.stdout


@pytest.mark.usefixtures("gfortran")
def test_the_fixtures_and_a_constant_series_with_no_autocorrelations_are_the_same(save):
    deck = FIXTURES / "fortran_g" / "listings" / "error_constant.deck"
    cards = deck.read_text(encoding="ascii").splitlines()
    cards[7] = control_card(1, 1, 0, 0, 0)
    done = verify(*sorted(DECKS.glob("*.deck")), save(cards))
    assert "11 on ieee32, 11 on ieee64" in done.stdout, done.stdout + done.stderr


@pytest.mark.usefixtures("gfortran")
def test_a_job_with_source_is_compiled_and_compared():
    names = "jobs/main1_log.jcl", "jobs/booker_ibm.jcl", "fortran_g/jobs/TWOPAS.jcl"
    done = verify(*(FIXTURES / name for name in names))
    assert "3 given decks; the same, byte for byte: 3 on ieee32\n" in done.stdout, done.stdout


def test_a_trailing_blank_or_a_lost_line_is_a_difference():
    assert first_difference("A\nB\n", "A\nB\n") == ""
    assert first_difference("A\nB \n", "A\nB\n").startswith("line 2")
    assert first_difference("A\nB\n", "A\n").startswith("line 2")
