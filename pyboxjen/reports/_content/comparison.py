"""Models side by side, on common rows and in the data's units."""

from pyboxjen.models import FitComparison
from pyboxjen.reports._blocks import Block, Grid
from pyboxjen.reports._content import digits

# A smaller difference in AIC or BIC means little.
_CLEAR = 2.0


def _verdict(found: FitComparison, subject: str) -> str:
    preferred: dict[str, list[str]] = {}
    for name, values in (("AIC", found.aic), ("BIC", found.bic)):
        if (gain := values[0] - values.min()) > _CLEAR:
            preferred.setdefault(found.labels[values.argmin()], []).append(f"{gain:.1f} in {name}")
    sentences = (
        f'The row "{label}" beats {subject}, by {" and ".join(gains)}.'
        for label, gains in preferred.items()
    )
    return " ".join(sentences) or f"By AIC and BIC, none of these is clearly better than {subject}."


def comparison_blocks(found: FitComparison, subject: str, about: str = "") -> list[Block]:
    """The verdict on the first of the models, which is the `subject`, and the table."""
    criteria = found.loglik, found.aic, found.aicc, found.bic
    rows = list(zip(found.labels, *(map(digits.statistic, each) for each in criteria), strict=True))
    caption = (
        f"{about} All are fitted to the same {found.nobs} rows, and judged in the data's own "
        "units. The least AIC, AICc or BIC is best, and a difference below 2 means little."
    )
    table = Grid(["model", "log-likelihood", "AIC", "AICc", "BIC"], rows, caption.strip())
    return [_verdict(found, subject), table, *found.notes]
