"""How several series move each other: feedback, responses to shocks, and shares of variance."""

from functools import partial

import numpy as np

from pyboxjen.models import Fit, Responses
from pyboxjen.reports._blocks import Block, Fold, Grid, Plot
from pyboxjen.reports._canvas import MOST_ROWS, MOST_SIDE
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.names import headings, in_words
from pyboxjen.reports._links import Link, has_dynamics, has_moving_average, links_of, reach
from pyboxjen.reports._model_plots import plot_impulse_response

_SIGNIFICANCE = 0.05
_LAGS, _LEADS = (1, 2, 4, 8), (1, 4, 12)
# A terminal gets the table of responses for no more series than this.
_MOST_IN_TEXT = 4


def shock_plot(fit: Fit) -> Plot:
    """The ψ weights, with their bands unless there are very many."""
    caption = "The ψ weights: the effect of one unit of shock, on the scale that is modelled."
    if len(fit.names) > MOST_ROWS:
        return Plot(partial(plot_impulse_response, fit, reach(fit), level=None), caption)
    return Plot(partial(plot_impulse_response, fit, reach(fit)), f"{caption} The bands are at 95%.")


def dynamics_blocks(fit: Fit) -> list[Block]:
    """The verdict on feedback, its tests, the responses and the shares."""
    if not has_dynamics(fit):
        return [Fold("How long a shock lasts", [shock_plot(fit)])]
    names, key = headings(fit.names)
    label, links = dict(zip(fit.names, names, strict=True)), links_of(fit)
    blocks: list[Block] = [_verdict(links), *key]
    if links:
        blocks.append(_test_grid(links, label, has_moving_average(fit)))
    blocks.append(shock_plot(fit))
    if len(names) <= MOST_SIDE:
        grid = _response_grid(fit.responses(_LAGS[-1]), label)
        blocks.append(Fold("The responses", [grid], None if len(names) <= _MOST_IN_TEXT else []))
    shares = fit.variance_shares(_LEADS[-1])
    rows = [
        [name, lead, *(f"{share:.0%}" for share in shares[lead - 1, row])]
        for row, name in enumerate(names)
        for lead in _LEADS
    ]
    caption = (
        "The share of each series' forecast variance that is due to each series' shocks. What two "
        "shocks have in common goes to the earlier series, so the order of the columns matters."
    )
    return [*blocks, Grid(["series", "lead", *names], rows, caption, labels=2)]


def _verdict(links: list[Link]) -> str:
    if not links:
        return (
            "Feedback is not tested here, since each test would be another long fit. Try fewer "
            "coefficients, or in Python use fit.causality(cause, effect)."
        )
    pairs = [link for link in links if len(link.causes) == 1]
    found = [
        (one.causes, one.effects) for one in pairs or links if one.test.p_value < _SIGNIFICANCE
    ]
    if not found:
        return "At the 5% level, the past of no one series helps to forecast another."
    if not pairs:
        led = in_words([effects[0] for _, effects in found])
        return f"At the 5% level, the past of the other series helps to forecast {led}."
    ways = in_words([f"from {cause} to {effect}" for (cause,), (effect,) in found])
    both = [f"{a[0]} and {b[0]}" for a, b in found if a < b and (b, a) in found]
    feedback = f"There is feedback between {in_words(both)}." if both else "No link runs both ways."
    return f"At the 5% level, there is a link {ways}. {feedback}"


def _test_grid(links: list[Link], label: dict[str, str], by_ratio: bool) -> Grid:
    rows = [
        [
            label[causes[0]] if len(causes) == 1 else "all the others",
            label[effects[0]],
            digits.statistic(test.statistic) if test.df else "held at 0",
            int(test.df),
            digits.p_value(test.p_value),
        ]
        for causes, effects, test in links
    ]
    caption = (
        f"{'Likelihood-ratio' if by_ratio else 'Wald'} tests that every coefficient from the cause "
        "to the effect is 0. A small p says that the cause's past helps to forecast the effect. "
        "Too low an order can show feedback where there is none."
    )
    return Grid(["cause", "effect", "chi-square", "df", "p"], rows, caption, labels=2)


def _response_grid(found: Responses, label: dict[str, str]) -> Grid:
    names, rows = list(label.values()), []
    for cause, effect in np.ndindex(len(names), len(names)):
        values, errors = (each[list(_LAGS), effect, cause] for each in (found.values, found.stderr))
        known = errors[errors > 0]
        form = digits.to_error(known.max(), values) if len(known) else digits.significant
        cells = (
            f"{form(value)} ({form(error)})" for value, error in zip(values, errors, strict=True)
        )
        rows.append([names[cause], names[effect], *cells])
    caption = "The response to one unit of shock after this many rows, with its standard error."
    return Grid(["shock", "series", *(f"lag {lag}" for lag in _LAGS)], rows, caption, labels=2)
