"""A fit's outliers, and the options that would add them to its model. Only handlers import this."""

import argparse
import shlex
from typing import Any, NamedTuple

from pyboxjen._wording import flag
from pyboxjen.models import Fit, Outlier, Outliers, TransferFit
from pyboxjen.reports.internal import Section, Verbatim, outlier_blocks, outlier_figures, times_of


class FoundOutliers(NamedTuple):
    """The outliers, the options that account for them, and how many have no such option."""

    outliers: Outliers
    options: list[str]
    left_over: int
    several: bool

    def section(self) -> Section:
        blocks = outlier_blocks(self.outliers, several=self.several)
        if self.left_over:
            blocks.append(
                "--step and --pulse are for one series, without --detrend or --outlier. To allow "
                "for a step or a decay in this model, add a column for it and name that in --exog."
            )
        if self.options:
            command = Verbatim(f"  {shlex.join(self.options)}", wrap=True)
            blocks += ["Check what happened at these times. To allow for them, add:", command]
        return Section("Outliers", blocks)

    def document(self) -> dict[str, Any]:
        return {"outliers": outlier_figures(self.outliers), "outlier_options": self.options}


def find_outliers(fit: Fit | TransferFit, arguments: argparse.Namespace) -> FoundOutliers:
    """Search the fit, and spell each outlier in options that go with those already given."""
    outliers, times = fit.outliers(), times_of(fit.index, len(fit.data))
    if len(fit.names) == 1 and not (arguments.detrend or arguments.outlier):
        taken = list(fit.delay) if isinstance(fit, TransferFit) else []
        words = [word for each in outliers for word in _as_input(each, times[each.row], taken)]
        return FoundOutliers(outliers, words, 0, several=False)
    pulses = [each for each in outliers if each.kind == "pulse"]
    words = [word for each in pulses for word in flag("outlier", {each.series: times[each.row]})]
    return FoundOutliers(outliers, words, len(outliers) - len(pulses), len(fit.names) > 1)


def _as_input(outlier: Outlier, time: str, taken: list[str]) -> list[str]:
    """`taken` names the model's inputs so far, and gains this one."""
    kind = "step" if outlier.kind == "step" else "pulse"
    name = f"{kind} {time}"
    earlier = sum(other.partition(" #")[0] == name for other in taken)
    taken.append(name)
    if outlier.kind != "decay":
        return flag(kind, time)
    name += f" #{earlier + 1}" if earlier else ""
    return [*flag("pulse", f"{time}=0,0,1"), *flag("hold", f"delta1[{name}]={outlier.rate:g}")]
