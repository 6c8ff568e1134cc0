"""Labels that look like times and cannot be read: refused if out of order, and else warned of."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import pyboxjen as bj
from pyboxjen.tables import TableWarning
from tests.support import FIXTURES

FINNISH = "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu"
MONTHS, DAYS = (
    pd.period_range("2018-01", periods=30, freq="M"),
    pd.date_range("2020-01-20", periods=30),
)
LABELS = {
    "months": [f"{FINNISH.split()[m.month - 1]}kuu {m.year}" for m in MONTHS],
    "short years": [f"{FINNISH.split()[m.month - 1]}-{m.year % 100}" for m in MONTHS],
    "days": [f"{d.day} {FINNISH.split()[d.month - 1]} {d.year}" for d in DAYS],
    "periods": [f"P{m.month}/FY{m.year % 100}" for m in MONTHS],
    "weeks": [f"KW {week}" for week in range(1, 31)],
}
VALUES = np.arange(30.0) ** 1.3


def series(labels):
    return pd.Series(VALUES[: len(labels)], pd.Index(labels, name="label"), name="y")


@pytest.mark.parametrize("name", LABELS)
def test_in_order_they_are_warned_of_and_backwards_refused(name, read, refusal):
    y = series(LABELS[name])
    with pytest.warns(TableWarning, match="looks like a time.*date_format"):
        assert read(y.to_csv()).values[:, 0].tolist() == VALUES.tolist()
    assert "looks like a time" in bj.prepare(y).notes[0]
    message = refusal(y[::-1].to_csv())
    assert "--date-format" in message and "--index none" in message
    assert read(y[::-1].to_csv(), index="none").values[0, 0] == VALUES[-1]
    with pytest.raises(bj.InputError, match="do not run from oldest to newest"):
        bj.prepare(y[::-1])


@pytest.mark.parametrize("name", ["months", "periods"])
def test_shuffled_they_are_refused(name, refusal):
    assert "oldest" in refusal(series(LABELS[name]).sample(frac=1, random_state=0).to_csv())


@pytest.mark.filterwarnings("error")
def test_codes_are_not_times(read):
    y = series([f"SKU{at * 37 % 101}" for at in range(30)])
    assert (len(read(y.to_csv())), bj.prepare(y).notes) == (30, ())


def test_times_that_look_like_spoilt_numbers(refusal):
    text = series(list(DAYS.strftime("%d.%m.")))[::-1].to_csv()
    assert "--date-format" in refusal(text)
    assert "oldest to newest" in refusal(text, columns="y")


def test_a_month_and_a_day_are_not_a_month_and_a_year(read):
    y = series(list(DAYS.strftime("%b %d")))
    assert read(y[::-1].to_csv()).index.labels == tuple(map(str, range(20, 50)))
    assert bj.prepare(y[::-1]).values.ravel().tolist() == VALUES.tolist()
    assert read(series(["Jan 20", "Feb 20", "Mar 20"]).to_csv()).index[-1] == "2020-03"


def test_garbled_dates_are_offered_their_encoding(refusal, read):
    content = (FIXTURES / "tables" / "gbk_newest_first.csv").read_bytes()
    assert refusal(content).endswith("give --encoding gb18030.")
    assert read(content, encoding="gb18030").index[-1] == "2020-12"


def test_two_shops_in_one_index_are_not_joined_end_to_end():
    sales = pd.read_csv(FIXTURES / "tables" / "two_shops.csv", index_col=[0, 1])
    with pytest.raises(bj.InputError, match="forecast_many"):
        bj.prepare(sales)
    assert list(bj.ARIMA((0, 1, 0)).fit(sales.loc[["a"]]).forecast(1).index) == ["2022-01-01"]


def test_arrows_date64():
    table = pa.table({"day": pa.array(DAYS.date[::-1], pa.date64()), "y": VALUES[::-1]})
    assert bj.prepare(table).values.ravel().tolist() == VALUES.tolist()
