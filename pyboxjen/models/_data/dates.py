"""The former home of `pyboxjen._times`."""

from pyboxjen._times import (
    Index,
    as_timeline,
    following,
    frame,
    is_uneven,
    joined,
    label,
    rows_of,
)

__all__ = ["Index", "as_timeline", "following", "frame", "is_uneven", "joined", "label", "rows_of"]
