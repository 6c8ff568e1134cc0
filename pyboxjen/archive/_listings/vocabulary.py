"""What one line shows of who printed it: an operating system, or a program.

The words err towards doubt. A line that is wrongly doubted costs a person a minute, and one that is
wrongly trusted hides a result.
"""

import re
from typing import NamedTuple


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# What no program of ours prints: a control statement, a message's number, or the time of day.
_MESSAGE_NUMBER = r"([A-Z]{3,4}[0-9]{3,4}|[0-9][A-Z][0-9]{2})[IADEW]\b|\$HASP"
_CONTROL = r"[ 0-9]*(//|/[*&]|\* \$\$|\$[A-Z]{3})"
_CLOCK = r"[0-9]{1,2}[.:][0-9]{2}[.:][0-9]{2}"
SIGN_OF_A_SYSTEM = re.compile(
    rf"^{_CONTROL}|\b{_MESSAGE_NUMBER}|\b[0-9]{{1,2}}([.:/])[0-9]{{2}}\3[0-9]{{2}}\b"
)
# This only settles whether a line on the output's own first or last page belongs to it.
_HINT_OF_A_SYSTEM = re.compile(
    r"\b(JOB|EOJ|STEP|STOP|EXIT|CPU|CORE|STORAGE|REGION|ELAPSED|SEC(OND)?S?|ACCOUNT\w*|CHARGES?"
    r"|COST|COMPIL\w+|EXECUT\w+|DIAGNOSTICS?|TERMINAT\w+|(COND|RETURN|COMPLETION) CODE|LOADER"
    r"|LINKAGE|ENTRY|TOTAL LENGTH|DATA SET|END OF (RUN|DATA|FILE|PROGRAM)|CARDS READ"
    r"|(LINES|PAGES) PRINTED)\b|^ *[*=$#-]{4}",
    re.IGNORECASE,
)
# The whole of such a line is the system's, whatever figures it has.
OFFICIAL = re.compile(
    rf"{_CONTROL}|[ 0-9]*(XX|X/|\+\+|\+/)(\*|[A-Z$#@][\w$#@]* +(EXEC|DD|PROC) | +(DD |\S+=))"
    rf"|[ *@]*({_MESSAGE_NUMBER})| *@(RUN|FOR|FTN|XQT|MAP|ASG|FIN)\b"
    rf"|[ *$]*{_CLOCK}(\.[ A-Z$*(]| +(JOB|STC|TSU|BA[A-Z]{{3}}|MONTR|USER|{_MESSAGE_NUMBER})\b)"
    r"|.*\b(FORTRAN\b.*\b(PAGE|DATE|(LEVEL|VERSION) +V?[0-9]|COMPILER$)"
    r"|FTN +[0-9]\.[0-9]|WATF(IV|OR)"
    r"|LINKAGE EDITOR|(OS/360|VS|CYBER) LOADER|OPTIONS IN EFFECT|COMPILER OPTIONS)\b"
    r"| *\*STATISTICS\*| *STOP +[0-9]{1,5}$"
)
IBM_MESSAGE = re.compile(r"\bI[A-Z]{2}[0-9]{3}[IADEW] +[A-Z]")
# But a program may print a label that looks like the start of one, and then its figures.
MERE_LABEL = re.compile(r"[ *]*(?!I[A-Z]{2}[0-9])[^ ,=]+( +-?[0-9]*\.[0-9]+([ED]...)?)+$")
# After one of these the program starts, so what follows on the page may be its own.
HANDS_OVER = re.compile(
    r"\$(ENTRY|DATA)\b|^ *// EXEC *$|@XQT|EXECUTION (BEGINS|STARTED)|(BEGIN|START OF) EXECUTION"
    r"|TOTAL LENGTH|ENTRY ADDRESS|(ADDED TO|REPLACED IN) DATA SET"
)
MAP_HEADING = re.compile(
    r"\b(SYMBOL|NAME|LABEL|BLOCK|PHASE|LOCATION)\b.*\b(ORIGIN|ADDR|ADDRESS|ADD|REFERS|REFERENCES"
    r"|DEFINED|REL-FR|TAG|STATEMENT NUMBERS)\b|\b(SYMBOL|LABEL|LOCATION|ENTRY)\b.*\bLOCATION\b"
    r"|\b(SCALAR|ARRAY|COMMON|EQUIVALENCE|DATA|NAMELIST|STATEMENT|LABEL|SYMBOL|SUBPROGRAM|MODULE"
    r"|REFERENCE|LOAD|LOADER|LINK|STORAGE|MEMORY|CORE|PROGRAM) MAP\b|/ *MAP SIZE"
    r"|CROSS[- ]REFERENCE|SUBPROGRAMS CALLED|CONTROL SECTION|ENTRY POINTS|STATEMENT LABELS"
    r"|\bRELOCATION\b|STORAGE ASSIGNMENT|EXTERNAL REFERENCES"
    r"|^ *(EXTERNALS|FILE NAMES|COMMON BLOCKS|LOOPS)\b"
)

# One of these makes a line the system's, if they also explain its figures.
_CONCLUSIVE = _words(
    "JOB JOBNAME JOBSTEP EOJ STEPNAME CPU ELAPSED ACCOUNTING ACCT BILLED COMPILE COMPILER "
    "COMPILATION COMPILED EXECUTION EXECUTED DIAGNOSTICS COND LOADER CARDS PRINTED PUNCHED SYSOUT "
    "SPOOL EXCP EXCPS SRB SRU BYTES KBYTES PRINTER PROGRAMMER HASP JES2 JES3 LOGON LOGOFF SIGNON "
    "SIGNOFF USERID RUNID CBSUPS NOS KRONOS AUFTRAG RECHENZEIT RECHENZENTRUM KERNSPEICHER"
)
# A program may well print one of these, so it takes two, or a time, a price or a size beside it.
_SUGGESTIVE = _words(
    "JOBS STEP STOP EXIT CP CORE STORAGE REGION SECONDS SECS ACCOUNT CHARGE CHARGES CHARGED "
    "TERMINATED COMPLETION ENTRY ROOM BIN PARTITION CONNECT PRIORITY TRAVAIL"
)
_TELLING = _CONCLUSIVE | _SUGGESTIVE
# A real number is a system's only as a time, a charge or a version.
_MEASURES = _words(
    "CPU CP SRB TCB TIME ELAPSED CLOCK DATE START STOP COST COSTS CHARGE CHARGES CHARGED BILLED "
    "BALANCE REMAINING USED LEVEL VERSION RELEASE REL CONNECT KOSTEN RECHENZEIT ZEIT TEMPS COUT "
    "NOS BE"
)
_UNITS = _words(
    "S SEC SECS SECOND SECONDS MS MSEC MIN MINS MINUTE MINUTES HRS HOURS CPU CP K KB KBYTES KWS "
    "KUNS UNTS UNITS SRU SRUS $ £ DM DOLLARS CENTS SEK AM PM"
)
_ROUTINE = _words(
    "PAGE PAGES LINE LINES READ PRINT PUNCH RECORDS TOTAL LENGTH SIZE ADDRESS CODE RC CC RETURN "
    "ERRORS WARNINGS EXTENSIONS SEVERITY STATEMENTS OBJECT ARRAY AREA AVAILABLE USAGE WORDS CM "
    "PROGRAM SOURCE SYS SYSTEM CLASS USER PROJECT BOX COPY COPIES END ENDED STARTED BEGIN NUMBER "
    "NO I O IO DISK TAPE TAPES MOUNTS MEMORY VIRT MAX MAXIMUM REQUESTED RUN THIS YOUR LIMIT "
    "IMAGES BEENDET SEITEN ZEILEN KARTEN"
)
_SYSTEM_WORDS = _TELLING | _MEASURES | _UNITS | _ROUTINE
_FILLERS = _words("A AN AND AT BY FOR IN IS OF ON THE TO WAS WERE")
_STATISTICAL = re.compile(
    r"\b(FORECAST|PREDICT|ESTIMAT|RESIDUAL|CORREL|AUTOCO|COEFF|PARAMETER|OBSERV|ITERAT|VARIANCE"
    r"|DEVIAT|FREEDOM|SQUARE|RESULT|SERIES|AVERAGE|(MEAN|LAG|LAGS|SIGMA|AIC|CHI|ORDER|TERMS?)\b)"
)

_SPACED_OUT = re.compile(r"(?<!\S)([A-Z] ){2,}[A-Z0-9](?!\S)")
_MONTH = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC"
_PIECE = re.compile(
    r"(?P<stamp>(?<![0-9.])[0-9]{1,4}(?P<mark>[.:/-])[0-9]{2}(?P=mark)[0-9]{2,4}([.,][0-9]+)?"
    rf"|\b[0-9]{{1,2}}:[0-9]{{2}}\b|\b[0-9]{{1,2}}[ -]?({_MONTH})[A-Z]*[ -]?[0-9]{{2,4}}\b(?!\.)"
    rf"|\b({_MONTH})[A-Z]*\.? [0-9]{{1,2}}, *[0-9]{{4}}\b|\b[VR][0-9]+\.[0-9]+)"
    r"|(?P<real>[0-9]*+\.[0-9]++([ED][-+ ][0-9]{2})?)"
    r"|(?P<word>[A-Z][A-Z0-9#@]*|[$£](?= *[0-9.]))|(?P<whole>[0-9]++)"
)


def is_system(text: str) -> bool:
    """Whether a line reads like a system's. That does not yet account for its figures."""
    return bool(SIGN_OF_A_SYSTEM.search(text) or _HINT_OF_A_SYSTEM.search(text))


class Reading(NamedTuple):
    """What a line's words say about its figures."""

    reals: int
    wholes: int
    words: int
    telling: bool
    """Whether it has words that only a system would use."""
    statistical: bool
    explained: bool
    """Whether each figure stands next to a word that makes it a system's."""
    reals_explained: bool
    mostly_system: bool
    heads_accounts: bool


def reading_of(text: str) -> Reading:
    text = _SPACED_OUT.sub(lambda letters: letters[0].replace(" ", ""), text.upper())
    pieces = [(m.lastgroup, m[0]) for m in _PIECE.finditer(text) if m[0] not in _FILLERS]
    words = [piece for kind, piece in pieces if kind == "word"]
    padded = ["", *(piece for _, piece in pieces), ""]
    beside = [(kind, padded[at], padded[at + 2]) for at, (kind, _) in enumerate(pieces)]
    reals = [
        before in _MEASURES or before in ("$", "£", "SECONDS", "MINUTES") or after in _UNITS
        for kind, before, after in beside
        if kind == "real"
    ]
    wholes = [bool(_SYSTEM_WORDS & {*pair}) for kind, *pair in beside if kind == "whole"]
    known = sum(word in _SYSTEM_WORDS for word in words)
    priced = "$" in words and known == len(words) and not {"RUN", "USED"}.isdisjoint(words)
    timed = "TIME" in words and not _UNITS.isdisjoint(words)
    signs = len(_TELLING.intersection(words)) + any(kind == "stamp" for kind, _ in pieces)
    in_units = not _UNITS.isdisjoint(set(words) - _TELLING)
    measured = not _SUGGESTIVE.isdisjoint(words) and signs + in_units > 1
    telling = priced or timed or measured or not _CONCLUSIVE.isdisjoint(words)
    return Reading(
        len(reals),
        len(wholes),
        len(words),
        telling or bool(re.search(r"\b(RETURN CODE|TOTAL LENGTH)\b", text)),
        bool(_STATISTICAL.search(text)),
        all(reals) and (all(wholes) or signs > 1),
        all(reals),
        2 * known > len(words),
        telling and not reals and not wholes and len((_MEASURES | _TELLING) & {*words}) > 1,
    )
