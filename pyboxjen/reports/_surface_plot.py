"""The plot of a grid search."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models import Surface
from pyboxjen.models.internal import Array
from pyboxjen.reports import _canvas
from pyboxjen.reports._canvas import ACCENT, INK, Axes, Figure

# More cells than this leave no room for their figures.
_MOST_LABELLED = 12


class HasResults(Protocol):
    """A deck's run, or a job of the port."""

    @property
    def results(self) -> Sequence[Mapping[str, Any]]: ...


class _Grid(NamedTuple):
    names: tuple[str, ...]
    axes: tuple[Array, ...]
    values: Array
    best: tuple[int, ...]
    measure: str


def plot_search_surface(
    search: HasResults | Mapping[str, Any] | Surface,
    *,
    ax: Axes | None = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the residuals' standard deviation over a grid of parameters, with the best point.

    Parameters
    ----------
    search : DeckRun, mapping or Surface
        The run of a `main2` deck, the BJMASR item of its results, or the result of `VARMA.grid`.
        One or two parameters may vary.
    ax : Axes, optional
        Where to draw.
    figure : Figure, optional
        An empty figure to fill, such as ``pyplot.figure()``. By default, a new one.

    Returns
    -------
    matplotlib.figure.Figure
        It has a curve for one parameter, and a table of coloured cells for two.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen import reports
    >>> reports.plot_search_surface(bj.run_deck("dow_jones_search")).savefig("search.png")
    """
    grid = _of_surface(search) if isinstance(search, Surface) else _of_bjmasr(search)
    varied = [axis for axis, values in enumerate(grid.axes) if len(values) > 1] or [0]
    if len(varied) > 2:
        raise InputError(f"The grid varies {len(varied)} parameters. A plot can show one or two.")
    figure, panels = _canvas.panels(figure, 1, 1, 3.0 if len(varied) == 1 else 5.0, ax=ax)
    axes = panels[0, 0]
    names, ticks = [grid.names[axis] for axis in varied], [grid.axes[axis] for axis in varied]
    values, best = grid.values.reshape(tuple(map(len, ticks))), [grid.best[axis] for axis in varied]
    if len(varied) == 1:
        axes.plot(ticks[0], values, ".-", color=INK)
        axes.plot(ticks[0][best[0]], values[best[0]], "o", color=ACCENT, markersize=8)
        _canvas.labels(axes, names[0], grid.measure)
    else:
        bar = figure.colorbar(_draw_cells(axes, ticks, values, best), ax=axes)
        bar.set_label(grid.measure, fontsize=9)
        bar.ax.tick_params(labelsize=8.5)
        _canvas.labels(axes, names[1], names[0])
    point = zip(grid.names, grid.axes, grid.best, strict=True)
    where = ", ".join(f"{name} = {_rounded(axis[at])}" for name, axis, at in point)
    lead = "Best point" if values.size > 1 else "The grid's only point"
    _canvas.title(axes, f"{lead}: {where}, where {grid.measure} is {values[tuple(best)]:.5g}")
    return figure


def _rounded(value: float) -> str:
    return f"{round(value, 3) + 0.0:g}"


def _draw_cells(axes: Axes, ticks: list[Array], values: Array, best: list[int]) -> Any:
    finite = np.ma.masked_invalid(values)
    # A few wild points far from the best would leave all the others one colour.
    low = float(finite.min())
    high = min(float(finite.max()), max(3 * low, float(np.median(finite.compressed()))))
    cells = axes.pcolormesh(finite, cmap="Blues_r", vmin=low, vmax=high)
    for axis, along in ((axes.yaxis, ticks[0]), (axes.xaxis, ticks[1])):
        places = np.arange(0, len(along), -(-len(along) // _MOST_LABELLED))
        axis.set_ticks(places + 0.5, [_rounded(value) for value in along[places]])
    if max(values.shape) <= _MOST_LABELLED:
        for row, column in np.argwhere(np.isfinite(values)):
            value = values[row, column]
            colour = "white" if value < low + 0.4 * (high - low) else "black"
            place = column + 0.5, row + 0.5
            axes.text(*place, f"{value:.4g}", ha="center", va="center", size=8, color=colour)
    x, y = best[1] + np.array([0, 1, 1, 0]), best[0] + np.array([0, 0, 1, 1])
    axes.fill(x, y, fill=False, edgecolor=ACCENT, linewidth=2.5, clip_on=False, zorder=3)
    return cells


def _of_surface(surface: Surface) -> _Grid:
    best = np.unravel_index(np.nanargmax(surface.loglik), surface.loglik.shape)
    deviations = np.sqrt(surface.variance)
    return _Grid(surface.names, surface.axes, deviations, tuple(map(int, best)), "the shocks' s.d.")


def _of_bjmasr(search: HasResults | Mapping[str, Any]) -> _Grid:
    steps = [search] if isinstance(search, Mapping) else getattr(search, "results", ())
    found = [step for step in steps if step.get("routine") == "BJMASR"]
    if not found:
        raise InputError("There is no BJMASR search here to plot. Give the run of a main2 deck.")
    step = found[-1]
    axes = np.array(step["st1"], dtype=float), np.array(step["st2"], dtype=float)
    best = [np.abs(axis - step[key]).argmin() for axis, key in zip(axes, ("t1", "t2"), strict=True)]
    sigma = np.array(step["sig"], dtype=float)
    return _Grid(("T1", "T2"), axes, sigma, tuple(map(int, best)), "SIGMA")
