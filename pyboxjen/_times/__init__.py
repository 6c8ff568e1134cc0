"""One notion of dates: their spacing and gaps, what comes next, and which row a label names."""

from pyboxjen._times.continuation import following, joined
from pyboxjen._times.gaps import EvenGrid, even_grid
from pyboxjen._times.indexes import (
    Index,
    as_index,
    as_timeline,
    frame,
    index_of,
    is_dated,
    is_pandas,
    is_uneven,
    label,
    pandas_index,
    rows_of,
)
from pyboxjen._times.lookup import is_time, row_at
from pyboxjen._times.timeline import Timeline

__all__ = [
    "EvenGrid",
    "Index",
    "Timeline",
    "as_index",
    "as_timeline",
    "even_grid",
    "following",
    "frame",
    "index_of",
    "is_dated",
    "is_pandas",
    "is_time",
    "is_uneven",
    "joined",
    "label",
    "pandas_index",
    "row_at",
    "rows_of",
]
