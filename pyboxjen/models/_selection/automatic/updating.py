"""Rows that come after an automatic fit's own: new values, and the regressors' future."""

import numpy as np

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._data import columns
from pyboxjen.models._data.alignment import continuing
from pyboxjen.models._data.intake import Data, DataLike, as_rows, listed
from pyboxjen.models._data.regressors import without_gaps
from pyboxjen.models._selection.automatic.combination import Combination
from pyboxjen.models._selection.automatic.fallback import simple_combination
from pyboxjen.models._selection.automatic.shock_search import shocks_of
from pyboxjen.models._selection.automatic.shocks import Shock


def _refuse_idle(parts: Combination, exog: DataLike | None) -> None:
    if exog is not None and not parts.regressors.names:
        raise InputError("This model has no regressors. Leave exog out, or give it to auto.")


def coming_regressors(parts: Combination, steps: int, exog: DataLike | None) -> Array:
    """The regressors in the next rows: those in `exog`, or else those that came with the data."""
    _refuse_idle(parts, exog)
    names, data = parts.regressors.names, parts.data
    given = columns.future_inputs(exog, names, data.names, after=data.index, argument="exog")
    future = np.empty((steps, len(names)))
    for column, name in enumerate(names):
        values = given[name].values[:, 0] if name in given else parts.future[:, column]
        past = parts.regressors.values[:, column]
        # Without dates, the regressors that were fitted could pass for the future.
        is_undated = name in given and columns.is_numbered(given[name].index)
        if is_undated and len(values) > steps and np.array_equal(values[: len(past)], past):
            raise InputError(
                f"exog begins with the {len(past)} rows that the model has already seen. Give "
                f"only the {steps} rows that follow them."
            )
        if (known := int(np.isnan([*values, np.nan]).argmax())) < steps:
            raise InputError(
                f"Forecasting {steps} steps needs {steps} future values of {listed([name])}, and "
                f"there are {known}. Give them "
                + Wording("in exog", "with --future")
                + ", or in rows after the series' last value; or forecast fewer steps."
            )
        future[:, column] = values[:steps]
    return future


def extended(old: Combination, rows: DataLike, exog: DataLike | None) -> Combination:
    """The same members and weights, with new rows after the old."""
    parts, first = _with_rows(old, rows, exog), old.members[0].first
    if not old.keep_shocks:
        parts = parts._replace(shocks=_later_shocks(old, shocks_of(parts, first)))
    if old.fallback:
        return simple_combination(parts, first)
    modelled = parts.modelled
    has_logs = not (modelled.values[first:] <= 0).any()
    usable = np.array([has_logs or not one.in_logs for one in old.members])
    if not usable.any():
        raise InputError(
            "The new rows hold a value of zero or below, and every model is in logs. Check "
            "the value, or start again from the whole series."
        )
    members = tuple(
        one.on(modelled, parts.regressors.values)
        for one, kept in zip(old.members, usable, strict=True)
        if kept
    )
    if usable.all():
        return parts._replace(members=members)
    notes = (*old.notes, "The models in logs were dropped, since a new value is zero or below.")
    weights = old.weights[usable] / old.weights[usable].sum()
    return parts._replace(members=members, weights=weights, notes=notes)


def _with_rows(old: Combination, rows: DataLike, exog: DataLike | None) -> Combination:
    _refuse_idle(old, exog)
    names, output = old.regressors.names, old.data.names
    if not names:
        series = continuing(as_rows(rows, output), old.data.index)
        regressors = Data(np.zeros((len(series.values), 0)), (), None)
    else:
        if exog is None and not set(names) & set(map(str, columns.labels_of(rows) or ())):
            rows = continuing(as_rows(rows, output), old.data.index)
            if len(rows.values) <= len(old.future):
                exog = old.future[: len(rows.values)]
        table = columns.new_rows(
            rows, exog, names, output, after=old.data.index, argument="exog", gaps=names
        )
        regressors, series = columns.split(table, len(names))
    regressors, series = without_gaps(regressors, series, old.regressors.values[-1])
    data, values = old.data.followed_by(series), [old.regressors.values, regressors.values]
    return old._replace(
        data=data,
        regressors=Data(np.vstack(values), names, data.index),
        future=old.future[len(regressors.values) :],
    )


def _later_shocks(old: Combination, found: tuple[Shock, ...]) -> tuple[Shock, ...]:
    """The old shocks that were over, and what has been found since.

    The coefficients stay, so no earlier value can be moved to a new level: a step is only noted.
    """
    last = int(np.flatnonzero(~np.isnan(old.modelled.values))[-1])
    settled = [shock for shock in old.shocks if shock.row <= last and shock.kind != "kept"]
    start = min([last + 1, *(shock.row for shock in old.shocks if shock.kind == "kept")])
    free = max((shock.row + shock.rows for shock in settled), default=0)
    later = [
        Shock("kept", shock.row) if shock.kind == "step" else shock
        for shock in found
        if shock.row >= free and shock.row + max(shock.rows, 1) > start
    ]
    return (*settled, *later)
