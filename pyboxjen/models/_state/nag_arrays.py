"""A model and its state as the arrays of NAG's chapter G13."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, real_array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data.columns import input_names
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response, term_values

_LARGEST_INTEGER = 2**31 - 1
# No state bounds the differences of an input's model, and their polynomial overflows near 1000.
MOST_DIFFERENCES = 100


class NagArrays(NamedTuple):
    """A model and its state as NAG's G13BGF and G13BHF take them, from `TransferState.to_nag`.

    Attributes
    ----------
    mr : ndarray of int, shape (7,)
        The noise's orders p, d, q, P, D, Q and s.
    mt : ndarray of int, shape (4, NSER)
        A column for each input, and an unused last one. The rows are the delay, the degrees of ω
        and δ, and the kind of input: 1 for a regressor, and 2 or 3 for a transfer function.
    para : ndarray, shape (NPARA,)
        The noise's φ, θ, Φ and Θ; each input's ω and δ; and the differenced noise's mean.
    sttf : ndarray, shape (NSTTF,)
        The state set: the past values that the model's equations need in order to go on.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1))
    >>> arrays = model.fit(table["sales"], table["lead"]).state.to_nag()
    >>> arrays.mr.tolist(), arrays.mt[:, 0].tolist()
    ([0, 1, 1, 0, 0, 0, 0], [3, 0, 1, 3])
    """

    mr: NDArray[np.int64]
    mt: NDArray[np.int64]
    para: Array
    sttf: Array


class MismatchError(InputError):
    """The array that `argument` names does not suit the orders."""

    def __init__(self, message: str, argument: str = "") -> None:
        super().__init__(message)
        self.argument = argument


def integer_array(value: object, name: str) -> NDArray[np.int64]:
    """`value` as FORTRAN's INTEGERs, or a refusal that names the argument."""
    array = real_array(value, name)
    if (array != np.round(array)).any() or (np.abs(array) > _LARGEST_INTEGER).any():
        raise InputError(f"{name} holds a value that is not an INTEGER. Give whole numbers.")
    return array.astype(np.int64)


def vector(value: object, name: str) -> Array:
    """`value` as a one-dimensional array of finite numbers."""
    array = real_array(value, name)
    if array.ndim != 1:
        raise InputError(f"{name} has shape {array.shape}. Give a plain list of numbers.")
    return array


def variance(value: object, name: str) -> float:
    """`value` as an element of RMSXY, in which 0 leaves that source of error out."""
    array = real_array(value, name)
    if array.ndim or array < 0:
        raise InputError(f"{name} is {value!r}. Give one variance, 0 or more.")
    return float(array)


class NoiseOrders(NamedTuple):
    """NAG's orders vector, (p, d, q, P, D, Q, s)."""

    p: int
    d: int
    q: int
    seasonal_p: int
    seasonal_d: int
    seasonal_q: int
    period: int

    @classmethod
    def checked(cls, value: object, name: str) -> "NoiseOrders":
        """The orders, refused if they describe no model."""
        array = integer_array(value, name)
        if array.shape != (7,):
            raise InputError(f"{name} has shape {array.shape}. Give (p, d, q, P, D, Q, s).")
        if (array < 0).any() or (array[6] < 2 and array[3:].any()):
            raise InputError(
                f"{name} is {array.tolist()}. Give orders of 0 or more, and a period s of 2 or "
                "more if P, D or Q is above 0; s is never 1."
            )
        if array[1] + array[4] > MOST_DIFFERENCES:
            raise InputError(
                f"{name} is {array.tolist()}. Give at most {MOST_DIFFERENCES} differences."
            )
        return cls._make(array.tolist())

    @property
    def parameters(self) -> int:
        """The number of φ, θ, Φ and Θ."""
        return self.p + self.q + self.seasonal_p + self.seasonal_q

    @property
    def state_size(self) -> int:
        """The number of the noise's values in a state set."""
        seasons = (self.seasonal_p + self.seasonal_d) * self.period
        return seasons + self.d + max(self.p, self.seasonal_q * self.period) + self.q

    def model(self, parameters: Array, mean: float, variance: float) -> Model:
        """The model whose φ, θ, Φ and Θ begin `parameters`, in that order."""
        ends = np.cumsum([self.p, self.q, self.seasonal_p, self.seasonal_q])
        phi, theta, seasonal_phi, seasonal_theta, _ = np.split(parameters, ends)
        differences = Differences(self.d, self.seasonal_d, self.period if any(self[3:6]) else 1)
        factors = phi, seasonal_phi, theta, seasonal_theta
        return Model.of_one_series(factors, mean, variance, differences)


class InputOrders(NamedTuple):
    """A column of MT: the delay, the degrees of ω and δ, and the kind of input."""

    b: int
    q: int
    p: int
    r: int

    @property
    def presample_terms(self) -> int:
        """Under r = 3, the number of first equations that reach back before the data."""
        return max(self.p, self.b + self.q) if self.r == 3 else 0


def input_orders(mt: object) -> list[InputOrders]:
    """The columns of MT but the last, which stands for the output."""
    array = integer_array(mt, "MT")
    if array.ndim != 2 or array.shape[0] != 4 or not array.shape[1]:
        raise InputError(
            f"MT has shape {array.shape}. Give (4, NSER): the rows b, q, p and r, with a column "
            "for each input and a last one for the output."
        )
    orders = []
    for series, (b, q, p, r) in enumerate(array.T[:-1].tolist(), 1):
        if r not in (1, 2, 3):
            raise MismatchError(
                f"MT(4,{series}) is {r}. Give 1 for a simple input, and 2 or 3 for a transfer "
                "function input.",
                "MT",
            )
        if r > 1 and min(b, q, p) < 0:
            raise InputError(f"MT(1:3,{series}) is {[b, q, p]}. Give orders of 0 or more.")
        orders.append(InputOrders(b, q, p, r) if r > 1 else InputOrders(0, 0, 0, 1))
    return orders


def sizes(noise: NoiseOrders, inputs: Sequence[InputOrders]) -> dict[str, int]:
    """The lengths of STTF and PARA."""
    return {
        "STTF": noise.state_size + sum(b + q + p for b, q, p, _ in inputs),
        "PARA": noise.parameters + sum(q + 1 + p for _, q, p, _ in inputs) + 1,
    }


def refuse_other_size(argument: str, size: int, expected: int) -> None:
    """Stop unless STTF or PARA has the length that the orders call for."""
    if size != expected:
        remedy = "c must be included" if argument == "PARA" else "it must be this model's"
        raise MismatchError(
            f"N{argument} is {size}, but the orders in MR and MT call for {expected} values in "
            f"{argument}. Check the orders and {argument}: {remedy}.",
            argument,
        )


def model_and_terms(
    noise: NoiseOrders,
    inputs: Sequence[InputOrders],
    para: Array,
    variance: float,
    names: Sequence[str] | None = None,
) -> tuple[Model, tuple[Response, ...]]:
    """The noise's model and the inputs' terms, from a PARA of the right length."""
    responses, rest = [], para[noise.parameters :]
    for name, (b, q, p, r) in zip(names or input_names(len(inputs)), inputs, strict=False):
        omega, delta, rest = np.split(rest, [q + 1, q + 1 + p])
        responses.append(Response(name, b, omega, delta, "zero" if r == 2 else "estimate"))
    return noise.model(para, float(rest[0]), variance), tuple(responses)


def unpack(
    noise: NoiseOrders,
    inputs: Sequence[InputOrders],
    para: Array,
    sttf: Array,
    variance: float,
    names: Sequence[str],
) -> tuple[Model, tuple[Response, ...], list[Array]]:
    """The noise's model, the terms, and the state's blocks: each input's and then the noise's."""
    for (argument, expected), array in zip(sizes(noise, inputs).items(), (sttf, para), strict=True):
        refuse_other_size(argument, len(array), expected)
    model, terms = model_and_terms(noise, inputs, para, variance, names)
    return model, terms, np.split(sttf, np.cumsum([term.past_size for term in terms], dtype=int))


def pack(model: Model, terms: Sequence[Response], blocks: Sequence[Array]) -> NagArrays:
    """The inverse of `unpack`."""
    phi, seasonal_phi, theta, seasonal_theta = (factor.ravel() for factor in model.blocks[:4])
    d, seasonal_d, period, _ = model.differences
    mr = [len(phi), d, len(theta), len(seasonal_phi), seasonal_d, len(seasonal_theta)]
    mt = np.zeros((4, len(terms) + 1), dtype=np.int64)
    for column, term in enumerate(terms):
        kind = 1 if not term.past_size else 3 if term.presample == "estimate" else 2
        mt[:, column] = term.delay, len(term.omega) - 1, len(term.delta), kind
    para = np.concatenate(
        [phi, theta, seasonal_phi, seasonal_theta, term_values(terms), model.mean]
    )
    return NagArrays(np.array([*mr, period if period > 1 else 0]), mt, para, np.concatenate(blocks))
