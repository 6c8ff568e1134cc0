"""Nesting the blocks.

Each jump is at first nothing at all: control falls out of the `if`s that it stands in. A block is
placed as soon as every jump to it has so arrived. If other jumps have arrived with them, all of
them set `goto`, and the block is placed under a test of it.
"""

from collections import Counter as Tally
from dataclasses import dataclass, field
from typing import NamedTuple

from pyboxjen._translator.analysis.graph import (
    Block,
    Condition,
    Counter,
    Step,
    Test,
    negated,
    reachable,
)
from pyboxjen._translator.structure.loops import Loop, Loops
from pyboxjen._translator.structure.simplifying import simplify
from pyboxjen._translator.tree import Binary, Constant, Remark, Symbol, Variable
from pyboxjen.runtime import INTEGER, LOGICAL

_DEEPEST = 16
_SHORT = 2
_GOTO = Variable(Symbol("goto", INTEGER))


@dataclass(eq=False, slots=True)
class Jump:
    word: str = ""
    """`break`, `continue` or nothing."""
    sets: int = 0
    """The value that it gives to `goto`."""
    instead: list[Step] | None = None
    """A copy of the short ending that it leads to."""


class Choice(NamedTuple):
    test: Condition
    then: "list[Item]"
    otherwise: "list[Item]"


class Repetition(NamedTuple):
    counter: Counter | None
    body: "list[Item]"
    otherwise: "list[Item]"


Item = Step | Jump | Choice | Repetition


@dataclass(slots=True)
class _Arrivals:
    edges: int
    jumps: list[Jump]
    unmarked: list[Jump] = field(default_factory=list)


_Pending = dict[Block, _Arrivals]


def _merge(pending: _Pending, more: _Pending) -> None:
    for target, arrivals in more.items():
        known = pending.setdefault(target, arrivals)
        if known is not arrivals:
            known.edges += arrivals.edges
            known.jumps += arrivals.jumps
            known.unmarked += arrivals.unmarked


def _is_short_ending(block: Block) -> bool:
    return not block.next and sum(not isinstance(s.action, Remark) for s in block.steps) <= _SHORT


@dataclass(eq=False)
class _Open:
    """The loop that is being placed."""

    loop: Loop
    takes_endings: bool
    breaks: _Pending = field(default_factory=dict)


class Nesting:
    def __init__(self, entry: Block, place: str) -> None:
        simplify(entry)
        self._place, self.loops = place, Loops(entry, place)
        blocks, heads = reachable(entry), self.loops.headed_by
        self._expected = Tally(
            target
            for block in blocks
            for target in block.next
            if target not in heads or block not in heads[target].members
        )
        self._heights: dict[Block, int] = {}
        for block in blocks:
            below = max((self._heights.get(target, 0) for target in block.next), default=0)
            self._heights[block] = 1 + len(block.steps) + below
        self._open: _Open | None = None
        self.items: list[Item] = []
        pending: _Pending = {}
        self._block(entry, self.items, pending, 0)
        self._go_on(self.items, pending, 0)
        assert not pending

    def _is_again(self, target: Block) -> bool:
        return self._open is not None and target is self._open.loop.again

    def _is_outside(self, target: Block) -> bool:
        return self._open is not None and target not in self._open.loop.members

    def _jump(self, target: Block, out: list[Item], pending: _Pending, edges: int = 1) -> None:
        jump = Jump()
        out.append(jump)
        arrivals = _Arrivals(edges, [jump], [jump])
        if self._open and self._is_outside(target):
            counter = self._open.loop.head.counter
            is_next = counter and target is counter.end.next[1]
            if self._open.takes_endings and not is_next and self._shorten(target, arrivals):
                return
            jump.word, pending = "break", self._open.breaks
        _merge(pending, {target: arrivals})

    def _shorten(self, target: Block, arrivals: _Arrivals) -> bool:
        """Let the jumps go straight to their target, if Python has a way."""
        if _is_short_ending(target):
            self._expected[target] -= arrivals.edges
            for jump in arrivals.jumps:
                jump.instead = target.steps
            return True
        if self._is_again(target) and not any(jump.word for jump in arrivals.jumps):
            for jump in arrivals.jumps:
                jump.word = "continue"
            return True
        return False

    def _clear_the_way(self, pending: _Pending, block: Block | None) -> None:
        for target in [target for target in pending if target is not block]:
            if self._shorten(target, pending[target]):
                del pending[target]

    def _guard(self, pending: _Pending, block: Block) -> Test:
        for target, arrivals in pending.items():
            while arrivals.unmarked:
                arrivals.unmarked.pop().sets = self.loops.number(target)
        number = Constant(INTEGER, self.loops.number(block))
        return Test(Binary(".EQ.", _GOTO, number, LOGICAL), self._place)

    def _ready(self, pending: _Pending) -> Block | None:
        ready = (
            target
            for target, arrivals in pending.items()
            if arrivals.edges == self._expected[target] and not self._is_again(target)
        )
        return min(ready, key=lambda block: block.order, default=None)

    def _go_on(self, out: list[Item], pending: _Pending, depth: int) -> None:
        """Place all that can be. Past a certain depth, that is left to the levels above."""
        while depth <= _DEEPEST + 1 and (block := self._ready(pending)):
            self._clear_the_way(pending, block)
            if len(pending) == 1:
                pending.clear()
                self._block_or_loop(block, out, pending, depth)
            elif self._shorten(block, pending[block]):
                del pending[block]
            elif depth > _DEEPEST:
                return
            else:
                guarded = Choice(self._guard(pending, block), [], [])
                inner = {block: pending.pop(block)}
                self._go_on(guarded.then, inner, depth + 1)
                out.append(guarded)
                _merge(pending, inner)

    def _arm(self, target: Block, depth: int) -> tuple[list[Item], _Pending]:
        out: list[Item] = []
        pending: _Pending = {}
        self._jump(target, out, pending)
        self._go_on(out, pending, depth + 1)
        return out, pending

    def _block_or_loop(self, block: Block, out: list[Item], pending: _Pending, depth: int) -> None:
        if not (loop := self.loops.headed_by.get(block)):
            return self._block(block, out, pending, depth)
        outer, counter = self._open, block.counter
        self._open = opened = _Open(loop, bool(counter) or len(loop.exits()) > 1)
        repetition, within = Repetition(counter, [], []), min(depth + 1, _DEEPEST)
        inner: _Pending = {}
        self._block(block, repetition.body, inner, within)
        self._go_on(repetition.body, inner, within)
        assert inner.keys() <= {loop.again}
        self._open = outer
        out.append(repetition)
        if counter and opened.breaks:
            otherwise, left = self._arm(counter.end.next[1], depth)
            repetition.otherwise.extend(otherwise)
            _merge(pending, left)
        elif counter:
            self._jump(counter.end.next[1], out, pending)
        _merge(pending, opened.breaks)
        for target in filter(self._is_outside, opened.breaks):
            self._break_again(target, out, pending)
        return None

    def _break_again(self, target: Block, out: list[Item], pending: _Pending) -> None:
        """Carry on a jump that leaves more than one loop."""
        if target not in pending:
            return
        self._clear_the_way(pending, target)
        if len(pending) > 1:
            guarded = Choice(self._guard(pending, target), [], [])
            out.append(guarded)
            out = guarded.then
        arrivals = pending.pop(target)
        self._jump(target, out, {}, arrivals.edges)

    def _block(self, block: Block, out: list[Item], pending: _Pending, depth: int) -> None:
        out += block.steps
        if not block.test:
            for target in block.next:
                self._jump(target, out, pending)
            return
        # If the shorter way leaves, the longer need not be indented.
        (first, test), (second, opposite) = sorted(
            zip(block.next, (block.test, negated(block.test)), strict=True),
            key=lambda way: self._length(way[0]),
        )
        one, left = self._arm(first, depth)
        is_long = second.test or second.counter or len(second.steps) > 3 * _SHORT
        if len(one) == 1 and is_long and self._expected[second] == 1:
            self._clear_the_way(left, None)
        if not left:
            out.append(Choice(test, one, []))
            self._jump(second, out, pending)
            return
        other, also_left = self._arm(second, depth)
        if not also_left:
            out += Choice(opposite, other, []), *one
        elif first.order <= second.order:
            out.append(Choice(test, one, other))
        else:
            out.append(Choice(opposite, other, one))
        _merge(pending, left)
        _merge(pending, also_left)

    def _length(self, target: Block) -> int:
        return (
            -1
            if self._is_outside(target)
            else 0
            if self._is_again(target)
            else self._heights[target]
        )
