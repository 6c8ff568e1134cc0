"""Labels that look like times but cannot be read. They are never dropped without a word."""

import numpy as np

from pyboxjen._times.text import are_out_of_order
from pyboxjen.tables._advice import Remedy, spelled
from pyboxjen.tables._cells.choosing import asked_for
from pyboxjen.tables._cells.grid import Grid, shown
from pyboxjen.tables._cells.kinds import is_numeric, is_text
from pyboxjen.tables._clock.columns import Body
from pyboxjen.tables._clock.row_times import RowTimes, describe_dates, encoding_remedies
from pyboxjen.tables._options import Options


def check_unread_times(grid: Grid, body: Body, times: RowTimes | None, options: Options) -> None:
    """With no calendar, the order of the rows is taken on trust, unless labels tell against it."""
    if options.undated or (times and times.moments[-1].unit != "counter"):
        return
    rows = np.argsort(times.ranks, kind="stable").tolist() if times else None
    # Such as "20.01.", which is refused as a spoilt number unless other columns are asked for.
    asked = asked_for(body.columns, options.columns) if options.columns else body.columns
    for column in body.columns:
        labels_only = is_text(column) or not (column in asked or is_numeric(column))
        if not labels_only or (times and column in times.parts):
            continue
        labels = [column.cells[row] for row in rows] if rows else column.cells
        if (disordered := are_out_of_order(labels)) is None:
            continue
        cause = f"{shown(labels[0])} looks like a time, but is not in a known form"
        remedies = encoding_remedies(column)
        if disordered:
            raise grid.refusal(
                f"{cause}, and the numbers show that the rows do not run from oldest to newest."
                + ("" if remedies else " " + describe_dates()),
                column.row_of(labels[0]),
                column.name,
                remedies or [Remedy("If the labels are not times", {"index": "none"})],
            )
        advice = "Give " + spelled(remedies[0].changes) + "." if remedies else describe_dates()
        grid.caution(
            f"In column {shown(column.name)}, {cause}. The rows are taken as oldest first, with "
            "none absent. " + advice
        )
        return
