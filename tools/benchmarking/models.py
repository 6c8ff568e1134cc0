"""The models beside statsmodels and drvarma, in CPU time on one BLAS thread.

Every fit includes its standard errors, as the peers' fits do by default. The peers' runs alternate
with ours, and each side's fastest run counts.
"""

import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import pyboxjen as bj
from benchmarking import Measurement, peak_megabytes
from benchmarking.models_problems import (
    Problem,
    random_factor,
    random_varma_problem,
    seasonal_problem,
    varma_problem,
)

_ROUNDS = 7
# A contestant that has used this much time is not run again.
_SECONDS_EACH = 4.0
_LOGLIK_TOLERANCE = 1e-3
_VARMA_SIZES = (300, 2), (300, 3), (500, 5)


class Run(NamedTuple):
    """A contestant's best time, and the figure that it computed."""

    seconds: float
    answer: float


def _race(*contestants: Callable[[], float], seconds: float = _SECONDS_EACH) -> list[Run]:
    runs: list[list[Run]] = [[] for _ in contestants]
    for _ in range(_ROUNDS):
        for contestant, own in zip(contestants, runs, strict=True):
            if sum(run.seconds for run in own) < seconds:
                start = time.process_time()
                answer = contestant()
                own.append(Run(time.process_time() - start, answer))
    return [min(own) for own in runs]


def _seconds(value: float) -> str:
    return f"{value * 1e3:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def _fit_with_errors(problem: Problem, starts: int | None = None) -> float:
    fit = problem.fit(starts)
    # An undetermined coefficient has no standard error, by design.
    usable = fit.converged and (np.isfinite(fit.parameter_covariance).all() or fit.undetermined)
    return fit.loglik if usable else -np.inf


def _drvarma(problem: Problem) -> float:
    from drvarma import Model, MultiSeries

    # Its Box-Cox transform with power 1 takes the 1 away again.
    model = Model(MultiSeries(problem.data + 1), p=1, q=1, lam=1, d=0, scale=1.0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return float(model.fit().loglik)


def _versus(name: str, ours: Run, peer: Run) -> str:
    gain = round(ours.answer - peer.answer, 3) + 0.0
    ratio = peer.seconds / ours.seconds
    return f"{name} {_seconds(peer.seconds)} ({ratio:.1f}×, log-likelihood {gain:+.3f})"


def _as_good(ours: Run, peer: Run) -> bool:
    return ours.answer >= peer.answer - _LOGLIK_TOLERANCE


def _varma() -> Iterator[Measurement]:
    targets = {"drvarma": 2, "statsmodels": 30}
    ratios: dict[str, list[float]] = {name: [] for name in targets}
    for rows, k in _VARMA_SIZES:
        problem = varma_problem(rows, k)
        ours, bare, *peers = _race(
            partial(_fit_with_errors, problem),
            lambda problem=problem: problem.fit().loglik,
            partial(_drvarma, problem),
            problem.peer_loglik,
        )
        parts = [f"{_seconds(ours.seconds)} ({_seconds(bare.seconds)} without standard errors)"]
        for name, peer in zip(targets, peers, strict=True):
            ratios[name].append(peer.seconds / ours.seconds)
            parts.append(_versus(name, ours, peer))
        as_good = all(_as_good(ours, peer) for peer in peers)
        work = f"exact VARMA(1,1), {rows}×{k}"
        yield Measurement(work, "; ".join(parts), "likelihood no lower", as_good)
    for name, target in targets.items():
        mean = geometric_mean(ratios[name])
        work = f"those three against {name}, geometric mean"
        yield Measurement(work, f"{mean:.1f}×", f"{target}×", mean >= target)


def _random_varma() -> Iterator[Measurement]:
    """Where the likelihood has ridges and rival maxima, and we try more starts than the peers."""
    problems = [random_varma_problem(*size, seed) for size in _VARMA_SIZES for seed in range(4)]
    races = [
        _race(
            partial(_fit_with_errors, problem),
            partial(_fit_with_errors, problem, starts=1),
            partial(_drvarma, problem),
            problem.peer_loglik,
            seconds=0.5,
        )
        for problem in problems
    ]
    default, single, *peers = np.array(races).transpose(1, 2, 0)
    for how, (seconds, loglik) in (("by default", default), ("with starts=1", single)):
        parts = [
            f"{name} {geometric_mean(their_seconds / seconds):.1f}× (our log-likelihood higher in "
            f"{(loglik > theirs + _LOGLIK_TOLERANCE).sum()}, "
            f"lower in {(loglik < theirs - _LOGLIK_TOLERANCE).sum()})"
            for name, (their_seconds, theirs) in zip(("drvarma", "statsmodels"), peers, strict=True)
        ]
        yield Measurement(f"{len(races)} random VARMA(1,1) models, {how}", "; ".join(parts))


def _arima() -> Iterator[Measurement]:
    airline = Problem(np.log(bj.datasets.load("airline").values), (0, 1, 1), (0, 1, 1, 12))
    mixed = seasonal_problem(468, 12, mixed=True)
    for work, problem in (("airline model", airline), ("(1,1,1)(1,1,1)12, 468 rows", mixed)):
        ours, peer = _race(partial(_fit_with_errors, problem), problem.peer_loglik)
        met = peer.seconds >= 10 * ours.seconds and _as_good(ours, peer)
        result = f"{_seconds(ours.seconds)}; {_versus('statsmodels', ours, peer)}"
        yield Measurement(work, result, "10×", met)


def _wide_series(rows: int) -> np.ndarray:
    phi = random_factor(np.random.default_rng(20), 2, 20, 0.8)
    return bj.Process(phi=phi, sigma=np.eye(20)).simulate(rows, seed=20)


def _best_order(data: np.ndarray) -> float:
    return bj.stepwise_ar(data, 12).best_order("aic")


def _order_table() -> Iterator[Measurement]:
    from statsmodels.tsa.api import VAR

    data = _wide_series(20_000)
    ours, peer = _race(partial(_best_order, data), lambda: VAR(data).select_order(12).aic)
    ratio = peer.seconds / ours.seconds
    result = (
        f"{_seconds(ours.seconds)}; statsmodels {_seconds(peer.seconds)} ({ratio:.1f}×); "
        f"AIC chooses {ours.answer} and {peer.answer}"
    )
    met = ratio >= 20 and ours.answer == peer.answer
    yield Measurement("AR order table, 20,000×20, 12 lags", result, "20×", met)


def _peak_allocation(work: Callable[[], float]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _scaling() -> Iterator[Measurement]:
    kinds: dict[str, Callable[[int], Callable[[], float]]] = {
        "VARMA(1,1), 3 series": lambda rows: partial(_fit_with_errors, varma_problem(rows, 3)),
        "airline model": lambda rows: partial(
            _fit_with_errors, seasonal_problem(rows, 12, mixed=False)
        ),
        "AR order table, 20 series": lambda rows: partial(_best_order, _wide_series(rows)),
    }
    for name, make in kinds.items():
        works = make(10_000), make(100_000)
        small, large = _race(*works)
        slower = large.seconds / small.seconds
        larger = _peak_allocation(works[1]) / _peak_allocation(works[0])
        result = f"{slower:.1f}× the time, {larger:.1f}× the memory"
        met = max(slower, larger) <= 12 and large.answer > -np.inf
        yield Measurement(f"10,000 to 100,000 rows: {name}", result, "at most 12×", met)


def _alone(problem: Problem) -> tuple[Run, float]:
    with threadpool_limits(1):
        start = time.process_time()
        answer = _fit_with_errors(problem)
        return Run(time.process_time() - start, answer), peak_megabytes()


def _large() -> Iterator[Measurement]:
    for work, problem in (
        ("airline model, period 365, 2,000 rows", seasonal_problem(2000, 365, mixed=False)),
        ("exact VARMA(1,1), 100,000×5", varma_problem(100_000, 5)),
    ):
        # A new process, so that the peak is this fit's and the interpreter's alone.
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
            ours, peak = pool.submit(_alone, problem).result()
        met = ours.seconds < 30 and peak < 1000 and ours.answer > -np.inf
        result = f"{_seconds(ours.seconds)}, {peak:.0f} MB"
        yield Measurement(work, result, "30 s, 1 GB", met)


def run() -> Iterator[Measurement]:
    """Every row of the table."""
    # A thread limit reaches only the libraries that are loaded when it is set.
    import drvarma  # noqa: F401
    import statsmodels.tsa.api  # noqa: F401

    with threadpool_limits(1):
        for part in (_varma, _random_varma, _arima, _order_table, _scaling, _large):
            yield from part()
