"""Labelled rows end up where their labels say. The expected values are the rows before upset."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen._times import label
from pyboxjen.models._data import columns
from pyboxjen.models._data.intake import as_data, as_rows

VALUES = np.random.default_rng(0).normal(size=(60, 3))
MONTHS = pd.date_range("2019-01-01", periods=60, freq="MS")
TIMES = {
    "month starts": MONTHS,
    "month ends": pd.date_range("2019-01-31", periods=60, freq="ME"),
    "months": MONTHS.to_period(),
    "quarters": pd.period_range("1952Q3", periods=60, freq="Q"),
    "fiscal quarters": pd.period_range("1952Q3", periods=60, freq="Q-MAR"),
    "weeks": pd.date_range("2023-01-01", periods=60, freq="W"),
    "days": pd.date_range("2023-01-01", periods=60),
    "days in a zone": pd.date_range("2023-03-01", periods=60, tz="Europe/Paris"),
    "hours": pd.date_range("2023-01-01", periods=60, freq="h"),
    "date objects": pd.Index(MONTHS.date),
    "days as text": MONTHS.strftime("%Y-%m-%d"),
    "months as text": MONTHS.strftime("%Y-%m"),
    "years": pd.Index(list(range(1900, 1960))),
    "a range of years": pd.RangeIndex(1900, 1960),
}
times = pytest.mark.parametrize("index", TIMES.values(), ids=TIMES)
SHUFFLE = np.random.default_rng(1).permutation(60)


def frame(index=MONTHS):
    return pd.DataFrame(VALUES, index, ["a", "b", "y"])


def without(data, rows):
    return data.iloc[np.delete(np.arange(len(data)), rows)]


def blanked(values, rows):
    values = values.copy()
    values[rows] = np.nan
    return values


def paired(y, x, names=("a", "b")):
    return columns.with_inputs(as_data(y), x, names, argument="exog")


def assert_holds(data, values, index):
    assert_array_equal(data.values, values)
    assert list(map(label, data.index)) == list(map(label, index))


@times
def test_dated_rows_are_put_in_order_with_a_note(index):
    assert not as_data(frame(index)).notes
    for order, word in ((np.arange(60)[::-1], "turned round"), (SHUFFLE, "sorted")):
        data = as_data(frame(index).iloc[order])
        assert_holds(data, VALUES, index)
        assert word in data.notes[0]


def test_descending_years_forecast_the_next_year():
    sales = pd.Series([60, 57, 56, 53, 52, 50, 47, 46, 44, 41, 40, 38], range(2023, 2011, -1))
    forecast = bj.ARIMA((0, 1, 0), constant=True).fit(sales).forecast(1)
    assert forecast.mean[0] == pytest.approx(60 + (60 - 38) / 11) and forecast.index[0] == 2024


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([str(year) for year in range(1900, 1960)]),
        pd.Index(1949 + np.arange(60) / 12),
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month]),
        pd.timedelta_range(0, periods=60, freq="15min"),
        pd.MultiIndex.from_arrays([["north"] * 60, MONTHS]),
        *(MONTHS.strftime(form) for form in ("%d/%m/%Y", "%m/%d/%Y", "%b %Y")),
        *(MONTHS.strftime(form).astype(int) for form in ("%Y%m", "%Y%m%d")),
    ],
)
def test_other_ways_of_writing_time_are_turned_round_too(index):
    assert_array_equal(as_data(frame(index)[::-1]).values, VALUES)
    assert_array_equal(as_data(frame(index)).values, VALUES)


def test_an_absent_elapsed_time_is_a_missing_row():
    for step in ("15min", "D"):
        index = pd.timedelta_range(0, periods=60, freq=step)
        assert_holds(as_data(without(frame(index), [5])), blanked(VALUES, [5]), index)


def test_a_year_may_label_all_its_months():
    assert_array_equal(as_data(frame(MONTHS.year)).values, VALUES)


def test_row_numbers_do_not_reorder_rows():
    data = as_data(frame(None).iloc[SHUFFLE])
    assert_array_equal(data.values, VALUES[SHUFFLE])
    assert "order given" in data.notes[0]


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ("2091-06-01", "Row 6, counting from 0, is dated 2019-07-01, which is not after 2091"),
        ("2019-03-01", "Rows 2 and 5, counting from 0, are both dated 2019-03-01"),
        (None, "Row 5, counting from 0, has no date"),
    ],
)
def test_a_misprinted_date_is_refused(wrong, message):
    with pytest.raises(bj.InputError, match=message):
        as_data(frame(pd.DatetimeIndex([*MONTHS[:5], wrong, *MONTHS[6:]])))


@times
def test_an_absent_date_is_a_missing_row(index):
    for given in (without(frame(index), [5, 20, 21]), without(frame(index), [5, 20, 21])[::-1]):
        data = as_data(given)
        assert_holds(data, blanked(VALUES, [5, 20, 21]), index)
        assert "3 times have no row" in data.notes[-1]


def test_weeks_of_absent_weekdays_are_missing_and_a_holiday_is_not():
    days = frame(pd.bdate_range("2024-01-01", periods=60))
    assert_holds(as_data(without(days, range(20, 45))), blanked(VALUES, range(20, 45)), days.index)
    holiday = as_data(without(days, [9]))
    assert len(holiday.values) == 59 and "holidays: 2024-01-12" in holiday.notes[0]


def test_uneven_dates_and_a_change_of_the_clocks_are_noted():
    uneven = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.arange(60) ** 2, "D")
    assert "not evenly spaced" in as_data(frame(uneven)).notes[0]
    hours = frame(pd.date_range("2024-03-30", periods=60, freq="h", tz="Europe/Paris"))
    assert "daylight saving" in as_data(hours).notes[0]
    before = as_data(hours[:20])
    assert not before.notes
    for later in (hours[20:], VALUES[20:]):
        assert "daylight saving" in before.followed_by(as_rows(later)).notes[0]


@times
def test_a_mapping_of_series_is_lined_up_by_date(index):
    data = frame(index)
    table = as_data({"a": data.a.iloc[3:], "b": data.b[::-1], "y": data.y.iloc[:-2]})
    expected = VALUES.copy()
    expected[:3, 0] = expected[-2:, 2] = np.nan
    assert_holds(table, expected, index)
    assert "lined up" in table.notes[0]
    staggered = as_data({"a": data.a.iloc[3:], "y": data.y.iloc[:-2]})
    assert_holds(staggered, expected[:, ::2], index)


def test_a_mapping_may_mix_ways_of_writing_the_same_times():
    data, table = frame(), bj.Table(VALUES[:, 2], "y", MONTHS.to_period())
    mixed = as_data({"a": data.a[2:], "b": data.b.to_period(), "y": table})
    assert_array_equal(mixed.values[2:], VALUES[2:])
    assert_array_equal(as_data({"a": data.a[::-1], "b": VALUES[::-1, 1]}).values, VALUES[:, :2])
    numbered = frame(None)
    by_number = as_data({"a": numbered.a.sort_values(), "b": numbered.b})
    assert_array_equal(by_number.values, VALUES[:, :2])


@pytest.mark.parametrize(
    "other",
    [
        frame(TIMES["month ends"]).b,
        frame(TIMES["quarters"]).b,
        frame(pd.RangeIndex(1, 61)).b,
        frame(MONTHS + pd.DateOffset(years=10)).b,
    ],
)
def test_series_with_no_times_in_common_are_refused(other):
    with pytest.raises(bj.InputError, match="cannot be lined up"):
        as_data({"a": frame().a, "b": other})
    with pytest.raises(bj.InputError, match="labels that do not all agree"):
        paired(frame().y, other, ["b"])


def test_a_column_of_dates_is_the_index():
    for dates in (MONTHS, MONTHS.to_period(), MONTHS.strftime("%Y-%m")):
        assert_holds(as_data(frame(None).assign(when=dates)[::-1]), VALUES, dates)
    for dates in (list(MONTHS.date), MONTHS.to_numpy(), MONTHS):
        data = as_data({"when": dates[::-1], "y": VALUES[::-1, 2]})
        assert_holds(data, VALUES[:, 2:], MONTHS)
    assert_holds(as_data(dict(frame().reset_index()[::-1])), VALUES, MONTHS)
    for y in (frame().y[::-1], frame().y.shift(1, freq="MS"), frame(None).y.sort_values()):
        with pytest.raises(bj.InputError, match="do not agree with the dates in 'when'"):
            as_data({"when": MONTHS, "y": y})
    with pytest.raises(bj.InputError, match="'start', 'end' all hold dates"):
        as_data(frame(None).assign(start=MONTHS, end=MONTHS))


@pytest.mark.parametrize("index", [*TIMES.values(), pd.RangeIndex(60)], ids=[*TIMES, "numbers"])
def test_inputs_are_paired_by_label_and_cut_to_the_output(index):
    data = frame(index)
    assert_holds(paired(data.y, data.sort_values("a")), VALUES, index)
    assert_holds(paired(data.y.iloc[5:50], data), VALUES[5:50], index[5:50])
    apart = {"a": data.a[::-1], "b": data.b.iloc[2:]}
    assert_holds(paired(data.y.iloc[5:50], apart), VALUES[5:50], index[5:50])
    with pytest.raises(bj.InputError, match="labels that do not all agree"):
        paired(data.y.iloc[1:], data.iloc[:-1])


def test_a_sorted_input_gives_the_same_fit():
    x = pd.Series(VALUES[:, 0])
    y, model = 3 * x + VALUES[:, 1], bj.TransferFunction(order=(1, 0, 0))
    assert_allclose(model.fit(y, x.sort_values()).parameters, model.fit(y, x).parameters)
    with pytest.raises(bj.InputError, match="different orders"):
        model.fit(y.sort_values(), x)


def test_unlabelled_rows_move_with_the_dated_rows_beside_them():
    backwards = frame()[::-1]
    assert_holds(paired(backwards.y, VALUES[::-1, :2]), VALUES, MONTHS)
    assert_holds(paired(VALUES[::-1, 2], backwards[["a", "b"]]), VALUES, MONTHS)
    assert_holds(paired(frame().y, backwards.reset_index()), VALUES, MONTHS)
    assert_holds(paired(frame().y[5:], frame().to_period()), VALUES[5:], MONTHS[5:])


def test_several_outputs_may_have_gaps_and_an_input_may_not():
    data = frame()
    table = paired(without(data[["b", "y"]], [7]), data, ["a"])
    expected = VALUES.copy()
    expected[7, 1:] = np.nan
    assert_holds(table, expected, MONTHS)
    assert columns.input_names_in(data.reset_index(), ("b", "y")) == ("a",)
    gap = r"input 'a' has no value at row 7 \(2019-08-01\), counting from 0"
    for y, x in (
        (data.y, without(data, [7])),
        (without(data.y, [7]), without(data, [7])),
        (without(data.y, [7]), np.delete(VALUES[:, :2], 7, axis=0)),
        (np.delete(VALUES[:, 2], 7), without(data[["a", "b"]], [7])),
        (data.y, blanked(VALUES[:, :2], 7)),
    ):
        with pytest.raises(bj.InputError, match=gap):
            paired(y, x)
    with pytest.raises(bj.InputError, match="exog has 3 columns"):
        paired(data.y, VALUES)


def test_times_of_day_are_matched_as_instants():
    hours = pd.date_range("2024-01-01", periods=60, freq="h", tz="UTC")
    data, tokyo = frame(hours), frame(hours.tz_convert("Asia/Tokyo"))
    assert_array_equal(paired(data.y[9:], tokyo).values, VALUES[9:])
    with pytest.raises(bj.InputError, match="labels that do not all agree"):
        paired(data.y[9:].tz_localize(None), tokyo)


def test_fiscal_quarters_do_not_pass_for_calendar_ones():
    with pytest.raises(bj.InputError, match="labels that do not all agree"):
        paired(frame(TIMES["quarters"]).y, frame(TIMES["fiscal quarters"]))


@times
def test_new_rows_are_sorted_and_may_pass_over_dates(index):
    data = frame(index)
    old = as_data(data.iloc[:50])
    for rows in ([53], [51, 53], [58, 50, 52], [55, 54, 53]):
        end = max(rows) + 1
        expected = blanked(VALUES[:end], np.setdiff1d(range(50, end), rows))
        both = old.followed_by(as_rows(data.iloc[rows]))
        assert_holds(both, expected, index[:end])
        assert "taken as missing" in both.notes[-1]
        new = columns.new_rows(data.iloc[rows], None, (), old.names, after=old.index[-5:])
        assert_holds(old.followed_by(new), expected, index[:end])
    with pytest.raises(bj.InputError, match=r"'a' has no value at row 1 .* of the new rows"):
        columns.new_rows(data.iloc[[50, 52]], None, ("a", "b"), "y", after=old.index)


def test_new_rows_far_ahead_or_with_skipped_numbers_are_refused():
    late = frame(MONTHS + pd.DateOffset(years=70))
    for old, new in ((frame(), late), (frame(None)[:50], frame(None)[52:])):
        with pytest.raises(bj.InputError, match="comes next"):
            as_data(old).followed_by(as_rows(new))


def test_one_new_row_of_several_outputs_in_any_form():
    row, after = frame().iloc[50], MONTHS[:50]
    for y, x in (
        (row, None),
        (row.to_dict(), None),
        (row.rename(None), None),
        (row[["y", "b"]], row[["a"]]),
        (list(VALUES[50, 1:]), VALUES[50, 0]),
    ):
        new = columns.new_rows(y, x, ["a"], ("b", "y"), after=after)
        assert_array_equal(new.values, VALUES[50:51])
    blank = columns.new_rows({"b": None, "y": np.nan}, 1.0, ["a"], ("b", "y"))
    assert_array_equal(blank.values, [[1, np.nan, np.nan]])


@times
def test_future_inputs_are_picked_by_date(index):
    data = frame(index)
    for x in (data, data[::-1], data.iloc[SHUFFLE], data.iloc[48:], data.iloc[50:]):
        found = columns.future_inputs(x, ["a", "b"], "y", after=index[:50], steps=6)
        assert_holds(found["b"], VALUES[50:56, 1:2], index[50:56])
    with pytest.raises(bj.InputError, match="none is after the last row"):
        columns.future_inputs(data.iloc[:50], ["a", "b"], "y", after=index[:50])
    for x in (data.iloc[51:], without(data, [53])):
        with pytest.raises(bj.InputError, match=r"'a' has no value at .* of its future values"):
            columns.future_inputs(x, ["a", "b"], "y", after=index[:50])


def test_future_inputs_agree_together_when_the_model_has_no_labels():
    data, numbered = frame(), frame(None)
    for x in ({"a": data.a, "b": data.b[1:]}, {"a": numbered.a.sort_values(), "b": numbered.b}):
        with pytest.raises(bj.InputError, match="labels that do not all agree"):
            columns.future_inputs(x, ["a", "b"], "y")


def test_new_rows_take_the_old_rows_type_of_label():
    both = as_data(frame().to_period()[:50]).followed_by(as_rows(frame()[50:]))
    assert both.index.equals(MONTHS.to_period())


def test_daily_inputs_serve_a_model_of_business_days():
    daily = frame(pd.date_range("2024-01-01", periods=60))
    weekdays = daily[daily.index.day_of_week < 5]
    table = paired(weekdays.y[:30], daily)
    assert_array_equal(table.values, weekdays[:30])
    assert "rows between" in table.notes[0]
    future = columns.future_inputs(daily, ["a", "b"], "y", after=table.index)
    assert_array_equal(future["a"].values[:, 0], weekdays.a[30:])


def test_a_pair_for_prewhitening_is_aligned_or_refused():
    data = frame()
    y, x = columns.prepared_pair(bj.prepare(data.y[5:], d=1), data.a[::-1])
    assert_array_equal(x.values[:, 0], VALUES[5:, 0])
    assert_array_equal(y.values[:, 0], np.diff(VALUES[5:, 2]))
    with pytest.raises(bj.InputError, match="x was prepared on other rows"):
        columns.prepared_pair(data.y[5:], bj.prepare(data.a, d=1))


def other_libraries(table):
    polars, arrow = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    frames = [polars.DataFrame(table), polars.LazyFrame(table)]
    return [*frames, arrow.table(table), arrow.RecordBatch.from_pydict(table)]


@pytest.mark.parametrize(
    "dates", [list(MONTHS.date), list(MONTHS.to_pydatetime()), list(MONTHS.strftime("%Y-%m-%d"))]
)
def test_polars_and_arrow_tables_bring_their_names_dates_and_nulls(dates):
    counts = [None if row == 3 else row % 7 for row in range(60)]
    table = {"count": counts[::-1], "when": dates[::-1], "y": VALUES[::-1, 2].tolist()}
    for given in other_libraries(table):
        data = as_data(given)
        assert data.names == ("count", "y")
        assert_holds(data, np.c_[np.array(counts, float), VALUES[:, 2]], MONTHS)


def test_polars_and_arrow_serve_as_inputs_and_in_fits():
    table = {"when": list(MONTHS.date), "shop": ["north"] * 60, **frame().to_dict("list")}
    for given in other_libraries(table):
        assert_holds(paired(frame().y[5:], given), VALUES[5:], MONTHS[5:])
        with pytest.raises(bj.InputError, match=r"Column 0 \('shop'\)"):
            as_data(given)
    for given in other_libraries({"when": table["when"], "y": table["y"]}):
        forecast = bj.ARIMA((1, 0, 0)).fit(given).forecast(1)
        assert (forecast.names, forecast.index[0]) == (("y",), date(2024, 1, 1))


def test_polars_and_arrow_series():
    polars, arrow = pytest.importorskip("polars"), pytest.importorskip("pyarrow")
    cells = [1, None, 3]
    for given in (polars.Series(cells), arrow.array(cells), arrow.chunked_array([cells])):
        assert_array_equal(as_data(given).values[:, 0], [1, np.nan, 3])
        assert as_data(given).names == ("z1",)
    assert as_data(polars.Series("sales", cells)).names == ("sales",)
    for index in (MONTHS, TIMES["quarters"], TIMES["years"].rename("year")):
        assert_holds(as_data(arrow.Table.from_pandas(frame(index)[::-1])), VALUES, index)
    dated = polars.DataFrame({"when": list(MONTHS.date), "b": VALUES[:, 1]})
    assert_holds(as_data({"a": frame().a, "b": dated.reverse()}), VALUES[:, :2], MONTHS)
