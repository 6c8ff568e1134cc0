"""A model in a sentence, in an equation and in tables."""

from collections.abc import Sequence

import numpy as np

from pyboxjen.models import Coefficient, Fit, Process, TransferFit, TransferState
from pyboxjen.models.internal import counted, summary, to_correlation
from pyboxjen.reports._blocks import Block, Bullets, Grid, Verbatim
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.names import headings, in_words, span
from pyboxjen.reports._series import AnyFit

AnyModel = AnyFit | TransferState | Process
_METHODS = {
    "tiao-box": "Tiao and Box's likelihood",
    "least-squares": "least squares",
    "yule-walker": "the Yule-Walker equations",
}


def _subjects(model: AnyModel) -> str:
    """The series, with their transforms."""
    if isinstance(model, Process):
        return in_words(model.names)
    return in_words([_transformed(*pair) for pair in zip(model.names, model.powers, strict=True)])


def _transformed(name: str, power: float) -> str:
    if np.isnan(power):
        return name
    return f"{name} under the Box-Cox power {power:g}" if power else f"the logarithm of {name}"


def model_sentence(model: AnyModel) -> str:
    """The kind of model, its series, and what it was fitted to."""
    noise = summary.title(model)
    if np.any(model.constant):
        noise += " with a drift" if model.difference_lags else " with a mean"
    what = f"{noise} for {_subjects(model)}"
    if isinstance(model, Fit) and model.exog_names:
        what = f"a regression of {_subjects(model)} on {in_words(model.exog_names)}"
        what += f", whose noise is {noise}"
    elif isinstance(model, TransferFit | TransferState) and model.delay:
        what = f"a transfer function from {in_words(list(model.delay))} to {_subjects(model)}"
        what += f", whose noise is {noise}"
    if isinstance(model, Process):
        return f"The model is {what}. Its coefficients were given."
    if isinstance(model, TransferState):
        return f"The model is {what}. It has seen {counted(model.origin, 'row')}."
    how = _METHODS.get(model.method, f"{model.method} likelihood")
    data = f"The data are {counted(len(model.data), 'row')} {span(model.index)}"
    if gaps := int(np.isnan(model.data).sum()):
        data += f", with {counted(gaps, 'missing value')}"
    source = f"fitted by {how}" if len(model.parameters) else "with no coefficient to estimate"
    return f"The model is {what}, {source}. {data}."


def model_blocks(model: AnyModel) -> list[Block]:
    """The equations, the coefficients, the shocks and the likelihood."""
    blocks = [*_equations(model), *_coefficients(model), *_gains(model), *_shocks(model)]
    if isinstance(model, AnyFit):
        blocks.append(
            f"On {counted(model.nobs, 'row')}, the log-likelihood is {model.loglik:.2f}, AIC is "
            f"{model.aic:.2f}, and BIC is {model.bic:.2f}. These belong to this fit's own rows "
            "and scale, so do not set them beside another report's. In Python, compare_fits puts "
            "any fits on equal terms."
        )
    return blocks


def _equations(model: AnyModel) -> list[Block]:
    several, symbols = len(model.names) > 1, "n(t) is the noise"
    if isinstance(model, Fit | Process):
        symbols = "z(t) holds the series" if several else f"z(t) is {_subjects(model)}"
    if isinstance(model, Fit) and model.exog_names:
        symbols += ", x(t) holds the regressors" * several + ", n(t) is the noise"
    legend = f"Here {symbols}, a(t) is the random shock, and B steps back one row: B a(t) = a(t-1)."
    blocks: list[Block] = [Verbatim(model.equations, wrap=True), legend]
    if isinstance(model, AnyFit):
        prepared, estimated = model.prepared, model.estimated_powers
        if prepared.outliers or prepared.trend.any() or estimated:
            blocks.append(Bullets(summary.preparation(prepared, estimated).splitlines()))
    return blocks


def _coefficients(model: AnyModel) -> list[Block]:
    shown = [row for row in model.coefficients if row.value or row.status != "held"]
    if not len(model.phi) + len(model.seasonal_phi):
        # Without an autoregression the constant is the mean over again.
        shown = [row for row in shown if not row.name.startswith("constant")]
    if not isinstance(model, AnyFit):
        rows = [[row.name, f"{row.value:.5g}"] for row in shown]
        return [Grid(["coefficient", "value"], rows)] if rows else []
    caption = "t is the estimate over its standard error. One within 2 of zero may be chance."
    if model.difference_lags and np.any(model.constant):
        caption += " The mean is that of the differences, and so is the drift."
    if len(model.names) > 1:
        caption += " A name such as phi1[a,b] is the effect of series b at lag 1 on series a."
    table = Grid(["coefficient", "estimate", "std err", "t"], list(map(_estimate, shown)), caption)
    return [*([table] if shown else []), *summary.footnotes(model.coefficients)]


def _estimate(row: Coefficient) -> Sequence[str]:
    if row.status != "estimated":
        return row.name, f"{row.value:.{5 if row.status == 'held' else 3}g}", row.status, ""
    form = digits.to_error(row.stderr, row.value)
    return row.name, form(row.value), form(row.stderr), digits.statistic(row.t)


def lagged_inputs(model: TransferFit | TransferState) -> list[str]:
    """The inputs whose effect is not all at once."""
    parts = zip(model.delay.items(), model.omega.values(), model.delta.values(), strict=True)
    return [name for (name, delay), omega, delta in parts if delay or len(omega) > 1 or len(delta)]


def _gains(model: AnyModel) -> list[Block]:
    if not isinstance(model, TransferFit | TransferState):
        return []
    errors = model.stderr.gain if isinstance(model, TransferFit) else {}
    rows = []
    for name in lagged_inputs(model):
        error, gain = errors.get(name, np.nan), model.gain[name]
        form = digits.to_error(error, gain)
        rows.append([name, model.delay[name], form(gain), form(error)])
    caption = (
        "The gain is the final effect of a lasting rise of 1 in an input, or the total effect of a "
        "pulse, on the scale that is modelled."
    )
    return [Grid(["input", "delay", "gain", "std err"], rows, caption)] if rows else []


def _shocks(model: AnyModel) -> list[Block]:
    sigma = np.atleast_2d(model.sigma)
    deviations = [digits.significant(variance**0.5) for variance in sigma.diagonal()]
    if len(sigma) == 1:
        variance = digits.significant(sigma.item())
        return [f"The shocks have a standard deviation of {deviations[0]} (variance {variance})."]
    names, key = headings(model.names)
    parts = zip(names, deviations, to_correlation(sigma, sigma.diagonal()), strict=True)
    rows = [[name, deviation, *map(digits.correlation, row)] for name, deviation, row in parts]
    caption = "The shocks' standard deviations, and their correlations with each other."
    return [*key, Grid(["shock", "std dev", *names], rows, caption)]
