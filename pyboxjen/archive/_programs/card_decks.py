"""What the ported programs share: running their cards, taking them apart, and punching them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from importlib import import_module
from typing import Any

from pyboxjen._cards import is_jcl
from pyboxjen._wording import joined, message_of, option
from pyboxjen.archive._programs.fields import DoesNotFit, narrowest, punch_values
from pyboxjen.archive._programs.program import Content, Key, Section, Setup
from pyboxjen.errors import InputError
from pyboxjen.fortran import (
    BaseJob,
    Card,
    Field,
    FormatError,
    JobEnded,
    machine_named,
    parse_format,
)

FORMAT_COLUMNS = 72

_NUMERIC_FIELD = re.compile(r"[-+&0-9. ]*")

Variables = dict[str, list[Any]]
"""Each variable's values in the order read, under its name in lower case."""


def opens_format(card: Card) -> bool:
    return card.text.lstrip().startswith(("(", "%"))


def fields_used(card: Card) -> int:
    """How many ten-column fields hold numbers, up to any remark."""
    used = 0
    for index in range(7):
        field = card.text[10 * index : 10 * index + 10]
        if not _NUMERIC_FIELD.fullmatch(field):
            # A mistyped number is still a field; a remark has no digit at the field's end.
            mistyped = field[0] == " " and len(field) == 10 and len(field.split()) == 1
            return index + 1 if mistyped and re.search("[0-9]", field) else used
        if field.strip():
            used = index + 1
    return used


def run_port(name: str, module: str, cards: Sequence[Card], setup: Setup) -> BaseJob:
    """Run the main program in `module` of `pyboxjen.legacy`."""
    from pyboxjen.legacy import Job

    job = Job(
        setup.machine,
        as_published=setup.as_published,
        blanks=setup.blanks,
        progress=setup.progress,
        fix_ups=setup.fix_ups,
    )
    job.can_end = True
    job.reader.load(cards)
    main_program = getattr(import_module(f"pyboxjen.legacy.{module}"), module.partition(".")[2])
    try:
        main_program(job)
    except JobEnded:
        return job
    except InputError as error:
        # The card that is really at fault may have passed with only a warning.
        clues = [text for text in [*setup.warnings, *job.warnings] if text.startswith("card ")]
        notes = ["Earlier, " + clue for clue in clues[:1]]
        if setup.guessed:
            notes += _notes_on_the_guess(name, cards, job.reader.fields)
        raise InputError(joined("\n  ", [message_of(error), *notes])) from None
    _warn_of_leftovers(job)
    return job


def _notes_on_the_guess(name: str, cards: Sequence[Card], fields: Sequence[Field]) -> list[str]:
    if not opens_format(cards[0]):
        return [
            "If these are data cards with no control cards, give their FORMAT to migrate, "
            "identify or fit, with " + option("format") + ".",
            "If this is a printout, migrate can rebuild its job, but only from a legible first "
            "line, such as BOXJEN PRELIMINARY ESTIMATION.",
        ]
    # Until their data end, main1 and main2 read alike.
    undecided = name == "main1" and not any(field.name == "NMODS" for field in fields)
    if len(fields) <= 1 or undecided:
        return []
    return [f"The deck was read as one for {name}; " + option("program") + " overrides that."]


def _warn_of_leftovers(job: BaseJob) -> None:
    punched = [card for card in job.reader.unread if card.text[:72].strip() and not is_jcl(card)]
    if punched:
        others = f" or {len(punched) - 1} more" if len(punched) > 1 else ""
        job.warn(
            "unread cards",
            f"card {punched[0].number}: the program ended without reading this card{others}. "
            "Check the counts on card 2, and that the file holds one deck.",
        )


def variables_of(fields: Sequence[Field]) -> Variables:
    values = defaultdict(list)
    for field in fields:
        values[field.name.partition("(")[0].lower()].append(field.value)
    return values


def in_groups(values: Any, size: int) -> list[Any]:
    return [values[start : start + size] for start in range(0, len(values), size)]


def job_content(read: Variables, sections: dict[str, Section]) -> Content:
    """A job file's sections, filled from the variables of the same names."""

    def converted(key: Key, index: int) -> Any:
        value = read[key.name][index]
        if key.kind == "cards":
            return [card.rstrip() for card in in_groups(value, FORMAT_COLUMNS)]
        return int(value) if key.kind == "integer" else value

    job: Content = {"data": {"dform": read["dform"][0].strip()}}
    for name, (keys, repeated) in sections.items():
        count = len(read[keys[0].name]) if repeated else 1
        tables = [{key.name: converted(key, index) for key in keys} for index in range(count)]
        job[name] = tables if repeated else tables[0]
    return job


def integer_card(*values: int) -> str:
    from fortranformat import FortranRecordWriter

    card: str = FortranRecordWriter("(7I10)").write(values)
    return card


def format_cards(place: str, cards: Sequence[str], count: int) -> list[str]:
    if not "".join(cards).strip():
        raise InputError(f"{place}: the FORMAT is empty. Give one, in parentheses.")
    if any(len(card) > FORMAT_COLUMNS for card in cards):
        raise InputError(f"{place}: a FORMAT card has only {FORMAT_COLUMNS} columns. Shorten it.")
    return [*cards, *[""] * (count - len(cards))]


def _roomy_format(values: Sequence[Decimal]) -> str:
    width = max(10, 1 + max(map(narrowest, values)))
    return f"({max(FORMAT_COLUMNS // width, 1)}F{width}.0)"


def data_cards(job: Content, reads: Sequence[tuple[str, Sequence[Decimal]]]) -> list[str]:
    """The FORMAT card, then the cards of each READ. A READ's name has a place for an index."""
    dform = job["data"].get("dform")
    dform = dform or _roomy_format([value for _, values in reads for value in values])
    cards = format_cards("[data] dform", [dform], 1)
    try:
        form = parse_format(dform, machine_named(job["machine"]).fortran_g)
        for name, values in reads:
            try:
                cards += punch_values(form, values)
            except DoesNotFit as error:
                raise InputError(
                    f"[data] dform: {name.format(error.index + 1)}: {error}. Widen the field, or "
                    "remove dform to have one chosen that keeps every digit."
                ) from None
    except FormatError as error:
        raise InputError(f"[data] dform, character {error.offset + 1}: {error}") from None
    return cards


def as_text(cards: Sequence[str]) -> str:
    return "".join(f"{card.rstrip()}\n" for card in cards)
