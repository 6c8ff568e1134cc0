"""A fit beside the models that differ from it in one thing: an order, an input's lags, or logs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._results.comparison import Comparison, compare_fits
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.refitting import prepared_like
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
    inputs = [at for at, term in enumerate(own.terms) if not term.event]
    for at in inputs[:_MOST_VARIED_INPUTS] if isinstance(fit, TransferFit) else ():
        term = own.terms[at]
        terms = [replace(term, omega=_one_more(term.omega))]
        if len(term.omega) > 1 and np.isnan(term.omega[-1]):
            terms.append(replace(term, omega=term.omega[:-1]))
        if np.isnan(term.delta[-1:]).any():
            terms.append(replace(term, delta=term.delta[:-1]))
        yield from (
            replace(own, terms=(*own.terms[:at], one, *own.terms[at + 1 :])) for one in terms
        )


def compare_nearby(fit: Fit | TransferFit) -> Comparison | None:
    """`compare_fits` of this fit, which comes first, and its neighbours; None if that is costly."""
    own, model = fit._estimate.restrictions, fit._model
    states = model.k * max(model.ar.degree, model.ma.degree, 1)
    if np.size(fit.data) > _MOST_VALUES or states > _MOST_STATES:
        return None
    if not 0 < own.free.sum() <= _MOST_PARAMETERS:
        return None
    fits, start = [fit], replace(fit, method=fit._parts.method)
    for restrictions in _other_orders(fit):
        with suppress(InputError):
            fits.append(start._refitted(restrictions, None, warm=False))
    # A value that is held away from 0 may be in the units of its own scale.
    if np.nanmin(fit.data) > 0 and not np.nan_to_num(own.flat()).any():
        powers = np.full(model.k, 0.0 if np.isnan(fit.powers).all() else np.nan)
        with suppress(InputError):
            prepared = prepared_like(fit.prepared, powers, 0, len(fit.data))
            other = replace(
                start, _prepared=prepared, _estimate=replace(fit._estimate, free_powers=())
            )
            fits.append(other._refitted(own, None, warm=False))
    with suppress(InputError):
        return compare_fits(fits) if fits[1:] else None
    return None
