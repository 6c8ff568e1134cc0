"""Each example program's analysis with the modern API, as the body of a script."""

_G13DBF = """\
# These are the listing's figures, from the same recursion. Here it is called with the lag first,
# and with each matrix transposed, so that the row's series leads the column's.
k = len(table.names)
covariances = table.values.reshape(-1, k, k).swapaxes(1, 2).copy()
# G13DBF reads only one triangle of lag 0.
covariances[0] = np.tril(covariances[0]) + np.tril(covariances[0], -1).T
recursion = bj.whittle_recursion(covariances[: parameters["nk"] + 1])

ratios = np.exp(recursion.log_determinants - recursion.log_determinants[0])
np.set_printoptions(precision=5, suppress=True)
print("Valid lags:", recursion.order)
print("Multivariate partial autocorrelations:", 1 - ratios[1:] / ratios[:-1])
print("Error variance ratios:", ratios[1:])
print("Prediction error variances:", recursion.sigma[1:], sep="\\n")
print("Last backward prediction error variances:", recursion.backward_sigma[-1], sep="\\n")
if recursion.order:
    print("Prediction coefficients:", recursion.forward[-1], sep="\\n")
    print("Backward prediction coefficients:", recursion.backward[-1], sep="\\n")
"""

_G13BHF = """\
# These are the listing's figures, from the same calculation, with 95% limits added.
# MT has a column for each input, and a last one for the output.
mt = np.transpose([*parameters["mt"], [0, 0, 0, 0]])
*input_variances, variance = parameters["rmsxy"]
state = bj.TransferState.from_nag(
    parameters["mr"], mt, parameters["para"], parameters["sttf"], sigma=variance
)

# An input with a variance was itself forecast, which widens the limits.
models = {}
for name, orders, values, sigma in zip(
    state.input_names, parameters["mrx"], parameters["parx"], input_variances, strict=True
):
    p, d, q, seasonal_p, seasonal_d, seasonal_q, period = orders
    phi, theta, seasonal_phi, seasonal_theta = np.split(values, np.cumsum([p, q, seasonal_p]))
    if sigma:
        models[name] = bj.Process(
            sigma=sigma,
            phi=phi,
            theta=theta,
            seasonal_phi=seasonal_phi,
            seasonal_theta=seasonal_theta,
            d=d,
            seasonal_d=seasonal_d,
            period=period,
        )
        if not models[name].is_invertible:
            print(f"The model of {name} is not invertible, so the listing's FSD may be too small.")

future = table.values if state.input_names else None
forecast = state.forecast(len(table), future, forecast_by=models)
print(state.summary(), forecast.summary(), sep="\\n\\n")
for name, values in {**forecast.components, "noise": forecast.noise}.items():
    print(f"Component of {name}:", values.round(4))
"""


def analysis_source(program: str) -> str:
    """The script's body. It expects `bj`, `np`, `parameters` and `table` to be defined."""
    return {"g13dbf": _G13DBF, "g13bhf": _G13BHF}[program]
