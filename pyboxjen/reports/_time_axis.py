"""Where the rows go along the x axis of a plot, and how they are labelled."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pyboxjen._times import Timeline, starts_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class RowTimes:
    """The rows' times, or their positions from 0; and their `dates`, if pandas gave them."""

    labels: Timeline | range
    dates: NDArray[np.object_] | None = None

    def __getitem__(self, rows: slice) -> "RowTimes":
        return RowTimes(self.labels[rows], None if self.dates is None else self.dates[rows])

    def after(self, past: "RowTimes", origin: int) -> "RowTimes":
        """The `past` rows and then these, which begin at row `origin`."""
        if not past.labels:
            return self
        if isinstance(past.labels, range) or isinstance(self.labels, range):
            return RowTimes(range(origin - len(past.labels), origin + len(self.labels)))
        labels = past.labels.followed_by(self.labels)
        if past.dates is None or self.dates is None:
            return RowTimes(labels)
        return RowTimes(labels, np.append(past.dates, self.dates))


def time_axis(axes: "Axes", times: Timeline, most: int = 9) -> None:
    """Label an axis whose positions are rows, from 0: at round years or counts where it can."""
    texts = times.labels
    if times.unit in ("counter", "year"):
        marks = {float(text): (row, text) for row, text in enumerate(texts)}
    elif times.unit != "clock" and int(texts[-1][:4]) - int(texts[0][:4]) >= 3:
        starts = [row for row in range(1, len(texts)) if texts[row][:4] != texts[row - 1][:4]]
        if texts[0][4:] in ("-01", "-Q1", "-01-01", "-01-31"):
            starts.append(0)
        marks = {float(texts[row][:4]): (row, texts[row][:4]) for row in starts}
    else:
        marks = {}
    ticks: list[tuple[int, str]] = []
    for step in (base * 10**power for power in range(19) for base in (1, 2, 5)):
        ticks = [tick for value, tick in sorted(marks.items()) if value % step == 0]
        if len(ticks) <= most:
            break
    if len(ticks) < 2:
        count = max(2, min(most, most * 8 // len(texts[-1])))
        ticks = [(row, texts[row]) for row in range(0, len(texts), -(-len(texts) // count))]
    axes.set_xticks([row for row, _ in ticks], [text for _, text in ticks])
    axes.margins(x=0.01)


def place_rows(axes: "Axes", rows: RowTimes, *, borrowed: bool, most: int = 9) -> NDArray[Any]:
    """Label the axis, and give each row's x.

    In a figure of our own, x counts the rows that are shown. On axes that were `borrowed` from the
    user it is the time itself, so that pandas and matplotlib can draw on them too.
    """
    times = rows.labels
    if isinstance(times, range):
        if borrowed:
            return np.array(times)
        times = Timeline("counter", str(times.start + 1), len(times))
    if not borrowed or times.unit == "clock":
        time_axis(axes, times, most)
        return np.arange(len(times))
    if by_pandas := hasattr(axes, "freq"):
        # pandas fixes the limits at the span of its own series, which would hide a forecast.
        axes.set_autoscalex_on(True)
    has_dates = axes.xaxis.have_units()
    if times.unit == "counter" or (times.unit == "year" and not has_dates and rows.dates is None):
        return np.array(times.labels, dtype=float)
    if not has_dates:
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

        locator = AutoDateLocator(minticks=2, maxticks=most)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    dates = rows.dates
    if dates is None:
        dates = starts_of(times)
    if by_pandas:
        # pandas counts periods, and before version 3.1 any date drawn resets the axis to days.
        return np.asarray(axes.xaxis.convert_units(dates), dtype=float)  # type: ignore[no-untyped-call]
    return dates
