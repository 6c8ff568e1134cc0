"""Taking records out of the frames that tapes and mainframe disks put around them."""

from collections.abc import Sequence

from pyboxjen.errors import InputError

# What a transfer program may add at the end of a file.
_PADDING = b"\0\r\n\x1a"
# Fewer frames than this could be chance.
_CONVINCING = 3

_CONTINUES_A_RECORD = 0x02
_AWS_FIRST_PIECE, _AWS_TAPE_MARK, _AWS_COMPRESSED = 0x80, 0x40, 0x03
_SIMH_END_OF_MEDIUM = b"\xff" * 4
_LABEL_LENGTH = 80
_LABELS = tuple(
    name.encode(encoding)
    for name in ("VOL", "HDR", "EOF", "EOV", "UHL", "UTL")
    for encoding in ("ascii", "cp037")
)

TapeFile = list[bytes]
"""The blocks between two tape marks."""


def _described(data: bytes, uncounted: int = 0) -> tuple[list[bytes], bytes]:
    """The pieces that each follow a four-byte descriptor word, and what is left over.

    IBM's lengths include the word itself. Some transfer programs leave its bytes `uncounted`.
    """
    pieces: list[bytes] = []
    at = 0
    while len(word := data[at : at + 4]) == 4:
        end = at + int.from_bytes(word[:2]) + uncounted
        if word[2] > 3 or word[3] or not at + 4 <= end <= len(data):
            break
        if word[2] & _CONTINUES_A_RECORD and pieces:
            pieces[-1] += data[at + 4 : end]
        else:
            pieces.append(data[at + 4 : end])
        at = end
    return pieces, data[at:]


def _counted(data: bytes) -> tuple[list[bytes], bytes]:
    """As `_described`, for CMS's records, which each follow a two-byte length."""
    pieces, at = [], 0
    while at + 2 <= len(data) and not data[at] and at + 2 + data[at + 1] <= len(data):
        pieces.append(data[at + 2 : at + 2 + data[at + 1]])
        at += 2 + data[at + 1]
    return pieces, data[at:]


def _is_text(records: Sequence[bytes]) -> bool:
    return any(records) and not any(b"\0" in record for record in records)


def variable_records(data: bytes, source: object) -> list[bytes] | None:
    """The records of a file of format V, VB or VBS, with or without its block descriptors."""
    blocks, rest = _described(data)
    unblocked = _described(b"".join(blocks))
    readings = [(blocks, rest), _described(data, uncounted=4), _counted(data)]
    if not unblocked[1]:
        readings.insert(0, (unblocked[0], rest))
    for records, left_over in readings:
        if _is_text(records) and not left_over.strip(_PADDING):
            return records
    # A file may be cut short within its first block.
    for records, left_over in [*readings[:-2], _described(data[4:])]:
        if len(records) >= _CONVINCING and _is_text(records):
            raise InputError(
                f"{source}: holds variable-length records, but they break off after record "
                f"{len(records)}, {len(left_over)} bytes from the end. Copy the file again, "
                "whole and in binary mode."
            )
    return None


def _aws_files(data: bytes, source: object) -> list[TapeFile] | None:
    """Hercules's tapes. Each piece has its length, the length before it, and flags."""
    files: list[TapeFile] = [[]]
    at = previous = 0
    while at < len(data):
        length, before = (int.from_bytes(data[i : i + 2], "little") for i in (at, at + 2))
        if at + 6 + length > len(data) or before != previous:
            return None
        flags, piece = data[at + 4], data[at + 6 : at + 6 + length]
        if flags & _AWS_TAPE_MARK:
            files.append([])
        elif flags & _AWS_FIRST_PIECE and flags & _AWS_COMPRESSED:
            raise InputError(
                f"{source}: is a compressed tape image (HET). Expand it with Hercules's "
                "`hetupd -d`, or extract the file with `hetget`."
            )
        elif flags & _AWS_FIRST_PIECE:
            files[-1].append(piece)
        elif files[-1] and length:
            files[-1][-1] += piece
        else:
            return None
        at, previous = at + 6 + length, length
    return files


def _simh_files(data: bytes) -> list[TapeFile] | None:
    """SIMH's tapes. Each block has its length at both ends, and may be padded to an even one."""
    files: list[TapeFile] = [[]]
    at = 0
    while at < len(data) and (word := data[at : at + 4]) != _SIMH_END_OF_MEDIUM:
        length = int.from_bytes(word, "little")
        at += 4
        if not length:
            files.append([])
            continue
        files[-1].append(data[at : at + length])
        at += length
        if length % 2 and data[at : at + 4] != word:
            at += 1
        if data[at : at + 4] != word:
            return None
        at += 4
    return files


def _is_label(block: bytes) -> bool:
    return len(block) == _LABEL_LENGTH and block.startswith(_LABELS)


def tape_blocks(data: bytes, source: object) -> TapeFile | None:
    """The blocks of the one file on an AWS or SIMH tape image, without its labels."""
    files = _aws_files(data, source) or _simh_files(data)
    if not files or not any(files):
        return None
    files = [blocks for blocks in files if not all(map(_is_label, blocks))]
    if len(files) != 1:
        raise InputError(
            f"{source}: is a tape image with {len(files)} files on it, and only a tape of one "
            "file can be read. Extract the one that you want, with Hercules's `hetget` for an "
            "AWS tape or SIMH's `mtdump` and its companions for a TAP tape."
        )
    return files[0]
