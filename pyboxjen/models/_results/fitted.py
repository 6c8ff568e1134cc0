"""A fit: its estimates and their uncertainty, its notes, and the ways to refine it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from statistics import NormalDist
from typing import Any, ClassVar, Self

import numpy as np

from pyboxjen._habits import Guided
from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import (
    Array,
    Values,
    chi_square_tail,
    positive_number,
    probability,
    read_only,
    shaped,
    to_correlation,
)
from pyboxjen.models._data.preparation import Prepared
from pyboxjen.models._engine.estimation import ConvergenceWarning, Estimated, estimate
from pyboxjen.models._engine.parameters import parameter_names
from pyboxjen.models._engine.problem import Restrictions, Sample, Settings
from pyboxjen.models._engine.terms import instabilities, term_values
from pyboxjen.models._engine.uncertainty import Uncertainty
from pyboxjen.models._results import outlier_search
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.labelled import labelled, labelled_pairs
from pyboxjen.models._results.on_data import ModelOnData
from pyboxjen.models._results.outliers import Outliers
from pyboxjen.models._storage.record import Record

_NOT_CONVERGED = (
    "The search did not converge, so these may not be the best estimates. Raise "
    + option("max_iterations")
    + ", lower the orders, or hold some coefficients."
)
_ROUGH_ERRORS = (
    "The likelihood is flat or ends at a boundary here, so the standard errors are rough. The "
    "model may have more parameters than the data can determine."
)
_METHOD_NAMES = {"yule-walker": "Yule-Walker", "least-squares": "least squares"}


class Fitted(ModelOnData, Guided):
    """A model on its data, with what is known of its estimates.

    `Fit` and `TransferFit` add only the names and arguments that suit their kind of model.
    """

    _spellings: ClassVar[dict[str, str]] = {
        **dict.fromkeys(
            ["predict", "get_prediction", "predict_in_sample"],
            "forecast(steps), or one_step for the rows of the data",
        ),
        **dict.fromkeys(
            ["fittedvalues", "fitted_values"], "one_step.mean for true predictions, or fitted"
        ),
        **dict.fromkeys(["append", "update", "apply"], "extend(rows)"),
        **dict.fromkeys(
            ["test_serial_correlation", "plot_diagnostics"],
            "check(), or pyboxjen.reports.plot_residuals(fit)",
        ),
        **dict.fromkeys(["coef", "coef_", "coefs"], "params"),
        **dict.fromkeys(
            ["irf", "impulse_responses"], "psi_weights(lags) or impulse_response(lags)"
        ),
        "get_forecast": "forecast(steps), which has mean, stderr and interval()",
        "resid": "residuals, or one_step.errors for true errors",
        "bse": "stderr, or params / tvalues",
        "llf": "loglik",
        "hqic": "hq",
        "sigma2": "sigma, which is the shocks' variance",
        "sigma_u": "sigma",
        "cov_params": "parameter_covariance",
        "param_names": "parameter_names",
        "arparams": "phi",
        "maparams": "theta, which has the opposite sign",
        "arroots": "roots.phi",
        "maroots": "roots.theta",
    }

    @classmethod
    def _of(
        cls, method: str, found: Estimated, prepared: Prepared, scalar: bool, given: Array
    ) -> Self:
        """The fit for these estimates. If they are no maximum, it warns the user of `fit`."""
        fit = cls(method, found.model, prepared, found.estimate, scalar, found.terms, given)
        if not fit.converged:
            warnings.warn(ConvergenceWarning(_NOT_CONVERGED), stacklevel=4)
        return fit

    @property
    def converged(self) -> bool:
        """Whether the search ended at a maximum."""
        return self._estimate.converged

    @property
    def iterations(self) -> int:
        """The optimiser's iterations, over all starts."""
        return self._estimate.iterations

    def _line_coefficients(self) -> int:
        """Those of the lines that `detrend` fitted, less any that a mean or difference absorbs."""
        differences = len(self._model.differences.lags)
        free_level = np.isnan(self._estimate.restrictions.held.level)
        counts = np.maximum(2 - differences - free_level, 0)
        return int(counts[self._prepared.trend.any(axis=0)].sum())

    def _criterion(self, weight: float) -> float:
        k, starts = self._model.k, sum(term.start_size for term in self._terms)
        count = int(self._free.sum()) + starts + self._line_coefficients() + k * (k + 1) // 2
        return -2 * self.loglik + weight * count

    @property
    def aic(self) -> float:
        """−2 loglik + 2m, where m counts every coefficient that was fitted, and Σ's."""
        return self._criterion(2.0)

    @property
    def bic(self) -> float:
        """−2 loglik + m ln(nobs)."""
        return self._criterion(float(np.log(self.nobs)))

    @property
    def hq(self) -> float:
        """−2 loglik + 2m ln(ln nobs)."""
        return self._criterion(2 * float(np.log(np.log(max(self.nobs, 2)))))

    @property
    def _free(self) -> Any:
        return self._estimate.restrictions.free

    @cached_property
    def _uncertainty(self) -> Uncertainty:
        return self._estimate.uncertainty()

    def _term_labels(self) -> list[str]:
        return _summary.term_labels(self._terms)

    def _all_values(self, level: str) -> Array:
        noise = self._model.blocks._replace(level=getattr(self._model, level))
        return np.append(noise.flat(), term_values(self._terms))

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the free parameters, such as "theta1" or "phi1[share,cars]"."""
        names = parameter_names(self._model.blocks, self.names, self._uncertainty.level)
        pairs = zip([*names, *self._term_labels()], self._free, strict=True)
        return tuple(name for name, free in pairs if free)

    @property
    def parameters(self) -> Array:
        """The free parameters' estimates, in the order of `parameter_names`."""
        return np.asarray(read_only(self._all_values(self._uncertainty.level)[self._free]))

    @property
    def parameter_covariance(self) -> Array:
        """The covariance matrix of `parameters`."""
        return self._uncertainty.covariance

    @property
    def parameter_correlation(self) -> Array:
        """The correlation matrix of `parameters`."""
        return to_correlation(self.parameter_covariance, self.parameter_covariance.diagonal())

    @property
    def params(self) -> Any:
        """The free parameters by name: a pandas Series, or without pandas a dict."""
        return labelled(self.parameter_names, self.parameters)

    @property
    def _ratios(self) -> Array:
        return np.asarray(self.parameters / np.sqrt(self.parameter_covariance.diagonal()))

    @property
    def tvalues(self) -> Any:
        """Each of `params` over its standard error, labelled in the same way."""
        return labelled(self.parameter_names, self._ratios)

    @property
    def pvalues(self) -> Any:
        """The two-sided p-values for each of `params` being 0, from the normal distribution."""
        return labelled(self.parameter_names, chi_square_tail(self._ratios**2, 1))

    def conf_int(self, level: float = 0.95, *, alpha: float | None = None) -> Any:
        """Confidence intervals for `params`, from the normal distribution.

        Parameters
        ----------
        level : float, default 0.95
            The coverage. A value below 0.5 is taken as `alpha`, so 0.05 gives 95% limits too.
        alpha : float, optional
            One less the coverage, in place of `level`.

        Returns
        -------
        DataFrame
            The columns lower and upper, by parameter; or without pandas, a dict of two dicts.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> fit.conf_int().round(2)
                         lower  upper
        theta1            0.23   0.58
        seasonal_theta1   0.41   0.70
        """
        chance = probability(level, "level") if alpha is None else probability(alpha, "alpha")
        tail = min(chance, 1 - chance) if alpha is None else chance
        half = -NormalDist().inv_cdf(tail / 2) * np.sqrt(self.parameter_covariance.diagonal())
        return labelled_pairs(self.parameter_names, self.parameters - half, self.parameters + half)

    def _errors(self) -> Restrictions:
        """The standard errors, laid out like the held values, with the mean's as the level."""
        errors = np.full(len(self._free), np.nan)
        errors[self._free] = np.sqrt(self.parameter_covariance.diagonal())
        found = self._estimate.restrictions.like(errors)
        return replace(found, held=found.held._replace(level=self._uncertainty.mean_stderr))

    def _noise_errors(self) -> list[Values]:
        """The standard errors of φ, Φ, θ, Θ, the mean and the constant, shaped for the user."""
        *factors, mean = self._errors().held
        levels = mean, self._uncertainty.constant_stderr
        return [*map(self._matrices, factors), *(shaped(each, self._scalar, 1) for each in levels)]

    def _notes(self) -> Iterator[str]:
        if not self.converged:
            yield _NOT_CONVERGED
        yield from self._estimate.notes
        yield from instabilities(self._terms)
        yield from _summary.root_notes(self._model)
        for term in self._terms:
            if term.stable and term.decay**self._parts.rows > 0.5:
                yield (
                    f"The denominator of {term.name!r} is nearly unstable: an effect lasts longer "
                    "than the sample, so the gain is in doubt. Check the differencing, or hold "
                    "delta."
                )
        yield from self._prepared._data.notes

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this fit and its data, in sentences."""
        return tuple(dict.fromkeys(self._notes()))

    def drop_insignificant(self, threshold: float = 2.0, *, at_once: bool = False) -> Self:
        """Hold at 0 the coefficient with the least |t| and refit, until none is below `threshold`.

        The mean or constant stays, and so does a coefficient without which the model cannot be
        fitted. An input that loses every ω loses its δ too.

        Parameters
        ----------
        threshold : float, default 2.0
            The least |t| that is kept.
        at_once : bool, default False
            Whether each round drops all that are below the threshold.

        Returns
        -------
        Fit or TransferFit
            A fit of the same kind.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> len(fit.parameters), len(fit.drop_insignificant().parameters)
        (12, 8)
        """
        threshold, fit = positive_number(threshold, "threshold"), self
        while (smaller := fit._without_weakest(threshold, at_once)) is not None:
            fit = smaller
        if fit is not self and not fit.converged:
            warnings.warn(ConvergenceWarning(_NOT_CONVERGED), stacklevel=2)
        return fit

    def _without_weakest(self, threshold: float, at_once: bool) -> Self | None:
        restrictions, noise = self._estimate.restrictions, self._model.blocks.flat().size
        ratios = np.abs(self._all_values("constant") / self._errors().flat())
        ratios[noise - self._model.k : noise] = np.nan
        weak = [int(place) for place in ratios.argsort() if ratios[place] < threshold]
        choices = [[place] for place in weak]
        for places in [weak, *choices] if at_once and len(weak) > 1 else choices:
            held = restrictions.flat()
            held[places] = 0.0
            tighter = restrictions.like(held)
            terms = tuple(
                term if term.omega.any() else replace(term, delta=np.nan_to_num(term.delta))
                for term in tighter.terms
            )
            with suppress(InputError):
                return self._refitted(replace(tighter, terms=terms), starts=2)
        return None

    def _refitted(self, restrictions: Restrictions, starts: int) -> Self:
        """The fit of the same terms under other restrictions, searched for from this one."""
        method = self._parts.method if self.method == "yule-walker" else self.method
        start = Estimated(self._model, self._terms, self._estimate)
        sample = Sample(self._prepared, self._parts.inputs)
        model, terms, found = estimate(sample, restrictions, Settings(method, starts), start)
        found = replace(found, notes=tuple(dict.fromkeys(self._estimate.notes + found.notes)))
        return replace(self, method=method, _model=model, _terms=terms, _estimate=found)

    def outliers(
        self,
        threshold: float | None = None,
        *,
        kinds: str | Iterable[str] = outlier_search.KINDS,
        decay: float = 0.7,
    ) -> Outliers:
        """Find pulses, steps and decays that the model does not explain.

        Each shape is scored at every row (Chang, Tiao and Chen 1988). The strongest are added and
        the model is refitted, by turns, until the same ones are found again. This fit is unchanged.

        Parameters
        ----------
        threshold : float, optional
            The least |t|. The default grows with the sample, from about 3.8 at 150 values, so that
            a series with no outliers is seldom given one.
        kinds : str or iterable of str, default ("pulse", "step", "decay")
            The shapes to look for.
        decay : float, default 0.7
            The share of a decay's effect that is left after each row.

        Returns
        -------
        Outliers
            A list of `Outlier`, whose `terms` and `exog` add them to a model.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> airline = bj.datasets.load("airline")
        >>> fit = bj.ARIMA((0, 1, 1), seasonal=(0, 1, 1, 12), transform="log").fit(airline)
        >>> [outlier.name for outlier in fit.outliers(3.5)]
        ['pulse 1951-05', 'step 1953-06', 'pulse 1954-02', 'pulse 1960-03']
        """
        fitted = Estimated(self._model, self._terms, self._estimate)
        return outlier_search.find(self._parts, fitted, threshold, kinds, decay)

    def _record(self) -> Record:
        found = replace(self._estimate, uncertainty=self._uncertainty)
        parts = self._model, self._prepared, found, self._scalar, self._terms, self._given
        return Record(self.method, *parts)

    def _described(
        self, title: str, equations: str, preparation: str, *, with_constant: bool = True
    ) -> str:
        """The summary, under this title."""
        errors = self._errors()
        stderr = [errors.held.flat(), self._uncertainty.constant_stderr, term_values(errors.terms)]
        terms = dict(zip(self._term_labels(), term_values(self._terms).tolist(), strict=True))
        how = f"{_METHOD_NAMES.get(self.method, f'{self.method} likelihood')}, {self.nobs} rows"
        if gaps := int(np.isnan(self._prepared._data.values).sum()):
            how += f", {_text.counted(gaps, 'missing value')}"
        notes = [*self.notes, _ROUGH_ERRORS] if self._uncertainty.approximate else self.notes
        return _text.paragraphs(
            f"{title}: {how}",
            equations,
            preparation,
            _summary.coefficients(
                self._model,
                self.names,
                terms,
                np.concatenate(stderr) if self._free.any() else None,
                with_constant=with_constant,
            ),
            _summary.shocks(self._model, self.names, self._terms),
            f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}",
            _summary.noted(dict.fromkeys(notes)),
        )

    def _named(self, title: str) -> str:
        """The repr, under this title."""
        state = "" if self.converged else ", NOT CONVERGED"
        return f"<{type(self).__name__}: {title}, {self.method}{state}>"
