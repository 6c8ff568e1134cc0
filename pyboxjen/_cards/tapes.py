"""Tape images, Hercules's and SIMH's: the files on them, and the blocks of each."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pyboxjen._wording import option
from pyboxjen.errors import InputError

_AWS_FIRST_PIECE, _AWS_TAPE_MARK, _AWS_COMPRESSED = 0x80, 0x40, 0x03
_SIMH_END_OF_MEDIUM, _SIMH_ERASE_GAP, _SIMH_HALF_GAP = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFEFFFF
# The top four bits of a block's length give its class. The other classes describe the image.
_SIMH_CLASS_UNIT, _SIMH_GOOD_BLOCK, _SIMH_BAD_BLOCK = 1 << 28, 0, 8
_LABEL_LENGTH = 80
_LABEL_ENCODINGS = ("ascii", "cp037")
_LABELS = tuple(
    name.encode(encoding)
    for name in ("VOL", "HDR", "EOF", "EOV", "UHL", "UTL")
    for encoding in _LABEL_ENCODINGS
)
_MOST_LISTED = 100


@dataclass
class TapeFile:
    """What lies between two tape marks."""

    blocks: list[bytes] = field(default_factory=list)
    flagged: list[int] = field(default_factory=list)
    """The numbers of the blocks that the drive could not read cleanly."""
    name: str = ""
    """From its label."""


def _aws_files(data: bytes, source: object) -> list[TapeFile] | None:
    """Each piece has its length, the length before it, and flags."""
    files, compressed = [TapeFile()], False
    at = previous = 0
    while at < len(data):
        length, before = (int.from_bytes(data[i : i + 2], "little") for i in (at, at + 2))
        if at + 6 + length > len(data) or before != previous:
            return None
        flags, piece, blocks = data[at + 4], data[at + 6 : at + 6 + length], files[-1].blocks
        if flags & _AWS_TAPE_MARK:
            files.append(TapeFile())
        elif flags & _AWS_FIRST_PIECE:
            blocks.append(piece)
            compressed = compressed or bool(flags & _AWS_COMPRESSED)
        elif blocks and length:
            blocks[-1] += piece
        else:
            return None
        at, previous = at + 6 + length, length
    if compressed:
        raise InputError(
            f"{source}: is a compressed tape image (HET). Expand it with Hercules's "
            "`hetupd -d`, or extract the file with `hetget`."
        )
    return files


def _simh_files(data: bytes) -> list[TapeFile] | None:
    """Each block has its length at both ends, and may be padded to an even one."""
    files, at = [TapeFile()], 0
    while at < len(data):
        word = data[at : at + 4]
        marker = int.from_bytes(word, "little")
        at += 2 if marker == _SIMH_HALF_GAP else 4
        if marker == _SIMH_END_OF_MEDIUM:
            break
        if not marker:
            files.append(TapeFile())
        elif marker not in (_SIMH_ERASE_GAP, _SIMH_HALF_GAP):
            (kind, length), file = divmod(marker, _SIMH_CLASS_UNIT), files[-1]
            if kind in (_SIMH_GOOD_BLOCK, _SIMH_BAD_BLOCK):
                file.blocks.append(data[at : at + length])
            if kind == _SIMH_BAD_BLOCK:
                file.flagged.append(len(file.blocks))
            at += length
            if length % 2 and data[at : at + 4] != word:
                at += 1
            if data[at : at + 4] != word:
                return None
            at += 4
    return files


def _is_label(block: bytes) -> bool:
    return len(block) == _LABEL_LENGTH and block.startswith(_LABELS)


def _name_in(labels: list[bytes]) -> str | None:
    for label in labels:
        for encoding in _LABEL_ENCODINGS:
            if label.startswith("HDR1".encode(encoding)):
                return label[4:21].decode(encoding, "replace").strip()
    return None


def tape_files(data: bytes, source: object) -> list[TapeFile] | None:
    """The files of an AWS or SIMH tape image, numbered as job control did: labels do not count."""
    found = _aws_files(data, source) or _simh_files(data)
    if not found or not any(file.blocks for file in found):
        return None
    files, name = [], None
    for file in found:
        # A labelled file counts even if it is empty.
        if not all(map(_is_label, file.blocks)) or (name is not None and not file.blocks):
            files.append(TapeFile(file.blocks, file.flagged, name or ""))
        name = _name_in(file.blocks) if all(map(_is_label, file.blocks)) else None
    return files


def _entry(number: int, file: TapeFile, opening: str) -> str:
    words = [file.name, f"{sum(map(len, file.blocks)):,} bytes", opening and f"begins {opening!r}"]
    return "".join(filter(str.isprintable, f"{number:>4}  {', '.join(filter(None, words))}"))


def _flag_warning(file: TapeFile) -> str:
    first = file.flagged[0]
    start, size = sum(map(len, file.blocks[: first - 1])), len(file.blocks[first - 1])
    place = f"bytes {start + 1:,} to {start + size:,}" if size else f"after byte {start:,}"
    others = f", as are {len(file.flagged) - 1} more" if file.flagged[1:] else ""
    return f"block {first} of the tape's file, {place}, is flagged as badly read{others}. " + (
        "It was taken as it stands, so check what it holds."
        if size
        else "None of it was saved, so check what is lost."
    )


def choose_file(
    files: list[TapeFile],
    number: int | None,
    source: object,
    opening: Callable[[TapeFile], str],
    warnings: list[str],
) -> TapeFile:
    """File `number`, from 1. A refusal lists the files, each with its `opening` words."""
    if not files:
        raise InputError(f"{source}: is a tape image with only labels on it. Check the copy.")
    if not (len(files) == 1 if number is None else 1 <= number <= len(files)):
        entries = [_entry(n, file, opening(file)) for n, file in enumerate(files[:_MOST_LISTED], 1)]
        raise InputError(
            f"{source}: is a tape image with {len(files)} file{'s' * (len(files) > 1)} on it"
            + ("" if number is None else f", and none is number {number}")
            + ". Pick one by its number, with "
            + option("file")
            + "".join(f"\n{entry}" for entry in entries)
        )
    file = files[(number or 1) - 1]
    if file.flagged:
        warnings.append(_flag_warning(file))
    return file
