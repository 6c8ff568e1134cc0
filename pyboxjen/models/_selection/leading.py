"""Whether one series leads another, so that a transfer function would suit them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, chi_square_tail
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.problem import Settings
from pyboxjen.models._selection.candidates import Candidate
from pyboxjen.models._selection.indicators import Indicator
from pyboxjen.models._selection.prewhitening import prewhiten
from pyboxjen.models._selection.search import Search
from pyboxjen.models._specification.terms import Input
from pyboxjen.models._specification.transfer import TransferFunction

_LAGS, _MOST_PAIRS = 10, 3
_FEWEST_ROWS, _MOST_ROWS = 40, 2000


@dataclass(frozen=True)
class Lead:
    """A first transfer function, ω₀ B^delay / (1 − δ₁B), for two series of which one leads.

    Attributes
    ----------
    input, output : str
        The series that leads, and the one that follows.
    delay : int
        The rows that pass before the input has an effect.
    noise, input_model : Candidate
        The orders with the least BIC for the noise, and for the input itself.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> lead = bj.identify(bj.datasets.load("sales_lead")).lead
    >>> lead.input, lead.delay
    ('lead', 3)
    """

    input: str
    output: str
    delay: int
    noise: Candidate
    input_model: Candidate


def find_lead(
    levels: Data,
    differences: Differences,
    indicators: Sequence[Indicator],
    progress: Callable[[str], object] | None,
) -> Lead | None:
    """The evidence is the prewhitened cross-correlations: strong one way, and absent the other."""
    if len(levels.values) - differences.lost < _FEWEST_ROWS:
        return None
    column = levels.names.index
    pairs = [(column(one.input), column(one.output)) for one in indicators[:_MOST_PAIRS]]

    def best_orders(series: Array) -> Candidate:
        data = Data(series[:, None], ("z",), None)
        return Search(data, np.full(1, np.nan), differences, progress).ranked()[0][0]

    for cause, effect in [(0, 1), (1, 0)] if len(levels.names) == 2 else pairs:
        x, y = (levels.values[-_MOST_ROWS:, column] for column in (cause, effect))
        # This is an extra, so a pair that defeats it just goes without.
        with suppress(InputError):
            if delay := _delay(x, y, differences):
                seasonal = 0, differences.seasonal_d, 0, differences.period
                rough = TransferFunction(
                    Input(delay, 0, 1),
                    order=(1, differences.d, 0),
                    seasonal=seasonal,
                    constant=True,
                )._fitted(y, x, Settings("conditional"))
                if rough.is_stable:
                    names = levels.names[cause], levels.names[effect]
                    # The first rows' noise rests on a guess at the input before the data.
                    noise = rough.noise[-rough.nobs - differences.lost :]
                    return Lead(*names, delay, best_orders(noise), best_orders(x))
    return None


def _delay(x: Array, y: Array, differences: Differences) -> int | None:
    output, series = (prepare(one, difference_lags=differences.lags) for one in (y, x))
    found = prewhiten(output, series, lags=_LAGS)
    forward, back = (found.values / found.stderr), (found.feedback / found.stderr)
    p_values = chi_square_tail(np.array([forward[1:] @ forward[1:], back[1:] @ back[1:]]), _LAGS)
    if p_values[0] > 1e-4 or p_values[1] < 0.01:
        return None
    # Of eleven lags, one beyond two standard errors is too often chance.
    return next((lag for lag, ratio in enumerate(forward) if abs(ratio) > 3), None)
