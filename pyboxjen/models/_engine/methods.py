"""The criteria that a fit can maximise, and which rows each of them counts."""

from pyboxjen.errors import InputError

METHODS = ("exact", "tiao-box", "conditional", "least-squares", "marginal")


class InadmissibleError(ArithmeticError):
    """The likelihood is not defined, or cannot be computed, at these parameters."""


def checked_method(method: object) -> str:
    """`method`, if it names a criterion."""
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"method is {method!r}. Choose one of {', '.join(map(repr, METHODS))}.")
    return method


def counts_every_row(method: str) -> bool:
    """Whether the first rows have their stationary distribution, and are not taken as given."""
    return method in ("exact", "least-squares", "marginal")


def given_rows(method: str, ar_degree: int) -> int:
    """The differenced rows at the start that the likelihood takes as given."""
    return 0 if counts_every_row(method) else ar_degree


def likelihood_of(method: str) -> str:
    """The likelihood that gives the residuals and forecasts of a fit by this method."""
    if method == "yule-walker":
        return "conditional"
    return "exact" if counts_every_row(method) else method
