"""Running a translated program from its main routine, for `run_deck` and for `program.py` alike."""

import sys
from collections.abc import Callable, Mapping, Sequence
from itertools import starmap
from pathlib import Path
from traceback import walk_tb
from typing import Any

from pyboxjen._files import MEGABYTE, PathLike, read_text
from pyboxjen._streams import write_document
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.fortran import BaseJob, Card, JobEnded
from pyboxjen.runtime._job import Job
from pyboxjen.runtime._signatures import ROUTINES
from pyboxjen.runtime._storage import Storage

VERSION = 1
_SIZE_LIMIT = 8 * MEGABYTE


def execute(
    job: Job,
    main: Callable[[Job], None],
    cards: Sequence[Card],
    units: Mapping[int, Sequence[Card]],
    places: Sequence[str] = (),
) -> BaseJob:
    """Run `main` to its end. `places` has the card of each line of its Python."""
    namespace: dict[str, Any] = main.__globals__
    port = job._port
    port.can_end = True
    job._namespace, job._places = namespace, places
    job._channel.units.load(cards, units)
    port.own_routines = {n: namespace[n.lower()] for n in ROUTINES if n.lower() in namespace}
    try:
        # As the loader did: BLOCK DATA is in place, and COMMON is as long as its longest form.
        for declaration in namespace.values():
            if isinstance(declaration, Storage):
                job.storage(declaration)
        main(job)
    except JobEnded:
        pass
    except (InputError, RecursionError) as error:
        place = job._place_of(reversed(list(walk_tb(error.__traceback__))))
        if isinstance(error, RecursionError):
            raise InputError(f"{place}a routine calls itself, which FORTRAN IV forbids.") from None
        raise InputError(place + message_of(error)) from None
    job._channel.units.close(port)
    return port


def _cards_in(path: PathLike) -> list[Card]:
    lines = read_text(path, _SIZE_LIMIT).replace("\r\n", "\n").split("\n")
    return list(starmap(Card, enumerate(lines if lines[-1] else lines[:-1], 1)))


def run(
    main: Callable[[Job], None],
    version: int,
    cards: PathLike | None = None,
    units: Mapping[int, PathLike] | None = None,
    **settings: Any,
) -> int:
    """Run a migrated program as a command: print its listing, and its warnings on standard error.

    Parameters
    ----------
    main : callable
        The main program. The `Storage` declarations of its module are loaded first.
    version : int
        Of the layout of `program.py`, which is 1.
    cards : str or path, optional
        A text file of the cards for unit 5. A relative path starts from the program's folder.
    units : mapping of int to path, optional
        The same for other units.
    **settings
        The arguments of `Job`.

    Returns
    -------
    int
        The exit status: 0, or 2 if the job could not go on or its listing could not be written.

    Examples
    --------
    >>> from pyboxjen.runtime import run
    >>> run(lambda job: job.write(6, "('HELLO')"), version=1, machine="ibm360")
    HELLO
    0
    """
    folder = Path(main.__globals__.get("__file__", ".")).parent
    try:
        if version != VERSION:
            raise InputError(f"the program is of version {version}. Upgrade pyboxjen to run it.")
        files = {unit: _cards_in(folder / path) for unit, path in (units or {}).items()}
        job = Job(**settings)
        execute(job, main, _cards_in(folder / cards) if cards else [], files)
        write_document(job.listing)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"error: {error.filename}: {error.strerror}", file=sys.stderr)
        return 2
    for warning in job.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return 0
