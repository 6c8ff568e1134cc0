"""What the other packages need of this one, beyond its public names."""

from pyboxjen.tables._advice import Caution
from pyboxjen.tables._bundled import find_data_set
from pyboxjen.tables._read import read_quietly
from pyboxjen.tables._table import MissingColumnError, find_columns, name_key, name_parts
from pyboxjen.tables._write import csv_text, index_heading

__all__ = [
    "Caution",
    "MissingColumnError",
    "csv_text",
    "find_columns",
    "find_data_set",
    "index_heading",
    "name_key",
    "name_parts",
    "read_quietly",
]
