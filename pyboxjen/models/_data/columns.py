"""Finding the output and each input in what users pass, and lining up their rows."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np

from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data import dates as _dates
from pyboxjen.models._data.intake import Data, as_data, as_rows, default_names, listed
from pyboxjen.models._data.preparation import Prepared

OUTPUT = "y"


def input_names(count: int) -> tuple[str, ...]:
    """The names of inputs that came without any."""
    return tuple(f"x{column + 1}" for column in range(count))


def labels_of(data: Any) -> list[Any] | None:
    """The keys of the columns, or None if they have only positions."""
    if isinstance(data, Mapping):
        return list(data)
    if not hasattr(data, "__getitem__"):
        return None
    if hasattr(data, "columns"):
        keys = list(data.columns)
    elif getattr(data, "ndim", 2) == 1:
        keys = [getattr(data, "name", None)]
    else:
        keys = list(getattr(data, "names", [None]))
    return None if keys in ([None], list(range(len(keys)))) else keys


def _refuse_gap(series: Data, name: str) -> None:
    if len(gaps := np.flatnonzero(np.isnan(series.values[:, 0]))):
        row = int(gaps[0])
        date = "" if is_numbered(series.index) else f" ({_dates.label(series.index[row])})"
        raise InputError(
            f"The input {name!r} has no value at row {row}{date}, counting from 0. Only the "
            "output may have gaps: fill this one, for example from the input's own model with "
            "ARIMA(order).fit(x).interpolated.mean, or cut the sample."
        )


def _checked(data: Any, role: str, ragged: bool = False) -> Data:
    if hasattr(data, "interval") and hasattr(data, "stderr"):
        raise InputError(
            f"{role} is a Forecast. Give its mean, and name its model in forecast_by so that the "
            "standard errors allow for it."
        )
    if isinstance(data, Prepared):
        raise InputError(
            f"{role} is prepared data. Give the series themselves: the model has its own "
            "transform and differences."
        )
    try:
        data = [data] if np.isscalar(data) or getattr(data, "ndim", 1) == 0 else data
        if ragged and isinstance(data, Sized) and not len(data):
            return Data(np.full((1, 1), np.nan), ("",), None)
        return as_rows(data) if ragged else as_data(data)
    except InputError as error:
        raise InputError(f"{role}: {error}") from error


def width_of(x: Any) -> int:
    """The number of columns."""
    return len(_checked(x, "x").names)


def one_series(data: Any, role: str, name: str, ragged: bool = False) -> Data:
    """One checked column, which is called `name` if it has no name of its own."""
    series = _checked(data, role, ragged)
    if len(series.names) != 1:
        raise InputError(f"{role} has {len(series.names)} columns. Give one series.")
    unnamed = labels_of(data) is None and series.names == default_names(1)
    return Data(series.values, (name,) if unnamed else series.names, series.index)


def _by_position(x: Any, names: Sequence[str], ragged: bool) -> dict[str, Data]:
    if isinstance(x, Mapping):
        columns = [one_series(column, f"x[{key!r}]", "", ragged) for key, column in x.items()]
    else:
        table = _checked(x, "x", ragged)
        one_row = len(names) > 1 and np.ndim(np.asarray(x)) == 1
        values, index = (table.values.T, None) if one_row else (table.values, table.index)
        columns = [Data(column[:, None], ("",), index) for column in values.T]
    if len(columns) != len(names):
        raise InputError(
            f"x has {len(columns)} columns, and the model has {len(names)} input series"
            f"{': ' * bool(names)}{listed(names)}. Give a column for each, with a row for each "
            "time; steps and pulses need none."
        )
    return {n: Data(c.values, (n,), c.index) for n, c in zip(names, columns, strict=True)}


def _named(data: Any, key: Any, argument: str, ragged: bool = False) -> Data:
    alone = not isinstance(data, Mapping) and getattr(data, "ndim", 2) == 1
    series = one_series(data if alone else data[key], f"{argument}[{key!r}]", "", ragged)
    return Data(series.values, (str(key),), series.index)


def _row_as_frame(data: Any, names: Sequence[str]) -> Any:
    """A pandas Series that is labelled by these names is one row of a DataFrame."""
    is_series = hasattr(data, "iloc") and data.ndim == 1
    if is_series and names and all(name in data.index.tolist() for name in names):
        return data.to_frame().T
    return data


def find_inputs(x: Any, names: Sequence[str], output: str, ragged: bool = False) -> dict[str, Data]:
    """The inputs that `x` holds: by name where both sides have names, or else by position.

    If `ragged`, a column may end in NaN.
    """
    if x is None:
        return {}
    x = _row_as_frame(x, names)
    keys = labels_of(x)
    if keys is None:
        return _by_position(x, names, ragged)
    found = {str(key): _named(x, key, "x", ragged) for key in keys if str(key) in names}
    strangers = [str(key) for key in keys if str(key) not in (*names, output)]
    if strangers and not found and names and tuple(names) == input_names(len(names)):
        return _by_position(x, names, ragged)
    if strangers and (len(found) < len(names) or not names):
        # A misspelt name must not pass for an input that was left to be forecast.
        raise InputError(
            f"x has the columns {listed(map(str, keys))}, but the model's input series are "
            f"{listed(names) or 'none'}. Rename the columns, or leave the others out."
        )
    return found


def future_inputs(x: Any, names: Sequence[str], output: str) -> dict[str, Data]:
    """The inputs that `x` holds any values of, each as far as its last."""
    found = {}
    for name, series in find_inputs(x, names, output, ragged=True).items():
        if len(known := np.flatnonzero(~np.isnan(series.values))):
            found[name] = series.head(int(known[-1]) + 1)
            _refuse_gap(found[name], name)
    return found


def is_numbered(index: _dates.Index) -> bool:
    """Whether the labels are absent, or only pandas's default numbering."""
    return index is None or (hasattr(index, "stop") and index.start == 0)


def _refuse_other_times(output: Data, series: Data) -> None:
    ours, theirs = output.index, series.index
    if ours is theirs or is_numbered(ours) or is_numbered(theirs):
        return
    if type(ours) is type(theirs) and np.all(ours == theirs):
        return
    timelines = _dates.as_timeline(ours), _dates.as_timeline(theirs)
    if None in timelines or timelines[0] != timelines[1]:
        raise InputError(
            f"The output runs from {ours[0]} to {ours[-1]}, and {series.names[0]!r} from "
            f"{theirs[0]} to {theirs[-1]}, with labels that do not all agree. Give the same times "
            "for both, and use delay= for a lag."
        )


def side_by_side(output: Data, found: Mapping[str, Data], names: Sequence[str]) -> Data:
    """The inputs, in the model's order, and then the output."""
    if missing := [name for name in names if name not in found]:
        raise InputError(f"There are no values for the input {listed(missing)}. Give them in x.")
    columns, index = [found[name] for name in names], output.index
    for name, series in zip(names, columns, strict=True):
        if len(series.values) != len(output.values):
            remedy = "Give the same times for both; future inputs go to forecast"
            if len(names) == len(output.values) > 1:
                remedy = "Give x with a row for each time and a column for each input"
            raise InputError(
                f"The output has {len(output.values)} rows, and {series.names[0]!r} has "
                f"{len(series.values)}. {remedy}."
            )
        _refuse_other_times(output, series)
        _refuse_gap(series, name)
        if index is None or (is_numbered(index) and not is_numbered(series.index)):
            index = series.index
    values = np.hstack([series.values for series in (*columns, output)])
    return Data(values, (*names, *output.names), index, output.notes)


def new_rows(y: Any, x: Any, names: Sequence[str], output: str) -> Data:
    """Further rows of a model's series. Without `x`, `y` may be a table of them all."""
    y = _row_as_frame(y, [output])
    keys = labels_of(y)
    own = [key for key in keys or () if str(key) == output]
    if keys is not None and not own and (output != OUTPUT or len(keys) != 1 or keys[0] in names):
        raise InputError(
            f"The new rows have the columns {listed(map(str, keys))}, but the model's output is "
            f"{output!r}. Give a column of that name."
        )
    if x is None and keys is not None:
        found = {str(key): _named(y, key, "y", True) for key in keys if str(key) in names}
    else:
        found = find_inputs(x, names, output, ragged=True)
    series = _named(y, (own or keys)[0], "y", True) if keys else one_series(y, "y", output, True)
    return side_by_side(Data(series.values, (output,), series.index), found, names)


def levels(data: Data, powers: Sequence[float]) -> Array:
    """Each column after its Box-Cox transform, as a row; refused where there is no transform."""
    prepared = Prepared(data, np.array(powers), np.zeros((2, len(powers))), (), Differences())
    return np.ascontiguousarray(prepared.values.T)
