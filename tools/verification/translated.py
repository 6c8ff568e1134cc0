"""fortran_ref as pyboxjen's translator runs it. IMSL's routines come from the port."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pyboxjen._cards import Deck, read_source
from pyboxjen._translator import Source, Translation, translate
from pyboxjen.fortran import Card
from pyboxjen.runtime import Job
from pyboxjen.runtime.internal import execute
from verification.reference import FOLDER

_MAINS = {"main1": "main1", "main2": "main2", "macorr": "macorr_main", "forcst": "forcst_main"}


@cache
def _files(folder: Path, machine: str) -> dict[str, Source]:
    """Each file by its stem. One in `given` replaces ours."""
    paths = [*sorted(folder.glob("bo*/*.f")), *sorted(folder.glob("given/*.f"))]
    paths += [] if machine == "ibm360" else [folder / "runtime" / "alog.f"]
    return {path.stem: (path.name, read_source(path)[0]) for path in paths}


def _routines(folder: Path, machine: str) -> list[Source]:
    files = _files(folder, machine)
    return [source for stem, source in files.items() if stem not in _MAINS.values()]


@cache
def reference(program: str, machine: str, folder: Path = FOLDER) -> Translation:
    main = _files(folder, machine)[_MAINS[program]]
    return translate([main, *_routines(folder, machine)], machine)


def with_routines(source: Sequence[Card], machine: str, folder: Path = FOLDER) -> Translation:
    # The job's own ALOG is the library's, as it is for gfortran.
    routines = [routine for routine in _routines(folder, machine) if routine[0] != "alog.f"]
    return translate([("", source), *routines], machine)


def listing(translation: Translation, deck: Deck, machine: str, as_published: bool = False) -> str:
    job = Job(machine, as_published=as_published, max_steps=10**10)
    return execute(job, translation.main(), deck.cards, deck.units, translation.places).listing
