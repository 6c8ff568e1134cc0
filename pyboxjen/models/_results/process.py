"""Models made from given parameters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._analysis.whittle import checked_covariance
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import matrix_stack, real_array, series_vector
from pyboxjen.models._basics.differences import checked_differences
from pyboxjen.models._data.intake import DataLike, column_of, default_names, listed
from pyboxjen.models._data.preparation import prepare
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.methods import checked_method
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, Blocks
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.canonical import Canonical, canonical
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel


class Process(KnownModel):
    """A model with given parameters, in Box and Jenkins's signs.

    `sigma` is the shocks' covariance matrix; a plain number means one series, and one-dimensional
    results. Each coefficient is one matrix or a list of them. Give the `mean` of the differenced
    series or the `constant`, or neither for zero.
    """

    def __init__(
        self,
        *,
        sigma: object = 1.0,
        phi: object = None,
        theta: object = None,
        seasonal_phi: object = None,
        seasonal_theta: object = None,
        mean: object = None,
        constant: object = None,
        d: int = 0,
        seasonal_d: int = 0,
        period: int | None = None,
        names: Sequence[str] | None = None,
    ) -> None:
        covariance = real_array(sigma, "sigma")
        k = len(np.atleast_1d(covariance))
        if not k or covariance.shape not in ((), (k, k)):
            raise InputError(
                f"sigma has shape {covariance.shape}. Give a number or a square matrix."
            )
        if mean is not None and constant is not None:
            raise InputError("The mean and the constant determine each other. Give only one.")
        labels = default_names(k) if names is None else tuple(map(str, np.atleast_1d(names)))
        if len(labels) != k:
            raise InputError(f"There are {len(labels)} names. Give one for each of {k} series.")
        given = phi, seasonal_phi, theta, seasonal_theta
        try:
            factors = [matrix_stack(x, name, k) for name, x in zip(FACTORS, given, strict=True)]
        except InputError as error:
            raise InputError(f"{error} The size of sigma sets the number of series.") from error
        level = series_vector(0.0 if constant is None else constant, "constant", k)
        model = Model(
            Blocks._make([*factors, level]),
            series_vector(0.0 if mean is None else mean, "mean", k),
            checked_covariance(covariance.reshape(k, k), "sigma"),
            checked_differences(d, seasonal_d, period, bool(len(factors[1]) + len(factors[3]))),
        )
        self.__setstate__({"_model": model, "names": labels, "_scalar": not covariance.ndim})

    @classmethod
    def _of(cls, model: Model, names: tuple[str, ...], scalar: bool = True) -> "Process":
        process = object.__new__(cls)
        process.__setstate__({"_model": model, "names": names, "_scalar": scalar})
        return process

    def apply(self, data: DataLike, *, method: str | None = None) -> Fit:
        """This model on `data`, for its likelihood, residuals and forecasts. Nothing is estimated.

        The method is "exact" by default, or "tiao-box" if the autoregression is not stationary.
        """
        model, k = self._model, self._model.k
        default = "exact" if model.stationary else "tiao-box"
        method = checked_method(default if method is None else method)
        prepared = prepare(data)._differenced(model.differences)
        if len(prepared.names) != k:
            raise InputError(f"The data have {len(prepared.names)} columns. Give the model's {k}.")
        if prepared.names == default_names(k):
            prepared = replace(prepared, _data=replace(prepared._data, names=self.names))
        elif self.names not in (default_names(k), prepared.names):
            order = [column_of(name, self.names, "The table") for name in prepared.names]
            raise InputError(
                f"The data's columns are the model's in the order {order}. "
                f"Give them as {listed(self.names)}."
            )
        model = replace(model, differences=prepared._differences)
        if (rows := len(prepared._data.values)) < (fewest := model.fewest_rows(method)):
            raise InputError(f"This model needs {fewest} rows, and there are {rows}. Give more.")
        model.origin_of(method)
        unknown = np.full(k, np.nan)
        nothing = Uncertainty(np.zeros((0, 0)), "constant", unknown, unknown, False)
        held = Restrictions(model.blocks._replace(level=model.constant), "constant")
        return Fit(method, model, prepared, Estimate(held, True, 0, nothing), self._scalar)

    def invertible(self) -> "Process":
        """The twin with the same autocovariances and no moving-average root inside the circle."""
        return Process._of(self._model.invertible(), self.names, self._scalar)

    def canonical(self) -> Canonical:
        """Combinations of the series, from the least predictable to the most."""
        return canonical(self._model.invertible(), self.names, None, self._scalar)

    def summary(self) -> str:
        """The equation with its signs, and the parameters."""
        return _text.paragraphs(
            f"{_summary.title(self)} for {', '.join(self.names)}, with given parameters",
            _summary.equations(self._model),
            _summary.coefficients(self._model, self.names),
            _summary.shocks(self._model, self.names),
            _summary.noted(_summary.root_notes(self._model)),
        )

    def __repr__(self) -> str:
        return f"<Process: {_summary.title(self)} for {', '.join(self.names)}>"
