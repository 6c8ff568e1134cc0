"""Importing the packages that only an extra installs."""

from importlib import import_module
from types import ModuleType

from pyboxjen.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import `module`, or say how to install it. `purpose` starts the sentence."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise InputError(
            f"{purpose} needs {package}, which is not installed. Run `pip install {package}`, "
            f'or `pip install ".[{extra}]"` in a clone of pyboxjen.'
        ) from error
