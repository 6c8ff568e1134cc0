"""Time has one owner: `_times` alone parses dates, and its `native` alone knows pandas' indexes."""

import ast
import re
from functools import cache

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "pyboxjen"
# The rest of the package reads decks and listings, and has no dates.
USERS = [
    path
    for name in ("tables", "models", "reports", "cli")
    for path in (PACKAGE / name).rglob("*.py")
]
PARSERS = {"strptime", "fromisoformat", "fromisocalendar", "to_datetime", "datetime64", "dateutil"}
PARSERS |= {"datetime", "date", "Timestamp", "Period"}
YEAR_PATTERN = re.compile(r"\\d\{4\}|\\d\\d\\d\\d|\(1\[5-9\]|\(19\|20\)|^M8\[")
OF_AN_INDEX = {"to_timestamp", "freqstr", "asi8", "nlevels", "is_monotonic_increasing", "tz"}
PROBES = OF_AN_INDEX | {"year", "freq", "start", "stop", "strftime", "is_unique"}
KINDS = re.compile(r"(Datetime|Period|Range|Timedelta|Multi)?Index")


def name_of(node):
    return getattr(node, "attr", getattr(node, "id", ""))


def parses_dates(node):
    if isinstance(node, ast.Call):
        return name_of(node.func) in PARSERS
    return isinstance(node, ast.Constant) and bool(YEAR_PATTERN.search(str(node.value)))


def probes_an_index(node):
    if isinstance(node, ast.Call) and name_of(node.func) in ("hasattr", "getattr"):
        # pandas marks matplotlib's axes with a frequency too.
        return getattr(node.args[1], "value", "") in PROBES and name_of(node.args[0]) != "axes"
    if isinstance(node, ast.Call) and name_of(node.func) == "isinstance":
        return any(KINDS.fullmatch(name_of(part)) for part in ast.walk(node.args[1]))
    return isinstance(node, ast.Attribute) and node.attr in OF_AN_INDEX


@cache
def nodes_of(path):
    return list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))


def places(paths, is_fault):
    return {path.name for path in paths if any(map(is_fault, nodes_of(path)))}


@pytest.mark.parametrize("is_fault", [parses_dates, probes_an_index])
def test_no_other_package_reads_time(is_fault):
    assert places(USERS, is_fault) == set()


def test_the_search_finds_them_where_they_belong():
    own = list((PACKAGE / "_times").rglob("*.py"))
    assert "cells.py" in places(own, parses_dates)
    assert places(own, probes_an_index) == {"native.py"}


def test_no_folder_of_the_reader_is_crowded():
    folders = [path.parent for path in (PACKAGE / "tables").rglob("__init__.py")]
    assert max(len(list(folder.glob("*.*"))) for folder in folders) <= 15


def test_reading_leaves_the_warning_filters_and_the_garbage_collector_alone():
    def meddles(node):
        filters = {"catch_warnings", "simplefilter", "filterwarnings", "resetwarnings"}
        return name_of(node) in {"gc", *filters}

    folders = ("tables", "_times", "models/_data")
    assert not places([p for name in folders for p in (PACKAGE / name).rglob("*.py")], meddles)
