"""What a release promises: its public names, arguments and flags, and some of its results.

`python -m tests.released` prints the record of the code that it runs. fixtures/released.json is
the record of what has been released. Add to it; never change what it holds.
"""

import argparse
import inspect
import json
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from unittest import mock

import numpy as np

import pyboxjen as bj
from pyboxjen.cli import main

FORMATS = Path(__file__).resolve().parent.parent / "fixtures" / "formats"
PACKAGES = ["", ".archive", ".cli", ".legacy", ".models", ".nag", ".reports", ".tables", ".testing"]
PACKAGES += [".legacy.boxjen", ".legacy.booker", ".legacy.imsl", ".tables.datasets", ".runtime"]


def arguments_of(function):
    """Each public argument as [name, kind, the default's repr or None]."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in parameters
        if not each.name.startswith("_") and each.name != "self"
    ]


def members_of(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("pyboxjen")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def is_made_by_users(kind):
    """A result's constructor takes private parts, and is no promise."""
    with suppress(TypeError, ValueError):
        parameters = inspect.signature(kind).parameters.values()
        return not any(each.name[0] == "_" and each.default is each.empty for each in parameters)
    return False


def names():
    """The arguments of every public name and of every member of a public class."""
    found = {}
    for package in PACKAGES:
        module = import_module(f"pyboxjen{package}")
        for name in getattr(module, "__all__", []):
            value, path = getattr(module, name), f"{module.__name__}:{name}"
            is_class = inspect.isclass(value)
            found[path] = arguments_of(value) if not is_class or is_made_by_users(value) else []
            for member in members_of(value) if is_class else []:
                method = getattr(value, member, None)
                found[f"{path}.{member}"] = arguments_of(method) if callable(method) else []
    return found


def flags():
    """Each command's flags, with the choices of those that have any."""
    parsers = []

    def keep(parser, *_):
        parsers.append(parser)
        raise SystemExit

    with mock.patch.object(argparse.ArgumentParser, "parse_args", keep), suppress(SystemExit):
        main([])
    (commands,) = (action.choices for action in parsers[0]._actions if action.choices)
    return {
        f"{command} {flag}": sorted(action.choices or [])
        for command, parser in commands.items()
        for action in parser._actions
        for flag in action.option_strings
    }


def fits():
    airline, scc, sales = map(bj.datasets.load, ["airline", "scc", "sales_lead"])
    monthly = {"order": (0, 1, 1), "seasonal": (0, 1, 1, 12), "transform": "log"}
    lead = bj.Input(3, 0, 1, model=bj.ARIMA((0, 1, 1)))
    steady = bj.Input(3, 1, 1, presample="steady", model=bj.ARIMA((0, 1, 1)))
    events = {"dip": bj.Pulse("1960-03", denominator=1), "rise": bj.Step(60)}
    for method in ("exact", "tiao-box", "conditional"):
        yield f"airline {method}", bj.ARIMA(**monthly).fit(airline, method)
        yield f"scc {method}", bj.VARMA((1, 0, 0), transform={"cars": "log"}).fit(scc, method)
        yield f"sunspots {method}", bj.ARIMA((2, 0, 1)).fit(bj.datasets.load("sunspots"), method)
        transfer = bj.TransferFunction({"lead": lead}, order=(0, 1, 1), constant=True)
        yield f"sales {method}", transfer.fit(sales["sales"], sales["lead"], method)
    transfer = bj.TransferFunction({"lead": steady}, order=(1, 1, 0), fixed={"constant": 0.03})
    yield "steady", transfer.fit(sales["sales"], sales["lead"])
    yield "events", bj.TransferFunction(events, **monthly).fit(airline)
    yield "outliers", bj.ARIMA(**monthly, outliers=[28, 61]).fit(airline)
    yield "yule-walker", bj.yule_walker(scc, 2)


def figures(model, x=None):
    forecast = model.forecast(
        4, **{"exog" if isinstance(model, bj.Fit | bj.AutoFit) else "x": x} if x else {}
    )
    parts = {"mean": forecast.mean, "stderr": forecast.stderr}
    if hasattr(model, "loglik"):
        parts |= {name: getattr(model, name) for name in ("loglik", "aic", "nobs", "parameters")}
        parts["variances"] = model.parameter_covariance.diagonal()
        parts["residuals"] = model.residuals[[0, -1]]
        parts["ljung_box"] = model.check(8).ljung_box.statistic
    return {name: np.ravel(values).tolist() for name, values in parts.items()}


def stored(name):
    """The figures of a frozen sample, with each input held at 13 if it needs a future."""
    model = bj.load_model(FORMATS / name)
    inputs = set(getattr(model, "input_names", ())) - set(getattr(model, "input_models", ()))
    inputs |= set(getattr(model, "exog_names", ()))
    return figures(model, dict.fromkeys(inputs, [13.0] * 4) or None)


if __name__ == "__main__":
    record = {
        "names": names(),
        "flags": flags(),
        "fits": {name: figures(fit) for name, fit in fits()},
        "stored": {path.name: stored(path.name) for path in sorted(FORMATS.glob("*.json"))},
    }
    sections = (
        f'"{section}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
        + "\n}"
        for section, items in record.items()
    )
    print("{" + ",\n".join(sections) + "}")
