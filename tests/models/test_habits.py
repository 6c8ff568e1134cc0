"""Labelled results, frames, plots and notebooks; and calls in other libraries' habits."""

import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pyboxjen as bj

TABLE = bj.datasets.load("sales_lead")
FRAME = pd.DataFrame(TABLE.values, pd.period_range("2001-01", periods=150, freq="M"), TABLE.names)
SALES = FRAME["sales"].mask(FRAME.index == "2005-03")
FIT = bj.ARIMA((1, 1, 0), constant=True).fit(SALES, exog=FRAME["lead"])


def test_p_values_limits_and_parameters_are_statsmodels():
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    fit = bj.ARIMA((1, 1, 1), constant=False).fit(SALES, exog=FRAME["lead"])
    peer = SARIMAX(SALES, FRAME["lead"], order=(1, 1, 1), use_exact_diffuse=True)
    peer = peer.smooth(fit.to_statsmodels()["params"], cov_type="approx")
    for ours, theirs in [("phi1", "ar.L1"), ("beta[lead]", "lead")]:
        assert fit.params[ours] == pytest.approx(peer.params[theirs])
        assert fit.pvalues[ours] == pytest.approx(peer.pvalues[theirs], abs=1e-4)
        for limits in (fit.conf_int(0.9), fit.conf_int(0.1), fit.conf_int(alpha=0.1)):
            assert_allclose(limits.loc[ours], peer.conf_int(0.1).loc[theirs], atol=1e-4)
    assert_allclose(fit.one_step.mean[1:], peer.fittedvalues[1:])


def test_parameters_are_dictionaries_without_pandas(monkeypatch):
    expected = FIT.params.to_dict(), FIT.conf_int().to_dict()
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert (FIT.params, FIT.conf_int()) == expected


def test_a_frame_holds_the_data_and_every_prediction_by_date():
    frame = FIT.to_frame()
    pd.testing.assert_series_equal(frame["sales"], SALES)
    pd.testing.assert_series_equal(frame["lead"], FRAME["lead"])
    assert_allclose(frame["sales_one_step"] + frame["sales_one_step_error"], [np.nan, *SALES[1:]])
    assert_allclose(frame["sales_fitted"] + frame["sales_residual"], [np.nan, *SALES[1:]])
    assert frame["sales_interpolated"].notna().all()
    assert list(frame.index[frame["sales_interpolated_stderr"] > 0]) == [pd.Period("2005-03")]


def test_results_plot_themselves_on_given_axes():
    forecast = FIT.forecast(3, exog=[13.5, 13.6, 13.7])
    for result in (FIT, forecast, bj.acf(SALES), bj.cross_correlations(SALES), FIT.canonical()):
        axes = Figure().subplots()
        assert result.plot(ax=axes) is axes.figure and axes.has_data()


def test_a_notebook_gets_tables_in_which_names_stay_text():
    data = SALES.rename("<b>sales")
    fit, transfer = bj.ARIMA((0, 1, 1)).fit(data), bj.TransferFunction().fit(data, FRAME["lead"])
    for result in (fit, fit.forecast(2), fit.check(), transfer, transfer.state, bj.acf(data)):
        html = result._repr_html_()
        assert "<table" in html and "<b>sales" not in html


@pytest.mark.parametrize(
    ("call", "spelling"),
    [
        (lambda: bj.ARIMA(SALES, order=(1, 1, 0)), "ARIMA(order=(p, d, q), seasonal="),
        (lambda: bj.ARIMA(1, 1, 0), "ARIMA(order=(p, d, q)"),
        (lambda: bj.ARIMA((1, 1, 0), seasonal_order=(0, 1, 1, 12)), "write seasonal=(P, D, Q, s)"),
        (lambda: bj.VARMA((1, 1, 0), trend="c"), "write constant=True"),
        (lambda: bj.ARIMA((1, 1, 0)).fit(), "ARIMA(order).fit(data"),
        (lambda: bj.ARIMA((1, 1, 0)).fit(SALES, FRAME["lead"]), "regressors as exog="),
        (lambda: bj.ARIMA((1, 1, 0)).fit(SALES, maxiter=5), "write max_iterations"),
        (lambda: FIT.forecast(h=3), "write steps"),
        (lambda: FIT.forecast(3, alpha=0.05), "interval(level)"),
        (lambda: FIT.forecast(3, [1, 2, 3]), "exog=future_rows"),
        (lambda: bj.auto(SALES, season_length=12), "write period"),
        (lambda: bj.auto(SALES, X=FRAME["lead"]), "write exog"),
        (lambda: bj.auto(SALES[:9]).forecast(h=3), "write steps"),
        (lambda: bj.identify(SALES, m=12), "write period"),
        (lambda: bj.forecast_many(FRAME, 3, n_jobs=1), "write jobs"),
        (lambda: bj.backtest(SALES, steps=3), "backtest(model, data, steps)"),
    ],
)
def test_a_call_in_another_habit_gets_our_spelling(call, spelling):
    with pytest.raises(bj.InputError) as caught:
        call()
    assert spelling in str(caught.value) and "__init__" not in str(caught.value)


def test_an_attribute_in_another_habit_gets_our_spelling():
    with pytest.raises(AttributeError, match=r"Fit has no 'resid'\. Use residuals"):
        _ = FIT.resid
    with pytest.raises(AttributeError, match="Use mean"):
        _ = FIT.forecast(1, exog=[13.5]).predicted_mean
    with pytest.raises(AttributeError, match=r"Use to_frame\(\)\.head"):
        TABLE.head()
    with pytest.raises(AttributeError, match=r"Use forecast\(steps\)"):
        bj.auto(SALES[:9]).predict(3)
    assert not hasattr(FIT, "predict") and not hasattr(FIT, "nonsense")


def test_a_type_error_from_the_users_own_function_is_left_alone():
    with pytest.raises(TypeError, match="has no len") as caught:
        bj.ARIMA((0, 1, 1)).fit(SALES, progress=lambda progress: len(progress.loglik))
    assert not isinstance(caught.value, bj.InputError)
