"""Users' CSV, text and xlsx files, and the bundled data sets."""

from pyboxjen._times import Timeline
from pyboxjen.tables import datasets
from pyboxjen.tables._advice import TableWarning
from pyboxjen.tables._read import read_table
from pyboxjen.tables._table import Table

__all__ = ["Table", "TableWarning", "Timeline", "datasets", "read_table"]
