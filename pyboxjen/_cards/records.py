"""The lines of a file that may have come from tape: EBCDIC or not, with line ends or without."""

from collections.abc import Sequence

from pyboxjen._files import decode_text, encoding_of
from pyboxjen.errors import InputError

MAX_LINES = 600_000

_EBCDIC_BLANK_AND_DIGITS = bytes([0x40, *range(0xF0, 0xFA)])
_ASCII_BLANK_AND_DIGITS = b" 0123456789"
_BRACKET_IN_CP500, _BRACKET_IN_CP037 = b"\x4a", b"\xba"
_NEXT_LINE = "\x85"


def _count(data: bytes, wanted: bytes) -> int:
    return len(data) - len(data.translate(None, wanted))


def _ebcdic_code_page(data: bytes) -> str | None:
    sample = data[:65536]
    if _count(sample, _EBCDIC_BLANK_AND_DIGITS) <= 4 * _count(sample, _ASCII_BLANK_AND_DIGITS):
        return None
    # Of the characters on which the two pages differ, only '[' can mean anything to a program.
    return "cp500" if _BRACKET_IN_CP500 in data and _BRACKET_IN_CP037 not in data else "cp037"


def _decode(data: bytes, encoding: str | None, source: object, warnings: list[str]) -> str:
    if encoding is None and (encoding := _ebcdic_code_page(data)):
        # A transfer program may have added an ASCII line end or Ctrl-Z.
        data = data.rstrip(b"\r\n\x1a\0")
        if data.decode("cp037") != data.decode("cp500"):
            warnings.append(
                f"the file is EBCDIC, with characters that differ between cp037 and cp500. It was "
                f"read as {encoding}; if a heading looks wrong, name the other with --encoding."
            )
    elif encoding is None and encoding_of(data) == "cp1252":
        warnings.append(
            "the file is not UTF-8, and was read as cp1252. If a heading looks wrong, name its "
            "encoding with --encoding."
        )
    text = decode_text(data, source, encoding).replace(_NEXT_LINE, "\n").rstrip("\0\n\x1a")
    if "\0" in text:
        raise InputError(
            f"{source}: holds binary data, not text. If it is an archive, a word processor's "
            "file or a tape image, extract the plain text first."
        )
    return text


def _split_records(text: str, lengths: Sequence[int], source: object) -> list[str]:
    length = next((length for length in lengths if len(text) % length == 0), None)
    if length is None and text.endswith(" "):
        raise InputError(
            f"{source}: has no line ends, and its {len(text)} characters are not a whole number "
            f"of {lengths[0]}-column records. Check the record length, and that none is cut short."
        )
    # Otherwise an editor has stripped the last record's blanks.
    length = length or lengths[0]
    return [text[start : start + length] for start in range(0, len(text), length)]


def read_records(
    data: bytes, source: object, lengths: Sequence[int], encoding: str | None = None
) -> tuple[list[str], list[str]]:
    """The lines, without trailing blanks, and any warnings.

    A file with no line ends is cut into records of the first of `lengths` that fits.
    """
    warnings: list[str] = []
    text = _decode(data, encoding, source, warnings)
    if text.count("\n") >= MAX_LINES:
        raise InputError(f"{source}: has more than the limit of {MAX_LINES:,} lines. Split it.")
    unbroken = "\n" not in text and len(text) > max(lengths)
    lines = _split_records(text, lengths, source) if unbroken else text.split("\n")
    return [line.rstrip(" ") for line in lines], warnings
