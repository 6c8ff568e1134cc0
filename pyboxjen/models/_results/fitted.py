"""A fit: its estimates and their uncertainty, its notes, and the ways to refine it."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from importlib import import_module
from statistics import NormalDist
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from pyboxjen._habits import Guided
from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.models._analysis.diagnostics import ChiSquareTest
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
from pyboxjen.models._engine.estimation import ConvergenceWarning, Doubts, Estimated
from pyboxjen.models._engine.problem import Restrictions
from pyboxjen.models._engine.terms import instabilities
from pyboxjen.models._results import outlier_search
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.doubts import find_doubts, has_rough_means, undetermined_note
from pyboxjen.models._results.effect_sizes import EffectSize, effect_sizes
from pyboxjen.models._results.hypotheses import likelihood_ratio, links, named_parameters, wald
from pyboxjen.models._results.known import Keys
from pyboxjen.models._results.labelled import labelled, labelled_pairs
from pyboxjen.models._results.outliers import Outliers
from pyboxjen.models._results.refitting import Refittable
from pyboxjen.models._results.summary import Coefficient
from pyboxjen.models._storage.record import Record

_NOT_CONVERGED = (
    "The search did not converge, so these may not be the best estimates. Raise "
    + option("max_iterations")
    + ", lower the orders, or hold some coefficients."
)
_METHOD_NAMES = {"yule-walker": "Yule-Walker", "least-squares": "least squares"}


class Fitted(Refittable, Guided):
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
            ["irf", "impulse_responses"], "responses(lags), which has values and stderr"
        ),
        "fevd": "variance_shares(steps)",
        "test_causality": "causality(cause, effect)",
        "wald_test": "test(names)",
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

    def _warn_if_unfinished(self, stacklevel: int) -> None:
        """Only the calls that users make warn. The library's own read `converged`."""
        if not self.converged:
            warnings.warn(ConvergenceWarning(_NOT_CONVERGED), stacklevel=stacklevel + 1)

    @cached_property
    def model(self) -> Any:
        """The `ARIMA`, `VARMA` or `TransferFunction` that was fitted, with all that it held.

        `fit.model.fit(data, method=fit.method)` repeats the fit, given any regressors or inputs.
        """
        if self._specification is not None:
            return self._specification
        # Specifications make fits, and so lie above them.
        return import_module("pyboxjen.models._specification.recovery").specification_of(self)

    @property
    def estimated_powers(self) -> tuple[str, ...]:
        """The names of the series whose Box-Cox `powers` were estimated."""
        return tuple(self.names[column] for column in self._estimate.free_powers)

    @property
    def converged(self) -> bool:
        """Whether the search ended at a maximum."""
        return self._estimate.converged

    @property
    def iterations(self) -> int:
        """The optimiser's iterations, over all starts."""
        return self._estimate.iterations

    def _criterion(self, weight: float) -> float:
        return -2 * self.loglik + weight * self._parameter_count

    @property
    def aic(self) -> float:
        """−2 loglik + 2m, where m counts every coefficient that was fitted, and Σ's.

        It is of this fit's own rows and scale. To compare fits, use `compare_fits`.
        """
        return self._criterion(2.0)

    @property
    def bic(self) -> float:
        """Schwarz's criterion, −2 loglik + m ln(nobs)."""
        return self._criterion(float(np.log(self.nobs)))

    @property
    def hq(self) -> float:
        """Hannan and Quinn's criterion, −2 loglik + 2m ln(ln nobs)."""
        return self._criterion(2 * float(np.log(np.log(max(self.nobs, 2)))))

    @cached_property
    def _doubts(self) -> Doubts:
        saved = self._estimate.doubts
        return find_doubts(self) if saved is None else saved

    @cached_property
    def _undetermined(self) -> NDArray[np.bool_]:
        """`undetermined`, as flags that are laid out like the held values."""
        flags = np.zeros(len(self._free), dtype=bool)
        if items := list(self._doubts.undetermined):
            flags[np.flatnonzero(self._free)[items]] = True
        return flags

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The free parameters that have no standard error, since values far off fit as well."""
        return tuple(self.parameter_names[place] for place in self._doubts.undetermined)

    @cached_property
    def parameter_covariance(self) -> Array:
        """The covariance matrix of `parameters`, with NaN for those that are `undetermined`."""
        flags, covariance = self._undetermined[self._free], self._uncertainty.covariance
        if flags.any():
            covariance = np.where(flags[:, None] | flags, np.nan, covariance)
        return np.asarray(read_only(covariance))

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
        ratios = {row.name: row.t for row in self._coefficients()}
        return np.array([ratios[name] for name in self.parameter_names])

    @property
    def tvalues(self) -> Any:
        """Each of `params` over its standard error, labelled in the same way.

        It is NaN for what is `undetermined`; and near a unit root, for a mean that was not fitted
        by the exact likelihood.
        """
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

    def _tested(self, items: list[int]) -> ChiSquareTest:
        by_ratio = self._model.ma.degree or set(items) & set(self._doubts.undetermined)
        return (likelihood_ratio if by_ratio and items else wald)(self, items)

    def test(self, names: str | Iterable[str]) -> ChiSquareTest:
        """Test that some of the free parameters are all zero.

        It is Wald's test. With a moving average, or where a parameter is `undetermined`, the
        curvature is a poor guide: the model is then fitted without them, for the likelihood ratio.

        Parameters
        ----------
        names : str or iterable of str
            Some of `parameter_names`, in which * stands for anything.

        Returns
        -------
        ChiSquareTest
            A small `p_value` says that they are not all zero.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.test("phi1[cars,*]").df
        3
        """
        return self._tested(named_parameters(names, self.parameter_names))

    def causality(self, cause: Keys, effect: Keys | None = None) -> ChiSquareTest:
        """Test whether the past of some series helps to forecast others, as Granger defined it.

        This is `test` of every φ and θ from the cause to the effect. If they are all zero, there
        is no feedback that way (Tiao and Box 1979, 3.2).

        Parameters
        ----------
        cause : int, str or sequence of them
            Series by position or by name; or regressors or inputs by name, to test their effects.
        effect : int, str or sequence of them, optional
            By default, all the other series.

        Returns
        -------
        ChiSquareTest
            A small `p_value` says that the cause helps. It is NaN if every link is held at 0.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> fit = bj.VARMA((1, 0, 0)).fit(bj.datasets.load("scc"))
        >>> fit.causality("commodity", "share").p_value < 0.05
        True
        """
        return self._tested(links(self, cause, effect))

    def effect_sizes(self, level: float = 0.95) -> tuple[EffectSize, ...]:
        """The effect of each regressor, input or intervention: in units, or under logs in percent.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the limits.

        Returns
        -------
        tuple of EffectSize
            `without` gives the series as it would have been with no such effect.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> model = bj.TransferFunction({"rise": bj.Step(4)}, transform="log")
        >>> [effect] = model.fit([5, 6, 4, 5, 10, 8, 12, 10]).effect_sizes()
        >>> round(effect.size), effect.unit
        (100, '%')
        """
        return tuple(effect_sizes(self, self.parameter_covariance, level))

    @cached_property
    def _errors(self) -> Restrictions:
        """The standard errors, laid out like the held values, with the mean's as the level."""
        errors = np.full(len(self._free), np.nan)
        errors[self._free] = np.sqrt(self.parameter_covariance.diagonal())
        mean = self._model.blocks.like(errors).level
        mean[:] = np.where(self._doubtful_levels[0], np.nan, self._uncertainty.mean_stderr)
        return self._estimate.restrictions.like(errors)

    @cached_property
    def _doubtful_levels(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Which means, and which constants, are undetermined. One and φ(1) give the other."""
        if not self._doubts.undetermined:
            return (np.zeros(self._model.k, dtype=bool),) * 2
        flags = self._model.blocks.like(self._undetermined.astype(float))
        own = flags.level > 0
        other = own | np.concatenate(flags[:2]).any(axis=(0, 2))
        if self._uncertainty.level == "mean":
            return own, other & (self._uncertainty.constant_stderr > 0)
        return other & (self._uncertainty.mean_stderr > 0), own

    def _constant_errors(self) -> Array:
        return np.where(self._doubtful_levels[1], np.nan, self._uncertainty.constant_stderr)

    def _noise_errors(self) -> list[Values]:
        """The standard errors of φ, Φ, θ, Θ, the mean and the constant, shaped for the user."""
        *factors, mean = self._errors.held
        levels = mean, self._constant_errors()
        return [*map(self._matrices, factors), *(shaped(each, self._scalar, 1) for each in levels)]

    def _coefficients(self) -> list[Coefficient]:
        found, end = self._errors, self._model.blocks.flat().size
        errors = np.concatenate([found.held.flat(), self._constant_errors(), found.flat()[end:]])
        flags = self._undetermined
        flags = np.concatenate([flags[: end - self._model.k], *self._doubtful_levels, flags[end:]])
        statuses = np.where(flags, "undetermined", np.where(np.isnan(errors), "held", "estimated"))
        rows = super()._coefficients()
        ratios = np.array([row.value for row in rows]) / errors
        if has_rough_means(self):
            ratios[end - self._model.k : end] = np.nan
        columns = zip(rows, errors.tolist(), statuses.tolist(), ratios.tolist(), strict=True)
        return [Coefficient(row.name, row.value, *others) for row, *others in columns]

    def _notes(self) -> Iterator[str]:
        if not self.converged:
            yield _NOT_CONVERGED
        yield from self._doubts.notes
        if names := self.undetermined:
            yield undetermined_note(names)
        yield from self._estimate.notes
        yield from instabilities(self._terms)
        yield from _summary.root_notes(self._model)
        for term in self._terms:
            if term.stable and term.decay**self._parts.rows > 0.5:
                yield (
                    f"The denominator of {term.name!r} is nearly unstable: an effect lasts longer "
                    "than the sample, so the gain is in doubt. Check the orders, or hold delta."
                )
        yield from self._prepared._data.notes

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about this fit and its data, in sentences."""
        return tuple(dict.fromkeys(self._notes()))

    def drop_insignificant(self, threshold: float = 2.0, *, at_once: bool = False) -> Self:
        """Hold at 0 the coefficient with the least |t| and refit, until none is below `threshold`.

        The mean or constant stays, and so does a coefficient without which the model cannot be
        fitted. An input that loses every ω loses its δ too. A coefficient that is `undetermined`
        goes if the likelihood ratio is below the threshold's square.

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
        fit = self._pruned(positive_number(threshold, "threshold"), at_once)
        if fit is not self:
            fit._warn_if_unfinished(2)
        return fit

    def _pruned(self, threshold: float = 2.0, at_once: bool = False) -> Self:
        fit = self
        while (smaller := fit._without_weakest(threshold, at_once)) is not None:
            fit = smaller
        return fit

    def _without_weakest(self, threshold: float, at_once: bool) -> Self | None:
        # The curvature ranks the coefficients even where it gives no true standard errors.
        ratios, noise = np.full(len(self._free), np.nan), self._model.blocks.flat().size
        ratios[self._free] = (
            np.abs(self.parameters) / self._uncertainty.covariance.diagonal() ** 0.5
        )
        ratios[noise - self._model.k : noise] = np.nan
        weak = [int(place) for place in ratios.argsort() if ratios[place] < threshold]
        choices = [[place] for place in weak]
        for places in [weak, *choices] if at_once and len(weak) > 1 else choices:
            with suppress(InputError):
                return self._refitted(self._estimate.restrictions.without(places), starts=2)
        # What has no standard error is judged by the likelihood ratio.
        for place in np.flatnonzero(self._undetermined & (ratios >= threshold)).tolist():
            with suppress(InputError):
                smaller = self._refitted(self._estimate.restrictions.without([place]), starts=2)
                if 2 * (self.loglik - smaller.loglik) < threshold**2:
                    return smaller
        return None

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
        found = replace(self._estimate, uncertainty=self._uncertainty, doubts=self._doubts)
        parts = self._model, self._prepared, found, self._scalar, self._terms, self._given
        return Record(self.method, *parts)

    def _described(self, title: str, preparation: str) -> str:
        """The summary, under this title."""
        how = f"{_METHOD_NAMES.get(self.method, f'{self.method} likelihood')}, {self.nobs} rows"
        if gaps := int(np.isnan(self._prepared._data.values).sum()):
            how += f", {_text.counted(gaps, 'missing value')}"
        return _text.paragraphs(
            f"{title}: {how}",
            self.equations,
            preparation,
            _summary.coefficients(self.coefficients),
            _summary.shocks(self._model, self.names, self._terms),
            f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}",
            _summary.noted(self.notes),
        )

    def _named(self, title: str) -> str:
        """The repr, under this title."""
        state = "" if self.converged else ", NOT CONVERGED"
        return f"<{type(self).__name__}: {title}, {self.method}{state}>"
