"""Exact relations and the decoupling transformation (Tiao and Box 1979, 6.1, 6.2 and 6.4)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, positive_number, whole_number
from pyboxjen.models._basics.roots import companion
from pyboxjen.models._data.intake import DataLike, complete_rows
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.regression import lagged_columns


def signed_rows(vectors: Array) -> Array:
    """The rows, each with the sign that makes its largest element positive."""
    largest = vectors[np.arange(len(vectors)), np.abs(vectors).argmax(axis=1)]
    return np.asarray(vectors * np.sign(largest)[:, None])


@dataclass(frozen=True, eq=False, repr=False)
class Relations(Immutable):
    """The eigen-analysis of series' covariance, or of their residuals', from `exact_relations`.

    Each eigenvalue near zero gives a relation, Σₗ coefficients[r, l] · z(t − l) = constants[r].

    Attributes
    ----------
    eigenvalues : ndarray, shape (k,)
        Those of the standardised series, ascending.
    eigenvectors : ndarray, shape (k, k)
        A row for each eigenvalue.
    covariance : ndarray, shape (k, k)
        The covariance that was analysed, in the data's units.
    coefficients : ndarray, shape (relations, lags + 1, k)
        The relations, in the data's units.
    constants : ndarray, shape (relations,)
        What each relation sums to.
    names : tuple of str
        The series' names.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> sales = {"home": [3, 5, 4, 8, 6], "away": [1, 4, 2, 2, 7], "all": [4, 9, 6, 10, 13]}
    >>> bj.exact_relations(sales).coefficients.round(6).tolist()
    [[[-1.0, -1.0, 1.0]]]
    """

    eigenvalues: Array
    eigenvectors: Array
    covariance: Array
    coefficients: Array
    constants: Array
    names: tuple[str, ...]

    def equations(self) -> list[str]:
        """The relations as text.

        Returns
        -------
        list of str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> sales = {"home": [3, 5, 4, 8, 6], "away": [1, 4, 2, 2, 7], "all": [4, 9, 6, 10, 13]}
        >>> bj.exact_relations(sales).equations()
        ['-1 home(t) -1 away(t) +1 all(t) = 0']
        """
        return [
            " ".join(
                f"{value:+.6g} {self.names[column]}(t{f'-{lag}' if lag else ''})"
                for (lag, column), value in np.ndenumerate(relation)
                if value
            )
            + f" = {constant:.6g}"
            for relation, constant in zip(self.coefficients, self.constants, strict=True)
        ]

    def summary(self) -> str:
        """The eigenvalues, their vectors and any relations.

        Returns
        -------
        str

        Examples
        --------
        >>> import pyboxjen as bj
        >>> scc = bj.datasets.load("scc")
        >>> print(bj.exact_relations(scc).summary().splitlines()[-1])
        There is no exact relation.
        """
        labels = [f"{value:.4g}" for value in self.eigenvalues]
        return _text.paragraphs(
            _text.matrix("eigenvalue", self.eigenvectors.round(4), labels, self.names),
            "\n".join(self.equations()) or "There is no exact relation.",
        )

    def __repr__(self) -> str:
        return self.summary()


def _independent_columns(columns: Array, tolerance: float) -> list[int]:
    """Those that keep a variance of `tolerance` after a regression on the ones before them."""
    remainder, kept = np.asarray(np.linalg.qr(columns / np.sqrt(len(columns)), "r")), []
    for position in range(columns.shape[1]):
        column = remainder[:, position]
        if (variance := column @ column) >= tolerance:
            kept.append(position)
            remainder = remainder - np.outer(column, column @ remainder / variance)
    return kept


def exact_relations(data: DataLike, lags: int = 0, *, tolerance: float = 1e-8) -> Relations:
    """Find exact linear relations among series, which must be removed before they are modelled.

    A relation is Σₗ cₗ′ z(t − l) = constant, summed over l = 0 to `lags`. With gaps, only the rows
    that are complete with all their lags are used.

    Parameters
    ----------
    data : array_like, mapping, Table, DataFrame or Prepared
        A row for each time and a column for each of k series. NaN is a missing value.
    lags : int, default 0
        How many earlier rows a relation may involve.
    tolerance : float, default 1e-8
        A combination of the standardised series is exact if its variance is below this. Raise it
        for data that were rounded after one series was computed from the others.

    Returns
    -------
    Relations
        Printing it gives the eigenvalues and the equations.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> sales = {"home": [3, 5, 4, 8, 6], "away": [1, 4, 2, 2, 7], "all": [4, 9, 6, 10, 13]}
    >>> bj.exact_relations(sales).equations()
    ['-1 home(t) -1 away(t) +1 all(t) = 0']
    """
    prepared, lags = prepare(data), whole_number(lags, "lags")
    tolerance = positive_number(tolerance, "tolerance")
    n, k = len(prepared), len(prepared.names)
    if lags > (largest := (n - k - 1) // (k + 1)):
        raise InputError(
            f"{n} rows of {k} series allow at most {max(largest, 0)} lags, and need {k + 1} rows "
            "for none. Lower lags, or give more rows."
        )
    standard, mean, spread = prepared._standardised(independent=False)
    columns = complete_rows(lagged_columns(standard, range(lags + 1), lags))
    if len(columns) <= columns.shape[1]:
        raise InputError(
            f"The gaps leave {_text.counted(len(columns), 'complete row')} with {lags} lags, and "
            f"{columns.shape[1] + 1} are needed. Lower lags, or leave out the series with the most "
            "gaps."
        )
    centres = columns.mean(axis=0)
    present, past = np.hsplit(columns - centres, [k])
    # A relation holds in the past too. Without its oldest terms there, it has only one form.
    kept, solution = _independent_columns(past, tolerance), np.zeros((lags * k, k))
    solution[kept] = np.linalg.lstsq(past[:, kept], present, rcond=None)[0]
    residuals = present - past @ solution
    _, singular, vectors = np.linalg.svd(residuals / np.sqrt(len(residuals)), full_matrices=False)
    values, vectors = singular[::-1] ** 2, signed_rows(vectors[::-1])
    exact = vectors[values < tolerance]
    weights = np.hstack([exact, -exact @ solution.T])
    for row, relation in enumerate(weights):
        # Eliminate, so that independent relations come out one by one and not mixed.
        pivot = np.abs(relation[:k]).argmax()
        relation /= relation[pivot]
        others = np.arange(len(weights)) != row
        weights[others] -= np.outer(weights[others, pivot], relation)
    weights[np.abs(weights) < 1e-7] = 0.0
    units = spread[np.abs(weights[:, :k]).argmax(axis=1)]
    coefficients = weights.reshape(-1, lags + 1, k) / spread * units[:, None, None]
    levels = centres.reshape(lags + 1, k) * spread + mean
    terms = coefficients * levels
    constants = terms.sum(axis=(1, 2))
    constants[np.abs(constants) < 1e-12 * (np.abs(terms).sum(axis=(1, 2)) + units)] = 0.0
    covariance = residuals.T @ residuals / len(residuals) * np.outer(spread, spread)
    return Relations(values, vectors, covariance, coefficients, constants, prepared.names)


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


def decouple(model: Model) -> Decoupling:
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
    loading = matrix[:, : model.k]
    return Decoupling(
        np.array(ordered, dtype=complex),
        matrix / np.tile(model.scale, len(matrix) // model.k),
        blocks,
        tuple(sizes),
        loading @ model.correlation @ loading.T,
    )
