"""The refusals that a call from FORTRAN needs before it reaches one of Chien's routines."""

from collections.abc import Mapping
from typing import Any

from pyboxjen.legacy._job import Job
from pyboxjen.legacy.boxjen import _checks as check


def check_call(job: Job, given: Mapping[str, Any]) -> None:
    for first in ("iterm", "iwterm"):
        if first in given:
            job.require(first.upper(), given[first], 1, given["lterm"], "It must not pass LTERM.")
    if "lmax" in given:
        check.order(job, given["lmax"])
