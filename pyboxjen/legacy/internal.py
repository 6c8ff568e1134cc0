"""What a translated job needs of the port: the routines themselves, on FORTRAN arrays."""

from collections.abc import Callable, Mapping
from importlib import import_module
from inspect import unwrap
from typing import Any

from pyboxjen.legacy._job import Job
from pyboxjen.legacy.booker.internal import check_call as check_booker
from pyboxjen.legacy.boxjen.internal import check_call as check_boxjen

__all__ = ["check_call", "port"]


def port(folder: str, name: str) -> Callable[..., Any]:
    routine: Callable[..., Any] = getattr(import_module(f"pyboxjen.legacy.{folder}.{name}"), name)
    return unwrap(routine)  # type: ignore[no-any-return]


def check_call(job: Job, folder: str, name: str, given: Mapping[str, Any]) -> None:
    """Refuse sizes that the routine cannot take. `given` holds its scalar arguments by name."""
    if folder == "boxjen":
        check_boxjen(job, given)
    elif folder == "booker":
        check_booker(job, name, given)
    elif "ia" in given:
        job.require("N", given["n"], 1, given["ia"], "It must not pass IA.")
