"""The tests of a model's residuals, its outliers, and its canonical analysis."""

import numpy as np

from pyboxjen._times import label
from pyboxjen.models import Canonical, ChiSquareTest, Diagnostics, Outliers, TransferDiagnostics
from pyboxjen.reports._blocks import Block, Grid, Warnings
from pyboxjen.reports._content import digits
from pyboxjen.reports._content.correlations import LEGEND, cross_correlation_blocks
from pyboxjen.reports._content.names import headings

_SIGNIFICANCE = 0.05


def verdict_blocks(check: Diagnostics) -> list[Block]:
    """Whether the residuals are white noise, with the test that decided it."""
    several, lags = len(check.correlations.names) > 1, len(check.correlations.values) - 1
    name = "Hosking's portmanteau test" if several else "The Ljung-Box test"
    p = float(np.min((check.portmanteau if several else check.ljung_box).p_value))
    evidence = f"{name} to lag {lags} gives {digits.p_is(p)}."
    sentence, warnings = "", []
    if np.isnan(p):
        sentence = "There are too few lags to test this model's residuals."
    elif p >= _SIGNIFICANCE:
        sentence = f"The residuals pass for white noise, at the 5% level. {evidence}"
    else:
        warnings.append(
            f"The residuals are still correlated, at the 5% level. {evidence} Try other orders."
        )
    tests = check.input_tests if isinstance(check, TransferDiagnostics) else {}
    warnings += [
        f"The residuals are correlated with {cause!r}: Box and Jenkins's cross-correlation test "
        f"gives {digits.p_is(test.p_value)}. Try another delay or other degrees."
        for cause, test in tests.items()
        if test.p_value < _SIGNIFICANCE
    ]
    return [sentence, Warnings(warnings)]


def _cells(test: ChiSquareTest) -> list[list[object]]:
    figures = zip(*np.atleast_1d(test.statistic, test.df, test.p_value), strict=True)
    return [[digits.statistic(value), int(df), digits.p_value(p)] for value, df, p in figures]


def check_blocks(check: Diagnostics) -> list[Block]:
    """The tests, and the symbols of the correlations."""
    names, lags = check.correlations.names, len(check.correlations.values) - 1
    rows: list[list[object]] = [
        [title if len(names) == 1 else f"{title}, {name}", *cells]
        for title, test in (("Ljung-Box", check.ljung_box), ("Box-Pierce", check.box_pierce))
        for name, cells in zip(names, _cells(test), strict=True)
    ]
    if len(names) > 1:
        rows.insert(0, ["Hosking's portmanteau, all series", *_cells(check.portmanteau)[0]])
    inputs: list[Block] = []
    if isinstance(check, TransferDiagnostics) and check.input_tests:
        tests, samples = check.input_tests, check.input_correlations
        rows += [[f"Cross-correlation with {name}", *_cells(tests[name])[0]] for name in tests]
        reach = min(len(sample.values) for sample in samples.values())
        marks = [[name, "", *sample.symbols[:reach]] for name, sample in samples.items()]
        caption = f"Correlations of each prewhitened input with later residuals. {LEGEND}"
        inputs.append(Grid(["input", "lag", *map(str, range(reach))], marks, caption, symbols=True))
    caption = (
        f"Tests of the residuals' correlations to lag {lags}, with their degrees of freedom (df). "
        "A small p says that the model has missed a pattern."
    )
    return [
        Grid(["test", "statistic", "df", "p"], rows, caption),
        *cross_correlation_blocks(check.correlations, "residuals"),
        *inputs,
    ]


def outlier_blocks(found: Outliers, *, several: bool, first_row: int = 1) -> list[Block]:
    """The outliers of one series or `several`. Undated rows are numbered from `first_row`."""
    if not found:
        return ["No outliers were found."]
    rows = [
        [
            each.series,
            f"row {each.row + first_row}" if each.time is None else label(each.time),
            each.kind,
            digits.to_error(each.size / each.t, each.size)(each.size),
            digits.statistic(each.t),
        ]
        for each in found
    ]
    caption = (
        "A pulse lasts for one row, a step lasts for ever, and a decay dies away. The size is on "
        "the scale that is modelled, and t is the size over its standard error."
    )
    if several:
        return [Grid(["series", "time", "kind", "size", "t"], rows, caption, labels=3)]
    return [Grid(["time", "kind", "size", "t"], [row[1:] for row in rows], caption, labels=2)]


def canonical_blocks(found: Canonical) -> list[Block]:
    """The components' shares, weights and sources, each explained."""
    components = [f"z*{number}" for number in range(1, len(found.names) + 1)]
    names, key = headings(found.names)
    header = ["component", "predictable share"]
    rows: list[list[object]] = [
        [name, f"{share:.1%}"] for name, share in zip(components, found.eigenvalues, strict=True)
    ]
    caption = "The share of each component's variance that the past predicts."
    if found.prepared is not None:
        header += ["chi-square", "df", "p"]
        rows = [row + cells for row, cells in zip(rows, _cells(found.test), strict=True)]
        caption += (
            " Bartlett's chi-square tests whether this component and those above it are all white "
            "noise: a small p says that they are not."
        )
    # Each series has its own units, and so each column of weights has its own digits.
    forms = [digits.to_error(np.abs(column).max() / 10, column) for column in found.matrix.T]
    weights = [
        [name, *(form(weight) for form, weight in zip(forms, row, strict=True))]
        for name, row in zip(components, found.matrix, strict=True)
    ]
    recipe = "Each component is the sum of the series as modelled, less their means, times these."
    blocks: list[Block] = [
        "The series are combined into uncorrelated components of variance 1, from the least "
        "predictable to the most. A component with a share near 0% is a stable relation among the "
        "series. One near 100% is a slow movement that they have in common.",
        Grid(header, rows, caption),
        *found.notes,
        *key,
        Grid(["weights", *names], weights, recipe),
    ]
    if (shares := found.contributions) is not None:
        sources = [
            [name, *(f"{share:.0%}" for share in row)]
            for name, row in zip(components, shares, strict=True)
        ]
        caption = (
            "Each component's variance, by its source: a component's last value, or the shock."
        )
        blocks.append(Grid(["component", *components, "shock"], sources, caption))
    return blocks
