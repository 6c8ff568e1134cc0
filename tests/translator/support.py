"""Small jobs, written without the card's columns."""

import re

from pyboxjen._translator import translate
from pyboxjen.fortran import Card
from pyboxjen.runtime import Job
from pyboxjen.runtime.internal import execute
from tests.support import FIXTURES

JOBS = sorted((FIXTURES / "fortran_g" / "jobs").glob("*.jcl"))


def punched(text):
    """Statements, parted by semicolons or lines, as cards. A leading number is a label."""
    cards = []
    for statement in filter(None, map(str.strip, re.split("[;\n]", text))):
        label, body = re.fullmatch(r"(\d*) *(.*)", statement).groups()
        cards.append(f"{label:>5} {body[:66]}")
        cards += [f"     &{body[start : start + 66]}" for start in range(66, len(body), 66)]
    return cards


def numbered(cards):
    return [Card(number, text) for number, text in enumerate(cards, 1)]


def translated(source, machine="ibm360", cdc=False):
    cards = punched(source) if isinstance(source, str) else source
    return translate([("", numbered(cards))], machine, cdc)


def ran(source, data=(), machine="ibm360", cdc=False, **settings):
    translation = translated(source, machine, cdc)
    job = Job(machine, cdc=cdc, **settings)
    done = execute(job, translation.main(), numbered(data), {}, translation.places)
    for warning in translation.warnings:
        done.warn(warning, warning)
    return done


def printed(source, data=(), **settings):
    """The words of the listing."""
    return ran(source, data, **settings).listing.split()


def lines(text):
    return [line.rstrip() for line in text.splitlines()]
