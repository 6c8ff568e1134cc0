"""`auto` beside R's auto.arima and statsforecast's AutoARIMA, on every seventh series of M3."""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

import pyboxjen as bj
from benchmarking import Measurement
from benchmarking.m3 import PEERS, PERIODS, Attempt, Series, attempts_of, every_seventh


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


def attempt(series: Series) -> Attempt:
    """Our forecast of one series, given what the peers are given: its values and its period."""
    before, figures = time.process_time(), None
    try:
        forecast = bj.auto(series.past, series.period).forecast(len(series.future))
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


def run() -> Iterator[Measurement]:
    sample = every_seventh()
    with threadpool_limits(1):
        peers = {peer: attempts_of(peer) for peer in PEERS}
        attempt(sample[0])
        attempts = [attempt(series) for series in sample]
    ours = scores(sample, attempts)
    met = ours.coverage >= 0.9 and not ours.failures
    yield Measurement(f"auto, {len(sample)} series", str(ours), "coverage 90%, none failed", met)
    for peer, recorded in peers.items():
        if recorded is None:
            yield Measurement(peer, "not run: install R and its forecast package")
            continue
        release, theirs = recorded
        overall = scores(sample, theirs)
        yield Measurement(f"{peer} ({release})", str(overall))
        yield _ratio(f"CPU time, over {peer}'s", ours.seconds, overall.seconds, 0.2)
        is_judged = peer == "auto.arima"
        yield _ratio(f"MASE, over {peer}'s", ours.mase, overall.mase, 0.94 if is_judged else None)
        yield _ratio(
            f"interval score, over {peer}'s",
            ours.interval_score,
            overall.interval_score,
            1.0 if is_judged else None,
        )
        for kind in PERIODS:
            pair = (scores(sample, each, kind).mase for each in (attempts, theirs))
            limit = 1.0 if is_judged and kind != "other" else None
            yield _ratio(f"MASE of {kind} series, over {peer}'s", *pair, limit)


def _ratio(work: str, ours: float, theirs: float, limit: float | None) -> Measurement:
    result = f"{ours:.4g} / {theirs:.4g} = {ours / theirs:.3f}"
    if limit is None:
        return Measurement(work, result)
    return Measurement(work, result, f"at most {limit:.2f}", ours <= limit * theirs)
