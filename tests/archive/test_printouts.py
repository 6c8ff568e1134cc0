"""Printouts as they survive. Each matches, and fails once a line of the program's is touched."""

import pytest

import pyboxjen as bj
from pyboxjen.archive import check, compare, compare_text, render, render_text
from tests.archive import forms
from tests.support import DECKS, FIXTURES, cards_of, listing_of

PRINTOUTS = FIXTURES / "printouts"
OURS = listing_of("gnp_estimate")
OUTPUT = [line.rstrip() for line in OURS.splitlines()]
JOB = (PRINTOUTS / "job_asa.lst").read_text(encoding="utf-8").splitlines()
CASES = ["job_asa.lst", "job_form_feeds.prt", "output_form_feeds.prt", "output_vba.lst"]


def lines_of(name):
    return listing_of(name).splitlines()


def ejected(output):
    return ["1" + output[0][1:], *output[1:]]


WATFIV_TRAILER = [
    "0CORE USAGE       OBJECT CODE=   12416 BYTES,ARRAY AREA=  204796 BYTES",
    "0DIAGNOSTICS        NUMBER OF ERRORS=       0, NUMBER OF WARNINGS=       0",
    "0COMPILE TIME=     0.21 SEC,EXECUTION TIME=     1.07 SEC,  WATFIV - JUL 1973 V1L4",
]
SYSTEMS = {
    "no job": lambda output: output,
    "JES2": lambda output: [*JOB[:30], *JOB[660:671], *ejected(output), *JOB[920:]],
    "DOS": lambda output: [
        *["1// JOB BOXJEN                 DATE 04/10/79,CLOCK 13/07/16", " // OPTION LINK"],
        *[" // EXEC FFORTRAN", *JOB[15:30], "1// EXEC LNKEDT", " // EXEC", *output],
        " EOJ BOXJEN",
    ],
    "WATFIV": lambda output: ["1$JOB", *JOB[16:30], "0        $ENTRY", *output, *WATFIV_TRAILER],
    "unknown": lambda output: [
        *[
            "1RECHENZENTRUM KARLSRUHE",
            "0BBBB   OOO  X   X",
            " 8888 00 11",
            " ## ## ##",
            *ejected(output),
        ],
        *["1AUFTRAG 4711 BEENDET", "0KOSTEN 12.50 DM"],
    ],
    "output first": lambda output: [*output, *JOB[5:30]],
    "output last": lambda output: [*JOB[:30], "1", *output],
}
FORMS = {
    "ASA": forms.text,
    "ASA with CRLF": lambda records: forms.text(records, "\r\n"),
    "a form feed for each 1": lambda records: forms.text(
        ["\f" + record[1:] if record[:1] == "1" else record for record in records]
    ),
    "form feeds": forms.form_feeds,
    "form feeds with CRLF": lambda records: forms.form_feeds(records, "\r\n", "\r\n\f"),
    "form feeds with CR": lambda records: forms.form_feeds(records, "\r", "\r\f"),
    "form feeds and a margin": lambda records: forms.form_feeds(
        [f"{record[:1] or ' '}   {record[1:]}" for record in records]
    ),
    "no control": lambda records: forms.text([record[1:] for record in records]),
    "FBA": lambda records: forms.fixed(forms.ebcdic(records), 133),
    "FBA of 145": lambda records: forms.fixed(forms.ebcdic(records), 145),
    "FBM": lambda records: forms.fixed(forms.machine_codes(records), 133),
    "VA": lambda records: forms.variable(forms.ebcdic(records)),
    "VA in ASCII": lambda records: forms.variable([record.encode() for record in records]),
    "VA with short lengths": lambda records: forms.variable(forms.ebcdic(records), counted=0),
    "VBA": lambda records: b"".join(forms.blocks(forms.ebcdic(records))),
    "VBM": lambda records: b"".join(forms.blocks(forms.machine_codes(records))),
    "VBS": lambda records: forms.described(forms.spanned(forms.ebcdic(records))),
    "CMS": lambda records: b"".join(len(r).to_bytes(2) + r for r in forms.ebcdic(records)),
    "AWS tape": lambda records: forms.aws(forms.labelled(forms.blocks(forms.ebcdic(records)))),
    "SIMH tape": lambda records: forms.simh([*forms.ebcdic(records), None, None]),
}
FAULTS = {
    "a changed digit": [line.replace("1864.42", "1864.47") for line in OUTPUT],
    "a lost last line": OUTPUT[:-1],
    "a lost first line": OUTPUT[1:],
    "a lost blank line": OUTPUT[:11] + OUTPUT[12:],
    "a lost last page": OUTPUT[: OUTPUT.index("1GROSS NATIONAL PRODUCT")],
    "a row added at the end": [*OUTPUT, "   40  2000.00     1999.00    .     X"],
    "words added at the end": [*OUTPUT, " ONE MORE LINE"],
    "a page added at the end": [*OUTPUT, "1BJRES"],
    "words added at the start": [" ONE MORE LINE", *OUTPUT],
    "the first line twice": [OUTPUT[0], *OUTPUT],
    "a row added on the page before": [OUTPUT[3], *ejected(OUTPUT)],
}


@pytest.fixture
def against_ours(save):
    ours = save(OURS, "ours.lst")
    return lambda data, **mode: compare(save(data, "old"), ours, **mode)


@pytest.mark.parametrize("name", CASES)
def test_ibms_printout_matches_in_every_mode_and_order(name):
    files = [PRINTOUTS / name, DECKS / "gnp_estimate.lst"]
    for mode in ({}, {"numeric": True}, {"scan": True}):
        assert compare(*files, **mode)
        assert compare(*files[::-1], **mode)
    assert compare(*files).matched == len(OUTPUT)
    assert all(compare(files[0], PRINTOUTS / other) for other in CASES)
    assert render_text(OURS).strip("\f") in render(files[0])


@pytest.mark.parametrize("name", CASES)
def test_ibms_printout_fails_on_a_changed_digit_or_a_lost_last_line(name, against_ours, save):
    data = (PRINTOUTS / name).read_bytes()
    encoding = "cp037" if "vba" in name else "ascii"
    changed = data.replace("1864.42".encode(encoding), "1864.47".encode(encoding))
    [found] = against_ours(changed).differences
    assert (found.routine, found.actual_line) == ("BJPLOT", len(OUTPUT))
    assert not against_ours(changed, scan=True)
    assert not compare(save(changed, "changed"), PRINTOUTS / "job_asa.lst")
    last = OUTPUT[-1][1:].encode(encoding)
    shorter = data[: -len(last) - 5] if "vba" in name else data.replace(last, b"")
    assert against_ours(shorter).missing == 1
    assert not compare(PRINTOUTS / name, save(OUTPUT[:-1], "short.lst"))
    assert not compare(PRINTOUTS / name, save(OUTPUT[1:], "headless.lst"))


@pytest.mark.parametrize("form", FORMS)
def test_each_form(form, against_ours):
    def compared(output):
        return against_ours(FORMS[form](SYSTEMS["JES2"](output)))

    assert compared(OUTPUT).verdict == "same: 249 lines matched"
    assert against_ours(FORMS[form](OUTPUT))
    for fault in ("a changed digit", "a lost last line", "a row added at the end"):
        assert len(compared(FAULTS[fault]).differences) == 1, fault
    assert not compared(FAULTS["a lost first line"])
    assert not compared(FAULTS["the first line twice"])


@pytest.mark.parametrize("form", ["ASA", "form feeds"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_each_system(system, form):
    def compared(output):
        return compare_text(FORMS[form](SYSTEMS[system](output)).decode(), OURS)

    assert compared(OUTPUT), compared(OUTPUT).summary()
    assert [fault for fault, output in FAULTS.items() if compared(output)] == []


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_fault_in_the_new_listing_is_not_set_aside(system):
    job = "\n".join(SYSTEMS[system](OUTPUT))
    assert [name for name, new in FAULTS.items() if compare_text(job, "\n".join(new))] == []


@pytest.mark.parametrize("name", ["booker_forcst", "booker_macorr", "g13bhf"])
def test_the_other_programs_output_is_found(name):
    ours = (
        bj.run_deck(FIXTURES / "nag" / "g13bhf.dat").listing if "g13" in name else listing_of(name)
    )
    for system in ("JES2", "WATFIV"):
        for form in ("ASA", "form feeds"):
            whole, short = (
                FORMS[form](SYSTEMS[system](ours.splitlines()[:end])).decode() for end in (None, -1)
            )
            assert compare_text(whole, ours)
            assert not compare_text(short, ours)
            assert not compare_text(whole, "\n".join(ours.splitlines()[:-1]))


def test_the_output_of_a_users_own_main_program_is_found():
    ours = [" SALES STUDY, RUN 3", *lines_of("booker_forcst")]
    job = "\n".join(SYSTEMS["JES2"](ours))
    assert compare_text(job, "\n".join(ours))
    assert not compare_text(job.replace("RUN 3", "RUN 4"), "\n".join(ours))


def test_other_runs_are_unaccounted_for_and_the_system_is_set_aside():
    job = [
        *[*JOB[:10], *ejected(lines_of("dow_jones_estimate")), *JOB[10:15], *ejected(OUTPUT)],
        *[*ejected(lines_of("gnp_identify")), *JOB[920:]],
    ]
    comparison = compare_text("\n".join(job), OURS)
    first = job.index("1BOXJEN PRELIMINARY ESTIMATION", 11) + 1
    assert (comparison.status, comparison.matched) == ("incomplete", len(OUTPUT))
    assert [(part.kind, part.last) for part in comparison.set_aside] == [
        ("job", 10),
        ("job", first - 1),
        ("job", len(job)),
    ]
    assert [(part.kind, part.last) for part in comparison.unaccounted] == [
        ("other run", first - 6),
        ("other run", len(job) - 5),
    ]
    assert "set aside expected lines 2-10 (the job's own): ****A START" in comparison.summary()
    assert compare_text("\n".join(job), listing_of("gnp_identify")).status == "incomplete"
    assert compare_text("\n".join(job), listing_of("sunspots_estimate")).status == "different"
    every_run = listing_of("dow_jones_estimate") + OURS + listing_of("gnp_identify")
    assert compare_text("\n".join(job), every_run)


@pytest.mark.parametrize("lost", [16, 18, 206, 212])
def test_a_listing_that_has_lost_its_head_fails_on_either_side(lost):
    headless = "\n".join(OUTPUT[lost:])
    assert not compare_text("\n".join(JOB), headless)
    assert not compare_text(headless, OURS)
    assert not compare_text(OURS, headless)


def test_a_listing_printed_twice_is_not_a_job():
    assert not compare_text(OURS * 2, OURS)
    assert not compare_text(OURS, OURS + listing_of("gnp_identify"))


def test_a_difference_has_its_line_in_the_job():
    [found] = compare_text("\n".join(JOB).replace("1864.42", "1864.47"), OURS).differences
    assert (found.expected_line, found.actual_line) == (920, 249)


def test_an_unknown_line_on_the_outputs_page_fails_with_advice():
    comparison = compare_text("\n".join([*JOB[:920], " FIN DU TRAVAIL", *JOB[920:]]), OURS)
    assert not comparison
    assert "Line 921 adjoins" in comparison.note


def test_page_breaks_count_unless_a_sheet_was_full():
    search, ours = lines_of("dow_jones_identify"), listing_of("dow_jones_identify")
    overflowing = forms.form_feeds(search, sheet=50).decode()
    assert overflowing.count("\f") > forms.form_feeds(search).count(b"\f")
    assert compare_text(overflowing, ours)
    paper = forms.form_feeds(OUTPUT).decode()
    assert not compare_text(paper.replace("\r\fBJDIFF", "\nBJDIFF"), OURS)
    assert not compare_text(paper.replace("\nNDIFF1", "\r\fNDIFF1"), OURS)


@pytest.mark.parametrize("form", ["ASA", "form feeds", "form feeds with CRLF", "FBM"])
def test_overprinting_is_compared(form, save):
    lines = [*OUTPUT[:2], "+__________", *OUTPUT[2:]]
    ours = save(lines, "ours.lst")
    assert compare(save(FORMS[form](lines), "old"), ours)
    assert not compare(save(FORMS[form]([n.replace("+__", "+_=") for n in lines]), "old"), ours)
    assert not compare(save(FORMS[form]([n.replace("+__", " __") for n in lines]), "old"), ours)
    assert compare_text(render(ours), "\n".join(lines))


def test_variable_records_that_are_cut_short_are_refused(against_ours):
    for form in ("VA", "VBA"):
        for length in (500, 5000):
            with pytest.raises(bj.InputError, match="break off after record"):
                against_ours(FORMS[form](OUTPUT)[:length])


def ibm_listing(name):
    path = FIXTURES / "fortran_g" / "listings" / f"{name}.lst"
    return path.read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize("form", ["ASA", "form feeds"])
@pytest.mark.parametrize("system", ["no job", "JES2"])
def test_ibms_messages_are_set_aside_and_reported(system, form, save):
    # IBM's library read the A of 12A.90 as a zero.
    ours = bj.run_deck(
        save([card.replace("124.90", "120.90") for card in cards_of("gnp_estimate")])
    )

    def compared(lines):
        return compare_text(FORMS[form](SYSTEMS[system](lines)).decode(), ours.listing)

    lines = ibm_listing("error_mispunch")
    comparison = compared(lines)
    assert comparison, comparison.summary()
    messages = [part.text[:7] for part in comparison.set_aside if part.kind == "message"]
    assert messages == ["IHC215I", "SUMMARY"]
    assert "IHC215I CONVERT - ILLEGAL DECIMAL CHARACTER A" in comparison.summary()
    assert not compared(lines[:-3] + lines[-2:])
    assert not compared(lines[:8] + lines[9:])
    assert not compared([*lines[:8], " ONE MORE LINE", *lines[8:]])


def test_only_the_programs_lines_are_left_among_ibms_arithmetic_errors():
    lines = ibm_listing("arithmetic_errors")
    results = [line for line in lines if line.startswith(" RESULT")]
    comparison = compare_text("\n".join(lines), "\n".join(results))
    assert (comparison.passed, comparison.matched) == (True, len(results))
    assert "more of IBM's error reports" in comparison.summary(3)


def test_a_job_that_ibm_ended_early_fails_and_says_so():
    comparison = compare_text("\n".join(ibm_listing("error_wide")), OURS)
    assert not comparison
    assert "IHC900I EXECUTION TERMINATING" in comparison.summary()


def test_a_deck_that_stops_is_shown_ibms_message_too(save):
    deck = save([card.replace("124.90", "12A.90") for card in cards_of("gnp_estimate")])
    [outcome] = check(deck, save(ibm_listing("error_mispunch"), "old.lst")).decks
    assert outcome.status == "error"
    assert "on line 2 of the listing: IHC215I" in outcome.advice


def test_a_scanned_figure_out_of_order_is_not_called_absent():
    comparison = compare(PRINTOUTS / "scan_out_of_order.txt", DECKS / "gnp_identify.lst", scan=True)
    [found] = comparison.differences
    assert found.out_of_order
    assert "367.72" in lines_of("gnp_identify")[found.actual_line - 1]
    assert "lacks" not in comparison.summary()


def test_a_spooler_may_end_a_first_sheet_that_the_job_began(save):
    output = lines_of("booker_forcst")
    job = forms.form_feeds([*JOB[:60], *JOB[640:671], *output, *JOB[921:]], sheet=60)
    assert compare(save(job, "job.prt"), DECKS / "booker_forcst.lst").passed
