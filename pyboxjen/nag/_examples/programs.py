"""The two example programs: one call each, and their WRITE statements."""

from collections.abc import Sequence
from typing import Any

from pyboxjen.errors import InputError
from pyboxjen.fortran import BaseJob, Machine
from pyboxjen.nag._examples.example import Example

_PAGE_WIDTH = 80


def _say(job: BaseJob, *lines: str) -> None:
    """`WRITE (NOUT,*)` of each line."""
    for line in lines:
        job.write("(1X,A)", *([line] if line else []))


def _g13dbf(job: BaseJob, example: Example) -> None:
    import numpy as np

    from pyboxjen.nag import NagError, g13dbf

    def matrix(lag: int, rows: Any) -> None:
        _say(job, "")
        job.write("(1X,A,I5)", "Lag =", lag)
        for row in rows.tolist():
            job.write("(1X,5F12.5)", *row)

    def matrices(title: str, stack: Any) -> None:
        _say(job, "", title)
        for lag in range(stack.shape[2]):
            matrix(lag + 1, stack[:, :, lag])

    _say(job, "G13DBF Example Program Results")
    if not example.rows:
        return
    ns = len(example.columns)
    c = np.moveaxis(np.array(example.rows, dtype=float).reshape(-1, ns, ns), 0, -1)
    try:
        found = g13dbf(c[:, :, 0], c[:, :, 1:], nk=example.parameters["nk"])
    except NagError as error:
        found = error.result
        job.warn("ifail", str(error))
    _record(job, "G13DBF", found)
    if example.stops:
        return
    _say(job, "")
    if found.ifail:
        job.write("(1X,A,I3)", "G13DBF fails. IFAIL =", found.ifail)
        _say(job, "")
    if found.ifail not in (0, 3):
        return
    job.write("(1X,A,I10)", "Number of valid parameters =", found.nvp)
    _say(job, "", "Multivariate partial autocorrelations")
    job.write("(1X,5F12.5)", *found.p.tolist())
    _say(job, "", "Zero lag predictor error variance determinant")
    _say(job, "followed by error variance ratios")
    job.write("(1X,5F12.5)", found.v0, *found.v.tolist())
    matrices("Prediction error variances", found.d)
    _say(job, "", "Last backward prediction error variances")
    matrix(found.nvp, found.db)
    matrices("Prediction coefficients", found.w)
    matrices("Backward prediction coefficients", found.wb)


def _record(job: BaseJob, routine: str, found: Any) -> None:
    outputs = found._asdict().items()
    job.record(routine, **{k: v.tolist() if hasattr(v, "tolist") else v for k, v in outputs})


def _print_matrix(job: BaseJob, title: str, rows: Sequence[Sequence[float]]) -> None:
    """In place of X04CAF: numbered rows and columns, in as many bands as the page needs."""
    largest = max(abs(value) for row in rows for value in row)
    plain = 0.001 <= largest < 9999.9999
    scale, field, width = ("", "F11.4", 11) if plain else ("1P", "E13.4", 13)
    label = len(str(len(rows)))
    across = (_PAGE_WIDTH - label - 1) // width
    _say(job, title)
    for first in range(0, len(rows[0]), across):
        numbers = range(first + 1, min(first + across, len(rows[0])) + 1)
        if first:
            _say(job, "")
        job.write(f"({label + 1}X,{across}I{width})", *numbers)
        form = f"(1X,I{label},{scale}{across}{field})"
        for number, row in enumerate(rows, 1):
            job.write(form, number, *row[first : first + across])


def _columns(lists: Sequence[Sequence[Any]], length: int) -> Any:
    import numpy as np

    table = np.zeros((length, len(lists) + 1))
    for column, values in enumerate(lists):
        table[: len(values), column] = values
    return table


def _g13bhf(job: BaseJob, example: Example) -> None:
    from pyboxjen.nag._state_set import g13bhf_with_notes

    given, inputs = dict(example.parameters), len(example.parameters["mt"])
    for name, length in ("mt", 4), ("mrx", 7), ("parx", max([1, *map(len, given["parx"])])):
        given[name] = _columns(given[name], length)
    found, notes = g13bhf_with_notes(given | {"xxyn": [row[:inputs] for row in example.rows]})
    for note in notes:
        job.warn("unstable", note)
    _record(job, "G13BHF", found)
    _say(job, "G13BHF Example Program Results", "")
    _say(job, "The forecast values and their standard errors", "", "   I       FVA       FSD", "")
    for step, pair in enumerate(zip(found.fva.tolist(), found.fsd.tolist(), strict=True), 1):
        job.write("(1X,I4,2F10.4)", step, *pair)
    _say(job, "")
    _print_matrix(job, "The values of z(t) and n(t)", found.xxyn.tolist())
    _say(job, f"The first {inputs} columns hold the z(t) and the last column the n(t)")
    if not given["kzef"]:
        job.warn(
            "kzef",
            "KZEF is 0, so the last table holds the inputs and the forecasts, whatever its title "
            "says. Set KZEF to 1 for z(t) and n(t).",
        )


def run_example(example: Example, machine: Machine) -> BaseJob:
    """Run the example program in double precision, for its listing, results and warnings."""
    if machine.name != "ieee64":
        raise InputError(
            f"{example.program} runs in double precision only, and not on {machine.name}. "
            "Use the machine ieee64, which is its default."
        )
    job = BaseJob(machine.name)
    job.reader.fields.extend(example.fields)
    for warning in example.warnings:
        job.warn("values passed over", warning)
    (_g13dbf if example.program == "g13dbf" else _g13bhf)(job, example)
    return job
