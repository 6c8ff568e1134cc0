"""Rebuilding BOXJEN's jobs from their printout, where the deck is lost."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import product
from typing import Any, NamedTuple

from pyboxjen.archive._listings.carriage import Line
from pyboxjen.archive._listings.echo import Echo, Settings
from pyboxjen.archive._migration.folder import as_job, job_files, trial_run
from pyboxjen.archive._migration.plot_formats import Column, heading_format, row_columns
from pyboxjen.archive._migration.plot_scale import plot_scale
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.program import Content, Key, Parts, Progress
from pyboxjen.archive._running.execute import Run
from pyboxjen.errors import InputError
from pyboxjen.fortran import MACHINES

_GAP = Decimal("NaN")
_MOST_TERMS = 9999
_PRINTED_UNIT = Decimal("0.01")
_NUMBER = r"-?[0-9]*\.[0-9]+(?:[ED][-+ ][0-9][0-9])?"
_ROW = re.compile(rf" *([0-9]+) +({_NUMBER}) ")


class Rebuilt(NamedTuple):
    job: Parts
    lost: list[str]
    """What the printout does not hold, in sentences."""


def _listed(terms: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for term in terms:
        runs[-1:] = (
            [[runs[-1][0], term]] if runs and runs[-1][-1] == term - 1 else [*runs[-1:], [term]]
        )
    return f"term{'s' * (len(terms) > 1)} " + ", ".join(" to ".join(map(str, run)) for run in runs)


def _plotted(echo: Echo) -> dict[int, Decimal]:
    """The data once more, from the plot, whose FORMAT may have given them more digits."""
    rows = (_ROW.match(line.text + " ") for line in echo.plot)
    return {int(row[1]): Decimal(row[2].replace("D", "E").replace(" ", "+")) for row in rows if row}


def _series(echo: Echo, lost: list[str]) -> tuple[int, list[Decimal]]:
    """ITERM and the data, with NaN for any that cannot be read."""
    if not echo.data:
        raise InputError(
            f"line {echo.lines[0].number}: the table of INPUT DATA does not follow, so there is "
            "nothing to rebuild the job from. Check that the printout was copied whole."
        )
    first, last = (
        int(echo.span[name].text) if name in echo.span else end(echo.data)
        for name, end in (("ITERM", min), ("LTERM", max))
    )
    if not 1 <= first <= last <= _MOST_TERMS:
        raise InputError(
            f"line {echo.lines[0].number}: this run's terms go from {first} to {last}, which no "
            "deck can have asked for. Correct ITERM and LTERM in the printout."
        )
    plotted, values = _plotted(echo), []
    for term in range(first, last + 1):
        value, again = echo.data[term].value if term in echo.data else None, plotted.get(term)
        if again is not None and value is not None:
            finer = again != again.quantize(_PRINTED_UNIT) if abs(again) < 10**12 else False
            value = again if finer and abs(again - value) <= _PRINTED_UNIT / 2 else value
        values.append(next((each for each in (value, again) if each is not None), _GAP))
    if gaps := [term for term, value in enumerate(values, first) if value.is_nan()]:
        lost.append(
            f"{_listed(gaps)} could not be recovered, and the table has no value there. Fill "
            "that in or, to recover the plot too, mend the printout and migrate it again."
        )
    return first, values


def _table(echoed: Settings, keys: Sequence[Key], guess: Content, lost: list[str]) -> Content:
    table = {}
    for key in keys:
        figure = echoed.get(key.name.upper())
        value = figure.value if figure else None
        if value is None or abs(value) >= 10**9:
            value = guess[key.name]
            lost.append(f"{key.name.upper()} could not be recovered, and is set to {value}.")
        table[key.name] = int(value) if key.kind == "integer" else value
    return table


def _parts(echo: Echo, lost: list[str]) -> Parts:
    """All but the plot, for which there is a first choice."""
    program = program_named(echo.program)
    if not program.starter or "plot" not in program.sections:
        raise InputError(
            f"line {echo.lines[0].number}: this is a printout of {program.name}, which does not "
            "print its data, so its job cannot be rebuilt. Give the deck."
        )
    first, values = _series(echo, lost)
    known = [[value] for value in values if not value.is_nan()]
    job = program.starter(known or [[Decimal(0)]])
    job |= {"data": {}, "series": {"iterm": first}}
    for name, (keys, repeated) in program.sections.items():
        if repeated:
            job[name] = [_table(model, keys, job[name][0], lost) for model in echo.models or [{}]]
        elif name in ("model", "search"):
            echoed = echo.search if name == "search" else next(iter(echo.models), {})
            job[name] = _table(echoed, keys, job[name], lost)
    return Parts(job, ["value"], [[value] for value in values])


def _unmatched(run: Run, echo: Echo) -> int:
    """How many of our lines the printout lacks, leaving aside our first choice of a plot."""
    lines = run.listing.splitlines()[: -1 - len(run.results[-1]["x"])]
    ours = Counter("".join(line[1:].split()) for line in lines)
    return (ours - Counter("".join(line.text.split()) for line in echo.lines)).total()


def _best_run(
    parts: Parts, echo: Echo, machine: str | None, as_published: bool, progress: Progress | None
) -> Run | None:
    """On the machine, and with or without the defects, that comes nearest to the printout."""
    runs = []
    for defects, name in product({as_published: 0, True: 0}, [machine] if machine else MACHINES):
        with suppress(InputError):
            runs.append(
                trial_run(job_files([as_job(parts, echo.program, name, defects)]), progress)
            )
            if not _unmatched(runs[-1], echo):
                break
    return min(runs, key=lambda run: _unmatched(run, echo), default=None)


def _rows(lines: Sequence[Line], step: dict[str, Any]) -> tuple[list[str], dict[int, str]]:
    """The heading's records, and those of the rows by their terms."""
    rows: dict[int, str] = {}
    heading = len(lines)
    terms = range(step["iline"], step["lline"] + 1)
    for at, line in enumerate(lines):
        if not (match := re.match(r" *([0-9]+)(?=.*[.*].*X)", line.text)):
            continue
        # The datum may touch the index.
        due = next(reversed(rows), terms.start - 1) + 1
        term = due if match[1].startswith(str(due)) else int(match[1])
        if term in terms:
            rows[term], heading = line.record, min(heading, at)
    return [line.record for line in lines[:heading]], rows


def _row_format(control: str, columns: Sequence[Column], margin: int, npts: int) -> str:
    gap = margin - columns[-1].end
    items = [column.descriptor for column in columns] + [f"{gap}X"] * (gap > 0)
    return f"({'1X' if control == ' ' else f'1H{control}'},{','.join(items)},{npts}A1)"


def _plot(echo: Echo, run: Run, guess: Content, lost: list[str]) -> Content:
    step, plot = run.results[-1], dict(guess)
    heading, rows = _rows(echo.plot, step)
    if heading and (cards := heading_format(heading)):
        plot["phform"] = cards
    elif rows and not heading:
        plot["phform"] = ["(1X)"]
    else:
        lost.append("the plot's heading could not be recovered, so PHFORM is a first choice.")
    records = list(rows.values())
    x, y = ([step[name][term - step["iline"]] for term in rows] for name in "xy")
    columns = row_columns(records, [list(rows), x, y], run.machine) if rows else None
    scale = None
    if columns:
        real = MACHINES[run.machine].real
        scale = plot_scale(records, columns[-1].end, x, y, " ".join(heading), real)
        margin, npts = (scale.margin, scale.npts) if scale else (columns[-1].end + 4, plot["npts"])
        plot["pdform"] = _row_format(records[0][0], columns, margin, npts)
    if scale:
        plot |= {"minv": scale.minv, "maxv": scale.maxv, "npts": scale.npts}
    else:
        names = "MINV, MAXV and NPTS" if columns else "MINV, MAXV, NPTS and PDFORM"
        lost.append(f"the plot's scale could not be recovered, so {names} are a first choice.")
    return plot


def rebuild(
    echo: Echo, machine: str | None, as_published: bool, progress: Progress | None
) -> Rebuilt:
    lost: list[str] = []
    parts = _parts(echo, lost)
    run = None
    if not any(value.is_nan() for [value] in parts.rows):
        run = _best_run(parts, echo, machine, as_published, progress)
    if run is None:
        lost.append("the plot is a first choice, as it cannot be worked out unless the job runs.")
        return Rebuilt(as_job(parts, echo.program, machine or "ibm360", as_published), lost)
    parts.job["plot"] = _plot(echo, run, parts.job["plot"], lost)
    return Rebuilt(as_job(parts, echo.program, run.machine, run.as_published), lost)
