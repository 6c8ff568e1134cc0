"""A model in words: its title, its equation with the signs, its tables and its notes."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import ROUNDING
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, parameter_names
from pyboxjen.models._results.known import KnownModel

# An inverse root this close to 1 is reported as lying on the unit circle.
_ON_CIRCLE = 1e-3


def title(known: KnownModel) -> str:
    """Such as "ARIMA(0,1,1)(0,1,1)12"."""
    text = ("ARIMA" if len(known.names) == 1 else "VARMA") + "({},{},{})".format(*known.order)
    return text + ("({},{},{}){}".format(*known.seasonal) if known.seasonal else "")


def _power(lag: int) -> str:
    return "B" if lag == 1 else f"B^{lag}"


def _term(name: str, matrix: Array) -> str:
    if matrix.size > 1:
        return f"- {name}"
    return f"{'-' if matrix.item() >= 0 else '+'} {abs(matrix.item()):.4f}"


def equation(model: Model) -> str:
    """The model's equation: with its numbers for one series, and with its matrices' names."""
    period = model.differences.period
    one, factors = "1" if model.k == 1 else "I", []
    for name, factor, step in zip(FACTORS, model.blocks, (1, period) * 2, strict=False):
        terms = [
            f" {_term(f'{name}{lag}', matrix)} {_power(lag * step)}"
            for lag, matrix in enumerate(factor, 1)
        ]
        factors.append(f"({one}{''.join(terms)})" if terms else "")
    differences = "".join(
        f"(1 - {_power(lag)})" + f"^{times}" * (times > 1)
        for lag, times in sorted(Counter(model.differences.lags).items())
    )
    constant = "constant" if model.k > 1 else _text.number(model.constant[0])
    left = f"{factors[0]}{factors[1]}{differences} z(t)".lstrip()
    right = f"{factors[2]}{factors[3]} a(t)".lstrip()
    return (
        f"{left} = {f'{constant} + ' if model.constant.any() else ''}{right}\n"
        "Signs are Box and Jenkins's: theta is subtracted, where R and statsmodels add it."
    )


def _places(rows: list[int], index: _dates.Index) -> str:
    labels = [str(row) if index is None else _dates.label(index[row]) for row in rows]
    if labels != list(map(str, rows)):
        return ", ".join(labels)
    return f"row{'s' * (len(rows) > 1)} {', '.join(labels)}, counting from 0"


def preparation(prepared: Prepared) -> str:
    """What z is, for each series that was changed before differencing."""
    lines = []
    for column, (name, power) in enumerate(zip(prepared.names, prepared.powers, strict=True)):
        steps = []
        if not np.isnan(power):
            steps.append(f"Box-Cox power {power:g}" if power else "logarithm")
        if prepared.trend[:, column].any():
            steps.append("less the line {:.6g} {:+.6g} t".format(*prepared.trend[:, column]))
        if rows := [row for row, other in prepared.outliers if other == column]:
            steps.append(f"interpolated at {_places(rows, prepared._data.index)}")
        if steps:
            lines.append(f"{name}: {'; '.join(steps)}")
    return "\n".join(lines)


def coefficients(model: Model, names: tuple[str, ...], stderr: Array | None) -> str:
    """Every coefficient, then the mean and the constant; `stderr` runs in that order."""
    labels = parameter_names(model.blocks, names, "mean")
    labels += parameter_names(model.blocks, names, "constant")[-model.k :]
    values = np.append(model.blocks._replace(level=model.mean).flat(), model.constant)
    if stderr is None:
        rows = [(label, value) for label, value in zip(labels, values, strict=True) if value]
        return _text.table(["", "value"], rows) if rows else ""
    cells = [
        (label, value, "held", "") if np.isnan(error) else (label, *_text.estimate(value, error))
        for label, value, error in zip(labels, values, stderr, strict=True)
        if not np.isnan(value) and (value or not np.isnan(error))
    ]
    zeros = int(((values == 0) & np.isnan(stderr))[: -2 * model.k].sum())
    table = _text.table(["", "estimate", "std err", "t"], cells) if cells else ""
    return table + f"\nCoefficients held at 0: {zeros}." * bool(zeros)


def shocks(model: Model, names: tuple[str, ...]) -> str:
    """Σ."""
    if model.k == 1:
        return f"Variance of a(t): {model.sigma.item():.6g}"
    return _text.matrix("Covariance of a(t)", model.sigma, names, names)


def root_notes(model: Model) -> Iterator[str]:
    """What the user should know about roots on or inside the unit circle."""
    if model.ma_radius > 1 + _ON_CIRCLE:
        yield (
            "The moving average is not invertible. Residuals and forecasts are those of its "
            "invertible twin, unless the method is conditional."
        )
    elif model.ma_radius > 1 - _ON_CIRCLE:
        yield (
            "A moving-average root is on the unit circle. That suggests a difference too many, or "
            "a fixed trend or seasonal pattern; its standard error is only a rough guide."
        )
    if model.ar_radius > 1 - ROUNDING:
        yield "The autoregression is not stationary. Consider differencing."
    elif model.ar_radius > 1 - _ON_CIRCLE:
        yield "An autoregressive root is close to the unit circle. Consider differencing."
