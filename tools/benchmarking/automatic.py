"""`auto` beside R and statsforecast on every seventh series of M3, and on the same with shocks."""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import pyboxjen as bj
from benchmarking import Measurement
from benchmarking.m3 import PEERS, PERIODS, R_METHODS, Attempt, Series, attempts_of, every_seventh

MEAN = "the mean of three"
# The factor on the values, and the lengths that a run of them may have.
SHOCKS = {
    "a closure of 2 to 4 months, at 2%": (0.02, (2, 3, 4)),
    "one value times ten": (10.0, (1,)),
    "one value over ten": (0.1, (1,)),
    "one value near zero": (1e-5, (1,)),
}


class Scores(NamedTuple):
    """Means over series, but for the total of CPU seconds and the count of failures."""

    mase: float
    coverage: float
    interval_score: float
    seconds: float
    failures: int

    def __str__(self) -> str:
        return (
            f"MASE {self.mase:.3f}, coverage {self.coverage:.1%}, interval score "
            f"{self.interval_score:.2f}, {self.seconds:.0f} s, {self.failures} failed"
        )


def attempt(series: Series, **options: bool) -> Attempt:
    """Our forecast of one series, given what the peers are given: its values and its period."""
    before, figures = time.process_time(), None
    try:
        forecast = bj.auto(series.past, series.period, **options).forecast(len(series.future))
        figures = np.array([forecast.mean, *forecast.interval(0.95)])
    except bj.InputError:
        pass
    usable = figures is not None and np.isfinite(figures).all()
    return Attempt(time.process_time() - before, figures if usable else None)


def scores(sample: list[Series], attempts: list[Attempt], kind: str | None = None) -> Scores:
    """The scores on all the series, or on those of one kind.

    The interval score (Gneiting and Raftery 2007) is the width of the limits, plus 2 / 0.05 times
    the distance by which a value lies outside them. It is scaled as MASE is.
    """
    pairs = [pair for pair in zip(sample, attempts, strict=True) if kind in (None, pair[0].kind)]
    rows = []
    for series, (_, figures) in pairs:
        if figures is not None:
            (mean, lower, upper), actual = figures, series.future
            scale = np.abs(series.past[series.period :] - series.past[: -series.period]).mean()
            outside = np.maximum(lower - actual, 0) + np.maximum(actual - upper, 0)
            each = (
                np.abs(actual - mean) / scale,
                outside == 0,
                (upper - lower + 40 * outside) / scale,
            )
            rows.append(np.mean(each, axis=1))
    seconds = sum(one.seconds for _, one in pairs)
    return Scores(*np.mean(rows, axis=0), seconds, len(pairs) - len(rows))


def spoiled(sample: list[Series], factor: float, lengths: tuple[int, ...]) -> list[Series]:
    """Each series with a run of values times `factor`, anywhere in its last two years."""
    random, changed = np.random.default_rng(0), []
    for series in sample:
        past, rows = series.past.copy(), random.choice(lengths)
        first = len(past) - random.integers(rows, 2 * series.period + 1)
        past[first : first + rows] *= factor
        changed.append(series._replace(past=past))
    return changed


def _mean_of(peers: list[list[Attempt]]) -> list[Attempt]:
    """The mean of the peers' forecasts and of their limits, for the sum of their times."""
    means = []
    for attempts in zip(*peers, strict=True):
        figures = [one.figures for one in attempts if one.figures is not None]
        seconds = sum(one.seconds for one in attempts)
        means.append(Attempt(seconds, np.mean(figures, axis=0) if figures else None))
    return means


def run() -> Iterator[Measurement]:
    sample = every_seventh()
    with threadpool_limits(1):
        peers = {peer: attempts_of(peer) for peer in PEERS}
        if all(recorded := [peers[method] for method in R_METHODS]):
            peers[MEAN] = ", ".join(R_METHODS), _mean_of([theirs for _, theirs in recorded])
        attempt(sample[0])
        pairs = [(attempt(series), attempt(series, keep_shocks=True)) for series in sample]
        attempts, plain = map(list, zip(*pairs, strict=True))
        ours = scores(sample, attempts)
        met = ours.coverage >= 0.9 and not ours.failures
        yield Measurement(
            f"auto, {len(sample)} series", str(ours), "coverage 90%, none failed", met
        )
        yield from _beside_keeping_shocks(ours, scores(sample, plain))
        for peer, recorded in peers.items():
            if recorded is None:
                yield Measurement(peer, "not run: it is not installed")
            else:
                yield from _beside_peer(sample, attempts, peer, *recorded)
        yield from _with_shocks(sample, attempts)


def _beside_keeping_shocks(ours: Scores, plain: Scores) -> Iterator[Measurement]:
    yield Measurement("auto with keep_shocks", str(plain))
    yield _ratio("MASE, over that with keep_shocks", ours.mase, plain.mase, 1.0)
    yield _ratio("CPU time, over that with keep_shocks", ours.seconds, plain.seconds, 1.5)


def _beside_peer(
    sample: list[Series], attempts: list[Attempt], peer: str, release: str, theirs: list[Attempt]
) -> Iterator[Measurement]:
    ours, overall, is_judged = (
        scores(sample, attempts),
        scores(sample, theirs),
        peer == "auto.arima",
    )
    yield Measurement(f"{peer} ({release})", str(overall))
    limit = 0.2 if peer in ("auto.arima", "statsforecast") else None
    yield _ratio(f"CPU time, over that of {peer}", ours.seconds, overall.seconds, limit)
    yield _ratio(f"MASE, over that of {peer}", ours.mase, overall.mase, 0.94 if is_judged else None)
    pair = ours.interval_score, overall.interval_score
    yield _ratio(f"interval score, over that of {peer}", *pair, 1.0 if is_judged else None)
    for kind in PERIODS:
        pair = (scores(sample, each, kind).mase for each in (attempts, theirs))
        limit = 1.0 if is_judged and kind != "other" else None
        yield _ratio(f"MASE of {kind} series, over that of {peer}", *pair, limit)


def _with_shocks(sample: list[Series], attempts: list[Attempt]) -> Iterator[Measurement]:
    """The errors are scaled by the clean series, so a shock cannot shrink them."""
    monthly = [series for series in sample if series.kind == "monthly"]
    clean = scores(sample, attempts, "monthly")
    for name, shock in SHOCKS.items():
        changed = spoiled(monthly, *shock)
        found = scores(monthly, [attempt(series) for series in changed])
        yield Measurement(
            f"monthly series with {name}", str(found), "none failed", not found.failures
        )
        yield _ratio("MASE, over that of the clean series", found.mase, clean.mase, 1.2)
        kept = scores(monthly, [attempt(series, keep_shocks=True) for series in changed])
        yield _ratio("the same with keep_shocks", kept.mase, clean.mase, None)


def _ratio(work: str, ours: float, theirs: float, limit: float | None) -> Measurement:
    result = f"{ours:.4g} / {theirs:.4g} = {ours / theirs:.3f}"
    if limit is None:
        return Measurement(work, result)
    return Measurement(work, result, f"at most {limit:.2f}", ours <= limit * theirs)
