"""G13DMF and G13DBF: correlation matrices, and the partial autocorrelations that follow."""

from typing import Any, NamedTuple

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import autocovariances, checked_covariance, whittle_recursion
from pyboxjen.models._basics.arrays import Array, to_correlation
from pyboxjen.models._data.intake import as_data, column_means
from pyboxjen.nag._arguments import array, check_workspace, integer, leading_dimension, padded, used
from pyboxjen.nag._failure import NagError, guarded


class G13dmfResult(NamedTuple):
    """WMEAN(K), R0(KMAX,K) and R(KMAX,KMAX,M); None where a failure left them undefined."""

    wmean: Any = None
    r0: Any = None
    r: Any = None
    ifail: int = 0


class G13dbfResult(NamedTuple):
    """G13DBF's outputs, in NAG's order and shapes; None where a failure left them undefined."""

    p: Any = None
    v0: Any = None
    v: Any = None
    d: Any = None
    db: Any = None
    w: Any = None
    wb: Any = None
    nvp: int = 0
    ifail: int = 0


def _lag_last(matrices: Array, rows: int, lags: int) -> Array:
    return padded(np.moveaxis(matrices, 0, -1), rows, rows, lags)


def _moments(series: Array, lags: int, kmax: int, correlations: bool) -> G13dmfResult:
    mean = column_means(as_data(series).values)
    values, constant = autocovariances(series - mean, lags), []
    if correlations:
        variances = values[0].diagonal()
        constant = (np.flatnonzero(variances == 0) + 1).tolist()
        values = to_correlation(values, np.where(variances > 0, variances, 1.0))
        np.fill_diagonal(values[0], np.sqrt(variances))
    result = G13dmfResult(
        mean, padded(values[0], kmax, len(mean)), _lag_last(values[1:], kmax, lags)
    )
    if constant:
        cause = f"series {constant[0]} is constant, so its correlations are 0. Leave it out."
        raise NagError(cause, 2, result)
    return result


def g13dmf(
    matrix: str,
    k: int | None = None,
    n: int | None = None,
    m: int | None = None,
    w: object = None,
    kmax: int | None = None,
    ifail: int = 0,
) -> G13dmfResult:
    """The cross-covariances (`matrix` "V") or cross-correlations ("R") of W(KMAX,N) to lag `m`.

    W has a row for each series. R(i,j,l) pairs series i at t − l with series j at t, with divisor
    N: swap its first two axes for G13DBF. Under "R", R0's diagonal holds the standard deviations.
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
        leading = leading_dimension(kmax, "KMAX", data, count, "K", 3)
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
    c0: object,
    c: object,
    nsm: int | None = None,
    ns: int | None = None,
    nl: int | None = None,
    nk: int | None = None,
    wa: object = None,
    iwa: int | None = None,
    ifail: int = 0,
) -> G13dbfResult:
    """The multivariate partial autocorrelations to lag `nk`, from C0(NSM,NS) and C(NSM,NSM,NL).

    C(i,j,l) is the covariance of series i at t with series j at t − l. Only C0's upper triangle is
    read. `nk` defaults to `nl`.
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
        leading = leading_dimension(nsm, "NSM", zero, series, "NS", 1)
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
