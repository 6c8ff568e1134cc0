"""What a command borrows from its process while it runs: the signals, and the showing of warnings.

Both are shared by all threads, so only a command on the main thread takes them. Nothing else in
the package touches either, in a user's process.
"""

import signal
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from pyboxjen._parallel import STOP_SIGNALS
from pyboxjen._wording import message_of
from pyboxjen.cli._console import StatusLine, warn

# For so long after one signal, another does not interrupt the clearing up.
_SECONDS_TO_STOP = 2.0


class Stopped(KeyboardInterrupt):
    """A signal asked the command to stop. `status` is what a shell would report for it."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


@contextmanager
def borrowed(*, until_exit: bool) -> Iterator[None]:
    """`until_exit` says that the process ends with the command."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    with _stopping_on_signals(until_exit), _warnings_as_lines():
        yield


@contextmanager
def _stopping_on_signals(until_exit: bool) -> Iterator[None]:
    """Unwind on each signal as on Ctrl-C, so that workers stop and no draft of a file is left."""
    stopped_at: float | None = None

    def stop(number: int, _frame: object) -> None:
        nonlocal stopped_at
        if stopped_at is None or monotonic() > stopped_at + _SECONDS_TO_STOP:
            stopped_at = monotonic()
            raise Stopped(number)

    # A signal that is ignored, as under nohup, or that the caller handles, is not ours to take.
    usual = signal.SIG_DFL, signal.default_int_handler
    before = {
        number: signal.signal(number, stop)
        for number in STOP_SIGNALS
        if signal.getsignal(number) in usual
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_IGN if until_exit and stopped_at else handler)


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    seen: set[str] = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        # Other packages' plans are nothing that a user of the command can act on.
        for_developers = DeprecationWarning, PendingDeprecationWarning, ResourceWarning
        if str(message) not in seen and not issubclass(category, for_developers):
            seen.add(str(message))
            StatusLine().clear()
            warn(message_of(message))

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = show
        yield
