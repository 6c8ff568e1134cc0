"""All that forecasting needs, without the data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pyboxjen._files import PathLike
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, whole_number
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data
from pyboxjen.models._engine.terms import KnownTransfer, System
from pyboxjen.models._results import transfer_summary as _summary
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.transfer_forecast import (
    TransferForecast,
    forecast_from,
    forecasters,
    future_of,
)
from pyboxjen.models._state import nag_arrays as _nag_arrays
from pyboxjen.models._state.nag_arrays import NagArrays, NoiseOrders
from pyboxjen.models._state.recursions import Arima, ArimaState

# Enough row labels to tell weekdays from days, and to find the step between them.
_KEPT_LABELS = 64


class Advance(NamedTuple):
    """A state after new rows, and those rows' effects (inputs, rows), noise and shocks."""

    state: "TransferState"
    effects: Array
    noise: Array
    shocks: Array


def recent(index: _dates.Index) -> _dates.Index:
    """The labels that a state keeps."""
    return _dates.rows_of(index, -_KEPT_LABELS)


def series_of(system: System, data: Data, first: int) -> tuple[list[Array], Array]:
    """Every input and the output, transformed, for the rows of `data` from row `first`."""
    *observed, output = _columns.levels(data, [*(r.power for r in system.observed), system.power])
    columns = iter(observed)
    return [
        next(columns) if response.event is None else response.event.values(first, len(output))
        for response in system.responses
    ], output


@dataclass(frozen=True, eq=False, repr=False)
class TransferState(KnownTransfer):
    """A model at one moment: its parameters and the few past values that its equations hold.

    It comes from `TransferFit.state`, `update`, `from_nag` or `load_model`. `origin` counts the
    rows that it has seen. Its size, and the time to update it, do not grow with them.
    """

    origin: int
    _system: System
    _pasts: tuple[Array, ...]
    _noise: ArimaState
    _inputs: tuple[ArimaState | None, ...]
    _index: _dates.Index

    @property
    def last_label(self) -> object:
        """The date or other label of the last row seen, or None."""
        return None if self._index is None else self._index[-1]

    def _advance(self, inputs: Sequence[Array], output: Array) -> Advance:
        with np.errstate(all="ignore"):
            moves = [
                response.advance(past, x)
                for response, past, x in zip(
                    self._system.responses, self._pasts, inputs, strict=True
                )
            ]
            effects = np.reshape([z for _, z in moves], (-1, len(output)))
            series = output - effects.sum(axis=0)
            noise, shocks = self._noise.advance(series)
            owns = tuple(
                own and own.advance(x)[0] for own, x in zip(self._inputs, inputs, strict=True)
            )
        pasts, origin = tuple(past for past, _ in moves), self.origin + len(output)
        state = replace(self, origin=origin, _pasts=pasts, _noise=noise, _inputs=owns)
        return Advance(state, effects, series, shocks)

    def _labels_with(self, new: Data) -> _dates.Index:
        known = 0 if self._index is None else len(self._index)
        return _dates.joined(self._index, known, new.index, len(new.values))

    def update(self, y: object, x: object = None) -> "TransferState":
        """The state after new rows of the output and the inputs; dates, if any, must continue.

        `y` may be a table that holds them all by name. The parameters stay as they are.
        """
        rows = _columns.new_rows(y, x, self.input_names, self._system.output)
        index = recent(self._labels_with(rows))
        state = self._advance(*series_of(self._system, rows, self.origin)).state
        if not np.isfinite(state.to_nag().sttf).all():
            raise InputError(
                "The state overflowed in these rows: a denominator is unstable, or the moving "
                "average is not invertible. Check the parameters."
            )
        return replace(state, _index=index)

    def forecast(
        self, steps: int, x: object = None, *, forecast_by: Mapping[str, KnownModel] | None = None
    ) -> TransferForecast:
        """Forecast `steps` rows of the output, given the inputs' future values `x`.

        An input needs `steps` less its delay, and its column may end early, in NaN. Values in `x`
        count as known; an input with a model of its own is forecast from where they end, and that
        adds to the standard errors. If the values are forecasts made elsewhere, name their ARIMA
        fits or Processes in `forecast_by`.
        """
        steps, system, given = whole_number(steps, "steps", 1), self._system, {}
        found = _columns.future_inputs(x, self.input_names, system.output)
        for response in system.observed:
            if (series := found.get(response.name)) is not None:
                self._labels_with(series)
                given[response.name] = _columns.levels(series, [response.power])[0]
        sources = {} if forecast_by is None else dict(forecasters(forecast_by, system))
        return self._forecast(steps, given, sources)

    def _forecast(
        self, steps: int, given: Mapping[str, Array], sources: Mapping[str, Arima]
    ) -> TransferForecast:
        system, futures = self._system, []
        known = 0 if self._index is None else len(self._index)
        index = _dates.following(self._index, known, steps)
        with np.errstate(all="ignore"):
            for response, past, own in zip(
                system.responses, self._pasts, self._inputs, strict=True
            ):
                name, event = response.name, response.event
                values = event.values(self.origin, steps) if event else given.get(name, np.zeros(0))
                futures.append(future_of(response, past, steps, values, own, sources.get(name)))
            return forecast_from(system, self._noise, futures, self.origin, index, steps)

    @classmethod
    def _of(cls, system: System, blocks: Sequence[Array]) -> "TransferState":
        *pasts, values = blocks
        noise = ArimaState(system.noise, values, np.zeros((0, len(values))))
        return cls(0, system, tuple(pasts), noise, (None,) * len(pasts), None)

    @classmethod
    def from_nag(
        cls,
        mr: object,
        mt: object,
        para: object,
        sttf: object,
        *,
        sigma: float,
        names: Sequence[str] | None = None,
    ) -> "TransferState":
        """The state that NAG's arrays describe. MT is (4, NSER), with a last column for the output.

        `mt` may be None if there is no input. `sigma` is the variance of the noise's shocks, the
        last of RMSXY. `names` are those of the inputs and then the output.
        """
        noise, inputs = (
            NoiseOrders.checked(mr, "MR"),
            [] if mt is None else _nag_arrays.input_orders(mt),
        )
        labels = [*_columns.input_names(len(inputs)), _columns.OUTPUT]
        if names is not None:
            labels = list(map(str, np.atleast_1d(names)))
            if not len(labels) == len(set(labels)) == len(inputs) + 1:
                raise InputError(
                    f"names is {names!r}. Give {len(inputs) + 1} different names: the inputs' and "
                    "then the output's."
                )
        arrays = _nag_arrays.vector(para, "PARA"), _nag_arrays.vector(sttf, "STTF")
        variance = _nag_arrays.variance(sigma, "sigma")
        state = cls._of(*_nag_arrays.unpack(noise, inputs, *arrays, variance, labels))
        state._system.warn_if_unstable()
        return state

    def to_nag(self) -> NagArrays:
        """MR, MT, PARA and STTF, for the series after their transforms.

        Steps and pulses become ordinary inputs. NAG's arrays have no place for names, dates, the
        inputs' models, or the doubt about past shocks that a short sample leaves.
        """
        return _nag_arrays.pack(self._system, [*self._pasts, self._noise.values])

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the state as JSON for `load_model`, whole or not at all, never over `inputs`."""
        from pyboxjen.models._storage.transfer import save_state

        save_state(path, self, inputs)

    def summary(self) -> str:
        """The equations with their signs, the parameters and any notes."""
        label = "" if self.last_label is None else f", to {_dates.label(self.last_label)}"
        return _summary.describe(
            self, f"state after {self.origin} rows{label}", None, "", self.notes
        )

    def __repr__(self) -> str:
        return f"<TransferState: {_summary.title(self)}, after {self.origin} rows>"
