"""A model in a sentence, in an equation and in tables."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyboxjen.models import Fit, Process, TransferFit, TransferState
from pyboxjen.models.internal import counted, parameter_names, summary, term_values, to_correlation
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
_ROUGH_ERRORS = (
    "The likelihood is flat or ends at a boundary, so the standard errors are rough. The model may "
    "have more coefficients than the data can determine."
)


def _subjects(model: AnyModel) -> str:
    """The series, with their transforms."""
    if isinstance(model, Process):
        return in_words(model.names)
    powers = model._prepared.powers if isinstance(model, AnyFit) else [model._power]
    return in_words([_transformed(*pair) for pair in zip(model.names, powers, strict=True)])


def _transformed(name: str, power: float) -> str:
    if np.isnan(power):
        return name
    return f"{name} under the Box-Cox power {power:g}" if power else f"the logarithm of {name}"


def model_sentence(model: AnyModel) -> str:
    """The kind of model, its series, and what it was fitted to."""
    noise = summary.title(model)
    if np.any(model._model.constant):
        noise += " with a drift" if model._model.differences.lost else " with a mean"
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
    source = f"fitted by {how}" if model._free.any() else "with no coefficient to estimate"
    return f"The model is {what}, {source}. {data}."


def cautions(model: AnyModel) -> list[str]:
    """What the user should know before trusting the model."""
    if isinstance(model, Process):
        return list(summary.root_notes(model._model))
    is_rough = isinstance(model, AnyFit) and model._uncertainty.approximate
    return [*model.notes, _ROUGH_ERRORS] if is_rough else list(model.notes)


def model_blocks(model: AnyModel) -> list[Block]:
    """The equations, the coefficients, the shocks and the likelihood."""
    blocks = [*_equations(model), *_coefficients(model), *_gains(model), *_shocks(model)]
    if isinstance(model, AnyFit):
        blocks.append(
            f"On {counted(model.nobs, 'row')}, the log-likelihood is {model.loglik:.2f}, AIC is "
            f"{model.aic:.2f}, and BIC is {model.bic:.2f}. Of models with the same transforms, "
            "differences and method, the one with the least AIC or BIC is preferred."
        )
    return blocks


def _equations(model: AnyModel) -> list[Block]:
    terms = () if isinstance(model, Process) else model._terms
    if isinstance(model, TransferFit | TransferState):
        text = summary.transfer_equations(model._model, terms, model.names[0], model._power)
        symbols = "n(t) is the noise"
    else:
        text = summary.equations(model._model, terms, "z(t)" if terms else "")
        symbols = f"z(t) is {_subjects(model)}" if model._model.k == 1 else "z(t) holds the series"
        if terms and model._model.k > 1:
            symbols += ", x(t) holds the regressors"
        if terms:
            symbols += ", n(t) is the noise"
    legend = f"Here {symbols}, a(t) is the random shock, and B steps back one row: B a(t) = a(t-1)."
    blocks: list[Block] = [Verbatim(text, wrap=True), legend]
    if isinstance(model, Fit):
        prepared = model.prepared
        if prepared.outliers or prepared.trend.any():
            blocks.append(Bullets(summary.preparation(prepared).splitlines()))
    return blocks


def _entries(model: AnyModel) -> Iterator[tuple[str, float, float]]:
    """Each coefficient's name, value and standard error, which is NaN if it was not estimated."""
    noise, k = model._model, model._model.k
    labels = parameter_names(noise.blocks, model.names, "mean")
    values, term_labels = noise.blocks._replace(level=noise.mean).flat(), []
    terms = () if isinstance(model, Process) else model._terms
    errors, constant_errors = np.full(len(labels) + len(term_values(terms)), np.nan), [np.nan] * k
    if isinstance(model, AnyFit):
        errors, term_labels = model._errors().flat(), model._term_labels()
        constant_errors = list(np.reshape(model.stderr.constant, k))
    elif terms:
        term_labels = summary.term_labels(terms)
    yield from zip(labels, values, errors[: len(labels)], strict=True)
    # Without an autoregression the constant is the mean over again.
    if noise.ar.degree and isinstance(model, Fit | Process):
        constants = parameter_names(noise.blocks, model.names, "constant")[-k:]
        yield from zip(constants, noise.constant, constant_errors, strict=True)
    yield from zip(term_labels, term_values(terms), errors[len(labels) :], strict=True)


def _coefficients(model: AnyModel) -> list[Block]:
    entries = [entry for entry in _entries(model) if not np.isnan(entry[1])]
    shown = [(name, value, error) for name, value, error in entries if value or error > 0]
    if not isinstance(model, AnyFit):
        rows = [[name, f"{value:.5g}"] for name, value, _ in shown]
        return [Grid(["coefficient", "value"], rows)] if rows else []
    caption = "t is the estimate over its standard error. One within 2 of zero may be chance."
    if model._model.differences.lost and np.any(model._model.constant):
        caption += " The mean is that of the differences, and so is the drift."
    if model._model.k > 1:
        caption += " A name such as phi1[a,b] is the effect of series b at lag 1 on series a."
    cells = [_estimate(*entry) for entry in shown]
    blocks: list[Block] = []
    if cells:
        blocks.append(Grid(["coefficient", "estimate", "std err", "t"], cells, caption))
    zeros = [name for name, value, error in entries if not value and not error > 0]
    if count := sum(not name.startswith(("mean", "constant")) for name in zeros):
        blocks.append(f"Coefficients held at 0: {count}.")
    return blocks


def _estimate(name: str, value: float, error: float) -> Sequence[str]:
    if np.isnan(error):
        return name, f"{value:.5g}", "held", ""
    form = digits.to_error(error, value)
    return name, form(value), form(error), digits.statistic(value / error if error else np.nan)


def _gains(model: AnyModel) -> list[Block]:
    if not isinstance(model, TransferFit | TransferState):
        return []
    errors = model.stderr.gain if isinstance(model, TransferFit) else {}
    rows = []
    for term in model._terms:
        if term.past_size:
            error = errors.get(term.name, np.nan)
            form = digits.to_error(error, term.gain)
            rows.append([term.name, term.delay, form(term.gain), form(error)])
    caption = (
        "The gain is the final effect of a lasting rise of 1 in an input, or the total effect of a "
        "pulse, on the scale that is modelled."
    )
    return [Grid(["input", "delay", "gain", "std err"], rows, caption)] if rows else []


def _shocks(model: AnyModel) -> list[Block]:
    sigma = model._model.sigma
    deviations = [digits.significant(variance**0.5) for variance in sigma.diagonal()]
    if len(sigma) == 1:
        variance = digits.significant(sigma.item())
        return [f"The shocks have a standard deviation of {deviations[0]} (variance {variance})."]
    names, key = headings(model.names)
    parts = zip(names, deviations, to_correlation(sigma, sigma.diagonal()), strict=True)
    rows = [[name, deviation, *map(digits.correlation, row)] for name, deviation, row in parts]
    caption = "The shocks' standard deviations, and their correlations with each other."
    return [*key, Grid(["shock", "std dev", *names], rows, caption)]
