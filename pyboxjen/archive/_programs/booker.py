"""The two main programs for Booker's routines: one analyses, and one forecasts."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from pyboxjen.archive._programs.card_decks import (
    as_text,
    data_cards,
    fields_used,
    in_groups,
    integer_card,
    job_content,
    run_port,
    variables_of,
)
from pyboxjen.archive._programs.program import Content, Key, Parts, Program, Rows, Section
from pyboxjen.archive._programs.script import ARITHMETIC, script
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card, Field

_MACORR_SECTIONS = {
    "model": Section(
        (
            Key("nl", "integer", "lags to correlate, and the highest order to fit; up to 10"),
            Key("ic", "integer", "highest order to get a canonical analysis, or 0 for none"),
        )
    )
}
_FORCST_SECTIONS = {
    "model": Section(
        (
            Key("phi", "matrices", "autoregressive matrices, lag 1 first, row by row"),
            Key("sigma", "matrix", "covariance matrix of the residuals"),
        )
    ),
    "forecast": Section(
        (
            Key("it", "integer", "row of the data to forecast from"),
            Key("nforc", "integer", "steps to forecast, up to 10"),
        )
    ),
}

_MACORR_DIFFERENCES = f"""\
The correlations, parameters, AIC and eigenvalues are the listing's. What will differ:
- The chi-squared test has Bartlett's degrees of freedom, not the thesis's 2i, so its p-values do.
- The components z* are taken about the mean, and an eigenvector may have the other sign.
- The AIC of order NL is shown, which MPARTL never prints.
{ARITHMETIC}"""

_MACORR_SETTINGS = """
NL = {nl}  # lags, and the highest order
IC = {ic}  # highest order with a canonical analysis
"""

_MACORR_BODY = """
print(bj.cross_correlations(table, lags=NL).summary())
print(bj.whittle(table, NL).summary())
for order in range(1, IC + 1):
    fit = bj.yule_walker(table, order)
    print(fit.summary())
    print(fit.canonical().summary())
"""

_FORCST_DIFFERENCES = f"""\
The forecasts, standard errors and psi weights are the listing's. What will differ:
- The limits are at 1.96 standard errors, where the thesis drew them at 2.
- SIGMA is made exactly symmetric, where FORCST takes it as punched.
{ARITHMETIC}"""

_FORCST_SETTINGS = """
IT = {it}  # row to forecast from
NFORC = {nforc}  # steps
"""

_FORCST_BODY = """
sigma = np.array(job["model"]["sigma"])
process = bj.Process(phi=job["model"]["phi"], sigma=(sigma + sigma.T) / 2, names=table.names)
print("Psi weights:", process.psi_weights(NFORC - 1), sep="\\n")
print(process.apply(table, method="conditional").forecast(NFORC, origin=IT).summary())
"""


def _has_sizes(count: int, cards: Sequence[Card], _blanks: str, _machine: str | None) -> bool:
    return len(cards) > 1 and fields_used(cards[1]) >= count


def _take_apart(sections: dict[str, Section], _: Sequence[Card], fields: Sequence[Field]) -> Parts:
    read = variables_of(fields)
    count = int(read["nseries"][0])
    for name in ("phi", "sigma"):
        read[name] = in_groups(in_groups(read[name], count), count)
    read["phi"] = [read["phi"]]
    names = [f"z{number + 1}" for number in range(count)]
    return Parts(job_content(read, sections), names, in_groups(read["z"], count))


def _deck(parts: Parts, sizes: Sequence[int], matrices: Sequence[tuple[str, Rows]]) -> str:
    job, _, rows = parts
    count = len(rows[0])
    reads = [(f"data row {number}, series {{}}", row) for number, row in enumerate(rows, 1)]
    for name, matrix in matrices:
        if {len(matrix), *map(len, matrix)} != {count}:
            raise InputError(
                f"[model] {name}: the data have {count} series, so each matrix must have "
                f"{count} rows of {count} numbers."
            )
        reads += [(f"{name}, column {{}}", [Decimal(value) for value in row]) for row in matrix]
    form, *data = data_cards(job, reads)
    return as_text([form, integer_card(len(rows), count, *sizes), *data])


def _macorr_deck(parts: Parts) -> str:
    return _deck(parts, [parts.job["model"]["nl"], parts.job["model"]["ic"]], [])


def _forcst_deck(parts: Parts) -> str:
    model, forecast = parts.job["model"], parts.job["forecast"]
    matrices = [*(("phi", phi) for phi in model["phi"]), ("sigma", model["sigma"])]
    return _deck(parts, [len(model["phi"]), forecast["it"], forecast["nforc"]], matrices)


def _macorr_script(job: Content) -> str:
    nl, ic = job["model"]["nl"], job["model"]["ic"]
    purpose = "The analysis that job.toml does with Booker's MACORR, MPARTL and CANANAL."
    settings = _MACORR_SETTINGS.format(nl=nl, ic=max(0, min(ic, max(nl - 1, 1))))
    return script(purpose, _MACORR_DIFFERENCES, _MACORR_BODY, settings)


def _forcst_script(job: Content) -> str:
    purpose = "The forecasts that job.toml makes with Booker's FORCST."
    settings = _FORCST_SETTINGS.format(**job["forecast"])
    return script(purpose, _FORCST_DIFFERENCES, _FORCST_BODY, settings)


def _macorr_starter(rows: Rows) -> Content:
    # Each lag adds a parameter to each equation for every series.
    return {"model": {"nl": max(1, min(3, len(rows) // (2 * len(rows[0])))), "ic": 1}}


MACORR = Program(
    name="macorr",
    machine="ieee64",
    opening="AUTOCOVARIANCE MATRICES C(K)",
    fits=partial(_has_sizes, 3),
    run=partial(run_port, "macorr", "booker.macorr_main"),
    sections=_MACORR_SECTIONS,
    take_apart=partial(_take_apart, _MACORR_SECTIONS),
    deck_text=_macorr_deck,
    script=_macorr_script,
    starter=_macorr_starter,
)
FORCST = Program(
    name="forcst",
    machine="ieee64",
    opening="MATRIX PSI( 0)",
    fits=partial(_has_sizes, 5),
    run=partial(run_port, "forcst", "booker.forcst_main"),
    sections=_FORCST_SECTIONS,
    take_apart=partial(_take_apart, _FORCST_SECTIONS),
    deck_text=_forcst_deck,
    script=_forcst_script,
)
