"""G13BEF and G13BJF: fitting a multi-input model to data, and forecasting from the data."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen.errors import InputError
from pyboxjen.models import Progress
from pyboxjen.models.internal import (
    ROUNDING,
    Array,
    InputOrders,
    NoiseOrders,
    Settings,
    sizes,
    warn_if_unstable,
)
from pyboxjen.nag import _multi_input as shared
from pyboxjen.nag._arguments import array, integer, leading_dimension, padded, used
from pyboxjen.nag._criterion import Point, Problem
from pyboxjen.nag._failure import UNDEFINED, NagError, guarded
from pyboxjen.nag._search import Optimum, search

_CRITERIA = {1: "least-squares", 2: "exact", 3: "marginal"}
# One of NAG's iterations uses the whole curvature, which our search takes several steps to learn.
_STEPS_IN_AN_ITERATION = 10
# The codes that go beyond G13BHF's.
_BAD_OPTION, _BAD_PARAMETERS, _UNDETERMINED, _NOT_CONVERGED = 7, 8, 9, 10


class G13befResult(NamedTuple):
    """The outputs of `g13bef`. After a failure other than IFAIL = 10, they are None.

    Attributes
    ----------
    para : ndarray, shape (NPARA,)
        The estimates: φ, θ, Φ and Θ; each input's ω and δ; and c.
    xxy : ndarray, shape (LDXXY, NSER)
        A copy of XXY. Unless KZEF is 0, its rows hold the inputs' components and the noise.
    itc : int
        The number of iterations that were done.
    sd : ndarray, shape (NPARA,)
        The standard errors: 0 for a c that is held, and NaN for what the data do not determine.
    cm : ndarray, shape (LDCM, NPARA)
        The correlations of the estimates, with 0 and NaN as in `sd`.
    s, d : float
        The sum of squares, and the criterion that was minimised.
    ndf : int
        The degrees of freedom of `s`. The residual variance is ``s / ndf``.
    res : ndarray, shape (NXXY,)
        The residuals of the differenced rows, and then a 0 for each row that differencing used.
    sttf : ndarray, shape (NSTTF,)
        The state set at the last row, for `g13bgf` and `g13bhf`.
    nsttf : int
        Its length.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> from pyboxjen.nag import g13bef
    >>> found = g13bef([2, 0, 0, 0, 0, 0, 0], xxy=bj.datasets.load("sunspots").values)
    >>> found.para.round(1).tolist(), found.ndf
    ([1.4, -0.7, 48.2], 97)
    """

    para: Array = UNDEFINED
    xxy: Array = UNDEFINED
    itc: int = UNDEFINED
    sd: Array = UNDEFINED
    cm: Array = UNDEFINED
    s: float = UNDEFINED
    d: float = UNDEFINED
    ndf: int = UNDEFINED
    res: Array = UNDEFINED
    sttf: Array = UNDEFINED
    nsttf: int = UNDEFINED
    ifail: int = 0


class G13bjfResult(NamedTuple):
    """The outputs of `g13bjf`. After a failure, they are None.

    Attributes
    ----------
    para : ndarray, shape (NPARA,)
        The parameters, with each simple input's ω estimated again.
    xxy : ndarray, shape (LDXXY, NSER)
        A copy of XXY. If KZEF is 0, the forecasts follow the output in its last column. Otherwise
        all NEV + NFV rows hold the inputs' components and the noise.
    rmsxy : ndarray, shape (NSER,)
        The inputs' variances as they were given, and then the estimate of the noise's.
    fva, fsd : ndarray, shape (NFV,)
        The forecasts and their standard errors.
    sttf : ndarray, shape (NSTTF,)
        The state set at row NEV, for `g13bgf` and `g13bhf`.
    nsttf : int
        Its length.
    ifail : int
        0, or the code of the failure.

    Examples
    --------
    >>> from pyboxjen.nag import g13bjf
    >>> found = g13bjf([1, 0, 0, 0, 0, 0, 0], para=[0.5, 0], nfv=2, xxy=[[1], [-2], [3], [4]])
    >>> found.fva.round(6).tolist()
    [2.0, 1.0]
    """

    para: Array = UNDEFINED
    xxy: Array = UNDEFINED
    rmsxy: Array = UNDEFINED
    fva: Array = UNDEFINED
    fsd: Array = UNDEFINED
    sttf: Array = UNDEFINED
    nsttf: int = UNDEFINED
    ifail: int = 0


def _choice(value: object, name: str, meanings: dict[int, str]) -> int:
    choice = int(value) if isinstance(value, bool | np.bool_) else integer(value, name, -1)
    if choice not in meanings:
        choices = ", ".join(f"{key} ({meaning})" for key, meaning in meanings.items())
        raise NagError(f"{name} is {value}. Give one of {choices}.", _BAD_OPTION)
    return choice


def _problem(
    noise: NoiseOrders, orders: list[InputOrders], kfc: object, table: Array, rows: int, name: str
) -> Problem:
    """The model on the first `rows` of XXY, which the argument `name` counts."""
    free_constant = bool(_choice(kfc, "KFC", {0: "hold c", 1: "estimate c"}))
    series = used(table, "XXY", max(rows, 0), len(orders) + 1).T.copy()
    problem = Problem(noise, orders, series[:-1], series[-1], free_constant)
    longest_lag = max(
        noise.p + noise.seasonal_p * noise.period, noise.q + noise.seasonal_q * noise.period
    )
    spare = min(
        problem.degrees_of_freedom,
        problem.differenced_rows - longest_lag,
        *(len(problem.output) - b - q for b, q, _, _ in orders),
    )
    if spare < 1:
        raise NagError(
            f"{name} is {rows}, and this model needs at least {len(problem.output) + 1 - spare} "
            "rows. Lower the orders, or give more rows.",
            _UNDETERMINED,
        )
    return problem


def _check_room(isttf: object, noise: NoiseOrders, orders: list[InputOrders]) -> None:
    needed = sizes(noise, orders)["STTF"]
    if integer(isttf, "ISTTF", needed) < needed:
        raise NagError(f"ISTTF is {isttf}. Give at least {needed}, or leave it out.", 1)


def _check_noise(problem: Problem, para: Array) -> None:
    model = Point.at(problem, para).parts[0]
    if not model.stationary:
        cause = "an autoregression that is not stationary. Check φ and Φ, or use a difference."
    elif model.ma_radius > 1 + ROUNDING:
        cause = "a moving average that is not invertible. Check θ and Θ."
    else:
        return
    raise NagError(f"PARA holds {cause}", _BAD_PARAMETERS)


def _regressed(problem: Problem, para: Array) -> Point:
    """The point at `para`, with all that enters linearly at its best."""
    with np.errstate(all="ignore"):
        start = Point.at(problem, para)
        shared.refuse_overflow(np.array(start.sum_of_squares))
        point = start.regressed()
    if point is None:
        raise NagError(
            "the simple inputs and the constant are collinear, or one of the inputs is 0 once it "
            "is differenced. Leave one of them out.",
            _UNDETERMINED,
        )
    return point


def _print_progress(progress: Progress) -> None:
    print(f"G13BEF step {progress.iteration}: log-likelihood {progress.loglik:.6f}")


def _optimum(problem: Problem, para: Array, settings: Settings, from_para: bool) -> Optimum:
    if not settings.max_iterations or (problem.linear == problem.free).all():
        return Optimum(para, 0, True)
    try:
        found = search(problem, para, settings, from_para=from_para)
        stuck = not found.converged and found.steps < settings.max_iterations
        if from_para and (stuck or not found.stable):
            # A poor start can lead downhill to an explosive denominator, which fits nothing.
            other = search(problem, para, settings, from_para=False)
            if other.converged and other.stable:
                return other._replace(steps=found.steps + other.steps)
        return found
    except InputError as error:
        raise NagError(f"the model cannot be estimated. {error}", _UNDETERMINED) from error


def g13bef(
    mr: ArrayLike,
    nser: int | None = None,
    mt: ArrayLike | None = None,
    para: ArrayLike | None = None,
    npara: int | None = None,
    kfc: int = 1,
    nxxy: int | None = None,
    xxy: ArrayLike | None = None,
    ldxxy: int | None = None,
    kef: int = 2,
    nit: int = 100,
    kzsp: int = 0,
    zsp: ArrayLike | None = None,
    ldcm: int | None = None,
    kzef: int = 0,
    isttf: int | None = None,
    wa: ArrayLike | None = None,
    iwa: int | None = None,
    mwa: ArrayLike | None = None,
    imwa: int | None = None,
    kpriv: int = 0,
    ifail: int = 0,
) -> G13befResult:
    """Fit a model of one output, with any number of inputs and seasonal ARIMA noise.

    The output is y = z₁ + … + zₘ + n. Each input x has a component z, and n is the noise::

        (1 − δ₁B − …) z(t) = (ω₀ − ω₁B − …) x(t − b)
        φ(B) Φ(Bˢ) ((1 − B)ᵈ (1 − Bˢ)ᴰ n(t) − c) = θ(B) Θ(Bˢ) a(t)

    The criterion is NAG's, but the search is that of `TransferFunction.fit`. So the estimates are
    the same at the optimum, and not on the way to it.

    Parameters
    ----------
    mr : array_like, shape (7,)
        The noise's orders p, d, q, P, D, Q and s. The period s is 0 if there are no seasons.
    nser : int, default None
        The number of series: the inputs and the output. None gives the columns of `mt`.
    mt : array_like, shape (4, NSER), default None
        A column for each input, and an unused last one. The rows are the delay b, the degree q of
        ω, the degree p of δ, and r. A simple input, z = ωx, has r = 1. A transfer function has
        r = 2 to take the input as 0 before the data, or r = 3 to estimate that time's effect.
        None means that there are no inputs.
    para : array_like, shape (NPARA,), default None
        Starting values for the noise's φ, θ, Φ and Θ; each input's ω and δ; and c. The search goes
        downhill from them. None gives c = 0, and tries several starts of our own.
    npara : int, default None
        The number of parameters, c included. None gives the length of `para`.
    kfc : {1, 0}, default 1
        1 estimates the constant c, and 0 holds it at its value in `para`.
    nxxy : int, default None
        The number of rows of data. None gives all the rows of `xxy`.
    xxy : array_like, shape (LDXXY, NSER)
        A row for each time: the inputs, and then the output, all undifferenced.
    ldxxy : int, default None
        The first dimension of `xxy`, which is checked if it is given.
    kef : {1, 2, 3}, default 2
        The criterion: 1 for least squares, 2 for the exact and 3 for the marginal likelihood.
    nit : int, default 100
        The most iterations, each of ten steps of our search. With 0, only the simple inputs' ω,
        the pre-sample terms and a free c are estimated.
    kzsp, zsp : default 0 and None
        The controls of NAG's own search. They are not used.
    ldcm : int, default None
        The first dimension of the returned `cm`. None gives NPARA.
    kzef : int, default 0
        Unless it is 0, the returned `xxy` holds the inputs' components and the noise.
    isttf : int, default None
        The room for the state set. If it is given, it must be enough.
    wa, iwa, mwa, imwa : default None
        NAG's real and integer work arrays, each with its length. They are not used.
    kpriv : int, default 0
        Unless it is 0, a line is printed for each step of the search.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.

    Returns
    -------
    G13befResult
        `para`, `xxy`, `itc`, `sd`, `cm`, `s`, `d`, `ndf`, `res`, `sttf`, `nsttf` and `ifail`. The
        code is 1 if ISTTF is too small; 2 if NPARA does not fit the orders; 3 if LDXXY or LDCM is
        too small; 6 for a bad r; 7 for a bad KFC, KEF or NIT; 8 if the noise in PARA is not
        stationary and invertible; 9 if the data cannot determine the model; and 10 if the search
        did not converge, when the latest results are returned. These codes are not NAG's own.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboxjen.nag import g13bef
    >>> xxy = np.loadtxt("fixtures/nag/g13bef_data.csv", delimiter=",", skiprows=1)[:, 1:]
    >>> model = {"mr": [1, 0, 0, 0, 0, 1, 4], "mt": [[1, 0], [0, 0], [1, 0], [3, 0]]}
    >>> found = g13bef(**model, para=[0, 0, 2, 0.5, 0], xxy=xxy, kef=3)
    >>> found.para.round(2).tolist(), round(found.s, 1), found.ndf
    ([0.38, -0.26, 8.96, 0.66, -75.44], 1198.0, 34)
    """

    def run() -> G13befResult:
        noise, orders = shared.orders_of(mr, nser, mt)
        table = array(xxy, "XXY", "LDXXY,NSER")
        rows = integer(nxxy, "NXXY", len(table))
        leading_dimension(ldxxy, "LDXXY", table, rows, "NXXY", 3)
        shared.refuse_surplus(len(orders) + 1, nser, "XXY", table)
        problem = _problem(noise, orders, kfc, table, rows, "NXXY")
        zeros = np.zeros(len(problem.free))
        start = shared.sized(zeros if para is None else para, npara, "PARA", noise, orders)
        if (leading := integer(ldcm, "LDCM", len(start))) < len(start):
            raise NagError(f"LDCM is {ldcm}, and must be at least NPARA, {len(start)}.", 3)
        _check_room(isttf, noise, orders)
        method, components = (
            _CRITERIA[_choice(kef, "KEF", _CRITERIA)],
            shared.wants_components(kzef),
        )
        if (iterations := integer(nit, "NIT")) < 0 or nit is None:
            raise NagError(f"NIT is {nit}. Give 0 or more.", _BAD_OPTION)
        _check_noise(problem, start)
        progress = _print_progress if integer(kpriv, "KPRIV") else None
        settings = Settings(method, None, iterations * _STEPS_IN_AN_ITERATION, progress)
        best = _optimum(problem, start, settings, from_para=para is not None)
        point = _regressed(problem, best.para)
        warn_if_unstable(point.parts[1], shared.CALLER)
        if components:
            table[:rows, : len(orders) + 1] = point.components.T
        (sd, cm), sttf = point.errors(), point.state_set
        result = G13befResult(
            para=point.para,
            xxy=table,
            itc=min(-(-best.steps // _STEPS_IN_AN_ITERATION), iterations),
            sd=sd,
            cm=padded(cm, leading, len(start)),
            s=point.sum_of_squares,
            d=point.criterion(method),
            ndf=problem.degrees_of_freedom,
            res=padded(point.residuals, rows),
            sttf=sttf,
            nsttf=len(sttf),
        )
        if not best.converged:
            cause = "the search did not converge. Raise NIT, start elsewhere, or lower the orders."
            raise NagError(cause, _NOT_CONVERGED, result)
        return result

    return guarded("G13BEF", ifail, G13befResult, run)


def _observed_and_future(table: Array, nev: object, nfv: object, count: int) -> tuple[int, int]:
    """NEV and NFV, of which one may be left out."""
    if nev is None and nfv is None:
        raise InputError("NEV and NFV are both missing. Give the rows observed, or the forecasts.")
    steps = integer(nfv, "NFV", len(table) - integer(nev, "NEV"))
    if steps < 1:
        raise InputError(f"NFV is {steps}. Ask for at least one forecast.")
    if nev is not None:
        return integer(nev, "NEV"), steps
    if count == 1 and np.isfinite(table[-steps:]).all():
        # With no inputs, nothing calls for rows after the data.
        return len(table), steps
    return len(table) - steps, steps


def g13bjf(
    mr: ArrayLike,
    nser: int | None = None,
    mt: ArrayLike | None = None,
    para: ArrayLike | None = None,
    npara: int | None = None,
    kfc: int = 1,
    nev: int | None = None,
    nfv: int | None = None,
    xxy: ArrayLike | None = None,
    ldxxy: int | None = None,
    kzef: int = 0,
    rmsxy: ArrayLike | None = None,
    mrx: ArrayLike | None = None,
    parx: ArrayLike | None = None,
    ldparx: int | None = None,
    isttf: int | None = None,
    wa: ArrayLike | None = None,
    iwa: int | None = None,
    mwa: ArrayLike | None = None,
    imwa: int | None = None,
    ifail: int = 0,
) -> G13bjfResult:
    """Forecast the output from the data and a fitted model, and give the state set.

    This is `g13bef` with no iterations, followed by `g13bhf`. The simple inputs' ω are estimated
    again from these data, and c is not.

    Parameters
    ----------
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
    kfc : {1, 0}, default 1
        1 if c was estimated when the model was fitted, and 0 if it was held. It changes only the
        degrees of freedom of the noise's variance.
    nev : int, default None
        The number of rows in which the output was observed. None gives all but the last `nfv`; or,
        if there are no inputs and those rows hold numbers, all the rows.
    nfv : int, default None
        The number of forecasts. None gives one for each row after the first `nev`.
    xxy : array_like, shape (LDXXY, NSER)
        A row for each time: the inputs, and then the output. The NEV observed rows are followed by
        NFV rows of the inputs' future values, in which the output is not read. With no inputs,
        those rows may be left out.
    ldxxy : int, default None
        The first dimension of `xxy`, which is checked if it is given.
    kzef : int, default 0
        Unless it is 0, the returned `xxy` holds the inputs' components and the noise.
    rmsxy : array_like, shape (NSER,), default None
        The residual variance of each input's model, or 0 if its future is known. The last value is
        not read, and may be left out. None means that every input's future is known.
    mrx : array_like, shape (7, NSER), default None
        A column for each input: the orders, as in `mr`, of the model that forecast it. None gives
        zeros. These models change only the standard errors.
    parx : array_like, shape (LDPARX, NSER), default None
        A column for each input: the φ, θ, Φ and Θ of that model. None if no model has any.
    ldparx : int, default None
        The first dimension of `parx`, which is checked if it is given.
    isttf : int, default None
        The room for the state set. If it is given, it must be enough.
    wa, iwa, mwa, imwa : default None
        NAG's real and integer work arrays, each with its length. They are not used.
    ifail : {0, -1, 1}, default 0
        What a failure does. 0 raises `NagError`, -1 warns and returns, and 1 returns silently.

    Returns
    -------
    G13bjfResult
        `para`, `xxy`, `rmsxy`, `fva`, `fsd`, `sttf`, `nsttf` and `ifail`. The codes are those of
        `g13bef`, and 5 if LDPARX is too small.

    Examples
    --------
    >>> import numpy as np
    >>> from pyboxjen.nag import g13bjf
    >>> xxy = np.loadtxt("fixtures/nag/g13bef_data.csv", delimiter=",", skiprows=1)[:, 1:]
    >>> model = {"mr": [1, 0, 0, 0, 0, 1, 4], "mt": [[1, 0], [0, 0], [1, 0], [3, 0]]}
    >>> found = g13bjf(**model, para=[0.381, -0.258, 8.956, 0.66, -75.4], nev=38, xxy=xxy)
    >>> found.fva.round(1).tolist(), found.fsd.round(1).tolist()
    ([118.9, 106.2], [6.1, 6.5])
    """

    def run() -> G13bjfResult:
        noise, orders = shared.orders_of(mr, nser, mt)
        given, count = shared.sized(para, npara, "PARA", noise, orders), len(orders) + 1
        table, components = array(xxy, "XXY", "LDXXY,NSER"), shared.wants_components(kzef)
        shared.refuse_surplus(count, nser, "XXY", table, rmsxy)
        rows, steps = _observed_and_future(table, nev, nfv, count)
        if not orders and ldxxy is None and rows <= len(table) < rows + steps:
            table = padded(table, rows + steps, table.shape[1])
        leading_dimension(ldxxy, "LDXXY", table, rows + steps, "NEV + NFV", 3)
        problem = _problem(noise, orders, kfc, table, rows, "NEV")
        future = used(table, "XXY", rows + steps, count - 1)[rows:]
        if rmsxy is None and mrx is not None and array(mrx, "MRX", "7,NSER")[:, : count - 1].any():
            raise InputError(
                "RMSXY is missing. Give the variance of each model that MRX describes."
            )
        variances = shared.variances_of(np.zeros(count) if rmsxy is None else rmsxy, count - 1)
        sources = shared.input_models(mrx, parx, ldparx, variances)
        _check_room(isttf, noise, orders)
        _check_noise(problem, given)
        point = _regressed(problem._replace(free_constant=False), given)
        warn_if_unstable(point.parts[1], shared.CALLER)
        sttf, variance = point.state_set, point.sum_of_squares / problem.degrees_of_freedom
        state = shared.state_of(noise, orders, point.para, sttf)
        found = shared.forecasts(state, future, sources, variance, components)
        table[rows : rows + steps, :count] = found.rows
        if components:
            table[:rows, :count] = point.components.T
        return G13bjfResult(
            point.para, table, np.append(variances, variance), found.fva, found.fsd, sttf, len(sttf)
        )

    return guarded("G13BJF", ifail, G13bjfResult, run)
