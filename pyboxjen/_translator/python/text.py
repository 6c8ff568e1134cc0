"""A job's names, literals and comments, made safe to stand in Python."""

import keyword
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

WIDTH, INDENT = 100, "    "
HELPERS = "complex", "do", "double", "double_complex", "integer", "lib", "real", "step"
"""What a routine takes from its job, by these names."""
_OURS = (
    "job own common read write goto entry test later at all any bool bytes dict main routine run"
)
_RESERVED = frozenset((*keyword.kwlist, *HELPERS, *_OURS.split()))
_FORTRAN_NAME = re.compile(r"[A-Z$][A-Z0-9$]*")
_OWN_NAME = re.compile(r"[a-z0-9_.]+")


@lru_cache(maxsize=4096)
def identifier(name: str) -> str:
    """A FORTRAN name in lower case, with S for $. One of the translator's own stays as it is."""
    if not _FORTRAN_NAME.fullmatch(name):
        assert _OWN_NAME.fullmatch(name), name
        return name
    lower = name.lower().replace("$", "S")
    return f"{lower}_" if lower in _RESERVED else lower


def quoted(text: str) -> str:
    written = repr(str(text))
    return f'"{written[1:-1]}"' if '"' not in text else written


def comments(lines: Iterable[str]) -> list[str]:
    """The lines of a comment, less the blanks that all of them begin with."""
    safe = ["".join(c if c.isprintable() else " " for c in line).rstrip() for line in lines]
    margin = min((len(line) - len(line.lstrip()) for line in safe if line), default=0)
    return [f"# {line[margin:]}".rstrip() for line in safe]


def bracketed(opening: str, items: Sequence[str], closing: str, margin: int = 0) -> list[str]:
    """On one line if they fit, and otherwise as many to a line as do."""
    if margin + len(whole := f"{opening}{', '.join(items)}{closing}") <= WIDTH:
        return [whole]
    lines = [opening]
    for item in items:
        if len(lines) > 1 and margin + len(lines[-1]) + len(item) + 2 <= WIDTH:
            lines[-1] += f" {item},"
        else:
            lines.append(f"{INDENT}{item},")
    return [*lines, closing]
