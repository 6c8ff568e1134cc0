"""Finding the loops. One that can be entered at several places gets a dispatcher for its head."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from pyboxjen._translator.analysis.counters import spell_out
from pyboxjen._translator.analysis.graph import (
    Block,
    Step,
    Test,
    postorder,
    predecessors,
    reachable,
)
from pyboxjen._translator.tree import Assignment, Binary, Constant, Symbol, Variable
from pyboxjen.runtime import INTEGER, LOGICAL

# Python nests 20 loops and `with` blocks at most, and a READ may need eight of them.
_DEEPEST = 11
_LONGEST_TAIL = 8
_FEW_ENTRIES = 8
_ENTRY = Variable(Symbol("entry", INTEGER))


@dataclass(eq=False)
class Loop:
    head: Block
    members: set[Block]

    @property
    def again(self) -> Block:
        """Where a jump is Python's `continue`."""
        return self.head.counter.end if self.head.counter else self.head

    def exits(self) -> list[Block]:
        """Where its jumps leave it for, in the order of the source."""
        jumps = (block for block in self.members if not (block.counter and block is self.again))
        targets = {target for block in jumps for target in block.next} - self.members
        return sorted(targets, key=lambda block: block.order)


class Loops:
    def __init__(self, entry: Block, place: str) -> None:
        self._place = place
        self._before = predecessors(reachable(entry))
        self._numbers: dict[Block, int] = {}
        self._spare = count(-1, -1)
        self._taken: set[int] = set()
        self.headed_by: dict[Block, Loop] = {}
        self.dispatchers = 0
        self._search(entry, set(reachable(entry)), [])

    def number(self, block: Block) -> int:
        """Its label, or a negative number if it has none."""
        if block not in self._numbers:
            is_free = block.label and block.label not in self._taken
            self._numbers[block] = block.label if is_free else next(self._spare)
            self._taken.add(block.label)
        return self._numbers[block]

    def _circles(self, head: Block, region: set[Block]) -> Iterator[list[Block]]:
        """The strongly connected parts of a region, less its head."""
        left = region - {head}
        for start in reversed(postorder([head], lambda b: (n for n in b.next if n in left))):
            if start in left:
                part = postorder([start], lambda b: (p for p in self._before[b] if p in left))
                left.difference_update(part)
                if len(part) > 1 or start in start.next:
                    yield part

    def _search(self, head: Block, region: set[Block], around: Sequence[set[Block]]) -> None:
        around = [*around, region]
        found = []
        for part in list(self._circles(head, region)):
            members = set(part)
            entries = [block for block in part if not members.issuperset(self._before[block])]
            if len(around) >= _DEEPEST or len(entries) > _FEW_ENTRIES:
                # One dispatcher takes every jump, so that no loop is left within.
                self._spell_out_counters(part, [*around, members])
                joins = [block for block in part if len(self._before[block]) > 1]
                entries = list(dict.fromkeys(entries + joins))
            entries.sort(key=lambda block: block.order)
            first = self._dispatcher(entries, members, around) if entries[1:] else entries[0]
            self.headed_by[first] = Loop(first, members)
            found.append(self.headed_by[first])
        for loop in found:
            self._adopt_tails(loop, region, head)
            self._search(loop.head, loop.members, around)

    def _link(self, block: Block, following: list[Block], regions: Sequence[set[Block]]) -> Block:
        block.next = following
        for target in following:
            self._before[target].append(block)
        for region in regions:
            region.add(block)
        return block

    def _spell_out_counters(self, part: list[Block], regions: Sequence[set[Block]]) -> None:
        for counter in [b.counter for b in part if b.counter and b is b.counter.head]:
            spell_out(counter)
            more = counter.end.next[0]
            self._before[counter.head].remove(counter.end)
            self._before[more] = [counter.end]
            self._link(more, more.next, regions)

    def _dispatcher(
        self, entries: list[Block], members: set[Block], around: Sequence[set[Block]]
    ) -> Block:
        self.dispatchers += 1
        within = [*around, members]
        numbers = {entry: Constant(INTEGER, self.number(entry)) for entry in entries}
        jumps = {entry: self._before.pop(entry) for entry in entries}

        def choice(among: list[Block]) -> Block:
            """A few are tried in turn, and many by halves."""
            if len(among) == 1:
                return among[0]
            half = 1 if len(among) <= _FEW_ENTRIES else len(among) // 2
            operator = ".EQ." if half == 1 else ".LE."
            test = Test(Binary(operator, _ENTRY, numbers[among[half - 1]], LOGICAL), self._place)
            ways = [choice(among[:half]), choice(among[half:])]
            return self._link(Block(order=among[0].order, test=test), ways, within)

        head = choice(sorted(entries, key=self.number) if entries[_FEW_ENTRIES:] else entries)
        for entry in entries:
            for source in jumps[entry]:
                step = Step(Assignment(_ENTRY, numbers[entry]), self._place)
                setter = Block(order=entry.order, steps=[step])
                self._link(setter, [head], within if source in members else around)
                source.next[source.next.index(entry)] = setter
                self._before[setter] = [source]
        return head

    def _adopt_tails(self, loop: Loop, region: set[Block], outer_head: Block) -> None:
        """Take in the short stretches that only one jump out of the loop leads to."""
        counter = loop.head.counter
        if not counter and len(loop.exits()) < 2:
            return
        waiting = loop.exits()
        for block in waiting:
            sources = self._before[block]
            if block in loop.members or block not in region or block is outer_head or block.counter:
                continue
            if not loop.members.issuperset(sources) or (counter and counter.end in sources):
                continue
            is_in_range = counter and counter.head.order < block.order < counter.end.order
            if is_in_range or (not block.test and len(block.steps) <= _LONGEST_TAIL):
                loop.members.add(block)
                waiting += block.next if is_in_range else ()
