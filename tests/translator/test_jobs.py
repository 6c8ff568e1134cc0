"""Jobs with source, through `run` and `migrate`, and their links to the port."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

import pyboxjen as bj
from pyboxjen import legacy, nag
from pyboxjen._cards import read_decks
from pyboxjen.archive import migrate
from tests.support import DECKS, FIXTURES, ROOT, cards_of, listing_of
from tests.translator.support import printed, punched, ran
from verification import translated

CASES = FIXTURES / "jobs"
REFERENCE = ROOT / "fortran_ref" / "boxjen"
SUM = punched("1 FORMAT (2I5); READ (5,1) I, J; READ (9,1) K; K = I + J + K; WRITE (6,1) K; END")
STEP = ["// EXEC FORTGCLG", "//FORT.SYSIN DD *", *SUM, "//GO.FT09F001 DD *", "  100"]


def output_of(program):
    done = subprocess.run([sys.executable, program], capture_output=True, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


def test_an_edited_main1_gives_its_own_figures():
    gnp = bj.datasets.load("gnp").values[:, 0]
    mean = 100 * np.log(gnp).mean()
    assert (
        f"AVG    = {mean:10.2f}" in bj.run_deck(CASES / "main1_log.jcl", machine="ieee32").listing
    )
    # The mean is 613.3151. Each of IBM's additions drops up to 1/256 from the sum.
    run = bj.run_deck(CASES / "main1_log.jcl")
    assert mean - 1 / 256 < run.results[0]["avg"] < mean
    assert (run.program, run.machine, run.results[0]["routine"]) == ("source", "ibm360", "BJDIFF")
    assert "AVG    =     612.05" in bj.run_deck(CASES / "main1_log.jcl", "main1").listing


@pytest.mark.parametrize(
    ("name", "machine"), [("booker_ibm.jcl", "ibm360"), ("booker_cdc.job", "ieee64")]
)
def test_a_main_program_calls_bookers_routines(name, machine):
    run = bj.run_deck(CASES / name)
    # As gfortran's build gives them.
    assert "   1    100.68    105.73    114.19\n" in run.listing
    assert run.machine == machine and any("erratum BK1" in text for text in run.warnings)


@pytest.mark.parametrize("deck", ["gnp_identify", "gnp_estimate"])
def test_the_translated_reference_prints_ibms_listing(deck):
    translation = translated.reference("main1" if "identify" in deck else "main2", "ibm360")
    cards = read_decks(DECKS / f"{deck}.deck")[0]
    assert translated.listing(translation, cards, "ibm360") == listing_of(deck)
    assert not translation.dispatched


def test_the_port_calls_a_routine_that_the_job_replaces(save):
    source = """SUBROUTINE BJPLOT(X, Y, F); DIMENSION X(1), Y(1), F(1); COMMON /PLOTCB/ M(3), LLINE
        PRINT 1, LLINE, X(1); 1 FORMAT (' MINE',I3,F9.2); END"""
    plot = save(punched(source), "plot.f")
    run = bj.run_deck("gnp_identify", source=[REFERENCE / "main1.f", plot])
    first = next(step["c"][0] for step in run.results if step["routine"] == "BJSTAT")
    assert f" MINE 12{first:9.2f}\n" in run.listing and " MINE 39    90.80\n" in run.listing


def test_blank_common_beside_bookers_routines_is_a_warning():
    source = "COMMON A(11,11,1); DATA A/121*1./; CALL MTRA3(A, 1, A, 1); END"
    assert "Booker's own routines used blank COMMON" in ran(source).warnings[0]


def test_imsl_inverts_a_matrix():
    source = """DIMENSION A(2,2), B(2,2), W(10); DATA A/4.,2.,7.,6./
        CALL LINV2F(A, 2, 2, B, 0, W, IER); PRINT 1, B, IER; 1 FORMAT (4F6.2,I2); END"""
    assert printed(source) == ["0.60", "-0.20", "-0.70", "0.40", "0"]


def test_nag_is_called_in_double_precision():
    source = """IMPLICIT REAL*8 (A-H,O-Z); DIMENSION W(1,5), WMEAN(1), R0(1,1), R(1,1,2)
        DATA W/1D0,3D0,2D0,5D0,4D0/; IFAIL = 0
        CALL G13DMF('V   ', 1, 5, 2, W, 1, WMEAN, R0, R, IFAIL)
        PRINT 1, WMEAN, R0, R; 1 FORMAT (4F16.12); END"""
    assert [float(word) for word in printed(source)] == [3, 2, 0, 0.2]
    assert nag.g13dmf("V", 1, 5, 2, [[1, 3, 2, 5, 4]]).r0[0][0] == 2


def test_source_on_the_command_line(command, save):
    main = REFERENCE / "main1.f"
    done = command("run", "gnp_identify", "--source", main, REFERENCE / "bjstat.f")
    assert (done.status, done.out, done.err) == (0, listing_of("gnp_identify"), "")
    done = command("run", "gnp_identify", "--source", main, "--max-steps", 10)
    assert done.status == 2 and "main1.f, card 11: " in done.err and "--max-steps" in done.err
    own = save(main.read_bytes(), "own.f")
    assert command("run", "gnp_identify", "--source", own, "-o", own).status == 2
    assert command("run", "gnp_identify", "--source", own, "--program", "main1").status == 2


def test_a_file_replaces_the_jobs_main_program(save):
    run = bj.run_deck(CASES / "main1_log.jcl", source=REFERENCE / "main1.f")
    assert "612.05" in run.listing and "the main program is defined again" in run.warnings[0]


def test_a_job_migrates_to_python_that_prints_its_listing(tmp_path):
    done = migrate(CASES / "booker_cdc.job", tmp_path, as_published=True)
    assert [path.name for path in done.files] == ["program.py", "cards.txt"]
    assert (done.data, done.job, done.script) == (None, None, None)
    run = bj.run_deck(CASES / "booker_cdc.job", as_published=True)
    assert output_of(done.program) == run.listing


def test_a_published_program_in_source_keeps_its_job_file(tmp_path):
    done = migrate(FIXTURES / "printouts" / "dos.jcl", tmp_path)
    assert bj.run_deck(done.job).listing == output_of(done.program) == listing_of("gnp_estimate")


def test_each_step_migrates_with_its_units(save, tmp_path):
    published = ["// EXEC PGM=MAIN1", "//SYSIN DD *", *cards_of("gnp_identify")]
    job = save(["//J JOB", *STEP, "//GO.SYSIN DD *", "    1    2", *published], "job.jcl")
    listing = "  103\n" + listing_of("gnp_identify")
    assert bj.run_deck(job).listing == output_of(migrate(job, tmp_path / "new").program) == listing


def test_routines_alone_migrate_and_do_not_run(tmp_path):
    assert "def bjres(job, " in migrate(REFERENCE / "bjres.f", tmp_path).program.read_text("utf-8")
    with pytest.raises(bj.InputError, match="no main program"):
        bj.run_deck(REFERENCE / "bjres.f")


def test_source_from_a_generator_is_never_written_over(save, tmp_path):
    main = save((REFERENCE / "main1.f").read_bytes(), "cards.txt")
    with pytest.raises(bj.InputError, match=r"cards\.txt"):
        migrate("gnp_identify", tmp_path, source=tmp_path.glob("*.txt"), overwrite=True)
    assert main.read_bytes() == (REFERENCE / "main1.f").read_bytes()


def test_the_frozen_program_still_prints_its_listing():
    folder = FIXTURES / "formats" / "program-v1"
    assert output_of(folder / "program.py") == (folder / "listing.txt").read_text(encoding="utf-8")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a full device")
def test_a_program_whose_listing_is_lost_fails():
    program = FIXTURES / "formats" / "program-v1" / "program.py"
    with open("/dev/full", "wb") as full:
        done = subprocess.run([sys.executable, program], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2 and done.stderr.startswith(b"error: standard output: ")


def published(name):
    return (FIXTURES / "nag" / f"{name}_published.txt").read_text(encoding="utf-8").split()


@pytest.mark.parametrize("precision", ["REAL", "REAL*8"])
def test_g13bhf_gives_nags_published_forecasts(precision):
    source = f"""IMPLICIT {precision} (A-H,O-Z); DIMENSION STTF(20), MR(7), MT(4,2), PARA(9), X(9,2)
        DIMENSION MRX(7,2), PARX(8,2), RMS(2), FVA(9), FSD(9), WA(99); READ 1, MR, MT, MRX
        READ 2, (STTF(I), I = 1, 10), (PARA(I), I = 1, 5), (X(I,1), I = 1, 4)
        READ 2, (PARX(I,1), I = 1, 5), RMS
        IFAIL = 0; CALL G13BHF(STTF,10,MR,2,MT,PARA,5,4,X,9,MRX,PARX,8,RMS,1,FVA,FSD,WA,99,IFAIL)
        PRINT 3, (FVA(I), I = 1, 4), (FSD(I), I = 1, 4)
        1 FORMAT (29I1); 2 FORMAT (F10.0); 3 FORMAT (4F9.2); END"""
    words = re.sub("::.*", "", (FIXTURES / "nag" / "g13bhf.dat").read_text("utf-8")).split()
    cards = ["1000114" + "10130000" + "2020114", *(word for word in words if "." in word)]
    figures = {f"{float(word):.2f}" for word in published("g13bhf") if "." in word}
    found = printed(source, cards, machine="ieee32")
    assert len(set(found)) == 8 and set(found) <= figures


def test_g13dbf_gives_nags_published_correlations():
    source = """IMPLICIT REAL*8 (A-H,O-Z); DIMENSION C0(6,4), C(6,6,5), P(3), V(3), D(6,6,3)
        DIMENSION DB(6,4), W(6,6,3), WB(6,6,3), WA(99); READ 1, ((C0(I,J), J = 1, 4), I = 1, 4)
        READ 1, (((C(I,J,K), J = 1, 4), I = 1, 4), K = 1, 5); IFAIL = 0
        CALL G13DBF(C0, C, 6, 4, 5, 3, P, V0, V, D, DB, W, WB, NVP, WA, 99, IFAIL)
        PRINT 2, NVP, P, V, W(1,2,3); 1 FORMAT (4E13.5); 2 FORMAT (I2,7F9.5); END"""
    cards = (FIXTURES / "nag" / "g13dbf.dat").read_text(encoding="utf-8").splitlines()[2:]
    found = printed(source, cards)
    assert len(set(found)) == 8 and set(found) <= set(published("g13dbf"))


def test_the_tenth_fix_up_ends_a_job_and_refuses_a_single_call():
    done = ran("X = 0; DO 1 I = 1, 20; Y = 1/X; 1 PRINT 2, I; 2 FORMAT (I3); END", fix_ups=True)
    assert (done.listing.split()[-1], done.repairs) == ("9", [209] * 10)
    with pytest.raises(bj.InputError, match="IBM's library ended the job here"):
        legacy.bjstat([1.0] * 30, 1, 30, 20, 3, job=legacy.Job("ibm360", fix_ups=True))
