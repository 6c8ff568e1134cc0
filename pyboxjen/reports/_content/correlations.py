"""Tables of correlations, each with what is needed to read it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pyboxjen.models import (
    Autocorrelations,
    CrossCorrelations,
    Prewhitened,
    Relations,
    StepwiseAR,
    TransferIdentification,
)
from pyboxjen.models.internal import Array, signs
from pyboxjen.reports._blocks import Block, Fold, Grid
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.names import headings

LEGEND = "+ and - mark a value beyond two standard errors, and a dot marks one within them."
# Of more pairs of series than this, only those with the most marks are listed.
_MOST_PAIRS = 64
# The eigenvectors of more series than this are left to Python.
_MOST_ANALYSED = 12


def acf_blocks(found: Autocorrelations) -> list[Block]:
    """The ACF and PACF, a row for each lag."""
    columns: list[Sequence[object]] = [range(1, len(found.values))]
    for values, stderr in ((found.values, found.stderr), (found.partial, found.partial_stderr)):
        columns += [list(map(digits.correlation, figures[1:])) for figures in (values, stderr)]
        columns.append(signs(values, 2 * stderr)[1:].tolist())
    caption = (
        f"Autocorrelations (ACF) and partial autocorrelations (PACF) of {found.name}, from "
        f"{found.nobs} values. {LEGEND}"
    )
    header = ["lag", "ACF", "std err", "", "PACF", "std err", ""]
    return [Grid(header, list(zip(*columns, strict=True)), caption)]


def _symbol_grid(symbols: NDArray[np.str_], names: Sequence[str], caption: str) -> Grid:
    """`symbols[l - 1, i, j]` is for series i, l rows before series j. Each pair gets a row."""
    lags = [str(lag) for lag in range(1, len(symbols) + 1)]
    if len(names) == 1:
        return Grid(["lag", *lags], [["", *symbols[:, 0, 0]]], f"{caption} {LEGEND}", symbols=True)
    pairs = list(np.ndindex(len(names), len(names)))
    if len(pairs) > _MOST_PAIRS:
        caption += f" These are the {_MOST_PAIRS} of {len(pairs)} pairs that have the most marks."
        dots = (symbols == ".").sum(axis=0)
        pairs = sorted(sorted(pairs, key=lambda pair: int(dots[pair]))[:_MOST_PAIRS])
    rows = [[names[i], names[j], "", *symbols[:, i, j]] for i, j in pairs]
    return Grid(["earlier", "later", "lag", *lags], rows, f"{caption} {LEGEND}", 2, symbols=True)


def cross_correlation_blocks(found: CrossCorrelations, subject: str = "series") -> list[Block]:
    """The correlations at the same time, and Tiao and Box's symbols for the other lags."""
    limit = f"Two standard errors are about {2 * found.stderr:.2f}."
    if len(found.names) == 1:
        caption = f"Autocorrelations of the {subject}. {limit}"
        return [_symbol_grid(found.symbols[1:], found.names, caption)]
    names, key = headings(found.names)
    pairs = zip(names, found.values[0], strict=True)
    rows = [[name, *map(digits.correlation, row)] for name, row in pairs]
    caption = f"Correlations of the {subject}, where one leads the other by the lag. {limit}"
    return [
        *key,
        Grid(["", *names], rows, f"Correlations of the {subject} at the same time."),
        _symbol_grid(found.symbols[1:], names, caption),
    ]


def _eigen_rows(found: Relations, count: int | None = None) -> list[list[str]]:
    """The least `count` eigenvalues of each matrix, with their vectors."""
    kinds: dict[str, tuple[Array, Array]] = {
        "covariance": (found.covariance_eigenvalues, found.covariance_eigenvectors),
        "standardised": (found.eigenvalues, found.eigenvectors),
    }
    return [
        [kind, digits.significant(value), *map(digits.correlation, vector)]
        for kind, (values, vectors) in kinds.items()
        for value, vector in zip(values[:count], vectors[:count], strict=True)
    ]


def relation_blocks(found: Relations) -> list[Block]:
    """The eigenvalues and vectors of the series' covariances and correlations."""
    if len(found.names) > _MOST_ANALYSED:
        return []
    caption = (
        "Eigenvalues and vectors of the series' covariances, and of the standardised series', "
        "which are their correlations. A value near 0 warns of a relation with those weights."
    )
    header = ["matrix", "eigenvalue", *headings(found.names)[0]]
    return [Grid(header, _eigen_rows(found), caption)]


def _residual_relations(found: StepwiseAR) -> list[Block]:
    if not 1 < len(found.names) <= _MOST_ANALYSED:
        return []
    analyses = {order: found.relations(order) for order in found.orders}
    header = ["order", "matrix", "eigenvalue", *headings(found.names)[0]]

    def grid(count: int | None, subject: str) -> Grid:
        rows = [[order, *row] for order, one in analyses.items() for row in _eigen_rows(one, count)]
        caption = (
            f"{subject} of the residuals' covariances after each order. A value near 0 warns of a "
            "relation that reaches that many rows back."
        )
        return Grid(header, rows, caption, labels=2)

    whole, least = (
        grid(None, "Eigenvalues and vectors"),
        grid(1, "The least eigenvalue and vector"),
    )
    return [Fold("Eigenvalues of the residuals", [whole], [least])]


def stepwise_blocks(found: StepwiseAR, *, with_key: bool = True) -> list[Block]:
    """The tests of each order, the variances that it leaves, and its last matrix's symbols."""
    names, key = headings(found.names)
    aic, bic, hq = (found.best_order(name) for name in ("aic", "bic", "hq"))
    criteria = (map(digits.statistic, values) for values in (found.aic, found.bic, found.hq))
    tests = map(digits.statistic, found.m_statistic), map(digits.p_value, found.p_value)
    caption = (
        f"Autoregressions of rising order, on {found.nobs} rows. M tests whether an order adds "
        f"anything to the one before: a small p says that it does. AIC is least at order {aic}, "
        f"BIC at {bic}, and HQ at {hq}."
    )
    variances = [
        [order, *map(digits.significant, sigma.diagonal())]
        for order, sigma in zip(found.orders, found.sigma, strict=True)
    ]
    partial = (
        "Partial autoregression: the effect of the earlier series on the later, in the model that "
        "ends at this lag. Beyond the true order there should be few marks."
    )
    return [
        *(key if with_key else []),
        Grid(
            ["order", "M", "p", "AIC", "BIC", "HQ"],
            list(zip(found.orders, *tests, *criteria, strict=True)),
            caption,
        ),
        Grid(["order", *names], variances, "The variance of each series' residuals."),
        *_residual_relations(found),
        _symbol_grid(found.symbols.swapaxes(1, 2), names, partial),
    ]


def prewhitened_blocks(found: Prewhitened) -> list[Block]:
    """An input's correlations with the output, a row for each lag."""
    cause, effect = found.names
    columns = (
        range(len(found.values)),
        map(digits.correlation, found.values),
        found.symbols,
        map(digits.correlation, found.stderr),
        map(digits.to_error(found.impulse_stderr, found.impulse_weights), found.impulse_weights),
        map(digits.correlation, found.feedback),
        signs(found.feedback, 2 * found.stderr),
    )
    caption = (
        f"Correlations of prewhitened {cause} with {effect} this many rows later, from "
        f"{found.nobs} rows. An impulse weight estimates the effect of one unit of {cause}. "
        f"Feedback is the correlation the other way round, and should show nothing. {LEGEND}"
    )
    header = ["lag", "correlation", "", "std err", "impulse weight", "feedback", ""]
    advice = found.advice if isinstance(found, TransferIdentification) else ""
    return [advice, Grid(header, list(zip(*columns, strict=True)), caption)]
