"""Run decks three ways, and compare every byte: gfortran, the port, and the translated reference.

Each deck runs on ieee32 and ieee64, with and without --as-published, in the plain and the checked
build. A job with its own source runs on ieee32 alone, for gfortran's doubled REALs would move its
storage. With no DECK, it takes the fixtures and generated decks.
"""

import argparse
import shlex
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from verification import reference
from verification.compare import MACHINES, Case, differences
from verification.decks import GENERATORS

_DEFAULT_COUNTS = {"boxjen": 1000, "booker": 300}
_FIXTURES = reference.FOLDER.parent / "fixtures" / "decks"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tools/verify", description=__doc__)
    parser.add_argument("decks", nargs="*", type=Path, metavar="DECK")
    for family, count in _DEFAULT_COUNTS.items():
        parser.add_argument(f"--{family}", type=int, metavar="N", help=f"decks (default: {count})")
    parser.add_argument("--seed", type=int, default=0, help="of the first generated deck")
    parser.add_argument("--sources", type=Path, metavar="DIR", help="routines to use for ours")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save the generated decks here")
    return parser


def _cases(arguments: argparse.Namespace) -> list[Case]:
    counts = {family: getattr(arguments, family) for family in GENERATORS}
    paths = arguments.decks
    if not paths and set(counts.values()) == {None}:
        paths, counts = sorted(_FIXTURES.glob("*.deck")), _DEFAULT_COUNTS
    family = "given" if arguments.decks else "fixture"
    cases = [Case(family, shlex.quote(str(path)), None, path.read_bytes()) for path in paths]
    for family, count in counts.items():
        for seed in range(arguments.seed, arguments.seed + (count or 0)):
            program, deck = GENERATORS[family](seed)
            cases.append(Case(family, f"--{family} 1 --seed {seed}", program, deck.encode()))
            if arguments.keep:
                arguments.keep.mkdir(parents=True, exist_ok=True)
                (arguments.keep / f"{family}-{seed}.deck").write_text(deck, encoding="utf-8")
    return cases


def _verify(arguments: argparse.Namespace, scratch: Path) -> int:
    cases, build = _cases(arguments), reference.build(scratch, arguments.sources)
    sources = ""
    if arguments.sources:
        sources = f" --sources {shlex.quote(str(arguments.sources))}"
        print("using", *(path.name for path in reference.original_files(arguments.sources)))
    totals, same = Counter(case.family for case in cases), Counter[tuple[str, str]]()
    status = 0
    with ProcessPoolExecutor() as pool:
        outcomes = pool.map(partial(differences, build=build), cases)
        for case, outcome in zip(cases, outcomes, strict=True):
            for machine, found in outcome.items():
                same[case.family, machine] += not found
                if found:
                    status = 1
                    print(f"{found}\n  replay: tools/verify {case.replay}{sources}", flush=True)
    for family, total in totals.items():
        ran = [machine for machine in MACHINES if (family, machine) in same]
        counts = ", ".join(f"{same[family, machine]} on {machine}" for machine in ran)
        print(f"{total} {family} decks; the same, byte for byte: {counts}")
    return status


def main() -> int:
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return _verify(_parser().parse_args(), Path(scratch))
    except (OSError, reference.Unavailable) as error:
        print(f"tools/verify: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
