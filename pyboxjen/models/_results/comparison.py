"""Fits compared fairly: on the same rows, and in the data's own units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pyboxjen import _times
from pyboxjen._wording import message_of
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Array, Immutable
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._data.intake import listed
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.fit import Fit
from pyboxjen.models._results.fitted import Fitted
from pyboxjen.models._results.transfer_fit import TransferFit

_CRITERIA = ("aic", "aicc", "bic")


@dataclass(frozen=True, eq=False, repr=False)
class FitComparison(Immutable, Displayed):
    """The criteria of several fits, from `compare_fits`. Each array has an item for each fit.

    The least AIC, AICc or BIC is best, and a difference below 2 means little.

    Attributes
    ----------
    labels : tuple of str
        Each model in a few words.
    loglik : ndarray
        The log-likelihood of the common rows, in the data's units.
    parameters : ndarray of int
        The number m of parameters that were fitted, with Σ's.
    nobs : int
        The number of common rows.
    notes : tuple of str
        Warnings about the comparison, in sentences.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> gnp = bj.datasets.load("gnp")
    >>> found = bj.compare_fits(bj.ARIMA((0, 1, 0)).fit(gnp), bj.ARIMA((0, 2, 1)).fit(gnp))
    >>> found.nobs, found.best()
    (37, 1)
    """

    labels: tuple[str, ...]
    loglik: Array
    parameters: NDArray[np.int_]
    nobs: int
    notes: tuple[str, ...]
    _cells: int

    @property
    def aic(self) -> Array:
        """Akaike's criterion of each fit, −2 loglik + 2m."""
        return np.asarray(2 * (self.parameters - self.loglik))

    @property
    def aicc(self) -> Array:
        """AIC + 2m(m + 1)/(N − m − 1), for N values in all the series; infinite if too few."""
        count, spare = self.parameters, self._cells - self.parameters - 1
        return self.aic + np.where(
            spare > 0, 2 * count * (count + 1) / np.maximum(spare, 1), np.inf
        )

    @property
    def bic(self) -> Array:
        """Schwarz's criterion, −2 loglik + m ln(nobs)."""
        return np.asarray(self.parameters * np.log(self.nobs) - 2 * self.loglik)

    def best(self, criterion: str = "aic") -> int:
        """The position of the fit that a criterion prefers.

        Parameters
        ----------
        criterion : {"aic", "aicc", "bic"}, default "aic"
            Akaike's, the same corrected for a small sample, or Schwarz's.

        Returns
        -------
        int
            Counting from 0, in the order that the fits were given.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> sunspots = bj.datasets.load("sunspots")
        >>> bj.compare_fits(*(bj.ARIMA((p, 0, 0)).fit(sunspots) for p in range(3))).best("bic")
        2
        """
        if not isinstance(criterion, str) or criterion not in _CRITERIA:
            raise InputError(f"criterion is {criterion!r}. Choose from {listed(_CRITERIA)}.")
        return int(getattr(self, criterion).argmin())

    def summary(self) -> str:
        """A table of the criteria.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.ARIMA((1, 1, 0)).fit(bj.datasets.load("gnp"))
        >>> print(bj.compare_fits(fit).summary().splitlines()[0])
        Compared on 38 common rows, in the data's units. The least is best.
        """
        criteria = self.loglik, self.aic, self.aicc, self.bic
        columns = ([f"{value:.2f}" for value in values] for values in criteria)
        header = ["model", "parameters", "log-likelihood", "AIC", "AICc", "BIC"]
        return _text.paragraphs(
            f"Compared on {self.nobs} common rows, in the data's units. The least is best.",
            _text.table(header, zip(self.labels, self.parameters, *columns, strict=True)),
            _summary.noted(self.notes),
        )

    def __repr__(self) -> str:
        return self.summary()


def _label(fit: Fitted) -> str:
    parts = [_summary.title(fit)]
    if not np.isnan(powers := fit.powers).all():
        words = ("none" if np.isnan(one) else f"power {one:g}" if one else "log" for one in powers)
        parts.append("/".join(dict.fromkeys(words) if np.ptp(powers) == 0 else words))
    if fit.difference_lags and np.any(fit.constant):
        parts.append("drift")
    if fit.prepared.trend.any():
        parts.append("detrended")
    for term in {term.name: term for term in fit._terms}.values():
        orders = f"({term.delay},{len(term.omega) - 1},{len(term.delta)})"
        parts.append(term.name + orders * bool(term.past_size))
    restrictions = fit._estimate.restrictions
    if held := int((~restrictions.free).sum() - np.isfinite(restrictions.held.level).sum()):
        parts.append(f"{held} held")
    return ", ".join(parts + [fit.method] * (fit.method != "exact"))


def _values(fit: Fitted, longest: Fitted) -> Array:
    """A fit's data, with its series in the order of the longest fit's if they have its names."""
    values, names = fit.prepared._data.values, fit.names
    if sorted(names) == sorted(longest.names):
        return values[:, [names.index(name) for name in longest.names]]
    return values


def _offset(fit: Fitted, longest: Fitted) -> int | None:
    """The row of the longest fit's data at which this fit's begin, which may be negative."""
    own, whole = _values(fit, longest), longest.prepared._data.values
    offsets = list(range(len(whole) - len(own), -1, -1))
    if fit.index is not None and longest.index is not None:
        labels, others = (list(map(_times.label, each.index)) for each in (fit, longest))
        if labels[0] in others:
            offsets.insert(0, others.index(labels[0]))
        elif others[0] in labels:
            offsets.insert(0, -labels.index(others[0]))
    for offset in offsets if own.shape[1] == whole.shape[1] else ():
        ours, theirs = own[max(-offset, 0) :], whole[max(offset, 0) :]
        if np.allclose(ours[: len(theirs)], theirs[: len(ours)], 1e-12, 0.0, equal_nan=True):
            return offset
    return None


def _common_rows(fits: Sequence[Fitted]) -> list[tuple[int, int]]:
    """For each fit, the span of its data whose likelihood is that of the common rows."""
    longest, offsets = max(fits, key=lambda fit: len(fit.data)), []
    for number, fit in enumerate(fits, 1):
        if (offset := _offset(fit, longest)) is None:
            raise InputError(
                f"Fits {min(number, fits.index(longest) + 1)} and "
                f"{max(number, fits.index(longest) + 1)} are of different data, so their "
                "likelihoods cannot be compared. Fit each model to the same series in the same "
                "units, and leave any logs and differences to the model."
            )
        offsets.append(offset)
    pairs = list(zip(fits, offsets, strict=True))
    first = max(offset + fit._first_counted for fit, offset in pairs)
    stop = min(offset + len(fit.data) for fit, offset in pairs)
    if len({(fit.difference_lags, fit._first_counted + offset) for fit, offset in pairs}) > 1:
        # A gap among the rows that one fit takes as given would make it use up a later value.
        given = max(fit._first_counted - fit._parts.skipped for fit in fits)
        gaps = np.asarray(np.isnan(longest.prepared._data.values).any(axis=1))
        while first < stop and gaps[max(first - given, 0) : first].any():
            first += 1
    if first >= stop:
        raise InputError(
            "The fits have no rows in common, once each has those that its lags and differences "
            "need, with no gap. Give more rows, or compare fits with the same differences."
        )
    mended = {
        frozenset(
            (row + offset, fit.names[column] if len(fit.names) > 1 else "")
            for row, column in fit.prepared.outliers
            if first <= row + offset < stop
        )
        for fit, offset in pairs
    }
    if len(mended) > 1:
        raise InputError(
            "The fits replace different outliers, and so are of different data. Give each the "
            "same outliers, or model those as pulses."
        )
    return [(first - offset - fit._first_counted, stop - offset) for fit, offset in pairs]


def compare_fits(*fits: Fit | TransferFit | Sequence[Fit | TransferFit]) -> FitComparison:
    """Compare fits of the same series, whatever their orders, lags, transforms and differences.

    A fit's own `aic` is of its own rows on its own scale. Here each model is fitted again, where
    that is needed, to the rows that all of them explain; and the likelihood is that of the data
    themselves, through the Jacobian of any transform. So the ranks do not depend on the units.

    Parameters
    ----------
    *fits : Fit or TransferFit
        The fits, or one list of them. A "marginal" or "least-squares" fit is made again by the
        exact likelihood, and a Yule-Walker fit by the conditional.

    Returns
    -------
    FitComparison
        With `loglik`, `aic`, `aicc` and `bic`, one to a fit.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> airline = bj.datasets.load("airline")
    >>> plain = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12)).fit(airline)
    >>> logs = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
    >>> bj.compare_fits(plain, logs).aic.round(1)
    array([1021. ,  987.2])
    """
    given = list(fits[0]) if len(fits) == 1 and isinstance(fits[0], Sequence) else list(fits)
    checked: list[Fitted] = [fit for fit in given if isinstance(fit, Fitted)]
    if not given or len(checked) < len(given):
        raise InputError("compare_fits takes fitted models. Give the results of their fit methods.")
    refits, notes = [], []
    for number, (fit, span) in enumerate(zip(checked, _common_rows(checked), strict=True), 1):
        try:
            if span == (0, len(fit.data)):
                refits.append(fit._at_maximum())
            else:
                refits.append(replace(fit, method=fit._parts.method)._on_rows(*span))
        except InputError as error:
            raise InputError(f"Fit {number}, on the common rows: " + message_of(error)) from error
        if not refits[-1].converged:
            notes.append(f"The search for fit {number} did not converge, so it may rank too low.")
    loglik = np.array([fit._loglik_in_units for fit in refits])
    if not np.isfinite(loglik).all():
        raise InputError(
            f"Fit {int(np.isfinite(loglik).argmin()) + 1} takes a Box-Cox power of a zero, where "
            "the data have no finite likelihood. Add a constant to the series in every fit."
        )
    first = refits[0]
    cells = int(np.isfinite(first.prepared._levels[first._first_counted :]).sum())
    counts = np.array([fit._parameter_count for fit in refits])
    return FitComparison(
        tuple(map(_label, checked)), loglik, counts, first.nobs, tuple(notes), cells
    )
