"""Results are immutable, pickle, and describe themselves."""

import pickle

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

import pyboxjen as bj
from pyboxjen.models._basics.text import number

AIRLINE, SCC = bj.datasets.load("airline"), bj.datasets.load("scc")
AIRLINE_MODEL = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log")


def vector_fit():
    return bj.VARMA((1, 0, 0), fixed={"phi": np.diag([nan, nan, 0.8])}).fit(SCC)


RESULTS = {
    "fit": vector_fit,
    "fit of one series": lambda: AIRLINE_MODEL.fit(AIRLINE),
    "yule-walker": lambda: bj.yule_walker(SCC, 2),
    "process": lambda: bj.Process(phi=[0.5, 0.2], theta=0.3),
    "prepared": lambda: bj.prepare(SCC, d=1, detrend=True),
    "acf": lambda: bj.acf(AIRLINE),
    "cross-correlations": lambda: bj.cross_correlations(SCC),
    "whittle": lambda: bj.whittle(SCC, 2),
    "stepwise": lambda: bj.stepwise_ar(SCC),
    "relations": lambda: bj.exact_relations(SCC, 1),
    "surface": lambda: bj.ARIMA((0, 1, 1)).grid(AIRLINE, {"theta1": [0, 0.5]}),
    "forecast": lambda: vector_fit().forecast(3),
    "diagnostics": lambda: vector_fit().check(),
    "canonical": lambda: vector_fit().canonical(),
    "decoupling": lambda: vector_fit().decouple(),
    "roots": lambda: vector_fit().roots,
    "standard errors": lambda: vector_fit().stderr,
}


def arrays_of(result):
    for name in dir(result):
        value = None if name.startswith("_") else getattr(result, name)
        for item in value if isinstance(value, tuple) else [value]:
            if isinstance(item, np.ndarray):
                yield item


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_results_pickle_and_cannot_be_changed(make):
    result = make()
    copy = pickle.loads(pickle.dumps(result))
    expected = [array.copy() for array in arrays_of(result)]
    for one in (result, copy):
        with pytest.raises(AttributeError):
            one.names = ()
        # An array is either locked or the caller's own.
        for array in arrays_of(one):
            if array.flags.writeable:
                array[...] = 7
        for array, original in zip(arrays_of(one), expected, strict=True):
            assert_array_equal(array, original)
    assert repr(copy) == repr(result)


def test_later_changes_to_the_arguments_reach_nothing():
    data, held, outliers = SCC.values.copy(), np.diag([nan] * 3), [5]
    model = bj.VARMA((1, 0, 0), fixed={"phi": held}, outliers=outliers)
    fit, expected = model.fit(data), model.fit(SCC.values).summary()
    data[:], held[:], outliers[:] = 0, 0, [30]
    assert fit.summary() == model.fit(SCC.values).summary() == expected


def test_outliers_from_a_generator_serve_every_fit():
    model = bj.ARIMA((1, 0, 0), outliers=(row for row in [5]))
    assert [model.fit(AIRLINE).prepared.outliers for _ in range(2)] == [((5, 0),)] * 2


def test_the_summary_of_one_series_gives_the_equation_in_numbers():
    summary = AIRLINE_MODEL.fit(AIRLINE).summary()
    assert "(1 - B)(1 - B^12) z(t) = (1 - 0.4018 B)(1 - 0.5569 B^12) a(t)" in summary
    assert "theta is subtracted" in summary and "logarithm" in summary
    assert "Log-likelihood 244.70" in summary
    given = bj.Process(phi=[0.5, -0.2], theta=-0.3, mean=10, d=2).summary()
    assert "(1 - 0.5000 B + 0.2000 B^2)(1 - B)^2 z(t) = 7.0000 + (1 + 0.3000 B) a(t)" in given


def test_the_summary_of_several_names_the_series_and_what_was_held():
    fit = vector_fit()
    lines = [line.split() for line in fit.summary().splitlines()]
    phi, error = fit.phi[0, 1, 1], fit.stderr.phi[0, 1, 1]
    assert ["phi1[cars,cars]", f"{phi:.4f}", f"{error:.4f}", f"{phi / error:.2f}"] in lines
    assert ["phi1[commodity,commodity]", "0.8000", "held"] in lines
    assert "(I - phi1 B) z(t) = constant + a(t)" in fit.summary()
    assert "Coefficients held at 0: 6." in fit.summary()


def test_the_summary_says_how_it_counts_undated_rows():
    summary = bj.ARIMA((1, 0, 0), outliers=[4, 9]).fit(AIRLINE.values).summary()
    assert "interpolated at rows 4, 9, counting from 0" in summary


def test_correlations_have_four_decimals_and_small_moments_keep_their_digits():
    series = np.diff(np.log(AIRLINE.values[12:, 0] / AIRLINE.values[:-12, 0]))
    summary = bj.acf(series).summary()
    assert f"mean {series.mean():.7f}, variance {series.var():.6f}" in summary
    assert " -0.0008 " in summary and "e-" not in summary


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (-0.0, "0.0000"),
        (0.0003, "0.0003"),
        (0.00208602, "0.002086"),
        (-3.14159e-7, "-3.142e-07"),
        (0.5, "0.5000"),
        (1e9 + 0.25, "1000000000.25"),
        (1.5e20, "1.500000e+20"),
        (np.inf, "inf"),
        (nan, "-"),
    ],
)
def test_numbers(value, text):
    assert number(value) == text
