"""What the other packages need of `reports`, beyond its public names. None of it is public."""

from pyboxjen.reports._blocks import Section, Verbatim
from pyboxjen.reports._canvas import require_matplotlib
from pyboxjen.reports._content.automatic import auto_sections, backtest_sections, many_sections
from pyboxjen.reports._content.checks import outlier_blocks
from pyboxjen.reports._content.data import Source
from pyboxjen.reports._content.fit import fit_sections, forecast_sections
from pyboxjen.reports._content.identification import identification_sections
from pyboxjen.reports._csv_tables import CsvTable, backtest_table, forecast_table, many_table
from pyboxjen.reports._deck import deck_report
from pyboxjen.reports._documents import (
    auto_document,
    backtest_document,
    fit_document,
    forecast_document,
    hold_out_figures,
    identification_document,
    many_document,
    outlier_figures,
)
from pyboxjen.reports._hold_out import HoldOut, hold_out, rows_to_hold_out
from pyboxjen.reports._html import as_html
from pyboxjen.reports._series import data_of, times_of
from pyboxjen.reports._text import as_text

__all__ = [
    "CsvTable",
    "HoldOut",
    "Section",
    "Source",
    "Verbatim",
    "as_html",
    "as_text",
    "auto_document",
    "auto_sections",
    "backtest_document",
    "backtest_sections",
    "backtest_table",
    "data_of",
    "deck_report",
    "fit_document",
    "fit_sections",
    "forecast_document",
    "forecast_sections",
    "forecast_table",
    "hold_out",
    "hold_out_figures",
    "identification_document",
    "identification_sections",
    "many_document",
    "many_sections",
    "many_table",
    "outlier_blocks",
    "outlier_figures",
    "require_matplotlib",
    "rows_to_hold_out",
    "times_of",
]
