"""Simple models for series that leave nothing to estimate, or that no model could be fitted to."""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._results.process import Process
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.members import Member, rows_from
from pyboxjen.models._selection.evidence import filled, varies

_ROUNDING = 1e-15


def simple_combination(parts: Combination, first: int) -> Combination:
    """The rule that the rows from `first` on follow exactly, or else their last value."""
    recent = rows_from(parts.modelled, first)
    member, note = exact_pattern(recent, first, parts.period) or _random_walk(recent, first)
    return parts._replace(members=(member,), weights=np.ones(1), notes=(note,), fallback=True)


def exact_pattern(data: Data, first: int, period: int) -> tuple[Member, str] | None:
    """The model of a series that follows a rule without error, and a note that names the rule."""
    series = data.values[:, 0]
    rules: list[tuple[Array, Differences, str]] = [
        (series, Differences(1), "changes by the same amount in every row"),
        (series, Differences(2), "lies on a parabola"),
    ]
    if period > 1:
        seasonal = Differences(0, 1, period)
        rules.append((series, seasonal, f"repeats its pattern exactly every {period} rows"))
    if np.nanmin(series) > 0:
        rules.append((np.log(series), Differences(1), "changes by the same factor in every row"))
    for levels, differences, rule in rules:
        size, changes = float(np.nanmax(np.abs(levels))), _changes(levels, differences)
        # Any three values lie on a parabola, and a fourth may by chance.
        fewest = 2 if differences.lost == 1 else 4
        if len(changes) < fewest or varies(changes, size / 1000):
            continue
        drift = float(changes.mean()) if abs(changes.mean()) > _ROUNDING * size else 0.0
        if not drift and differences.lost == 1:
            rule = "is constant"
        process = Process(
            sigma=(_ROUNDING * (size or 1.0)) ** 2,
            mean=drift,
            d=differences.d,
            seasonal_d=differences.seasonal_d,
            period=differences.period,
        )
        fit = process.apply(data if levels is series else prepare(data, transform="log"))
        note = f"The series {rule}. The forecast continues that, and its limits have no width."
        return Member(fit, first, (), len(series)), note
    return None


def _changes(levels: Array, differences: Differences) -> Array:
    """The differences that are known. A straight line can be judged across its gaps too."""
    if differences.lost == 1:
        rows = np.flatnonzero(~np.isnan(levels))
        return np.diff(levels[rows]) / np.diff(rows)
    changes = differences.of(levels[:, None])
    return np.asarray(changes[~np.isnan(changes)])


def _random_walk(data: Data, first: int) -> tuple[Member, str]:
    """The last value, with errors as large as the past changes."""
    changes = np.diff(filled(data.values)[:, 0])
    variance = changes @ changes / ((~np.isnan(data.values)).sum() - 1)
    member = Member(Process(sigma=variance, d=1).apply(data), first, (), len(data.values))
    return member, "No model was fitted to these rows, so the forecast is the last value."
