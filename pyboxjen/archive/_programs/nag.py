"""NAG's example programs."""

from collections.abc import Sequence

from pyboxjen.archive._programs.card_decks import opens_format
from pyboxjen.archive._programs.program import Content, Key, Parts, Program, Section, Setup
from pyboxjen.archive._programs.script import script
from pyboxjen.errors import InputError
from pyboxjen.fortran import BaseJob, Card, Field, machine_named
from pyboxjen.nag import internal as examples

_DIFFERENCES = (
    "The parameters come from job.toml. A comment below says whether any figure will differ."
)


def _example_program(name: str) -> Program:
    def fits(cards: Sequence[Card], _blanks: str, _machine: str | None) -> bool:
        return not opens_format(cards[0]) and examples.recognise([cards[0].text]) == name

    def run(cards: Sequence[Card], setup: Setup) -> BaseJob:
        example = examples.read_example(name, cards)
        return examples.run_example(example, machine_named(setup.machine))

    def take_apart(cards: Sequence[Card], _fields: Sequence[Field]) -> Parts:
        example = examples.read_example(name, cards)
        if not example.rows:
            raise InputError(f"{example.warnings[0]} Correct the sizes to suit the data.")
        job = {"heading": example.heading, "data": {}, "parameters": example.parameters}
        return Parts(job, example.columns, example.rows)

    def deck_text(parts: Parts) -> str:
        job, table = parts.job, [list(row) for row in parts.rows]
        example = examples.Example(name, job["heading"], job["parameters"], (*parts.names,), table)
        return examples.write_example(example)

    def analysis(_job: Content) -> str:
        purpose = f"The analysis that job.toml does with NAG's {name.upper()}."
        body = f'parameters = job["parameters"]\n\n{examples.analysis_source(name)}'
        return script(purpose, _DIFFERENCES, body)

    # Writing the data file checks these, and names any that are missing.
    keys = [Key(key, "any", note, required=False) for key, note in examples.NOTES[name].items()]
    return Program(
        name=name,
        machine="ieee64",
        opening=f"{name.upper()} Example Program Results",
        fits=fits,
        run=run,
        sections={"parameters": Section(tuple(keys))},
        take_apart=take_apart,
        deck_text=deck_text,
        script=analysis,
        list_directed=True,
    )


G13DBF = _example_program("g13dbf")
G13BHF = _example_program("g13bhf")
