"""Taking records out of the frames that mainframes put around them."""

from collections.abc import Sequence

from pyboxjen.errors import InputError

# What a transfer program may add at the end of a file.
_PADDING = b"\0\r\n\x1a"
# Fewer frames than this could be chance.
_CONVINCING = 3

_CONTINUES_A_RECORD = 0x02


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
