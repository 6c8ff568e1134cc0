"""What a fit's data do not determine: factors that cancel, and coefficients on a ridge."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, chi_square_tail
from pyboxjen.models._basics.roots import radius
from pyboxjen.models._engine.estimation import Doubts
from pyboxjen.models._engine.flatness import LEAST_LOSS, REACH, Flatness
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.terms.denominators import log_resultant_slopes
from pyboxjen.models._results import summary
from pyboxjen.models._results.refitting import Refittable

# A lower order fits as well unless its likelihood ratio is significant at this level. The ratio of
# a common factor is spread more widely than χ², so the true level is nearer to 5%.
_LEVEL = 0.02
_PAIRS = ("phi", "theta"), ("seasonal_phi", "seasonal_theta")
# A level is in doubt only if the autoregression forgets it fewer times than this in the sample.
_FEWEST_RETURNS = 12
# Beyond this t, not even a unit root makes up for half of a level under the exact likelihood, since
# the first row's cost grows with log t. An input's effect has no such tie, and gets more room.
_SURE_LEVEL, _SURE_EFFECT = 16, 50
# Below the first clearance a denominator is in doubt, and below the second so is the level.
_SURE_DELTA, _SURE_DECAY = 8.0, 5.0
_MOST_NAMED, _MOST_HALVED = 6, 8
_ROUGH_ERRORS = (
    "The likelihood is flat or ends at a boundary here, so the standard errors are rough. The "
    "model may have more parameters than the data can determine."
)


def undetermined_note(names: Sequence[str]) -> str:
    """The note on the parameters that have no standard error."""
    shown, others = list(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    *first, last = [*shown, f"{others} more"] if others > 1 else names
    subject = f"{', '.join(first)} and {last}" if first else last
    return (
        f"The data do not determine {subject}: quite different values fit about as well, so no "
        "standard error is given. A model with fewer coefficients may serve."
    )


def _without_common_factor(fit: Refittable, pair: tuple[str, str]) -> Refittable | None:
    """The fit with both of these orders lower by one, if that is as good."""
    restrictions = fit._estimate.restrictions
    factors = {name: getattr(restrictions.held, name) for name in pair}
    if not all(len(factor) and np.isnan(factor).all() for factor in factors.values()):
        return None
    held = restrictions.held._replace(**{name: factor[:-1] for name, factor in factors.items()})
    with suppress(InputError):
        lower = fit._refitted(replace(restrictions, held=held), None, warm=False)
        if _as_good(lower, fit):
            return lower
    return None


def _as_good(lower: Refittable, fit: Refittable) -> bool:
    ratio, dropped = 2 * _loss(lower, fit), fit._free.sum() - lower._free.sum()
    return bool(chi_square_tail(np.array(ratio), dropped) > _LEVEL)


def _loss(lower: Refittable, fit: Refittable) -> float:
    """What the lower order loses, on the rows that both count."""
    if extra := fit._first_counted - lower._first_counted:
        lower = lower._on_rows(extra, len(lower._given))
    return fit.loglik - lower.loglik


def _cancelling(fit: Refittable) -> tuple[NDArray[np.bool_], tuple[str, ...]]:
    """The coefficients of factors that cancel, laid out like the held values; and the note."""
    flags = np.zeros(len(fit._free))
    blocks, lowest = fit._model.blocks.like(flags), fit
    for pair in _PAIRS:
        while (lower := _without_common_factor(lowest, pair)) and _as_good(lower, fit):
            lowest = lower
            for name in pair:
                getattr(blocks, name)[...] = 1.0
    if lowest is fit:
        return flags > 0, ()
    loss, dropped = _loss(lowest, fit), fit._free.sum() - lowest._free.sum()
    ratios = np.abs(fit.parameters) / np.sqrt(fit._uncertainty.covariance.diagonal())
    # Standard errors that already leave every one of these in doubt tell the truth.
    return (flags > 0) & (ratios[flags[fit._free] > 0] > 2).any(), (
        "The autoregressive and moving-average factors nearly cancel. The lower order "
        f"{summary.title(lowest)} fits as well: it has {dropped} coefficients fewer, and loses "
        f"only {max(loss, 0.0):.2f} of log-likelihood.",
    )


def _wanders(fit: Refittable) -> bool:
    """Whether the autoregression was estimated, and has a root near 1."""
    model, held = fit._model, fit._estimate.restrictions.held
    if not np.isnan(np.concatenate(held[:2])).any():
        return False
    rows = (fit._estimate.rows or len(fit._given)) / (
        model.differences.period if len(model.ar.seasonal) else 1
    )
    return (1 - max(map(radius, model.blocks[:2]))) * rows < _FEWEST_RETURNS


def has_rough_means(fit: Refittable) -> bool:
    """Whether each mean is a constant over a φ(1) that may be 0, and so is far from normal.

    Only the exact likelihood ties a mean to the first row.
    """
    return fit._parts.method != "exact" and _wanders(fit)


def _is_smooth(fit: Refittable, x: Array) -> bool:
    x = fit._model.differences.of(x[:, None])[:, 0]
    return bool(np.diff(x).var() < 0.2 * x.var())


def _term_places(fit: Refittable) -> Iterator[tuple[Response, range, range]]:
    """Each term, with the places of its ω and of its δ among the held values."""
    end = sum(block.size for block in fit._model.blocks)
    for term in fit._terms:
        omega = range(end, end + len(term.omega))
        end = omega.stop + len(term.delta)
        yield term, omega, range(omega.stop, end)


def _clearances(fit: Refittable) -> Array:
    """For each free δ, how far its response is from having a factor to spare, or a root of 1.

    That is the t of the resultant of ω and δ, or twice that of δ(1) if this is less.
    """
    clearances = np.full(len(fit._free), np.inf)
    for term, omega, delta in _term_places(fit):
        if fit._free[delta].any():
            slopes = np.zeros((2, len(clearances)))
            with np.errstate(all="ignore"):
                slopes[0, omega.start : delta.stop] = log_resultant_slopes(term)
                slopes[1, delta] = 0.5 / (1 - term.delta.sum())
                slopes = slopes[:, fit._free]
                variances = (slopes @ fit._uncertainty.covariance * slopes).sum(axis=1)
                clearances[delta] = np.nan_to_num(variances.max() ** -0.5)
    return np.where(fit._free, clearances, np.inf)


def _linear_suspects(
    fit: Refittable, flags: NDArray[np.bool_], clearances: Array, has_peaks: bool, is_loose: bool
) -> dict[int, bool]:
    """The levels and effects that a root near 1, or an undetermined δ, could stand in for.

    With each goes whether that may happen at another peak.
    """
    model, end = fit._model, sum(block.size for block in fit._model.blocks)
    is_on_ridge = has_peaks or flags[: end - model.k].any()
    wanders = is_on_ridge or _wanders(fit)
    levels, suspects = range(end - model.k, end), dict[int, bool]()
    if is_on_ridge or (wanders and not has_rough_means(fit)):
        suspects |= dict.fromkeys(levels, has_peaks)
    if is_loose and not has_rough_means(fit):
        ratios = np.abs(fit._all_values(fit._uncertainty.level)) / _errors(fit)
        suspects |= {place: True for place in levels if ratios[place] < _SURE_LEVEL}
    inputs = fit._parts.inputs if fit._terms and wanders else ()
    for number, (term, omega, delta) in enumerate(_term_places(fit)):
        if flags[delta].any() or (wanders and _is_smooth(fit, inputs[number])):
            suspects |= dict.fromkeys(omega, has_peaks or bool(flags[delta].any()))
        if flags[delta].any() or (clearances[delta] < _SURE_DECAY).any():
            # A denominator with a root of 1 imitates a level.
            suspects[levels[term.series]] = True
    return suspects


def _halved(fit: Refittable, place: int, *, afresh: bool) -> Refittable | None:
    """A fit about as good with one value halved, if that value looks beyond doubt.

    A search that starts `afresh` may find another peak, which no path from this one leads to.
    """
    if not fit._free[place]:
        return None
    item, restrictions = int(fit._free[:place].sum()), fit._estimate.restrictions
    value = fit.parameters[item]
    ratio = abs(value) / fit._uncertainty.covariance[item, item] ** 0.5
    sure = _SURE_LEVEL if place < fit._model.blocks.flat().size else _SURE_EFFECT
    if not 2 * REACH < ratio < (sure if fit._parts.method == "exact" and not afresh else np.inf):
        return None
    held = restrictions.flat()
    held[place] = value / 2
    tighter = replace(restrictions.like(held), level=fit._uncertainty.level)
    for starts, warm in [(1, True), (None, False)][: 1 + afresh]:
        with suppress(InputError):
            halved = fit._refitted(tighter, starts, warm=warm, goal=fit.loglik - LEAST_LOSS)
            if fit.loglik - halved.loglik < LEAST_LOSS:
                return halved
    return None


def _errors(fit: Refittable) -> Array:
    """The curvature's standard errors, laid out like the held values, which get infinity."""
    errors = np.full(len(fit._free), np.inf)
    errors[fit._free] = np.sqrt(fit._uncertainty.covariance.diagonal())
    return errors


def _at_other_peaks(fit: Refittable, flags: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """`flags`, with the coefficients that are far from these at another peak of like height."""
    flags, searched, level = flags.copy(), fit._estimate.restrictions.searched, "constant"
    errors = _errors(fit)
    ratios = np.abs(values := fit._all_values(level)) / errors
    suspects = [
        place for place in ratios.argsort() if searched[place] and ratios[place] > 2 * REACH
    ]
    for place in [place for place in suspects if not flags[place]][:_MOST_HALVED]:
        if not flags[place] and (other := _halved(fit, int(place), afresh=True)):
            # The search stopped on the slope of that peak.
            with suppress(InputError):
                other = other._refitted(other._estimate.restrictions, 1)
            flags |= searched & (np.abs(other._all_values(level) - values) > REACH * errors)
    return flags


def _with_linear(
    fit: Refittable, flags: NDArray[np.bool_], suspects: dict[int, bool]
) -> NDArray[np.bool_]:
    """`flags`, with the suspects that can be halved. One refit settles all that it halved."""
    if not suspects:
        return flags
    flags, fit = flags.copy(), fit._at_maximum()
    values = fit._all_values(level := fit._uncertainty.level)
    looks_sure = np.zeros_like(flags)
    looks_sure[list(suspects)] = True
    looks_sure &= np.abs(values) > 2 * REACH * _errors(fit)
    for place, afresh in suspects.items():
        if looks_sure[place] and not flags[place] and (other := _halved(fit, place, afresh=afresh)):
            flags |= looks_sure & (other._all_values(level) * values < values**2 / 2)
            flags[place] = True
    return flags


def find_doubts(fit: Refittable) -> Doubts:
    """Only a fit that could be on a ridge is searched again, so the others cost next to nothing."""
    if fit._estimate.rows is None:
        # A file from before doubts were saved, or a model that was not searched for.
        return Doubts((), (_ROUGH_ERRORS,) if fit._uncertainty.approximate else ())
    fit, curvature = fit._as_estimated(), fit._estimate.curvature
    flags, notes = np.zeros(len(fit._free), dtype=bool), tuple[str, ...]()
    has_peaks, is_loose, clearances = False, False, _clearances(fit)
    if curvature is not None:
        flatness = Flatness(curvature)
        is_loose = flatness.is_loose
        if flatness.may_cancel:
            flags, notes = _cancelling(fit._at_maximum())
        searched = fit._estimate.restrictions.searched
        flags[searched] = flatness.flat(flags[searched], clearances[searched] < _SURE_DELTA)
        if has_peaks := flatness.may_have_other_peaks:
            flags = _at_other_peaks(fit._at_maximum(), flags)
    if fit.method != "marginal":
        flags = _with_linear(
            fit, flags, _linear_suspects(fit, flags, clearances, has_peaks, is_loose)
        )
    return Doubts(tuple(flags[fit._free].nonzero()[0].tolist()), notes)
