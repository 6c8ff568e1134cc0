"""`help()` is enough to call any public name, and every docstring's example runs."""

import doctest
import inspect
import pkgutil
import pydoc
import re
import shutil
from dataclasses import is_dataclass
from importlib import import_module

import pytest

import pyboxjen
from tests.released import PACKAGES, is_made_by_users, members_of
from tests.support import FIXTURES, ROOT

WITH_EXAMPLES = [
    module.name
    for module in pkgutil.walk_packages(pyboxjen.__path__, "pyboxjen.")
    for path in [ROOT.joinpath(*module.name.split("."), *["__init__"] * module.ispkg)]
    if ">>>" in path.with_suffix(".py").read_text(encoding="utf-8")
]


def public_names():
    """Each public function, class and member once, by a name that reaches it."""
    found = {}
    for package in PACKAGES:
        module = import_module(f"pyboxjen{package}")
        for name in getattr(module, "__all__", []):
            value = getattr(module, name)
            found.setdefault(id(value), (name, value))
            for member in members_of(value) if inspect.isclass(value) else []:
                own = inspect.getattr_static(value, member, None)
                if hasattr(own, "fget") or hasattr(own, "func"):
                    found.setdefault(id(own), (f"{name}.{member}", own))
                elif inspect.isfunction(own) or isinstance(own, classmethod):
                    found.setdefault(id(own), (f"{name}.{member}", getattr(value, member)))
    return found.values()


def documented(text):
    """The names that the Parameters and Attributes sections describe."""
    sections = re.findall(
        r"^(?:Parameters|Attributes)\n-+\n(.*?)(?=^\w+\n-+\n|\Z)", text, re.M | re.S
    )
    entries = re.findall(r"^(\S.*?)(?: :.*)?\n +\S", "\n".join(sections), re.M)
    return {name.lstrip("*") for entry in entries for name in entry.split(", ")}


def faults(value):
    text = inspect.getdoc(value) or ""
    is_class = inspect.isclass(value)
    if not text:
        yield "no docstring"
    if not callable(value) or (is_class and not is_made_by_users(value)):
        return
    signature = inspect.signature(value)
    for name, parameter in signature.parameters.items():
        # A class that passes on its base's arguments, as a list does, is described by its members.
        is_passed_on = (
            is_class
            and parameter.kind is not parameter.POSITIONAL_OR_KEYWORD
            and "__init__" not in vars(value)
            and not is_dataclass(value)
        )
        if name != "self" and not name.startswith("_") and not is_passed_on:
            if name not in documented(text):
                yield f"{name} is not described"
            if parameter.annotation in (object, "object", parameter.empty):
                yield f"{name} has no real type"
    if not is_class:
        if signature.return_annotation not in (None, "None") and not re.search(
            r"^(Returns|Yields)\n-", text, re.M
        ):
            yield "no Returns"
        if ">>>" not in text:
            yield "no example"


def test_every_public_name_documents_its_parameters_and_has_an_example():
    found = {name: list(faults(value)) for name, value in public_names()}
    assert len(found) > 300
    assert {name: problems for name, problems in found.items() if problems} == {}


def test_help_shows_short_signatures_and_no_private_parts():
    functions = {name: value for name, value in public_names() if callable(value)}
    with_one = {
        n: v for n, v in functions.items() if not (inspect.isclass(v) and issubclass(v, Exception))
    }
    signatures = {name: inspect.signature(value) for name, value in with_one.items()}
    assert {name: len(str(each)) for name, each in signatures.items() if len(str(each)) > 600} == {}
    assert [
        name for name, each in signatures.items() if any(p[0] == "_" for p in each.parameters)
    ] == []
    assert not re.search(r"\b_\w+:", pydoc.render_doc(pyboxjen.Fit, renderer=pydoc.plaintext))


def test_a_property_is_described_in_words():
    properties = [(n, v) for n, v in public_names() if not callable(v) and hasattr(v, "__get__")]
    assert len(properties) > 100
    firsts = {name: inspect.getdoc(value).partition("\n")[0] for name, value in properties}
    assert [name for name, text in firsts.items() if text[0] == "(" or len(text.split()) < 3] == []


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_examples(name, tmp_path, monkeypatch):
    module = import_module(name)
    if "fixtures" in inspect.getsource(module):
        shutil.copytree(FIXTURES, tmp_path / "fixtures")
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(module, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert result.attempted and not result.failed
