"""Tests that some of a fit's coefficients are zero."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.diagnostics import ChiSquareTest, chi_square_test
from pyboxjen.models._basics.arrays import as_list, to_correlation
from pyboxjen.models._data.intake import column_of, listed
from pyboxjen.models._results.refitting import Refittable


def named_parameters(names: object, known: Sequence[str]) -> list[int]:
    """The positions among the `known` names of those that a user gave, where * is anything."""
    items: set[int] = set()
    for name in as_list(names):
        pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", str(name)))), re.DOTALL)
        found = [item for item, other in enumerate(known) if other == name] or [
            item for item, other in enumerate(known) if pattern.fullmatch(other)
        ]
        if not found:
            choices = listed(known[:12]) + ", ..." * (len(known) > 12)
            raise InputError(
                f"The fit has no free parameter {name!r}. Choose from parameter_names: "
                f"{choices or 'there are none'}."
            )
        items.update(found)
    if not items:
        raise InputError("names is empty. Give one or more of parameter_names.")
    return sorted(items)


def links(fit: Refittable, cause: object, effect: object) -> list[int]:
    """The positions of the free parameters by which these series or inputs move those series."""
    inputs = {term.name for term in fit._terms}
    given = [key for key in as_list(cause) if isinstance(key, str) and key in inputs]
    causes = [column_of(key, fit.names, "cause") for key in as_list(cause) if key not in given]
    if effect is None:
        effects = [column for column in range(len(fit.names)) if column not in causes]
    else:
        effects = [column_of(key, fit.names, "effect") for key in as_list(effect)]
    if not (causes or given) or not effects or set(causes) & set(effects):
        raise InputError("cause and effect must each name something, and no series may be in both.")
    restrictions = fit._estimate.restrictions
    marks = restrictions.like(np.zeros(len(fit._free)))
    for factor in marks.held[:4]:
        factor[np.ix_(range(len(factor)), effects, causes)] = 1.0
    terms = tuple(
        replace(term, omega=term.omega + (term.name in given and term.series in effects))
        for term in marks.terms
    )
    linking = replace(marks, terms=terms).flat() > 0
    if np.nan_to_num(restrictions.flat()[linking]).any():
        raise InputError(
            "A coefficient from the cause to the effect is held at a value other than 0, so the "
            "model takes that link for granted. Free it, and fit again."
        )
    return [int(item) for item in np.flatnonzero(linking[fit._free])]


def wald(fit: Refittable, items: Sequence[int]) -> ChiSquareTest:
    """b′V⁻¹b for these of the free parameters."""
    covariance = fit._uncertainty.covariance[np.ix_(items, items)]
    ratios = fit.parameters[list(items)] / np.sqrt(covariance.diagonal())
    weighted = np.linalg.solve(to_correlation(covariance, covariance.diagonal()), ratios)
    return chi_square_test(np.array([ratios @ weighted]), [len(items)], scalar=True)


def likelihood_ratio(fit: Refittable, items: Sequence[int]) -> ChiSquareTest:
    """Twice the log-likelihood that is lost when these of the free parameters are held at 0."""
    whole = fit._as_estimated()._at_maximum()
    restrictions = replace(whole._estimate.restrictions, level=fit._uncertainty.level)
    tighter = restrictions.without(np.flatnonzero(whole._free)[list(items)].tolist())
    null, highest = whole._refitted(tighter, None, warm=False), whole.loglik
    with suppress(InputError):
        null = max(null, whole._refitted(tighter, 1), key=lambda each: each.loglik)
    if null.loglik > highest:
        # The search for the whole model missed a higher peak, which lies near this one.
        highest = max(null.loglik, null._refitted(restrictions, 1).loglik)
    return chi_square_test(np.array([2 * (highest - null.loglik)]), [len(items)], scalar=True)
