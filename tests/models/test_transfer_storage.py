"""Saved fits and states."""

import copy
import json
import random

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen.models._storage.documents import checksum
from pyboxjen.tables import Timeline
from tests.support import FIXTURES

SAMPLES = [FIXTURES / "formats" / f"transfer-{kind}-v1.json" for kind in ("model", "state")]


def fitted():
    """The fit of which fixtures/formats holds frozen samples."""
    table = bj.datasets.load("sales_lead")[:48]
    table = bj.Table(table.values, table.names, Timeline("quarter", "1960-Q1", 48))
    inputs = {
        "lead": bj.Input(3, 0, 1, transform="log", model=bj.ARIMA((0, 1, 1))),
        "strike": bj.Pulse("1970-Q2", denominator=1, fixed={"delta": 0.8}),
    }
    model = bj.TransferFunction(
        inputs, order=(0, 1, 1), seasonal=(0, 0, 1, 4), constant=True, transform="log"
    )
    return model.fit(table["sales"], table)


def test_saving_loses_nothing(tmp_path):
    fit, path = fitted(), tmp_path / "saved.json"
    for model in (fit, fit.state):
        model.save(path)
        loaded = bj.load_model(path)
        assert type(loaded) is type(model) and loaded.summary() == model.summary()
        assert_array_equal(loaded.forecast(8).interval(), model.forecast(8).interval())
        assert loaded.forecast(8).index == model.forecast(8).index
        loaded.save(tmp_path / "again.json")
        assert (tmp_path / "again.json").read_text(encoding="utf-8") == path.read_text(
            encoding="utf-8"
        )
        with pytest.raises(bj.InputError, match="replace an input"):
            model.save(path, inputs=[path])


@pytest.mark.parametrize("path", SAMPLES)
def test_the_frozen_samples_open(path):
    model, expected = bj.load_model(path), fitted().extend(216.0, 11.0).forecast(6)
    move = model.update if isinstance(model, bj.TransferState) else model.extend
    found = move({"sales": 216.0, "lead": 11.0}).forecast(6)
    assert found.index[0] == "1972-Q2" and found.names == ("sales",)
    assert_allclose(found.interval(), expected.interval(), rtol=1e-5)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda s: s["noise"]["state"].pop(), '"state" has shape'),
        (lambda s: s["inputs"][0].update(delay=2), '"state" has shape'),
        (lambda s: s["noise"].update(sigma=-1), '"sigma" is -1'),
        (lambda s: s["inputs"][0].update(name="sales"), "same name"),
        (lambda s: s["inputs"][0]["omega"].__setitem__(0, 1.0), "changed after it was saved"),
        (lambda s: s.update(version=4), "Upgrade pyboxjen"),
    ],
)
def test_a_state_that_does_not_fit_its_orders(edit, message, tmp_path):
    stored = json.loads(SAMPLES[1].read_text(encoding="utf-8"))
    edit(stored)
    (tmp_path / "state.json").write_text(json.dumps(stored), encoding="utf-8")
    with pytest.raises(bj.InputError, match=message):
        bj.load_model(tmp_path / "state.json")


def places(node):
    for key in node if isinstance(node, dict) else range(min(len(node), 2)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", SAMPLES)
def test_any_damage_gives_a_result_or_a_refusal(path, tmp_path):
    original, chance, outcomes = (
        json.loads(path.read_text(encoding="utf-8")),
        random.Random(0),
        set(),
    )
    junk = [None, True, -1, 0, 1, 3, 10**12, 10**400, 1e308, -0.5, "x", [], [[]], {}, [1.5] * 3]
    for _ in range(400):
        stored = copy.deepcopy(original)
        node, key = chance.choice(list(places(stored)))
        if chance.random() < 0.1:
            del node[key]
        else:
            node[key] = chance.choice(junk)
        (tmp_path / "m.json").write_text(
            json.dumps(stored | {"checksum": checksum(stored)}), encoding="utf-8"
        )
        try:
            model = bj.load_model(tmp_path / "m.json")
            model.summary()
            outcomes.add(np.shape(model.forecast(3).interval()))
        except bj.InputError:
            outcomes.add("refused")
    assert outcomes == {(2, 3), "refused"}
