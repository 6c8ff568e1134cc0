"""The parts of a check's record, as plain data. The JSON and the page are both made from it."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from pyboxjen._wording import for_command_line
from pyboxjen.archive._listings.comparison import Comparison

FORMAT_NAME, VERSION = "pyboxjen-check", 1
OUR_OWN = "pyboxjen recorded this listing itself, so it shows nothing about the original program."


def plain(value: object) -> Any:
    if is_dataclass(value):
        value = vars(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Path):
        return value.as_posix()
    return for_command_line(value) if isinstance(value, str) else value


def hashed_files(digests: Mapping[Path, str | None]) -> list[dict[str, Any]]:
    return [{"path": plain(path), "sha256": digest} for path, digest in digests.items()]


def comparison_record(found: Comparison) -> dict[str, Any]:
    return {"summary": found.verdict, "confirmed": found.confirmed, **plain(found)}
