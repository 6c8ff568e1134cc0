"""Changing, adding or removing one figure, in a program's output or beside it."""

import re

WAYS = ("changed", "removed", "added")
_FIGURE = re.compile(r"(?<![A-Z0-9.])-?[0-9]*\.?[0-9]+(?![0-9.])")
_LABELS = ["", "", "Q =", "TOTAL", "FORECAST FOR NEXT YEAR", "STEP", "**** SLOPE", "COST OF LIVING"]


def _new_figure(rng):
    return rng.choice(
        [f"{rng.uniform(-900, 9000):.2f}", f"{rng.random():.3f}", f"{rng.randint(0, 999)}"]
    )


def _changed(rng, figure):
    """By more than a numeric comparison allows."""
    at = rng.choice([at for at, mark in enumerate(figure) if mark.isdigit()])
    choices = [figure[:at] + str((int(figure[at]) + rng.randint(2, 8)) % 10) + figure[at + 1 :]]
    if abs(float(figure)) > 0.1:
        choices += [figure[1:] if figure[0] == "-" else f"-{figure}"]
        choices += [figure.replace(".", "")] * ("." in figure)
    return rng.choice([choices[0], *choices])


def tampered(rng, job, output, way):
    """`output` holds the indices of the program's records among the `job`'s."""
    job = list(job)
    if way == "added" and rng.random() < 0.6:
        at = rng.choice([output.start, output.stop, output.stop, rng.choice(output)])
        job.insert(at, f"{rng.choice('  01')}{rng.choice(_LABELS)} {_new_figure(rng)}")
        return job
    figured = [at for at in output if _FIGURE.search(job[at][1:])]
    at = rng.choice([figured[0], figured[-1], *rng.choices(figured, k=8)])
    control, text = job[at][0], job[at][1:]
    found = rng.choice(list(_FIGURE.finditer(text)))
    new = {
        "changed": _changed(rng, found[0]),
        "removed": " " * len(found[0]),
        "added": f"{found[0]} {_new_figure(rng)} ",
    }[way]
    job[at] = control + text[: found.start()] + new + text[found.end() :]
    return job
