"""A model in words: its title, its equation with the signs, its tables and its notes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pyboxjen import _times
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.roots import ROUNDING, inverse_roots
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS
from pyboxjen.models._engine.terms import Response

# An inverse root this close to 1 is reported as lying on the unit circle.
_ON_CIRCLE = 1e-3
_SIGNS = "Signs are Box and Jenkins's: theta is subtracted, where R and statsmodels add it."


class Orders(Protocol):
    """Any model with known parameters."""

    @property
    def names(self) -> tuple[str, ...]: ...
    @property
    def order(self) -> tuple[int, int, int]: ...
    @property
    def seasonal(self) -> tuple[int, int, int, int] | None: ...


@dataclass(frozen=True)
class Coefficient:
    """A row of a model's `coefficients`.

    Attributes
    ----------
    name : str
        Such as "theta1", "phi1[share,cars]" or "omega0[lead]".
    value : float
        The estimate, or the value that was held or given.
    stderr : float
        Its standard error, which is NaN unless it is "estimated".
    status : {"estimated", "undetermined", "held"}
        An undetermined coefficient was fitted, but other values far from it fit about as well.
    t : float
        The value over its standard error; NaN where that would mislead, as in `tvalues`.
    """

    name: str
    value: float
    stderr: float = np.nan
    status: str = "held"
    t: float = np.nan


def title(known: Orders) -> str:
    """Such as "ARIMA(0,1,1)(0,1,1)12"."""
    text = ("ARIMA" if len(known.names) == 1 else "VARMA") + "({},{},{})".format(*known.order)
    return text + ("({},{},{}){}".format(*known.seasonal) if known.seasonal else "")


def signed(value: float) -> str:
    """A later term of a sum, such as "- 0.25"."""
    return f"{'-' if value < 0 else '+'} {abs(value):.6g}"


def _power(lag: int) -> str:
    return "B" if lag == 1 else f"B^{lag}"


def _term(name: str, matrix: Array) -> str:
    if matrix.size > 1:
        return f"- {name}"
    return f"{'-' if matrix.item() >= 0 else '+'} {abs(matrix.item()):.4f}"


def equation(model: Model, series: str = "z(t)") -> str:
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
        f"(1 - {_power(lag)})^{times}" if times > 1 else f"(1 - {_power(lag)})"
        for lag, times in sorted(Counter(model.differences.lags).items())
    )
    constant = "constant" if model.k > 1 else _text.number(model.constant[0])
    left = f"{factors[0]}{factors[1]}{differences} {series}".lstrip()
    right = f"{factors[2]}{factors[3]} a(t)".lstrip()
    return f"{left} = {constant} + {right}" if model.constant.any() else f"{left} = {right}"


def _series(name: str, power: float, delay: int = 0) -> str:
    text = f"{name}(t-{delay})" if delay else f"{name}(t)"
    return text if np.isnan(power) else f"boxcox({text}, {power:g})" if power else f"log({text})"


def _polynomial(first: str, rest: Array) -> str:
    terms = (
        f" {'-' if value >= 0 else '+'} {_text.number(abs(value))} {_power(lag)}"
        for lag, value in enumerate(rest, 1)
    )
    return f"({first}{''.join(terms)})" if len(rest) else first


def effect(term: Response) -> str:
    ratio = _polynomial(_text.number(term.omega[0]), term.omega[1:])
    if len(term.delta):
        ratio += f" / {_polynomial('1', term.delta)}"
    return f"{ratio} {_series(term.name, term.power, term.delay)}"


def sum_of(output: str, parts: Sequence[str]) -> str:
    """An equation with a line for each part, and no plus before a minus."""
    later = (f"- {part[1:]}" if part.startswith("-") else f"+ {part}" for part in parts[1:])
    return f"\n{' ' * len(output)} ".join([f"{output} = {parts[0]}", *later])


def equations(model: Model, terms: Sequence[Response] = (), output: str = "") -> str:
    """The equation of the `output` and its terms, the noise's, the inputs', and the signs."""
    lines = [equation(model, "n(t)" if output else "z(t)"), _SIGNS]
    if output:
        effects = [effect(term) for term in terms] if model.k == 1 else ["beta' x(t)"]
        lines.insert(0, sum_of(output, [*effects, "n(t)"]))
    for term in terms:
        if term.event:
            # A count reads the same whether rows are numbered from 0 or from 1.
            before = _text.counted(term.event.row, "row")
            lines.append(f"{term.name} is a unit {term.event.kind}, with {before} before it.")
        if term.model:
            own = equation(term.model, _series(term.name, term.power))
            lines.append(f"Input: {own}, with shocks of variance {term.model.sigma.item():.6g}")
    return "\n".join(lines)


def transfer_equations(model: Model, terms: Sequence[Response], name: str, power: float) -> str:
    """`equations` for an output of this name and transform."""
    return equations(model, terms, _series(name, power))


def transfer_title(known: Orders, terms: Sequence[Response]) -> str:
    """Such as "sales from lead, with ARIMA(0,1,1) noise"."""
    inputs = ", ".join(term.name for term in terms) or "no input"
    return f"{known.names[0]} from {inputs}, with {title(known)} noise"


def term_labels(terms: Sequence[Response]) -> list[str]:
    """A name for each ω and δ."""
    labels = []
    for term in terms:
        labels += [f"omega{lag}[{term.name}]" for lag in range(len(term.omega))]
        labels += [f"delta{lag + 1}[{term.name}]" for lag in range(len(term.delta))]
    return labels


def _places(rows: list[int], index: _times.Index) -> str:
    labels = [str(row) if index is None else _times.label(index[row]) for row in rows]
    if labels != list(map(str, rows)):
        return ", ".join(labels)
    return f"{'rows' if len(rows) > 1 else 'row'} {', '.join(labels)}, counting from 0"


def preparation(prepared: Prepared, estimated: Sequence[str] = ()) -> str:
    """What z is, for each series that was changed before differencing."""
    lines = []
    for column, (name, power) in enumerate(zip(prepared.names, prepared.powers, strict=True)):
        steps = []
        if not np.isnan(power):
            steps.append(f"Box-Cox power {power:g}" if power else "logarithm")
            steps[-1] += ", estimated" * (name in estimated)
        if prepared.trend[:, column].any():
            intercept, slope = prepared.trend[:, column]
            steps.append(f"less the line {intercept:.6g} {signed(slope)} t")
        if rows := [row for row, other in prepared.outliers if other == column]:
            steps.append(f"interpolated at {_places(rows, prepared._data.index)}")
        if steps:
            lines.append(f"{name}: {'; '.join(steps)}")
    return "\n".join(lines)


def coefficients(rows: Sequence[Coefficient]) -> str:
    """The table of coefficients. Those that are held at 0 are only counted."""
    shown = [row for row in rows if row.value or row.status != "held"]
    if all(row.status == "held" for row in rows):
        return _text.table(["", "value"], [(row.name, row.value) for row in shown]) if shown else ""
    cells = [
        (row.name, *_text.estimate(row.value, row.stderr)[:2], _ratio(row.t))
        if row.status == "estimated"
        else (row.name, row.value, row.status, "")
        for row in shown
    ]
    table = _text.table(["", "estimate", "std err", "t"], cells)
    return "\n".join([table, *footnotes(rows)])


def _ratio(t: float) -> str:
    return "" if np.isnan(t) else f"{t:.2f}"


def footnotes(rows: Sequence[Coefficient]) -> Iterator[str]:
    """What the table of a fit's coefficients leaves out."""
    zeros = (row.name for row in rows if not row.value and row.status == "held")
    if count := sum(not name.startswith(("mean", "constant")) for name in zeros):
        yield f"Coefficients held at 0: {count}."
    if any(row.status == "estimated" and np.isnan(row.t) for row in rows):
        yield "Near a unit root, a mean's standard error is only a rough guide, so it has no t."


def shocks(model: Model, names: tuple[str, ...], terms: Sequence[Response] = ()) -> str:
    """The gain of each term that has lags, and Σ."""
    if model.k > 1:
        return _text.matrix("Covariance of a(t)", model.sigma, names, names)
    gains = [f"Gain of {term.name}: {_text.number(term.gain)}" for term in terms if term.past_size]
    return "\n".join([*gains, f"Variance of a(t): {model.sigma.item():.6g}"])


def noted(notes: Iterable[str]) -> str:
    """Each note on a line of its own."""
    return "\n".join(f"Note: {note}" for note in notes)


def _undoes_a_difference(model: Model) -> bool:
    """Whether a moving-average root on the unit circle is also a root of one of the differences."""
    for factor, step in ((model.ma.regular, 1), (model.ma.seasonal, model.differences.period)):
        for root in inverse_roots(factor):
            powers = (root ** (lag / step) for lag in model.differences.lags)
            if abs(root) > 1 - _ON_CIRCLE and any(abs(power - 1) < 0.1 for power in powers):
                return True
    return False


def _wants_a_difference(model: Model) -> bool:
    """Whether an autoregressive root is near 1, with no moving average to cancel it."""
    ar, ma = (
        any((np.abs(inverse_roots(factor) - 1) < 0.1).any() for factor in factors)
        for factors in (model.scaled[:2], model.scaled[2:4])
    )
    return ar and not ma


def root_notes(model: Model) -> Iterator[str]:
    """What the user should know about roots on or inside the unit circle."""
    if model.ma_radius > 1 + _ON_CIRCLE:
        yield (
            "The moving average is not invertible. Residuals and forecasts are those of its "
            "invertible twin, unless the method is conditional."
        )
    elif model.ma_radius > 1 - _ON_CIRCLE:
        cause = "more coefficients than the data need"
        if _undoes_a_difference(model):
            cause = "a difference too many, or a fixed trend or seasonal pattern"
        yield (
            f"A moving-average root is on the unit circle. That suggests {cause}; a standard error "
            "there is only a rough guide."
        )
    if model.ar_radius > 1 - _ON_CIRCLE:
        finding = "An autoregressive root is close to the unit circle."
        if model.ar_radius > 1 - ROUNDING:
            finding = "The autoregression is not stationary."
        yield finding + " Consider differencing." * _wants_a_difference(model)
