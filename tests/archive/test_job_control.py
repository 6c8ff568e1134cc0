"""Which cards each step of a job is given. The expected cards follow each system's own rules."""

import json

import pytest

import pyboxjen as bj
from pyboxjen._cards import parse_decks, read_source
from pyboxjen.archive import compare, migrate, punch
from pyboxjen.cli import main
from tests.archive import forms
from tests.support import FIXTURES, cards_of, listing_of

JOBS = FIXTURES / "jobs"
GNP, LISTING = cards_of("gnp_estimate"), listing_of("gnp_estimate")
MAIN = ["C     MEANS", "      READ(5,1) X", "    1 FORMAT(F5.0)", "      CALL SHOW(X)", "      END"]
OTHER = ["      WRITE(6,1)", "    1 FORMAT(3H HI)", "      END"]
SUB = ["      SUBROUTINE SHOW(X)", "      RETURN", "      END"]
# A blank card at each end, a comment's first letter, and a sentinel that reads like a statement.
DATA = ["", "CONSUMPTION", "      REAL GNP", "  1.5", "      END", ""]
MORE = ["  2.5"]
CLG = ["//J JOB", "//S1 EXEC FORTGCLG", "//FORT.SYSIN DD *"]
CDC = ["JOB,T40.", "FTN.", "LGO."]


def steps(cards, **options):
    def texts(cards):
        return [card.text for card in cards]

    decks = parse_decks("".join(f"{card}\n" for card in cards).encode(), "job", **options)
    found = [
        (texts(deck.source), texts(deck.cards), {n: texts(c) for n, c in deck.units.items()})
        for deck in decks
    ]
    warnings = [warning for deck in decks for warning in deck.warnings]
    return [step if step[2] else step[:2] for step in found], warnings


ONE = [(MAIN, DATA)]
# fmt: off
LAYOUTS = {
    "OS": ([*CLG, *MAIN, "/*", "//GO.SYSIN DD *", *DATA, "/*", "//"], ONE),
    "OS with no data": ([*CLG, *MAIN, "/*"], [(MAIN, [])]),
    "OS with no DD cards": (["//J JOB", "// EXEC FORTGCLG", *MAIN, "/*", *DATA, "/*"], ONE),
    "OS, compiled only": (["//J JOB", "// EXEC FORTGC", "//SYSIN DD *", *MAIN], [(MAIN, [])]),
    "concatenated source and data": (
        [*CLG, *MAIN, "//  DD *", *SUB, "//GO.SYSIN DD *", *DATA, "/*", "//  DD DATA", "//X", "/*"],
        [(MAIN + SUB, [*DATA, "//X"])],
    ),
    "a delimiter on the continuation": (
        [*CLG, *MAIN, "//GO.SYSIN DD DATA,  REMARK", "//* NOTE", "//  DLM='@@'", "/*", "@@", "//"],
        [(MAIN, ["/*"])],
    ),
    "a remark that is continued": (
        [*CLG, *MAIN, "//GO.SYSIN DD *   THE DATA OF".ljust(71) + "X", "//   THE SURVEY", *DATA],
        ONE,
    ),
    "other units": (
        [*CLG, *MAIN, "//GO.FT08F001 DD *", *MORE, "//GO.FT09F001 DD DSN=&&T,UNIT=SYSDA",
         "//GO.FT05F001 DD DDNAME=CARDS", "//GO.CARDS DD *", *DATA],
        [(MAIN, DATA, {8: MORE})],
    ),
    "FORTRAN as data": ([*CLG, *MAIN, "//GO.SYSIN DD *", *OTHER], [(MAIN, OTHER)]),
    "steps spelt out": (
        ["//J JOB", "//C1 EXEC PGM=IEYFORT", "//SYSIN DD *", *SUB, "//C2 EXEC PGM=IEYFORT",
         "//SYSIN DD *", *MAIN, "//L EXEC PGM=IEWL", "//SYSIN DD *", " ENTRY MAIN",
         "//G1 EXEC PGM=*.L.SYSLMOD", "//FT05F001 DD *", *DATA,
         "//G2 EXEC PGM=*.L.SYSLMOD", "//SYSIN DD *", *MORE],
        [(SUB + MAIN, DATA), (SUB + MAIN, MORE)],
    ),
    "the same module again, and another's": (
        [*CLG, *MAIN, "//LKED.SYSLMOD DD DSN=MY.LIB(MEANS)", "//GO.SYSIN DD *", *DATA,
         "//S2 EXEC PGM=MEANS", "//SYSIN DD *", *MORE, "//S3 EXEC PGM=BJ", "//SYSIN DD *", *GNP,
         "//S4 EXEC PGM=IEFBR14"],
        [*ONE, (MAIN, MORE), ([], GNP)],
    ),
    "two programs that share a subroutine": (
        ["//J JOB", "// EXEC FORTGC", "//FORT.SYSIN DD *", *SUB, *CLG[1:], *MAIN, *CLG[1:], *OTHER,
         "//S3 EXEC PGM=*.S1.LKED.SYSLMOD"],
        [(SUB + MAIN, []), (SUB + OTHER, []), (SUB + OTHER, [])],
    ),
    "two jobs": ([*CLG, *SUB, *MAIN, "//", *CLG, *OTHER], [(SUB + MAIN, []), (OTHER, [])]),
    "two jobs that only compile": (
        ["//J JOB", "// EXEC FORTGCL", *MAIN, "//K JOB", "// EXEC FORTGCL", *OTHER],
        [(MAIN, []), (OTHER, [])],
    ),
    "data copied to disk": (
        ["//J JOB", "// EXEC PGM=IEBGENER", "//SYSUT1 DD *", *DATA, "//SYSUT2 DD DSN=&&D,",
         "//  DISP=(,PASS)", *CLG[1:], *MAIN, "//GO.FT05F001 DD DSN=&&D,DISP=OLD"],
        ONE,
    ),
    "a procedure in the job": (
        ["//J JOB", "//MINE PROC", "//GO EXEC PGM=X", "// PEND", "// EXEC MINE", "//A.SYSIN DD *",
         *MAIN, "//B.SYSIN DD *", *DATA],
        ONE,
    ),
    "DOS": (
        ["// JOB J", "// OPTION LINK", "// EXEC FFORTRAN", *MAIN, "/*", "// EXEC FFORTRAN", *SUB,
         "/*", " INCLUDE BJSTAT", "// EXEC LNKEDT", "// EXEC", *DATA, "/*", "// EXEC", *MORE, "/&"],
        [(MAIN + SUB, DATA), (MAIN + SUB, MORE)],
    ),
    "WATFIV": (
        ["$JOB ME", *MAIN[:2], "$NOLIST", *MAIN[2:], "$ENTRY", *DATA, "$JOB", *OTHER, "$ENTRY",
         "$STOP"],
        [*ONE, (OTHER, [])],
    ),
    "WATFIV under OS": (
        ["//J JOB", "// EXEC WATFIV", "//GO.FT08F001 DD *", *MORE, "//GO.SYSIN DD *", "$JOB", *MAIN,
         "$ENTRY", *DATA, "/*"],
        [(MAIN, DATA, {8: MORE})],
    ),
    "no job control": ([*MAIN, "", "C", *SUB, *DATA], [([*MAIN, "", "C", *SUB], DATA)]),
    "source alone": ([*MAIN, "C     THE END"], [([*MAIN, "C     THE END"], [])]),
    "source and a separator": ([*MAIN, "/*", *DATA, "/*"], ONE),
    "source and WATFIV's separator": ([*MAIN, "$DATA", *DATA], ONE),
    "the tail of a job": ([*MAIN, "//GO.SYSIN DD *", *DATA], ONE),
    "CDC with two compilations and two runs": (
        ["J.", "FTN(OPT=1)", "FTN.", "LGO.", "LGO.", "7/8/9", *MAIN, "7/8/9", *SUB, "7/8/9", *DATA,
         "7/8/9", *MORE, "6/7/8/9"],
        [(MAIN + SUB, DATA), (MAIN + SUB, MORE)],
    ),
    "CDC with a copied file": (
        ["J.", "COPYBR(INPUT,TAPE8)", "REWIND,TAPE8.", "RUN(G)", "*EOR", *MORE, "*EOR", *MAIN,
         "*EOR", *DATA],
        [(MAIN, DATA, {8: MORE})],
    ),
    "CDC with no control cards": ([*MAIN, "*EOR", *DATA, "*EOF"], ONE),
    "CDC with no data": ([*CDC, "7/8/9", *MAIN, "6/7/8/9"], [(MAIN, [])]),
    "CDC with no source": (["J.", "ATTACH,LGO,BJ.", "LGO.", "*EOR", *GNP, "*EOR"], [([], GNP)]),
    "CDC's program by its own name": (["J.", "GET,BJ.", "BJ.", "/EOR", *GNP], [([], GNP)]),
    "two CDC jobs": ([*CDC, "*EOR", *MAIN, "*EOR", *DATA, "*EOF"] * 2, ONE * 2),
    "a stack": ([*GNP, "", *GNP, "/*"], [([], GNP), ([], [*GNP, "/*"])]),
}
# fmt: on


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_step_gets_its_source_and_its_cards(layout):
    cards, expected = LAYOUTS[layout]
    assert steps(cards) == (expected, [])


@pytest.mark.parametrize(
    "marks",
    [
        "7/8/9 6/7/8/9",
        "7-8-9 6-7-8-9",
        "789 6789",
        "*EOR *EOF",
        "/eor /eof",
        "~eor ~eoi",
        "#EOR #EOI",
    ],
)
def test_cdcs_separators(marks):
    record, file = marks.split()
    cards = [*CDC, record, *MAIN, record, *DATA, file]
    assert steps(cards) == (ONE, [])
    assert parse_decks("\n".join(cards).encode(), "job")[0].cdc


def test_cdcs_separators_as_holes():
    def holes(*rows):
        return [sum(1 << 9 - row for row in rows), *[0] * 79]

    control, data = forms.columns(["JOB.", "LGO."]), forms.columns(GNP)
    image = forms.packed([*control, *holes(7, 8, 9), *data, *holes(6, 7, 8, 9)])
    [deck] = parse_decks(image, "job")
    assert deck.cdc and [card.text for card in deck.cards] == GNP


SOURCES = {
    "lower case": [card.lower() for card in MAIN],
    "sequence numbers": [f"{card:72}MEAN{at:04}" for at, card in enumerate(MAIN)],
    "no blanks": ["      DIMENSIONX(9)", "      DO1I=1,9", "1     X(I)=0", "      END"],
    "blanks anywhere": ["      R E A D (5 , 1) X", "  1   F O R M A T (F5.0)", "      E N D"],
    "many comments": [*["C     1.0  2.0"] * 200, *MAIN],
    "tabs": ["\tREAD(5,1) X", "1\tFORMAT(F5.0,", "\t1F5.0)", "\tEND"],
    "FORTRAN 77": [
        "* NOTE",
        "      PROGRAM P",
        "      CHARACTER*8 A",
        "      PRINT *, A",
        "      END",
    ],
    "a mispunched first card": ["      DIMENSOIN X(9)", *MAIN],
    "long DATA": ["      DATA X/", *["     1 1.0, 2.0,"] * 19, "     1 3.0/", *MAIN],
    "tables of numbers": ["      DATA X/", *["     1 1.0", "     2 ,"] * 9, "     1 3.0/", *MAIN],
}


@pytest.mark.parametrize("kind", SOURCES)
def test_source_is_recognised(kind):
    assert steps([*SOURCES[kind], *DATA]) == ([(SOURCES[kind], DATA)], [])


@pytest.mark.parametrize(
    "cards",
    [
        DATA,
        ["      REAL GNP 1939", "      END"],
        ["      N=39", *GNP[2:7]],
        ["      DATA FROM THE SURVEY", *GNP[2:7], "      END"],
        ["      CALL RATES", *GNP[2:7]],
        ["7/8/9", "789", "  1.5"],
        ["/5 1.0", "$ 2.0"],
        [],
    ],
)
def test_data_for_outside_source_are_taken_whole(cards):
    assert steps(cards, outside_source=True) == ([([], cards)], [])


def test_a_job_for_outside_source_needs_no_familiar_data():
    job = ["//J JOB", "// EXEC PGM=MINE", "//SYSIN DD *", *DATA, "/*"]
    assert steps(job, outside_source=True) == ([([], DATA)], [])


def test_a_file_of_source_in_any_form(save):
    cards, warnings = read_source(save(forms.variable(forms.ebcdic(MAIN))))
    assert ([(card.number, card.text) for card in cards], warnings) == (
        list(enumerate(MAIN, 1)),
        [],
    )


@pytest.mark.parametrize(
    ("cards", "warning"),
    [
        (["//GO.SYSIN DD DSN=MY.DATA", "//  DD *", *MORE], "card 9: the data set MY.DATA is not"),
        (["//GO.FT05F001 DD *", *MORE, "//GO.FT05F002 DD *", *MORE], "card 12: the job gives"),
        (["//GO.SYSIN DD *", *MORE, "// EXEC PGM=SAS", "//SYSIN DD *", "RUN;"], "card 13: the job"),
    ],
)
def test_cards_that_are_missing_or_go_nowhere_are_named(cards, warning):
    found, [given] = steps([*CLG, *MAIN, *cards])
    assert found == [(MAIN, MORE)] and given.startswith(warning)


@pytest.mark.parametrize(
    "name", ["continued_dd.jcl", "step_named_g.jcl", "odd_parity.crd", "erase_gap.tap"]
)
def test_the_same_listing(name):
    run = bj.run_deck(JOBS / name)
    assert (run.listing, run.warnings, run.runs) == (LISTING, [], (run,))


def test_an_unnamed_dd_continues_the_data():
    assert len(bj.read_table(JOBS / "concat_data.jcl", format="(8F10.2)", series=1).values) == 48


@pytest.mark.parametrize(
    ("name", "decks"),
    [
        ("two_steps.jcl", ["gnp_estimate", "gnp_identify"]),
        ("two_runs.deck", ["gnp_identify", "dow_jones_identify"]),
    ],
)
def test_every_run_is_made(name, decks):
    run = bj.run_deck(JOBS / name)
    assert [part.listing for part in run.runs] == [listing_of(deck) for deck in decks]
    assert (run.listing, run.warnings) == ("".join(map(listing_of, decks)), [])
    assert run.results == [step for part in run.runs for step in part.results]
    counts = [part["result_count"] for part in json.loads(run.to_json())["runs"]]
    assert counts == [len(part.results) for part in run.runs]


def test_a_stack_may_mix_programs_and_sequence_numbers(save):
    nag = (FIXTURES / "nag" / "g13bhf.dat").read_text(encoding="utf-8").splitlines()
    rows = [f"{row * 7 % 11:5}{row * row % 13:5}" for row in range(20)]
    booker = ["(2F5.1)", f"{20:10}{2:10}{1:10}{0:10}", *rows]
    numbered = [f"{card:72}{at + 1:08}" for at, card in enumerate(booker)]
    run = bj.run_deck(save([*numbered, *numbered, *nag, *GNP]))
    assert [part.program for part in run.runs] == ["macorr", "macorr", "g13bhf", "main2"]
    assert run.runs[-1].listing == LISTING
    assert all(warning.startswith("erratum") for warning in run.warnings)


def test_a_lost_card_is_put_before_its_consequences():
    with pytest.raises(bj.InputError, match=r"main1, with 31 of 39 values.*stopped at card") as e:
        bj.run_deck(JOBS / "lost_card.deck")
    assert "grid" not in str(e.value)


def test_a_flagged_block_is_read_with_a_warning():
    run = bj.run_deck(JOBS / "flagged_block.tap")
    assert run.listing == LISTING
    assert run.warnings[0].startswith("block 2 of the tape's file, bytes 801 to 1,120, is flagged")


def test_an_empty_flagged_block_is_a_loss_and_a_description_is_no_data(save):
    def block(kind, content):
        word = (kind << 28 | len(content)).to_bytes(4, "little")
        return word + content + word

    cards = forms.fixed(forms.ebcdic(GNP), 80)
    tape = block(14, b"REEL 7") + block(0, cards[:800]) + block(8, b"") + block(0, cards[800:])
    run = bj.run_deck(save(tape))
    assert run.listing == LISTING
    assert "after byte 800, is flagged as badly read. None of it was saved" in run.warnings[0]


def test_a_doubled_card_is_named(save):
    with pytest.raises(bj.InputError, match="card 5 is doubled: it repeats card 4"):
        bj.run_deck(save([*GNP[:4], *GNP[3:]]))


def test_a_parity_error_names_its_column(save):
    image = bytearray((JOBS / "odd_parity.crd").read_bytes())
    image[2 * 160 + 2 * 30] ^= 0x08
    with pytest.raises(bj.InputError, match=r"card 3, column 31: .*parity"):
        bj.run_deck(save(bytes(image)))


@pytest.mark.parametrize("image", [forms.aws, forms.simh])
def test_a_tapes_files_are_listed_and_one_is_picked(image, save, tmp_path, capsys):
    files = [[forms.fixed(forms.ebcdic(cards), 80)] for cards in (MAIN, [], GNP)]
    blocks = [block if block != b"" else ... for block in forms.labelled(*files)]
    name = "HDR1BJ.DATA".ljust(80).encode("cp037")
    blocks[-9] = name
    tape = save(image([block for block in blocks if block is not ...]))
    assert main(["run", str(tape)]) == 2
    listed = capsys.readouterr().err.splitlines()
    assert "3 files on it. Pick one by its number, with --file" in listed[0]
    assert listed[1:] == [
        "   1  400 bytes, begins 'C MEANS'",
        "   2  0 bytes",
        "   3  BJ.DATA, 1,120 bytes, begins '(8F10.2)'",
    ]
    assert main(["run", str(tape), "--file", "3"]) == 0
    assert capsys.readouterr().out == LISTING
    assert punch(migrate(tape, tmp_path / "out", file=3).job).data == tape.read_bytes()
    for number in (0, 4):
        with pytest.raises(bj.InputError, match=f"none is number {number}"):
            bj.run_deck(tape, file=number)
    with pytest.raises(bj.InputError, match="is not a tape image"):
        bj.run_deck("gnp_estimate", file=2)


@pytest.mark.parametrize("name", ["vbm.lst", "fbm_imm.lst"])
def test_printer_records_with_machine_codes(name):
    assert compare(FIXTURES / "printouts" / name, FIXTURES / "decks" / "gnp_estimate.lst")
