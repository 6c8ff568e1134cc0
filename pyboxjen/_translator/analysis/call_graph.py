"""Who calls whom: the main program, the order of analysis, and routines that are missing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from pyboxjen._translator.syntax.refusals import LATER_FUNCTIONS, later
from pyboxjen._translator.tree import Call, SourceError, Symbol, Unit, Variable
from pyboxjen._wording import option
from pyboxjen.runtime.internal import FUNCTIONS, ROUTINES, SYNONYMS

_MAIN = ""


class CallGraph:
    def __init__(self, units: Sequence[Unit]) -> None:
        self.warnings: list[str] = []
        self.own: dict[str, Unit] = {}
        for unit in units:
            if unit.sort == "BLOCK DATA":
                continue
            first = self.own.setdefault(unit.name, unit)
            if first is not unit and unit.sort == "PROGRAM" and unit.file == first.file:
                raise SourceError(
                    f"{unit.place}: a second main program begins here, after that of "
                    f"{first.place}. Remove one, or look for a lost SUBROUTINE card."
                )
            if first is not unit:
                self.warnings.append(
                    f"{unit.place}: {unit.name or 'the main program'} is defined again. The first "
                    f"is used, from {first.place}."
                )
        self._given: dict[Symbol, set[str]] = defaultdict(set)
        while self._pass_routines_on():
            pass

    def name_of(self, symbol: Symbol) -> str:
        return symbol.name if symbol.name in self.own else SYNONYMS.get(symbol.name, symbol.name)

    def targets(self, symbol: Symbol) -> list[str]:
        """The routines that a name may stand for."""
        return sorted(self._given[symbol]) if symbol.is_dummy else [self.name_of(symbol)]

    def _routines_passed(self, call: Call) -> Iterator[tuple[int, list[str]]]:
        for position, argument in enumerate(call.arguments):
            if isinstance(argument, Variable):
                symbol = argument.symbol
                if symbol.is_routine or symbol in self._given:
                    yield position, self.targets(symbol)

    def _pass_routines_on(self) -> bool:
        has_grown = False
        for unit in self.own.values():
            for call in unit.calls:
                for position, names in self._routines_passed(call):
                    for callee in filter(None, map(self.own.get, self.targets(call.symbol))):
                        for dummy in callee.dummies[position : position + 1]:
                            has_grown |= not self._given[dummy].issuperset(names)
                            self._given[dummy].update(names)
        return has_grown

    def _callees(self, name: str) -> dict[str, str]:
        """Each routine that `name` calls or passes, and where."""
        if name not in self.own:
            return dict.fromkeys(ROUTINES[name].calls if name in ROUTINES else (), "")
        callees: dict[str, str] = {}
        for call in reversed(self.own[name].calls):
            if not call.symbol.formula:
                callees |= dict.fromkeys(self.targets(call.symbol), call.place)
        return callees

    def reached_from(self, start: str) -> dict[str, str]:
        reached, waiting = {start: ""}, [start]
        for name in waiting:
            callees = self._callees(name)
            for call in self.own[name].calls if name in self.own else ():
                for _, passed in self._routines_passed(call):
                    callees |= {one: call.place for one in passed if one not in callees}
            new = {callee: place for callee, place in callees.items() if callee not in reached}
            waiting += new
            reached |= new
        return reached

    def callees_first(self) -> list[Unit]:
        graph = {name: self._callees(name) for name in (*ROUTINES, *self.own)}
        try:
            return [self.own[n] for n in TopologicalSorter(graph).static_order() if n in self.own]
        except CycleError as error:
            circle = error.args[1][::-1]
            place = next(filter(None, (graph[a][b] for a, b in zip(circle, circle[1:]))))  # noqa: B905, RUF007
            raise SourceError(
                f"{place}: {' calls '.join(circle)}, and FORTRAN IV lets no routine call itself. "
                "Write it as a loop."
            ) from None

    def check(self) -> None:
        """Refuse a program that could reach a routine which is nowhere."""
        reached = self.reached_from(_MAIN)
        for name, place in reached.items():
            if not name or name in self.own or name in ROUTINES or name in FUNCTIONS:
                continue
            if name in LATER_FUNCTIONS:
                raise SourceError(f"{place}: {later(f'the function {name}')}")
            raise SourceError(
                f"{place}: {name} is no routine of the job, the port or the library. Add its "
                "cards to the job or with " + option("source") + ", or give it a DIMENSION."
            )
        borrowed = [name for name in reached if name in ROUTINES and name not in self.own]
        has_blank = next((unit for unit in self.own.values() if "" in unit.commons), None)
        if has_blank and any(ROUTINES[name].home == "booker" for name in borrowed):
            self.warnings.append(
                f"{has_blank.commons[''][0].place}: Booker's own routines used blank COMMON as "
                "work space, and so overwrote these variables. The port leaves them alone."
            )
