"""FORTRAN IV to Python over `pyboxjen.runtime`. docs/source-jobs.md gives the dialect."""

from pyboxjen._translator.syntax.statements import Source, has_cdc_program_card
from pyboxjen._translator.translation import Translation, translate
from pyboxjen._translator.tree import SourceError

__all__ = ["Source", "SourceError", "Translation", "has_cdc_program_card", "translate"]
