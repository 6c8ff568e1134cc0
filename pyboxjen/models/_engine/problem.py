"""What is to be estimated, from which rows; and the refusal of a sample that is too short."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, whole_number
from pyboxjen.models._basics.text import counted
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.methods import checked_method, counts_every_row
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.terms import Response, term_values, with_values
from pyboxjen.models._engine.terms.effects import skipped_rows

MAX_ITERATIONS = 1000
# A lag may reach beyond the sample, but its cost grows with its cube.
_LONGEST_UNSEEN_LAG = 750


class Progress(NamedTuple):
    """What `fit` tells its `progress` function after each iteration.

    Attributes
    ----------
    iteration : int
        The iterations so far, over all starts.
    loglik : float
        The best log-likelihood yet.
    """

    iteration: int
    loglik: float


class Settings(NamedTuple):
    """The arguments of `fit` that steer the search."""

    method: str
    starts: int | None = None
    max_iterations: int = MAX_ITERATIONS
    progress: Callable[[Progress], object] | None = None
    # A log-likelihood that is enough: the search ends on reaching it, and is refused if it cannot.
    goal: float | None = None

    def checked(self) -> "Settings":
        """These settings, as a user gave them, or a refusal."""
        if self.progress is not None and not callable(self.progress):
            raise InputError(
                f"progress is {self.progress!r}. Give a function of one argument, as print is."
            )
        return Settings(
            checked_method(self.method),
            None if self.starts is None else whole_number(self.starts, "starts", 1),
            whole_number(self.max_iterations, "max_iterations"),
            self.progress,
        )


@dataclass(frozen=True, eq=False)
class Restrictions(Immutable):
    """Held values in the data's units, with NaN where free. `level` is "mean" or "constant"."""

    held: Blocks
    level: str
    terms: tuple[Response, ...] = ()

    def flat(self) -> Array:
        """The noise's coefficients, its level, and then each term's ω and δ."""
        return np.append(self.held.flat(), term_values(self.terms))

    @property
    def free(self) -> NDArray[np.bool_]:
        """Which of `flat` are estimated."""
        return np.isnan(self.flat())

    @property
    def searched(self) -> NDArray[np.bool_]:
        """Which of `flat` are the free coefficients of a polynomial's lags: φ, Φ, θ, Θ and δ."""
        parts = [*self.held[:-1], np.zeros(len(self.held.level))]
        parts += [part for term in self.terms for part in (np.zeros(len(term.omega)), term.delta)]
        return np.isnan(np.concatenate(parts, axis=None))

    def without(self, places: Sequence[int]) -> "Restrictions":
        """With these of `flat` held at 0. An input that loses every ω loses its δ too."""
        held = self.flat()
        held[list(places)] = 0.0
        tighter = self.like(held)
        terms = tuple(
            term if term.omega.any() else replace(term, delta=np.nan_to_num(term.delta))
            for term in tighter.terms
        )
        return replace(tighter, terms=terms)

    def as_fixed(self) -> dict[str, Array]:
        """The noise's held values as a model's `fixed`, without the blocks that are all free."""
        blocks = zip((*FACTORS, self.level), self.held, strict=True)
        return {name: block for name, block in blocks if not np.isnan(block).all()}

    def like(self, values: Array) -> "Restrictions":
        """The inverse of `flat`."""
        terms = with_values(self.terms, values[self.held.flat().size :])
        return replace(self, held=self.held.like(values), terms=terms)


class Sample(NamedTuple):
    """The series, and each term's input after its transform, at the same rows."""

    prepared: Prepared
    inputs: Sequence[Array] = ()


def short_sample(n: int, k: int, level: bool, need: str = "") -> InputError:
    """The refusal that gives the largest orders for `n` differenced rows."""
    spare = n - level - k
    if spare < 0 or n < 2:
        return InputError(
            f"{need}No order, even 0, can be fitted to {counted(n, 'row')} of {k} series. "
            + ("Give more rows; each series should be a column." if k > 1 else "Give more rows.")
        )
    return InputError(
        f"{need}{n} rows of {k} series allow an autoregressive order of at most "
        f"{spare // (k + 1)}, or a moving-average order of at most {spare // k}, and no seasonal "
        f"lag beyond {n - 1}. Lower the orders, or give more rows."
    )


def within_reach(
    restrictions: Restrictions, prepared: Prepared, method: str
) -> tuple[Restrictions, tuple[str, ...]]:
    """The restrictions with each seasonal lag that no two rows span held, and a note on each."""
    rows = len(prepared) - skipped_rows(restrictions.terms, method)
    differences, held, notes = prepared._differences, restrictions.held, []
    reached = max(rows - 1, 0) // differences.period
    names = ["seasonal_phi", "seasonal_theta"] if counts_every_row(method) else ["seasonal_theta"]
    for name in names:
        factor = getattr(held, name).copy()
        for lag, matrix in enumerate(factor[reached:], reached + 1):
            if not (free := np.isnan(matrix)).any():
                continue
            # After a seasonal difference, Θ = 0 would repeat the last cycle alone, and Θ = 1 would
            # weigh all cycles alike. The data cannot say which, so it goes halfway.
            is_halfway = name == "seasonal_theta" and lag == differences.seasonal_d == 1
            value = 0.5 if is_halfway else 0.0
            matrix[free] = (value * np.eye(len(matrix)))[free]
            notes.append(
                f"{name}{lag} cannot be estimated from {counted(rows, 'row')} after differencing, "
                f"since no two of them are {lag * differences.period} apart. It is held at "
                f"{value:g}; give more rows to fit it."
            )
        held = held._replace(**{name: factor})
    return replace(restrictions, held=held) if notes else restrictions, tuple(notes)


def refuse_short_sample(restrictions: Restrictions, prepared: Prepared, method: str) -> None:
    """Stop if the likelihood has no maximum, for want of rows."""
    held, terms, differences = restrictions.held, restrictions.terms, prepared._differences
    k, skipped = len(held.level), skipped_rows(terms, method)
    # Even the exact likelihood has no maximum if the rows after the first p can be fitted exactly.
    given = len(held.phi) if np.isnan(held.phi).any() and not terms else 0
    ar, ma = held.operators(differences.period)
    if not counts_every_row(method):
        given = ar.degree
    level = bool(np.isnan(held.level).any())
    per_equation = sum(np.isnan(factor).sum(axis=(0, 2)) for factor in held[:4])
    linear = (np.isnan(term_values(terms)).sum() + sum(term.start_size for term in terms)) // k
    needed = given + int(np.max(per_equation)) + int(linear) + level + k + bool(terms)
    needed = max(needed, len(held.phi) + 1, len(held.theta) + 1, 2)
    if (longest := max(ar.degree, ma.degree)) > _LONGEST_UNSEEN_LAG:
        needed = max(needed, longest + 1)
    observed = int(np.isfinite(prepared._levels[skipped:]).sum(axis=0).min())
    if observed - differences.lost >= needed:
        return
    if terms:
        raise InputError(
            f"This model needs {needed + skipped + differences.lost} rows, and there are "
            f"{observed + min(skipped, len(prepared._levels))}. Lower the orders or the delays, "
            "or give more rows."
        )
    need = f"This model needs {needed} rows after differencing. "
    raise short_sample(max(observed - differences.lost, 0), k, level, need)
