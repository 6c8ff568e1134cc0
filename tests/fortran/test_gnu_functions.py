"""ieee32's functions, against the C library that gfortran calls, and against the true values."""

import ctypes
import math
import platform
import random

import pytest

from pyboxjen.fortran import machine_named

REAL = machine_named("ieee32").real
NAMES = ["log", "log10", "exp", "sin", "cos", "atan", "tanh", "atan2", "pow"]


def cases(name):
    rng = random.Random(name)
    for _ in range(1000):
        x = REAL(rng.choice([rng.uniform(0, 3), rng.uniform(0, 30), 10 ** rng.uniform(-6, 1.9)]))
        y = REAL(rng.uniform(-5, 5))
        if name in ("atan2", "pow"):
            yield (x, y), x.atan2(y) if name == "atan2" else x**y
        else:
            x = x if name.startswith("log") else x * rng.choice([-1, 1, 100 if "s" in name else 1])
            yield (x,), x.function(name)


@pytest.mark.parametrize("name", NAMES)
def test_a_function_is_within_two_units_of_the_last_place(name):
    for arguments, value in cases(name):
        assert value.real == pytest.approx(getattr(math, name)(*arguments), rel=2**-22, abs=1e-13)


@pytest.mark.parametrize("name", NAMES)
def test_a_function_has_the_c_librarys_bits(name):
    library, version = platform.libc_ver()
    if (library, platform.machine()) != ("glibc", "x86_64") or not "2.28" <= version <= "2.40":
        pytest.skip("this C library has other methods")
    function = getattr(ctypes.CDLL("libm.so.6"), f"{name}f")
    function.restype = ctypes.c_float
    assert [a for a, value in cases(name) if function(*map(ctypes.c_float, a)) != value] == []
