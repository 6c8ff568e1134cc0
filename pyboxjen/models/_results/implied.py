"""The smaller models that a vector model implies (Tiao and Box 1979, 3.11, 3.16a and 5.10).

Each is a power series times the determinant of an operator, which leaves a finite polynomial. Only
the series that can reach the one in question enter that determinant, so it has no idle factor.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, as_list
from pyboxjen.models._basics.operators import Operator, as_matrices, impulses
from pyboxjen.models._basics.spectra import moving_average_of
from pyboxjen.models._data.intake import column_of, listed
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import Blocks
from pyboxjen.models._engine.terms import Response

# Among coefficients of about unit size, a smaller one is rounding.
_ROUNDING = 1e-11


class Split(NamedTuple):
    """The positions of the inputs, and of the other series."""

    causes: list[int]
    effects: list[int]


def split(model: Model, names: Sequence[str], inputs: object) -> Split:
    """A user's inputs, refused unless nothing feeds back to them."""
    causes = [column_of(key, names, "inputs") for key in as_list(inputs)]
    effects = [column for column in range(model.k) if column not in causes]
    if not causes or not effects or len(set(causes)) < len(causes):
        raise InputError("inputs must name some of the series, each once, and leave an output.")
    if any(factor[:, causes][:, :, effects].any() for factor in model.blocks[:4]):
        raise InputError(
            f"The other series feed back into {listed(names[c] for c in causes)}, so "
            "there is no transfer function. Hold those coefficients at 0 with "
            + Wording("fixed=.", "--hold.")
        )
    return Split(causes, effects)


def _slope(model: Model, parts: Split, contemporaneous: bool) -> Array:
    """The regression of the outputs' scaled shocks on the inputs'."""
    within = model.correlation[np.ix_(parts.causes, parts.causes)]
    between = model.correlation[np.ix_(parts.causes, parts.effects)]
    return np.asarray(np.linalg.solve(within, between).T * bool(contemporaneous))


def transfer_weights(model: Model, parts: Split, lags: int, contemporaneous: bool) -> Array:
    """v₀, …, v_lags in the data's units, (lags + 1, outputs, inputs)."""
    causes, effects = parts
    psi = as_matrices(model.ar.solve(model.ma.apply(impulses(lags + 1, model.k))))
    response = psi[:, effects][:, :, causes]
    response = response + psi[:, effects][:, :, effects] @ _slope(model, parts, contemporaneous)
    # v(B) ψ₁₁(B) = response(B), solved for each output's row of v.
    own = Operator(-psi[1:, causes][:, :, causes].swapaxes(1, 2))
    weights = own.solve(response.swapaxes(0, 1)).swapaxes(0, 1)
    return np.asarray(weights * model.ratios[np.ix_(effects, causes)])


def _reaching(coefficients: Array, targets: Sequence[int]) -> list[int]:
    """These series, and all from which a chain of coefficients leads to them."""
    links, found = np.asarray(coefficients.any(axis=0)), set(targets)
    while more := set(np.flatnonzero(links[sorted(found)].any(axis=0)).tolist()) - found:
        found |= more
    return sorted(found)


def _trimmed(polynomial: Array) -> Array:
    """Without rounding errors, and without the zeros at its end."""
    polynomial = np.where(np.abs(polynomial) > _ROUNDING * np.abs(polynomial).max(), polynomial, 0)
    return polynomial[: max(np.flatnonzero(polynomial), default=0) + 1]


def _determinant(coefficients: Array, series: Sequence[int]) -> Array:
    """The coefficients of |I − c₁B − …| among these series, from its values on the unit circle."""
    block = coefficients[np.ix_(range(len(coefficients)), series, series)]
    terms = np.concatenate([np.eye(len(series))[None], -block])
    values = np.fft.fft(terms, len(block) * len(series) + 1, axis=0)
    polynomial = _trimmed(np.fft.ifft(np.linalg.det(values)).real)
    return np.asarray(polynomial / polynomial[0])


def _times(polynomial: Array, weights: Array) -> Array:
    """A polynomial times each power series, which runs along the first axis."""
    return np.apply_along_axis(lambda x: np.convolve(x, polynomial)[: len(x)], 0, weights)


def own_model(model: Model, column: int) -> Model:
    """The ARIMA model of one series. Its moving average has no separate seasonal factor."""
    if model.k == 1:
        return model
    series, period = _reaching(np.concatenate(model.scaled[:2]), [column]), model.differences.period
    regular, seasonal = (
        -_determinant(factor, series)[1:, None, None] for factor in model.scaled[:2]
    )
    ar = Operator(regular, seasonal, period)
    polynomial = np.append(1.0, -ar.expanded)
    unit = impulses((len(series) - 1) * model.ar.degree + model.ma.degree + 1, model.k)
    weights = _times(polynomial, as_matrices(model.ar.solve(model.ma.apply(unit)))[:, column])
    weights = weights[: len(_trimmed(np.abs(weights).max(axis=1)))]
    loadings = weights @ np.linalg.cholesky(model.correlation)
    covariances = [np.vdot(loadings[lag:], loadings[: -lag or None]) for lag in range(len(weights))]
    if (found := moving_average_of(_trimmed(np.array(covariances)))) is None:
        raise InputError("The series' own model is too long to compute. Fit an ARIMA model to it.")
    level, centre, scale = np.zeros(1), model.mean[[column]], model.scale[column]
    if np.isnan(centre).any():
        through = _times(polynomial, as_matrices(model.ar.solve(unit))[:, column]).sum(axis=0)
        level, centre = np.array([through @ (model.constant / model.scale) * scale]), np.zeros(1)
    theta = -_trimmed(np.append(1.0, -found[0]))[1:, None, None]
    blocks = Blocks(regular, seasonal, theta, theta[:0], level)
    return Model(blocks, centre, np.array([[found[1] * scale**2]]), model.differences)


def _denominator(model: Model, parts: Split, weights: Array, effect: int) -> Array:
    """δ(B) for one pair: the output's autoregression, and any moving average of the input."""
    causes, effects = parts
    ar, ma = model.ar.expanded, model.ma.expanded
    outputs = [series for series in _reaching(ar, [effect]) if series in effects]
    plain = _determinant(ar, outputs)
    # The input's own moving average enters only where its shocks reach the output directly.
    tail = np.abs(_times(plain, weights))
    if tail[len(tail) // 2 :].max() <= _ROUNDING * tail.max():
        return plain
    return np.convolve(plain, _determinant(ma, causes))


def transfer_terms(
    model: Model, names: Sequence[str], parts: Split, contemporaneous: bool
) -> tuple[Response, ...]:
    """ω(B) B^delay / δ(B) from each input to each output, whose `series` counts the outputs."""
    degree = model.k * (model.ar.degree + model.ma.degree)
    weights, terms = transfer_weights(model, parts, 2 * degree + 1, contemporaneous), []
    for row, column in np.ndindex(weights.shape[1:]):
        cause, effect, own = parts.causes[column], parts.effects[row], weights[:, row, column]
        own = own * (np.abs(own[: degree + 1]).max() > _ROUNDING * model.ratios[effect, cause])
        delta = _denominator(model, parts, own, effect)
        numerator = _trimmed(_times(delta, own[: degree + 1]))
        delay = int(min(np.flatnonzero(numerator), default=0))
        omega = np.append(numerator[delay], 0.0 - numerator[delay + 1 :])
        delta = 0.0 - delta[1 : None if omega.any() else 1]
        terms.append(Response(names[cause], delay, omega, delta, series=row))
    return tuple(terms)


def transfer_noise(model: Model, parts: Split, contemporaneous: bool) -> Model:
    """The model of what the inputs leave of the outputs."""
    causes, effects = parts
    slope, scale = _slope(model, parts, contemporaneous), model.scale[effects]
    correlation = model.correlation[np.ix_(effects, effects)]
    sigma = (correlation - slope @ model.correlation[np.ix_(causes, effects)]) * np.outer(
        scale, scale
    )
    factors = [factor[:, effects][:, :, effects] for factor in model.blocks[:4]]
    factors = [own[: np.flatnonzero(own.any(axis=(1, 2))).max(initial=-1) + 1] for own in factors]
    # The outputs' constant, less what the inputs' constant supplies through their shocks.
    at_one, constant = model.ma.at_one(), model.constant / model.scale
    through = at_one[np.ix_(effects, causes)] + at_one[np.ix_(effects, effects)] @ slope
    shocks = np.linalg.lstsq(at_one[np.ix_(causes, causes)], constant[causes], rcond=None)[0]
    blocks = Blocks._make([*factors, (constant[effects] - through @ shocks) * scale])
    return replace(model, blocks=blocks, centre=np.zeros(len(effects)), sigma=sigma)
