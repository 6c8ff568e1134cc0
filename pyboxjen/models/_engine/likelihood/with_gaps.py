"""The exact likelihood of what was observed, for series with gaps.

Each gap is filled with any number, and gets a pulse whose size m is integrated out (Gómez, Maravall
and Peña 1999). The rows u = ar(B) w are a moving average, whose covariance V is banded, and the
pulses' columns A in those equations are banded too. So everything follows from one banded system,

    K [λ; −m] = [u; 0],   K = [V A; A′ 0],   −2 log L = (nk − gaps) log 2π + log|det K| + u′λ,

at a cost in proportion to the rows, however many gaps there are and wherever the roots lie. The
gradient with respect to K is half of K⁻¹ less the solution's outer product, and is needed only
within the band. The gaps' block of −K⁻¹ is the covariance of the interpolations.
"""

from collections.abc import Callable
from contextlib import suppress
from math import log, pi

import numpy as np
from scipy.linalg import block_diag

from pyboxjen.models._basics.arrays import Array, covariance_root
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.operators import Operator, delayed, impulses, undelayed, window
from pyboxjen.models._engine.likelihood.complete import Ending, Equations, Gradient, Likelihood
from pyboxjen.models._engine.likelihood.few_gaps import FewGapsLikelihood
from pyboxjen.models._engine.likelihood.gaps import Gaps, bridged
from pyboxjen.models._engine.likelihood.linear import Columns, solve_columns
from pyboxjen.models._engine.likelihood.tridiagonal import Tridiagonal
from pyboxjen.models._engine.methods import InadmissibleError


class GapLikelihood(Equations):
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
        super().__init__(ar, ma, sigma, method)
        self._gaps, k = gaps, len(sigma)
        try:
            self._system = Tridiagonal(*self._blocks())
        except np.linalg.LinAlgError as error:
            raise InadmissibleError("the observed rows do not determine the gaps") from error
        filtered = self._filtered(series, intercept, columns)
        if columns is None:
            filtered, self._series = filtered[None], self._series[None]
        right = gaps.spread(filtered)
        self._solved = self._system.solve(right)
        self._observed = gaps.equations * k - len(gaps.rows)
        total = self._observed * log(2 * pi)
        if method == "least-squares":
            total += self._observed * self._log_variance
        else:
            total += self._system.log_determinant
        if columns is not None:
            products = np.tensordot(right, self._solved, axes=((0, 1), (0, 1)))
            self.solution = solve_columns(products, columns)
            mix = self.solution.mix
            self._series = np.tensordot(mix, self._series, axes=1)
            self._solved = self._solved @ mix.T
            total += self.solution.value
        self._adjoint = gaps.gathered(self._solved)
        self.shocks = ma.apply_transposed(self._adjoint[0]).dot(sigma)
        self.corrections: Array = -self._solved[gaps.block, gaps.slot, 0]
        # This is λ′Vλ, which equals u′λ but does not cancel where a filling is far out.
        self.squares = float(np.vdot(self.shocks.dot(self._precision), self.shocks))
        if self.presample is not None:
            first = window(self._adjoint[0], 0, self.presample.lags).ravel()
            self.squares += float(first.dot(self.presample.covariance).dot(first))
        self.value = (total + self.squares) / 2
        if not abs(self.value) < np.inf:
            raise InadmissibleError("the covariance of the rows is singular")

    def _blocks(self) -> tuple[Array, Array]:
        """K's blocks on the diagonal, and those below it."""
        gaps, k = self._gaps, len(self._sigma)
        width, rows = gaps.length * k, 2 * gaps.length
        # The first two blocks of V show all of it, since the later ones repeat the second.
        self._loadings = delayed(self._ma.apply(impulses(rows, k)), rows)
        self._weighted = (self._sigma @ self._loadings.reshape(rows, k, -1)).reshape(rows * k, -1)
        covariance = self._loadings.T.dot(self._weighted)
        if self.presample is not None:
            reach = len(self.presample.covariance)
            covariance[:reach, :reach] += self.presample.covariance
        blocks = np.zeros((2, gaps.blocks, gaps.size, gaps.size))
        diagonal, below = blocks[0], blocks[1, :-1]
        diagonal[0, :width, :width] = covariance[:width, :width]
        diagonal[1:, :width, :width] = covariance[width:, width:]
        below[:, :width, :width] = covariance[width:, :width]
        self._clear_padding(diagonal, below)
        inside, places, transposes = gaps.entries
        flat = blocks.reshape(-1)
        flat[places] = flat[transposes] = self._ar.apply(gaps.pulses)[inside]
        block, slot = gaps.unused
        diagonal[block, slot, slot] = 1.0
        return diagonal, below

    def _clear_padding(self, diagonal: Array, below: Array) -> None:
        """Zero the equations of the last block that lie beyond the sample."""
        gaps, k = self._gaps, len(self._sigma)
        beyond = slice((gaps.equations - (gaps.blocks - 1) * gaps.length) * k, gaps.length * k)
        diagonal[-1, beyond] = diagonal[-1, :, beyond] = below[-1:, beyond] = 0.0

    def gradient(self) -> Gradient:
        gaps, k, solved = self._gaps, len(self._sigma), self._solved
        width, rows = gaps.length * k, 2 * gaps.length
        blocks = np.zeros((2, gaps.blocks, gaps.size, gaps.size))
        diagonal, below = blocks[0], blocks[1, :-1]
        grad_sigma = np.zeros((k, k))
        if self._method == "least-squares":
            grad_sigma += self._observed * self._precision / 2
        else:
            diagonal[...], below[...] = self._system.inverse_blocks()
        diagonal -= solved @ solved.swapaxes(1, 2)
        below -= solved[1:] @ solved[:-1].swapaxes(1, 2)
        self._clear_padding(diagonal, below)

        coupled = below.sum(axis=0)[:width, :width]
        first, later = diagonal[0, :width, :width], diagonal[1:].sum(axis=0)[:width, :width]
        grad_covariance = np.block([[first, coupled.T], [coupled, later]]) / 2
        grad_weights = undelayed(2 * self._weighted.dot(grad_covariance), k)
        grad_ma = -grad_weights[:, 1 : self._ma.degree + 1].transpose(1, 2, 0)
        loadings = self._loadings.reshape(rows, k, -1)
        pulled = self._loadings.dot(grad_covariance).reshape(loadings.shape)
        grad_sigma += (pulled @ loadings.swapaxes(1, 2)).sum(axis=0)

        inside, places, _ = gaps.entries
        grad_pulses = np.zeros(gaps.pulses.shape)
        grad_pulses[inside] = blocks.reshape(-1)[places]
        grad_ar, grad_filtered = self._ar_gradient(self._adjoint)
        grad_ar -= self._ar.lagged_products(grad_pulses, gaps.pulses)
        gradient = Gradient(grad_ar, grad_ma, grad_sigma, grad_filtered)
        if self.presample is None:
            return gradient
        reach = len(self.presample.covariance)
        return self._add_presample(gradient, grad_covariance[:reach, :reach])

    def noise(self) -> Array:
        return super().noise() + self._gaps.differences.of(self._gaps.placed(self.corrections))

    def weighted(self, rows: Array) -> Array:
        return self._gaps.gathered(self._system.solve(self._gaps.spread(rows)))

    def variances(self) -> Array:
        """The variance of each gap, given all that was observed."""
        gaps = self._gaps
        diagonal = self._system.inverse_blocks()[0]
        return np.asarray(np.maximum(-diagonal[gaps.block, gaps.slot, gaps.slot], 0.0))

    def ending(self, rows: int) -> Ending:
        gaps, (n, k), q = self._gaps, self.shocks.shape, self._ma.degree
        # Each unknown's covariances with u make a right-hand side: the shocks', v's, the gaps'.
        recent = min(q, n)
        shocks_prior: Array = np.asarray(np.kron(np.eye(recent), self._sigma))
        moving = self._ma.apply(shocks_prior.reshape(recent * k, recent, k))
        omega = np.zeros((0, 0))
        if self.presample is not None and self.presample.lags > n:
            omega = self.presample.covariance
        late = np.flatnonzero(gaps.rows >= len(gaps.missing) - rows)
        with_rows = [
            window(moving, recent - n, n),
            window(-omega.reshape(len(omega), len(omega) // k, k), 0, n),
            np.zeros((len(late), n, k)),
        ]
        prior = block_diag(shocks_prior, omega, np.zeros((len(late), len(late))))
        found = np.zeros((1, 0))
        if len(prior):
            right = gaps.spread(np.concatenate(with_rows))
            right[gaps.block[late], gaps.slot[late], np.arange(-len(late), 0)] = -1.0
            flat = right.reshape(-1, len(prior)).T
            covariance = prior - flat.dot(self._system.solve(right).reshape(-1, len(prior)))
            found = np.vstack([flat.dot(self._solved[..., 0].ravel()), covariance_root(covariance)])
        shocks, start, corrections = np.split(found, np.cumsum([recent * k, len(omega)]), axis=1)
        levels = np.zeros((len(found), rows, k))
        levels[:, gaps.rows[late] - len(gaps.missing), gaps.series[late]] = corrections
        return Ending(
            window(shocks.reshape(len(found), recent, k), recent - q, q),
            start.reshape(len(found), len(omega) // k, k)[:, n:],
            levels,
        )


WithGaps = FewGapsLikelihood | GapLikelihood


def _with_gaps(
    series: Array,
    ar: Operator,
    ma: Operator,
    sigma: Array,
    method: str,
    intercept: Array | None,
    columns: Columns | None,
    gaps: Gaps,
) -> WithGaps:
    """Columns are the faster for a few gaps. Blocks hold for any roots, and for least squares."""
    arguments = series, ar, ma, sigma, method, intercept, columns, gaps
    if gaps.are_few and method != "least-squares":
        with suppress(InadmissibleError):
            return FewGapsLikelihood(*arguments)
    return GapLikelihood(*arguments)


def _as_white_noise(series: Array, gaps: Gaps) -> WithGaps:
    k = series.shape[-1]
    none, plain = Operator(np.zeros((0, k, k))), Gaps(gaps.missing, gaps.differences, 0, 0, 0)
    return _with_gaps(series, none, none, np.eye(k), "exact", None, None, plain)


def gap_remover(gaps: Gaps | None) -> Callable[[Array], Array]:
    """A function that takes from differenced series (c, n, k) their fit by the gaps' pulses."""
    if gaps is None:
        return lambda series: series
    return _as_white_noise(gaps.differences.of(np.zeros(gaps.missing.shape)), gaps).weighted


def smoothly_filled(levels: Array, differences: Differences) -> Array:
    """`levels` with the values in its gaps that make its differences least."""
    filled = bridged(levels)
    if differences.lost < 2:
        return filled
    gaps = Gaps(np.isnan(levels), differences, 0, 0, 0)
    return filled + gaps.placed(_as_white_noise(differences.of(filled), gaps).corrections)


def likelihood(
    series: Array,
    ar: Operator,
    ma: Operator,
    sigma: Array,
    method: str,
    intercept: Array | None = None,
    columns: Columns | None = None,
    gaps: Gaps | None = None,
) -> Equations:
    """The evaluation that suits the series: the fastest that allows for its gaps."""
    if gaps is None:
        return Likelihood(series, ar, ma, sigma, method, intercept, columns)
    return _with_gaps(series, ar, ma, sigma, method, intercept, columns, gaps)
