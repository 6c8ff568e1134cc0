"""The plot of a series beside what it would have been without its regressors or interventions."""

from __future__ import annotations

from collections.abc import Iterable

from pyboxjen.errors import InputError
from pyboxjen.models import Fit, TransferFit
from pyboxjen.models.internal import as_list
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import (
    ACCENT,
    FILL,
    INK,
    MOST_ROWS,
    MUTED,
    Figure,
    Panels,
    Selection,
    chosen,
    short,
)
from pyboxjen.reports._series import by_column, require_fit, times_or_rows
from pyboxjen.reports._time_axis import place_rows

# More effects than this are taken away together, in one line.
_MOST_APART = 3
_DASHES, _COLOURS = ("-", "--", ":"), (ACCENT, MUTED, FILL)


def _in_legend(name: str) -> str:
    """A legend reads dollars as mathematics, and SVG cannot hold control characters."""
    printable = "".join(letter if letter.isprintable() else " " for letter in short(name, 24))
    return printable.replace("$", r"\$")


def plot_effects(
    fit: Fit | TransferFit,
    names: str | Iterable[str] | None = None,
    *,
    series: Selection = None,
    ax: Panels = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the data, and the data as they would have been without each regressor or intervention.

    Parameters
    ----------
    fit : Fit or TransferFit
        A fitted model with regressors, inputs, steps or pulses.
    names : str or iterable of str, optional
        Those to take away, as the fit's `without` does; by default all. Up to three are taken
        away one at a time, and more of them together.
    series : int, str or sequence of them, optional
        The series to draw, by position or by name. By default, the first 12.
    ax : Axes, or sequence or array of Axes, optional
        Where to draw: an Axes for each panel, or a single one whose room the panels share.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a panel for each series.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> fit = bj.TransferFunction({"rise": bj.Step(4)}).fit([5, 6, 4, 5, 9, 8, 10, 9])
    >>> [line.get_label() for line in reports.plot_effects(fit).axes[0].lines]
    ['without rise', 'data']
    """
    every = dict.fromkeys(each.name for each in require_fit(fit, "plot_effects").effect_sizes())
    if not (wanted := list(every) if names is None else as_list(names)):
        raise InputError("There is no effect to draw. Fit the model with a regressor or an input.")
    if len(wanted) > _MOST_APART:
        lines = {f"without the {len(wanted)} effects": fit.without(wanted)}
    else:
        lines = {f"without {_in_legend(str(name))}": fit.without(name) for name in wanted}
    times, columns = times_or_rows(fit.index, len(fit.data)), chosen(fit.names, series, MOST_ROWS)
    height = 3.2 if len(columns) == 1 else 1.9
    figure, grid = _canvas.panels(figure, len(columns), 1, height, ax=ax, sharex=True)
    for axes, column in zip(grid.flat, columns, strict=True):
        x = place_rows(axes, times, borrowed=ax is not None)
        for (label, values), dash, colour in zip(lines.items(), _DASHES, _COLOURS, strict=False):
            style = {"color": colour, "linestyle": dash, "linewidth": 1.0}
            _canvas.trace(axes, x, by_column(values)[:, column], label=label, **style)
        _canvas.trace(
            axes, x, by_column(fit.data)[:, column], color=INK, linewidth=1.2, label="data"
        )
        _canvas.title(axes, short(fit.names[column], 30))
    _canvas.legend(grid[0, 0], inside=ax is not None)
    _canvas.labels(grid[-1, 0], "row" if fit.index is None else "")
    _canvas.heading(figure, "", len(columns), len(fit.names), ax)
    return figure
