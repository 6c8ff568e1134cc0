"""Keeping the private parts of a result's constructor out of `help()`."""

import inspect
from collections.abc import Mapping
from typing import Any


def hide_private_constructors(package: Mapping[str, Any]) -> None:
    """A class that needs private parts shows no arguments. Optional ones are only left out."""
    classes = [kind for kind in map(package.get, package["__all__"]) if isinstance(kind, type)]
    # Classes may share a constructor, so all are read before any is changed.
    found = {kind: inspect.signature(kind.__init__) for kind in classes}  # type: ignore[misc]
    for kind, signature in found.items():
        own, *parameters = signature.parameters.values()
        private = [each for each in parameters if each.name.startswith("_")]
        if private:
            is_optional = all(each.default is not each.empty for each in private)
            shown = [each for each in parameters if is_optional and each not in private]
            vars(kind.__init__)["__signature__"] = inspect.Signature([own, *shown])  # type: ignore[misc]
