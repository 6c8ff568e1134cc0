"""Writing a job file, with a comment on each key."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from pyboxjen.archive._programs.program import Content, Key, Program, Section
from pyboxjen.archive._running import job_schema as schema
from pyboxjen.archive._toml import quoted

_OPENING = """\
# `pyboxjen run job.toml` prints the listing; `pyboxjen punch job.toml` makes the deck again.
"""
_COMMENT_COLUMN = 28


def _number(value: Decimal) -> str:
    text = f"{value:f}" if abs(value.adjusted()) < 16 else f"{value:e}"
    return text if "." in text or "e" in text else f"{text}.0"


def _value(value: Any, indent: str = "") -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return _number(value)
    if isinstance(value, int):
        return str(value)
    inner = indent + "    "
    items = [_value(item, inner) for item in value]
    nested = any(isinstance(item, list | tuple) for item in value)
    if nested or (sum(map(len, items)) > 72 and isinstance(value[0], str)):
        return "[\n" + "".join(f"{inner}{item},\n" for item in items) + f"{indent}]"
    return f"[{', '.join(items)}]"


def _entries(table: Content, keys: Sequence[Key]) -> str:
    lines = []
    for key in keys:
        if key.name not in table:
            continue
        entry = f"{key.name} = {_value(table[key.name])}"
        if len(entry) > _COMMENT_COLUMN or "\n" in entry:
            lines += [f"# {key.note}", entry]
        else:
            lines.append(f"{entry.ljust(_COMMENT_COLUMN)}  # {key.note}" if key.note else entry)
    return "".join(f"{line}\n" for line in lines)


def _document(
    content: Content,
    settings: Sequence[Key],
    sections: dict[str, Section],
    original: Content | None,
) -> str:
    tables = []
    for name, (keys, repeated) in sections.items():
        heading = f"[[{name}]]" if repeated else f"[{name}]"
        tables += [
            (heading, each, keys) for each in (content[name] if repeated else [content[name]])
        ]
    if original:
        tables.append(("[original]", original, schema.ORIGINAL))
    # The lowest version that holds the file, so that as many releases as can will read it.
    used = [(content, settings), *((table, keys) for _, table, keys in tables)]
    version = max(key.since for table, keys in used for key in keys if key.name in table)
    top = _entries({"format": schema.FORMAT_NAME, "version": version, **content}, settings)
    parts = (f"{heading}\n{_entries(table, keys)}" for heading, table, keys in tables)
    return "\n".join([_OPENING + top, *parts])


def job_text(program: Program, content: Content, original: Content | None = None) -> str:
    return _document(content, schema.settings_of(program), schema.sections_of(program), original)


def stack_text(jobs: Sequence[str], original: Content | None) -> str:
    return _document({"runs": jobs}, schema.STACK, {}, original)
