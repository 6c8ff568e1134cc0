"""G13BEF and G13BJF, against NAG's examples, dense algebra and the modern API."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pyboxjen as bj
from pyboxjen.nag import NagError, NagWarning, g13bef, g13bgf, g13bhf, g13bjf
from tests.nag.reference import Dense, csv, example, random_problem

BEF, BJF, AFF = map(example, ["g13bef", "g13bjf", "g13aff_g13ajf_g13asf"])
XXY = csv("g13bef_data").T
MODEL = {"mr": BEF["input"]["mr"], "mt": np.c_[BEF["input"]["mt"], [0] * 4]}
FIT = MODEL | {"para": BEF["input"]["para"], "xxy": XXY, "kef": 3}
FORECAST = MODEL | {"para": BEF["result"]["para"], "xxy": XXY, "nev": 36, "nfv": 4}


def within(actual, expected, tolerance):
    assert_allclose(actual, expected, atol=tolerance, rtol=0)


def mt_of(columns):
    return np.transpose([*columns, (0, 0, 0, 0)])


def forecast_example():
    given, inferred = BJF["input"], BJF["inferred"]
    contrasts = np.tile(np.vstack([np.eye(3), -np.ones(3)]), (12, 1))
    x, y = np.append(XXY[:, 0], inferred["future_x5"]), np.append(XXY[:, 1], [np.nan] * 8)
    mrx, parx = np.zeros((7, 6), int), np.zeros((5, 6))
    mrx[:, 4], parx[:, 4] = inferred["mrx5"], inferred["parx5"]
    return given | {
        "mt": mt_of(given["mt"]),
        "xxy": np.c_[np.arange(48) // 4 + 1, contrasts, x, y],
        "rmsxy": [0, 0, 0, 0, inferred["rmsxy5"], np.nan],
        "mrx": mrx,
        "parx": parx,
    }


class TestNagsExamples:
    def test_g13bef_with_every_argument_in_nags_order(self):
        (mr, mt), given, printed = MODEL.values(), BEF["input"], BEF["result"]
        data, work = (40, XXY, 40), (np.empty(1500), 1500, np.empty(200, int), 200)
        search = 3, given["nit"], 1, given["search_controls"]
        found = g13bef(mr, 2, mt, given["para"], 5, 1, *data, *search, 5, 1, 20, *work, 0, 0)
        within(found.para[:4], printed["para"][:4], 5e-4)
        # The standard error of c is 33.
        within(found.para[4], printed["para"][4], 5e-3)
        assert_allclose(found.sd, printed["sd"], rtol=2e-4)
        within(found.cm, csv("g13bef_results_params")[3:], 5e-4)
        within(found.res[:13], printed["res"], 1e-3)
        within(found.xxy[:13].T, [printed["z"], printed["n"]], 2e-3)
        assert (found.ndf, found.nsttf, found.ifail) == (34, 6, 0) and 1 <= found.itc <= 20

    def test_the_logged_s_and_d_before_the_first_step(self):
        # The log's first row has no pre-sample term yet, which is r = 2.
        for r, (_, s, d, *para) in zip((2, 3), BEF["log"]["rows"], strict=False):
            found = g13bef(**FIT | {"mt": mt_of([(1, 0, 1, r)])}, nit=0)
            within([found.s, found.d], [s, d], 5e-4)
            within(found.para, para, 5e-6)

    @pytest.mark.parametrize("row", BEF["log"]["rows"][2:])
    def test_the_logged_determinants_during_the_search(self, row):
        # Our S is the least over c, the back-forecasts and the pre-sample term. In mid-search NAG's
        # c is not at its best, and it does not log the others. D/S depends on none of them.
        _, s, d, *para = row
        found = g13bef(**FIT | {"para": para}, nit=0)
        assert found.d / found.s == pytest.approx(d / s, rel=1e-6) and found.s < s

    def test_the_exact_likelihood_with_no_inputs(self):
        printed, given = BEF["exact_univariate"], {"mr": AFF["mr"], "xxy": np.c_[AFF["x"]]}
        found = g13bef(**given, para=np.zeros(4), nit=50)
        within(found.para, printed["para"], 5e-4)
        at_nags = g13bef(**given, para=printed["para"], nit=0)
        within([at_nags.s, at_nags.d, at_nags.ndf], [printed[k] for k in ("s", "d", "ndf")], 1e-3)

    def test_least_squares_against_g13aff(self):
        printed, given = AFF["g13aff"], {"mr": AFF["mr"], "xxy": np.c_[AFF["x"]], "kef": 1}
        found = g13bef(**given, para=np.zeros(4), nit=50)
        assert printed["s"] - 0.1 < found.s == found.d <= printed["s"] and found.ndf == 25
        at_nags = g13bef(**given, para=[*printed["par"], printed["c"]], nit=0)
        assert_allclose(at_nags.sd, printed["sd"], rtol=2e-3)
        within(at_nags.cm, printed["cm"], 1e-3)
        assert len(found.res) == 30 and found.res[-1] == 0

    def test_g13bjf_with_every_argument_in_nags_order(self):
        given, printed = forecast_example(), BJF["result"]
        mr, mt, para, xxy, rmsxy, mrx, parx = (
            given[name] for name in ("mr", "mt", "para", "xxy", "rmsxy", "mrx", "parx")
        )
        work = np.empty(1500), 1500, np.empty(250, int), 250
        found = g13bjf(mr, 6, mt, para, 9, 1, 40, 8, xxy, 48, 1, rmsxy, mrx, parx, 5, 20, *work, 0)
        within(found.fva, printed["fva"], 5e-4)
        within(found.fsd, printed["fsd"], 5e-5)
        within(found.sttf, printed["sttf"], 5e-5)
        within(found.rmsxy, [*rmsxy[:5], printed["rms"]], 5e-5)
        within(found.para, [*para[:2], *printed["simple_omega"], *para[6:]], 5e-5)
        within(found.xxy[:11, 4:].T, [printed["z5"], printed["n"]], 5e-5)
        assert_allclose(found.xxy.sum(axis=1), [*XXY[:, 1], *found.fva])

    def test_g13bjf_with_the_constant_held(self):
        found, printed = g13bjf(**forecast_example() | {"kfc": 0}), BJF["result_constant_fixed"]
        within([found.rmsxy[-1], *found.fsd], [printed["rms"], *printed["fsd"]], 5e-5)

    def test_g13bjfs_printed_state_gives_its_forecasts_through_g13bhf(self):
        given, printed = forecast_example(), BJF["result"]
        para = [*given["para"][:2], *printed["simple_omega"], *given["para"][6:]]
        same = {name: given[name] for name in ("mr", "mt", "mrx", "parx")}
        rmsxy = [*given["rmsxy"][:5], printed["rms"]]
        found = g13bhf(printed["sttf"], **same, para=para, xxyn=given["xxy"][40:], rmsxy=rmsxy)
        # The year, up to 12, multiplies the rounding of its ω.
        within(found.fva, printed["fva"], 5e-4 + 15 * 5e-5)
        within(found.fsd, printed["fsd"], 5e-5)


@pytest.mark.parametrize("seed", range(36))
def test_the_criteria_against_dense_algebra(seed):
    (mr, mt, para, xxy), kef, kfc = random_problem(seed), 1 + seed % 3, int(seed % 5 > 0)
    found = g13bef(mr, mt=mt_of(mt), para=para, kfc=kfc, xxy=xxy, kef=kef, nit=0, kzef=1)
    s, d, residuals = Dense(mr, mt, xxy, kfc, kef)(para)
    assert_allclose([found.s, found.d], [s, d], rtol=1e-9)
    within(found.res, np.pad(residuals, (0, len(xxy) - len(residuals))), 1e-8)
    assert_allclose(found.xxy.sum(axis=1), xxy[:, -1])
    changed = (found.para != para).sum()
    assert changed == kfc + sum(r == 1 for *_, r in mt) and found.itc == 0
    assert (found.sd[:-1] > 0).all() and bool(found.sd[-1]) == bool(found.cm[-1].any()) == kfc


@pytest.mark.parametrize("seed", [2, 4, 6, 7, 10, 17, 21, 26, 30])
def test_the_estimates_are_a_minimum_of_the_dense_criterion(seed):
    (mr, mt, para, xxy), kef, kfc = random_problem(seed), 1 + seed % 3, int(seed % 5 > 0)
    found = g13bef(mr, mt=mt_of(mt), para=para, kfc=kfc, xxy=xxy, kef=kef)
    dense = Dense(mr, mt, xxy, kfc, kef)
    assert found.d == pytest.approx(dense(found.para)[1], rel=1e-9)
    steps = 0.01 * np.diag(found.sd)[:-1]
    # A moving average may end on the edge of the invertible region. Here q and Q are at most 1.
    moving = np.repeat([False, True, False, True], [mr[0], mr[2], mr[3], mr[5]]).nonzero()
    points = found.para + np.vstack([steps, -steps])
    near = [point for point in points if (abs(point[moving]) <= 1).all()]
    assert min(dense(point)[1] for point in near) > found.d * (1 - 1e-9)
    assert kfc or found.para[-1] == para[-1]


def test_a_start_that_leads_to_an_explosive_denominator_is_left():
    mr, mt, para, xxy = random_problem(114)
    given = {"mr": mr, "mt": mt_of(mt), "xxy": xxy, "kef": 1}
    assert g13bef(**given, para=0 * para).d == pytest.approx(g13bef(**given, para=para).d)


@pytest.mark.parametrize(("kef", "method"), [(1, "least-squares"), (2, "exact"), (3, "marginal")])
@pytest.mark.parametrize(("r", "presample"), [(2, "zero"), (3, "estimate")])
def test_from_data_to_forecasts_as_the_modern_api_goes(kef, method, r, presample):
    (x, y), future = XXY.T, [6.923, 6.939, 6.705, 6.914]
    model = {"mr": [1, 0, 0, 0, 0, 1, 4], "mt": mt_of([(1, 0, 1, r)])}
    fitted = g13bef(**model, xxy=XXY, nxxy=36, kef=kef)
    moved = g13bgf(fitted.sttf, **model, para=fitted.para, xxyn=XXY[36:])
    rmsxy = [0, fitted.s / fitted.ndf]
    found = g13bhf(moved.sttf, **model, para=fitted.para, xxyn=np.c_[future], rmsxy=rmsxy)

    term = bj.Input(1, 0, 1, presample=presample)
    fit = bj.TransferFunction(term, order=(1, 0, 0), seasonal=(0, 0, 1, 4)).fit(
        y[:36], x[:36], method
    )
    state = fit.state.update(y[36:], x[36:])
    assert_allclose(fitted.para, state.to_nag().para, rtol=1e-3)
    assert fitted.s == pytest.approx(fit.sum_of_squares, rel=1e-4)
    forecast = state.forecast(4, future)
    assert_allclose(found.fva, forecast.mean, rtol=1e-4)
    assert_allclose(found.fsd, forecast.stderr * np.sqrt(rmsxy[1] / fit.sigma), rtol=1e-3)


@pytest.mark.parametrize("seed", range(1, 9))
def test_g13bjf_is_g13bef_and_then_g13bhf(seed):
    mr, mt, para, xxy = random_problem(seed)
    model = {"mr": mr, "mt": mt_of(mt)}
    found = g13bjf(**model, para=para, kfc=0, nev=64, xxy=xxy)
    fitted = g13bef(**model, para=para, kfc=0, nxxy=64, xxy=xxy, nit=0)
    rmsxy = [0] * len(mt) + [fitted.s / fitted.ndf]
    later = g13bhf(fitted.sttf, **model, para=fitted.para, xxyn=xxy[64:], rmsxy=rmsxy)
    assert_allclose([found.fva, found.fsd], [later.fva, later.fsd])
    assert_allclose(found.xxy, np.vstack([xxy[:64], later.xxyn]))


def test_g13bjf_with_no_inputs_needs_no_future_rows():
    given = {"mr": AFF["mr"], "para": [*AFF["g13aef"]["par"], AFF["g13aef"]["c"]], "nfv": 5}
    for tail in [], [np.nan] * 5:
        found = g13bjf(**given, xxy=np.c_[AFF["x"] + tail])
        assert_allclose(found.xxy[:, 0], [*AFF["x"], *found.fva])
        assert found.sttf[0] == AFF["x"][-1]


def test_a_model_that_is_only_a_regression():
    found = g13bef([0] * 7, mt=mt_of([(0, 0, 0, 1)]), xxy=XXY)
    slopes, covariance = np.polyfit(*XXY.T, 1, cov=True)
    assert_allclose([found.para, found.sd], [slopes, covariance.diagonal() ** 0.5])
    assert found.nsttf == 0


@pytest.mark.parametrize(("x_scale", "y_scale"), [(1e-8, 1e9), (1e7, 1e-6)])
def test_the_units_do_not_matter(x_scale, y_scale):
    found, plain = g13bef(**FIT | {"xxy": XXY * [x_scale, y_scale]}), g13bef(**FIT)
    units = np.array([1, 1, y_scale / x_scale, 1, y_scale])
    assert_allclose([found.para / units, found.sd / units], [plain.para, plain.sd], rtol=1e-4)
    assert found.d == pytest.approx(plain.d * y_scale**2)


def test_what_the_data_do_not_determine_has_no_standard_error():
    found = g13bef(**FIT | {"mt": mt_of([(1, 0, 1, 2)]), "para": [0.3, 0.2, 0, 0.5, 0]}, nit=0)
    assert np.isnan(found.sd).tolist() == [False, False, False, True, False]


@pytest.mark.parametrize(("routine", "arguments"), [(g13bef, FIT), (g13bjf, FORECAST)])
def test_larger_arrays_and_no_argument_changes(routine, arguments):
    larger = arguments | {"xxy": np.pad(XXY, ((0, 3), (0, 1)), constant_values=np.inf), "nser": 2}
    larger |= {"para": np.append(arguments["para"], np.nan), "npara": 5, "kzef": 1}
    larger |= {"nxxy": 40, "ldcm": 7} if routine is g13bef else {}
    before = copy.deepcopy(larger)
    found, plain = routine(**larger), routine(**arguments, kzef=1)
    np.testing.assert_equal(larger, before)
    assert_array_equal(found.xxy[:40, :2], plain.xxy)
    assert np.isinf(found.xxy[40:]).all() and (routine is g13bjf or found.cm.shape == (7, 5))
    assert_array_equal(routine(**arguments).xxy[:36], XXY[:36])


TWICE = {"mt": mt_of([(0, 0, 0, 1)] * 2), "xxy": XXY[:, [0, 0, 1]]}
SHARED_FAILURES = [
    ({"isttf": 5}, 1),
    ({"npara": 4}, 2),
    ({"para": [0, 0, 2, 0.5]}, 2),
    ({"ldxxy": 39}, 3),
    ({"mt": mt_of([(1, 0, 1, 4)])}, 6),
    ({"kfc": 2}, 7),
    ({"para": [1, 0, 2, 0.5, 0]}, 8),
    ({"para": [0, 1.1, 2, 0.5, 0]}, 8),
    ({"mr": [1, 0, 0, 0, 0, 1, 40]}, 9),
    ({"mt": mt_of([(10**9, 0, 1, 3)])}, 9),
    (TWICE, 9),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("routine", "arguments", "code"),
    [
        (g13bef, FIT | change, code)
        for change, code in [
            *SHARED_FAILURES,
            ({"ldcm": 4}, 3),
            ({"kef": 0}, 7),
            ({"nit": -1}, 7),
            ({"nxxy": 6}, 9),
            ({"nxxy": -1}, 9),
            ({"xxy": np.ones((40, 2))}, 9),
        ]
    ]
    + [
        (g13bjf, FORECAST | change, code)
        for change, code in [
            *SHARED_FAILURES,
            ({"nfv": 5}, 3),
            ({"mrx": [[2]] + [[0]] * 6, "parx": [[0.5]], "rmsxy": [1]}, 5),
            ({"nev": 6}, 9),
        ]
    ],
)
def test_every_ifail_hard_and_soft(routine, arguments, code):
    with pytest.raises(NagError, match=f"{routine.__name__.upper()} fails with IFAIL = {code}:"):
        routine(**arguments)
    with pytest.warns(NagWarning):
        *outputs, ifail = routine(**arguments, ifail=-1)
    assert ifail == code and set(outputs) == {None}


def test_a_search_that_is_cut_short_returns_its_latest_results(capsys):
    sunspots = {"mr": [3, 0, 3, 0, 0, 0, 0], "xxy": bj.datasets.load("sunspots").values}
    found = g13bef(**sunspots, para=np.zeros(7), nit=1, kpriv=1, ifail=1)
    assert (found.ifail, found.itc) == (10, 1) and "step 1:" in capsys.readouterr().out
    assert g13bef(**sunspots, para=found.para).d < found.d and not capsys.readouterr().out


@pytest.mark.parametrize(("routine", "arguments"), [(g13bef, FIT | {"nit": 0}), (g13bjf, FORECAST)])
def test_an_unstable_denominator_is_warned_of(routine, arguments):
    with pytest.warns(bj.StabilityWarning) as caught:
        routine(**arguments | {"para": [0.5, 0.2, 8.6, 1.01, 0]})
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("routine", "arguments", "message"),
    [
        (g13bef, FIT | {"xxy": XXY.T}, "a row for each time"),
        (g13bef, FIT | {"mt": None}, "XXY has room for 2 series"),
        (g13bef, FIT | {"xxy": np.where(XXY == 109, np.nan, XXY)}, r"XXY\(4,2\) is missing"),
        (g13bjf, FORECAST | {"nev": None, "nfv": None}, "both missing"),
        (g13bjf, FORECAST | {"nfv": 0}, "NFV is 0"),
        (g13bjf, FORECAST | {"xxy": np.where(XXY == 6.102, np.nan, XXY)}, r"XXY\(39,1\)"),
        (g13bjf, FORECAST | {"mrx": [[0], [1]] + [[0]] * 5}, "RMSXY is missing"),
    ],
)
def test_faults_without_a_code_are_never_soft(routine, arguments, message):
    with pytest.raises(bj.InputError, match=message):
        routine(**arguments, ifail=1)
