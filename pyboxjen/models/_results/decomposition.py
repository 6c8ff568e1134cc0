"""Data taken apart by a model: the effect of each term, and the noise that is left."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import is_time, label, row_at
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable, is_whole
from pyboxjen.models._basics.filters import concatenated, last
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.one_step import one_step
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.terms import Response, observed_names
from pyboxjen.models._engine.terms.design import Design
from pyboxjen.models._engine.terms.effects import effects_of, skipped_rows, total_effect

# The number of rows that are known, or the date of the last of them; None for all.
OriginLike = int | str | date | np.datetime64 | None


def term_inputs(terms: Sequence[Response], given: Data, first: int = 0) -> list[Array]:
    """Each term's input after its transform, for the rows of `given`, which begin at row `first`.

    `given` has a column for each of `observed_names`, in that order, and perhaps others after.
    """
    powers = {term.name: term.power for term in terms if term.event is None}
    observed: dict[str, Array] = {}
    if powers:
        own = Data(given.values[:, : len(powers)], tuple(powers), given.index)
        observed = dict(zip(powers, columns.levels(own, list(powers.values())), strict=True))
    return [
        term.event.values(first, len(given.values)) if term.event else observed[term.name]
        for term in terms
    ]


@dataclass(frozen=True, eq=False)
class Decomposition(Immutable):
    """`given` holds the inputs as the user gave them. `method` is the likelihood that is used."""

    model: Model
    terms: tuple[Response, ...]
    prepared: Prepared
    given: Array
    method: str

    @property
    def rows(self) -> int:
        """The number of rows of data."""
        return len(self.given)

    @property
    def skipped(self) -> int:
        """The rows at the start in which some term's effect is not known."""
        return skipped_rows(self.terms, self.method)

    @property
    def fewest_rows(self) -> int:
        """The number of rows that a forecast needs."""
        needed = self.skipped + self.model.fewest_rows(self.method)
        return max([needed, *(max(term.memory, len(term.delta)) for term in self.terms)])

    @cached_property
    def inputs(self) -> list[Array]:
        """Each term's input, after its transform."""
        given = Data(self.given, observed_names(self.terms), self.prepared._data.index)
        return term_inputs(self.terms, given)

    @cached_property
    def effects(self) -> list[Array]:
        """Each term's effect, on the transformed scale."""
        return effects_of(self.terms, self.inputs, self.skipped)

    @cached_property
    def explained(self) -> Array:
        """The terms' effects on each series, (rows, k)."""
        return total_effect(self.terms, self.effects, self.rows, self.model.k)

    @property
    def noise(self) -> Array:
        """The prepared series before differencing, less the terms' effects."""
        return self.prepared._levels - self.explained

    @cached_property
    def evaluation(self) -> Evaluation:
        """The model on the noise, from the row after those that are skipped."""
        return Evaluation(self.model, self.noise[self.skipped :], self.method)

    def with_effects(self, noise: Array) -> Array:
        """Values of the noise at the last rows, as values of the transformed series."""
        first = self.rows - len(noise)
        return noise + self.explained[first:] + self.prepared._line(first, len(noise))

    def at_every_row(self, values: Array) -> Array:
        """Values for the last rows, with NaN at the rows before them."""
        return np.vstack([np.full((self.rows - len(values), values.shape[1]), np.nan), values])

    @cached_property
    def one_step(self) -> tuple[Array, Array]:
        """The noise's one-step predictions and their variances, for the rows of `evaluation`."""
        return one_step(self.evaluation)

    def linear_columns(self, restrictions: Restrictions) -> tuple[Array, NDArray[np.bool_]]:
        """The free linear coefficients' differenced columns, and which of them are simple.

        The simple ones, the means and the terms with no lags, are what "marginal" integrates out.
        """
        free_means = np.isnan(restrictions.held.level)
        free_means &= restrictions.level == "mean" or bool(free_means.all())
        pairs = zip(restrictions.terms, self.terms, strict=True)
        held = [replace(term, delta=fitted.delta) for term, fitted in pairs]
        levels, differences = np.zeros_like(self.noise), self.model.differences
        design = Design(held, self.inputs, levels, differences, free_means, self.method)
        return design.noise(np.zeros(len(design.kind))).slopes, design.is_simple

    def pasts(self) -> tuple[Array, ...]:
        """Each term's block of the state: its last inputs, and then its last effects."""
        parts = zip(self.terms, self.inputs, self.effects, strict=True)
        return tuple(
            concatenated(last(x, term.memory), last(z, len(term.delta))) for term, x, z in parts
        )

    def head(self, origin: OriginLike) -> "Decomposition":
        """The same model on the rows that are known at a forecast's origin, as a user gives it."""
        if origin is None:
            return self
        index, rows = self.prepared._data.index, cast(object, origin)
        # A number beyond the rows can only be a label, such as a year.
        labelled = is_whole(rows) and rows > self.rows and index is not None
        if is_time(origin) or (labelled and str(origin) in map(label, index)):
            rows = row_at(origin if is_time(origin) else str(origin), index, "origin") + 1
        if not is_whole(rows) or not self.fewest_rows <= rows <= self.rows:
            raise InputError(
                f"origin is {origin!r}. It counts the rows that are known: give {self.fewest_rows} "
                f"to {self.rows}, or the date of the last of them."
            )
        if rows == self.rows:
            return self
        return replace(self, prepared=self.prepared._head(int(rows)), given=self.given[:rows])
