"""`make program`, which links a user's own main program against the reference's routines."""

import shutil
import subprocess

import pytest

import pyboxjen as bj
from tests.support import DECKS, ROOT, cards_of

pytestmark = pytest.mark.usefixtures("gfortran")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A user's folder, with a copy of the reference inside it."""
    path = tmp_path_factory.mktemp("own")
    ignore = shutil.ignore_patterns("build")
    shutil.copytree(ROOT / "fortran_ref", path / "fortran_ref", ignore=ignore)
    return path


def shell(folder, command, cards=()):
    deck = "".join(f"{card:80}\n" for card in cards)
    return subprocess.run(
        command, shell=True, cwd=folder, input=deck, capture_output=True, encoding="utf-8"
    )


def test_a_main_program_for_bookers_routines_prints_the_ports_listing(folder):
    shutil.copy(folder / "fortran_ref/examples/own_main.f", folder / "mine.f")
    made = shell(folder, "make -C fortran_ref program MAIN=mine.f")
    assert made.returncode == 0, made.stderr
    done = shell(folder, "fortran_ref/build/ieee64/own/mine", cards_of("booker_macorr")[2:])
    assert done.stdout == bj.run_deck(DECKS / "booker_macorr.deck").listing


def test_a_users_routine_replaces_ours_and_blanks_are_zeros(folder):
    main = ["DIMENSION W(2)", "READ (5,'(2F4.0)') W", "CALL BJSTAT(W, 1, 2, 1, 0)", "END"]
    plot = ["SUBROUTINE BJPLOT(X, Y, PFORM)", "PRINT *, 'MY PLOT'", "END"]
    for name, lines in (("a.for", main), ("b.f", plot)):
        (folder / name).write_text("".join(f"      {line}\n" for line in lines), encoding="ascii")
    made = shell(folder, f"make -C fortran_ref program MAIN='a.for {folder}/b.f'")
    assert made.returncode == 0, made.stderr
    listing = shell(folder, "fortran_ref/build/ieee64/own/a", ["  1   3"]).stdout
    assert "MEAN =          20.00" in listing
    assert listing.endswith("MY PLOT\n")


@pytest.mark.parametrize(
    ("arguments", "advice"), [("", "MAIN=mine.f"), ("MAIN=a.f VARIANT=ibm360", "Choose from")]
)
def test_a_wrong_command_gets_advice(folder, arguments, advice):
    made = shell(folder, f"make -C fortran_ref program {arguments}")
    assert made.returncode != 0
    assert advice in made.stderr
