"""The keys that version 3 added to the formats of a fit. See docs/saving.md."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.models._engine.estimation import Doubts, Estimate
from pyboxjen.models._storage.documents import Fields
from pyboxjen.models._storage.record import with_version


def in_lowest_version(
    stored: dict[str, Any], second: Mapping[str, Any], estimate: Estimate, *, third: bool = False
) -> dict[str, Any]:
    """`stored` in the first version that holds it. `third` says that its own keys need that."""
    undetermined, notes = estimate.doubts or Doubts()
    keys = {
        "undetermined": list(undetermined),
        "doubts": list(notes),
        "estimated_powers": list(estimate.free_powers),
    }
    if third or any(keys.values()):
        return {**stored, "version": 3, **second, **keys}
    return with_version(stored, second)


def _positions(fields: Fields, key: str, count: int) -> tuple[int, ...]:
    items = fields.get(key, list)
    if not all(type(item) is int and 0 <= item < count for item in items) or items != sorted(
        {*items}
    ):
        raise InputError(f'"{key}" is not a list of rising positions below {count}.')
    return tuple(items)


def with_later_keys(fields: Fields, estimate: Estimate) -> Estimate:
    """`estimate` with what those keys say, if the file has them."""
    if fields.get("version", int) < 3 or "undetermined" not in fields:
        return estimate
    restrictions = estimate.restrictions
    undetermined = _positions(fields, "undetermined", int(restrictions.free.sum()))
    powers = _positions(fields, "estimated_powers", len(restrictions.held.level))
    return replace(
        estimate, doubts=Doubts(undetermined, fields.words("doubts")), free_powers=powers
    )
