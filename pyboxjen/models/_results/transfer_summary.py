"""A transfer-function model in words."""

from collections.abc import Iterable, Iterator

import numpy as np

from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._engine.parameters import parameter_names
from pyboxjen.models._engine.terms import KnownTransfer, Response, System
from pyboxjen.models._results import summary as _summary


def all_names(system: System) -> list[str]:
    """A name for each of `all_values`."""
    names = parameter_names(system.noise.model.blocks, (system.output,), "mean")
    for response in system.responses:
        names += [f"omega{lag}[{response.name}]" for lag in range(len(response.omega))]
        names += [f"delta{lag + 1}[{response.name}]" for lag in range(len(response.delta))]
    return names


def all_values(system: System) -> Array:
    """The noise's φ, Φ, θ, Θ and mean, and then each input's ω and δ."""
    inputs = [part for response in system.responses for part in (response.omega, response.delta)]
    return np.concatenate([*system.noise.coefficients, [system.noise.mean], *inputs])


def title(known: KnownTransfer) -> str:
    """Such as "sales from lead, with ARIMA(0,1,1) noise"."""
    noise = "ARIMA({},{},{})".format(*known.order)
    noise += "({},{},{}){}".format(*known.seasonal) if known.seasonal else ""
    return f"{known.names[0]} from {', '.join(known.omega) or 'no input'}, with {noise} noise"


def _series(name: str, power: float, delay: int = 0) -> str:
    text = f"{name}(t-{delay})" if delay else f"{name}(t)"
    return text if np.isnan(power) else f"boxcox({text}, {power:g})" if power else f"log({text})"


def _polynomial(first: str, rest: Array) -> str:
    terms = (
        f" {'-' if value >= 0 else '+'} {_text.number(abs(value))} B" + f"^{lag}" * (lag > 1)
        for lag, value in enumerate(rest, 1)
    )
    return f"({first}{''.join(terms)})" if len(rest) else first


def _effect(response: Response) -> str:
    ratio = _polynomial(_text.number(response.omega[0]), response.omega[1:])
    if len(response.delta):
        ratio += f" / {_polynomial('1', response.delta)}"
    return f"{ratio} {_series(response.name, response.power, response.delay)}"


def _equations(system: System) -> Iterator[str]:
    left = _series(system.output, system.power)
    terms = [*map(_effect, system.responses), "n(t)"]
    yield f"{left} = " + f"\n{' ' * len(left)} + ".join(terms)
    yield _summary.equation(system.noise.model).replace("z(t)", "n(t)", 1)
    for response in system.responses:
        if response.event:
            # A count reads the same whether rows are numbered from 0 or from 1.
            before = _text.counted(response.event.row, "row")
            yield f"{response.name} is a unit {response.event.kind}, with {before} before it."
        if response.model:
            equation = _summary.equation(response.model.model).partition("\n")[0]
            equation = equation.replace("z(t)", _series(response.name, response.power), 1)
            yield f"Input: {equation}, with shocks of variance {response.model.variance:.6g}"


def _coefficients(system: System, stderr: Array | None) -> str:
    names, values = all_names(system), all_values(system)
    if stderr is None:
        return _text.table(["", "value"], zip(names, values, strict=True))
    rows = [
        (name, *((value, "held", "") if np.isnan(error) else _text.estimate(value, error)))
        for name, value, error in zip(names, values, stderr, strict=True)
        if value or not np.isnan(error)
    ]
    return _text.table(["", "estimate", "std err", "t"], rows) if rows else ""


def describe(
    known: KnownTransfer, how: str, stderr: Array | None, fit: str, notes: Iterable[str]
) -> str:
    """The title, equations, coefficients, gains, a line on the `fit`, and notes."""
    system = known._system
    gains = [f"Gain of {r.name}: {_text.number(r.gain)}" for r in system.responses if r.past_size]
    return _text.paragraphs(
        f"Transfer function for {title(known)}: {how}",
        "\n".join(_equations(system)),
        _coefficients(system, stderr),
        "\n".join([*gains, f"Variance of a(t): {known.sigma:.6g}"]),
        fit,
        "\n".join(f"Note: {note}" for note in notes),
    )
