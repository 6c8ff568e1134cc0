"""All that forecasting needs, without the data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from pyboxjen import _times
from pyboxjen._files import PathLike
from pyboxjen._times import Index
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, whole_number
from pyboxjen.models._basics.habits import guided
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response, instabilities, term_values, warn_if_unstable
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.decomposition import term_inputs
from pyboxjen.models._results.forecast import TransferForecast
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.known_transfer import KnownTransfer
from pyboxjen.models._results.outlook import Origin, Outlook, coming_inputs
from pyboxjen.models._state import nag_arrays as _nag_arrays
from pyboxjen.models._state.nag_arrays import NagArrays, NoiseOrders
from pyboxjen.models._state.recursions import ArimaState
from pyboxjen.models._storage.record import StateRecord
from pyboxjen.models._storage.transfer import save_state

# Enough row labels to tell weekdays from days, and to find the step between them.
_KEPT_LABELS = 64


class Advance(NamedTuple):
    """A state after new rows, and those rows' effects (inputs, rows), noise and shocks."""

    state: "TransferState"
    effects: Array
    noise: Array
    shocks: Array


def recent(index: Index) -> Index:
    """The labels that a state keeps."""
    return _times.rows_of(index, -_KEPT_LABELS)


@dataclass(frozen=True, eq=False, repr=False)
class TransferState(KnownTransfer):
    """A model at one moment: its parameters and the few past values that its equations hold.

    It comes from `TransferFit.state`, `update`, `from_nag` or `load_model`. `origin` counts the
    rows that it has seen. Its size, and the time to update it, do not grow with them.
    """

    origin: int
    names: tuple[str, ...]
    _power: float
    _terms: tuple[Response, ...]
    _pasts: tuple[Array, ...]
    _noise: ArimaState
    _inputs: tuple[ArimaState | None, ...]
    _index: Index

    def __post_init__(self) -> None:
        super().__post_init__()
        vars(self).update(_model=self._noise.model, _scalar=True)

    @property
    def last_label(self) -> object:
        """The date or other label of the last row seen, or None."""
        return None if self._index is None else self._index[-1]

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this model, in sentences."""
        return (*instabilities(self._terms), *_summary.root_notes(self._model))

    @property
    def _labelled_rows(self) -> int:
        return 0 if self._index is None else len(self._index)

    def _advance(self, inputs: Sequence[Array], output: Array) -> Advance:
        with np.errstate(all="ignore"):
            moves = [
                term.advance(past, x)
                for term, past, x in zip(self._terms, self._pasts, inputs, strict=True)
            ]
            effects = np.reshape([z for _, z in moves], (-1, len(output)))
            series = output - effects.sum(axis=0)
            # An effect that overflowed must not pass for a gap.
            series[np.isnan(series) & ~np.isnan(output)] = np.inf
            noise, shocks = self._noise.advance(series)
            owns = tuple(
                own and own.advance(x)[0] for own, x in zip(self._inputs, inputs, strict=True)
            )
        pasts, origin = tuple(past for past, _ in moves), self.origin + len(output)
        state = replace(self, origin=origin, _pasts=pasts, _noise=noise, _inputs=owns)
        return Advance(state, effects, series, shocks)

    def update(self, y: DataLike, x: DataLike | None = None) -> "TransferState":
        """The state after new rows of the output and the inputs; dates, if any, must continue.

        `y` may be a table that holds them all by name, and the output may have gaps. The parameters
        stay as they are.
        """
        rows = _columns.new_rows(y, x, self.input_names, self.names, after=self._index)
        index = _times.joined(self._index, self._labelled_rows, rows.index, len(rows.values))
        output = _columns.levels(_columns.split(rows, len(self.input_names))[1], [self._power])[0]
        state = self._advance(term_inputs(self._terms, rows, self.origin), output).state
        if not np.isfinite(state.to_nag().sttf).all():
            raise InputError(
                "The state overflowed in these rows: a denominator is unstable, or the moving "
                "average is not invertible. Check the parameters."
            )
        return replace(state, _index=recent(index))

    @guided("state.forecast(steps, x)")
    def forecast(
        self,
        steps: int,
        x: DataLike | None = None,
        *,
        forecast_by: Mapping[str, KnownModel] | None = None,
    ) -> TransferForecast:
        """Forecast `steps` rows of the output, given the inputs' future values `x`.

        An input needs `steps` less its delay, and its column may end early, in NaN. Values in `x`
        count as known; an input with a model of its own is forecast from where they end, and that
        adds to the standard errors. If the values are forecasts made elsewhere, name their ARIMA
        fits or Processes in `forecast_by`.
        """
        steps = whole_number(steps, "steps", 1)
        found = coming_inputs(x, self._terms, self.names, self._index, "x")
        given = {name: series.values[:, 0] for name, series in found.items()}
        return self._outlook(steps, given, self._forecasters(forecast_by)).transfer_forecast()

    def _outlook(
        self, steps: int, given: Mapping[str, Array], forecast_by: Mapping[str, Model]
    ) -> Outlook:
        origin = Origin(self.origin, self._terms, self._pasts, self._inputs)
        futures, powers = origin.futures(steps, given, forecast_by), np.array([self._power])
        index = _times.following(self._index, self._labelled_rows, steps)
        with np.errstate(all="ignore"):
            noise = self._noise.project(steps)
        return Outlook(self._model, noise, origin, futures, 0.0, powers, self.names, index)

    @classmethod
    def _of(
        cls, output: str, model: Model, terms: tuple[Response, ...], blocks: Sequence[Array]
    ) -> "TransferState":
        *pasts, values = blocks
        noise = ArimaState(model, values, np.zeros((0, len(values))))
        return cls(0, (output,), np.nan, terms, tuple(pasts), noise, (None,) * len(pasts), None)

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
        state = cls._of(labels[-1], *_nag_arrays.unpack(noise, inputs, *arrays, variance, labels))
        warn_if_unstable(state._terms)
        return state

    def to_nag(self) -> NagArrays:
        """MR, MT, PARA and STTF, for the series after their transforms.

        Steps and pulses become ordinary inputs. NAG's arrays have no place for names, dates, the
        inputs' models, or the uncertainty about past shocks that a short sample or a gap leaves.
        """
        return _nag_arrays.pack(self._model, self._terms, [*self._pasts, self._noise.values])

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the state as JSON for `load_model`, whole or not at all, never over `inputs`."""
        save_state(
            path, StateRecord._make(getattr(self, each.name) for each in fields(self)), inputs
        )

    def summary(self) -> str:
        """The equations with their signs, the parameters and any notes."""
        model, terms = self._model, self._terms
        label = "" if self.last_label is None else f", to {_times.label(self.last_label)}"
        values = dict(zip(_summary.term_labels(terms), term_values(terms).tolist(), strict=True))
        return _text.paragraphs(
            f"Transfer function for {_summary.transfer_title(self, terms)}: "
            f"state after {self.origin} rows{label}",
            _summary.transfer_equations(model, terms, self.names[0], self._power),
            _summary.coefficients(model, self.names, values, with_constant=False),
            _summary.shocks(model, self.names, terms),
            _summary.noted(self.notes),
        )

    def __repr__(self) -> str:
        title = _summary.transfer_title(self, self._terms)
        return f"<TransferState: {title}, after {self.origin} rows>"
