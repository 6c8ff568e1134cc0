import csv
import io

import pytest

from pyboxjen._times import Timeline
from pyboxjen.tables._write import csv_text, index_heading
from tests.times.test_timeline import CASES

NAMES = ["=1+1", "+a", "-b", "@c", "'d", "2020", "NA", "a,b", 'say "x"', "a;=b", "a|b", "# n", "é"]
NAMES += ["2024-01", "sep=;", "12 kg", "two words", "(kg)", "Total", "approx 12", "lower 2.5"]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("others", [[], ["y"]])
def test_names_and_digits_come_back(read, name, others):
    header = [name, *others]
    rows = [[value] * len(header) for value in (0.1 + 0.2, -1e-300, 1234, 1.234)]
    table = read(csv_text(header, rows))
    assert (list(table.names), table.values.tolist()) == (header, rows)


def test_no_cell_is_a_formula():
    texts = ["=1+1", "+a", "-2+3", "@c", "\t=d", " =e", "a;=b"]
    written = csv_text(texts, [texts])
    assert '"a;=b"' in written
    for row in csv.reader(io.StringIO(written)):
        assert [cell.lstrip()[0] for cell in row] == ["'"] * 6 + ["a"]


@pytest.mark.parametrize("fields", [case[0] for case in CASES])
def test_every_kind_of_timeline_comes_back(read, fields):
    unit, start, _, step = fields
    index = Timeline(unit, start, 9, step)
    rows = [[label, at / 7] for at, label in enumerate(index)]
    assert read(csv_text([index_heading(index), "y"], rows)).index == index
