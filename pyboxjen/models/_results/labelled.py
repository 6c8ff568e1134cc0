"""Numbers by name, for those who have pandas and those who do not."""

from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

from pyboxjen.models._basics.arrays import Array


def _pandas() -> ModuleType | None:
    try:
        return import_module("pandas")
    except ImportError:
        return None


def labelled(names: Sequence[str], values: Array) -> Any:
    """A pandas Series, or a dict."""
    if pandas := _pandas():
        return pandas.Series(values.tolist(), list(names), dtype=float)
    return dict(zip(names, values.tolist(), strict=True))


def labelled_pairs(names: Sequence[str], lower: Array, upper: Array) -> Any:
    """A pandas DataFrame with the columns lower and upper, or a dict of those two."""
    columns = {"lower": labelled(names, lower), "upper": labelled(names, upper)}
    return pandas.DataFrame(columns) if (pandas := _pandas()) else columns
