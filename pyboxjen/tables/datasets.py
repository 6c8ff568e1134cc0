"""The bundled data sets."""

from dataclasses import replace

from pyboxjen.tables._bundled import SOURCES, find_data_set
from pyboxjen.tables._read import read_table
from pyboxjen.tables._table import Table

__all__ = ["load", "names"]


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
    return tuple(SOURCES)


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
    path, source = find_data_set(name)
    return replace(read_table(path), source=source)
