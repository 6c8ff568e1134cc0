"""What each fixture and published file reads as, so that no change to a guess goes unseen.

The record is the reader's own output; other tests say that it is right. After a deliberate change,
run `python -m tests.tables.test_readings` and review the difference.
"""

import hashlib
import json

import pytest

from pyboxjen import InputError
from pyboxjen.tables.internal import read_quietly
from tests.support import FIXTURES, shared_file

RECORD = FIXTURES / "table_readings.json"
READINGS = json.loads(RECORD.read_text(encoding="utf-8"))


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def reading(name):
    path = shared_file(name) if name.startswith("outside/") else FIXTURES / name
    try:
        table = read_quietly(path)
    except InputError as error:
        message = str(error).removeprefix(str(path))[:100]
        # A refusal quotes cells, and those of an outside file are not ours to keep.
        return {"refused": digest(message) if name.startswith("outside/") else message}
    content = json.dumps([table.names, table.values.tolist(), table.index and table.index.labels])
    return {
        "shape": list(table.values.shape),
        "times": table.index and [table.index.unit, table.index[0], table.index[-1]],
        "notes": len(table.notes),
        "digest": digest(content),
    }


@pytest.mark.parametrize("name", READINGS)
def test_a_file_reads_as_recorded(name):
    assert reading(name) == READINGS[name]


if __name__ == "__main__":
    names = {*READINGS, *(f"tables/{path.name}" for path in (FIXTURES / "tables").iterdir())}
    lines = (f'  "{name}": {json.dumps(reading(name))}' for name in sorted(names))
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
