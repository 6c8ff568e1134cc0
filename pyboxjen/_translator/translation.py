"""The steps in turn: cards, statements, tree, storage, links, structure, Python."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import CodeType
from typing import Any

from pyboxjen._translator.analysis import counters, liveness
from pyboxjen._translator.analysis.call_graph import CallGraph
from pyboxjen._translator.analysis.flow import Flow
from pyboxjen._translator.analysis.layout import lay_out
from pyboxjen._translator.analysis.linking import Linker
from pyboxjen._translator.python.routines import Routines
from pyboxjen._translator.python.text import bracketed
from pyboxjen._translator.structure.nesting import Nesting
from pyboxjen._translator.syntax.statements import Source
from pyboxjen._translator.syntax.units import At, parse
from pyboxjen._translator.tree import SourceError
from pyboxjen._wording import option
from pyboxjen.fortran import machine_named
from pyboxjen.runtime import Job

_DOCSTRING = '"""A FORTRAN IV program, as pyboxjen translated it. See `help(pyboxjen.runtime)`."""'


@dataclass(frozen=True)
class Translation:
    text: str
    places: list[str]
    """The card of each line."""
    warnings: list[str]
    dispatched: list[str]
    """The routines whose jumps could not all be nested."""
    has_main: bool

    @cached_property
    def code(self) -> CodeType:
        try:
            return compile(self.text, "program.py", "exec", dont_inherit=True)
        except (SyntaxError, RecursionError, MemoryError) as error:
            place = self.places[(getattr(error, "lineno", None) or len(self.places)) - 1]
            raise SourceError(f"{place}: a statement is nested too deeply. Split it.") from None

    def main(self) -> Callable[[Job], None]:
        namespace: dict[str, Any] = {"__name__": "program"}
        exec(self.code, namespace)
        if not self.has_main:
            raise SourceError(
                "the source has no main program. Add its cards to the job, or with "
                + option("source")
                + "."
            )
        main: Callable[[Job], None] = namespace["main"]
        return main


def _heading(routines: Routines) -> list[str]:
    has_decimals = any("Decimal(" in text for text in routines.texts)
    names = sorted(routines.imports, key=lambda name: (not name.isupper(), name))
    texts = [_DOCSTRING, "", *["from decimal import Decimal", ""] * has_decimals]
    imports = bracketed("from pyboxjen.runtime import (", names, ")")
    texts += imports if imports[1:] else [f"from pyboxjen.runtime import {', '.join(names)}"]
    return texts


def translate(sources: Sequence[Source], machine: str, cdc: bool = False) -> Translation:
    units = parse(sources, cdc)
    lay_out(units)
    graph = CallGraph(units)
    graph.check()
    linker, routines = Linker(graph), Routines(machine_named(machine))
    bodies, dispatched, warnings = {}, [], graph.warnings
    for unit in graph.callees_first():
        linker.link(unit)
        flow = Flow(unit)
        with At(unit.place):
            warnings += counters.settle(flow.entry, flow.counters)
            liveness.analyse(unit, flow.entry)
        nesting = Nesting(flow.entry, unit.place)
        bodies[unit] = routines.body(unit, nesting.items, flow.remarks)
        dispatched += [unit.name] * bool(nesting.loops.dispatchers)
        # Whatever is kept, the garbage collector visits again and again.
        unit.lines.clear()
    for unit in units:
        if unit.sort == "BLOCK DATA":
            routines.block_data(unit)
        elif unit in bodies:
            routines.function(unit, bodies[unit])
    heading = _heading(routines)
    return Translation(
        "\n".join([*heading, *routines.texts, ""]),
        [""] * len(heading) + routines.places,
        warnings + linker.warnings,
        dispatched,
        has_main=any(unit.sort == "PROGRAM" for unit in units),
    )
