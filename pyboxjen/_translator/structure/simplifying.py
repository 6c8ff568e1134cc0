"""Fewer and longer blocks: empty ones are passed over, and tests in a row are joined."""

from collections import Counter as Tally

from pyboxjen._translator.analysis.graph import Block, Condition, Junction, negated, reachable
from pyboxjen._translator.tree import Remark

_MOST_TESTS = 8


def _beyond_empty(block: Block) -> Block:
    passed = {}
    while not (block.steps or block.test or block.counter or block in passed) and block.next:
        passed[block] = block.label
        block = block.next[0]
    for empty in passed:
        if empty is not block:
            empty.next = [block]
    block.label = block.label or max(passed.values(), default=0)
    return block


def _size(condition: Condition) -> int:
    return sum(map(_size, condition.parts)) if isinstance(condition, Junction) else 1


def _either(*conditions: Condition) -> Junction:
    parts: list[Condition] = []
    for part in conditions:
        parts += part.parts if isinstance(part, Junction) and part.operator == "or" else [part]
    return Junction("or", parts)


def _join_tests(block: Block, arrivals: Tally[Block]) -> bool:
    if not block.test:
        return False
    for side, second in enumerate(block.next):
        shared = block.next[1 - side]
        if not second.test or arrivals[second] > 1 or second.next.count(shared) != 1:
            continue
        is_bare = all(isinstance(step.action, Remark) for step in second.steps)
        if is_bare and _size(block.test) + _size(second.test) <= _MOST_TESTS:
            way = second.next.index(shared)
            block.test = _either(
                block.test if side else negated(block.test),
                negated(second.test) if way else second.test,
            )
            block.steps += second.steps
            block.next = [shared, second.next[1 - way]]
            arrivals.subtract([shared, second])
            return True
    return False


def _absorb(block: Block, arrivals: Tally[Block]) -> bool:
    if len(block.next) != 1 or block.counter:
        return False
    following = block.next[0]
    if arrivals[following] > 1 or following.counter:
        return False
    block.steps += following.steps
    block.test, block.next = following.test, following.next
    arrivals[following] = 0
    return True


def simplify(entry: Block) -> None:
    for block in reachable(entry):
        block.next = [_beyond_empty(following) for following in block.next]
    blocks = reachable(entry)
    arrivals = Tally(following for block in blocks for following in block.next)
    arrivals[entry] = 1
    for block in reversed(blocks):
        while arrivals[block] and (_absorb(block, arrivals) or _join_tests(block, arrivals)):
            pass
    # A test may have become ready to join the one before it.
    for block in blocks:
        while arrivals[block] and _join_tests(block, arrivals):
            pass
