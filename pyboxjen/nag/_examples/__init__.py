"""NAG's example programs for G13DBF and G13BHF: their data files and their listings.

This serves the archive tools, and is not a public interface. Only `run_example` imports NumPy.
"""

from pyboxjen.nag._examples._analysis import analysis_source
from pyboxjen.nag._examples._example import NOTES, Example, recognise
from pyboxjen.nag._examples._programs import run_example
from pyboxjen.nag._examples._reading import read_example
from pyboxjen.nag._examples._writing import write_example

__all__ = [
    "NOTES",
    "Example",
    "analysis_source",
    "read_example",
    "recognise",
    "run_example",
    "write_example",
]
