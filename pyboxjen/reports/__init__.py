"""Reports as text, JSON and HTML, and plots.

Each plot returns a matplotlib Figure, and needs the `plot` extra. It draws on the Axes in `ax`, in
the empty `figure`, or else in a new figure, which needs no screen and shows in a notebook. On Axes
that are given, x is the time itself, so pandas can draw on them too.
"""

from pyboxjen.models import Identification, identify
from pyboxjen.reports._backtest_plot import plot_backtest
from pyboxjen.reports._data_plots import plot_acf, plot_cross_correlations, plot_series
from pyboxjen.reports._effects_plot import plot_effects
from pyboxjen.reports._model_plots import (
    plot_canonical,
    plot_impulse_response,
    plot_residuals,
)
from pyboxjen.reports._notebook import notebook_html
from pyboxjen.reports._prediction_plots import plot_fit, plot_forecast
from pyboxjen.reports._reports import html_report, json_report, text_report
from pyboxjen.reports._surface_plot import plot_search_surface

__all__ = [
    "Identification",
    "html_report",
    "identify",
    "json_report",
    "notebook_html",
    "plot_acf",
    "plot_backtest",
    "plot_canonical",
    "plot_cross_correlations",
    "plot_effects",
    "plot_fit",
    "plot_forecast",
    "plot_impulse_response",
    "plot_residuals",
    "plot_search_surface",
    "plot_series",
    "text_report",
]
