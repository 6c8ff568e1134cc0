"""The parts of an automatic fit, and the members' weights."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data.intake import Data
from pyboxjen.models._selection.automatic.members import Member
from pyboxjen.models._selection.automatic.shocks import Shock, mended

# Which series stop at zero: those that have never been negative; none; or, as in the first saved
# format, only those that reach zero again and again without crossing it.
FLOORS = ("never negative", "none", "counts")
# Akaike's weights are exp(−ΔAICc / 2). They would be right if one of the models were true and
# stayed true. Real series change, so it takes far more evidence to shift these weights.
_TEMPERING = 25
_MOST_MEMBERS, _LEAST_SHARE = 10, 0.05
# The prior odds on logs. A clear season is more often than not in proportion to the level. Without
# one, logs mostly serve to project compound growth, which seldom lasts.
_ODDS_WITH_SEASON, _ODDS_WITHOUT_SEASON = 2.0, 0.5
# Factors by which a value falls below its prediction, and a limit lies above every value.
_VAST_FALL, _FAR_BEYOND = 20, 2


class Combination(NamedTuple):
    """The parts of an AutoFit. It is a `fallback` if its one member was not estimated.

    `regressors` are at the rows of `data`, and `future` holds their values at any later rows.
    """

    data: Data
    regressors: Data
    future: Array
    period: int
    keep_shocks: bool
    floor: str
    shocks: tuple[Shock, ...] = ()
    members: tuple[Member, ...] = ()
    weights: Array = np.ones(1)
    reasons: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    fallback: bool = False

    @property
    def modelled(self) -> Data:
        """The series as the members see it."""
        return replace(self.data, values=mended(self.data.values, self.shocks))

    @property
    def stops_at_zero(self) -> bool:
        """Whether the forecasts have a floor. A wild value below zero does not lift it."""
        values = self.data.values[~np.isnan(self.modelled.values)]
        if self.floor == "counts":
            return bool(values.min() == 0 and (values == 0).sum() > 1)
        return self.floor != "none" and bool(values.min() >= 0)


def _suits_logs(member: Member) -> bool:
    """Whether a fit in logs is free of values near zero, whose logs dwarf every other change.

    The sign is one vast fall, or a usual upper limit far above every value.
    """
    fit, logs = member.fit, np.log(member.fit.data)
    overshoot = np.nanmean(logs) + 2 * np.sqrt(fit.sigma) - np.nanmax(logs)
    return bool(np.nanmin(fit.residuals) > -np.log(_VAST_FALL) and overshoot < np.log(_FAR_BEYOND))


def without_unsuitable_logs(members: list[Member], reasons: list[str]) -> list[Member]:
    """The members, less those in logs if even the closest of them is ruled by values near zero."""
    in_logs = [member for member in members if member.in_logs]
    if len(in_logs) in (0, len(members)) or _suits_logs(
        min(in_logs, key=lambda one: one.fit.sigma)
    ):
        return members
    reasons.append("The models in logs were left out, since values near zero would rule them.")
    return [member for member in members if not member.in_logs]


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
