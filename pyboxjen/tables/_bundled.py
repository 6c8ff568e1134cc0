"""Where the bundled data sets are, and where they came from."""

from pathlib import Path

from pyboxjen.errors import InputError

_CHIEN = "From Chien (1979), Time Series Stochastic Process and Forecasting; scan errors corrected."
_BOX_JENKINS = "of Box and Jenkins (1976), Time Series Analysis, as distributed with R."
SOURCES = {
    "airline": f"Monthly international airline passengers, in thousands. Series G {_BOX_JENKINS}",
    "booker_surrogate": (
        "SYNTHETIC, not observed: 11 series built to reproduce the tables of Booker (1978), "
        "An Application of Multiple Time Series Methods to Canadian Economic Data, "
        "whose data were never published."
    ),
    "dow_jones": f"Dow Jones Utility Index, daily, 28 August to 18 December 1972. {_CHIEN}",
    "gnp": f"US gross national product, in billions of current dollars. {_CHIEN}",
    "sales_lead": f"Sales and a leading indicator. Series M {_BOX_JENKINS}",
    "scc": (
        "Financial Times ordinary share index, UK car production and Financial Times commodity "
        "price index. From Tiao and Box (1979), An Introduction to Applied Multiple Time Series "
        "Analysis, after Coen, Gomme and Kendall (1969); scan errors corrected."
    ),
    "sunspots": f"Wölfer's yearly sunspot numbers. {_CHIEN}",
}


def find_data_set(name: str) -> tuple[Path, str]:
    """The file of a bundled data set, and its credit."""
    key = str(name).lower().replace("-", "_")
    if key not in SOURCES:
        raise InputError(f"No data set is named {name!r}. Choose from {', '.join(SOURCES)}.")
    return Path(__file__).with_name("data") / f"{key}.csv", SOURCES[key]
