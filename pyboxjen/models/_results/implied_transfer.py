"""The transfer function that a vector model without feedback implies."""

from dataclasses import dataclass
from typing import Any

from pyboxjen.models._basics import text as _text
from pyboxjen.models._basics.arrays import Immutable
from pyboxjen.models._basics.display import Displayed
from pyboxjen.models._engine.terms import Response
from pyboxjen.models._results import summary as _summary
from pyboxjen.models._results.noise import NoiseParameters


@dataclass(frozen=True, eq=False, repr=False)
class ImpliedTransfer(Immutable, Displayed):
    """Outputs as rational functions of inputs, plus noise, from a model's `transfer_function`.

        y(t) = Σ (ω₀ − ω₁B − …) / (1 − δ₁B − …) x(t − delay) + n(t)

    `delay`, `omega`, `delta` and `gain` are dictionaries by input, as those of a `TransferFit` are.
    With several outputs, their keys are (output, input).

    Attributes
    ----------
    names : tuple of str
        The outputs' names.
    noise : Process
        The model of n, which has a series for each output.

    Examples
    --------
    >>> import pyboxjen as bj
    >>> process = bj.Process(phi=[[0, 0], [2, 0.5]], sigma=[[1, 0], [0, 1]])
    >>> process.transfer_function("z1").gain
    {'z1': 4.0}
    """

    names: tuple[str, ...]
    noise: NoiseParameters
    _terms: tuple[Response, ...]

    def _by_input(self, attribute: str) -> dict[Any, Any]:
        several = len(self.names) > 1
        return {
            (self.names[term.series], term.name) if several else term.name: getattr(term, attribute)
            for term in self._terms
        }

    @property
    def delay(self) -> dict[Any, int]:
        """The rows before each input has an effect."""
        return self._by_input("delay")

    @property
    def omega(self) -> dict[Any, Any]:
        """Each input's ω₀, ω₁, …. Every one after ω₀ is subtracted."""
        return self._by_input("omega")

    @property
    def delta(self) -> dict[Any, Any]:
        """Each input's δ₁, δ₂, …."""
        return self._by_input("delta")

    @property
    def gain(self) -> dict[Any, float]:
        """The final effect of a unit step in each input; NaN if its denominator is unstable."""
        return self._by_input("gain")

    def summary(self) -> str:
        """The equations of the outputs and of the noise.

        Returns
        -------
        str
            Plain text, for `print`.

        Examples
        --------
        >>> import pyboxjen as bj
        >>> process = bj.Process(phi=[[0, 0], [2, 0.5]], sigma=[[1, 0], [0, 1]])
        >>> process.transfer_function("z1").summary().splitlines()[0]
        'z2(t) = 2.0000 / (1 - 0.5000 B) z1(t-1)'
        """
        model, several = self.noise._model, len(self.names) > 1
        lines = []
        for row, name in enumerate(self.names):
            own = (term for term in self._terms if term.series == row and term.omega.any())
            noise = f"n(t)[{name}]" if several else "n(t)"
            lines.append(_summary.sum_of(f"{name}(t)", [*map(_summary.effect, own), noise]))
        return _text.paragraphs(
            "\n".join([*lines, _summary.equation(model, "n(t)")]),
            _summary.coefficients(self.noise.coefficients) if several else "",
            _summary.shocks(model, self.names),
        )

    def __repr__(self) -> str:
        return self.summary()
