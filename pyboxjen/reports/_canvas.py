"""What the plots share: the figure, the colours, a line with gaps and a correlogram.

Nothing here touches pyplot or matplotlib's settings, so plotting needs no screen.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyboxjen._extras import import_extra
from pyboxjen.errors import InputError
from pyboxjen.models.internal import Array, column_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure as Figure
else:
    # Stand-ins, so that help() names the types although matplotlib is not loaded.
    Axes = type("Axes", (), {"__module__": "matplotlib.axes"})
    Figure = type("Figure", (), {"__module__": "matplotlib.figure"})

Panels: TypeAlias = Axes | Sequence[Axes] | NDArray[np.object_] | None
Selection: TypeAlias = int | str | Sequence[int | str] | None

# Blue and orange stay apart for colour-blind readers.
INK, ACCENT, MUTED, BAND, FILL = "#1f5f99", "#d1600f", "#8a949e", "#dde6ef", "#1d2530"
WIDTH, _NARROW_WIDTH = 9.0, 4.0
# Beyond these, panels are too small to read.
MOST_ROWS, MOST_SIDE = 12, 6


def require_matplotlib() -> Any:
    """matplotlib.figure, or a refusal that says how to install it."""
    return import_extra("matplotlib.figure", "plot", "Plotting")


def panels(
    figure: Figure | None,
    rows: int,
    columns: int,
    height: float,
    *,
    ax: Panels = None,
    **sharing: Any,
) -> tuple[Figure, Any]:
    """The figure, new unless one is given, and its (rows, columns) axes, each `height` inches.

    Axes that the user gives in `ax` keep their style, and their figure keeps its layout.
    """
    require_matplotlib()
    if ax is not None:
        if figure is not None:
            raise InputError("ax and figure each say where to draw. Give only one.")
        grid = _borrowed(ax, rows, columns, sharing.get("width_ratios"))
        return grid[0, 0].figure.figure, grid
    if figure is None:
        from pyboxjen.reports._figure import NotebookFigure

        figure = NotebookFigure(figsize=(WIDTH, 0.6 + rows * height))
    elif not hasattr(figure, "set_layout_engine"):
        raise InputError("figure must be an empty matplotlib Figure. Give an Axes as ax.")
    figure.set_layout_engine("constrained")
    grid = figure.subplots(rows, columns, squeeze=False, **sharing)
    for axes in grid.flat:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(MUTED)
        axes.tick_params(labelsize=8.5, color=MUTED)
        axes.ticklabel_format(useOffset=False, scilimits=(-4, 12))
    return figure, grid


def _borrowed(ax: Panels, rows: int, columns: int, widths: Sequence[float] | None) -> Any:
    """The user's axes as a grid. A single one becomes the first panel, and shares out its room."""
    given, count = np.array(ax, dtype=object).ravel(), rows * columns
    if not all(hasattr(axes, "get_subplotspec") for axes in given):
        raise InputError(
            "ax must be a matplotlib Axes, or a list of them. A Figure goes in figure."
        )
    if len(given) == count:
        return given.reshape(rows, columns)
    if len(given) != 1 or (room := given[0].get_subplotspec()) is None:
        raise InputError(
            f"This plot has {rows} by {columns} panels, and ax holds {len(given)}. Give {count}, "
            "or a single one from pyplot.subplots()."
        )
    cells = room.subgridspec(rows, columns, width_ratios=widths, hspace=0.5, wspace=0.3)
    given[0].set_subplotspec(cells[0])
    others = [given[0].figure.add_subplot(cells[place]) for place in range(1, count)]
    return np.array([given[0], *others]).reshape(rows, columns)


def narrow(figure: Figure) -> None:
    """Lay a column of panels out again for a phone: with fewer ticks, and the legend below."""
    figure.set_size_inches(_NARROW_WIDTH, 0.8 * figure.get_figheight() + 0.4)
    low, high = figure.axes[-1].get_xlim()
    ticks = [
        (text.get_position()[0], text.get_text()) for text in figure.axes[-1].get_xticklabels()
    ]
    ticks = [(place, text) for place, text in ticks if low <= place <= high]
    ticks = ticks[:: 1 + sum(len(text) + 2 for _, text in ticks) // 44]
    for axes in figure.axes:
        axes.set_xticks([place for place, _ in ticks], [text for _, text in ticks])
        title(axes, short(axes.get_title("left"), 44), 9)
        if (old := axes.get_legend()) is not None:
            old.remove()
            entries = axes.get_legend_handles_labels()
            columns = 3 if sum(map(len, entries[1])) < 30 else 2
            figure.legend(
                *entries, loc="outside lower center", ncols=columns, frameon=False, fontsize=8.5
            )


def chosen(names: Sequence[str], series: Selection, most: int) -> list[int]:
    """The positions of the series to draw: those asked for, or else the first `most`."""
    if series is None:
        return list(range(len(names)))[:most]
    keys = [series] if isinstance(series, str | int | np.integer) else list(series)
    if not keys:
        raise InputError("series is empty. Name at least one, or leave it out.")
    return [column_of(key, names, "series") for key in keys]


def heading(figure: Figure, text: str, shown: int = 0, total: int = 0, ax: Panels = None) -> None:
    """The title of a figure that is all ours, which owns up to any series that were left out."""
    part = f"{shown} of the {total} series" if shown < total else ""
    if ax is None and (whole := ": ".join(filter(None, [text, part]))):
        figure.suptitle(_printable(whole), fontsize=11, parse_math=False)


def title(axes: Axes, text: str, size: float = 10) -> None:
    axes.set_title(_printable(text), loc="left", fontsize=size, parse_math=False)


def labels(axes: Axes, x: str = "", y: str = "") -> None:
    if x:
        axes.set_xlabel(_printable(x), fontsize=9, parse_math=False)
    if y:
        axes.set_ylabel(_printable(y), fontsize=9, parse_math=False)


def legend(axes: Axes, *, inside: bool = False) -> None:
    """In a row above the panel, where it hides no data; or `inside` a panel of unknown width."""
    if inside:
        axes.legend(frameon=False, fontsize=8.5)
        return
    axes.legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, fontsize=8.5, borderpad=0
    )


def short(name: str, length: int = 40) -> str:
    """A series' name, cut to fit a panel."""
    if len(name) <= length:
        return name
    # Long names often differ only at their ends.
    tail = length // 3
    return f"{name[: length - tail - 1]}…{name[len(name) - tail :]}"


def _printable(text: str) -> str:
    # SVG cannot hold control characters.
    return "".join(letter if letter.isprintable() else " " for letter in text)


def trace(axes: Axes, x: ArrayLike, values: Array, **style: Any) -> None:
    """A line that breaks at each gap, with a dot for a value that stands between two gaps."""
    known = np.pad(np.isfinite(values), 1)
    alone = known[1:-1] & ~known[:-2] & ~known[2:]
    if alone.any():
        style = {"marker": ".", "markersize": 4, "markevery": alone.tolist()} | style
    axes.plot(x, values, **style)
    if 1e5 <= np.ptp(values[known[1:-1]] if known.any() else 0) < 1e12:
        axes.yaxis.set_major_formatter("{x:,.0f}")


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
