"""Programs and files made for a release keep working. The expected values are that release's."""

import json

import pytest
from numpy.testing import assert_allclose

from tests import released
from tests.support import FIXTURES

RECORD = json.loads((FIXTURES / "released.json").read_text(encoding="utf-8"))


def breaks(old, new):
    """What stops a call written for the `old` arguments from working with the `new`."""
    by_name = {name: (position, *rest) for position, (name, *rest) in enumerate(new)}
    for position, (name, kind, default) in enumerate(old):
        if name not in by_name:
            yield f"{name} is gone"
            continue
        new_position, new_kind, new_default = by_name[name]
        if kind.startswith("POSITIONAL") and (new_position, new_kind) != (position, kind):
            yield f"{name} moved"
        if default is not None and new_default != default:
            yield f"{name} has another default"
    known = {name for name, *_ in old}
    for name, kind, default in new if old else []:
        if name not in known and default is None and not kind.startswith("VAR"):
            yield f"{name} is now required"


def test_every_name_and_argument_is_still_there():
    now = released.names()
    assert [path for path in RECORD["names"] if path not in now] == []
    faults = {path: list(breaks(old, now[path])) for path, old in RECORD["names"].items()}
    assert {path: found for path, found in faults.items() if found} == {}


def test_every_flag_and_choice_is_still_there():
    now = released.flags()
    assert [flag for flag in RECORD["flags"] if flag not in now] == []
    for flag, choices in RECORD["flags"].items():
        assert not now[flag] or set(choices) <= set(now[flag]), flag


def test_fits_give_the_released_results():
    for name, fit in released.fits():
        for figure, values in released.figures(fit).items():
            # A search may stop anywhere within its tolerance of the maximum.
            within = {"loglik": 1e-7, "aic": 1e-7, "nobs": 0, "variances": 1e-2}.get(figure, 1e-3)
            expected = RECORD["fits"][name][figure]
            assert_allclose(values, expected, rtol=within, err_msg=f"{name}: {figure}")


@pytest.mark.parametrize("name", RECORD["stored"])
def test_stored_files_give_the_released_results(name):
    expected = dict(RECORD["stored"][name])
    if "detrended" in name:
        # A correction: the release did not count the slopes of the three lines.
        expected["aic"] = [expected["aic"][0] + 2 * 3]
    for figure, values in released.stored(name).items():
        assert_allclose(values, expected[figure], rtol=1e-9, err_msg=figure)
