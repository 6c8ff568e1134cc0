"""Identifying a transfer function from a prewhitened cross-correlation."""

from pyboxjen.errors import InputError
from pyboxjen.models._data.columns import prepared_pair
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.prewhitened import Prewhitened, autoregression, correlate, whiten
from pyboxjen.models._specification.varma import VARMA


def prewhiten(
    y: DataLike, x: DataLike, model: VARMA | KnownModel | None = None, *, lags: int | None = None
) -> Prewhitened:
    """Filter the input x to white noise, filter the output y alike, and correlate them.

    `model` is the input's: an ARIMA to be fitted, a fit or a Process. Its differences apply to
    both series. By default it is the autoregression with the best AIC. For a transform, or
    differences without a model, pass `prepare(...)` of the series.
    """
    output, series = prepared_pair(y, x)
    if model is None:
        model = autoregression(series)
    elif isinstance(model, VARMA):
        model = model.fit(series if isinstance(x, Prepared) else series._data)
    if not isinstance(model, KnownModel) or len(model.names) != 1:
        raise InputError(f"model is {model!r}. Give an ARIMA, a fit or a Process of one series.")
    if isinstance(model, Fit) and not isinstance(x, Prepared):
        own = model.prepared
        series = Prepared(series._data, own.powers, own.trend, own.outliers, own._differences)
    differences = model._model.differences
    for prepared in (series, output):
        if prepared._differences.lost and sorted(prepared._differences.lags) != sorted(
            differences.lags
        ):
            raise InputError(
                f"{prepared.names[0]!r} is differenced otherwise than the input's model. Give the "
                "differences once, in the model."
            )
    if len(output._levels) < (needed := differences.lost + model._model.ar.degree + 3):
        raise InputError(f"This model needs {needed} rows, and there are {len(output._levels)}.")
    shocks, filtered = (
        whiten(model._model, prepared._levels[:, 0]) for prepared in (series, output)
    )
    return correlate(shocks, filtered, (series.names[0], output.names[0]), lags, model)
