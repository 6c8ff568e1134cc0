"""Each condition in the reader's guesses has a file that needs it.

The record is the reader's own output, model-reviewed against each file. After a deliberate change,
run `python -m tests.tables.test_doubts` and review the difference.
"""

import json
import tempfile
import zlib
from pathlib import Path

import pytest

from pyboxjen import InputError
from pyboxjen.tables.internal import read_quietly
from tests.support import FIXTURES
from tests.tables.doubtful_files import FILES

RECORD = FIXTURES / "doubtful_readings.json"


def reading(folder, text, options):
    """The table, a checksum of its values, and its notes; or the refusal."""
    (path := folder / "data.csv").write_text(text, encoding="utf-8")
    try:
        table = read_quietly(path, **options)
    except InputError as error:
        return [str(error).replace(str(path), "FILE")]
    return [repr(table), zlib.crc32(str(table.values.tolist()).encode()), *table.notes]


@pytest.fixture(scope="module")
def record():
    return json.loads(RECORD.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", FILES)
def test_a_doubtful_file_reads_as_recorded(name, record, tmp_path_factory):
    assert reading(tmp_path_factory.getbasetemp(), *FILES[name]) == record[name]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = [f'  "{k}": {json.dumps(reading(Path(scratch), *v))}' for k, v in FILES.items()]
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
