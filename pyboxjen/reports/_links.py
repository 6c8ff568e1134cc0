"""The tests of feedback and the responses that the report of several series gives."""

from contextlib import suppress
from itertools import permutations
from typing import NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.models import ChiSquareTest, Fit
from pyboxjen.reports._canvas import MOST_ROWS, MOST_SIDE

# With a moving average each test is a fit or three, so a report makes fewer of them.
_MOST_PAIRED_BY_REFITS, _MOST_REFITTED_PARAMETERS, _MOST_REFITTED_ROWS = 3, 60, 5000


class Link(NamedTuple):
    """The test that the past of the `causes` does not help to forecast the `effects`."""

    causes: tuple[str, ...]
    effects: tuple[str, ...]
    test: ChiSquareTest


def has_moving_average(fit: Fit) -> bool:
    return bool(len(fit.theta) + len(fit.seasonal_theta))


def has_dynamics(fit: Fit) -> bool:
    """Whether the fit is of several series with lags, and small enough to report their links."""
    has_lags = has_moving_average(fit) or len(fit.phi) + len(fit.seasonal_phi) > 0
    return has_lags and 1 < len(fit.names) <= MOST_ROWS


def reach(fit: Fit) -> int:
    """The last lag of the responses: 20, or a little over two seasons."""
    return max(20, 2 * (fit.seasonal or (0,))[-1] + 2)


def links_of(fit: Fit) -> list[Link]:
    """Each pair of series, or of many series each with all the rest; none if that is too slow."""
    names, by_refits = fit.names, has_moving_average(fit)
    is_slow = len(fit.parameters) > _MOST_REFITTED_PARAMETERS or fit.nobs > _MOST_REFITTED_ROWS
    # Every search along a ridge is a long one.
    is_slow |= len(names) > 2 and (len(fit.undetermined) > len(names) or not fit.converged)
    if not has_dynamics(fit) or (by_refits and is_slow):
        return []
    groups: list[tuple[tuple[str, ...], tuple[str, ...]]] = []
    if len(names) <= (_MOST_PAIRED_BY_REFITS if by_refits else MOST_SIDE):
        groups += [((cause,), (effect,)) for cause, effect in permutations(names, 2)]
    if not groups or (len(names) > 2 and not by_refits):
        # An input of a transfer function gets no feedback from any of the others.
        groups += [(tuple(other for other in names if other != name), (name,)) for name in names]
    links = []
    for causes, effects in groups:
        # A link that is held at a value other than 0 cannot be tested.
        with suppress(InputError):
            links.append(Link(causes, effects, fit.causality(causes, effects)))
    return links
