"""From a unit's lines to its graph."""

from pyboxjen._translator.analysis.graph import Block, Counter, Step, Test
from pyboxjen._translator.tree import (
    Action,
    AssignedBranch,
    Binary,
    Branch,
    Constant,
    Do,
    Expression,
    If,
    Line,
    Order,
    Remark,
    Return,
    SourceError,
    Symbol,
    Transfer,
    Unit,
    Variable,
)
from pyboxjen.runtime import INTEGER, LOGICAL

_OUTCOMES = {"END": Symbol("read.ended", LOGICAL), "ERR": Symbol("read.failed", LOGICAL)}


class Flow:
    def __init__(self, unit: Unit) -> None:
        self._unit, self._place = unit, unit.place
        self._labelled = {line.label: Block(line.label) for line in unit.lines if line.label}
        self._open: list[Counter] = []
        self._comments: list[str] = []
        self.entry = self._current = Block()
        self.counters: list[Counter] = []
        self.remarks: list[Remark] = []
        # Nothing jumps to the entry, and it is never passed over as empty.
        self._add(Remark([]))
        for line in unit.lines:
            self._line(line)
        if self._open:
            self._place = self._open[-1].place
            raise self._refusal(
                f"no statement {self._open[-1].do.label} follows to end this DO. Check its label."
            )

    def _refusal(self, message: str) -> SourceError:
        return SourceError(f"{self._place}: {message}")

    def _at(self, label: int) -> Block:
        if label not in self._labelled:
            raise self._refusal(f"no executable statement has the label {label}. Check it.")
        return self._labelled[label]

    def _enter(self, block: Block) -> Block:
        block.order, self._current = self._current.order + 1, block
        return block

    def _fall_into(self, block: Block) -> Block:
        self._current.next = [block]
        return self._enter(block)

    def _fork(self, test: Expression, taken: Block) -> None:
        self._current.test, self._current.next = Test(test, self._place), [taken, Block()]
        self._enter(self._current.next[1])

    def _add(self, action: Remark | Return | Order | Transfer) -> None:
        self._current.steps.append(Step(action, self._place))

    def _line(self, line: Line) -> None:
        self._place = line.place
        if line.label:
            self._fall_into(self._labelled[line.label])
        # Comments wait for a statement that leaves something in the Python.
        self._comments += line.comments
        is_bare = all(isinstance(action, Branch) and not action.cases for action in line.actions)
        if self._comments and not is_bare:
            self.remarks.append(Remark(self._comments))
            self._add(self.remarks[-1])
            self._comments = []
        for action in line.actions:
            self._action(action)
        while self._open and self._open[-1].do.label == line.label:
            counter = self._open.pop()
            self._fall_into(counter.end).next = [counter.head, Block()]
            self._enter(counter.end.next[1])
        if line.label and any(counter.do.label == line.label for counter in self._open):
            raise self._refusal("a DO ends here before one that lies within it. Nest them.")

    def _action(self, action: Action) -> None:
        if isinstance(action, If):
            body = Block()
            self._fork(action.test, body)
            after = self._current
            self._enter(body)
            for inner in action.actions:
                self._action(inner)
            self._fall_into(after)
        elif isinstance(action, Branch):
            for test, label in action.cases:
                self._fork(test, self._at(label))
            if action.otherwise is not None:
                self._current.next = [self._at(action.otherwise)]
                self._enter(Block())
        elif isinstance(action, AssignedBranch):
            self._assigned(action.variable)
        elif isinstance(action, Do):
            self._do(action)
        elif isinstance(action, Transfer):
            self._transfer(action)
        else:
            self._current.steps.append(Step(action, self._place))
            if isinstance(action, Return) or (
                isinstance(action, Order) and action.method == "stop"
            ):
                self._enter(Block())

    def _assigned(self, variable: Variable) -> None:
        for label in dict.fromkeys(self._unit.assigned.get(variable.symbol, ())):
            self._fork(Binary(".EQ.", variable, Constant(INTEGER, label), LOGICAL), self._at(label))
        self._action(Order("stop", [f"{variable.symbol.name} holds no label. ASSIGN one first."]))

    def _do(self, do: Do) -> None:
        # This keeps a jump to the DO statement apart from the loop's own return to its head.
        self._add(Remark([]))
        counter = Counter(do, self._place, Block(), Block())
        counter.head.counter = counter.end.counter = counter
        self._fall_into(counter.head)
        self._fall_into(Block())
        self._open.append(counter)
        self.counters.append(counter)

    def _transfer(self, transfer: Transfer) -> None:
        if isinstance(transfer.form, int) and transfer.form not in self._unit.formats:
            raise self._refusal(f"no FORMAT has the label {transfer.form}. Check it.")
        if not transfer.may_stop_short:
            self._add(transfer)
            return
        block = self._fall_into(Block())
        self._add(transfer)
        for word, label in transfer.exits.items():
            self._fork(Variable(_OUTCOMES[word]), self._at(label))
        block.escapes = [*map(self._at, transfer.exits.values())] or [self._fall_into(Block())]
