"""Figures from Tiao and Box (1979), Booker (1978) and Box and Jenkins (1976).

"Recomputed" figures were found from the same data by recompute.py, whose output is
fixtures/recomputed.json; the scanned print differs from some of them in its last digit.
"""

import json

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import pyboxjen as bj
from tests.models.reference import outside
from tests.support import FIXTURES, published

MATRIX, SIGMA = [[0.2, 0.3], [-0.6, 1.1]], [[4, 1], [1, 1]]
TABLE_5_7 = [0, 0, 0, -0.53, -0.70, -0.77, -0.48, -0.26, -0.09, -0.01, 0.01, 0.00, -0.01]


def assert_rounds_to(values, expected, places):
    assert_allclose(values, expected, rtol=0, atol=0.5 * 10**-places)


def test_airline_model():
    model = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")
    fit = model.fit(bj.datasets.load("airline"))
    assert_rounds_to([fit.theta[0], fit.seasonal_theta[0]], [0.4018, 0.5569], 4)
    assert_rounds_to(fit.loglik, 244.70, 2)
    assert fit.converged and fit.nobs == 131 and not fit.notes


def test_equation_3_26():
    process = bj.Process(theta=MATRIX, sigma=SIGMA)
    gamma = process.autocovariances(3)
    assert_allclose(gamma[0], [[4.37, 0.89], [0.89, 2.33]])
    assert_allclose(gamma[1], -np.array([[1.1, -1.3], [0.5, 0.5]]))
    assert_allclose(gamma[2:], 0, atol=1e-14)
    assert_rounds_to(process.correlations(1)[1], [[-0.25, 0.41], [-0.16, -0.21]], 2)


def test_equation_4_8():
    pi = bj.Process(theta=MATRIX, sigma=SIGMA).pi_weights(6)
    assert_allclose(pi[1], [[-0.2, -0.3], [0.6, -1.1]])
    assert_allclose(pi[2], [[0.14, -0.39], [0.78, -1.03]])
    assert_rounds_to(pi[6], [[0.23, -0.25], [0.49, -0.51]], 2)


@pytest.mark.parametrize(
    ("phi", "theta", "first", "second"),
    [
        (-0.95, -0.5, 0.265, 0.085),
        (-0.95, 0.5, -0.381, -0.03),
        (-0.95, 0.95, -0.481, -0.036),  # The scan has .431.
        (-0.5, -0.95, 0.049, -0.222),
        (-0.5, 0.5, -0.223, -0.201),
        (-0.5, 0.95, -0.321, -0.267),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_table_4_6(phi, theta, first, second, sign):
    phi, theta = sign * phi, sign * theta
    fitted = bj.Process(phi=phi, theta=theta).partial_correlations(1)[0]
    residuals = bj.Process(phi=phi, theta=[theta + fitted, -theta * fitted]).correlations(2)
    assert_rounds_to(residuals[1], sign * first, 3)
    assert_rounds_to(residuals[2], second, 2 if second == -0.03 else 3)


def test_the_simulated_examples_are_identified_as_in_tables_4_1_to_4_7():
    moving = bj.Process(theta=MATRIX, sigma=SIGMA, mean=[17, 25]).simulate(2500, seed=1)
    assert bj.cross_correlations(moving, 3).symbols[1].tolist() == [["-", "+"], ["-", "-"]]
    assert bj.stepwise_ar(moving, 8).best_order() >= 7
    fit = bj.VARMA((0, 0, 1)).fit(moving)
    assert (np.abs(fit.theta - MATRIX) < 3 * fit.stderr.theta).all()
    table = bj.stepwise_ar(bj.Process(phi=MATRIX, sigma=SIGMA).simulate(2500, seed=1), 5)
    assert table.best_order("bic") == 1
    assert table.symbols[0].tolist() == [["+", "+"], ["-", "+"]]


def test_scc_m_statistics():
    table = bj.stepwise_ar(bj.datasets.load("scc"), 5)
    assert_rounds_to(table.m_statistic, [301.2, 18.6, 9.6, 3.6, 11.9], 1)


def test_table_5_4_full_model_recomputed():
    fit = bj.VARMA((1, 0, 1)).fit(bj.datasets.load("scc"), method="tiao-box")
    # The likelihood is nearly flat here: the standard errors are about 0.1.
    assert_allclose(fit.phi[0].diagonal(), [0.812, 0.988, 0.759], atol=0.001)


def test_table_5_4_final_model_recomputed():
    fixed = {"phi": np.diag([nan] * 3), "theta": [[0, 0, 0], [0, 0, 0], [nan, 0, nan]]}
    fit = bj.VARMA((1, 0, 1), fixed=fixed).fit(bj.datasets.load("scc"), method="tiao-box")
    assert_rounds_to(fit.phi[0], np.diag([0.977, 0.930, 0.847]), 3)
    assert_rounds_to(fit.theta[0, 2], [-0.404, 0, -0.392], 3)
    assert_rounds_to(fit.sigma.diagonal(), [0.045, 0.085, 0.134], 3)


def test_dropping_small_coefficients_leads_to_table_5_4s_final_model():
    full = bj.VARMA((1, 0, 1)).fit(bj.datasets.load("scc"), method="tiao-box")
    # The report keeps θ₃₁, whose |t| is 1.8.
    final = full.drop_insignificant(1.7)
    assert_rounds_to(final.phi[0], np.diag([0.977, 0.930, 0.847]), 3)
    assert_rounds_to(final.theta[0], [[0, 0, 0], [0, 0, 0], [-0.404, 0, -0.392]], 3)


def test_table_5_6_gas_furnace_m_statistics_recomputed():
    expected = [1649.7, 665.1, 31.7, 22.5, 5.6, 12.8, 1.8, 8.0, 3.7, 1.0, 4.0]
    table = bj.stepwise_ar(outside("gas_furnace"), 11)
    assert_rounds_to(table.m_statistic, expected, 1)
    assert table.best_order() == 6


def test_equation_5_6_gas_furnace_ar6():
    gas = outside("gas_furnace")
    fit = bj.VARMA((6, 0, 0)).fit(gas, method="conditional")
    assert_rounds_to(fit.phi[0], [[1.93, -0.05], [0.06, 1.55]], 2)
    assert_allclose(bj.stepwise_ar(gas, 6).phi[5], fit.phi, atol=1e-10)


def test_table_5_8_shows_false_feedback_below_order_3():
    table = bj.stepwise_ar(outside("gas_furnace"), 6)
    feedback = [set(table.coefficient_symbols(order)[:, 0, 1]) != {"."} for order in (1, 2, 6)]
    assert feedback == [True, True, False]


def test_equation_5_7_and_table_5_7_restricted_gas_furnace():
    phi = np.full((6, 2, 2), nan)
    phi[3:, 0, 0] = phi[:, 0, 1] = phi[:2, 1, 0] = phi[4:, 1, 1] = 0
    fit = bj.VARMA((6, 0, 0), fixed={"phi": phi}).fit(outside("gas_furnace"), "conditional")
    # The recomputed −1.37 and 0.34 fit the input alone. Jointly it is the print's −1.38 and 0.35.
    assert_rounds_to(fit.phi[:3, 0, 0], [1.98, -1.38, 0.35], 2)
    assert_rounds_to(fit.sigma.diagonal(), [0.0359, 0.0561], 4)
    alone = bj.ARIMA((3, 0, 0)).fit(outside("gas_furnace")[3:, 0], "conditional")
    assert_rounds_to(alone.phi, [1.98, -1.37, 0.34], 2)
    weights = fit.impulse_response(12, contemporaneous=False).ravel()
    assert_allclose(weights[:3], 0, atol=1e-15)
    # Table 5.7 came from (5.10), which is rounded and leaves out the term at lag 5.
    assert_allclose(weights, TABLE_5_7, atol=0.04)


def test_table_5_7_from_the_printed_equation_5_10():
    phi = np.zeros((6, 2, 2))
    phi[:3, 0, 0] = 1.98, -1.38, 0.35
    phi[2:, 1, 0] = -0.53, 0.11, 0, 0.21
    phi[:4, 1, 1] = 1.53, -0.58, -0.14, 0.12
    weights = bj.Process(phi=phi, sigma=np.eye(2)).impulse_response(12).ravel()
    expansion = lfilter(np.append(0, phi[:, 1, 0]), np.append(1, -phi[:, 1, 1]), np.eye(1, 13)[0])
    assert_allclose(weights, expansion, atol=1e-12)
    # The report's own ratio gives −0.76498 at lag 5, where it prints −.77, as if from −.765.
    assert_rounds_to(np.delete(weights, 5), np.delete(TABLE_5_7, 5), 2)
    assert_rounds_to(weights[5], -0.765, 3)


def test_table_5_9_housing_m_statistics_recomputed():
    differenced = bj.prepare(outside("housing", 2), seasonal_d=1, period=12)
    assert_rounds_to(bj.stepwise_ar(differenced, 5).m_statistic, [218.6, 3.4, 2.3, 4.7, 5.4], 1)


def test_table_5_10_housing_conditional_recomputed():
    fit = bj.VARMA((1, 0, 0), seasonal=(0, 1, 1, 12)).fit(outside("housing", 2), "conditional")
    assert_allclose(fit.phi[0], [[0.475, 0.886], [0.143, 0.684]], atol=0.001)
    assert_allclose(fit.seasonal_theta[0], [[0.748, 0.065], [0.073, 0.695]], atol=0.001)
    assert_rounds_to(fit.sigma, [[37.51, 6.29], [6.29, 15.15]], 2)
    # Printed.
    assert_allclose(fit.stderr.phi[0], [[0.07, 0.13], [0.05, 0.09]], atol=0.01)


def test_table_5_10_housing_exact_recomputed_lies_on_the_unit_circle():
    fit = bj.VARMA((1, 0, 0), seasonal=(0, 1, 1, 12)).fit(outside("housing", 2), "tiao-box")
    assert_allclose(fit.phi[0], [[0.459, 0.954], [0.099, 0.765]], atol=0.001)
    assert_allclose(fit.seasonal_theta[0], [[1.009, -0.036], [0.047, 0.989]], atol=0.001)
    assert_allclose(np.abs(fit.roots.seasonal_theta), 1, atol=1e-4)
    assert fit.converged and "on the unit circle" in fit.summary()


def test_the_recomputed_figures_are_those_that_the_stored_script_gives():
    stored = json.loads((FIXTURES / "recomputed.json").read_text(encoding="utf-8"))
    scc, housing = bj.datasets.load("scc"), outside("housing", 2)
    tables = {
        "scc": scc,
        "gas furnace": outside("gas_furnace"),
        "housing": housing[12:] - housing[:-12],
    }
    for name, data in tables.items():
        expected = stored[f"{name} M"]
        assert_rounds_to(bj.stepwise_ar(data, len(expected)).m_statistic, expected, 4)
    fixed = {"phi": np.diag([nan] * 3), "theta": [[0, 0, 0], [0, 0, 0], [nan, 0, nan]]}
    seasonal = bj.VARMA((1, 0, 0), seasonal=(0, 1, 1, 12))
    for name, fit in {
        "scc full": bj.VARMA((1, 0, 1)).fit(scc, "tiao-box"),
        "scc final": bj.VARMA((1, 0, 1), fixed=fixed).fit(scc, "tiao-box"),
        "housing conditional": seasonal.fit(housing, "conditional"),
        "housing exact": seasonal.fit(housing, "tiao-box"),
    }.items():
        ours = [*fit.phi, *fit.theta, *fit.seasonal_theta, fit.sigma]
        assert_allclose(ours, list(stored[name].values()), rtol=1e-3, atol=1e-3, err_msg=name)


def test_hog_data_eigenvalues():
    eigenvalues = bj.yule_walker(outside("hogs", 1), 1).canonical().eigenvalues
    assert_rounds_to(eigenvalues, [0.0232, 0.1421, 0.5061, 0.6901, 0.8868], 4)


def test_bookers_tables_from_the_surrogate():
    data = bj.datasets.load("booker_surrogate")
    aic = bj.whittle(data, 4).aic
    assert_allclose(aic, [-213.01, -175.73, -138.14, -119.60], atol=0.15)
    fit = bj.yule_walker(data, 1)
    assert_rounds_to(fit.phi[0, 0, :4], [0.3749, 0.0296, 0.1636, -0.0687], 4)
    analysis = fit.canonical()
    eigenvalues = [25, 160, 627, 1238, 2484, 3956, 5340, 7201, 8597, 9101, 9425]
    assert_allclose(analysis.eigenvalues, np.array(eigenvalues) / 1e4, atol=2e-4)
    assert_allclose(analysis.test.statistic[:5], [0.14, 1.05, 4.71, 12.18, 28.31], atol=0.01)
    assert_allclose(analysis.phi[0].diagonal()[-3:], [0.8795, 0.9268, 0.9548], atol=1e-3)
    assert_allclose(analysis.contributions[-1, -4:], [0.0146, 0.0007, 0.9117, 0.0575], atol=2e-4)
    # Table 4.7, series 1: half the distance between the limits, which are two standard errors.
    limits = np.array([[94.27, 97.61], [94.31, 98.28], [94.29, 98.69], [94.24, 98.98]])
    assert_allclose(2 * fit.forecast(4).stderr[:, 0], np.diff(limits).ravel() / 2, atol=0.01)


@pytest.mark.parametrize("with_outside_data", [True, False])
def test_the_published_script(with_outside_data, tmp_path, monkeypatch, capsys):
    if with_outside_data:
        outside("hogs")
    else:
        monkeypatch.setenv("PYBOXJEN_SHARED", str(tmp_path))
    published("tiao_box").main()
    output = capsys.readouterr().out
    assert "0.977" in output
    assert ("1649.681" in output) == with_outside_data
    assert ("not found" in output) != with_outside_data
