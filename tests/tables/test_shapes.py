"""One seeded table, written in each shape, comes back as the same series."""

import calendar
import os
import random
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from pyboxjen import InputError, read_table
from pyboxjen.tables._source.file import SIZE_LIMIT

SEEDS = int(os.environ.get("PYBOXJEN_FUZZ_ROUNDS", "300")) // 50


class Panel:
    """Series that start and end at different times, and have missing values between."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.size = size = chance.choice([4, 12])
        first = chance.randrange(1900, 2020)
        self.years = range(first, first + chance.randint(4, 7))
        self.times = [(year, part) for year in self.years for part in range(1, size + 1)]
        self.names = chance.sample(["north", "Korea, South", "AN", "B7", "Total"], 3)
        self.values = np.array(
            [[chance.randint(-4000, 90000) / 100 for _ in self.names] for _ in self.times]
        )
        self.values[: chance.randrange(6), 1] = np.nan
        self.values[-chance.randint(1, 6) :, 2] = np.nan
        for _ in range(3):
            self.values[chance.randrange(1, len(self.times) - 1), chance.randrange(3)] = np.nan
        self.mark = chance.choice(["", "NA", ".", ":", "***", "..", "#N/A"])
        self.flag = chance.choice(["", " p", "*"])
        self.parts = ["Q1", "Q2", "Q3", "Q4"] if size == 4 else calendar.month_abbr[1:]
        forms = ["{0}Q{1}", "{0}-Q{1}", "Q{1} {0}"]
        self.form = chance.choice(forms if size == 4 else ["{}-{:02}", "{}M{:02}", "{0} {2}"])

    def time(self, row):
        year, part = self.times[row]
        return self.form.format(year, part, self.parts[part - 1])

    def cell(self, row, series):
        value = self.values[row, series]
        return self.mark if np.isnan(value) else f"{value:.2f}{self.flag if row % 7 == 3 else ''}"

    def cells(self):
        """Every row and series that has a value, and some that do not, in any of three orders."""
        pairs = [
            pair
            for pair in np.ndindex(self.values.shape)
            if not np.isnan(self.values[pair]) or self.chance.random() < 0.5
        ]
        keys = [lambda pair: pair, lambda pair: pair[::-1], lambda pair: self.chance.random()]
        return sorted(pairs, key=self.chance.choice(keys))

    def text(self, rows):
        separator = self.chance.choice(",;\t")
        title = self.chance.choice(["", "Sales, by area\n\n", "# made up, 2020\n# twice\n"])
        quoted = [[f'"{c}"' if separator in str(c) else str(c) for c in row] for row in rows]
        return title + "\n".join(map(separator.join, quoted))


def columns(panel):
    rows = [[panel.time(t), *(panel.cell(t, j) for j in range(3))] for t in range(len(panel.times))]
    panel.chance.shuffle(rows)
    return [["period", *panel.names], *rows]


def long(panel):
    rows = [
        ["sales", panel.names[j], 10 + j, panel.time(t), panel.cell(t, j), "" if t % 9 else "E", 2]
        for t, j in panel.cells()
    ]
    return [["what", "area", "area code", "when", "amount", "status", "decimals"], *rows]


def long_in_parts(panel):
    rows = [[*panel.times[t], panel.names[j], panel.cell(t, j)] for t, j in panel.cells()]
    return [["Year", "Month" if panel.size == 12 else "Quarter", "area", "amount"], *rows]


def stacked(panel):
    years = [[name, "A", year, year % 97] for name in panel.names for year in panel.years]
    rows = [[panel.names[j], "P", panel.time(t), panel.cell(t, j)] for t, j in panel.cells()]
    return [["area", "frequency", "TIME", "amount"], *years, *rows]


def times_across(panel):
    order = range(len(panel.times))[:: panel.chance.choice([1, -1])]
    rows = [[name, "kg", *(panel.cell(t, j) for t in order)] for j, name in enumerate(panel.names)]
    return [["area", "unit", *map(panel.time, order)], *rows]


def years_down(panel):
    rows = [
        [name, year, *(panel.cell(y * panel.size + p, j) for p in range(panel.size)), y + 0.5]
        for j, name in enumerate(panel.names)
        for y, year in enumerate(panel.years)
    ]
    return [["area", "Year", *panel.parts, "Annual"], *rows]


def years_across(panel):
    rows = [
        [name, part, *(panel.cell(y * panel.size + p, j) for y in range(len(panel.years)))]
        for j, name in enumerate(panel.names)
        for p, part in enumerate(panel.parts)
    ]
    return [["area", "", *panel.years], *rows]


@pytest.mark.parametrize(
    "shape", [columns, long, long_in_parts, stacked, times_across, years_down, years_across]
)
def test_each_shape_gives_the_same_series(read, shape):
    for seed in range(SEEDS):
        panel = Panel(seed)
        text = panel.text(shape(panel))
        print(seed, text[:400])
        table = read(text)
        form = "{}-Q{}" if panel.size == 4 else "{}-{:02}"
        labels = tuple(form.format(*time) for time in panel.times)
        assert (sorted(table.names), table.index.labels) == (sorted(panel.names), labels)
        assert_array_equal(table[panel.names].values, panel.values)
        some = read(text, columns=panel.names[:2], start=labels[6], end=panel.years[-1] - 1)
        inside = panel.values[6 : -panel.size, :2]
        filled = np.flatnonzero(~np.isnan(inside).all(axis=1))
        assert_array_equal(some.values, inside[filled[0] : filled[-1] + 1])


def test_memory_grows_in_proportion_to_a_long_table(read):
    def peak(series):
        rows = (f"s{j},{1900 + t},{j}.{t}\n" for j in range(series) for t in range(50))
        text = "shop,year,sales\n" + "".join(rows)
        tracemalloc.start()
        table = read(text)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert table.values.shape == (50, series)
        return size

    assert peak(160) < 5 * peak(40)


def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "large.csv"
    with path.open("wb") as file:
        file.truncate(SIZE_LIMIT + 1)
    monkeypatch.delattr("pyboxjen.tables._source.file.read_bytes")
    with pytest.raises(InputError, match="limit of 256 MB"):
        read_table(path)
