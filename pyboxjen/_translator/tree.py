"""A program as the parser leaves it, with room for what the analysis adds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from math import prod
from typing import Any, Literal, NamedTuple

from pyboxjen.errors import InputError
from pyboxjen.runtime import INTEGER, INTEGER2, LOGICAL, LOGICAL1, REAL, Kind

INTEGERS = INTEGER, INTEGER2
LOGICALS = LOGICAL, LOGICAL1

Role = Literal["", "=", "~", ">"]
"""What a routine does to an argument: leaves it, reads and changes it, may set it, or sets it."""


class SourceError(InputError):
    """Source that cannot be translated."""


class Span(NamedTuple):
    """Bytes of a COMMON block, which its name stands for, or of a variable's own storage."""

    area: "str | Symbol"
    start: float
    end: float

    def meets(self, other: "Span") -> bool:
        return self.area == other.area and self.start < other.end and other.start < self.end


class Values(NamedTuple):
    """One constant of DATA, for consecutive elements. `first` counts from 1, by columns."""

    first: int
    copies: int
    value: "Constant | Text | bytes"


@dataclass(eq=False, slots=True)
class Symbol:
    """A name of one program unit. Those that the translator adds are in lower case."""

    name: str
    kind: Kind
    place: str = ""
    shape: "tuple[Expression, ...]" = ()
    is_typed: bool = False
    is_dummy: bool = False
    is_routine: bool = False
    by_address: bool = False
    """A dummy between slashes, which is not copied."""
    formula: "Formula | None" = None
    common: str | None = None
    overlays: "Symbol | None" = None
    """The first variable of the storage that EQUIVALENCE puts this one in."""
    offset: int = 0
    data: list[Values] = field(default_factory=list)
    is_stored: bool = False
    """Whether it lives in a Storage, and not in a variable of Python."""
    role: Role = ""

    @property
    def lengths(self) -> list[int]:
        return [length.value for length in self.shape if isinstance(length, Constant)]

    @property
    def size(self) -> int:
        return self.kind.size * prod(self.lengths)

    @property
    def span(self) -> Span:
        area = (self.overlays or self) if self.common is None else self.common
        return Span(area, self.offset, self.offset + self.size)


@dataclass(eq=False, slots=True)
class Constant:
    kind: Kind
    value: Any
    """An int, a bool, a Decimal, or a pair of Decimals."""
    home: Symbol | None = None
    """Its storage, if a call may change it."""


@dataclass(eq=False, slots=True)
class Text:
    """A Hollerith constant, which takes the type of what it meets."""

    value: str
    kind: Kind = INTEGER


@dataclass(eq=False, slots=True)
class Variable:
    """A scalar, an element, or with no subscripts a whole array or a routine."""

    symbol: Symbol
    subscripts: "tuple[Expression, ...]" = ()

    @property
    def kind(self) -> Kind:
        return self.symbol.kind

    @property
    def is_whole(self) -> bool:
        return bool(self.symbol.shape) and not self.subscripts


@dataclass(eq=False, slots=True)
class Unary:
    operator: Literal["-", ".NOT.", "("]
    operand: "Expression"
    kind: Kind


@dataclass(eq=False, slots=True)
class Binary:
    operator: str
    left: "Expression"
    right: "Expression"
    kind: Kind


class Parameter(NamedTuple):
    kind: Kind
    form: Literal["scalar", "array", "routine"]
    role: Role = ""


@dataclass(eq=False, slots=True)
class Call:
    """A CALL, or a reference to a function of any sort. The linker fills in the rest."""

    symbol: Symbol
    arguments: "list[Expression]"
    kind: Kind
    is_function: bool
    place: str
    parameters: list[Parameter] = field(default_factory=list)
    callee: "Unit | None" = None
    gives: Kind | None = None
    is_general: bool = False
    """Whether it needs `Job.call`, because returning the changed scalars would not do."""
    writes: frozenset[Span] = frozenset()
    """The COMMON storage that it may change."""


Expression = Constant | Text | Variable | Unary | Binary | Call


@dataclass(eq=False, slots=True)
class Formula:
    """A statement function."""

    dummies: list[Symbol]
    body: Expression
    comments: Sequence[str]
    steps: int = 0
    effects: list[Any] | None = None


@dataclass(eq=False, slots=True)
class Assignment:
    target: Variable
    value: Expression


@dataclass(eq=False, slots=True)
class Do:
    """A DO statement, or with `items` an implied DO."""

    index: Variable
    first: Expression
    last: Expression
    step: Expression | None
    label: int = 0
    items: "list[Expression | Do]" = field(default_factory=list)

    @property
    def bounds(self) -> list[Expression]:
        return [self.first, self.last] + ([self.step] if self.step else [])


@dataclass(eq=False, slots=True)
class Transfer:
    is_read: bool
    unit: Expression
    form: int | Symbol | None
    items: list[Expression | Do]
    exits: dict[str, int]
    """The labels of END= and ERR=."""
    may_stop_short: bool
    keeps_indices: bool = True
    """Whether anything uses the index that an implied DO leaves."""


@dataclass(eq=False, slots=True)
class Order:
    """A call of one of the job's methods that has nothing to return."""

    method: Literal["control", "console", "attach", "stop"]
    arguments: list[Expression | str]


@dataclass(eq=False, slots=True)
class Return:
    pass


@dataclass(eq=False, slots=True)
class Remark:
    lines: list[str]


@dataclass(eq=False, slots=True)
class Branch:
    """Any GO TO or arithmetic IF: the first case that holds is taken, or else `otherwise`."""

    cases: list[tuple[Expression, int]]
    otherwise: int | None


@dataclass(eq=False, slots=True)
class AssignedBranch:
    variable: Variable


@dataclass(eq=False, slots=True)
class If:
    test: Expression
    actions: "list[Action]"


Plain = Assignment | Call | Transfer | Order | Return | Remark
Action = Plain | Do | Branch | AssignedBranch | If


class Line(NamedTuple):
    label: int
    place: str
    comments: Sequence[str]
    actions: list[Action]


@dataclass(eq=False)
class Unit:
    sort: Literal["PROGRAM", "SUBROUTINE", "FUNCTION", "BLOCK DATA"]
    name: str
    place: str
    cdc: bool
    file: str = ""
    comments: Sequence[str] = ()
    """Those before its first card."""
    notes: list[str] = field(default_factory=list)
    """The comments among its declarations."""
    neighbours: frozenset[str] = frozenset()
    """The names of all the job's routines."""
    implicit: dict[str, Kind] = field(default_factory=lambda: dict.fromkeys("IJKLMN", INTEGER))
    symbols: dict[str, Symbol] = field(default_factory=dict)
    dummies: list[Symbol] = field(default_factory=list)
    commons: dict[str, list[Symbol]] = field(default_factory=dict)
    equivalences: list[tuple[str, list[Variable]]] = field(default_factory=list)
    formulas: dict[Symbol, Formula] = field(default_factory=dict)
    formats: dict[int, str] = field(default_factory=dict)
    assigned: dict[Symbol, list[int]] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    variables: dict[Symbol, Variable] = field(default_factory=dict)
    """Those that its statements name, each with the one node that its plain uses share."""
    constants: dict[Decimal, Constant] = field(default_factory=dict)
    """Its REAL constants. The compiler kept one copy of each."""
    writes: frozenset[Span] = frozenset()
    needs_signature: bool = False
    steps: int = 0
    """What a call counts towards the limit, if it leads to many others."""

    def symbol(self, name: str, place: str = "") -> Symbol:
        if name not in self.symbols:
            self.symbols[name] = Symbol(name, self.implicit.get(name[0], REAL), place)
        return self.symbols[name]

    def use(self, symbol: Symbol) -> Variable:
        return self.variables.get(symbol) or self.variables.setdefault(symbol, Variable(symbol))

    @property
    def result(self) -> Symbol | None:
        return self.symbols[self.name] if self.sort == "FUNCTION" else None

    @property
    def returned(self) -> list[Symbol]:
        changed = [d for d in self.dummies if d.role and not (d.shape or d.by_address)]
        return [self.result, *changed] if self.result else changed


def parts(expression: Expression) -> Iterator[Expression]:
    """The expression and all within it."""
    waiting = [expression]
    while waiting:
        yield (part := waiting.pop())
        if isinstance(part, Binary):
            waiting += part.right, part.left
        elif isinstance(part, Variable):
            waiting += part.subscripts
        elif isinstance(part, Unary):
            waiting.append(part.operand)
        elif isinstance(part, Call):
            waiting += part.arguments
