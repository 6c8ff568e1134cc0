"""Seeded random files: damaged ones give a table or InputError, and sound ones their values."""

import csv
import io
import os
import random
from datetime import date, timedelta

import numpy as np
import pytest

from pyboxjen import InputError
from pyboxjen.tables._source import delimited
from tests.tables.test_workbook import ROWS, workbook

pytestmark = pytest.mark.filterwarnings("ignore::pyboxjen.tables.TableWarning")

ROUNDS = int(os.environ.get("PYBOXJEN_FUZZ_ROUNDS", "200"))
SEEDS = [
    "date,a,b\n2024-01-30,1.5,2\n2024-01-31,2.5,3\n2024-02-01,3.5,4\n",
    "Title\n\nyear;month;a\n1949;11;1,5\n1949;12;1.234,5\n1950;1;3\nTotal;;9\n",
    "when a\n30 Jan 24 10:00 1\n30 Jan 24 11:00 2\n30 Jan 24 12:00 3\n",
    'time\ta\tnote\n1949.917\t(1)\t"x"\n1950\t2%\t\n1950.083\t$3\tz\n',
    "1949,3,1\n1949,4,2\n1950,1,3\n",
    "date,hour,a\n1/2/99,23,1\n1/2/99,24,2\n1/3/99,1,3\n",
    "y\n1,5\n2\n3,25\n",
    "shop,year,a\nx,2001,1\nx,2002,2\nx,2003,NA\ny,2001,4\ny,2002,5 p\ny,2003,6\n",
    "area,2001,2002,2003,2004\nx,1,2,3,4\ny,5,..,7,8\n",
    "year,Q1,Q2,Q3,Q4,all\n2001,1,2,3,4,10\n2002,5,6,7,8,26\n2003,9,,,,\n",
    "when,a\n2001,9\n2002,8\n2001 Q4,1\n2002 Q1,2\n2002 Q2,3\n2002 Q3,4\n",
    "# a comment\n2001  11  2001.875  1.5\n2001  12  2001.958  2.5\n2002   1  2002.042  3.5\n",
]
PIECES = [*"0123456789,;.\t\n \"'-/:|#%(e", "", "\n\n", "9999", "0000", "1e999", "Q1", "NA", "year"]
PIECES += ["month", "week", "day", "9" * 30, "٣", "²", "\0", "+23:59", "\u00a0", "\x0c", '""']
OPTIONS = [{}] * 8 + [{"header": 0}, {"header": 2}, {"footer": 1}, {"index": "a"}, {"columns": "a"}]
OPTIONS += [{"separator": "space"}, {"decimal": "comma"}, {"date_order": "ymd"}, {"index": "none"}]
OPTIONS += [{"layout": "rows"}, {"layout": "long"}, {"start": 2}, {"end": 2002}, {"missing": 2}]
OPTIONS += [{}] * 12


def damaged(chance, text):
    for _ in range(chance.randint(1, 3)):
        at = chance.randint(0, len(text))
        text = text[:at] + chance.choice(PIECES) + text[at + chance.choice([0, 1, 1, 4, 20]) :]
    return text


def test_damaged_text_gives_a_table_or_a_refusal(read):
    chance, tables = random.Random(1), 0
    for _ in range(2 * ROUNDS):
        text, options = damaged(chance, chance.choice(SEEDS)), chance.choice(OPTIONS)
        print(repr(text), options)
        try:
            table = read(text, **options)
        except InputError as error:
            assert "data.csv" in str(error)
            continue
        tables += 1
        assert np.isfinite(table.values).any(axis=0).all()
        assert not np.isinf(table.values).any()
        assert table.index is None or len(table.index.labels) == len(table)
    assert tables > 2 * ROUNDS / 3


def test_damage_to_one_row_never_changes_another(read):
    """If the file is read at all, every sound row has its own values at its own time."""
    chance, tables = random.Random(5), 0
    for _ in range(ROUNDS):
        rows = {
            f"{2001 + at // 12}-{at % 12 + 1:02}": [chance.randint(1, 9999) / 100 for _ in "ab"]
            for at in range(18)
        }
        lines = ["month,a,b", *(f"{time},{a:.2f},{b:.2f}" for time, (a, b) in rows.items())]
        at = chance.randrange(1, len(lines))
        del rows[lines[at][:7]]
        lines[at] = damaged(chance, lines[at])
        print(repr(lines[at]), at)
        try:
            table = read("\n".join(lines))
        except InputError as error:
            assert "row" in str(error)
            continue
        tables += 1
        found = dict(zip(table.index, table[["a", "b"]].values.tolist(), strict=True))
        assert {time: found.get(time) for time in rows} == rows
    assert tables > ROUNDS / 5


def test_damaged_workbooks(read):
    """The parts of an xlsx file have checksums, so damage never changes a value."""
    chance, sound = random.Random(2), workbook(data=ROWS)
    expected, rounds, tables = read(sound), ROUNDS // 4, 0
    for _ in range(rounds):
        content = bytearray(sound)
        content[chance.randrange(4, len(content))] ^= 0x55
        try:
            table = read(bytes(content))
        except InputError as error:
            assert "data.csv" in str(error)
            continue
        tables += 1
        assert table == expected
    assert rounds / 20 < tables < rounds / 2


def test_plain_csv_is_exactly_float_of_its_text(read):
    chance = random.Random(3)
    forms = [
        lambda at: repr(chance.gauss(0, 10) * 10 ** chance.randint(-20, 20)),
        lambda at: f"{chance.uniform(1, 900):.3f}",
        lambda at: str(chance.randint(-5, 1200)),
        lambda at: str(chance.randint(100, 999)),
        lambda at: str(1949 + at),
        lambda at: str(1 + at),
    ]
    for _ in range(ROUNDS):
        columns = chance.choices(forms, k=chance.randint(1, 6))
        # A first column that goes on counting years for longer than this is the time.
        longest = 7 if columns[0] is forms[4] else 15
        rows = [[form(at) for form in columns] for at in range(chance.randint(1, longest))]
        names = [f"z{at}" for at in range(len(columns))]
        table = read("\n".join(map(",".join, [names, *rows])))
        assert table.values.tolist() == [list(map(float, row)) for row in rows]
        assert (list(table.names), table.index) == (names, None)


def test_several_habits_at_once(read):
    chance = random.Random(4)
    for _ in range(ROUNDS // 2):
        separator = chance.choice([",", ";", "\t", "  "])
        marks = str.maketrans(".,", chance.choice([".,", ",.", ",\u00a0"]))
        number = chance.choice(["{:.2f}", "{:,.2f}"])
        form = chance.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d %b %Y"])
        start, step = date(1990, 1, 1) + timedelta(chance.randrange(9000)), chance.choice([1, 7])
        days = [start + timedelta(step * at) for at in range(15)]
        width = chance.randint(1, 3)
        values = [[chance.randint(-500_000, 500_000) / 100 for _ in range(width)] for _ in days]
        rows = [
            [day.strftime(form), *(number.format(value).translate(marks) for value in row)]
            for day, row in zip(days, values, strict=True)
        ][:: chance.choice([1, -1])]
        header = chance.choice([[], [["Date", *"abc"[:width]]]])
        lines = [
            separator.join(f'"{cell}"' if separator in cell else cell for cell in row)
            for row in header + rows
        ]
        lines.insert(chance.randrange(2, 10), chance.choice(["", separator * width]))
        title = chance.choice(["", "Sales, 2020-2024\n\n", "Report 7\n", "Units: kg; net\n\n"])
        if not header and title:
            title += "\n"  # "Report 7" right above a date and a number could be a faulty row.
        text = title + "\n".join(lines) + chance.choice(["", "\n\nSource: ONS, 2024\n"])
        print(repr(text))
        table = read(text)
        assert table.values.tolist() == values
        assert table.index.labels == tuple(map(str, days))


def test_cells_are_split_as_the_csv_module_splits_them(monkeypatch):
    monkeypatch.setattr(delimited, "_BATCH_OF_BYTES", 60)
    monkeypatch.setattr(delimited, "_BATCH", 3)
    chance = random.Random(6)
    plain = ["", " ", "a", "ab ", "é", "12345678", "123456789", "x" * 32, "x" * 33, "x" * 32 + "y"]
    for at in range(ROUNDS):
        cells = plain + [[], ['"q"', ' " r"', '""'], ['"s,t"', '"u\nv"', '"w""x"', 'y"']][at % 3]
        text = "\n".join(",".join(chance.choices(cells, k=chance.randint(1, 5))) for _ in range(9))
        reader, expected, number = csv.reader(io.StringIO(text), skipinitialspace=True), [], 1
        for row in reader:
            expected += [(number, [c.strip() for c in row])] if "".join(row).strip() else []
            number = reader.line_num + 1
        assert list(delimited.split_at(",", text, None)) == expected


def test_a_column_too_long_to_parse_in_full(read):
    """Only some plain numbers are parsed for evidence, but every other cell is."""
    values = list(range(1, 4200, 2))
    for odd, value in (("12,5", 12.5), ("(12)", -12)):
        table = read("\n".join(["x;y", *(f"{x};1" for x in [values[0], odd, *values[1:]])]))
        assert table.values[:, 0].tolist() == [1, value, *values[1:]]
