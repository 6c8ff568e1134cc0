"""What is saved of a fit or a state, and the keys that their formats share."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pyboxjen._times import Index, Timeline, as_timeline, label
from pyboxjen.errors import InputError
from pyboxjen.models._basics.arrays import Array, whole_number
from pyboxjen.models._data.intake import Data, as_data
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.estimation import Estimate
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._state.recursions import ArimaState
from pyboxjen.models._storage.documents import Fields

# Given parameters may have a period longer than the data, but one beyond this is damage.
LONGEST_UNSEEN_PERIOD = 10_000


class Record(NamedTuple):
    """The parts of a fit, in the order that its class takes them."""

    method: str
    model: Model
    prepared: Prepared
    estimate: Estimate
    scalar: bool
    terms: tuple[Response, ...]
    given: Array


class StateRecord(NamedTuple):
    """The parts of a state, in the order that its class takes them."""

    origin: int
    names: tuple[str, ...]
    power: float
    terms: tuple[Response, ...]
    pasts: tuple[Array, ...]
    noise: ArimaState
    inputs: tuple[ArimaState | None, ...]
    labels: Index


def stored_index(index: Index) -> Any:
    """The labels of rows as JSON can hold them."""
    if (timeline := as_timeline(index)) is not None:
        return timeline.to_dict()
    return None if index is None else list(map(label, index))


def read_index(fields: Fields, fewest: int, most: int) -> Index:
    """The inverse of `stored_index`, refused unless it has this many labels."""
    stored = fields.get("index", dict, list, type(None))
    if stored is None:
        return None
    index = Timeline.from_dict(stored) if isinstance(stored, dict) else tuple(map(str, stored))
    if not fewest <= len(index) <= most:
        raise InputError(f'"index" has {len(index)} labels for {most} rows.')
    return index


def with_version(stored: dict[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    """`stored` in the first version that holds it, so that older releases open what they can.

    `later` are the keys that version 2 added. It also allows gaps, more methods and six-day weeks.
    Version 3 allows calendars of repeating slots.
    """
    index = stored["index"]
    if isinstance(index, dict) and "slots" in index:
        return {**stored, "version": 3, **later}
    if (
        any(later.values())
        or stored.get("method") in ("least-squares", "marginal")
        or any(None in row for row in stored.get("data", ()))
        or (isinstance(index, dict) and "weekend" in index)
    ):
        return {**stored, "version": 2, **later}
    return stored


def stored_notes(record: Record) -> list[str]:
    """The notes that cannot be worked out again from the model."""
    return list(map(str, (*record.estimate.notes, *record.prepared._data.notes)))


def read_data(fields: Fields, names: tuple[str, ...]) -> Data:
    """The rows of these series, with their labels and notes."""
    is_later = fields.get("version", int) > 1
    values = as_data(fields.array("data", -1, len(names), nulls=is_later)).values
    notes = fields.words("notes") if is_later else ()
    return Data(values, names, read_index(fields, len(values), len(values)), notes)


def read_covariance(fields: Fields, restrictions: Restrictions) -> Array:
    """That of the free parameters."""
    free = int(restrictions.free.sum())
    covariance = fields.array("covariance", free, free)
    if (covariance.diagonal() <= 0).any():
        raise InputError('"covariance" has a variance that is not positive.')
    return covariance


def read_estimate(fields: Fields, restrictions: Restrictions, uncertainty: Uncertainty) -> Estimate:
    """How the search ended."""
    iterations = whole_number(fields.get("iterations", int), '"iterations"')
    return Estimate(restrictions, fields.get("converged", bool), iterations, uncertainty)
