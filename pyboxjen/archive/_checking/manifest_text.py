"""Adding to checks.toml. What a person has written there is never changed."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from pyboxjen import __version__
from pyboxjen._files import read_text, write_file
from pyboxjen.archive._checking import manifest
from pyboxjen.archive._checking.digests import file_digest, recording_digest
from pyboxjen.archive._checking.settings import Settings
from pyboxjen.archive._toml import quoted
from pyboxjen.errors import InputError

_OPENING = f"""\
# `pyboxjen check` reads this file. Each [[check]] pairs a deck with a printout, under its options.
# To excuse a line of the printout, add this below its [[check]], with your own reason:
#
#   [[check.excuse]]
#   line = 12                 # or lines = [12, 15]
#   reason = "..."            # for a misread figure, add figure = "C.00" and read_as = "0.00"
#
# The excuses lapse when either file no longer has the SHA-256 given here.
format = "{manifest.FORMAT_NAME}"
version = {manifest.VERSION}
"""


def _value(value: object, folder: Path) -> str:
    if isinstance(value, Path):
        name = Path(os.path.relpath(value, folder)).as_posix()
        if name != name.encode(errors="replace").decode():
            raise InputError(f"{name!a}: a manifest cannot hold this name. Rename the file.")
        return quoted(name)
    if isinstance(value, tuple):
        return f"[{', '.join(_value(item, folder) for item in value)}]"
    return quoted(value) if isinstance(value, str) else str(value).lower()


def _table(name: str, values: Mapping[str, object], folder: Path, remark: str = "") -> str:
    lines = [f"{key} = {_value(item, folder)}" for key, item in values.items() if item is not None]
    return "\n".join(["", f"[[{name}]]", *lines, *[f"# {remark}"] * bool(remark), ""])


def check_table(
    folder: Path, deck: Path, listing: Path | None, settings: Settings, remark: str
) -> str:
    files = {"deck": deck, "listing": listing}
    digests = {f"{name}_sha256": path and file_digest(path) for name, path in files.items()}
    return _table("check", files | settings.given | digests, folder, remark)


def recorded_table(folder: Path, listing: Path, text: str) -> str:
    values = {"listing": listing, "lines_sha256": recording_digest(text)}
    return _table("recorded", values | {"by": f"pyboxjen {__version__}"}, folder)


def add_tables(folder: Path, tables: Iterable[str]) -> None:
    path = folder / manifest.NAME
    before = read_text(path, manifest.SIZE_LIMIT) if os.path.lexists(path) else _OPENING
    if inline := re.search(r"""^[ \t"']*(check|recorded)[ \t"']*=""", before, re.M):
        name = inline[1]
        raise InputError(f"{path}: {name} = [...] cannot be added to. Write each as [[{name}]].")
    write_file(path, before.removesuffix("\n") + "\n" + "".join(tables))
