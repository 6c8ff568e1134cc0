"""Saved JSON documents: a format name, a version and a checksum round checked fields."""

import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import numpy as np

from pyboxjen._files import MEGABYTE, PathLike, read_text, write_file
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, real_array, whole_number

_LIMIT = 1024 * MEGABYTE
_REMEDY = "Give a file that a model's save method or `pyboxjen fit --save` wrote."

Content = TypeVar("Content")


def plain(values: Array) -> Any:
    """Nested lists, with null for NaN."""
    missing = np.isnan(values)
    return (np.where(missing, np.array(None), values) if missing.any() else values).tolist()


def checksum(stored: Mapping[str, Any]) -> str:
    """A digest of the other keys' content, whatever their layout and order."""

    def number(text: str) -> float:
        # Some programs write 1.0 as 1, and -0.0 as 0.
        return float(text) + 0.0

    content = json.dumps({key: value for key, value in stored.items() if key != "checksum"})
    uniform = json.loads(content, parse_int=number, parse_float=number)
    return hashlib.sha256(json.dumps(uniform, sort_keys=True).encode()).hexdigest()


def write_document(path: PathLike, stored: Mapping[str, Any], inputs: Iterable[PathLike]) -> None:
    """Write `stored` and its checksum, one key to a line."""
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, allow_nan=False)}"
        for key, value in {**stored, "checksum": checksum(stored)}.items()
    )
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    if len(text) > _LIMIT:
        raise InputError(f"{path}: the model is too large to load again. Fit it to fewer rows.")
    write_file(path, text, inputs)


class Fields:
    """Checked access to one JSON object."""

    def __init__(self, stored: Any) -> None:
        self._stored = stored

    def __contains__(self, key: str) -> bool:
        return key in self._stored

    def get(self, key: str, *kinds: type) -> Any:
        """The value, which must be of one of these types."""
        if key not in self._stored:
            raise InputError(f'"{key}" is missing.')
        if type(self._stored[key]) not in kinds:
            raise InputError(f'"{key}" holds the wrong kind of value.')
        return self._stored[key]

    def choice(self, key: str, choices: tuple[str, ...]) -> str:
        """One of these words."""
        if (value := str(self.get(key, str))) not in choices:
            raise InputError(f'"{key}" is {value!r}, not one of {", ".join(choices)}.')
        return value

    def words(self, key: str) -> tuple[str, ...]:
        """A list of texts."""
        if not all(isinstance(item, str) for item in self.get(key, list)):
            raise InputError(f'"{key}" is not a list of names or sentences.')
        return tuple(self.get(key, list))

    def array(self, key: str, *shape: int, nulls: bool = False) -> Array:
        """Numbers of this shape, in which a first length of −1 stands for any."""
        cells = self.get(key, list)
        values = real_array(cells, f'"{key}"', allow_nan=nulls)
        if not cells and shape[0] <= 0:
            return values.reshape(0, *shape[1:])
        if values.shape != (len(values) if shape[0] < 0 else shape[0], *shape[1:]):
            raise InputError(f'"{key}" has shape {values.shape}, which does not suit the model.')
        if not set(map(type, np.array(cells, dtype=object).flat)) <= {int, float, type(None)}:
            raise InputError(f'"{key}" holds something other than numbers.')
        return values


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise ValueError(f'"{key}" appears twice')
    return dict(pairs)


def read_document(path: PathLike) -> dict[str, Any]:
    """The JSON object in a file, which must at least name its format."""
    text = read_text(path, _LIMIT)
    try:
        stored = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON ({error}). {_REMEDY}") from error
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), str):
        raise InputError(
            f"{path}: not a pyboxjen model, and JSON tables are not read: save a table as CSV. "
            + _REMEDY
        )
    return stored


def opened(
    path: PathLike,
    stored: dict[str, Any],
    format_name: str,
    latest: int,
    read: Callable[[Fields], Content],
) -> Content:
    """What `read` makes of a document whose format, version and checksum are in order."""
    if stored["format"] != format_name:
        raise InputError(f"{path}: not a pyboxjen model. {_REMEDY}")
    version = stored.get("version")
    if type(version) is int and version > latest:
        raise InputError(
            f"{path}: saved in version {version} of the format, and this release reads up to "
            f"version {latest}. Upgrade pyboxjen."
        )
    try:
        whole_number(version, '"version"', 1)
        # The fields come first, since their refusals can say where the damage is.
        content = read(Fields(stored))
        if stored.get("checksum") != checksum(stored):
            raise InputError("its content was changed after it was saved.")
    except (InputError, RecursionError) as error:
        raise InputError(
            f"{path}: the model is damaged: {error} Save it again; for parameters of your own, "
            "use Process."
        ) from error
    return content
