"""Messages whose remedy Python and the command line each spell in their own way.

A `Wording` is the text for Python, and carries the text for the command line. Join the parts
with `+`: an f-string would keep only the first.

>>> message = "The dates repeat. Give " + option("by", "shop") + "."
>>> print(message)
The dates repeat. Give by='shop'.
>>> print(for_command_line(message))
The dates repeat. Give --by shop.
"""

import shlex
from collections.abc import Iterable, Mapping, Sequence


class Wording(str):
    """Text for a Python caller, with its twin for the command line."""

    command_line: str

    def __new__(cls, python: str, command_line: str) -> "Wording":
        self = super().__new__(cls, python)
        self.command_line = command_line
        return self

    def __reduce__(self) -> tuple[type["Wording"], tuple[str, str]]:
        return Wording, (str.__str__(self), self.command_line)

    def __add__(self, other: str) -> "Wording":
        return joined("", [self, other])

    def __radd__(self, other: str) -> "Wording":
        return joined("", [other, self])


def message_of(source: str | BaseException) -> str:
    """The text of a message, error or warning, with both spellings if it has them."""
    if isinstance(source, str):
        return source
    return source.args[0] if source.args and isinstance(source.args[0], Wording) else str(source)


def for_command_line(source: str | BaseException) -> str:
    """A message, error or warning as a user of the command line should read it."""
    message = message_of(source)
    return message.command_line if isinstance(message, Wording) else message


def joined(separator: str, parts: Iterable[str]) -> Wording:
    """`separator.join(parts)`, keeping both spellings."""
    parts = list(parts)
    return Wording(separator.join(parts), separator.join(map(for_command_line, parts)))


def flag(name: str, value: object) -> list[str]:
    """The words of one option. A value that starts with a hyphen must be joined to its flag."""
    spelled = f"--{name.replace('_', '-')}"
    if value is True or value is ...:
        return [spelled]
    if isinstance(value, Mapping):
        return [word for key, item in value.items() for word in flag(name, f"{key}={item}")]
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    return [f"{spelled}={text}"] if text.startswith("-") else [spelled, text]


def option(name: str, value: object = ...) -> Wording:
    """An argument that is also a flag: `by='shop'` and `--by shop`, or `by=` and `--by`."""
    python = f"{name}=" if value is ... else f"{name}={value!r}"
    return Wording(python, shlex.join(flag(name, value)))


def some(items: Sequence[object], most: int = 8) -> str:
    """The first few of a list, for a message."""
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
