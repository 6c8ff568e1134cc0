"""The effect of each regressor, input and intervention, in the data's own terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from pyboxjen.models._basics.arrays import Array, probability
from pyboxjen.models._basics.box_cox import box_cox, inverse_box_cox
from pyboxjen.models._engine.terms import Response, observed_names
from pyboxjen.models._results.refitting import Refittable

_PERCENT = 1.01


@dataclass(frozen=True)
class EffectSize:
    """What a change in one input does to one series: a row of a fit's `effect_sizes`.

    Attributes
    ----------
    name, series : str
        The regressor, input or intervention, and the series that it moves.
    change : str
        "the step", "the pulse", or such as "a rise of 10" or "a rise of 1%".
    when : {"at once", "at first", "in the end"}
        Counting from the end of any delay. An effect that is spread over time has two rows.
    size, lower, upper : float
        The effect and its limits. The limits are NaN if it was held or is undetermined.
    unit : {"%", "units", "units at the median"}
        Under logs, a percentage. Under another Box-Cox power, the effect depends on the level.
    """

    name: str
    series: str
    change: str
    when: str
    size: float
    lower: float
    upper: float
    unit: str


def _change(term: Response, inputs: Mapping[str, Array]) -> tuple[str, float]:
    """A change that is typical of the input: in words, and on its transformed scale."""
    if term.event:
        return f"the {term.event.kind}", 1.0
    x = inputs[term.name]
    if term.power == 0:
        return "a rise of 1%", float(np.log(_PERCENT))
    spread, is_dummy = float(np.nanstd(x)), bool(np.isin(x[~np.isnan(x)], (-1, 0, 1)).all())
    rise = 1.0 if is_dummy or not spread else 10.0 ** np.floor(np.log10(2 * spread))
    if np.isnan(term.power):
        return f"a rise of {rise:g}", rise
    ends = box_cox(np.nanmedian(x) + np.array([[0.0], [rise]]), np.array([term.power]))
    return f"a rise of {rise:g} from its median", float(ends[1, 0] - ends[0, 0])


def _in_data_terms(sizes: Array, series: Array, power: float) -> tuple[Array, str]:
    if np.isnan(power):
        return sizes, "units"
    if not power:
        with np.errstate(over="ignore"):
            return 100 * np.expm1(sizes), "%"
    median, powers = np.nanmedian(series), np.array([power])
    moved = inverse_box_cox(box_cox(np.array([[median]]), powers) + sizes[:, None], powers)
    return moved[:, 0] - median, "units at the median"


def term_error(fit: Refittable, covariance: Array, position: int, slopes: Array) -> float:
    """The standard error of a function of one term, from its slopes by that term's ω and δ."""
    term, none = fit._terms[position], fit._estimate.restrictions.like(np.zeros(len(fit._free)))
    own = replace(term, omega=slopes[: len(term.omega)], delta=slopes[len(term.omega) :])
    terms = (*none.terms[:position], own, *none.terms[position + 1 :])
    weights = replace(none, terms=terms).flat()[fit._free]
    used = weights != 0
    variance = float(weights[used] @ covariance[np.ix_(used, used)] @ weights[used])
    return variance**0.5 if variance > 0 else np.nan


def gain_slopes(term: Response) -> Array:
    """The derivatives of ω(1)/δ(1) by each ω and δ."""
    slopes = np.append(term.signs, np.full(len(term.delta), term.gain))
    return np.asarray(slopes / (1 - term.delta.sum()))


def _stages(term: Response) -> Iterator[tuple[str, float, Array]]:
    """When, how large, and the slopes of that size."""
    size, first = len(term.omega) + len(term.delta), int(np.argmax(term.omega != 0))
    if size == 1:
        yield "at once", term.omega[0], np.ones(1)
        return
    yield "at first", term.signs[first] * term.omega[first], np.eye(size)[first]
    if term.stable and not (term.event and term.event.kind == "pulse"):
        yield "in the end", term.gain, gain_slopes(term)


def effect_sizes(fit: Refittable, covariance: Array, level: float) -> Iterator[EffectSize]:
    """The rows for each term of the fit, whose parameters have this covariance."""
    quantile = -NormalDist().inv_cdf((1 - probability(level, "level")) / 2)
    inputs = dict(zip(observed_names(fit._terms), fit._given.T, strict=True))
    for position, term in enumerate(fit._terms):
        words, change = _change(term, inputs)
        series, power = fit.prepared._data.values[:, term.series], fit.powers[term.series]
        for when, size, slopes in _stages(term):
            half = quantile * term_error(fit, covariance, position, slopes)
            sizes = change * (size + np.array([0.0, -half, half]))
            figures, unit = _in_data_terms(sizes, series, power)
            size, lower, upper = figures.tolist()
            yield EffectSize(
                term.name, fit.names[term.series], words, when, size, lower, upper, unit
            )
