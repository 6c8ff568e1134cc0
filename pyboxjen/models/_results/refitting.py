"""A fit's free parameters, and the same fit made again with something changed."""

from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from pyboxjen.models._basics.arrays import Array, read_only
from pyboxjen.models._basics.box_cox import inverse_box_cox
from pyboxjen.models._data.intake import Data
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.estimation import Estimated, estimate
from pyboxjen.models._engine.parameters import parameter_names
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import observed_names, term_values
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results.decomposition import term_inputs
from pyboxjen.models._results.on_data import ModelOnData


def prepared_like(prepared: Prepared, powers: Array, first: int, stop: int) -> Prepared:
    """These rows of the same data, under these powers and the same other steps, with no labels."""
    outliers: dict[int, list[int]] = {}
    for row, column in prepared.outliers:
        if first <= row < stop:
            outliers.setdefault(column, []).append(row - first)
    found = prepare(
        Data(prepared._data.values[first:stop], prepared.names, None),
        transform=[None if np.isnan(power) else power for power in powers],
        detrend=prepared.trend.any(axis=0).tolist(),
        outliers=outliers,
    )
    return replace(found, _differences=prepared._differences)


class Refittable(ModelOnData):
    """A model on its data, of which some parameters were estimated."""

    @cached_property
    def _free(self) -> Any:
        return self._estimate.restrictions.free

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        return self._estimate.uncertainty()

    def _all_values(self, level: str) -> Array:
        noise = self._model.blocks._replace(level=getattr(self._model, level))
        return np.append(noise.flat(), term_values(self._terms))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the free parameters, such as "theta1" or "phi1[share,cars]"."""
        names = parameter_names(self._model.blocks, self.names, self._uncertainty.level)
        pairs = zip([*names, *self._term_labels()], self._free, strict=True)
        return tuple(name for name, free in pairs if free)

    @property
    def parameters(self) -> Array:
        """The free parameters' estimates, in the order of `parameter_names`."""
        return np.asarray(read_only(self._all_values(self._uncertainty.level)[self._free]))

    def _line_coefficients(self) -> int:
        """Those of the lines that `detrend` fitted, less any that a mean or difference absorbs."""
        differences = len(self._model.differences.lags)
        free_level = np.isnan(self._estimate.restrictions.held.level)
        counts = np.maximum(2 - differences - free_level, 0)
        return int(counts[self._prepared.trend.any(axis=0)].sum())

    @property
    def _parameter_count(self) -> int:
        """Every coefficient that was fitted, with the Box-Cox powers and Σ's."""
        k, starts = self._model.k, sum(term.start_size for term in self._terms)
        others = starts + self._line_coefficients() + len(self._estimate.free_powers)
        return int(self._free.sum()) + others + k * (k + 1) // 2

    def _as_estimated(self) -> Self:
        """The fit without any rows that were added after it was made."""
        if (rows := self._estimate.rows) is None or rows == len(self._given):
            return self
        return replace(self, _prepared=self._prepared._head(rows), _given=self._given[:rows])

    def _refitted(
        self,
        restrictions: Restrictions,
        starts: int | None,
        *,
        warm: bool = True,
        goal: float | None = None,
    ) -> Self:
        """The fit under other restrictions, searched for from this one if `warm`.

        With a `goal`, it is the first fit found with that log-likelihood, or else a refusal.
        """
        method = self._parts.method if self.method == "yule-walker" else self.method
        start = Estimated(self._model, self._terms, self._estimate) if warm else None
        given = Data(self._given, observed_names(restrictions.terms), None)
        sample = Sample(self._prepared, term_inputs(restrictions.terms, given))
        model, terms, found = estimate(
            sample, restrictions, Settings(method, starts, goal=goal), start
        )
        notes = tuple(dict.fromkeys(self._estimate.notes + found.notes))
        found = replace(found, notes=notes, free_powers=self._estimate.free_powers)
        return replace(
            self, method=method, _model=model, _terms=terms, _estimate=found, _specification=None
        )

    def _on_rows(self, first: int, stop: int) -> Self:
        """The fit to these rows alone. It leaves out any event that is over before they begin."""
        held, kept = self._estimate.restrictions.terms, []
        for number, term in enumerate(held):
            event = term.event and term.event._replace(row=term.event.row - first)
            if (
                event is None
                or len(term.delta)
                or event.row + term.memory + (event.kind == "pulse") > 0
            ):
                kept.append((number, event))
        terms, held = (
            tuple(replace(each[number], event=event) for number, event in kept)
            for each in (self._terms, held)
        )
        prepared = prepared_like(self._prepared, self.powers, first, stop)
        shorter = replace(self, _prepared=prepared, _given=self._given[first:stop], _terms=terms)
        return shorter._refitted(replace(self._estimate.restrictions, terms=held), None)

    def _at_maximum(self) -> Self:
        """The fit at the maximum of a true likelihood of its rows, as a likelihood ratio needs."""
        if self.method == self._parts.method and self._estimate.rows == len(self._given):
            return self
        return replace(self, method=self._parts.method)._refitted(self._estimate.restrictions, 1)

    @property
    def _loglik_in_units(self) -> float:
        """`loglik` with the transforms' Jacobian: that of the data themselves."""
        prepared, parts = self._prepared, self._parts
        if np.isnan(prepared.powers).all():
            return self.loglik
        levels = prepared._levels + prepared._line(0, parts.rows)
        counted = ~np.isnan(levels)
        counted[: self._first_counted] = False
        for column, observed in enumerate(~np.isnan(levels[parts.skipped :].T)):
            counted[parts.skipped + self._stand_ins(observed), column] = False
        counted &= np.nan_to_num(prepared.powers, nan=1.0) != 1
        values = inverse_box_cox(levels, prepared.powers)
        powers = np.broadcast_to(prepared.powers, values.shape)[counted]
        with np.errstate(divide="ignore"):
            return self.loglik + float((powers - 1) @ np.log(values[counted]))

    def _stand_ins(self, observed: Any) -> Any:
        """The later rows that the differences use up, in place of gaps among the first ones."""
        differences, rows = self._model.differences, list[int]()
        if not observed[: differences.lost].all():
            starts = np.eye(differences.lost)[~observed[: differences.lost], :, None]
            future = np.zeros((len(starts), len(observed) - differences.lost, 1))
            paths = differences.continued(starts, future)[..., 0]
            for row in np.flatnonzero(observed[differences.lost :]).tolist():
                if np.linalg.matrix_rank(paths[:, [*rows, row]]) > len(rows):
                    rows.append(row)
                if len(rows) == len(starts):
                    break
        return np.array(rows, dtype=int) + differences.lost
