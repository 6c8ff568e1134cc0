"""The decoupling transformation (Tiao and Box 1979, 6.4)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.roots import companion
from pyboxjen.models._data.intake import column_means
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.regression import lagged_columns


@dataclass(frozen=True, eq=False)
class Decoupling(Immutable):
    """A transformation y = Qz after which each block of y can be forecast from its own past.

    For an autoregression of order p above 1, Q acts on (z(t), …, z(t − p + 1)).

    Attributes
    ----------
    eigenvalues : ndarray of complex
        Those of the coefficient matrix φ, in descending modulus.
    matrix : ndarray
        Q.
    blocks : ndarray
        Q φ Q⁻¹, which is block diagonal.
    sizes : tuple of int
        The size of each block: 1 for a real eigenvalue, and 2 for a complex pair.
    sigma : ndarray
        The covariance of the shocks of y.
    series : ndarray or None
        y itself, from the differenced series less their means: a row for each of a fit's
        `prepared.values`, with NaN where a lag or a gap leaves it unknown. None for a `Process`.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> scc = bj.datasets.load("scc")
    >>> sum(bj.VARMA((1, 0, 0)).fit(scc).decouple().sizes)
    3
    """

    eigenvalues: NDArray[np.complex128]
    matrix: Array
    blocks: Array
    sizes: tuple[int, ...]
    sigma: Array
    series: Array | None = None


def decouple(model: Model, differenced: Array | None = None) -> Decoupling:
    """The transformation for a pure autoregression, or for a moving average of order 1."""
    if bool(model.ar.degree) == bool(model.ma.degree) or model.ma.degree > 1:
        raise InputError(
            "Decoupling needs a pure autoregression or a moving average of order 1. Fit one first."
        )
    transition = companion((model.ar if model.ar.degree else model.ma).expanded)
    values, vectors = np.linalg.eig(transition.T)
    if np.linalg.cond(vectors) > 1e7:
        raise InputError(
            "The coefficients lack a full set of eigenvectors, so the series cannot be decoupled. "
            "Free some held coefficients, or lower the order."
        )
    rows, ordered, sizes = [], [], []
    for position in np.argsort(-np.abs(values), kind="stable"):
        value, vector = values[position], vectors[:, position]
        vector = vector / vector[np.abs(vector).argmax()]
        if value.imag >= 0:
            sizes.append(2 if value.imag else 1)
            rows += [vector.real, vector.imag][: sizes[-1]]
            ordered += [value, value.conjugate()][: sizes[-1]]
    matrix = np.array(rows)
    membership = np.repeat(np.arange(len(sizes)), sizes)
    blocks = (matrix @ transition @ np.linalg.inv(matrix)) * (membership[:, None] == membership)
    loading, lags, series = matrix[:, : model.k], len(matrix) // model.k, None
    if differenced is not None:
        mean = model.mean if model.stationary else column_means(differenced)
        before = np.full((lags - 1, model.k), np.nan)
        scaled = np.vstack([before, (differenced - mean) / model.scale])
        series = lagged_columns(scaled, range(lags), lags - 1) @ matrix.T
    return Decoupling(
        np.array(ordered, dtype=complex),
        matrix / np.tile(model.scale, lags),
        blocks,
        tuple(sizes),
        loading @ model.correlation @ loading.T,
        series,
    )
