"""Which DO loops can be Python's `for`. The others become a test and a jump."""

from collections.abc import Mapping, Sequence

from pyboxjen._translator.analysis import effects
from pyboxjen._translator.analysis.effects import Effect, Use
from pyboxjen._translator.analysis.graph import (
    Block,
    Counter,
    Step,
    Test,
    postorder,
    predecessors,
    reachable,
)
from pyboxjen._translator.syntax.expressions import binary
from pyboxjen._translator.tree import Assignment, Constant, SourceError, Symbol, Variable
from pyboxjen.runtime import INTEGER

MAX_NESTED = 25
"""As on IBM's compiler."""


def effects_of(block: Block) -> list[Effect]:
    found = [effect for step in block.steps for effect in effects.of_action(step.action)]
    if isinstance(block.test, Test):
        effects.of_expression(block.test.expression, found)
    if block.counter and block is block.counter.head:
        effects.of_items(block.counter.do.bounds, False, found)
        found.append((Use.SETS, block.counter.do.index.symbol))
    return found


def spell_out(counter: Counter, shadow: Symbol | None = None) -> None:
    """IBM's loop: the limit and the step are read on each pass, and the last index stays."""
    do, place, head, end = counter
    step = do.step or Constant(INTEGER, 1)
    indices = [do.index, Variable(shadow)] if shadow else [do.index]
    firsts = do.first, do.index
    head.steps += (Step(Assignment(*pair), place) for pair in zip(indices, firsts, strict=False))
    more = Block(order=end.order, next=head.next[:])
    more.steps = [Step(Assignment(index, binary("+", index, step)), place) for index in indices]
    if do.step:
        end.test = Test(binary(".LE.", binary("+", do.index, step), do.last), place)
    else:
        end.test = Test(binary(".LT.", do.index, do.last), place)
    end.next[0] = more
    head.counter = end.counter = None


def _range_of(counter: Counter, before: Mapping[Block, list[Block]]) -> list[Block]:
    """The blocks from which the loop's end can be reached without passing its head."""
    head = counter.head
    return postorder([counter.end], lambda block: (b for b in before[block] if b is not head))


def settle(entry: Block, counters: Sequence[Counter]) -> list[str]:
    """Spell out each loop that `for` cannot do, and give the warnings."""
    blocks = reachable(entry)
    before = predecessors(blocks)
    changes = {block: set(effects.changed(effects_of(block))) for block in blocks}
    warnings = []
    irregular: list[tuple[Counter, Symbol | None]] = []
    enclosing: list[Counter] = []
    for counter in counters:
        do, place, head, end = counter
        enclosing = [outer for outer in enclosing if outer.end.order > head.order] + [counter]
        if len(enclosing) > MAX_NESTED:
            raise SourceError(
                f"{place}: DO loops are nested more than {MAX_NESTED} deep. Use fewer."
            )
        body = _range_of(counter, before) if end in changes else [entry]
        if entry in body or end.next[1] in body:
            irregular.append((counter, None))
            continue
        changed = set().union(*(changes[block] for block in body))
        index = do.index.symbol
        if effects.touches(changed, [(Use.READS, index)]):
            irregular.append((counter, _shadow(index, do.label, body)))
            warnings.append(
                f"{place}: the loop may change its index {index.name}, which FORTRAN forbids. As "
                "on IBM's compiler, subscripts within it do not follow the change."
            )
        elif effects.touches(changed, effects.of_items(do.bounds[1:], False, [])):
            irregular.append((counter, None))
    for counter, shadow in irregular:
        spell_out(counter, shadow)
    return warnings


def _shadow(index: Symbol, label: int, body: Sequence[Block]) -> Symbol:
    shadow = Symbol(f"{index.name.lower().replace('$', '')}_of_{label}", INTEGER)
    for block in body:
        for step in block.steps:
            step.shadows = {**(step.shadows or {}), index: shadow}
        if isinstance(test := block.test, Test):
            block.test = test._replace(shadows={**(test.shadows or {}), index: shadow})
    return shadow
