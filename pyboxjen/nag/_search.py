"""G13BEF's model in the terms of the one estimator."""

from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

from pyboxjen.models import prepare
from pyboxjen.models.internal import (
    Array,
    Estimate,
    Estimated,
    InputOrders,
    Response,
    Restrictions,
    Sample,
    Settings,
    estimate,
    model_and_terms,
    pack,
)
from pyboxjen.nag._criterion import Problem


class Optimum(NamedTuple):
    """The best parameters, the quasi-Newton steps that it took, and how it ended."""

    para: Array
    steps: int
    converged: bool
    stable: bool = True


def _with_nags_past(term: Response, orders: InputOrders) -> Response:
    """The term whose time before the data is treated as the r of `orders` says.

    The estimator fits a pre-sample term for each δ, and skips the rows that those do not cover.
    So further δ, held at 0, give r = 3 all its terms and keep every row. One also stops the
    marginal likelihood from taking a transfer function with no lags for a simple input.
    """
    if orders.r == 1:
        return replace(term, presample="steady")
    zeros = max(orders.presample_terms, orders.p, 1) - orders.p
    presample = "estimate" if orders.presample_terms else "zero"
    return replace(term, delta=np.pad(term.delta, (0, zeros)), presample=presample)


def search(problem: Problem, para: Array, settings: Settings, *, from_para: bool) -> Optimum:
    """The optimum downhill from `para`; or, unless `from_para`, the best from several starts."""
    noise, orders = problem.noise, problem.orders
    held_model, held_terms = model_and_terms(noise, orders, np.full(len(para), np.nan), 1.0)
    level = np.array([np.nan if problem.free_constant else para[-1]])
    restrictions = Restrictions(
        held_model.blocks._replace(level=level),
        "mean",
        tuple(map(_with_nags_past, held_terms, orders)),
    )
    start = None
    if from_para:
        model, terms = model_and_terms(noise, orders, para, 1.0)
        # A start is read for its coefficients alone.
        start = Estimated(model, tuple(map(_with_nags_past, terms, orders)), cast(Estimate, None))
        settings = settings._replace(starts=1)
    sample = Sample(prepare(problem.output)._differenced(held_model.differences), [*problem.inputs])
    found = estimate(sample, restrictions, settings, start)
    pairs = zip(found.terms, orders, strict=True)
    terms = tuple(replace(term, delta=term.delta[: own.p]) for term, own in pairs)
    best = pack(found.model, terms, [np.zeros(0)]).para
    return Optimum(
        np.where(problem.free, best, para),
        found.estimate.iterations,
        found.estimate.converged,
        all(term.stable for term in terms),
    )
