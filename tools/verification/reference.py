"""Building and running fortran_ref."""

import os
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[2] / "fortran_ref"
HOW_TO_INSTALL = (
    "the reference needs gfortran, make and LAPACK. On Debian or Ubuntu: "
    "sudo apt-get install gfortran make liblapack-dev. On macOS: brew install gcc."
)


class Unavailable(Exception):
    """The reference cannot be built here."""


def build(folder: Path, sources: Path | None = None) -> Path:
    """Build every variant in `folder`, taking any routine found in `sources` from there."""
    if not (shutil.which("gfortran") and shutil.which("make")):
        raise Unavailable(HOW_TO_INSTALL)
    # make cannot follow a path with blanks in it, so it works on a copy.
    shutil.copytree(FOLDER, folder, ignore=shutil.ignore_patterns("build"), dirs_exist_ok=True)
    (folder / "given").mkdir()
    for path in original_files(sources) if sources else []:
        shutil.copyfile(path, folder / "given" / f"{path.stem.lower()}.f")
    command = ["make", "-s", f"-j{os.cpu_count()}", "SOURCES=given"]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode:
        hint = "" if sources else f"\nIf a library is missing: {HOW_TO_INSTALL}"
        raise Unavailable(f"the reference did not build:\n{done.stderr[-2000:]}{hint}")
    return folder / "build"


def own_program(build: Path, cards: Iterable[str], folder: Path) -> Path:
    """Compile a job's source in `folder`, and link it with the routines in `build`."""
    source = folder / f"{folder.name}.f"
    source.write_text("".join(f"{card:72}\n" for card in cards), encoding="utf-8")
    command = ["make", "-s", "program", "SOURCES=given", "VARIANT=ieee32", f"MAIN={source}"]
    done = subprocess.run(
        command, cwd=build.parent, capture_output=True, encoding="utf-8", errors="replace"
    )
    if done.returncode:
        raise Unavailable(f"gfortran cannot compile the job:\n{done.stderr[-2000:]}")
    return build / "ieee32" / "own" / folder.name


def original_files(sources: Path) -> list[Path]:
    """The files in `sources` that are named for one of our routines."""
    ours = {path.stem for path in FOLDER.glob("*/*.f")}
    files = sorted(sources.iterdir()) if sources.is_dir() else []
    found = [p for p in files if p.stem.lower() in ours and p.suffix.lower() in (".f", ".for")]
    if not found:
        raise Unavailable(f"{sources} holds no routine. Give each its own file, as in bjstat.f.")
    return found


def run(
    program: Path, cards: Iterable[str], as_published: bool, folder: Path | None = None
) -> tuple[str, str]:
    """The listing, and why the program stopped early if it did."""
    # gfortran reads blanks as zeros only where a card really has them.
    deck = "".join(f"{card:80}\n" for card in cards)
    command = [program, "--as-published"] if as_published else [program]
    done = subprocess.run(
        command, input=deck.encode(), capture_output=True, timeout=300, cwd=folder
    )
    failure = f"exit status {done.returncode}: {done.stderr.decode(errors='replace')[:400]}"
    return done.stdout.decode(errors="replace"), failure if done.returncode else ""
