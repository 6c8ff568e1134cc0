"""Work for the tests to share out. It is apart from them so that a new process loads it quickly."""

import multiprocessing
import os
import signal
from contextlib import nullcontext


def die(folder, name, times):
    """Kill this worker, unless that has been done so many times under this name."""
    assert multiprocessing.parent_process() is not None
    if (deaths := len(list(folder.glob(f"{name}.*")))) < times:
        (folder / f"{name}.{deaths}").touch()
        os.kill(os.getpid(), signal.SIGKILL)


def square(item):
    number, folder, times = item
    if times:
        die(folder, number, times)
    return number**2


def dying_at_once():
    if multiprocessing.parent_process() is not None:
        os._exit(1)
    return nullcontext()
