"""Keeping the private parts of a result's constructor out of `help()`."""

import inspect
from collections.abc import Mapping
from typing import Any


def hide_private_constructors(package: Mapping[str, Any]) -> None:
    """A class that needs private parts shows no arguments. Optional ones are only left out."""
    for kind in map(package.get, package["__all__"]):
        if not isinstance(kind, type):
            continue
        constructor = inspect.getattr_static(kind, "__init__")
        own, *parameters = inspect.signature(constructor).parameters.values()
        if private := [each for each in parameters if each.name.startswith("_")]:
            is_optional = all(each.default is not each.empty for each in private)
            shown = [each for each in parameters if is_optional and each not in private]
            constructor.__signature__ = inspect.Signature([own, *shown])
