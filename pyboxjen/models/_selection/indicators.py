"""Leading indicators among any number of series (Tiao and Box 1979, 5.2)."""

from dataclasses import dataclass

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.regression import lagged_columns
from pyboxjen.models._selection.search import autoregressive_orders

# The most chance of a false link in one pair, and in any pair; and the level for feedback.
_EACH, _ANY, _FEEDBACK = 0.02, 0.1, 0.05
_FEWEST_SPARE_ROWS = 20


@dataclass(frozen=True)
class Indicator:
    """A series whose past helps to forecast another, beyond the past of all the rest.

    It has no sign of feedback from that series.

    Attributes
    ----------
    input, output : str
        The series that leads, and the one that follows.
    delay : int
        The first lag at which the effect is clear.
    p_value : float
        That of the F test of all the input's lags, in the output's equation of an autoregression.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> [found] = bj.identify(bj.datasets.load("scc")).indicators
    >>> found.input, found.output, found.delay
    ('share', 'commodity', 1)
    """

    input: str
    output: str
    delay: int
    p_value: float


def find_indicators(values: Array, names: tuple[str, ...]) -> tuple[Indicator, ...]:
    """The one-way links among stationary series with no gaps, strongest first."""
    from scipy.special import fdtrc

    if (k := len(names)) < 2 or not values.std(axis=0).all():
        return ()
    order = max([1, *autoregressive_orders(values)])
    columns = lagged_columns((values - values.mean(0)) / values.std(0), range(order + 1), order)
    present, past = np.hsplit(columns - columns.mean(axis=0), [k])
    spare = len(past) - past.shape[1] - 1
    if spare < _FEWEST_SPARE_ROWS or np.linalg.cond(gram := past.T @ past) > 1e10:
        return ()
    inverse = np.linalg.inv(gram)
    slopes = inverse @ past.T @ present
    variances = np.maximum(((present - past @ slopes) ** 2).sum(axis=0) / spare, 1e-20)
    gains = [
        (slopes[cause::k] * np.linalg.solve(inverse[cause::k, cause::k], slopes[cause::k])).sum(0)
        for cause in range(k)
    ]
    p_values = fdtrc(order, spare, np.array(gains) / variances / order)
    ratios = np.abs(slopes) / np.sqrt(np.outer(inverse.diagonal(), variances))
    is_one_way = (p_values < min(_EACH, _ANY / (k * (k - 1)))) & (p_values.T > _FEEDBACK)
    found = []
    for cause, effect in np.argwhere(is_one_way).tolist():
        own = ratios[cause::k, effect]
        delay = 1 + int(np.argmax(own >= min(3.0, own.max())))
        found.append(Indicator(names[cause], names[effect], delay, float(p_values[cause, effect])))
    return tuple(sorted(found, key=lambda indicator: indicator.p_value))
