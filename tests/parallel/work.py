"""Work for the tests to share out. It is apart from them so that a new process loads it quickly."""

import multiprocessing
import os
import signal
import sys
import threading
from contextlib import nullcontext

LOCK = threading.Lock()


def is_worker():
    """Only the tests' own process has pytest, and no parent that multiprocessing knows."""
    return multiprocessing.parent_process() is not None or "pytest" not in sys.modules


def can_lock(_):
    return not LOCK.locked()


def die(folder, name, times):
    """Kill this worker, unless that has been done so many times under this name."""
    assert is_worker()
    if (deaths := len(list(folder.glob(f"{name}.*")))) < times:
        (folder / f"{name}.{deaths}").touch()
        os.kill(os.getpid(), signal.SIGKILL)


def square(item):
    number, folder, times = item
    if times:
        die(folder, number, times)
    return number**2


def dying_at_once():
    if is_worker():
        os._exit(1)
    return nullcontext()
