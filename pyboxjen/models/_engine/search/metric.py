"""The inverse of an information matrix: written out, or known only by what it does to vectors."""

from typing import Protocol

import numpy as np
from scipy.linalg.blas import dsymv, dsyr2
from scipy.linalg.lapack import dpotrf, dtrtri

from pyboxjen.models._basics.arrays import Array


class Metric(Protocol):
    """A square F with F′F near the inverse Hessian. Both methods take vectors in rows."""

    def steps(self, white: Array) -> Array:
        """white F: the steps that are so many standard errors long."""

    def slopes(self, gradients: Array) -> Array:
        """gradients F′: the slopes along each row of F."""


def inverse_factor(information: Array) -> Array:
    """F with F′F the inverse of `information`, whose diagonal is raised if it is singular."""
    size = len(information)
    for ridge in (0.0, 1e-12, 1e-8, 1e-4):
        raised = information + np.diag(ridge * information.diagonal()) if ridge else information
        root, failed = dpotrf(raised, 1)
        if not failed and np.isfinite(root).all():
            return np.asarray(dtrtri(root, 1)[0])
    return np.eye(size) * 1e-3


class Dense:
    """The `Metric` of an information matrix."""

    def __init__(self, information: Array) -> None:
        self._factor = inverse_factor(information) if len(information) else information

    def steps(self, white: Array) -> Array:
        return np.asarray(white.dot(self._factor))

    def slopes(self, gradients: Array) -> Array:
        return np.asarray(gradients.dot(self._factor.T))


class WrittenInverse:
    """BFGS's inverse Hessian, in the order that BLAS can update. It keeps the upper triangle."""

    def __init__(self, information: Array) -> None:
        factor = inverse_factor(information)
        self._matrix = np.asfortranarray(factor.T.dot(factor).T)

    def times(self, scale: float, vector: Array) -> Array:
        product: Array = dsymv(scale, self._matrix, vector)
        return product

    def enlarge(self, scale: float) -> None:
        self._matrix *= scale

    def add(self, left: Array, right: Array) -> None:
        """Add left right′ + right left′."""
        self._matrix = dsyr2(1.0, left, right, a=self._matrix, overwrite_a=1)


class ImpliedInverse:
    """The same, as a metric and the list of what has been added to it."""

    def __init__(self, metric: Metric) -> None:
        self._metric, self._scale = metric, 1.0
        self._added: list[tuple[Array, Array]] = []

    def times(self, scale: float, vector: Array) -> Array:
        product = self._metric.steps(self._metric.slopes(vector[None]))[0]
        for left, right in self._added:
            product += left * right.dot(vector) + right * left.dot(vector)
        return np.asarray(scale * self._scale * product)

    def enlarge(self, scale: float) -> None:
        self._scale *= scale

    def add(self, left: Array, right: Array) -> None:
        self._added.append((left / self._scale, right))
