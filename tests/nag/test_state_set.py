"""G13BGF and G13BHF."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen.nag import NagError, NagWarning, g13bgf, g13bhf
from tests.nag.reference import Model, Noise, csv

MODEL = {
    "mr": [1, 0, 0, 0, 1, 1, 4],
    "mt": [[1, 0], [0, 0], [1, 0], [3, 0]],
    "para": [0.5158, 0.9994, 8.6343, 0.6726, -0.3172],
}
STTF = [6.7160, 158.3022, -80.3352, -74.8937, -80.7694, -70.3022, 0.8476, -2.0234, -5.8080, 10.2943]
FORECAST = MODEL | {
    "sttf": STTF,
    "xxyn": np.array([[6.923, np.nan], [6.939, np.nan], [6.705, np.nan], [6.914, np.nan]]),
    "mrx": np.transpose([[2, 0, 2, 0, 1, 1, 4], [0] * 7]),
    "parx": np.transpose([[1.6743, -0.9505, 1.4605, -0.4862, 0.8993], [np.nan] * 5]),
    "rmsxy": [0.1720, 22.9256],
}
UPDATE = MODEL | {"sttf": csv("g13bgf_state")[0], "xxyn": csv("g13bgf_data_results")[:2].T}
FVA = [88.2723, 99.9425, 100.6499, 95.0958]
PRINTED = {"atol": 5e-5, "rtol": 0}


def test_g13bhf_gives_nags_example_with_every_argument_in_nags_order():
    sttf, xxyn, mrx, parx, rmsxy = (FORECAST[name] for name in list(FORECAST)[3:])
    mr, mt, para = MODEL.values()
    found = g13bhf(
        sttf, 10, mr, 2, mt, para, 5, 4, xxyn, 4, mrx, parx, 5, rmsxy, 1, np.empty(64), 64, 0
    )
    assert_allclose(found.fva, FVA, **PRINTED)
    assert_allclose(found.fsd, [4.7881, 6.4690, 7.3175, 7.5534], **PRINTED)
    assert_allclose(found.xxyn[:, 0], [164.4620, 170.3924, 174.5193, 175.2747], **PRINTED)
    assert_allclose(found.xxyn[:, 1], [-76.1897, -70.4499, -73.8694, -80.1789], **PRINTED)


def test_kzef_0_keeps_the_inputs_and_no_argument_changes():
    arguments = copy.deepcopy(FORECAST) | {"xxyn": np.vstack([FORECAST["xxyn"], [7, 8]])}
    before = copy.deepcopy(arguments)
    found = g13bhf(**arguments, nfv=4, kzef=0)
    assert_array_equal(found.xxyn, np.c_[before["xxyn"][:, 0], [*found.fva, 8]])
    np.testing.assert_equal(arguments, before)
    narrow = g13bhf(**FORECAST | {"xxyn": FORECAST["xxyn"][:, :1]})
    assert_array_equal(narrow.xxyn, found.xxyn[:4])
    assert_array_equal(g13bgf(**UPDATE, kzef=0).xxyn, UPDATE["xxyn"])


def worst_rounding(run, arguments, half_units):
    """How far the outputs can move, to first order, within the rounding of these inputs."""
    base, total = run(**arguments), 5e-5
    for name, half in half_units.items():
        for index in np.ndindex(np.shape(arguments[name])):
            moved = np.array(arguments[name])
            moved[index] += np.broadcast_to(half, moved.shape)[index]
            total = total + abs(run(**arguments | {name: moved}) - base)
    return total


def test_g13bgf_gives_nags_example():
    def run(**arguments):
        found = g13bgf(**arguments, kzef=1)
        return np.concatenate([found.sttf, found.res, *found.xxyn.T])

    published = np.concatenate([csv("g13bgf_state")[1], *csv("g13bgf_data_results")[2:]])
    assert (
        abs(run(**UPDATE) - published) <= worst_rounding(run, UPDATE, {"sttf": 5e-5, "para": 5e-5})
    ).all()
    assert_allclose(run(**UPDATE), published, **PRINTED)


def test_the_state_set_with_no_inputs():
    def run(**arguments):
        found = g13bgf(mr=[0, 1, 1, 0, 1, 1, 12], **arguments)
        return np.append(found.sttf, found.res)

    (before, after), (x, residuals) = csv("g13agf_state"), csv("g13agf_data_results")
    arguments = {"sttf": before, "para": [0.327, 0.627, 0], "xxyn": x[:, None]}
    bound = worst_rounding(run, arguments, {"sttf": 5e-5, "xxyn": 5e-5, "para": [5e-4, 5e-4, 0]})
    assert bound.max() < 6e-4
    assert (abs(run(**arguments) - np.append(after, residuals)) <= bound).all()
    assert_allclose(run(**arguments), np.append(after, residuals), **PRINTED)


def test_forecasts_with_no_inputs():
    found = g13bhf([10.0], mr=[1, 0, 0, 0, 0, 0, 0], para=[0.5, 1], nfv=2, rmsxy=[4])
    assert_allclose([found.fva, found.fsd, found.xxyn[:, 0]], [[6, 3.5], [2, 5**0.5], [6, 3.5]])
    assert not g13bhf([10.0], mr=[1, 0, 0, 0, 0, 0, 0], para=[0.5, 1], nfv=2, rmsxy=[0]).fsd.any()


@pytest.mark.parametrize("seed", range(9))
def test_random_models_against_the_documents_equations(seed):
    model, random = Model.random(seed), np.random.default_rng(seed)
    count, arrays = len(model.filters), {"mr": model.mr, "mt": model.mt, "para": model.para}
    arrays["mt"][:3, count - 1] = 7  # The orders of a simple input are ignored.
    x, a = random.normal(size=(50, count)), np.append(random.normal(size=40), np.zeros(10))
    rows = np.c_[x, model.output(x, a)]
    moved = g13bgf(model.sttf(x[:20], a[:20]), **arrays, xxyn=rows[20:], nnv=20, kzef=1)
    assert_allclose(moved.res, a[20:40], atol=1e-9)
    assert_allclose(
        moved.xxyn[:20].T, [*model.components(x)[:, 20:40], model.noise.series(a)[20:40]], atol=1e-9
    )
    mrx, parx, rmsxy = np.zeros((7, count + 1), int), np.zeros((5, count + 1)), np.zeros(count + 1)
    source = Noise.random(random, [2, 1, 1, 1, 1, 1, 3])
    mrx[:, 1], parx[:, 1], rmsxy[[0, 1, -1]] = [2, 1, 1, 1, 1, 1, 3], source.parameters, [0.5, 2, 3]
    found = g13bhf(moved.sttf, **arrays, xxyn=x[40:], mrx=mrx, parx=parx, rmsxy=rmsxy)
    assert_allclose(found.fva, rows[40:, -1], rtol=1e-9, atol=1e-9)
    pulse, model.noise.c = np.eye(10)[0], 0
    weights = (
        model.filters[0](pulse),
        model.filters[1](source.series(pulse)),
        model.noise.series(pulse),
    )
    assert_allclose(found.fsd**2, np.cumsum([0.5, 2, 3] @ np.square(weights)))


SHARED_FAILURES = [
    ({"nsttf": 9}, 1),
    ({"sttf": STTF[:9]}, 1),
    ({"sttf": STTF[:9], "nsttf": 10}, 1),
    ({"sttf": [*STTF, 0]}, 1),
    ({"npara": 4}, 2),
    ({"para": MODEL["para"][:4]}, 2),
    ({"ldxxyn": 3}, 3),
    ({"iwa": -1}, 4),
    ({"mt": [[1, 0], [0, 0], [1, 0], [0, 0]]}, 6),
    ({"mt": [[1, 0], [0, 0], [1, 0], [4, 0]]}, 6),
]
OWN_FAILURES = [
    ({"nfv": 5}, 3),
    ({"iwa": 63}, 4),
    ({"wa": np.empty(63)}, 4),
    ({"ldparx": 4}, 5),
    ({"parx": np.ones((4, 2))}, 5),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("routine", "arguments", "code"),
    [(g13bhf, FORECAST | change, code) for change, code in SHARED_FAILURES + OWN_FAILURES]
    + [(g13bgf, UPDATE | change, code) for change, code in [*SHARED_FAILURES, ({"nnv": 5}, 3)]],
)
def test_every_ifail_hard_and_soft(routine, arguments, code):
    with pytest.raises(
        NagError, match=f"{routine.__name__.upper()} fails with IFAIL = {code}"
    ) as caught:
        routine(**arguments)
    assert caught.value.ifail == code
    with pytest.warns(NagWarning):
        assert routine(**arguments, ifail=-1).ifail == code
    assert routine(**arguments, ifail=1) == (None, None, None, code)


def test_g13bgf_needs_no_workspace():
    assert_array_equal(g13bgf(**UPDATE, wa=[], iwa=0).sttf, g13bgf(**UPDATE).sttf)


@pytest.mark.parametrize("junk", [np.nan, np.inf, -np.inf])
def test_unused_elements_may_hold_anything(junk):
    filled = {name: np.nan_to_num(FORECAST[name], nan=junk) for name in ("xxyn", "parx")}
    filled["mt"] = [[1, junk], [0, junk], [1, junk], [3, junk]]
    filled["mrx"] = np.c_[FORECAST["mrx"][:, 0], [junk] * 7]
    assert_allclose(g13bhf(**FORECAST | filled).fva, FVA, **PRINTED)
    simple = {"mr": [0] * 7, "mt": [[junk, 0]] * 3 + [[1, 0]], "para": [2, 1]}
    assert g13bhf([], **simple, xxyn=[[3]], rmsxy=[0, 1]).fva == 7


@pytest.mark.filterwarnings("ignore::pyboxjen.StabilityWarning")
@pytest.mark.parametrize(("routine", "arguments"), [(g13bhf, FORECAST), (g13bgf, UPDATE)])
def test_an_overflow_is_a_failure(routine, arguments):
    explosive = arguments | {"para": [0.5, 0.9, 8.6, 30, 0], "xxyn": np.ones((400, 2))}
    with pytest.raises(NagError, match="overflow"):
        routine(**explosive)
    assert routine(**explosive, ifail=1) == (None, None, None, -99)


def test_ldparx_is_at_least_1_with_no_inputs():
    arguments = {"mr": [1, 0, 0, 0, 0, 0, 0], "para": [0.5, 1], "nfv": 2, "rmsxy": [4], "ifail": 1}
    assert [g13bhf([1.0], **arguments, ldparx=size).ifail for size in (0, 1)] == [5, 0]


def test_the_documents_rough_workspace_is_always_enough():
    assert g13bhf(**FORECAST | {"xxyn": np.ones((500, 2))}, iwa=4 * (10 + 500 + 5)).ifail == 0


@pytest.mark.parametrize(("fault", "code"), [(MemoryError, -999), (FloatingPointError, -99)])
def test_the_librarys_general_codes(fault, code, monkeypatch):
    def fail(*_):
        raise fault

    monkeypatch.setattr(bj.TransferState, "_forecast_parts", fail)
    assert g13bhf(**FORECAST, ifail=1).ifail == code


def test_a_wider_xxyn_needs_nser():
    wide = UPDATE | {"xxyn": np.c_[UPDATE["xxyn"], np.ones(4)]}
    assert_array_equal(g13bgf(**wide, nser=2, kzef=True).xxyn[:, :2], g13bgf(**UPDATE, kzef=1).xxyn)
    with pytest.raises(bj.InputError, match="a row for each time"):
        g13bgf(**UPDATE | {"xxyn": UPDATE["xxyn"].T})


def test_arrays_may_be_longer_than_their_sizes():
    found = g13bhf(
        **FORECAST | {"sttf": [*STTF, np.nan], "para": [*MODEL["para"], 9]}, nsttf=10, npara=5
    )
    assert_allclose(found.fva, FVA, **PRINTED)


@pytest.mark.parametrize(("routine", "arguments"), [(g13bhf, FORECAST), (g13bgf, UPDATE)])
def test_an_unstable_denominator_is_warned_of(routine, arguments):
    with pytest.warns(bj.StabilityWarning) as caught:
        assert routine(**arguments | {"para": [0.5, 0.9, 8.6, 1.2, 0]}).ifail == 0
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"xxyn": None}, "XXYN is missing"),
        ({"xxyn": [[1, 0], [np.nan, 0]]}, r"XXYN\(2,1\) is missing"),
        ({"xxyn": [[1, 0], [np.inf, 0]]}, r"XXYN\(2,1\) is not finite"),
        ({"rmsxy": None}, "RMSXY is missing"),
        ({"rmsxy": [1]}, "RMSXY has shape"),
        ({"rmsxy": [-1, 1]}, "variances of 0 or more"),
        ({"parx": None}, "PARX is missing"),
        ({"mt": [[1, 0, 1, 3], [0] * 4]}, r"Give MT\(4,NSER\)"),
        ({"mr": [1, 0, 0, 0, 1, 1, 1]}, "s is never 1"),
        ({"nsttf": MODEL["mr"]}, "pass the arguments after them by name"),
        ({"nfv": 0}, "NFV is 0"),
        ({"xxyn": [[6.9, 6.9, 6.7, 6.9]]}, "XXYN has room for 4 series, and MT has 2"),
        ({"rmsxy": [0, 1, 2]}, "RMSXY has room for 3"),
    ],
)
def test_faults_without_a_code_are_never_soft(change, message):
    with pytest.raises(bj.InputError, match=message):
        g13bhf(**FORECAST | change, ifail=1)
