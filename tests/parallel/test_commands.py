"""`forecast` and `check` under signals and with dying workers.

Each command runs in a session of its own, and only that session's processes are signalled.
"""

import json
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest

from pyboxjen.archive._checking import check
from pyboxjen.models._selection.automatic import many
from tests.parallel.work import die
from tests.support import DECKS, ROOT

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or multiprocessing.get_all_start_methods()[0] != "fork",
    reason="reads /proc, and patches what forked workers inherit",
)


def table(save, series, rows=60):
    values = np.random.default_rng(0).normal(size=(rows, series)).cumsum(0).round(2)
    lines = [[f"s{column}" for column in range(series)], *values.tolist()]
    return save([",".join(map(str, line)) for line in lines], "wide.csv")


def decks(folder, count):
    for number in range(count):
        for suffix in ("deck", "lst"):
            shutil.copy(DECKS / f"gnp_estimate.{suffix}", folder / f"d{number}.{suffix}")
    return folder


def alive(session):
    """The living processes of a session."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, its_session = path.read_bytes().rpartition(b")")[2].split()[:4]
            found += [int(path.parent.name)] * (int(its_session) == session and state != b"Z")
    return found


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@contextmanager
def running(*words):
    """The command, once it has two workers."""
    # A test runner in the background passes on an ignored SIGINT.
    code = (
        "import signal, sys; from pyboxjen.cli import main; "
        "signal.signal(signal.SIGINT, signal.default_int_handler); "
        "signal.signal(signal.SIGHUP, signal.SIG_DFL); sys.exit(main())"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code, *map(str, words), "--jobs", "2"],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            wait_until(lambda: len(alive(process.pid)) == 3)
            yield process
        finally:
            if alive(process.pid):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize(
    ("name", "send", "numbers", "status"),
    [
        ("forecast", os.killpg, [signal.SIGINT] * 5, 130),
        ("forecast", os.kill, [signal.SIGTERM], 143),
        ("check", os.killpg, [signal.SIGINT], 130),
        ("check", os.killpg, [signal.SIGTERM], 143),
        ("check", os.killpg, [signal.SIGHUP], 129),
        ("check", os.kill, [signal.SIGKILL], -signal.SIGKILL),
    ],
)
def test_a_signal_stops_the_workers_quietly(tmp_path, save, name, send, numbers, status):
    words = (
        [decks(tmp_path, 60)] if name == "check" else [table(save, 100, 30), "--each", "--steps", 1]
    )
    with running(name, *words) as process:
        for number in numbers:
            send(process.pid, number)
            time.sleep(0.01)
        errors = process.communicate(timeout=60)[1]
        assert (process.returncode, errors) == (status, b"")
        wait_until(lambda: not alive(process.pid))


def test_a_worker_that_is_killed_from_outside_costs_nothing(save):
    with running("forecast", table(save, 10, 30), "--each", "--steps", 1, "--json") as process:
        os.kill(max(set(alive(process.pid)) - {process.pid}), signal.SIGKILL)
        output, errors = process.communicate(timeout=60)
    assert (process.returncode, errors) == (0, b"")
    assert len(json.loads(output)["forecasts"]) == 10


@pytest.fixture
def forking(monkeypatch):
    """Workers must inherit a patch, whatever idle threads the test runner has."""
    monkeypatch.setattr("pyboxjen._parallel.launching._has_company", lambda: False)


@pytest.mark.usefixtures("forking")
def test_a_series_that_is_lost_every_time_gives_status_2(command, save, tmp_path, monkeypatch):
    def auto(data, *arguments, auto=many.auto, **options):
        die(tmp_path, data.names[0], {"s1": 99, "s2": 1}.get(data.names[0], 0))
        return auto(data, *arguments, **options)

    monkeypatch.setattr(many, "auto", auto)
    result = command("forecast", table(save, 4, 12), "--each", "--steps", 1, "--jobs", 2, "--json")
    assert result.status == 2
    assert "'s1' was not forecast. The work was lost 3 times" in result.err
    assert len(json.loads(result.out)["forecasts"]) == 3


@pytest.mark.usefixtures("forking")
def test_a_deck_that_is_lost_every_time_gives_status_2(command, tmp_path, monkeypatch):
    def try_deck(entry, try_deck=check.try_deck, **options):
        die(tmp_path / ".deaths", entry.deck.stem, {"d0": 99, "d1": 1}[entry.deck.stem])
        return try_deck(entry, **options)

    (tmp_path / ".deaths").mkdir()
    monkeypatch.setattr(check, "try_deck", try_deck)
    result = command("check", decks(tmp_path, 2), "--jobs", 2)
    assert result.status == 2
    assert "The work was lost 3 times" in result.out
    assert "1 same" in result.out
