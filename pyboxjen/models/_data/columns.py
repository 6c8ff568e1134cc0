"""Finding the output and each input in what users pass, and lining up their rows.

`output` is the name of a model's output, or the names of its k series. `argument` is what the
caller calls the inputs, for messages: "x" or "exog".
"""

from collections.abc import Collection, Mapping, Sequence, Sized
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from pyboxjen import _times
from pyboxjen._times import Index, is_dated
from pyboxjen._times import is_numbered as is_numbered
from pyboxjen._wording import Wording, message_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, as_list
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._data import containers as _containers
from pyboxjen.models._data.alignment import Data, continuing, later_than, on_grid, picked, spread
from pyboxjen.models._data.containers import default_names, listed
from pyboxjen.models._data.intake import as_data, as_rows, as_table_of_one_row
from pyboxjen.models._data.preparation import Prepared, prepare

OUTPUT = "y"

Output = str | Sequence[str]


def input_names(count: int) -> tuple[str, ...]:
    """The names of inputs that came without any."""
    return tuple(f"x{column + 1}" for column in range(count))


def labels_of(data: Any) -> list[Any] | None:
    """The keys of the columns, but for dates, or None if they have only positions."""
    data = _containers.unpacked(data)
    if isinstance(data, Mapping):
        return list(data)
    if not isinstance(data, _containers.Column) and not hasattr(data, "__getitem__"):
        return None
    if hasattr(data, "columns"):
        dates = _containers.date_columns(data)
        keys = [key for key in data.columns if key not in dates]
    elif getattr(data, "ndim", 2) == 1:
        keys = [getattr(data, "name", None)]
    else:
        keys = list(getattr(data, "names", [None]))
    return None if keys in ([None], list(range(len(keys)))) else keys


def _checked(data: Any, role: str, *, alone: bool = False, names: Sequence[str] = ()) -> Data:
    """Series that stand `alone`, or else rows that will be set beside or after others."""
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
        return as_data(data) if alone else as_rows(data, names)
    except InputError as error:
        raise InputError(f"{role}: " + message_of(error)) from error


def _single(series: Data, role: str) -> Data:
    if len(series.names) != 1:
        raise InputError(f"{role} has {len(series.names)} columns. Give one series.")
    return series


def width_of(x: Any, *, argument: str = "x") -> int:
    """The number of columns."""
    return len(_checked(x, argument).names)


def input_names_in(x: Any, output: Output, *, argument: str = "x") -> tuple[str, ...]:
    """A name for each column of `x`, but for dates and the output."""
    if x is None:
        return ()
    if (keys := labels_of(x)) is None:
        return input_names(width_of(x, argument=argument))
    names = tuple(str(key) for key in keys if str(key) not in as_list(output))
    if not names:
        raise InputError(
            f"{argument} has no columns but for the series that are being modelled. Give the "
            "inputs under names of their own."
        )
    return names


def one_series(data: Any, role: str, name: str) -> Data:
    """One checked column, which is called `name` if it has no name of its own."""
    series = _single(_checked(data, role, alone=True), role)
    unnamed = series.names == default_names(1) and labels_of(data) is None
    return replace(series, names=(name,)) if unnamed else series


def _is_empty(data: Any) -> bool:
    return isinstance(data, Sized) and getattr(data, "ndim", 1) > 0 and not len(data)


def _input(column: Any, name: str, role: str) -> Data:
    if _is_empty(column):
        return Data(np.zeros((0, 1)), (name,), None)
    return replace(_single(_checked(column, role), role), names=(name,))


def _by_position(x: Any, names: Sequence[str], argument: str) -> dict[str, Data]:
    if isinstance(x, Mapping):
        columns = [_input(column, "", f"{argument}[{key!r}]") for key, column in x.items()]
    elif _is_empty(x):
        columns = [_input(x, "", argument)] * len(names)
    else:
        table = _checked(x, argument, names=names)
        columns = [replace(table, values=column[:, None]) for column in table.values.T]
    if len(columns) != len(names):
        which = f": {listed(names)}" if names else ""
        raise InputError(
            f"{argument} has {len(columns)} columns, and the model has {len(names)} input series"
            f"{which}. Give a column for each, with a row for each time; steps and pulses need "
            "none."
        )
    return {name: replace(each, names=(name,)) for name, each in zip(names, columns, strict=True)}


def _named(data: Any, key: Any, argument: str) -> Data:
    is_series = not isinstance(data, Mapping) and getattr(data, "ndim", 2) == 1
    return _input(data if is_series else data[key], str(key), f"{argument}[{key!r}]")


def _table(data: Any, names: Sequence[str], beside: Index) -> Any:
    """Data whose columns can be taken by key, each with the labels of its rows."""
    data = _containers.unpacked(as_table_of_one_row(data, names))
    # A pandas frame has labels of its own, so its column of dates counts only beside other dates.
    return _containers.indexed_by_dates(data) if is_dated(beside) else data


def find_inputs(
    x: Any, names: Sequence[str], output: Output, *, beside: Index = None, argument: str = "x"
) -> dict[str, Data]:
    """The inputs that `x` holds: by name where both sides have names, or else by position.

    `beside` is the labels of the rows that they will be set beside or after.
    """
    if x is None:
        return {}
    x = _table(x, names, beside)
    keys = labels_of(x)
    if keys is None:
        return _by_position(x, names, argument)
    found = {str(key): _named(x, key, argument) for key in keys if str(key) in names}
    strangers = [str(key) for key in keys if str(key) not in (*names, *as_list(output))]
    if strangers and not found and names and tuple(names) == input_names(len(names)):
        return _by_position(x, names, argument)
    if strangers and (len(found) < len(names) or not names):
        # A misspelt name must not pass for an input that was left to be forecast.
        raise InputError(
            f"{argument} has the columns {listed(map(str, keys))}, but the model's input series "
            f"are {listed(names) or 'none'}. Rename the columns, or leave the others out."
        )
    return found


def _refuse_gaps(
    data: Data, names: Sequence[str], rows: str = "", allowed: Collection[str] = ()
) -> None:
    """Stop if an input has a gap that is not allowed. The inputs are the first columns."""
    checked = np.array([name not in allowed for name in names], bool)
    if len(gaps := np.argwhere(np.isnan(data.values[:, : len(names)]) & checked)):
        row, column = map(int, gaps[0])
        raise InputError(
            f"The input {names[column]!r} has no value at {data.row_name(row)}{rows}, counting "
            "from 0. A future value, or an input with lags or a model, cannot be missing. Fill it, "
            + Wording("perhaps with ARIMA(order).fit(series).interpolated.mean, ", "")
            + "or cut the sample."
        )


def future_inputs(
    x: Any,
    names: Sequence[str],
    output: Output,
    *,
    after: Index = None,
    steps: int | None = None,
    argument: str = "x",
) -> dict[str, Data]:
    """The inputs that `x` holds any values of, each as far as its last, or for `steps` rows.

    Labelled rows are picked to follow the labels `after`.
    """
    found = {}
    for name, given in find_inputs(x, names, output, beside=after, argument=argument).items():
        series = later_than(given, after)
        if len(known := np.flatnonzero(~np.isnan(series.values))):
            rows = int(known[-1]) + 1
            found[name] = series.head(rows if steps is None else min(rows, steps))
            _refuse_gaps(found[name], [name], " of its future values")
    # The model may have no dates to pick the rows by, so the inputs must also agree together.
    for first, series in combinations(found.values(), 2):
        rows = min(len(first.values), len(series.values))
        is_fresh = after is not None and (is_numbered(first.index) or is_numbered(series.index))
        if _have_labels_to_compare(first, series) and not is_fresh:
            places = _times.rows_labelled(first.index[:rows], series.index[:rows])
            if places is None or not np.array_equal(places, np.arange(rows)):
                raise _disagreement(repr(first.names[0]), first, series)
    return found


def _disagreement(role: str, reference: Data, series: Data) -> InputError:
    name = series.names[0]
    return InputError(
        f"{role} runs from {_times.span(reference.index)}, and {name!r} from "
        f"{_times.span(series.index)}, with labels that do not all agree. Give {name!r} a row for "
        "each of those times, labelled in the same way. A lag comes from delay= or from shifting "
        "the values, and arrays without labels are paired by position."
    )


def _have_labels_to_compare(one: Data, other: Data) -> bool:
    """Default numbering is a label when it meets other numbers, and says nothing beside dates."""
    labelled = [each.index for each in (one, other) if not is_numbered(each.index)]
    if len(labelled) == 1 and one.index is not None and other.index is not None:
        return _times.row_numbers(labelled[0]) is not None
    return len(labelled) == 2


def _by_label(series: Data, reference: Data, role: str) -> Data:
    """The rows of an input that have the labels of `reference`."""
    name, rows = series.names[0], _times.rows_labelled(reference.index, series.index)
    if rows is None or rows[0] < 0 or rows[-1] < 0:
        raise _disagreement(role, reference, series)
    steps, notes = np.diff(rows[rows >= 0]), []
    if (steps < 0).any():
        numbers = _times.row_numbers(reference.index)
        if numbers is not None and (np.diff(numbers) < 0).any():
            raise InputError(
                f"{role} and {name!r} have their rows in different orders, and the labels do not "
                "show which is the order of time. Sort them alike, oldest first."
            )
        notes.append(f"The rows of {name!r} were in another order, and were paired by label.")
    elif (steps > 1).any() and is_dated(series.index):
        notes.append(f"{name!r} has rows between those that are modelled, which are left out.")
    return Data(picked(series.values, rows), series.names, reference.index, tuple(notes))


def _in_given_order(series: Data, reference: Data) -> Data | None:
    """Unlabelled rows, moved as those of `reference` were. None if they are too many or too few."""
    given, rows = reference.given_rows, len(reference.values)
    was_sorted = given is not None and bool((np.diff(given) < 0).any())
    if given is not None and len(series.values) == len(given):
        moved = replace(series, values=spread(series.values, given, rows))
        note = f"With no dates on {listed(series.names)}, its rows were sorted with the others."
        return moved.noting(note) if was_sorted else moved
    return series if len(series.values) == rows and not was_sorted else None


def _paired(output: Data, found: Mapping[str, Data], names: Sequence[str], argument: str) -> Data:
    """The inputs and the output on the rows of the first that has labels, the output if it does."""
    if missing := [name for name in names if name not in found]:
        raise InputError(
            f"There are no values for the input {listed(missing)}. Give them in {argument}."
        )
    inputs = [found[name] for name in names]
    everything = [output, *inputs]
    labelled = [each for each in everything if not is_numbered(each.index)]
    reference = next((each for each in everything if each.index is not None), output)
    if labelled and not _have_labels_to_compare(reference, labelled[0]):
        reference = labelled[0]
    role = "The output" if reference is output else repr(reference.names[0])
    columns = []
    for series in (*inputs, output):
        if series is reference:
            columns.append(series)
        elif _have_labels_to_compare(series, reference):
            columns.append(_by_label(series, reference, role))
        elif (placed := _in_given_order(series, reference)) is not None:
            columns.append(placed)
        else:
            other = reference if series is output else series
            remedy = "Give the same times for both; future inputs go to forecast"
            if len(names) == len(output.values) > 1:
                remedy = f"Give {argument} with a row for each time and a column for each input"
            first = output if series is output else reference
            raise InputError(
                f"{'The output' if first is output else role} has {len(first.values)} rows, and "
                f"{other.names[0]!r} has {len(other.values)}. {remedy}."
            )
    values = np.hstack([series.values for series in columns])
    table = Data(values, (*names, *output.names), reference.index, (), reference.given_rows)
    return table.noting(*(note for series in (reference, *columns) for note in series.notes))


def side_by_side(
    output: Data,
    found: Mapping[str, Data],
    names: Sequence[str],
    *,
    argument: str = "x",
    gaps: Collection[str] = (),
) -> Data:
    """The inputs, in the model's order, and then the output, with their rows paired by label."""
    table = _paired(output, found, names, argument)
    if table.index is not output.index:
        table = on_grid(table)
    _refuse_gaps(table, names, allowed=gaps)
    return table


def with_inputs(
    output: Data, x: Any, names: Sequence[str], *, argument: str = "x", gaps: Collection[str] = ()
) -> Data:
    """The inputs `names` from `x`, and then the output. Those named in `gaps` may have some."""
    found = find_inputs(x, names, output.names, beside=output.index, argument=argument)
    return side_by_side(output, found, names, argument=argument, gaps=gaps)


def split(data: Data, inputs: int) -> tuple[Data, Data]:
    """The first `inputs` columns, and the rest."""
    return (
        replace(data, values=data.values[:, :inputs], names=data.names[:inputs]),
        replace(data, values=data.values[:, inputs:], names=data.names[inputs:]),
    )


def _new_output(y: Any, keys: list[Any], outputs: tuple[str, ...], inputs: Sequence[str]) -> Data:
    """The columns of `y`, whose keys may be none, that continue a model's own series."""
    own = [key for key in keys if str(key) in outputs]
    if len(outputs) > 1:
        has_all = len(set(own)) == len(own) == len(outputs)
        table = {key: y[key] for key in own} if has_all else y
        return _checked(table, "y", names=outputs).with_columns(outputs)
    if own:
        return _named(y, own[0], "y")
    either_is_unnamed = outputs[0] in (OUTPUT, *default_names(1)) or keys == [*default_names(1)]
    if keys and not (either_is_unnamed and len(keys) == 1 and keys[0] not in inputs):
        raise InputError(
            f"The new rows have the columns {listed(map(str, keys))}, but the model's output is "
            f"{outputs[0]!r}. Give a column of that name."
        )
    return _input(y, outputs[0], "y")


def new_rows(
    y: Any,
    x: Any,
    names: Sequence[str],
    output: Output,
    *,
    after: Index = None,
    argument: str = "x",
    gaps: Collection[str] = (),
) -> Data:
    """Further rows of a model's inputs and output. Without `x`, `y` may be a table of them all.

    Labelled rows must follow the labels `after`, and a date that they pass over is missing.
    """
    outputs = tuple(as_list(output))
    y = _table(y, outputs, after)
    keys = labels_of(y)
    series = _new_output(y, keys or [], outputs, names)
    if not len(series.values):
        raise InputError("There are no new rows. Give at least one.")
    if x is None and keys is not None:
        found = {str(key): _named(y, key, "y") for key in keys if str(key) in names}
    else:
        found = find_inputs(x, names, outputs, beside=after, argument=argument)
    series = continuing(series, after)
    for name in set(gaps) & set(found):
        # It passes over the same dates as the series, unless it is a longer table to pick from.
        with suppress(InputError):
            found[name] = continuing(found[name], after)
    table = _paired(series, found, names, argument)
    if table.index is not series.index:
        table = continuing(table, after)
    _refuse_gaps(table, names, " of the new rows", gaps)
    return table


def prepared_pair(y: Any, x: Any) -> tuple[Prepared, Prepared]:
    """An output and one input on the same rows. Either may have been prepared already."""

    def read(series: Any, role: str, name: str) -> Data:
        if isinstance(series, Prepared) and len(series.names) == 1:
            return series._data
        return one_series(series, role, name)

    def ready(series: Any, data: Data, role: str) -> Prepared:
        if not isinstance(series, Prepared):
            return prepare(data)
        if not np.array_equal(series._data.values, data.values, equal_nan=True):
            raise InputError(
                f"{role} was prepared on other rows than the two series share. Give y and x the "
                "same times before preparing them."
            )
        return series

    output, series = read(y, "y", OUTPUT), read(x, "x", "x1")
    series, output = split(side_by_side(output, {series.names[0]: series}, series.names), 1)
    return ready(y, output, "y"), ready(x, series, "x")


def levels(data: Data, powers: Sequence[float]) -> Array:
    """Each column after its Box-Cox transform, as a row; refused where there is no transform."""
    prepared = Prepared(data, np.array(powers), np.zeros((2, len(powers))), (), Differences())
    return np.ascontiguousarray(prepared.values.T)
