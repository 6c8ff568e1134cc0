"""The life of a worker process."""

import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from typing import Any

from pyboxjen._parallel.workers import STOP_SIGNALS, Dropped, described, perform

Setting = Callable[[], AbstractContextManager[object]]

# A worker that is told to stop has so long to remove any file that it has half written.
SECONDS_TO_STOP = 1.0


def serve(
    pipe: Any, work: Callable[[Any], Any], setting: Setting, outlive_parent: Callable[[], object]
) -> None:
    """Do tasks until told to stop. The first message, None, says that the worker has started."""
    # A terminal sends Ctrl-C and a hang-up to every process, and the parent decides what follows.
    for number in STOP_SIGNALS:
        signal.signal(number, _leave if number == signal.SIGTERM else signal.SIG_IGN)
    threading.Thread(target=_leave_after, args=(outlive_parent,), daemon=True).start()
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    with suppress(EOFError, OSError), setting():
        pipe.send(None)
        while True:
            try:
                done = perform(work, pipe.recv())
                if done.error is not None:
                    done.error.add_note("".join(traceback.format_exception(done.error)))
                pipe.send(done)
            except (EOFError, OSError):
                raise
            except Exception as error:
                pipe.send(Dropped(described(error)))


def _leave(number: int, _frame: object) -> None:
    signal.signal(number, lambda *_: None)
    sys.exit(128 + number)


def _leave_after(wait: Callable[[], object]) -> None:
    wait()
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(SECONDS_TO_STOP)
    os._exit(1)
