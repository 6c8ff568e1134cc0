"""Output is written whole, or the status is 2; and no error of the system gives a traceback."""

import errno
import io
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

import pyboxjen as bj
from pyboxjen.cli import main
from tests.support import DECKS, ROOT, listing_of

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit")
LISTING = DECKS / "gnp_estimate.lst"


def shell(line, folder):
    """Run a line of Bash in which `pyboxjen` is this checkout's command."""
    return subprocess.run(
        ["bash", "-c", f'pyboxjen() {{ "$0" -m pyboxjen "$@"; }}; {line}', sys.executable],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
    )


@linux_only
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ulimit -f 4; PYTHONUNBUFFERED=1 pyboxjen run gnp_estimate > out", "ulimit -f"),
        ("ulimit -f 1; PYTHONUNBUFFERED= pyboxjen fit --help > out", "ulimit -f"),
        ("PYTHONUNBUFFERED= pyboxjen --version > /dev/full", "Free some space"),
        ("pyboxjen --help >&-", "It is closed"),
    ],
)
def test_output_that_is_cut_gives_one_line_and_status_2(tmp_path, line, message):
    done = shell(line, tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("pyboxjen: error: standard output: ")
    assert message in done.stderr


@linux_only
def test_a_file_that_would_be_cut_keeps_its_old_content(tmp_path, save):
    old = save("old", "out.lst")
    done = shell("ulimit -f 4; pyboxjen run gnp_estimate -o out.lst 2> /dev/full", tmp_path)
    assert (done.returncode, os.listdir(tmp_path), old.read_bytes()) == (2, ["out.lst"], b"old")


@linux_only
@pytest.mark.parametrize(
    "words",
    [
        ["run", "gnp_estimate", "--json"],
        ["compare", LISTING, LISTING],
        ["check", DECKS / "gnp_estimate.deck"],
        ["render", LISTING],
        ["identify", "gnp"],
        ["fit", "gnp", "--order", "1,1,0"],
        ["forecast", "gnp", "--steps", "1", "--json"],
    ],
)
def test_every_command_reports_a_full_disk(command, words):
    with open("/dev/full", "w", encoding="utf-8") as full, redirect_stdout(full):
        result = command(*words)
    assert result.status == 2
    assert "standard output: No space left on device" in result.err


class Trickle(io.RawIOBase):
    """Takes a few bytes at a time."""

    taken = b""

    def writable(self):
        return True

    def write(self, data):
        self.taken += bytes(data[:100])
        return min(len(data), 100)


def test_a_short_write_is_followed_by_the_rest():
    with redirect_stdout(io.TextIOWrapper(Trickle(), "utf-8", write_through=True)) as output:
        assert main(["run", "gnp_estimate"]) == 0
    assert output.buffer.taken.decode() == listing_of("gnp_estimate")


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (OSError(errno.EIO, "Input/output error", "tape/a.deck"), "tape/a.deck: Input/output"),
        (OSError(errno.EMFILE, "Too many open files"), "ulimit -n"),
        (MemoryError(), "not enough memory"),
        (ImportError("x.so: failed to map segment"), "failed to map"),
    ],
)
def test_any_other_error_of_the_system_is_a_line(command, monkeypatch, error, message):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("pyboxjen.archive.render", fail)
    result = command("render", LISTING)
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert message in result.err


def test_a_fault_of_our_own_does_not_say_that_listings_differ(monkeypatch, capsys):
    monkeypatch.setattr("pyboxjen.archive.compare", lambda *_, **__: 1 / 0)
    monkeypatch.setattr(sys, "argv", ["pyboxjen", "compare", "a", "b"])
    assert main() == 2
    assert "ZeroDivisionError" in capsys.readouterr().err


@pytest.mark.parametrize("words", ["run gnp_estimate -o", "forecast gnp --steps 1 --csv"])
def test_a_read_only_file_is_not_replaced(command, save, words):
    (path := save("kept", "out.txt")).chmod(0o444)
    result = command(*words.split(), path)
    assert (result.status, path.read_bytes()) == (2, b"kept")
    assert "is read-only" in result.err


def test_a_name_of_the_greatest_length_can_be_written(command, tmp_path):
    assert command("render", LISTING, "-o", tmp_path / ("n" * 255)).status == 0


@linux_only
def test_a_file_that_the_shell_is_adding_to_keeps_its_start(command, save):
    with open(path := save("earlier\n", "log"), "ab") as log:
        assert command("run", "gnp_estimate", "-o", f"/dev/fd/{log.fileno()}").status == 0
    assert path.read_text(encoding="utf-8") == "earlier\n" + listing_of("gnp_estimate")


@pytest.mark.parametrize(("power", "fault"), [("1000", "too large"), ("-1000", "too small")])
def test_a_power_that_overflows_is_named_as_the_cause(command, power, fault):
    result = command("fit", "airline", "--order", "0,1,1", f"--transform={power}")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert f"To the power {power}, the values of 'passengers' are {fault}" in result.err


def test_a_result_that_no_memory_could_hold_is_refused():
    fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("gnp"))
    for call in (fit.forecast, fit.psi_weights, bj.Process(phi=0.5).simulate):
        with pytest.raises(bj.InputError, match="10,000,000,000, too many to hold in memory"):
            call(10**10)
