"""Which steps of an IBM job run a program, and with what source and data."""

import re
from collections.abc import Iterator

from pyboxjen._cards.fortran_source import is_source
from pyboxjen._cards.jcl import Definition, JobStep, jobs
from pyboxjen._cards.step import Cards, Compiled, Step, trimmed, warn_unread
from pyboxjen._cards.watfiv import batch_steps, is_watfiv
from pyboxjen.errors import InputError
from pyboxjen.fortran import Card

_UTILITY = re.compile(
    r"IE[BHFRU]\w+|IDCAMS|IFOX00|ICEMAN|SORTD?|[HI]EWL(?!DRGO|OAD)\w*|LINKEDIT|LNKEDT|LKED"
    r"|ASM\w*|ASSEMBLY|MAINT|DITTO"
)
_COMPILER = re.compile(r"IEYFORT|IEKAA00|IGIFORT|IFEAAB|IEJFAAA0|[FV]FORTRAN|F(OR)?T\w*CL?")
# Procedures such as FORTGCLG and FORTGLG, and the loader.
_GOES = re.compile(r"F(OR)?T\w*GO?|\w*[CL]GO?|LOADER|[HI]EWL(DRGO|OAD)|WATF\w*|")
_COMPILE_INPUT = re.compile(r"(FORT\w*|FTN|C|COMP\w*)\.SYSIN")
_OTHER_INPUT = re.compile(r"(LKED|LINK|L|ASM)\.SYSIN")
# What the linkage editor reads, object decks too, and DOS's comments.
_FOR_THE_SYSTEM = re.compile(
    r" +(INCLUDE|ENTRY|NAME|ALIAS|LIBRARY|OVERLAY|INSERT|PHASE|ACTION)( |$)|.(ESD|TXT|RLD|END) |\* "
)
_MODULE_NAME = re.compile(r" +(?:NAME|ALIAS|PHASE) +(\w+)")
_UNIT = re.compile(r"FT(\d\d)F001")
_CARD_READER = 5

Concatenation = list[Definition]


def _concatenations(step: JobStep) -> Iterator[Concatenation]:
    group: Concatenation = []
    for definition in step.definitions:
        if definition.name and group:
            yield group
            group = []
        group.append(definition)
    if group:
        yield group


def _last_name(group: Concatenation) -> str:
    """Without the name of the procedure's step."""
    return group[0].name.rpartition(".")[2]


def _is_for_the_system(cards: Cards) -> bool:
    return all(_FOR_THE_SYSTEM.match(card.text.upper()) for card in cards if card.text.strip())


class _Job:
    def __init__(self, warnings: list[str]) -> None:
        self.steps: list[Step] = []
        self._warnings = warnings
        self._compiled = Compiled()
        self._modules: dict[str, Cards] = {}
        """The source under each name that a later step may call it by."""
        self._names: list[str] = []
        """Names that wait for their source, as DOS's PHASE card comes before it."""
        self._data_sets: dict[str, Cards] = {}
        """Cards that the job has copied to disk."""

    def _cards(self, group: Concatenation, needed: bool = False) -> Cards:
        cards: list[Card] = []
        for definition in group:
            name = definition.keyword("DSN|DSNAME")
            if definition.cards is not None or name in self._data_sets:
                cards += self._data_sets[name] if definition.cards is None else definition.cards
            elif needed and name:
                self._warnings.append(
                    f"card {definition.opener.number}: the data set {name} is not in the job, so "
                    "its cards were not read. Put them there, after a DD * card."
                )
        return cards

    def take(self, step: JobStep) -> None:
        groups, program = list(_concatenations(step)), step.program
        if program == "IEBGENER":
            self._copy({_last_name(group): group for group in groups})
        source: list[Cards] = []
        inputs = []
        for group in [] if _UTILITY.fullmatch(program or "") else groups:
            cards = self._cards(group)
            if self._is_batch(step, group, cards) and not source:
                batch = batch_steps(cards)
                if len(batch) != 1 or batch[0].cards or is_watfiv(trimmed(cards)[0]):
                    self._run_batch(batch, [other for other in groups if other is not group])
                    return
            if self._is_compiled(step, group, cards, bool(source)):
                source.append(trimmed(self._cards(group, needed=True)))
            elif not self._is_link_input(step, group, cards):
                inputs.append(group)
        if joined := [card for piece in source for card in piece]:
            self._compiled.add(joined)
        self._name_module(step)
        self._run(step, bool(joined), inputs)

    def finish(self) -> None:
        """Source that no step is known to run is run all the same."""
        if self._compiled.waiting and not any(step.source for step in self.steps):
            self.steps.append(Step(self._compiled.source, []))

    def _copy(self, groups: dict[str, Concatenation]) -> None:
        if "SYSUT1" in groups and "SYSUT2" in groups:
            name, cards = groups["SYSUT2"][0].keyword("DSN|DSNAME"), self._cards(groups["SYSUT1"])
            if name and cards:
                self._data_sets[name] = cards

    def _is_batch(self, step: JobStep, group: Concatenation, cards: Cards) -> bool:
        """Whether the stream may hold both source and data."""
        if _last_name(group) != "SYSIN" or not trimmed(cards) or self._compiled.waiting:
            return False
        for_compiler = _COMPILE_INPUT.match(group[0].name) or _COMPILER.fullmatch(
            step.program or ""
        )
        return is_watfiv(trimmed(cards)[0]) or (not for_compiler and is_source(cards))

    def _is_compiled(self, step: JobStep, group: Concatenation, cards: Cards, more: bool) -> bool:
        name = group[0].name
        if _COMPILE_INPUT.fullmatch(name):
            return True
        if name == "SYSIN" and _COMPILER.fullmatch(step.program or ""):
            return not _is_for_the_system(cards) and (not more or is_source(cards))
        # A program may well read FORTRAN as its data.
        is_data = name.startswith("GO.") and (more or self._compiled.waiting)
        return _last_name(group) == "SYSIN" and not is_data and is_source(cards)

    def _is_link_input(self, step: JobStep, group: Concatenation, cards: Cards) -> bool:
        head = group[0]
        if _OTHER_INPUT.fullmatch(head.name):
            return True
        if head.name == "SYSIN" and not head.operands:
            # Under DOS, all that follows an EXEC is the program's.
            follows_exec = " EXEC" in head.opener.text.upper() and step.program == ""
            return not follows_exec and _is_for_the_system(cards)
        return False

    def _name_module(self, step: JobStep) -> None:
        for definition in step.definitions:
            if definition.name.endswith("SYSLMOD"):
                self._names += re.findall(r"\((\w+)\)", definition.keyword("DSN|DSNAME"))
            matches = (_MODULE_NAME.match(card.text.upper()) for card in definition.cards or ())
            self._names += [match[1] for match in matches if match]
        if not self._compiled.waiting:
            return
        names = [*self._names, f"*.{step.name}", "MAIN"]
        self._modules |= dict.fromkeys(names, self._compiled.source)
        self._names = []

    def _inputs(self, groups: list[Concatenation]) -> dict[int, Cards]:
        """The cards on each unit."""
        named: dict[str, Concatenation] = {}
        for group in groups:
            name = _last_name(group)
            if name in named and self._cards(group) and self._cards(named[name]):
                raise InputError(
                    f"cards {named[name][0].opener.number} and {group[0].opener.number} each "
                    f"begin a set of data cards for {name} in one step. Put an EXEC card before "
                    "the second to run both, or leave out its name to join them."
                )
            if name not in named or self._cards(group):
                named[name] = group
        units: dict[int, Concatenation] = {}
        for name, group in list(named.items()):
            if unit := _UNIT.fullmatch(name):
                del named[name]
                units[int(unit[1])] = named.pop(group[0].keyword("DDNAME"), group)
        if _CARD_READER not in units and "SYSIN" in named:
            units[_CARD_READER] = named.pop("SYSIN")
        for name, group in named.items():
            if name != "SYSLIN":
                warn_unread(self._cards(group), self._warnings)
        found = {unit: self._cards(group, unit == _CARD_READER) for unit, group in units.items()}
        return {unit: cards for unit, cards in found.items() if cards}

    def _source_of(self, step: JobStep) -> Cards:
        """That of the program which a step with no source of its own runs."""
        program = step.program or ""
        name = ".".join(program.split(".")[:2])
        if name in self._modules:
            return self._modules[name]
        temporary = any(
            each.name == "STEPLIB" and each.keyword("DSN|DSNAME").startswith(("&", "*"))
            for each in step.definitions
        )
        same = self._compiled.waiting or temporary or name.startswith("*")
        return self._compiled.source if same or _GOES.fullmatch(program) else []

    def _run(self, step: JobStep, compiles: bool, groups: list[Concatenation]) -> None:
        units = self._inputs(groups)
        program = step.program or ""
        if compiles or step.program is None or _COMPILER.fullmatch(program):
            runs = bool(units or (compiles and program and _GOES.fullmatch(program)))
        else:
            runs = not _UTILITY.fullmatch(program)
        if not runs:
            return
        source = self._compiled.source if compiles else self._source_of(step)
        doubtful = not source and all(
            group[0].name == "SYSIN" for group in groups if self._cards(group)
        )
        self.steps.append(Step(source, units.pop(_CARD_READER, []), units, doubtful))
        self._compiled.waiting = False

    def _run_batch(self, batch: list[Step], others: list[Concatenation]) -> None:
        units = self._inputs(others)
        cards = units.pop(_CARD_READER, [])
        for step in batch:
            if step.cards:
                warn_unread(cards, self._warnings)
            self.steps.append(step._replace(cards=step.cards or cards, units=units))


def ibm_steps(cards: Cards, warnings: list[str]) -> list[Step]:
    steps = []
    for job_steps in jobs(cards):
        job = _Job(warnings)
        for step in job_steps:
            job.take(step)
        job.finish()
        steps += job.steps
    return steps
