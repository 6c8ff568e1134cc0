"""A fit beside the models that differ from it in one thing: an order, an input's lags, or logs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._results.comparison import FitComparison, compare_fits
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.refitting import prepared_like
from pyboxjen.models._results.summary import title
from pyboxjen.models._results.transfer_fit import TransferFit

# A report should not wait long for an extra. The states are the series times the longest lag.
_MOST_VALUES, _MOST_STATES, _MOST_PARAMETERS = 3000, 60, 30
_MOST_VARIED_INPUTS = 3


def _one_more(held: Array) -> Array:
    return np.concatenate([held, np.full((1, *held.shape[1:]), np.nan)])


def _other_orders(fit: Fit | TransferFit) -> Iterator[Restrictions]:
    own = fit._estimate.restrictions
    for name in FACTORS:
        factor = getattr(own.held, name)
        # A longer mixed model of several series is slow to fit, and seldom identified.
        may_grow = len(fit.names) == 1 or not (name == "theta" or fit._model.ma.degree)
        others = [factor[:-1]] if np.isnan(factor[-1:]).any() else []
        others += [_one_more(factor)] if may_grow and name in ("phi", "theta") else []
        yield from (replace(own, held=own.held._replace(**{name: other})) for other in others)


def _other_inputs(fit: TransferFit) -> Iterator[tuple[str, Restrictions]]:
    own = fit._estimate.restrictions
    inputs = [(at, term) for at, term in enumerate(own.terms) if not term.event]
    for at, term in inputs[:_MOST_VARIED_INPUTS]:
        others = [replace(term, omega=_one_more(term.omega))]
        if len(term.omega) > 1 and np.isnan(term.omega[-1]):
            others.insert(0, replace(term, omega=term.omega[:-1]))
        if np.isnan(term.delta[-1:]).any():
            others.append(replace(term, delta=term.delta[:-1]))
        for one in others:
            label = f"{one.name}={one.delay},{len(one.omega) - 1},{len(one.delta)}"
            yield label, replace(own, terms=(*own.terms[:at], one, *own.terms[at + 1 :]))


def _neighbours(fit: Fit | TransferFit) -> Iterator[tuple[str, Fit | TransferFit]]:
    """Each neighbour that can be fitted, under a label that says what is changed."""
    own, start = fit._estimate.restrictions, replace(fit, method=fit._parts.method)
    changes = [("", restrictions) for restrictions in _other_orders(fit)]
    changes += _other_inputs(fit) if isinstance(fit, TransferFit) else ()
    for label, restrictions in changes:
        with suppress(InputError):
            other = start._refitted(restrictions, None, warm=False)
            yield label or title(other), other
    # A value that is held away from 0 may be in the units of its own scale.
    if np.nanmin(fit.data) > 0 and not np.nan_to_num(own.flat()).any():
        takes_logs = np.isnan(fit.powers).all()
        powers = np.full(len(fit.names), 0.0 if takes_logs else np.nan)
        with suppress(InputError):
            prepared = prepared_like(fit.prepared, powers, 0, len(fit.data))
            estimate = replace(fit._estimate, free_powers=())
            other = replace(start, _prepared=prepared, _estimate=estimate)
            yield "logs" if takes_logs else "no transform", other._refitted(own, None, warm=False)


def compare_nearby(fit: Fit | TransferFit) -> FitComparison | None:
    """`compare_fits` of this fit, which comes first, and its neighbours; None if that is costly."""
    model, free = fit._model, fit._estimate.restrictions.free
    states = model.k * max(model.ar.degree, model.ma.degree, 1)
    if np.size(fit.data) > _MOST_VALUES or states > _MOST_STATES or free.sum() > _MOST_PARAMETERS:
        return None
    if free.any() and fit.converged and (fits := dict(_neighbours(fit))):
        with suppress(InputError):
            return replace(compare_fits(fit, *fits.values()), labels=("this model", *fits))
    return None
