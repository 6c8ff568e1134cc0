"""Which scalars a routine may read before it sets them, and what it does to its arguments.

A local that may be so read keeps its value between calls, and so needs storage.
"""

from collections.abc import Iterable, Sequence

from pyboxjen._translator.analysis import effects
from pyboxjen._translator.analysis.counters import effects_of
from pyboxjen._translator.analysis.effects import Effect, Use
from pyboxjen._translator.analysis.graph import Block, Test, reachable
from pyboxjen._translator.tree import Do, Expression, Return, Span, Symbol, Transfer, Unit

# Each scalar has two bits in a set: that it is read, and that it is passed on.
_BITS = {Use.READS: 1, Use.PASSES: 2, Use.SETS: 3, Use.MAY_SET: 0}


class _Sets:
    def __init__(self, unit: Unit) -> None:
        scalars = (symbol for symbol in unit.symbols.values() if not symbol.shape)
        self._shifts = {symbol: 2 * place for place, symbol in enumerate(scalars)}

    def before(self, found: Sequence[Effect], live: int) -> int:
        for effect in reversed(found):
            if not isinstance(effect, Span) and effect[1] in self._shifts:
                bits = _BITS[effect[0]] << self._shifts[effect[1]]
                live = live & ~bits if effect[0] is Use.SETS else live | bits
        return live

    def bits(self, symbol: Symbol, live: int) -> int:
        return live >> self._shifts[symbol] & 3 if symbol in self._shifts else 3


def _indices(items: Iterable[Expression | Do]) -> Iterable[Symbol]:
    for item in items:
        if isinstance(item, Do):
            yield item.index.symbol
            yield from _indices(item.items)


def _mark_lists(block: Block, live: int, sets: _Sets, leaving: list[Effect]) -> None:
    """Find the WRITEs whose implied indices nothing else reads."""
    if isinstance(block.test, Test):
        live = sets.before(effects.of_expression(block.test.expression, []), live)
    for step in reversed(block.steps):
        action = step.action
        if isinstance(action, Transfer):
            action.keeps_indices, within = False, live
            for item in reversed(action.items):
                action.keeps_indices |= any(sets.bits(index, within) for index in _indices([item]))
                within = sets.before(effects.of_items([item], False, []), within)
        live = sets.before(
            leaving if isinstance(action, Return) else effects.of_action(action), live
        )


def analyse(unit: Unit, entry: Block) -> None:
    """Set each symbol's `role` and `is_stored`, and the unit's `writes`."""
    blocks, sets = reachable(entry), _Sets(unit)
    found = {block: effects_of(block) for block in blocks}
    changed = {span for block in blocks for span in effects.changed(found[block])}
    unit.writes = frozenset(span for span in changed if isinstance(span.area, str))
    leaving: list[Effect] = [(Use.PASSES, dummy) for dummy in unit.dummies]
    leaving += [(Use.READS, unit.result)] if unit.result else []
    for block in blocks:
        if block.steps and isinstance(block.steps[-1].action, Return):
            found[block] += leaving
    reads = {block: sets.before(found[block], 0) for block in blocks}
    keeps = {block: sets.before(found[block], -1) for block in blocks}
    live = dict.fromkeys(blocks, 0)

    def union(following: list[Block]) -> int:
        bits = 0
        for block in following:
            bits |= live[block]
        return bits

    has_grown = True
    while has_grown:
        has_grown = False
        for block in blocks:
            bits = reads[block] | keeps[block] & union(block.next) | union(block.escapes)
            has_grown |= bits != live[block]
            live[block] = bits
    for block in blocks:
        if any(isinstance(step.action, Transfer) for step in block.steps):
            _mark_lists(block, union(block.next), sets, leaving)
    lengths = [length for dummy in unit.dummies for length in dummy.shape]
    at_entry = sets.before(effects.of_items(lengths, False, []), live[entry])
    for symbol in unit.symbols.values():
        bits = sets.bits(symbol, at_entry)
        if not symbol.is_dummy:
            symbol.is_stored |= bool(bits) and not symbol.is_routine
        elif symbol.span in changed:
            symbol.role = "=" if bits & 1 or symbol.by_address else "~" if bits else ">"
