"""The one grammar of time: what a text may mean, and the convention of a column."""

from pyboxjen._times.text.cells import DATE_ORDERS, Readings, date_readings, is_date, stamp_text
from pyboxjen._times.text.conventions import (
    AmbiguousError,
    choose,
    conventions,
    in_order,
)
from pyboxjen._times.text.formats import DateFormat
from pyboxjen._times.text.labels import Reading, Span, read_labels, spans_of, spelt_like
from pyboxjen._times.text.moments import (
    clocks_go_back,
    counted_on,
    in_calendar_years,
    irregularity,
    is_even,
)
from pyboxjen._times.text.numbers import (
    from_1904,
    is_year,
    numbers_in,
    numeric_readings,
    plain_decimal,
    whole_number,
)
from pyboxjen._times.text.parts import (
    days_of_year,
    from_parts,
    readings,
    time_in,
    with_clock,
    with_years,
)
from pyboxjen._times.text.unread import are_out_of_order
from pyboxjen._times.text.words import folded, month_number, part_of_year, quarter_number

__all__ = [
    "DATE_ORDERS",
    "AmbiguousError",
    "DateFormat",
    "Reading",
    "Readings",
    "Span",
    "are_out_of_order",
    "choose",
    "clocks_go_back",
    "conventions",
    "counted_on",
    "date_readings",
    "days_of_year",
    "folded",
    "from_1904",
    "from_parts",
    "in_calendar_years",
    "in_order",
    "irregularity",
    "is_date",
    "is_even",
    "is_year",
    "month_number",
    "numbers_in",
    "numeric_readings",
    "part_of_year",
    "plain_decimal",
    "quarter_number",
    "read_labels",
    "readings",
    "spans_of",
    "spelt_like",
    "stamp_text",
    "time_in",
    "whole_number",
    "with_clock",
    "with_years",
]
