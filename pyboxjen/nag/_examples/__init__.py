"""NAG's example programs for G13DBF and G13BHF: their data files and their listings.

This serves the archive tools, and is not a public interface. Only `run_example` imports NumPy.
"""

from pyboxjen.nag._examples.analysis import analysis_source
from pyboxjen.nag._examples.example import NOTES, Example, recognise
from pyboxjen.nag._examples.programs import run_example
from pyboxjen.nag._examples.reading import read_example
from pyboxjen.nag._examples.writing import write_example

__all__ = [
    "NOTES",
    "Example",
    "analysis_source",
    "read_example",
    "recognise",
    "run_example",
    "write_example",
]
