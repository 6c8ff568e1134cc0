"""MTRA3: the transpose of a plane."""

from pyboxjen.fortran import Cube, Real, do


def mtra3(a: Cube[Real], k: int, at: Cube[Real], nseries: int) -> None:
    for i in do(1, nseries):
        for j in do(1, nseries):
            at[i, j, k] = a[j, i, k]
