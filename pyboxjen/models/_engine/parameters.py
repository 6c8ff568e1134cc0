"""A model's orders, and its coefficients as blocks or as one vector."""

from typing import NamedTuple

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import Operator
from pyboxjen.models._engine.methods import given_rows

FACTORS = ("phi", "seasonal_phi", "theta", "seasonal_theta")


class Blocks(NamedTuple):
    """The four factors, each (lags, k, k), and the level: a mean or a constant, (k,)."""

    phi: Array
    seasonal_phi: Array
    theta: Array
    seasonal_theta: Array
    level: Array

    def flat(self) -> Array:
        """Every coefficient in one vector, block by block and row by row."""
        return np.concatenate(self, axis=None)

    def like(self, vector: Array) -> "Blocks":
        """The inverse of `flat`: views of `vector` with these blocks' shapes."""
        views, start = [], 0
        for block in self:
            views.append(vector[start : start + block.size].reshape(block.shape))
            start += block.size
        return Blocks(*views)

    def rescaled(self, scale: Array) -> "Blocks":
        """The coefficients for the series multiplied by `scale`."""
        ratios = scale[:, None] / scale
        phi, seasonal_phi, theta, seasonal_theta = (factor * ratios for factor in self[:4])
        return Blocks(phi, seasonal_phi, theta, seasonal_theta, self.level * scale)

    def operators(self, period: int) -> tuple[Operator, Operator]:
        """The autoregressive and the moving-average operator."""
        return (
            Operator(self.phi, self.seasonal_phi, period),
            Operator(self.theta, self.seasonal_theta, period),
        )

    def whitened(self, series: Array, period: int, method: str) -> Array:
        """The shocks that `series` (..., n, k) implies, with zeros before it and no level."""
        ar, ma = self.operators(period)
        filtered = ar.apply(series).copy()
        filtered[..., : given_rows(method, ar.degree), :] = 0.0
        return ma.solve(filtered) if filtered.size else filtered


def parameter_names(blocks: Blocks, names: tuple[str, ...], level: str) -> list[str]:
    """A name for each element of `blocks.flat()`: "theta1", or "phi2[equation,series]"."""
    several = len(names) > 1
    return [
        *(
            f"{block}{lag + 1}[{names[row]},{names[column]}]" if several else f"{block}{lag + 1}"
            for block, factor in zip(FACTORS, blocks, strict=False)
            for lag, row, column in np.ndindex(factor.shape)
        ),
        *(f"{level}[{name}]" if several else level for name in names),
    ]
