"""`job.lib`: every function and routine that a job does not define, bound on first use."""

import math
from collections.abc import Callable
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.fortran import JobEnded, Real, limfix
from pyboxjen.runtime._calls import Signature, Takes, signed
from pyboxjen.runtime._functions import FUNCTIONS, Arithmetic, has_no_recording
from pyboxjen.runtime._nag import nag_routine
from pyboxjen.runtime._port import LinkedJob
from pyboxjen.runtime._signatures import ROUTINES
from pyboxjen.runtime._units import Units

_STEPS_FOR_A_CALL = {"nag": 100_000, "system": 1}
_STEPS_FOR_THE_PORT = 1000
_TERMINAL_IER = 128


class Library:
    def __init__(
        self, job: LinkedJob, arithmetic: Arithmetic, units: Units, spend: Callable[[int], None]
    ) -> None:
        self._job, self._arithmetic, self._units, self._spend = job, arithmetic, units, spend
        self.idiv, self.ipow = arithmetic.idiv, arithmetic.ipow

    def __getattr__(self, name: str) -> Callable[..., Any]:
        fortran = name.upper()
        if fortran in FUNCTIONS:
            function = self._function(fortran)
        elif fortran in ROUTINES:
            function = self._routine(fortran)
        else:
            raise AttributeError(f"the library has no {fortran}")
        function.__name__ = name
        setattr(self, name, function)
        return function

    def _function(self, name: str) -> Callable[..., Any]:
        function = FUNCTIONS[name]
        if has_no_recording(function, self._job.machine):
            self._job.memory.warn(
                name, f"IBM's {name} has no recording, so its last digit may differ from ours."
            )
        signature = Signature([function.takes] * (function.arity or 2), (), function.gives, False)
        return signed(self._arithmetic.bound(function), signature)

    def _routine(self, name: str) -> Callable[..., Any]:
        known = ROUTINES[name]
        if known.home == "system":
            routine = getattr(self, f"_{name.lower()}")
        elif known.home == "nag":
            routine = nag_routine(self._job, self._job.memory, name)
        else:
            routine = self._job.ported(name)

        def call(*values: Any) -> Any:
            self._spend(_STEPS_FOR_A_CALL.get(known.home, _STEPS_FOR_THE_PORT))
            return routine(*values)

        takes: list[Takes] = ["array" if dummy.shape else dummy.kind for dummy in known.dummies]
        changes = [position for position, dummy in enumerate(known.dummies, 1) if dummy.role]
        return signed(call, Signature(takes, changes, known.gives, False))

    def _exit(self) -> None:
        raise JobEnded

    def _errset(self, number: int, allowed: int, _: int, __: int, ___: int, last: int) -> None:
        """Of its settings, only the count of errors allowed changes a figure."""
        if allowed > 0:
            for error in range(number, min(max(number, last), number + 100) + 1):
                self._job.errors_allowed[error] = math.inf if allowed > 255 else allowed

    def _eof(self, unit: int) -> Real:
        file = self._units.file(unit)
        was_at_end, file.at_end = file.at_end, False
        return self._job.real(was_at_end)

    def _publsh(self, _: int) -> bool:
        return self._job.as_published

    _limfix = staticmethod(limfix)

    def _chkier(self, ier: int) -> None:
        if ier >= _TERMINAL_IER:
            raise InputError(f"IMSL returned the terminal error IER = {ier}. Check the data.")
