"""A routine as blocks of steps, joined by its jumps."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pyboxjen._translator.tree import Do, Expression, Plain, Symbol


@dataclass(eq=False, slots=True)
class Step:
    action: Plain
    place: str
    shadows: Mapping[Symbol, Symbol] | None = None
    """What stands for the index of a DO in subscripts, where the loop changes it."""


class Test(NamedTuple):
    expression: Expression
    place: str
    shadows: Mapping[Symbol, Symbol] | None = None
    is_negated: bool = False


class Junction(NamedTuple):
    """The tests of several IFs. Unlike .AND. and .OR., it stops as soon as it can."""

    operator: Literal["and", "or"]
    parts: "list[Condition]"


Condition = Test | Junction


def negated(condition: Condition) -> Condition:
    if isinstance(condition, Test):
        return condition._replace(is_negated=not condition.is_negated)
    operator: Literal["and", "or"] = "and" if condition.operator == "or" else "or"
    return Junction(operator, [negated(part) for part in condition.parts])


@dataclass(eq=False, slots=True)
class Block:
    label: int = 0
    order: int = 0
    steps: list[Step] = field(default_factory=list)
    test: Condition | None = None
    next: "list[Block]" = field(default_factory=list)
    """After a test, where it goes if that holds and if not."""
    escapes: "list[Block]" = field(default_factory=list)
    """Where a READ that opens the block may go with its variables unset."""
    counter: "Counter | None" = None
    """The DO of which this is the head or the end."""


class Counter(NamedTuple):
    """A DO. Its head sets the index, and its end goes back to the head or on."""

    do: Do
    place: str
    head: Block
    end: Block


def postorder(starts: Iterable[Block], edges: Callable[[Block], Iterable[Block]]) -> list[Block]:
    done, seen, path = [], set(), [(Block(), iter(starts))]
    while path:
        for following in path[-1][1]:
            if following not in seen:
                seen.add(following)
                path.append((following, iter(edges(following))))
                break
        else:
            done.append(path.pop()[0])
    return done[:-1]


def reachable(entry: Block) -> list[Block]:
    """In postorder."""
    return postorder([entry], lambda block: block.next)


def predecessors(blocks: Iterable[Block]) -> dict[Block, list[Block]]:
    found: dict[Block, list[Block]] = defaultdict(list)
    for block in blocks:
        for following in block.next:
            found[following].append(block)
    return found
