"""The search for outliers, on series where they were planted and on the Nile."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyboxjen as bj
from pyboxjen.models._results import outlier_search

MODELS = {
    "autoregression": ({"phi": 0.6}, {"order": (1, 0, 0)}),
    "integrated": ({"theta": 0.5, "d": 1}, {"order": (0, 1, 1)}),
    "seasonal": (
        {"theta": 0.4, "seasonal_theta": 0.6, "d": 1, "seasonal_d": 1, "period": 4},
        {"order": (0, 1, 1), "seasonal": (0, 1, 1, 4)},
    ),
}


def places(outliers):
    return [(each.row, each.kind) for each in outliers]


@pytest.mark.parametrize("gaps", [[], [10, 11, 55]], ids=["complete", "gaps"])
@pytest.mark.parametrize(("process", "orders"), MODELS.values(), ids=MODELS)
def test_each_kind_is_found_and_its_term_accounts_for_it(process, orders, gaps):
    y = np.array(bj.Process(**process).simulate(150, seed=0))
    y[gaps] = np.nan
    assert not bj.ARIMA(**orders).fit(y).outliers()
    y[30] += 8
    y[70:] += 8
    y[110:] -= 9 * 0.7 ** np.arange(40)
    found = bj.ARIMA(**orders).fit(y).outliers()
    assert places(found) == [(30, "pulse"), (70, "step"), (110, "decay")]
    sizes = [each.size for each in found]
    assert_allclose(sizes, [8, 8, -9], atol=2.5)
    with_terms = bj.TransferFunction(found.terms, **orders).fit(y)
    with_exog = bj.ARIMA(**orders).fit(y, exog=found.exog(150))
    for fit in (with_terms, with_exog):
        assert_allclose(fit.params.iloc[-3:], sizes, atol=1e-3)
        assert_allclose(fit.tvalues.iloc[-3:], [each.t for each in found], rtol=1e-2)
        assert not fit.outliers()
    ahead = with_exog.forecast(3, exog=found.exog(153, start=150))
    assert_allclose(ahead.mean, with_terms.forecast(3).mean, atol=1e-3)


def test_the_nile_falls_in_1899():
    """Cobb (1978) dates the change; the size is the difference of the two means."""
    from statsmodels.datasets import nile

    table = nile.load_pandas().data
    flow = table["volume"].set_axis(table["year"].astype(int))
    (found,) = bj.ARIMA((0, 0, 0)).fit(flow).outliers()
    assert (found.time, found.kind) == (1899, "step")
    assert found.size == pytest.approx(flow.loc[1899:].mean() - flow.loc[:1898].mean())
    assert bj.TransferFunction(found.term).fit(flow).params.iloc[-1] == pytest.approx(found.size)


def test_long_vector_series_name_the_series_and_take_the_last_row_for_a_pulse():
    process = bj.Process(phi=[[0.5, 0.2], [0, 0.4]], sigma=[[1, 0.5], [0.5, 1]])
    z = np.array(process.simulate(3000, seed=1))
    z[100, 1] += 8
    z[2000:, 0] += 4
    z[-1, 0] += 9
    found = bj.VARMA((1, 0, 0)).fit(z).outliers()
    assert places(found) == [(100, "pulse"), (2000, "step"), (2999, "pulse")]
    assert [each.series for each in found] == ["z2", "z1", "z1"]


def test_a_transfer_function_counts_rows_from_the_first_of_its_data():
    table = bj.datasets.load("sales_lead")
    sales = np.ravel(table["sales"]) + 2.0 * (np.arange(150) == 80)
    model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    assert places(model.fit(sales, table["lead"], "conditional").outliers()) == [(80, "pulse")]


def test_a_spike_in_an_exact_line_has_its_exact_size():
    line = [1, 2, 3, 4, 5, 6, 7, 30, 9, 10, 11, 12]
    (found,) = bj.ARIMA((0, 1, 0), constant=True).fit(line).outliers()
    assert (found.row, found.size, found.t) == (7, pytest.approx(22), np.inf)


def test_the_kinds_can_be_chosen():
    y = np.random.default_rng(1).normal(size=100) + 9.0 * (np.arange(100) == 40)
    fit = bj.ARIMA((0, 0, 0)).fit(y)
    assert places(fit.outliers(kinds="decay", decay=0.2)) == [(40, "decay")]
    with pytest.raises(bj.InputError, match="Choose one or more of 'pulse'"):
        fit.outliers(kinds=["AO"])


@pytest.mark.parametrize("size", [3, 6])
def test_a_step_is_found_though_it_makes_the_autoregression_look_like_a_random_walk(size):
    y = np.random.default_rng(0).normal(size=100) + size * (np.arange(100) >= 40)
    ((row, kind),) = places(bj.ARIMA((1, 0, 0)).fit(y).outliers())
    assert kind == "step" and abs(row - 40) <= 6 / size - 1


@pytest.mark.parametrize(("order", "seed"), [((1, 1, 0), 1), ((0, 1, 1), 2)])
def test_a_long_series_has_the_outliers_that_a_refit_after_every_drop_gives(
    order, seed, monkeypatch
):
    fit = bj.ARIMA(order).fit(np.random.default_rng(seed).standard_t(2.5, 1000).cumsum())
    refits, estimate = [], outlier_search.estimate
    monkeypatch.setattr(outlier_search, "estimate", lambda *a: refits.append(1) or estimate(*a))
    found, few = places(fit.outliers()), len(refits)
    monkeypatch.setattr(outlier_search, "_SHORT", 1000)
    assert found == places(fit.outliers())
    assert few < len(refits) - few
