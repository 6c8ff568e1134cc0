"""All that forecasting needs, without the data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyboxjen import _times
from pyboxjen._files import PathLike
from pyboxjen._habits import guided
from pyboxjen._times import Index
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, whole_number
from pyboxjen.models._data import columns as _columns
from pyboxjen.models._data.intake import DataLike
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.terms import Response, instabilities, warn_if_unstable
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.decomposition import term_inputs
from pyboxjen.models._results.forecast import TransferForecast
from pyboxjen.models._results.forecast_parts import ForecastParts, Origin, coming_inputs, either
from pyboxjen.models._results.known import KnownModel
from pyboxjen.models._results.known_transfer import KnownTransfer
from pyboxjen.models._state import nag_arrays as _nag_arrays
from pyboxjen.models._state.nag_arrays import NagArrays, NoiseOrders
from pyboxjen.models._state.recursions import ArimaState
from pyboxjen.models._storage.record import StateRecord
from pyboxjen.models._storage.transfer import save_state

# Enough row labels to tell weekdays from days, and to find the step between them.
_KEPT_LABELS = 64


class Advance(NamedTuple):
    """A state after new rows, and those rows' effects (inputs, rows), noise and shocks."""

    state: TransferState
    effects: Array
    noise: Array
    shocks: Array


def recent(index: Index) -> Index:
    """The labels that a state keeps."""
    return _times.rows_of(index, -_KEPT_LABELS)


@dataclass(frozen=True, eq=False, repr=False)
class TransferState(KnownTransfer):
    """A transfer function at one moment: its parameters, and the few past values that it needs.

    It comes from `TransferFit.state`, `update`, `from_nag` or `load_model`. It holds no data, so
    its size, and the time to update it, do not grow with the history.

    Attributes
    ----------
    origin : int
        The number of rows that it has seen.
    names : tuple of str
        The output's name, alone.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> table = bj.datasets.load("sales_lead")
    >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
    >>> fit = model.fit(table["sales"], table["lead"])
    >>> fit.state
    <TransferState: sales from lead, with ARIMA(0,1,1) noise, after 150 rows>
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
    def recent_index(self) -> Index:
        """The labels of the last few rows that were seen, or None."""
        return self._index

    @property
    def powers(self) -> Array:
        """The output's Box-Cox λ, alone: 0 for the logarithm, and NaN for no transform."""
        return np.array([self._power])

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

    def update(self, y: DataLike, x: DataLike | None = None) -> TransferState:
        """Take in new rows, and keep the parameters. Dates, if any, must come after the last.

        Parameters
        ----------
        y : array_like, Series, Table or DataFrame
            The new values of the output, in which NaN is a gap; or a table of it and the inputs.
        x : array_like, mapping, Table or DataFrame, optional
            The inputs at the same rows, unless `y` holds them.

        Returns
        -------
        TransferState
            A new state. This one is unchanged.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.state.update([262.9, 264.1], [13.5, 13.6]).origin
        152
        """
        rows = _columns.new_rows(y, x, self.input_names, self.names, after=self._index)
        index = _times.extended_index(
            self._index, self._labelled_rows, rows.index, len(rows.values)
        )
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
        exog: DataLike | None = None,
    ) -> TransferForecast:
        """Forecast the output, given the inputs' future values.

        Parameters
        ----------
        steps : int
            The number of rows to forecast.
        x : array_like, mapping, Table or DataFrame, optional
            The inputs from the row after the origin. Each needs `steps` values less its delay,
            unless it has a model of its own, which goes on from where its values end.
        forecast_by : mapping of str to Fit or Process, optional
            The models that forecast any of the values in `x`, whose errors then count too.
        exog : array_like, mapping, Table or DataFrame, optional
            Another name for `x`.

        Returns
        -------
        TransferForecast
            With the share of each input.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.state.forecast(3).mean.round(1)
        array([262.9, 264.2, 263.5])
        """
        steps = whole_number(steps, "steps", 1)
        found = coming_inputs(either(x, exog), self._terms, self.names, self._index, "x")
        given = {name: series.values[:, 0] for name, series in found.items()}
        forecast = self._forecast_parts(
            steps, given, self._forecasters(forecast_by)
        ).transfer_forecast()
        forecast._warn_if_beyond_range(3)
        return forecast

    def _forecast_parts(
        self, steps: int, given: Mapping[str, Array], forecast_by: Mapping[str, Model]
    ) -> ForecastParts:
        origin = Origin(self.origin, self._terms, self._pasts, self._inputs)
        futures, powers = origin.futures(steps, given, forecast_by), np.array([self._power])
        index = _times.following(self._index, self._labelled_rows, steps)
        with np.errstate(all="ignore"):
            noise = self._noise.project(steps)
        return ForecastParts(self._model, noise, origin, futures, 0.0, powers, self.names, index)

    @classmethod
    def _of(
        cls, output: str, model: Model, terms: tuple[Response, ...], blocks: Sequence[Array]
    ) -> TransferState:
        *pasts, values = blocks
        noise = ArimaState(model, values, np.zeros((0, len(values))))
        return cls(0, (output,), np.nan, terms, tuple(pasts), noise, (None,) * len(pasts), None)

    @classmethod
    def from_nag(
        cls,
        mr: ArrayLike,
        mt: ArrayLike | None,
        para: ArrayLike,
        sttf: ArrayLike,
        *,
        sigma: float,
        names: Sequence[str] | None = None,
    ) -> TransferState:
        """The state that NAG's arrays describe.

        Parameters
        ----------
        mr : array_like
            The noise's orders: (p, d, q, P, D, Q, s).
        mt : array_like or None
            (4, NSER): b, q, p and r for each input, and a last column for the output. None if
            there is no input.
        para : array_like
            The noise's φ, θ, Φ and Θ, each input's ω and δ, and the mean c.
        sttf : array_like
            The state set.
        sigma : float
            The variance of the noise's shocks, which is the last of RMSXY.
        names : sequence of str, optional
            The inputs' and then the output's: by default x1, x2, … and y.

        Returns
        -------
        TransferState
            With an origin of 0.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> orders = [1, 0, 0, 0, 0, 0, 0]
        >>> state = bj.TransferState.from_nag(orders, None, [0.5, 10], [4], sigma=1)
        >>> state.forecast(2).mean
        array([12., 11.])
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
        """The state as NAG's arrays, for the series after their transforms.

        Steps and pulses become ordinary inputs. The arrays have no place for names, dates or the
        inputs' models, nor for the uncertainty about past shocks that a short sample or gap leaves.

        Returns
        -------
        NagArrays
            MR, MT, PARA and STTF.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.state.to_nag().mr
        array([0, 1, 1, 0, 0, 0, 0])
        """
        return _nag_arrays.pack(self._model, self._terms, [*self._pasts, self._noise.values])

    def save(self, path: PathLike, *, inputs: Iterable[PathLike] = ()) -> None:
        """Write the state as JSON, which `load_model` opens in every later release.

        Parameters
        ----------
        path : str or path
            The file to write. It is written whole or not at all.
        inputs : iterable of str or path, default ()
            Files that must not be written over, such as the data.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.state.save("state.json")
        >>> bj.load_model("state.json").origin
        150
        """
        save_state(
            path, StateRecord._make(getattr(self, each.name) for each in fields(self)), inputs
        )

    def summary(self) -> str:
        """The equations with their signs, the parameters and any notes.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> table = bj.datasets.load("sales_lead")
        >>> model = bj.TransferFunction(bj.Input(3, 0, 1), order=(0, 1, 1), constant=True)
        >>> fit = model.fit(table["sales"], table["lead"])
        >>> fit.state.summary().splitlines()[2]
        'sales(t) = 4.7011 / (1 - 0.7258 B) lead(t-3)'
        """
        model, terms = self._model, self._terms
        label = "" if self.last_label is None else f", to {_times.label(self.last_label)}"
        return _text.paragraphs(
            f"Transfer function for {_summary.transfer_title(self, terms)}: "
            f"state after {self.origin} rows{label}",
            self.equations,
            _summary.coefficients(self.coefficients),
            _summary.shocks(model, self.names, terms),
            _summary.noted(self.notes),
        )

    def __repr__(self) -> str:
        title = _summary.transfer_title(self, self._terms)
        return f"<TransferState: {title}, after {self.origin} rows>"
