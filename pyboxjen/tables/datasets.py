"""The bundled data sets."""

from dataclasses import replace
from pathlib import Path

from pyboxjen.errors import InputError
from pyboxjen.tables._read import read_table
from pyboxjen.tables._table import Table

__all__ = ["load", "names"]

_CHIEN = "From Chien (1979), Time Series Stochastic Process and Forecasting; scan errors corrected."
_BOX_JENKINS = "of Box and Jenkins (1976), Time Series Analysis, as distributed with R."
_SOURCES = {
    "airline": f"Monthly international airline passengers, in thousands. Series G {_BOX_JENKINS}",
    "booker_surrogate": (
        "SYNTHETIC, not observed: 11 series built to reproduce the tables of Booker (1978), "
        "An Application of Multiple Time Series Methods to Canadian Economic Data, "
        "whose data were never published."
    ),
    "dow_jones": f"Dow Jones Utility Index, daily, 28 August to 18 December 1972. {_CHIEN}",
    "gnp": f"US gross national product, in billions of current dollars. {_CHIEN}",
    "sales_lead": f"Sales and a leading indicator. Series M {_BOX_JENKINS}",
    "scc": (
        "Financial Times ordinary share index, UK car production and Financial Times commodity "
        "price index. From Tiao and Box (1979), An Introduction to Applied Multiple Time Series "
        "Analysis, after Coen, Gomme and Kendall (1969); scan errors corrected."
    ),
    "sunspots": f"Wölfer's yearly sunspot numbers. {_CHIEN}",
}


def names() -> tuple[str, ...]:
    """The names that `load` takes.

    Returns
    -------
    tuple of str

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.datasets.names()[:3]
    ('airline', 'booker_surrogate', 'dow_jones')
    """
    return tuple(_SOURCES)


def load(name: str) -> Table:
    """A bundled data set.

    Parameters
    ----------
    name : str
        One of `names`, in any letter case.

    Returns
    -------
    Table
        Its `source` describes the data and credits them.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> bj.datasets.load("airline")
    <Table of passengers: 144 rows, 1949-01 to 1960-12>
    """
    path, source = _find(name)
    return replace(read_table(path), source=source)


def _find(name: str) -> tuple[Path, str]:
    key = str(name).lower().replace("-", "_")
    if key not in _SOURCES:
        raise InputError(f"No data set is named {name!r}. Choose from {', '.join(_SOURCES)}.")
    return Path(__file__).with_name("data") / f"{key}.csv", _SOURCES[key]
