"""What each regressor, input and intervention does, in the data's own terms."""

from functools import partial

import numpy as np

from pyboxjen.models import EffectSize
from pyboxjen.reports._blocks import Block, Bullets, Grid, Plot
from pyboxjen.reports._content import digits
from pyboxjen.reports._effects_plot import plot_effects
from pyboxjen.reports._series import AnyFit

_MOST_SENTENCES = 6


def effect_blocks(fit: AnyFit, level: float) -> list[Block]:
    """A sentence for each effect or a table of many, and the series without them."""
    if not (effects := fit.effect_sizes(level)):
        return []
    percent = f"{100 * level:g}%"
    caption = (
        "The data, and what the model says they would have been without the effects. An input "
        "that is never 0 is taken to have stayed at its first value."
    )
    plot = Plot(partial(plot_effects, fit), caption, narrow=True)
    if len(effects) <= _MOST_SENTENCES:
        return [Bullets([_sentence(effect, percent) for effect in effects]), plot]
    rows = [[one.name, one.series, one.change, one.when, *_figures(one)] for one in effects]
    header = ["input", "series", "change", "when", "effect", f"lower {percent}", f"upper {percent}"]
    caption = "Each effect, with all else the same."
    if any(effect.unit == "units at the median" for effect in effects):
        caption += " Under a Box-Cox power, it is that at the series' median."
    return [Grid(header, rows, caption, labels=4), plot]


def _figures(effect: EffectSize) -> list[str]:
    """The size and its limits, with their signs."""
    values, error = (effect.size, effect.lower, effect.upper), (effect.upper - effect.lower) / 4
    form = digits.to_error(error, values) if 0 < error < np.inf else digits.significant
    mark = "%" * (effect.unit == "%")
    return ["-" if np.isnan(one) else f"{'+' * (one > 0)}{form(one)}{mark}" for one in values]


def _sentence(effect: EffectSize, percent: str) -> str:
    size, lower, upper = _figures(effect)
    cause = f"{effect.change.capitalize()} in {effect.name}"
    if effect.change.startswith("the "):
        kind = effect.change.removeprefix("the ")
        cause = f"The {kind} {effect.name.removeprefix(f'{kind} ')!r}"
    when = "" if effect.when == "at once" else f" {effect.when}"
    where = ", from its median" * (effect.unit == "units at the median")
    limits = "" if np.isnan(effect.lower) else f" ({percent} limits: {lower} to {upper})"
    return f"{cause} changes {effect.series} by {size}{when}{where}{limits}."
