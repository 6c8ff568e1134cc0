"""What the other packages need of `models`, beyond its public names. None of it is public."""

from pyboxjen.models._analysis.correlations import checked_lags
from pyboxjen.models._analysis.whittle import autocovariances, checked_covariance
from pyboxjen.models._basics.arrays import (
    Array,
    Values,
    as_list,
    is_whole,
    probability,
    to_correlation,
    whole_number,
)
from pyboxjen.models._basics.differences import Differences
from pyboxjen.models._basics.filters import (
    concatenated,
    filtered_by,
    impulse,
    inverse_filtered_by,
    lagged,
    last,
)
from pyboxjen.models._basics.roots import ROUNDING
from pyboxjen.models._basics.text import counted, number, paragraphs, signs
from pyboxjen.models._data import columns
from pyboxjen.models._data.alignment import continuing
from pyboxjen.models._data.intake import (
    Data,
    DataLike,
    as_data,
    column_means,
    column_of,
    default_names,
    listed,
)
from pyboxjen.models._data.preparation import series_of
from pyboxjen.models._data.regressors import rows_before_future
from pyboxjen.models._engine.estimation import Estimate, Estimated, estimate
from pyboxjen.models._engine.evaluation import Evaluation
from pyboxjen.models._engine.model import Model
from pyboxjen.models._engine.parameters import FACTORS, Blocks, parameter_names
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import Response, instabilities, term_values, warn_if_unstable
from pyboxjen.models._engine.terms.effects import Effect
from pyboxjen.models._results import summary
from pyboxjen.models._results.nearby import compare_nearby
from pyboxjen.models._selection.automatic.many_result import COLUMNS
from pyboxjen.models._selection.backtesting.accuracy import (
    backtest_opening,
    backtest_verdict,
    error_rows,
)
from pyboxjen.models._state import nag_arrays
from pyboxjen.models._state.nag_arrays import (
    InputOrders,
    MismatchError,
    NoiseOrders,
    model_and_terms,
    pack,
    sizes,
)
from pyboxjen.models._state.recursions import Factors, state_after

__all__ = [
    "COLUMNS",
    "FACTORS",
    "ROUNDING",
    "Array",
    "Blocks",
    "Data",
    "DataLike",
    "Differences",
    "Effect",
    "Estimate",
    "Estimated",
    "Evaluation",
    "Factors",
    "InputOrders",
    "MismatchError",
    "Model",
    "NoiseOrders",
    "Response",
    "Restrictions",
    "Sample",
    "Settings",
    "Values",
    "as_data",
    "as_list",
    "autocovariances",
    "backtest_opening",
    "backtest_verdict",
    "checked_covariance",
    "checked_lags",
    "column_means",
    "column_of",
    "columns",
    "compare_nearby",
    "concatenated",
    "continuing",
    "counted",
    "default_names",
    "error_rows",
    "estimate",
    "filtered_by",
    "impulse",
    "instabilities",
    "inverse_filtered_by",
    "is_whole",
    "lagged",
    "last",
    "listed",
    "model_and_terms",
    "nag_arrays",
    "number",
    "pack",
    "paragraphs",
    "parameter_names",
    "probability",
    "rows_before_future",
    "series_of",
    "signs",
    "sizes",
    "state_after",
    "summary",
    "term_values",
    "to_correlation",
    "warn_if_unstable",
    "whole_number",
]
