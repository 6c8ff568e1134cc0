"""Exact and approximate relations among series (Tiao and Box 1979, 6.1 and 6.2)."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable, positive_number, whole_number
from pyboxjen.models._data.intake import DataLike, complete_rows
from pyboxjen.models._data.preparation import Prepared, prepare
from pyboxjen.models._engine.regression import lagged_columns

# A relation is approximate if it leaves less than this share of the variance of a series' shocks.
_NEARLY = 1e-3
# A term is shown in such a relation if its |t| is above this.
_CLEAR = 4.0
_FEWEST_SPARE_ROWS = 5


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
    approximate : tuple of str
        The equation of each relation that holds nearly, as it does in rounded data. Its error's
        variance is below a thousandth of that of its series' own shocks.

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
    approximate: tuple[str, ...] = ()

    @property
    def covariance_eigenvalues(self) -> Array:
        """Those of `covariance`, ascending, which Tiao and Box print. They depend on the units."""
        return np.asarray(np.maximum(np.linalg.eigvalsh(self.covariance), 0.0))

    @property
    def covariance_eigenvectors(self) -> Array:
        """A row for each of `covariance_eigenvalues`."""
        return signed_rows(np.linalg.eigh(self.covariance)[1].T)

    @property
    def notes(self) -> tuple[str, ...]:
        """A warning for each approximate relation."""
        return tuple(
            f"The series obey an approximate relation: {equation}. If one was computed from the "
            "others, leave it out: the estimates that involve them are unstable."
            for equation in self.approximate
        )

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
                f"{value:+.6g} {_lagged_name(self.names, lag, column)}"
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
        others = [f"{value:.4g}" for value in self.covariance_eigenvalues]
        found = [
            *self.equations(),
            *(f"An approximate relation: {one}" for one in self.approximate),
        ]
        return _text.paragraphs(
            _text.matrix("eigenvalue", self.eigenvectors.round(4), labels, self.names),
            _text.matrix(
                "of covariances", self.covariance_eigenvectors.round(4), others, self.names
            ),
            "\n".join(found) or "There is no exact relation.",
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


def _regression(columns: Array, target: int, others: list[int]) -> tuple[Array, Array, float]:
    """The coefficients, their t, and the residuals' variance, for centred columns."""
    inverse = np.linalg.pinv(columns[:, others])
    solution = inverse @ columns[:, target]
    errors = columns[:, target] - columns[:, others] @ solution
    variance = float(errors @ errors) / max(len(columns) - len(others) - 1, 1)
    with np.errstate(all="ignore"):
        ratios = np.nan_to_num(np.abs(solution) / np.sqrt(variance * (inverse**2).sum(axis=1)))
    return solution, ratios, variance


def _approximate(
    columns: Array, mean: Array, spread: Array, names: Sequence[str]
) -> tuple[str, ...]:
    """The equations among standardised series and their lags that leave next to no error.

    A smooth series leaves little error on its own past, so that is the yardstick, not its variance.
    """
    k, centres, equations = len(names), columns.mean(axis=0), []
    centred, kept = columns - centres, list(range(columns.shape[1]))
    if k < 2 or len(columns) < 2 * len(kept) + _FEWEST_SPARE_ROWS:
        return ()
    own = [_regression(centred, column, kept[column + k :: k])[2] for column in range(k)]
    root = np.asarray(np.linalg.qr(centred, "r"))
    while len(present := [column for column in kept if column < k]) > 1:
        # Each series' variance given everything else, from the inverse of the cross-products.
        precision = (np.linalg.pinv(root[:, kept]) ** 2).sum(axis=1)[: len(present)]
        shares = 1 / (precision * (len(columns) - len(kept)) * np.take(own, present))
        if not shares.min() < _NEARLY:
            break
        kept.remove(target := present[int(shares.argmin())])
        others = list(kept)
        while (found := _regression(centred, target, others))[1].min() < _CLEAR and others[1:]:
            del others[int(found[1].argmin())]
        places, units = [target, *others], np.tile(spread, len(centres) // k)
        weights = np.append(1.0, -found[0]) * spread[target] / units[places]
        constant = weights @ (centres * units + np.tile(mean, len(centres) // k))[places]
        error = np.sqrt(found[2]) * spread[target]
        labels = (_lagged_name(names, *divmod(place, k)) for place in others)
        terms = [
            f"{'+' if weight < 0 else '-'} {abs(weight):.4g} {label}"
            for label, weight in zip(labels, weights[1:], strict=True)
        ]
        if abs(constant) > 2 * error:
            terms.append(f"{'-' if constant < 0 else '+'} {abs(constant):.4g}")
        right = " ".join(terms).removeprefix("+ ")
        equations.append(f"{names[target]}(t) = {right}, to within about {error:.2g}")
    return tuple(equations)


def _lagged_name(names: Sequence[str], lag: int, column: int) -> str:
    return f"{names[column]}(t-{lag})" if lag else f"{names[column]}(t)"


def relation_notes(data: DataLike, lags: int) -> tuple[str, ...]:
    """The warnings of approximate relations, at no more lags than the rows can show."""
    for tried in dict.fromkeys([lags, min(lags, 1), 0]):
        with suppress(InputError):
            if notes := exact_relations(data, tried).notes:
                return notes
    return ()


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
    return relations_of(prepared, lags, tolerance)


def relations_of(
    prepared: Prepared, lags: int, tolerance: float = 1e-8, used: NDArray[np.bool_] | None = None
) -> Relations:
    """`exact_relations`, of those rows after the first `lags` that are `used`."""
    standard, mean, spread = prepared._standardised(independent=False)
    k, columns = len(mean), lagged_columns(standard, range(lags + 1), lags)
    columns = complete_rows(columns if used is None else columns[used])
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
    near = () if len(exact) else _approximate(columns, mean, spread, prepared.names)
    return Relations(values, vectors, covariance, coefficients, constants, prepared.names, near)
