"""Punching a job as the deck that it was migrated from, which `migrate` keeps beside it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pyboxjen._cards import (
    SIZE_LIMIT,
    Deck,
    card_images,
    edited_cards,
    parse_deck,
    parse_decks,
    rewritten,
)
from pyboxjen._files import read_bytes
from pyboxjen._wording import message_of
from pyboxjen.archive._migration.repunch import Reading, repunched, values_of
from pyboxjen.archive._naming import naming
from pyboxjen.archive._programs import program_named
from pyboxjen.archive._programs.card_decks import as_text
from pyboxjen.archive._programs.program import Content, Progress
from pyboxjen.archive._running.execute import Run, execute, without_source
from pyboxjen.archive._running.job_file import JobFile, Stack
from pyboxjen.errors import InputError
from pyboxjen.fortran import Field

_WAY_OUT = "To punch a plain deck without it, remove [original] from the job file."


class Punched(NamedTuple):
    """A job as a plain deck, and that deck's run."""

    job: JobFile
    text: str
    run: Run
    fields: list[Field]
    notes: list[str]


def _plain_deck(text: str) -> Deck:
    return parse_deck(text.encode(), "its deck", "utf-8")


def _reads_as(new: Punched, text: str, read: Callable[[Deck, str | None], Reading]) -> bool:
    try:
        fields = read(_plain_deck(text), new.run.program).fields
    except InputError:
        return False
    # The first is the data's FORMAT, or a heading.
    return values_of(fields[1:]) == values_of(new.fields[1:])


def _edits(
    deck: Deck, new: Punched, original: Content, progress: Progress | None
) -> dict[int, list[str]]:
    def read(cards: Deck, program: str | None) -> Reading:
        settings = new.run.machine, new.run.as_published, original.get("blanks", "zero")
        run, fields = execute(cards, program, *settings, progress)
        return Reading(cards.cards, fields, program_named(run.program).list_directed)

    old = read(deck, original.get("program"))
    wanted = Reading(_plain_deck(new.text).cards, new.fields, new.job.program.list_directed)
    for plain in (False, True):
        any_dform = not new.job.content["data"].get("dform")
        edits = repunched(old, wanted, any_dform=any_dform, plain=plain)
        text = as_text(edited_cards(deck.cards, edits))
        if not edits or _reads_as(new, text, read):
            return edits
    raise InputError("its cards cannot be changed to hold the job's values.")


def _as_lines(data: bytes, cards: Sequence[str]) -> str:
    """The file itself if it is plain text, with any trailing blanks; or else its cards."""
    text = data.decode(errors="replace").replace("\r\n", "\n")
    same = [line.rstrip(" ") for line in text.removesuffix("\n").split("\n")] == list(cards)
    return text if same else as_text(cards)


def updated_original(
    stack: Stack, punched: Sequence[Punched], warnings: list[str], progress: Progress | None
) -> tuple[str, bytes]:
    """The old deck with the jobs' values, as text and in its own form."""
    path, original = stack.original_path, stack.original
    assert path and original
    encoding, file = original.get("encoding"), original.get("tape_file")
    edits: dict[int, list[str]] = {}
    try:
        data = read_bytes(path, SIZE_LIMIT)
        steps = parse_decks(data, path, encoding, file=file)
        with naming(path):
            decks = [deck for step in steps for deck in without_source(step)]
            if len(decks) != len(punched):
                raise InputError(f"has {len(decks)} runs, where the job has {len(punched)}.")
            for deck, new in zip(decks, punched, strict=True):
                edits |= _edits(deck, new, original, progress)
    except InputError as error:
        raise InputError("[original] " + message_of(error) + f" {_WAY_OUT}") from None
    cards = edited_cards(card_images(data, path, encoding, file)[0], edits)
    if (changed := rewritten(data, encoding, file, edits)) is None:
        changed = as_text(cards).encode()
        warnings.append(
            f"the changes do not fit the form or the encoding of {original['file']}, so its cards "
            "are punched as lines of UTF-8."
        )
    return _as_lines(changed, cards), changed
