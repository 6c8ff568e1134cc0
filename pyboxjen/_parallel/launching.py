"""Starting worker processes: as multiprocessing is set to, unless that would be an unsafe fork.

A fork copies whatever locks other threads hold, such as that of a module which one is loading, and
the worker then waits for them for ever. Spawning would run a user's unguarded script again. So
beside other threads, a worker is a new interpreter that loads only pyboxjen.
"""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing import connection
from typing import Any, Protocol

from pyboxjen._parallel.serving import Setting, serve
from pyboxjen._parallel.workers import STOP_SIGNALS


class Process(Protocol):
    """What a pool needs of `multiprocessing.Process`."""

    @property
    def exitcode(self) -> int | None: ...
    def terminate(self) -> None: ...
    def kill(self) -> None: ...
    def join(self, timeout: float | None = None) -> None: ...


class _Interpreter(subprocess.Popen[bytes]):
    """A `Process` whose standard input ends only when its parent does."""

    def __init__(self, pipe: int) -> None:
        code = f"from {__name__} import _serve_descriptor; _serve_descriptor({pipe})"
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        super().__init__(
            [sys.executable, "-P", "-c", code],
            stdin=subprocess.PIPE,
            pass_fds=[pipe],
            env=os.environ | {"PYTHONPATH": path},
        )

    @property
    def exitcode(self) -> int | None:
        return self.returncode

    def join(self, timeout: float | None = None) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.wait(timeout)
            assert self.stdin is not None
            self.stdin.close()


def _serve_descriptor(descriptor: int) -> None:
    pipe = connection.Connection(descriptor)
    with suppress(EOFError):
        work, setting = pipe.recv()
        serve(pipe, work, setting, partial(os.read, 0, 1))


def _serve_as_child(pipe: Any, work: Callable[[Any], Any], setting: Setting) -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    serve(pipe, work, setting, parent.join)


def _start_method() -> str:
    """Asking multiprocessing plainly would stop the user from choosing one later."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    return chosen or multiprocessing.get_all_start_methods()[0]


def _has_company() -> bool:
    """Whether other threads may be at work. A notebook's or a progress bar's daemons are not."""
    here = threading.current_thread()
    return any(thread is not here and not thread.daemon for thread in threading.enumerate())


def launch(
    count: int,
    work: Callable[[Any], Any],
    setting: Setting,
    started: Callable[[Process, Any], None],
) -> None:
    """Start workers, and give each to `started` with its pipe."""
    method = _start_method()
    context: Any = multiprocessing.get_context(method)
    is_unsafe = method == "fork" and _has_company()
    orders = pickle.dumps((work, setting)) if is_unsafe else b""
    # Only a fork inherits the setting, and a fork server would pass the mask on to others.
    with ExitStack() as stack:
        if method == "fork" and not is_unsafe:
            stack.enter_context(setting())
        if method != "forkserver":
            stack.enter_context(_signals_held())
        for _ in range(count):
            ours, theirs = context.Pipe()
            with theirs:
                if is_unsafe:
                    process: Any = _Interpreter(theirs.fileno())
                else:
                    arguments = theirs, work, setting
                    process = context.Process(target=_serve_as_child, args=arguments, daemon=True)
                    process.start()
            started(process, ours)
            if is_unsafe:
                ours.send_bytes(orders)


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker inherits this, so no signal reaches it before it has its own handlers."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
