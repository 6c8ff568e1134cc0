"""Fixtures that tests of decks share."""

import shutil
import subprocess
from types import SimpleNamespace

import pytest

from pyboxjen.cli import main
from tests.support import unavailable
from verification import reference


@pytest.fixture
def save(tmp_path):
    """Write cards, text or bytes to a file, and give its path."""

    def write(content, name="test.deck"):
        if isinstance(content, list):
            content = "".join(f"{card}\n" for card in content)
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def command(capsys):
    """Run the pyboxjen command, and give its status, output and errors."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def gfortran(tmp_path_factory):
    """Compile sources with the given flags, and give the program's path."""
    if not shutil.which("gfortran"):
        unavailable(reference.HOW_TO_INSTALL)

    def compile_program(*arguments):
        program = tmp_path_factory.mktemp("fortran") / "program"
        subprocess.run(["gfortran", *arguments, "-o", program], check=True)
        return program

    return compile_program
