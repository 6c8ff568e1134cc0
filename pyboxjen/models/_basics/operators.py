"""Matrix polynomials in the backshift B, applied to series and inverted as banded systems.

A series is an array (..., n, k): time is the last axis but one. Values before the first row are
zero. Coefficients c have shape (lags, k, k) and stand for I − c₁B − c₂B² − ….
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dtbtrs

from pyboxjen.models._basics.arrays import Array

# A long series is solved in pieces whose band has about this many elements and stays in cache.
_BAND_ELEMENTS = 1 << 16
# Up to this width, one solve with both factors multiplied out beats a solve with each.
_NARROW_BAND = 32
_NEGLIGIBLE_WEIGHT = 1e-17


def _multiply(coefficients: Array, step: int, series: Array) -> Array:
    if not len(coefficients):
        return series
    result = series.copy()
    for lag, matrix in enumerate(coefficients, 1):
        past = series[..., : -lag * step, :]
        result[..., lag * step :, :] -= past * matrix if len(matrix) == 1 else past @ matrix.T
    return result


@lru_cache(maxsize=64)
def _band_positions(lags: int, k: int) -> NDArray[np.intp]:
    """Where each of the band's k distinct columns lies in a padded block column."""
    column = np.arange(k)[:, None]
    return ((np.arange((lags + 1) * k) + column) * k + column).reshape(1, -1)


def band_of(coefficients: Array, rows: int) -> Array:
    """The polynomial as a lower triangular matrix for `rows` rows, in LAPACK's band storage."""
    lags, k, _ = coefficients.shape
    column = np.zeros((lags + 2, k, k))
    column[1:-1] = -coefficients
    return column.take(_band_positions(lags, k)).repeat(rows, axis=0).reshape(rows * k, -1).T


def solve_band(band: Array, columns: Array, transpose: str = "N", overwrite: bool = False) -> Array:
    """band⁻¹ columns, for a unit lower triangular band, or with "T" for its transpose.

    With `overwrite`, columns in Fortran order are solved in place.
    """
    if not columns.size:
        # Given no columns, SciPy's wrapper solves one anyway, in memory that is not the array's.
        return columns
    solved: Array = dtbtrs(band, columns, "L", transpose, "U", overwrite)[0]
    return solved


def _divide(coefficients: Array, step: int, series: Array) -> Array:
    lags, k, _ = coefficients.shape
    n = series.shape[-2]
    if not lags or n <= step:
        return series
    if step > 1:
        # A polynomial in B^s acts on s interleaved series, each with a narrow band.
        batch, cycles = series.shape[:-2], -(-n // step)
        padded = np.zeros((*batch, cycles * step, k))
        padded[..., :n, :] = series
        seasons = padded.reshape(-1, cycles, step, k).swapaxes(1, 2)
        solved = _divide(coefficients, 1, seasons).swapaxes(1, 2)
        return solved.reshape(padded.shape)[..., :n, :]
    rows = min(n, max(_BAND_ELEMENTS // ((lags + 1) * k * k), 4 * lags))
    band = band_of(coefficients, rows)
    result = np.array(series, order="C").reshape(-1, n, k)
    for start in range(0, n, rows):
        piece = result[:, start : start + rows]
        if start:
            for lag, matrix in enumerate(coefficients, 1):
                reach = min(lag, piece.shape[1])
                piece[:, :reach] += result[:, start - lag : start - lag + reach] @ matrix.T
        flat = piece.reshape(len(piece), -1).T
        solved = solve_band(band[:, : len(flat)], flat, overwrite=True)
        if rows == n:
            return np.asarray(solved.T.reshape(series.shape))
        piece[...] = solved.T.reshape(piece.shape)
    return result.reshape(series.shape)


class Operator:
    """The product (I − c₁B − …)(I − C₁B^s − …) of a regular and a seasonal factor."""

    def __init__(self, regular: Array, seasonal: Array | None = None, period: int = 1) -> None:
        self.regular = regular
        self.seasonal = regular[:0] if seasonal is None else seasonal
        self.period = period
        self.k: int = regular.shape[1]
        self.degree = len(regular) + period * len(self.seasonal)
        self._expanded = None if len(self.seasonal) else regular
        self._band: Array | None = None

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_band": None}

    @property
    def expanded(self) -> Array:
        """The product's coefficients, (degree, k, k)."""
        if self._expanded is None:
            self._expanded = self._multiplied_out()
        return self._expanded

    def _multiplied_out(self) -> Array:
        p = len(self.regular)
        product = np.zeros((self.degree, self.k, self.k))
        product[:p] = self.regular
        for cycle, matrix in enumerate(self.seasonal, 1):
            lag = cycle * self.period
            product[lag - 1] += matrix
            product[lag : lag + p] -= self.regular @ matrix
        return product

    def at_one(self) -> Array:
        """The polynomial's value at B = 1."""
        return np.asarray(np.eye(self.k) - self.expanded.sum(axis=0))

    def apply(self, series: Array) -> Array:
        """The operator times `series`. With no coefficients, this is `series` itself."""
        return _multiply(self.regular, 1, _multiply(self.seasonal, self.period, series))

    def _solve_short(self, series: Array, transpose: str) -> Array | None:
        """A small system in one call, with its band kept for the next; None for any other."""
        rows, width = series.shape[-2], (self.degree + 1) * self.k
        size = rows * self.k
        if (
            not (self.degree and series.size)
            or width > _NARROW_BAND
            or size * width > _BAND_ELEMENTS
        ):
            return None
        band = self._band
        if band is None or band.shape[1] < size:
            band = self._band = band_of(self.expanded, rows)
        solved = solve_band(band[:, :size], series.reshape(-1, size).T, transpose)
        return solved.T.reshape(series.shape)

    def solve(self, series: Array) -> Array:
        """The operator's inverse times `series`."""
        if (solved := self._solve_short(series, "N")) is not None:
            return solved
        return _divide(self.seasonal, self.period, _divide(self.regular, 1, series))

    def apply_transposed(self, series: Array) -> Array:
        """The adjoint of `apply`: transposed coefficients, backwards in time."""
        inner = _multiply(self.regular.swapaxes(1, 2), 1, series[..., ::-1, :].copy())
        return _multiply(self.seasonal.swapaxes(1, 2), self.period, inner)[..., ::-1, :]

    def solve_transposed(self, series: Array) -> Array:
        """The adjoint of `solve`."""
        if (solved := self._solve_short(series, "T")) is not None:
            return solved
        inner = _divide(self.seasonal.swapaxes(1, 2), self.period, series[..., ::-1, :])
        return np.ascontiguousarray(_divide(self.regular.swapaxes(1, 2), 1, inner)[..., ::-1, :])

    def inverse_weights(self, n: int, margin: int) -> Array:
        """The inverse's response to `impulses`, cut `margin` rows after it has died out."""
        rows = 64 + 32 * self.degree if self.degree else 1
        while 2 * (rows + margin) < n:
            weights = self.solve(impulses(rows + margin, self.k))
            tail = np.abs(weights[:, rows - self.degree :]).max(initial=0.0)
            if not self.degree or not _NEGLIGIBLE_WEIGHT < tail < np.inf:
                return weights
            rows *= 4
        return self.solve(impulses(n, self.k))

    def lagged_products(self, adjoint: Array, series: Array) -> Array:
        """Σₜ adjointₜ series′ₜ₋ₗ, shaped like `expanded`, at the lags l that the factors reach."""
        products = np.zeros((self.degree, self.k, self.k))
        if adjoint.ndim == 3 and len(adjoint) == 1:
            adjoint, series = adjoint[0], series[0]
        columns = adjoint.swapaxes(-1, -2)
        for cycle in range(len(self.seasonal) + 1):
            first = cycle * self.period
            for lag in range(max(first, 1), first + len(self.regular) + 1):
                if adjoint.ndim == 2:
                    products[lag - 1] = columns[:, lag:].dot(series[:-lag])
                else:
                    products[lag - 1] = (columns[:, :, lag:] @ series[:, :-lag]).sum(axis=0)
        return products

    def factor_gradients(self, gradient: Array) -> tuple[Array, Array]:
        """A gradient with respect to `expanded`, carried back to the two factors."""
        p = len(self.regular)
        regular, seasonal = gradient[:p], np.empty_like(self.seasonal)
        for cycle, matrix in enumerate(self.seasonal):
            lag = (cycle + 1) * self.period
            cross = gradient[lag : lag + p]
            regular = regular - cross @ matrix.T
            seasonal[cycle] = gradient[lag - 1] - (
                self.regular.reshape(-1, self.k).T @ cross.reshape(-1, self.k)
            )
        return regular, seasonal


def impulses(n: int, k: int) -> Array:
    """k series of n rows, (k, n, k): the c-th is zero but for a one in column c of row 0."""
    series = np.zeros((k, n, k))
    series.reshape(-1)[:: n * k + 1] = 1.0
    return series


def as_matrices(responses: Array) -> Array:
    """Responses to `impulses` as one matrix for each lag."""
    return responses.transpose(1, 2, 0)


def differencing(
    d: int, seasonal_d: int, period: int, k: int, other_lags: Sequence[int] = ()
) -> Operator:
    """(1 − B)^d (1 − B^s)^D, and (1 − B^l) for each other lag l, for each of k series."""

    def factor(lags: Sequence[int]) -> Array:
        product = np.zeros(sum(lags) + 1)
        product[0] = 1.0
        for lag in lags:
            product[lag:] = product[lag:] - product[:-lag]
        return -product[1:, None, None] * np.eye(k)

    return Operator(factor([*[1] * d, *other_lags]), factor([1] * seasonal_d), period)


def delayed(weights: Array, lags: int) -> Array:
    """The (k, m, k) responses to `impulses`, for an impulse at each of the first `lags` rows."""
    k, m, _ = weights.shape
    padded = np.zeros((k, m + lags, k))
    padded[:, lags:] = weights
    series, row, item = padded.strides
    windows: Array = np.ndarray((lags, k, m * k), float, padded, lags * row, (-row, series, item))
    return np.ascontiguousarray(windows).reshape(lags * k, m * k)


def undelayed(gradient: Array, k: int) -> Array:
    """The adjoint of `delayed`."""
    lags, m = len(gradient) // k, gradient.shape[1] // k
    padded = np.zeros((lags, k, m + lags, k))
    padded[:, :, :m] = gradient.reshape(lags, k, m, k)
    lag, series, row, item = padded.strides
    windows: Array = np.ndarray((lags, k, m * k), float, padded, 0, (lag + row, series, item))
    return np.asarray(windows.sum(axis=0).reshape(k, m, k))


def window(rows: Array, start: int, length: int) -> Array:
    """Rows `start` to `start + length` of (..., n, k), with zeros where there are none."""
    result = np.zeros((*rows.shape[:-2], length, rows.shape[-1]))
    known = rows[..., max(start, 0) : max(start + length, 0), :]
    result[..., max(-start, 0) : max(-start, 0) + known.shape[-2], :] = known
    return result
