"""Saved models."""

import json
import random

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen.models._storage.documents import checksum
from tests.support import FIXTURES

SAMPLE = FIXTURES / "formats" / "model-v1.json"
AIRLINE, SCC = bj.datasets.load("airline"), bj.datasets.load("scc")


def frozen_fit():
    """The fit that SAMPLE holds. It uses every part of the format."""
    steps = {"transform": {"cars": "log"}, "detrend": {"share": True}, "outliers": {"cars": [9]}}
    fixed = {"phi": np.diag([nan, nan, 0.25]), "seasonal_theta": np.diag([nan] * 3)}
    model = bj.VARMA((1, 1, 0), seasonal=(0, 0, 1, 4), constant=True, fixed=fixed, **steps)
    return model.fit(SCC[:40])


FITS = {
    "every part": frozen_fit,
    "one series": lambda: bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform=0.5).fit(AIRLINE),
    "order 0": lambda: bj.ARIMA((0, 0, 0), constant=False).fit([1.0, 3.0, 2.0]),
    "least squares": lambda: bj.VARMA((2, 0, 0)).fit(SCC.values + 1e9, "conditional"),
    "tiao-box": lambda: bj.VARMA((1, 0, 1)).fit(SCC, "tiao-box", starts=1),
    "yule-walker": lambda: bj.yule_walker(bj.prepare(SCC, difference_lags=[2, 4]), 1),
    "given": lambda: bj.Process(phi=1.0, theta=2.0, constant=3.0).apply(AIRLINE),
    "awkward names": lambda: bj.VARMA((1, 0, 0)).fit(
        dict(zip(['"é"\n', "</b>", "=1\\"], SCC.values.T, strict=True))
    ),
}


@pytest.mark.parametrize("make", FITS.values(), ids=FITS)
def test_saving_loses_nothing(make, tmp_path):
    fit, path = make(), tmp_path / "model.json"
    fit.save(path)
    loaded = bj.load_model(path)
    assert (loaded.names, loaded.index, loaded.loglik) == (fit.names, fit.index, fit.loglik)
    assert loaded.summary() == fit.summary()
    assert_array_equal(loaded.parameter_covariance, fit.parameter_covariance)
    assert_array_equal(loaded.forecast(9).interval(), fit.forecast(9).interval(), strict=True)
    loaded.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text(encoding="utf-8") == path.read_text(encoding="utf-8")


def test_the_frozen_sample_opens_and_goes_on():
    loaded, fit = bj.load_model(SAMPLE), frozen_fit()
    assert_array_equal(loaded.phi, json.loads(SAMPLE.read_text(encoding="utf-8"))["phi"])
    assert loaded.parameter_names == fit.parameter_names
    assert_allclose(loaded.stderr.phi, fit.stderr.phi, rtol=1e-3)
    found, expected = (model.extend(SCC[40:]).forecast(6) for model in (loaded, fit))
    assert found.index[0] == "1968-Q1"
    assert_allclose(found.interval(), expected.interval(), rtol=1e-5)
    assert loaded.drop_insignificant().parameter_names == fit.drop_insignificant().parameter_names


def test_a_failure_to_converge_is_saved(tmp_path):
    with pytest.warns(bj.ConvergenceWarning):
        bj.ARIMA((1, 1, 1)).fit(AIRLINE, max_iterations=1).save(tmp_path / "model.json")
    assert "did not converge" in bj.load_model(tmp_path / "model.json").summary()


def test_an_input_is_never_replaced(save):
    path = save("1\n2\n", "data.csv")
    with pytest.raises(bj.InputError, match="replace an input"):
        bj.load_model(SAMPLE).save(path, inputs=[path])
    assert path.read_text(encoding="utf-8") == "1\n2\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_layout_and_encoding_do_not_matter(encoding, save):
    text = json.dumps(json.loads(SAMPLE.read_text(encoding="utf-8")), indent=1, sort_keys=True)
    path = save(text.replace("\n", "\r\n").encode(encoding), "model.json")
    assert bj.load_model(path).summary() == bj.load_model(SAMPLE).summary()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "version 4 .* Upgrade"),
        ({"version": "1"}, '"version" is'),
        ({"format": "pyboxjen-fit"}, "not a pyboxjen model"),
        ({"d": 0}, "changed after it was saved"),
        ({"phi": [[0.5]]}, '"phi" has shape'),
        ({"sigma": np.ones((3, 3)).tolist()}, '"sigma" is not symmetric and positive definite'),
        ({"centre": ["1", "2", "3"]}, '"centre" holds something other than numbers'),
        ({"method": "css"}, "\"method\" is 'css'"),
        ({"index": ["a"]}, "1 labels for 40 rows"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_damaged_model_is_refused(change, message, save):
    path = save(json.dumps(json.loads(SAMPLE.read_text(encoding="utf-8")) | change), "model.json")
    with pytest.raises(bj.InputError, match=rf"model\.json: .*{message}"):
        bj.load_model(path)


@pytest.mark.parametrize("text", ["", "a,b\n1,2\n", "[]", '{"format": "pyboxjen-model", "d'])
def test_other_files_are_refused(text, save):
    with pytest.raises(bj.InputError, match=r"model\.json: "):
        bj.load_model(save(text, "model.json"))


def test_any_field_may_be_wrong_even_under_a_right_checksum(save):
    rng, refused = random.Random(4), 0
    values = [None, True, -1, 0, 2, 10**9, 0.5, "", "x", [], [[]], [None], [1, 2, 3], {}]
    for _ in range(400):
        stored = parent = json.loads(SAMPLE.read_text(encoding="utf-8"))
        key = rng.choice(list(stored))
        while parent[key] and isinstance(parent[key], list | dict) and rng.random() < 0.6:
            parent = parent[key]
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        parent[key] = rng.choice(values)
        path = save(json.dumps(stored | {"checksum": checksum(stored)}), "model.json")
        try:
            assert bj.load_model(path).forecast(2).mean.shape == (2, 3)
        except bj.InputError:
            refused += 1
    assert 200 < refused < 400
