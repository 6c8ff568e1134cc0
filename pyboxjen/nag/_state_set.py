"""G13BGF and G13BHF: updating a multi-input model's state set, and forecasting from it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models import TransferState
from pyboxjen.models.internal import Array, NoiseOrders, instabilities, warn_if_unstable
from pyboxjen.nag import _multi_input as shared
from pyboxjen.nag._arguments import array, check_workspace, integer, leading_dimension, padded, used
from pyboxjen.nag._failure import UNDEFINED, guarded


class G13bgfResult(NamedTuple):
    """The outputs of `g13bgf`. After a failure, the arrays are None.

    Attributes
    ----------
    sttf : ndarray, shape (NSTTF,)
        The state set after the new rows.
    xxyn : ndarray, shape (LDXXYN, NSER)
        A copy of XXYN. Unless KZEF is 0, its new rows hold the inputs' components and the noise.
    res : ndarray, shape (NNV,)
        The residuals of the new rows, which are their one-step forecast errors.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> from pyboxjen.nag import g13bgf
    >>> g13bgf([10.0], mr=[1, 0, 0, 0, 0, 0, 0], para=[0.5, 0], xxyn=[[8.0]]).res.tolist()
    [3.0]
    """

    sttf: Array = UNDEFINED
    xxyn: Array = UNDEFINED
    res: Array = UNDEFINED
    ifail: int = 0


class G13bhfResult(NamedTuple):
    """The outputs of `g13bhf`. After a failure, the arrays are None.

    Attributes
    ----------
    xxyn : ndarray, shape (LDXXYN, NSER)
        A copy of XXYN. If KZEF is 0, it has the forecasts in its last column. Otherwise it holds
        the forecasts of the inputs' components and of the noise.
    fva, fsd : ndarray, shape (NFV,)
        The forecasts and their standard errors.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> from pyboxjen.nag import g13bhf
    >>> g13bhf([10.0], mr=[1, 0, 0, 0, 0, 0, 0], para=[0.5, 0], nfv=2, rmsxy=[4]).fva.tolist()
    [5.0, 2.5]
    """

    xxyn: Array = UNDEFINED
    fva: Array = UNDEFINED
    fsd: Array = UNDEFINED
    ifail: int = 0


def _state_of(
    sttf: object, nsttf: object, mr: object, nser: object, mt: object, para: object, npara: object
) -> TransferState:
    orders = shared.orders_of(mr, nser, mt)
    values = shared.sized(sttf, nsttf, "STTF", *orders)
    return shared.state_of(*orders, shared.sized(para, npara, "PARA", *orders), values)


def _new_rows(xxyn: object, ldxxyn: object, count: object, name: str) -> tuple[Array, int]:
    table = array(xxyn, "XXYN", "LDXXYN,NSER")
    if (rows := integer(count, name, len(table))) < 1:
        raise InputError(f"{name} is {rows}. Give at least one row.")
    leading_dimension(ldxxyn, "LDXXYN", table, rows, name, 3)
    return table, rows


def g13bgf(
    sttf: ArrayLike,
    nsttf: int | None = None,
    mr: ArrayLike | None = None,
    nser: int | None = None,
    mt: ArrayLike | None = None,
    para: ArrayLike | None = None,
    npara: int | None = None,
    nnv: int | None = None,
    xxyn: ArrayLike | None = None,
    ldxxyn: int | None = None,
    kzef: int = 0,
    wa: ArrayLike | None = None,
    iwa: int | None = None,
    ifail: int = 0,
) -> G13bgfResult:
    """Bring a state set up to date with new rows of the inputs and the output.

    The model is that of `g13bef`, and its parameters stay as they are.

    Parameters
    ----------
    sttf : array_like, shape (NSTTF,)
        The state set, from `g13bef` or `g13bgf`.
    nsttf : int, default None
        The length of the state set. None gives the length of `sttf`.
    mr : array_like, shape (7,)
        The noise's orders p, d, q, P, D, Q and s. The period s is 0 if there are no seasons.
    nser : int, default None
        The number of series: the inputs and the output. None gives the columns of `mt`.
    mt : array_like, shape (4, NSER), default None
        A column for each input, and an unused last one. The rows are the delay b, the degree q of
        ω, the degree p of δ, and r. A simple input, z = ωx, has r = 1. A transfer function has
        r = 2 to take the input as 0 before the data, or r = 3 to estimate that time's effect.
        None means that there are no inputs.
    para : array_like, shape (NPARA,)
        The noise's φ, θ, Φ and Θ; each input's ω and δ; and c, the differenced noise's mean.
    npara : int, default None
        The number of parameters, c included. None gives the length of `para`.
    nnv : int, default None
        The number of new rows. None gives all the rows of `xxyn`.
    xxyn : array_like, shape (LDXXYN, NSER)
        A row for each new time: the inputs, and then the output.
    ldxxyn : int, default None
        The first dimension of `xxyn`, which is checked if it is given.
    kzef : int, default 0
        Unless it is 0, the returned `xxyn` holds the inputs' components and the noise.
    wa, iwa : default None
        NAG's work array and its length. They are not used.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.

    Returns
    -------
    G13bgfResult
        `sttf`, `xxyn`, `res` and `ifail`. The codes are those of `g13bhf`.

    Examples
    --------
    >>> from pyboxjen.nag import g13bgf
    >>> model = {"mr": [1, 0, 0, 0, 0, 0, 0], "mt": [[0, 0], [0, 0], [0, 0], [1, 0]]}
    >>> found = g13bgf([4.0], **model, para=[0.5, 2, 0], xxyn=[[10, 23], [11, 24]])
    >>> found.sttf.tolist(), found.res.tolist()
    ([2.0], [1.0, 0.5])
    """

    def run() -> G13bgfResult:
        state = _state_of(sttf, nsttf, mr, nser, mt, para, npara)
        (table, rows), count = _new_rows(xxyn, ldxxyn, nnv, "NNV"), len(state.input_names) + 1
        shared.refuse_surplus(count, nser, "XXYN", table)
        check_workspace(wa, iwa, 0, 4)
        *inputs, output = used(table, "XXYN", rows, count).T
        warn_if_unstable(state._terms, shared.CALLER)
        moved = state._advance(inputs, output)
        values = moved.state.to_nag().sttf
        shared.refuse_overflow(values, moved.shocks)
        if shared.wants_components(kzef):
            table[:rows, :count] = np.vstack([moved.effects, moved.noise]).T
        return G13bgfResult(values, table, moved.shocks)

    return guarded("G13BGF", ifail, G13bgfResult, run)


def _least_workspace(state: TransferState, nfv: int, orders: list[NoiseOrders]) -> int:
    """The lesser of the document's two sizes: for a long forecast its rough one is the smaller."""
    arrays, responses = state.to_nag(), state._terms
    nsttf = len(arrays.sttf)
    ncf = max(each.parameters for each in (NoiseOrders._make(arrays.mr.tolist()), *orders))
    ncj = 1 + max((response.past_size for response in responses), default=0)
    nck = nfv + max((max(r.memory, len(r.delta)) for r in responses), default=0)
    ncl = max(nsttf, ncf, ncj, nck)
    return min(max(nsttf + 4 * ncf, ncl) + 3 * ncl + nfv, 4 * (nsttf + nfv + ncf))


def _forecasts(
    state: TransferState,
    table: Array,
    nfv: int,
    sources: shared.InputModels,
    variance: float,
    kzef: int,
) -> G13bhfResult:
    """G13BHF's results, from checked arguments."""
    count, components = len(state.input_names), shared.wants_components(kzef)
    found = shared.forecasts(state, used(table, "XXYN", nfv, count), sources, variance, components)
    table = padded(table, len(table), max(table.shape[1], count + 1))
    table[:nfv, : count + 1] = found.rows
    return G13bhfResult(table, found.fva, found.fsd)


def g13bhf(
    sttf: ArrayLike,
    nsttf: int | None = None,
    mr: ArrayLike | None = None,
    nser: int | None = None,
    mt: ArrayLike | None = None,
    para: ArrayLike | None = None,
    npara: int | None = None,
    nfv: int | None = None,
    xxyn: ArrayLike | None = None,
    ldxxyn: int | None = None,
    mrx: ArrayLike | None = None,
    parx: ArrayLike | None = None,
    ldparx: int | None = None,
    rmsxy: ArrayLike | None = None,
    kzef: int = 0,
    wa: ArrayLike | None = None,
    iwa: int | None = None,
    ifail: int = 0,
) -> G13bhfResult:
    """Forecast the output from a state set, given the inputs' future values.

    The model is that of `g13bef`. The variance at lead l is V(ψ₀² + … + ψₗ₋₁²) for the noise, plus
    a like sum for each input whose future values are themselves forecasts.

    Parameters
    ----------
    sttf : array_like, shape (NSTTF,)
        The state set, from `g13bef` or `g13bgf`.
    nsttf : int, default None
        The length of the state set. None gives the length of `sttf`.
    mr : array_like, shape (7,)
        The noise's orders p, d, q, P, D, Q and s. The period s is 0 if there are no seasons.
    nser : int, default None
        The number of series: the inputs and the output. None gives the columns of `mt`.
    mt : array_like, shape (4, NSER), default None
        A column for each input, and an unused last one. The rows are the delay b, the degree q of
        ω, the degree p of δ, and r. A simple input, z = ωx, has r = 1. A transfer function has
        r = 2 to take the input as 0 before the data, or r = 3 to estimate that time's effect.
        None means that there are no inputs.
    para : array_like, shape (NPARA,)
        The noise's φ, θ, Φ and Θ; each input's ω and δ; and c, the differenced noise's mean.
    npara : int, default None
        The number of parameters, c included. None gives the length of `para`.
    nfv : int, default None
        The number of forecasts. None gives one for each row of `xxyn`.
    xxyn : array_like, shape (LDXXYN, NSER), default None
        A row for each future time, with the inputs' values. The last column, the output's, is not
        read and may be left out. With no inputs, give `nfv` instead.
    ldxxyn : int, default None
        The first dimension of `xxyn`, which is checked if it is given.
    mrx : array_like, shape (7, NSER), default None
        A column for each input: the orders, as in `mr`, of the model that forecast it. None gives
        zeros. These models change only the standard errors.
    parx : array_like, shape (LDPARX, NSER), default None
        A column for each input: the φ, θ, Φ and Θ of that model. None if no model has any.
    ldparx : int, default None
        The first dimension of `parx`, which is checked if it is given.
    rmsxy : array_like, shape (NSER,)
        The residual variance of each input's model, or 0 if its future is known; then the noise's,
        which is ``s / ndf`` from `g13bef`.
    kzef : int, default 0
        Unless it is 0, the returned `xxyn` holds the inputs' components and the noise.
    wa, iwa : default None
        NAG's work array and its length. They are not used, but a length too small for NAG fails.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.

    Returns
    -------
    G13bhfResult
        `xxyn`, `fva`, `fsd` and `ifail`. The code is 1 or 2 if NSTTF or NPARA does not fit the
        orders; 3, 4 or 5 if LDXXYN, IWA or LDPARX is too small; 6 for an r that is not 1, 2 or 3;
        and -99 if the results overflow.

    Examples
    --------
    >>> from pyboxjen.nag import g13bhf
    >>> model = {"mr": [1, 0, 0, 0, 0, 0, 0], "mt": [[0, 0], [0, 0], [0, 0], [1, 0]]}
    >>> found = g13bhf([2.0], **model, para=[0.5, 2, 0], xxyn=[[12], [13]], rmsxy=[0, 4])
    >>> found.fva.tolist(), found.fsd.round(3).tolist()
    ([25.0, 26.5], [2.0, 2.236])
    """

    def run() -> G13bhfResult:
        state = _state_of(sttf, nsttf, mr, nser, mt, para, npara)
        future, count = xxyn, len(state.input_names) + 1
        if xxyn is None and not state.input_names:
            future = np.zeros((max(integer(ldxxyn, "LDXXYN", integer(nfv, "NFV")), 0), 0))
        table, rows = _new_rows(future, ldxxyn, nfv, "NFV")
        variances = shared.variances_of(rmsxy, count)
        sources = shared.input_models(mrx, parx, ldparx, variances[:-1])
        shared.refuse_surplus(count, nser, "XXYN", table, rmsxy)
        check_workspace(wa, iwa, _least_workspace(state, rows, sources.orders), 4)
        warn_if_unstable(state._terms, shared.CALLER)
        return _forecasts(state, table, rows, sources, variances[-1], kzef)

    return guarded("G13BHF", ifail, G13bhfResult, run)


def g13bhf_with_notes(given: Mapping[str, Any]) -> tuple[G13bhfResult, list[str]]:
    """G13BHF on its arrays and KZEF, with the warnings returned and not issued."""
    notes: list[str] = []

    def run() -> G13bhfResult:
        state = _state_of(given["sttf"], None, given["mr"], None, given["mt"], given["para"], None)
        table, rows = _new_rows(given["xxyn"], None, None, "NFV")
        variances = shared.variances_of(given["rmsxy"], len(state.input_names) + 1)
        sources = shared.input_models(given["mrx"], given["parx"], None, variances[:-1])
        notes.extend(instabilities(state._terms))
        return _forecasts(state, table, rows, sources, variances[-1], given["kzef"])

    return guarded("G13BHF", 0, G13bhfResult, run), notes
