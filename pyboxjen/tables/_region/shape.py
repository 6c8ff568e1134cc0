"""What a table's rows of data look like, so that other rows can be told from them."""

from collections import Counter

from pyboxjen._times.text import is_date, is_year
from pyboxjen.tables._cells.contents import is_missing, is_number, is_spoilt_number
from pyboxjen.tables._cells.rows import Row, Rows

SAMPLE_ROWS = 200


def kind_of(cell: str) -> str:
    if is_number(cell):
        return "number"
    if is_missing(cell):
        return "missing"
    return "date" if is_date(cell) else "word"


class Shape:
    """What the rows of data look like: the columns that hold numbers or dates."""

    def __init__(self, rows: Rows) -> None:
        kinds = [list(map(kind_of, row.cells)) for row in rows[:SAMPLE_ROWS]]
        valued = [row for row in kinds if "number" in row or "date" in row]
        # The lower rows are the least likely to be a preamble.
        valued = valued[len(valued) // 3 :]
        counts = Counter((at, kind) for row in valued for at, kind in enumerate(row))
        self.kinds = {
            at: kind
            for (at, kind), count in sorted(counts.items())
            if kind in ("number", "date") and 2 * count >= len(valued)
        } or {at: kind for at, kind in sorted(counts) if kind in ("number", "date")}
        first = [row.cell(min(self.kinds, default=0)) for row in rows[:SAMPLE_ROWS]]
        self.is_timed = "date" in self.kinds.values() or 2 * sum(map(is_year, first)) > len(first)
        widths = Counter(map(len, valued))
        self.width = max(widths, key=widths.__getitem__, default=0)
        self.widest = max(widths, default=0)

    def tally(self, row: Row) -> tuple[int, int]:
        """How many of those columns hold a value in this row, and how many hold something else."""
        values = words = 0
        for at, usual in self.kinds.items():
            kind = kind_of(row.cell(at))
            if usual == "date" and is_year(row.cell(at)):
                kind = "date"  # Years may be stacked with their quarters.
            values += kind == usual
            words += kind not in (usual, "missing")
        return values, words

    def is_stub(self, row: Row) -> bool:
        """Whether the row has a cell or two where data have many, as a count of the rows has."""
        return len(row.cells) <= 2 and len(self.kinds) >= 6

    def is_data(self, row: Row) -> bool:
        values, words = self.tally(row)
        return values > 0 and not words

    def is_labels(self, row: Row) -> bool:
        """Whether the row has words over most of the columns, and no values."""
        values, words = self.tally(row)
        filled = sum(bool(row.cell(at)) for at in self.kinds)
        first_is_blank = not row.cell(min(self.kinds))
        enough = filled + first_is_blank >= len(self.kinds) or filled > max(1, len(self.kinds) / 2)
        return not values and words > 0 and enough

    def is_spoilt(self, row: Row) -> bool:
        """Whether the row is data with a fault, and so must not be passed over."""
        cells = [row.cell(at) for at in self.kinds]
        return all(is_missing(cell) or is_spoilt_number(cell) for cell in cells) and any(cells)


def adjoins(above: Row, below: Row) -> bool:
    return below.number - above.number == 1
