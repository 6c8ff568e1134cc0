"""G13DMF and G13DBF: correlation matrices, and the partial autocorrelations that follow."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models import whittle_recursion
from pyboxjen.models.internal import (
    Array,
    as_data,
    autocovariances,
    checked_covariance,
    column_means,
    to_correlation,
)
from pyboxjen.nag._arguments import array, check_workspace, integer, leading_dimension, padded, used
from pyboxjen.nag._failure import UNDEFINED, NagError, guarded

# A series is practically constant if it varies by no more than this, relative to its size.
_ROUNDING = 8 * np.finfo(float).eps


class G13dmfResult(NamedTuple):
    """The outputs of `g13dmf`. They are None where a failure left them undefined.

    Attributes
    ----------
    wmean : ndarray, shape (K,)
        The mean of each series.
    r0 : ndarray, shape (KMAX, K)
        The matrix at lag 0. For correlations, its diagonal holds the standard deviations.
    r : ndarray, shape (KMAX, KMAX, M)
        ``r[i, j, l - 1]`` pairs series i at time t − l with series j at time t.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> from pyboxjen.nag import g13dmf
    >>> g13dmf("V", m=1, w=[[1, 2, 4, 5]]).r0.tolist()
    [[2.5]]
    """

    wmean: Array = UNDEFINED
    r0: Array = UNDEFINED
    r: Array = UNDEFINED
    ifail: int = 0


class G13dbfResult(NamedTuple):
    """The outputs of `g13dbf`. They are None where a failure left them undefined.

    Attributes
    ----------
    p : ndarray, shape (NK,)
        The multiple squared partial autocorrelation at each lag: 1 − v(l)/v(l − 1).
    v0 : float
        The determinant of C0.
    v : ndarray, shape (NK,)
        For each order, the determinant of the prediction errors' covariance matrix, over `v0`.
    d : ndarray, shape (NSM, NSM, NK)
        Those covariance matrices.
    db : ndarray, shape (NSM, NS)
        The covariance matrix of the errors in predicting backwards, at the last order.
    w, wb : ndarray, shape (NSM, NSM, NK)
        The coefficients of the forward and the backward prediction, at the last order.
    nvp : int
        The last order that was reached. It is NK unless the routine failed.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> from pyboxjen.nag import g13dbf
    >>> g13dbf([[4.0]], [[[2.0]]]).d.round(6).tolist()
    [[[3.0]]]
    """

    p: Array = UNDEFINED
    v0: float = UNDEFINED
    v: Array = UNDEFINED
    d: Array = UNDEFINED
    db: Array = UNDEFINED
    w: Array = UNDEFINED
    wb: Array = UNDEFINED
    nvp: int = 0
    ifail: int = 0


def _lag_last(matrices: Array, rows: int, lags: int) -> Array:
    return padded(np.moveaxis(matrices, 0, -1), rows, rows, lags)


def _moments(series: Array, lags: int, kmax: int, correlations: bool) -> G13dmfResult:
    mean = column_means(as_data(series).values)
    constant = np.ptp(series, axis=0) <= _ROUNDING * np.abs(series).max(axis=0)
    values = autocovariances(np.where(constant, 0.0, series - mean), lags)
    constant |= values[0].diagonal() == 0
    if correlations:
        variances = values[0].diagonal()
        values = to_correlation(values, np.where(variances > 0, variances, 1.0))
        np.fill_diagonal(values[0], np.sqrt(variances))
    result = G13dmfResult(
        mean, padded(values[0], kmax, len(mean)), _lag_last(values[1:], kmax, lags)
    )
    if constant.any():
        raise NagError(
            f"series {constant.argmax() + 1} is constant but for rounding, so its results are 0. "
            "Leave it out.",
            2,
            result,
        )
    return result


def g13dmf(
    matrix: str,
    k: int | None = None,
    n: int | None = None,
    m: int | None = None,
    w: ArrayLike | None = None,
    kmax: int | None = None,
    ifail: int = 0,
) -> G13dmfResult:
    """The sample cross-covariance or cross-correlation matrices of several series.

    The covariance at lag l is R(i,j,l) = (1/N) Σ (wᵢ(t − l) − w̄ᵢ)(wⱼ(t) − w̄ⱼ). `g13dbf` pairs the
    series the other way round, so swap the first two axes of `r` for it.

    Parameters
    ----------
    matrix : {"V", "R"}
        "V" for covariances, or "R" for correlations.
    k, n : int, default None
        The number of series, and of values in each. None gives the shape of `w`.
    m : int
        The largest lag.
    w : array_like, shape (KMAX, N)
        A row for each series, and a column for each time.
    kmax : int, default None
        The first dimension of `w`, which is checked if it is given.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.

    Returns
    -------
    G13dmfResult
        `wmean`, `r0`, `r` and `ifail`. The code is 1 if MATRIX, K, N, M or KMAX is out of range.
        It is 2 if a series is practically constant, and that series' results are then 0.

    Examples
    --------
    >>> from pyboxjen.nag import g13dmf
    >>> found = g13dmf("R", m=1, w=[[1, 2, 4, 5], [3, 1, 2, 6]])
    >>> found.wmean.tolist(), found.r[:, :, 0].round(2).tolist()
    ([3.0, 3.0], [[0.3, 0.68], [-0.34, -0.07]])
    """

    def run() -> G13dmfResult:
        data, kind = array(w, "W", "KMAX,N"), str(matrix)[:1].upper()
        if m is None:
            raise InputError("M is missing. Give the number of lags.")
        count, rows = integer(k, "K", len(data)), integer(n, "N", data.shape[1])
        if kind not in ("R", "V"):
            raise NagError(f"MATRIX is {matrix!r}. Give 'R' or 'V'.", 1)
        if count < 1 or not 1 <= (lags := integer(m, "M")) < rows:
            raise NagError(
                f"K is {count}, N is {rows} and M is {m}. Give K >= 1 and 1 <= M < N; W has a row "
                "for each series.",
                1,
            )
        leading = leading_dimension(kmax, "KMAX", data, count, "K", 1)
        return _moments(used(data, "W", count, rows).T, lags, leading, kind == "R")

    return guarded("G13DMF", ifail, G13dmfResult, run)


def _partials(zero: Array, lagged: Array, nsm: int) -> G13dbfResult:
    """`lagged` is C(NS,NS,NK)."""
    ns, _, nk = lagged.shape
    try:
        checked_covariance(zero, "C0")
    except InputError:
        p, v, d, w, wb = *np.zeros((2, nk)), *np.zeros((3, nsm, nsm, nk))
        zeros = G13dbfResult(p, 0.0, v, d, np.zeros((nsm, ns)), w, wb, 0)
        raise NagError("C0 is not positive-definite. Check its upper triangle.", 2, zeros) from None
    with np.errstate(all="ignore"):
        found = whittle_recursion(np.concatenate([zero[None], lagged.T]))
        logs, nvp, none = found.log_determinants, found.order, np.zeros((0, ns, ns))
        result = G13dbfResult(
            p=padded(-np.expm1(np.diff(logs)) + 0.0, nk),
            v0=float(np.exp(logs[0])),
            v=padded(np.exp(logs[1:] - logs[0]), nk),
            d=_lag_last(found.sigma[1:], nsm, nk),
            db=padded(found.backward_sigma[-1], nsm, ns),
            w=_lag_last(found.forward[-1] if nvp else none, nsm, nk),
            wb=_lag_last(found.backward[-1] if nvp else none, nsm, nk),
            nvp=nvp,
        )
    if nvp < nk:
        raise NagError(
            f"the prediction error variance at lag {nvp + 1} is not positive-definite, so the "
            f"results stop at NVP = {nvp}. Check C, or lower NK.",
            3,
            result,
        )
    return result


def g13dbf(
    c0: ArrayLike,
    c: ArrayLike,
    nsm: int | None = None,
    ns: int | None = None,
    nl: int | None = None,
    nk: int | None = None,
    wa: ArrayLike | None = None,
    iwa: int | None = None,
    ifail: int = 0,
    *,
    ldc0: int | None = None,
) -> G13dbfResult:
    """The multivariate partial autocorrelations, from autocovariance matrices.

    Whittle's recursion solves for the predictions x(t) = W₁x(t − 1) + … + Wₗx(t − l) + error, of
    each order l up to `nk`.

    Parameters
    ----------
    c0 : array_like, shape (NSM, NS)
        The covariance matrix at lag 0. Only its upper triangle is read.
    c : array_like, shape (NSM, NSM, NL)
        ``c[i, j, l - 1]`` is the covariance of series i at time t with series j at time t − l.
        Correlations may be given in place of covariances.
    nsm : int, default None
        The first dimension of `c0` and `c`, which is checked if it is given.
    ns : int, default None
        The number of series. None gives the columns of `c0`.
    nl : int, default None
        The number of lags in `c`. None gives all that it has.
    nk : int, default None
        The largest order. None gives `nl`.
    wa, iwa : default None
        NAG's work array and its length. They are not used, but a length too small for NAG fails.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.
    ldc0 : int, default None
        The name that `nsm` has from NAG's Mark 24 on.

    Returns
    -------
    G13dbfResult
        `p`, `v0`, `v`, `d`, `db`, `w`, `wb`, `nvp` and `ifail`. The code is 1 for a size out of
        range, and 2 if C0 is not positive-definite. It is 3 if the recursion broke down, and the
        results up to order `nvp` are then returned.

    Examples
    --------
    >>> from pyboxjen.nag import g13dbf
    >>> found = g13dbf([[1.0]], [[[0.5, 0.25]]])
    >>> found.p.round(6).tolist(), found.w[0, 0].round(6).tolist()
    ([0.25, 0.0], [0.5, 0.0])
    """

    def run() -> G13dbfResult:
        zero, lagged = array(c0, "C0", "NSM,NS"), array(c, "C", "NSM,NSM,NL")
        series, given = integer(ns, "NS", zero.shape[1]), integer(nl, "NL", lagged.shape[2])
        lags = integer(nk, "NK", given)
        if series < 1 or not 1 <= lags <= given:
            raise NagError(
                f"NS is {series}, NL is {given} and NK is {lags}. Give NS >= 1 and 1 <= NK <= NL.",
                1,
            )
        if ldc0 is not None and nsm is not None and ldc0 != nsm:
            raise InputError(f"NSM is {nsm} and LDC0 is {ldc0}. They are one argument: give one.")
        size, name = (nsm, "NSM") if ldc0 is None else (ldc0, "LDC0")
        leading = leading_dimension(size, name, zero, series, "NS", 1)
        check_workspace(wa, iwa, (2 * series + 1) * series, 1)
        if lagged.shape[:2] != (leading, leading) or lagged.shape[2] < given:
            raise InputError(
                f"C has shape {lagged.shape}. Give C(NSM,NSM,NL), with the lag last: "
                f"{(leading, leading, given)}."
            )
        upper = used(np.triu(zero), "C0", series, series)
        return _partials(
            upper + np.triu(upper, 1).T, used(lagged, "C", series, series, lags), leading
        )

    return guarded("G13DBF", ifail, G13dbfResult, run)
