"""Named series with their times."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from pyboxjen._timeline import Timeline
from pyboxjen.errors import InputError


class MissingColumnError(InputError):
    """A column was asked for by a name that none has."""


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Series side by side: `values[t, j]` is series `names[j]` at time `index[t]`.

    `table["sales"]` and `table[["lead", "sales"]]` choose columns, in any letter case, and
    `table[:-12]` chooses rows. Each gives a Table, so the names and times are kept.
    `source` credits a bundled data set, and `notes` says what reading a file left out or assumed.
    """

    values: NDArray[np.float64]
    names: tuple[str, ...]
    index: Timeline | None = None
    source: str = field(default="", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        try:
            values = np.array(self.values, dtype=np.float64, order="C")
        except (TypeError, ValueError) as error:
            raise InputError(f"A table's values must be rows of numbers ({error}).") from error
        if values.ndim == 1:
            values = values[:, np.newaxis]
        names = (self.names,) if isinstance(self.names, str) else tuple(map(str, self.names))
        if values.ndim != 2 or values.shape[1] != len(names):
            raise InputError(
                f"Values of shape {values.shape} do not suit {len(names)} names. "
                "Give one row for each time and one name for each column."
            )
        if self.index is not None and len(self.index) != len(values):
            raise InputError(
                f"The index has {len(self.index)} times for {len(values)} rows. Give one a row."
            )
        values.flags.writeable = False
        object.__setattr__(self, "values", values)
        object.__setattr__(self, "names", names)

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __getitem__(self, key: str | Iterable[str] | slice) -> "Table":
        if isinstance(key, slice):
            index = None if self.index is None else self.index[key]
            return replace(self, values=self.values[key], index=index)
        wanted = list(key) if isinstance(key, Iterable) and not isinstance(key, str) else [key]
        if not all(isinstance(name, str) for name in wanted):
            raise TypeError("Choose a Table's columns by name and its rows by slice; see .values")
        chosen = find_columns(self.names, wanted)
        names = tuple(self.names[column] for column in chosen)
        return replace(self, values=self.values[:, chosen], names=names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table):
            return NotImplemented
        same_labels = (self.names, self.index) == (other.names, other.index)
        return same_labels and np.array_equal(self.values, other.values, equal_nan=True)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickled array comes back writeable.
        vars(self).update(state)
        self.values.flags.writeable = False

    def __repr__(self) -> str:
        span = f", {self.index[0]} to {self.index[-1]}" if self.index else ""
        return f"<Table of {', '.join(self.names)}: {len(self)} rows{span}>"


def name_key(name: str) -> str:
    """What is left of a name without its letter case and its spacing."""
    return " ".join(name.replace("_", " ").casefold().split())


def name_parts(names: Iterable[str]) -> set[str]:
    """The keys of what stands between the commas, in names or in lists of them."""
    return {name_key(part) for name in names for part in name.split(",")}


def find_columns(names: Sequence[str], wanted: Iterable[str]) -> list[int]:
    """Where each wanted name is. An exact match comes before one in another letter case."""
    found: list[int] = []
    for name in wanted:
        matches = [column for column, known in enumerate(names) if known == name] or [
            column for column, known in enumerate(names) if name_key(known) == name_key(name)
        ]
        if len(matches) > 1:
            raise InputError(f"{len(matches)} columns are named {name!r}. Rename all but one.")
        if not matches:
            choices = ", ".join(map(repr, names[:30])) + (", ..." if len(names) > 30 else "")
            raise MissingColumnError(f"No column is named {name!r}. Choose from {choices}.")
        if matches[0] in found:
            raise InputError(f"Column {name!r} is chosen twice. Name each column once.")
        found.append(matches[0])
    if not found:
        raise InputError("No column is chosen. Name at least one.")
    return found
