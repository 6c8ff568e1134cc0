"""The error messages that IBM's FORTRAN library printed amid a program's output."""

import re
from collections.abc import Sequence

from pyboxjen.archive._listings.carriage import Form, Line, Printout
from pyboxjen.archive._listings.comparison import SetAside

# IHC under OS/360, ILF under DOS, and the others from later libraries.
_MESSAGE = re.compile(r" *(IHC|ILF|IHN|IHO|IFY|AFB)([0-9]{3})[A-Z]\b")
# These messages, about input, are followed by the card or FORMAT at fault.
_ECHOING = ("211", "212", "213", "215", "225")
# The rest are STOP, PAUSE and the end of the job.
_ERRORS = range(200, 900)
_TRACEBACK = re.compile(
    r" *(TRACEBACK\b|ENTRY POINT *=|(STANDARD|USER) +(FIXUP|CORRECTIVE ACTION) +TAKEN"
    r"|[A-Z$#@][\w$#@]*( +[0-9]+)?( +[0-9A-F]{6,8}){4}$)"
)
_SUMMARY = re.compile(r" *SUMMARY OF ERRORS FOR THIS JOB\b")
_SUMMARY_ROW = re.compile(r" *[0-9]{3} +[0-9]{1,9}( OR OVER)?$")


def _message_length(texts: Sequence[str], first: int) -> int:
    """How many of the printed lines from `first` are one message, or 0."""
    end = first + 1
    if match := _MESSAGE.match(texts[first]):
        sequel = _TRACEBACK
        echoed = match[2] in _ECHOING and end + 1 < len(texts) and sequel.match(texts[end + 1])
        if echoed and not _MESSAGE.match(texts[end]):
            end += 1
    elif _SUMMARY.match(texts[first]):
        sequel = _SUMMARY_ROW
    else:
        return 0
    while end < len(texts) and sequel.match(texts[end]):
        end += 1
    return end - first


def without_messages(printout: Printout) -> tuple[Printout, list[Sequence[Line]]]:
    """The printout less the library's messages, and the printed lines of each message."""
    lines = printout.lines
    printed = [index for index, line in enumerate(lines) if line.text]
    texts = [lines[index].text for index in printed]
    messages: list[Sequence[Line]] = []
    dropped: set[int] = set()
    at = 0
    while at < len(texts):
        length = _message_length(texts, at)
        if length:
            first, last = printed[at], printed[at + length - 1]
            single_spaced = length > 1 and last - first + 1 == length
            # On paper, a double-spaced message has brought a blank line with it.
            if printout.form is not Form.ASA and not single_spaced and first:
                first -= 0 if lines[first - 1].record else 1
            dropped.update(range(first, last + 1))
            messages.append([lines[index] for index in printed[at : at + length]])
        at += length or 1
    kept = [line for index, line in enumerate(lines) if index not in dropped]
    return printout._replace(lines=kept), messages


def errors_reported(set_aside: Sequence[SetAside]) -> dict[int, int | None]:
    """Each error's number, and how often it came if the summary says. Only five are printed."""
    errors: dict[int, int | None] = {}
    for part in (part for part in set_aside if part.kind == "message"):
        if _SUMMARY.match(part.text):
            for number, count, *more in (text.split() for _, text in part.lines[1:]):
                errors[int(number)] = None if more else (errors.get(int(number)) or 0) + int(count)
        elif (match := _MESSAGE.match(part.text)) and int(match[2]) in _ERRORS:
            errors.setdefault(int(match[2]), None)
    return errors
