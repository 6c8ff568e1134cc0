"""The scripts that repeat a BOXJEN job's analysis with the modern API."""

from pyboxjen.archive._programs.program import Content
from pyboxjen.archive._programs.script import ARITHMETIC, script

_MAIN1_DIFFERENCES = f"""\
The correlations and parameters are the listing's, by the same formulas. What will differ:
{ARITHMETIC}
- With IAVG = 0, BOXJEN fits about the mean but leaves the mean in its residuals. Here it is
  always removed, so the residuals' mean and the forecasts shift by a constant.
- Partial autocorrelations go on past LMAX, where the listing prints zeros."""

_MAIN1_SETTINGS = """
# One row for each of the job's models: the lags of its differences, KMAX and LMAX.
MODELS = [
{models}]
"""

_MAIN1 = """
for number, (differences, kmax, lmax) in enumerate(MODELS, 1):
    print(f"\\nMODEL {number}: differences at lags {differences}, AR({lmax})\\n")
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
{ARITHMETIC}"""

_MAIN2 = """
series = bj.prepare(table, difference_lags={differences})
model = bj.ARIMA(
{arguments})
fit = model.fit(series)
print(fit.summary())
print(fit.check(min({kmax}, len(fit.residuals) - 1)).summary())
print(fit.forecast(12).summary())
"""


def _differences(model: dict[str, int]) -> list[int]:
    return [lag for lag in (model["ndiff1"], model["ndiff2"]) if lag]


def _lags(model: dict[str, int]) -> int:
    """KMAX as BJSTAT uses it, and at least 1."""
    return max(min(model["kmax"], 400), model["lmax"], 1)


def main1(job: Content) -> str:
    rows = [f"    ({_differences(m)}, {_lags(m)}, {m['lmax']}),\n" for m in job["models"]]
    purpose = "The identification that job.toml does with BOXJEN's MAIN1."
    return script(purpose, _MAIN1_DIFFERENCES, _MAIN1, _MAIN1_SETTINGS.format(models="".join(rows)))


def _held(search: Content, axis: int) -> float | None:
    """The one value that the search gives T1 or T2, or None if it tries several."""
    first, last = search[f"t{axis}min"], search[f"t{axis}max"]
    return float(first) if search[f"nsrt{axis}"] <= 1 or first == last else None


def main2(job: Content) -> str:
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
    purpose = "The estimation that job.toml does with BOXJEN's MAIN2."
    return script(purpose, _MAIN2_DIFFERENCES, body)
