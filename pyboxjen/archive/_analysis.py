"""The script that repeats a deck's analysis with the modern API.

Only numbers from the deck enter it, never its text.
"""

from typing import Any

_OPENING = '''\
"""{purpose}

{differences}
"""

{standard_imports}

{imports}import pyboxjen as bj

HERE = Path(__file__).resolve().parent
table = bj.read_table(HERE / "data.csv", index="none")
'''
_JOB = 'job = tomllib.loads((HERE / "job.toml").read_text(encoding="utf-8-sig"))\n'

_ARITHMETIC = (
    "- This is double precision. On ibm360 and ieee32 a listing has about six good digits."
)

_MAIN1_DIFFERENCES = f"""\
The correlations and parameters are the listing's, by the same formulas. What will differ:
{_ARITHMETIC}
- With IAVG = 0, BOXJEN fits about the mean but leaves the mean in its residuals. Here it is
  always removed, so the residuals' mean and the forecasts shift by a constant.
- Partial autocorrelations go on past LMAX, where the listing prints zeros."""

_MAIN1 = """
# One row for each of the deck's models: the lags of its differences, KMAX and LMAX.
MODELS = [
{models}]

for number, (differences, kmax, lmax) in enumerate(MODELS, 1):
    print(f"\\nMODEL {{number}}: differences at lags {{differences}}, AR({{lmax}})\\n")
    series = bj.prepare(table, difference_lags=differences)
    try:
        print(bj.acf(series, min(kmax, len(series) - 1)).summary())
        fit = bj.yule_walker(series, lmax)
        print(fit.summary())
        print(bj.acf(fit.residuals, min(kmax, len(fit.residuals) - 1)).summary())
    except bj.InputError as refusal:
        print("The modern API refuses this model:", refusal)
"""

_MAIN2_DIFFERENCES = f"""\
The model and its signs are the deck's: T1 and T2 are thetas. The estimates will differ:
- BOXJEN tries a grid of T1 and T2, and fits the AR part by Yule-Walker at each point. Here all
  are estimated together by exact maximum likelihood, so they may lie between or beyond the grid's
  points. A parameter that the deck held at one value is held here too.
- BOXJEN starts its errors at zero and drops the first terms. Here every term counts.
- With IAVG = 1 the mean is estimated with the rest. With IAVG = 0 it is zero throughout, where
  BOXJEN still took its correlations about the mean.
{_ARITHMETIC}"""

_MAIN2 = """
series = bj.prepare(table, difference_lags={differences})
model = bj.ARIMA(
{arguments})
fit = model.fit(series)
print(fit.summary())
print(fit.check(min({kmax}, len(fit.residuals) - 1)).summary())
print(fit.forecast(12).summary())
"""

_MACORR_DIFFERENCES = f"""\
The correlations, parameters, AIC and eigenvalues are the listing's. What will differ:
- The chi-squared test has Bartlett's degrees of freedom, not the thesis's 2i, so its p-values do.
- The components z* are taken about the mean, and an eigenvector may have the other sign.
- The AIC of order NL is shown, which MPARTL never prints.
{_ARITHMETIC}"""

_MACORR = """
NL = {nl}  # lags, and the highest order
IC = {ic}  # highest order with a canonical analysis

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
{_ARITHMETIC}"""

_FORCST = """
IT = {it}  # row to forecast from
NFORC = {nforc}  # steps

sigma = np.array(job["model"]["sigma"])
process = bj.Process(phi=job["model"]["phi"], sigma=(sigma + sigma.T) / 2, names=table.names)
print("Psi weights:", process.psi_weights(NFORC - 1), sep="\\n")
print(process.apply(table, method="conditional").forecast(NFORC, origin=IT).summary())
"""


def _opening(purpose: str, differences: str, *, reads_job: bool, numpy: bool) -> str:
    return _OPENING.format(
        purpose=purpose,
        differences=differences,
        standard_imports="import tomllib\n" * reads_job + "from pathlib import Path",
        imports="import numpy as np\n\n" * numpy,
    ) + (_JOB if reads_job else "")


def _differences(model: dict[str, int]) -> list[int]:
    return [lag for lag in (model["ndiff1"], model["ndiff2"]) if lag]


def _lags(model: dict[str, int]) -> int:
    """KMAX as BJSTAT uses it, and at least 1."""
    return max(min(model["kmax"], 400), model["lmax"], 1)


def _main1(job: dict[str, Any]) -> str:
    rows = [f"    ({_differences(m)}, {_lags(m)}, {m['lmax']}),\n" for m in job["models"]]
    purpose = "The identification that the deck did with BOXJEN's MAIN1."
    opening = _opening(purpose, _MAIN1_DIFFERENCES, reads_job=False, numpy=False)
    return opening + _MAIN1.format(models="".join(rows))


def _held(search: dict[str, Any], axis: int) -> float | None:
    """The one value that the search gives T1 or T2, or None if it tries several."""
    first, last = search[f"t{axis}min"], search[f"t{axis}max"]
    return float(first) if search[f"nsrt{axis}"] <= 1 or first == last else None


def _main2(job: dict[str, Any]) -> str:
    model, search = job["model"], job["search"]
    t1, t2 = _held(search, 1), _held(search, 2)
    factors = {"theta": [t1], "seasonal_theta": [t2]}
    if search["lsea"] < 2:
        factors = {"theta": [t1, t2], "seasonal_theta": []}
    for values in factors.values():
        while values and values[-1] == 0:
            values.pop()
    arguments = [f"order=({model['lmax']}, 0, {len(factors['theta'])})"]
    if factors["seasonal_theta"]:
        arguments.append(f"seasonal=(0, 0, 1, {search['lsea']})")
    arguments.append(f"constant={model['iavg'] == 1}")
    fixed = [
        f'"{name}": [{", ".join("np.nan" if v is None else repr(v) for v in values)}]'
        for name, values in factors.items()
        if any(value is not None for value in values)
    ]
    if fixed:
        arguments.append(f"fixed={{{', '.join(fixed)}}}")
    body = _MAIN2.format(
        differences=_differences(model),
        arguments="".join(f"    {argument},\n" for argument in arguments),
        kmax=_lags(model),
    )
    purpose = "The estimation that the deck did with BOXJEN's MAIN2."
    return _opening(purpose, _MAIN2_DIFFERENCES, reads_job=False, numpy="np." in body) + body


def _macorr(job: dict[str, Any]) -> str:
    nl, ic = job["model"]["nl"], job["model"]["ic"]
    purpose = "The analysis that the deck did with Booker's MACORR, MPARTL and CANANAL."
    opening = _opening(purpose, _MACORR_DIFFERENCES, reads_job=False, numpy=False)
    return opening + _MACORR.format(nl=nl, ic=max(0, min(ic, max(nl - 1, 1))))


def _forcst(job: dict[str, Any]) -> str:
    purpose = "The forecasts that the deck made with Booker's FORCST."
    opening = _opening(purpose, _FORCST_DIFFERENCES, reads_job=True, numpy=True)
    return opening + _FORCST.format(**job["forecast"])


def _nag(job: dict[str, Any]) -> str:
    from pyboxjen.nag import _examples

    purpose = f"The analysis that the data file did with NAG's {job['program'].upper()}."
    body = _examples.analysis_source(job["program"])
    opening = _opening(
        purpose,
        "The parameters come from job.toml. A comment below says whether any figure will differ.",
        reads_job=True,
        numpy="np." in body,
    )
    return f'{opening}parameters = job["parameters"]\n\n{body}'


def analysis_text(job: dict[str, Any]) -> str:
    writers = {"main1": _main1, "main2": _main2, "macorr": _macorr, "forcst": _forcst}
    return writers.get(job["program"], _nag)(job)
