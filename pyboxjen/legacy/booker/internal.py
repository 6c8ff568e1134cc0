"""The refusals that a call from FORTRAN needs before it reaches one of Booker's routines."""

from collections.abc import Mapping
from typing import Any

from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker import _checks as check


def check_call(job: Job, name: str, given: Mapping[str, Any]) -> None:
    if name == "forcst":
        check.forecast_sizes(job, *(given[key] for key in ("ip", "it", "nforc", "nseries", "nob")))
    elif name in ("macorr", "mpartl"):
        check.fit_sizes(job, given["nob"], given["nl"], given["nseries"], given["ic"])
    elif name == "cananal":
        check.lags(job, "IP", given["ip"])
        check.fit_sizes(job, given["nob"], given["ip"], given["nseries"], given["ip"])
        check.autoregression_left(job, given["ip"], given["nseries"])
    elif "nseries" in given:
        check.series_count(job, given["nseries"])
