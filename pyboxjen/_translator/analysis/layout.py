"""Where each variable lies: COMMON, EQUIVALENCE, and the limit on storage."""

from collections import defaultdict
from collections.abc import Sequence

from pyboxjen._translator.syntax.data import position
from pyboxjen._translator.syntax.units import At
from pyboxjen._translator.tree import (
    INTEGERS,
    Constant,
    SourceError,
    Symbol,
    Unit,
    Variable,
)
from pyboxjen.runtime.internal import MAX_BYTES, WORD


def _byte(member: Variable) -> int:
    subscripts = [given.value for given in member.subscripts if isinstance(given, Constant)]
    return (position(member.symbol, subscripts) - 1) * member.kind.size


def _overlay(unit: Unit, at: At) -> None:
    ties: dict[Symbol, list[tuple[Symbol, int, str]]] = defaultdict(list)
    for at.place, (first, *others) in unit.equivalences:
        for member in others:
            distance = _byte(first) - _byte(member)
            ties[first.symbol].append((member.symbol, distance, at.place))
            ties[member.symbol].append((first.symbol, -distance, at.place))
    done: set[Symbol] = set()
    for start in sorted(ties, key=lambda symbol: symbol.common is None):
        if start in done:
            continue
        offsets, waiting = {start: start.offset}, [start]
        for symbol in waiting:
            for other, distance, at.place in ties[symbol]:
                offset = offsets[symbol] + distance
                if other not in offsets:
                    waiting.append(other)
                is_fixed = other.common is not None
                if (
                    offsets.setdefault(other, offset) != offset
                    or (is_fixed and (other.common, other.offset) != (start.common, offset))
                    or (start.common is not None and offset < 0)
                ):
                    raise SourceError(
                        f"EQUIVALENCE would put {other.name} in two places, or before the start "
                        "of COMMON. Check its subscripts."
                    )
        done.update(offsets)
        if start.common is None:
            base = min(offsets, key=offsets.__getitem__)
        else:
            base = unit.commons[start.common][0]
        for symbol, offset in offsets.items():
            if symbol.common is None and symbol is not base:
                symbol.common, symbol.overlays = base.common, base
                symbol.offset = offset - offsets.get(base, 0)
            symbol.is_stored = True


def _check(symbol: Symbol, unit: Unit) -> None:
    if symbol.offset % min(symbol.kind.size, WORD) or (unit.cdc and symbol.kind.size < WORD):
        raise SourceError(
            f"{symbol.name} would not begin or fill a word as its type needs. That storage trick "
            "cannot be honoured. Put the longer types first."
        )
    if (symbol.is_routine or symbol.formula) and (symbol.shape or symbol.is_stored):
        raise SourceError(f"{symbol.name} is both a routine and a variable. Rename one.")
    for length in symbol.shape:
        if isinstance(length, Variable):
            size = length.symbol
            is_given = size.is_dummy or size.common is not None
            if size.kind not in INTEGERS or size.shape or size.is_routine or not is_given:
                raise SourceError(
                    f"{size.name}, a dimension of {symbol.name}, must be an INTEGER among the "
                    "arguments or in COMMON. Pass it."
                )


def lay_out(units: Sequence[Unit]) -> None:
    ends: dict[str | Symbol, float] = defaultdict(int)
    total = 0.0
    with At() as at:
        for unit in units:
            for members in unit.commons.values():
                offset = 0
                for symbol in members:
                    symbol.offset, symbol.is_stored = offset, True
                    offset += symbol.size
            _overlay(unit, at)
            for symbol in unit.symbols.values():
                at.place = symbol.place or unit.place
                _check(symbol, unit)
                if symbol.is_routine or symbol.formula:
                    continue
                if symbol.is_dummy and (symbol.shape or symbol.by_address):
                    continue
                # Only storage cuts a value down to a byte or a half word.
                symbol.is_stored |= bool(symbol.shape) or symbol.kind.size < WORD
                area, _, end = symbol.span
                total += max(end - ends[area], 0)
                ends[area] = max(end, ends[area])
                if total > MAX_BYTES:
                    raise SourceError(
                        f"with {symbol.name}, the job's storage passes the limit of "
                        f"{MAX_BYTES:,} bytes. Lower its DIMENSION."
                    )
