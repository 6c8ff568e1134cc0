"""What follows from a transfer function's parameters alone."""

from collections.abc import Iterable, Mapping

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, read_only, whole_number
from pyboxjen.models._basics.filters import impulse
from pyboxjen.models._data.intake import listed
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import observed_names
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.noise import NoiseParameters
from pyboxjen.models._results.process import Process


class KnownTransfer(NoiseParameters):
    """y = z₁ + … + zₘ + n, with δ(B) z = ω(B) x(t − delay) for each input and ARIMA noise n.

    The signs are Box and Jenkins's: ω(B) = ω₀ − ω₁B − …, δ(B) = 1 − δ₁B − …, θ(B) = 1 − θ₁B − ….
    What belongs to the inputs comes in dictionaries, by name and in the model's order.
    """

    _shows_constant = False

    @property
    def powers(self) -> Array:
        """The output's Box-Cox λ, alone: 0 for the logarithm, and NaN for no transform."""
        raise NotImplementedError

    @property
    def equations(self) -> str:
        """The equations of the output, the noise and any inputs' models, as plain text."""
        return _summary.transfer_equations(self._model, self._terms, self.names[0], self.powers[0])

    @property
    def input_powers(self) -> dict[str, float]:
        """Each input's Box-Cox λ: 0 for the logarithm, and NaN for no transform."""
        return {response.name: response.power for response in self._terms}

    def _by_input(self, values: Iterable[Array]) -> dict[str, Array]:
        return {
            response.name: read_only(item)
            for response, item in zip(self._terms, values, strict=True)
        }

    @property
    def input_names(self) -> tuple[str, ...]:
        """The names of the inputs that are data. Steps and pulses need none, and are left out."""
        return observed_names(self._terms)

    @property
    def delay(self) -> dict[str, int]:
        """Each input's delay."""
        return {response.name: response.delay for response in self._terms}

    @property
    def omega(self) -> dict[str, Array]:
        """Each input's ω₀, ω₁, …."""
        return self._by_input(response.omega for response in self._terms)

    @property
    def delta(self) -> dict[str, Array]:
        """Each input's δ₁, δ₂, …."""
        return self._by_input(response.delta for response in self._terms)

    @property
    def gain(self) -> dict[str, float]:
        """The final effect of a unit step in each input; NaN if its denominator is unstable."""
        return {response.name: response.gain for response in self._terms}

    @property
    def is_stable(self) -> bool:
        """Whether every denominator has its roots outside the unit circle."""
        return all(response.stable for response in self._terms)

    @property
    def input_models(self) -> dict[str, Process]:
        """The ARIMA models of the inputs that have one."""
        return {r.name: Process._of(r.model, (r.name,)) for r in self._terms if r.model}

    @property
    def noise_model(self) -> Process:
        """The noise's model, for its roots, weights and simulations."""
        return Process._of(self._model, ("noise",))

    def impulse_response(self, lags: int) -> dict[str, Array]:
        """The effect of a unit pulse in each input: v₀, v₁, … in z = v(B) x.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        dict of str to ndarray
            By input, from lag 0.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.impulse_response(5)["lead"].round(1)
        array([0. , 0. , 0. , 4.7, 3.4, 2.5])
        """
        pulse = impulse(whole_number(lags, "lags") + 1)
        return self._by_input(response.from_rest(pulse) for response in self._terms)

    def step_response(self, lags: int) -> dict[str, Array]:
        """The effect of a unit step in each input.

        Parameters
        ----------
        lags : int
            The last lag.

        Returns
        -------
        dict of str to ndarray
            By input, from lag 0.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.step_response(5)["lead"].round(1)
        array([ 0. ,  0. ,  0. ,  4.7,  8.1, 10.6])
        """
        return self._by_input(weights.cumsum() for weights in self.impulse_response(lags).values())

    def _forecasters(self, models: Mapping[str, KnownModel] | None) -> dict[str, Model]:
        """The checked models that, the user says, forecast some of the inputs."""
        powers = {term.name: term.power for term in self._terms if term.event is None}
        models = {} if models is None else models
        if not isinstance(models, Mapping) or not set(models) <= set(powers):
            raise InputError(f"forecast_by must map some of {listed(powers)} to their models.")
        for name, model in models.items():
            if not isinstance(model, KnownModel) or len(model.names) != 1:
                raise InputError(
                    f"forecast_by[{name!r}] is {model!r}. Give a fit or a Process of one series."
                )
            if isinstance(model, Fit) and not np.array_equal(
                model.prepared.powers, [powers[name]], equal_nan=True
            ):
                raise InputError(
                    f"forecast_by[{name!r}] was fitted under another transform than the input's. "
                    "Use the same transform for both."
                )
        return {name: model._model.invertible() for name, model in models.items()}
