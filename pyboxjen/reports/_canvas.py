"""What the plots share: the figure, the colours, a time axis and a correlogram.

Nothing here touches pyplot or matplotlib's settings, so plotting needs no screen.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from pyboxjen._extras import import_extra
from pyboxjen._times import Timeline
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import column_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
else:
    Axes: TypeAlias = Any
    Figure: TypeAlias = Any

# Blue and orange stay apart for colour-blind readers.
INK, ACCENT, MUTED, BAND = "#1f5f99", "#d1600f", "#8a949e", "#dde6ef"
WIDTH = 9.0
# Beyond these, panels are too small to read.
MOST_ROWS, MOST_SIDE = 12, 6


def require_matplotlib() -> Any:
    """matplotlib.figure, or a refusal that says how to install it."""
    return import_extra("matplotlib.figure", "plot", "Plotting")


def panels(
    figure: Figure | None, rows: int, columns: int, height: float, **sharing: Any
) -> tuple[Figure, Any]:
    """The figure, new unless one is given, and its (rows, columns) axes, each `height` inches."""
    if figure is None:
        figure = require_matplotlib().Figure(figsize=(WIDTH, 0.6 + rows * height))
    figure.set_layout_engine("constrained")
    grid = figure.subplots(rows, columns, squeeze=False, **sharing)
    for axes in grid.flat:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(MUTED)
        axes.tick_params(labelsize=8.5, color=MUTED)
        axes.ticklabel_format(useOffset=False, scilimits=(-4, 12))
    return figure, grid


def chosen(names: Sequence[str], series: Sequence[int | str] | None, most: int) -> list[int]:
    """The positions of the series to draw: those asked for, or else the first `most`."""
    if series is None:
        return list(range(len(names)))[:most]
    keys = [series] if isinstance(series, str | int) else list(series)
    if not keys:
        raise InputError("series is empty. Name at least one, or leave it out.")
    return [column_of(key, names, "series") for key in keys]


def heading(figure: Figure, text: str, shown: int = 0, total: int = 0) -> None:
    """The figure's title, which owns up to any series that were left out."""
    part = f"{shown} of the {total} series" if shown < total else ""
    if whole := ": ".join(filter(None, [text, part])):
        figure.suptitle(_printable(whole), fontsize=11, parse_math=False)


def title(axes: Axes, text: str, size: float = 10) -> None:
    axes.set_title(_printable(text), loc="left", fontsize=size, parse_math=False)


def labels(axes: Axes, x: str = "", y: str = "") -> None:
    axes.set_xlabel(_printable(x), fontsize=9, parse_math=False)
    axes.set_ylabel(_printable(y), fontsize=9, parse_math=False)


def legend(axes: Axes) -> None:
    """In a row above the panel, where it hides no data."""
    axes.legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=8.5, borderpad=0
    )


def short(name: str, length: int = 40) -> str:
    """A series' name, cut to fit a panel."""
    return name if len(name) <= length else name[: length - 1] + "…"


def _printable(text: str) -> str:
    # SVG cannot hold control characters.
    return "".join(letter if letter.isprintable() else " " for letter in text)


def time_axis(axes: Axes, times: Timeline, most: int = 9) -> None:
    """Label an axis whose positions are rows, from 0: at round years or counts where it can."""
    texts = times.labels
    if times.unit in ("counter", "year"):
        marks = {float(text): (row, text) for row, text in enumerate(texts)}
    elif times.unit != "clock" and int(texts[-1][:4]) - int(texts[0][:4]) >= 3:
        starts = [row for row in range(1, len(texts)) if texts[row][:4] != texts[row - 1][:4]]
        starts += [0] * (texts[0][4:] in ("-01", "-Q1", "-01-01", "-01-31"))
        marks = {float(texts[row][:4]): (row, texts[row][:4]) for row in starts}
    else:
        marks = {}
    ticks: list[tuple[int, str]] = []
    for step in (base * 10**power for power in range(19) for base in (1, 2, 5)):
        ticks = [tick for value, tick in sorted(marks.items()) if value % step == 0]
        if len(ticks) <= most:
            break
    if len(ticks) < 2:
        count = max(2, min(most, most * 8 // len(texts[-1])))
        ticks = [(row, texts[row]) for row in range(0, len(texts), -(-len(texts) // count))]
    axes.set_xticks([row for row, _ in ticks], [text for _, text in ticks])
    axes.margins(x=0.01)


def whole_ticks(axes: Axes, most: int = 8) -> None:
    axes.locator_params(axis="x", integer=True, nbins=most, steps=[1, 2, 5, 10], min_n_ticks=1)


def stems(axes: Axes, lags: Array | range, values: Array, colours: Any = INK) -> None:
    """A bar from zero at each lag."""
    room = axes.get_position().width * WIDTH * 72 / len(values)
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.vlines(lags, 0, values, colors=colours, linewidth=float(np.clip(room / 2, 0.6, 4)))
    whole_ticks(axes)


def correlogram(axes: Axes, values: Array, stderr: Array | float, first_lag: int = 1) -> None:
    """Correlations by lag. Those outside the band of two standard errors are coloured."""
    lags = np.arange(first_lag, first_lag + len(values), dtype=float)
    limits = np.broadcast_to(2 * stderr, values.shape)
    edges, band = np.append(lags, lags[-1] + 1) - 0.5, np.append(limits, limits[-1])
    axes.fill_between(edges, -band, band, step="post", color=BAND, linewidth=0)
    stems(axes, lags, values, np.where(np.abs(values) > limits, INK, MUTED).tolist())
    axes.set_xlim(edges[0], edges[-1])
    axes.set_ylim(-1.02, 1.02)
    axes.set_yticks([-1, -0.5, 0, 0.5, 1])
