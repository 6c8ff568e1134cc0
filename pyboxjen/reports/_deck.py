"""The HTML report of a deck's run."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np

from pyboxjen._wording import for_command_line
from pyboxjen.reports import _canvas
from pyboxjen.reports._blocks import Block, Grid, Plot, Section, Verbatim, Warnings
from pyboxjen.reports._canvas import ACCENT, INK, MUTED, Figure
from pyboxjen.reports._html import as_html
from pyboxjen.reports._surface_plot import HasResults, plot_search_surface

Step = Mapping[str, Any]
# A main1 deck may try any number of models, and each takes a moment to draw.
_MOST_MODELS = 20


class Run(HasResults, Protocol):
    """What `run_deck` returns."""

    @property
    def program(self) -> str: ...
    @property
    def machine(self) -> str: ...
    @property
    def listing(self) -> str: ...
    @property
    def warnings(self) -> Sequence[str]: ...
    @property
    def runs(self) -> Sequence["Run"]: ...


def deck_report(run: Run, title: str) -> str:
    """A page with the listing. A main1 or main2 run has plots too, which need the extra."""
    sections = []
    for number, part in enumerate(run.runs, 1):
        name = f"Run {number}" if len(run.runs) > 1 else "Run"
        about = f"Program {part.program}, on the {part.machine} machine."
        sections.append(Section(name, [about, Warnings(part.warnings)]))
        if part.program in ("main1", "main2"):
            sections += _boxjen_sections(part.results)
    listing: list[Block] = ["Column 1 holds the printer's carriage control.", Verbatim(run.listing)]
    return as_html(title, [*sections, Section("Listing", listing)], for_command_line)


def _boxjen_sections(results: Sequence[Step]) -> list[Section]:
    sections = []
    starts = [at for at, step in enumerate(results) if step["routine"] == "BJDIFF"]
    for step in results:
        if step["routine"] in ("MAIN1", "MAIN2"):
            plot = partial(_plot_lines, step["iterm"], {"DAT": step["dat"]})
            sections.append(
                Section("Data", [Plot(plot, "The series, as it was read.", narrow=True)])
            )
    for number, start in enumerate(starts[:_MOST_MODELS], 1):
        steps = results[start : starts[number] if number < len(starts) else None]
        searches = [at for at, step in enumerate(steps) if step["routine"] == "BJMASR"]
        if searches:
            plot = partial(plot_search_surface, steps[searches[0]])
            caption = "SIGMA at each point of BJMASR's grid, with the chosen point in orange."
            sections.append(Section("Search surface", [Plot(plot, caption)]))
            # What came before the result of the search belongs to the points that it tried.
            sections.append(Section("Best model", _model(steps[0], steps[searches[0] :], "E")))
        else:
            sections.append(Section(f"Model {number}", _model(steps[0], steps, "W")))
    if len(starts) > _MOST_MODELS:
        sections.append(Section("Other models", ["The listing has the remaining models."]))
    for step in results:
        if step["routine"] == "BJPLOT" and len(step["x"]):
            plot = partial(_plot_lines, step["iline"], {"DAT": step["x"], "FCST": step["y"]})
            caption = "The series and the last model's forecasts of it, one step ahead."
            sections.append(Section("Forecasts", [Plot(plot, caption, narrow=True)]))
    return sections


def _model(differences: Step, steps: Sequence[Step], modelled: str) -> list[Block]:
    """BJSTAT runs on the series that is `modelled`, and then on the residuals."""
    statistics = [step for step in steps if step["routine"] == "BJSTAT"]
    named = dict(zip((modelled, "RES"), statistics, strict=False))
    settings = [f"{key.upper()} = {differences[key]}" for key in ("ndiff1", "ndiff2", "iavg")]
    settings += [f"LMAX = {step['lmax']}" for step in statistics[:1]]
    what = "the differenced series"
    if modelled == "E":
        what += " with its moving average removed"
    blocks: list[Block] = [
        f"{', '.join(settings)}. {modelled} is {what}, and RES the residuals.",
        Grid(
            ["", "mean", "absolute deviation", "variance", "standard deviation"],
            [
                [name, *(float(step[key]) for key in ("fmean", "abdev", "var", "sigma"))]
                for name, step in named.items()
            ],
        ),
    ]
    if statistics and len(phi := statistics[0]["phi"]):
        blocks.append(Grid(["lag", "PHI"], [[lag, float(x)] for lag, x in enumerate(phi, 1)]))
    if correlated := {name: step for name, step in named.items() if len(step["c"])}:
        caption = "Correlations, with two standard errors of white noise. The PACF ends at LMAX."
        blocks.append(Plot(partial(_plot_correlations, correlated), caption))
    for step in steps:
        if step["routine"] == "BJRES" and len(step["res"]):
            plot = partial(_plot_lines, step["irterm"], {"RES": step["res"]})
            blocks.append(Plot(plot, "The residuals.", narrow=True))
    return blocks


def _plot_lines(first: int, lines: Mapping[str, Sequence[float]]) -> Figure:
    figure, grid = _canvas.panels(None, 1, 1, 1.6 if "RES" in lines else 2.6)
    axes = grid[0, 0]
    if "RES" in lines:
        axes.axhline(0, color=MUTED, linewidth=0.8)
    for (name, values), colour in zip(lines.items(), (INK, ACCENT), strict=False):
        rows = np.arange(first, first + len(values))
        axes.plot(rows, np.array(values, dtype=float), color=colour, linewidth=1.2, label=name)
    _canvas.whole_ticks(axes)
    _canvas.labels(axes, "term")
    _canvas.legend(axes)
    return figure


def _plot_correlations(statistics: Mapping[str, Step]) -> Figure:
    figure, grid = _canvas.panels(None, len(statistics), 2, 1.7, sharex=True, sharey=True)
    for (left, right), (name, step) in zip(grid, statistics.items(), strict=True):
        stderr = max(step["lterm"] - step["iterm"] + 1, 1) ** -0.5
        for axes, key, kind in ((left, "c", "ACF"), (right, "pacf", "PACF")):
            _canvas.correlogram(axes, np.array(step[key], dtype=float), stderr)
            _canvas.title(axes, f"{kind} of {name}")
    for axes in grid[-1]:
        _canvas.labels(axes, "lag")
    return figure
