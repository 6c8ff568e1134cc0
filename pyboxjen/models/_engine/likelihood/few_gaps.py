"""The exact likelihood of a series with a few gaps, each of which costs one column.

A gap is filled with any number, and gets a pulse whose size is integrated out. That is the complete
series' likelihood with more columns, so all that is added here is how to read the gaps from it.
"""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator, window
from pyboxjen.models._engine.likelihood.complete import FLOOR, Ending, Likelihood
from pyboxjen.models._engine.likelihood.gaps import Gaps
from pyboxjen.models._engine.likelihood.linear import Columns


class FewGapsLikelihood(Likelihood):
    """One evaluation. `series` holds the differences of the filled rows.

    `corrections` are what must be added to the fillings to give the gaps' expectations.
    """

    def __init__(
        self,
        series: Array,
        ar: Operator,
        ma: Operator,
        sigma: Array,
        method: str,
        intercept: Array | None,
        columns: Columns | None,
        gaps: Gaps,
    ) -> None:
        self._gaps, count = gaps, len(gaps.rows)
        parts = [gaps.columns + FLOOR, np.zeros(count), np.ones(count, dtype=bool)]
        if columns is not None:
            parts = [np.concatenate(pair) for pair in zip(parts, columns[:3], strict=True)]
        both = Columns._make([*parts, count])
        super().__init__(series, ar, ma, sigma, method, intercept, both)
        assert self.solution is not None
        # The gaps' expected corrections, and then their response to each source of error.
        self._gap_mix = self.solution.mix[: 1 + count, 1 : 1 + count]
        self.corrections: Array = self._gap_mix[0]
        coefficients, factor = self.solution.coefficients[count:], self.solution.factor
        own = self.solution._replace(coefficients=coefficients, factor=factor[count:, count:])
        self.solution = None if columns is None else own

    def weighted(self, rows: Array) -> Array:
        pulses = self._ar.apply(self._series[1 : len(self._gap_mix)])[:, self.skipped :]
        weighted = super().weighted(pulses)
        shares = np.tensordot(rows, weighted, axes=((1, 2), (1, 2)))
        return np.asarray(super().weighted(rows) - np.tensordot(shares, weighted, axes=1))

    def variances(self) -> Array:
        """The variance of each gap, given all that was observed."""
        return np.asarray((self._gap_mix[1:] ** 2).sum(axis=0))

    def ending(self, rows: int) -> Ending:
        known, gaps, (n, k), q = (
            super().ending(rows),
            self._gaps,
            self.shocks.shape,
            self._ma.degree,
        )
        sources = slice(1, len(self._gap_mix))
        shocks, start = window(self._shocks[sources], n - q, q), self._start[sources]
        start = start.reshape(len(shocks), start.shape[1] // k, k)[:, n:]
        levels = gaps.placed(self._gap_mix)[:, len(gaps.missing) - rows :]
        return Ending(
            np.concatenate([known.shocks, shocks]),
            np.concatenate([known.start, start]),
            np.concatenate([levels[:1], known.levels[1:], levels[1:]]),
        )
