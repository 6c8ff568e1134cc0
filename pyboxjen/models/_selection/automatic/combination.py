"""The members' weights, and one forecast from theirs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyboxjen._times import following
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import Data
from pyboxjen.models._results.forecast import Forecast
from pyboxjen.models._selection.automatic.members import Member

# Akaike's weights are exp(−ΔAICc / 2). They would be right if one of the models were true and
# stayed true. Real series change, so it takes far more evidence to shift these weights.
_TEMPERING = 25
_MOST_MEMBERS, _LEAST_SHARE = 10, 0.05
# The prior odds on logs. A clear season is more often than not in proportion to the level. Without
# one, logs mostly serve to project compound growth, which seldom lasts.
_ODDS_WITH_SEASON, _ODDS_WITHOUT_SEASON = 2.0, 0.5


class Combination(NamedTuple):
    """The parts of an AutoFit. It is a `fallback` if its one member was not estimated."""

    data: Data
    period: int
    members: tuple[Member, ...]
    weights: Array
    reasons: tuple[str, ...]
    notes: tuple[str, ...]
    fallback: bool = False


def weighted(members: Sequence[Member]) -> tuple[tuple[Member, ...], Array]:
    """The members that count, best first, and their weights."""
    if len(members) == 1:
        return tuple(members), np.ones(1)
    given = max(member.rows_lost for member in members)
    criteria = np.nan_to_num([member.aicc(given) for member in members], nan=np.inf)
    has_season = any(member.has_seasonal_difference for member in members)
    odds = _ODDS_WITH_SEASON if has_season else _ODDS_WITHOUT_SEASON
    criteria[np.array([member.in_logs for member in members])] -= _TEMPERING * np.log(odds)
    weights = np.exp((criteria.min() - criteria) / _TEMPERING)
    ranked = np.argsort(criteria, kind="stable")[:_MOST_MEMBERS]
    kept = [place for place in ranked if weights[place] >= _LEAST_SHARE]
    return tuple(members[place] for place in kept), weights[kept] / weights[kept].sum()


def combined(combination: Combination, steps: int) -> Forecast:
    """The weighted mean of the forecasts. Its variance is the members', plus their disagreement."""
    members, weights, data = combination.members, combination.weights, combination.data
    centres, errors = np.stack([member.forecast(steps) for member in members], axis=1)
    in_logs = np.array([member.in_logs for member in members])[:, None]
    # A bound far above any data keeps squares finite where growth has run for too long.
    points = np.where(in_logs, np.exp(np.minimum(centres, 300)), centres).astype(float)
    if in_logs.all():
        power, centre = 0.0, np.log(np.maximum(weights @ points, 1e-300))
    elif in_logs.any():
        # Square roots lie between the two scales, and keep the limits from falling below zero.
        power, centre = 0.5, _root(weights @ points)
        level = np.maximum(points, 0.0)
        half_range = (_root(level + errors) - _root(level - errors)) / 2
        centres, errors = _root(points), np.where(in_logs, errors * np.sqrt(level), half_range)
    elif _stops_at_zero(data.values):
        # Box and Cox's first power is x − 1, and nothing below zero.
        power, centre, centres = 1.0, np.maximum(weights @ points, 0.0) - 1, points - 1
    else:
        power, centre = np.nan, weights @ points
    variance = weights @ (errors**2 + (centres - centre) ** 2)
    origin = len(data.values)
    return Forecast(
        names=data.names,
        index=following(data.index, origin, steps),
        origin=origin,
        _centre=centre[:, None],
        _variance=variance[:, None],
        _covariance=variance[:, None, None],
        _powers=np.array([power]),
        _scalar=True,
        _history=data,
    )


def _root(values: Array) -> Array:
    """Box and Cox's power ½."""
    return np.asarray(2 * (np.sqrt(np.maximum(values, 0.0)) - 1))


def _stops_at_zero(values: Array) -> bool:
    """Whether the series reaches zero again and again without crossing it, as counts do."""
    return bool(np.nanmin(values) == 0 and (values == 0).sum() > 1)
