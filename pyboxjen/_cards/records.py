"""The lines of a file that may have come from tape: EBCDIC or not, with line ends or without."""

import re
from collections.abc import Sequence
from functools import partial

from pyboxjen._cards.column_binary import column_binary_cards
from pyboxjen._cards.framing import variable_records
from pyboxjen._cards.tapes import TapeFile, choose_file, tape_files
from pyboxjen._files import decode_text, encoding_of
from pyboxjen._wording import option
from pyboxjen.errors import InputError

MAX_LINES = 600_000

_EBCDIC_BLANK_AND_DIGITS = bytes([0x40, *range(0xF0, 0xFA)])
_ASCII_BLANK_AND_DIGITS = b" 0123456789"
_BRACKET_IN_CP500, _BRACKET_IN_CP037 = b"\x4a", b"\xba"
_NEXT_LINE = "\x85"
_TRANSMIT_MARK = "INMR01".encode("cp037")
_PRINTER_CODE = re.compile(r"[\x01-\x1f\x80-\x9f]")
_SAMPLE = 65536
_LARGEST_CARD_IMAGE = 8 << 20


def _count(data: bytes, wanted: bytes) -> int:
    return len(data) - len(data.translate(None, wanted))


def _ebcdic_code_page(data: bytes) -> str | None:
    sample = data[:_SAMPLE]
    if _count(sample, _EBCDIC_BLANK_AND_DIGITS) <= 4 * _count(sample, _ASCII_BLANK_AND_DIGITS):
        return None
    # Of the characters on which the two pages differ, only '[' can mean anything to a program.
    return "cp500" if _BRACKET_IN_CP500 in data and _BRACKET_IN_CP037 not in data else "cp037"


def guessed_encoding(data: bytes, warnings: list[str]) -> str:
    if encoding := _ebcdic_code_page(data):
        if data.decode("cp037") != data.decode("cp500"):
            warnings.append(
                "the file is EBCDIC, with characters that differ between cp037 and cp500. It was "
                f"read as {encoding}; if a heading looks wrong, name the other with "
                + option("encoding")
                + "."
            )
        return encoding
    if (encoding := encoding_of(data)) == "cp1252":
        warnings.append(
            "the file is not UTF-8, and was read as cp1252. If a heading looks wrong, name its "
            "encoding with " + option("encoding") + "."
        )
    return encoding


def _text(data: bytes, encoding: str, source: object, overprinting: bool) -> str:
    if _ebcdic_code_page(data):
        # A transfer program may have added an ASCII line end or Ctrl-Z.
        data = data.rstrip(b"\r\n\x1a\0")
    text = decode_text(data, source, encoding)
    if overprinting and b"\r" in data:
        as_sent = data.decode(encoding).lstrip("\ufeff").replace(_NEXT_LINE, "\n")
        if "\n" in as_sent.rstrip("\r\n\x1a"):
            text = "\n".join(line.rstrip("\r") for line in as_sent.split("\n"))
    return text.replace(_NEXT_LINE, "\n")


def _record_length(text: str, lengths: Sequence[int]) -> int:
    """The length at which the columns of successive records line up best."""
    sample = re.sub("[0-9]", "9", text[:_SAMPLE])
    codes = [code.start() for code in _PRINTER_CODE.finditer(sample)]

    def merit(length: int) -> tuple[bool, int, bool]:
        records = (sample[at : at + length] for at in range(0, len(sample), length))
        # Records that only move the paper may stand between all the others.
        printed = "".join(record for record in records if record[1:].strip(" "))
        aligned = sum(a == b != " " for a, b in zip(printed, printed[length:], strict=False))
        whole = len(text) % length == 0
        coded = len(codes) > 2 and 10 * sum(at % length == 0 for at in codes) > 9 * len(codes)
        return coded, (2 * aligned if whole else aligned), whole

    return max(lengths, key=merit)


def _fixed_records(text: str, lengths: Sequence[int], source: object) -> list[str]:
    length = _record_length(text, lengths)
    # An editor may have stripped the last record's blanks, but then it has stripped them all.
    if len(text) % length and text.endswith(" "):
        raise InputError(
            f"{source}: has no line ends, and its {len(text)} characters are not a whole number "
            f"of {length}-column records. Check the record length, and that none is cut short."
        )
    return [text[start : start + length] for start in range(0, len(text), length)]


def _deblocked(blocks: list[bytes], source: object, lengths: Sequence[int]) -> bytes | list[bytes]:
    data = b"".join(blocks)
    fixed = any(all(len(block) % length == 0 for block in blocks) for length in lengths)
    return variable_records(data, source) or (data if fixed else blocks)


def _opening(file: TapeFile, lengths: Sequence[int]) -> str:
    """The first words of a tape's file, to know it by."""
    try:
        content = _deblocked(file.blocks[:3], "", lengths)
        lines = _lines(content, "", lengths, None, False, [])
    except InputError:
        return ""
    return next((" ".join(line[:72].split()) for line in lines if line[1:].strip()), "")[:40]


def _unframed(
    data: bytes, source: object, lengths: Sequence[int], file: int | None, warnings: list[str]
) -> bytes | list[bytes]:
    """The file's records if their lengths are written in it, and otherwise its text's bytes."""
    if data[2:8] == _TRANSMIT_MARK:
        raise InputError(
            f"{source}: is a TSO TRANSMIT (XMI) archive. Extract the data set from it first, "
            "with RECEIVE or an XMI viewer."
        )
    # Every kind of frame has a zero byte near its start, but for a long block's.
    framed = b"\0" in data[:_SAMPLE]
    if framed and (files := tape_files(data, source)) is not None:
        chosen = choose_file(files, file, source, partial(_opening, lengths=lengths), warnings)
        return _deblocked(chosen.blocks, source, lengths)
    if file not in (None, 1):
        raise InputError(
            f"{source}: is not a tape image, so it has no file {file}. Leave out "
            + option("file")
            + "."
        )
    return (framed and variable_records(data, source)) or data


def _lines(
    content: bytes | list[bytes],
    source: object,
    lengths: Sequence[int],
    encoding: str | None,
    overprinting: bool,
    warnings: list[str],
    blank_end: bool = False,
) -> list[str]:
    if isinstance(content, list):
        encoding = encoding or guessed_encoding(b"".join(content), warnings)
        return [decode_text(record, source, encoding) for record in content]
    if len(content) <= _LARGEST_CARD_IMAGE and (cards := column_binary_cards(content, source)):
        return cards
    try:
        whole = _text(
            content, encoding or guessed_encoding(content, warnings), source, overprinting
        )
    except InputError:
        if encoding or b"\0" not in content:
            raise
        raise _not_text(source) from None
    text = whole.rstrip("\0\n\x1a")
    if "\n" not in text and "\0" not in text and len(text) > max(lengths):
        return _fixed_records(text, lengths, source)
    if blank_end and not whole:
        return []
    if blank_end:
        text += "\n" * (whole.count("\n", len(text)) - 1)
    return text.split("\n", MAX_LINES)


def _not_text(source: object) -> InputError:
    return InputError(
        f"{source}: holds binary data, not text. If it is an archive, a word processor's file, or "
        "a tape or card image that is damaged or of an unusual kind, extract the plain text first."
    )


def read_records(
    data: bytes,
    source: object,
    lengths: Sequence[int],
    encoding: str | None = None,
    *,
    overprinting: bool = False,
    file: int | None = None,
    blank_end: bool = False,
) -> tuple[list[str], list[str]]:
    """The lines, without trailing blanks, and any warnings.

    A file with no line ends is cut into records of one of `lengths`. With `overprinting`, a
    carriage return stays in its line, unless the file has no other line ends. `file` picks one of
    a tape's, from 1. With `blank_end`, empty lines at the end are kept.
    """
    warnings: list[str] = []
    content = _unframed(data, source, lengths, file, warnings)
    lines = _lines(content, source, lengths, encoding, overprinting, warnings, blank_end)
    if len(lines) > MAX_LINES:
        raise InputError(f"{source}: has more than the limit of {MAX_LINES:,} lines. Split it.")
    if any("\0" in line for line in lines):
        raise _not_text(source)
    return [line.rstrip(" ") for line in lines], warnings
