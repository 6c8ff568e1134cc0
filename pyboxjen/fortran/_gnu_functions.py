"""Single-precision functions as gfortran has them from GNU's C library, version 2.36.

They miss the nearest value now and then, which shows in a listing. With their polynomials here,
ieee32 prints gfortran's digits, and the same ones on every platform. Each takes an ordinary
argument, and gives a double that is still to be rounded.
"""

import math
from collections.abc import Callable, Sequence
from ctypes import c_float


def _numbers(text: str) -> list[float]:
    return [float.fromhex(word) for word in text.split()]


def _single(value: float) -> float:
    return c_float(value).value


# For each sixteenth of the octave from 0.7, the reciprocal of a number near its middle.
_RECIPROCALS = _numbers(
    "1.661ec79f8f3be 1.571ed4aaf883d 1.49539f0f010b 1.3c995b0b80385 1.30d190c8864a5 "
    "1.25e227b0b8ea 1.1bb4a4a1a343f 1.12358f08ae5ba 1.0953f419900a7 1 1.e608cfd9a47acp-1 "
    "1.ca4b31f026aap-1 1.b2036576afce6p-1 1.9c2d163a1aa2dp-1 1.886e6037841edp-1 1.767dcf5534862p-1"
)
_OCTAVE_START = 0x3F330000
# Coefficients run from the highest power down.
_LOG = _numbers("-1.00ea348b88334p-2 1.5575b0be00b6ap-2 -1.ffffef20a4123p-2 1 0")
_LOG2 = _numbers(
    "1.27616c9496e0bp-2 -1.71969a075c67ap-2 1.ec70a6ca7baddp-2 -1.7154748bef6c8p-1 "
    "1.71547652ab82b 0"
)
_EXP2 = _numbers("1.c6af84b912394p-5 1.ebfce50fac4f3p-3 1.62e42ff0c52d6p-1 1")
_SIN = _numbers("-1.994eb3774cf24p-13 1.1107605230bc4p-7 -1.555545995a603p-3 1")
_COS = _numbers("1.99343027bf8c3p-16 -1.6c087e89a359dp-10 1.55553e1068f19p-5 -1.ffffffd0c621cp-2 1")
_EXPM1 = -2.0109921195e-7, 4.0082177293e-6, -7.936507609e-5, 1.5873016091e-3, -1 / 30, 1
_ATAN_EVEN = 0.016285819933, 0.049768779427, 0.066610731184, 0.090908870101, 0.14285714924, 1 / 3
_ATAN_ODD = -0.036531571299, -0.058335702866, -0.076918758452, -0.11111110449, -0.2
# Up to each limit, the angle is measured from that of a tangent. It is held in two parts.
_SECTORS = (
    (11 / 16, 0.5, 0.46364760399, 5.012158244e-9),
    (19 / 16, 1.0, 0.78539812565, 3.7748947079e-8),
    (39 / 16, 1.5, 0.98279368877, 3.447321717e-8),
    (math.inf, math.inf, 1.5707962513, 7.5497894159e-8),
)


def _polynomial(coefficients: Sequence[float], x: float) -> float:
    value = 0.0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


def _reduced(x: float) -> tuple[int, float, float]:
    """k, c and r such that x = 2**k * (1 + r) / c."""
    fraction, exponent = math.frexp(x)
    bits = (exponent + 125 << 23) + int(fraction * 2**24) - _OCTAVE_START
    k, reciprocal = bits >> 23, _RECIPROCALS[bits >> 19 & 15]
    return k, reciprocal, math.ldexp(x, -k) * reciprocal - 1


def _log(x: float) -> float:
    k, reciprocal, r = _reduced(x)
    return k * math.log(2) - math.log(reciprocal) + _polynomial(_LOG, r)


def _log10(x: float) -> float:
    k = math.frexp(x)[1] - 1
    k += k < 0
    natural = _single(_log(math.ldexp(x, -k)))
    small = _single(k * _single(7.9034151668e-7)) + _single(_single(0.43429449201) * natural)
    return _single(small) + _single(k * _single(0.30102920532))


def _exp2(x: float) -> float:
    nearest = round(x * 32) / 32
    return math.exp2(nearest) * _polynomial(_EXP2, x - nearest)


def power(x: float, y: float) -> float:
    k, reciprocal, r = _reduced(x)
    return _exp2(y * (k - math.log2(reciprocal) + _polynomial(_LOG2, r)))


def _circular(x: float, quarters: int) -> float:
    if abs(x) < 120:
        r = math.remainder(x, math.pi / 2)
        quarters += round((x - r) / (math.pi / 2))
    else:
        turn = complex(math.cos(x), math.sin(x))
        whole = round(math.atan2(turn.imag, turn.real) / (math.pi / 2))
        r, quarters = math.asin((turn * (-1j) ** (whole % 4)).imag), quarters + whole
    value = _polynomial(_COS, r * r) if quarters % 2 else r * _polynomial(_SIN, r * r)
    return -value if quarters % 4 > 1 else value


def _rounded_polynomial(coefficients: Sequence[float], x: float) -> float:
    value = 0.0
    for coefficient in coefficients:
        value = _single(_single(value * x) + _single(coefficient))
    return value


def _expm1(x: float) -> float:
    """e**x - 1, from x = k ln 2 + r. Like those below, it rounds after every operation."""
    k = int(_single(_single(_single(1 / math.log(2)) * x) + math.copysign(0.5, x)))
    high, low = _single(x - k * _single(0.69313812256)), _single(k * _single(9.0580006145e-6))
    r = _single(high - low)
    lost, half_square = _single(_single(high - r) - low), _single(r * r / 2)
    series = _rounded_polynomial(_EXPM1, half_square)
    t = _single(3 - _single(series * r / 2))
    ratio = _single(_single(series - t) / _single(6 - _single(r * t)))
    e = _single(half_square * ratio)
    e = _single(_single(_single(r * _single(e - lost)) - lost) - half_square)
    if k == 0:
        return _single(r - e)
    if k == -1:
        return _single(_single(r - e) / 2 - 0.5)
    if k < 0 or k > 56:
        return _single(math.ldexp(_single(1 - _single(e - r)), k) - 1)
    if k < 23:
        return math.ldexp(_single(1 - 2.0**-k - _single(e - r)), k)
    return math.ldexp(_single(_single(r - _single(e + 2.0**-k)) + 1), k)


def _tanh(x: float) -> float:
    if not 2**-26 <= abs(x) < 22:
        return math.tanh(x)
    if abs(x) >= 1:
        return math.copysign(1 - _single(2 / _single(_expm1(2 * abs(x)) + 2)), x)
    t = _expm1(-2 * abs(x))
    return math.copysign(t / _single(t + 2), x)


def _atan(x: float) -> float:
    t, high, low = abs(x), 0.0, 0.0
    if t >= 2**25:
        return math.copysign(math.pi / 2, x)
    if t >= 7 / 16:
        _, tangent, high, low = next(sector for sector in _SECTORS if t < sector[0])
        t = -1 / t if tangent > 2 else _single(t - tangent) / _single(1 + _single(tangent * t))
        t = _single(t)
    square = _single(t * t)
    fourth = _single(square * square)
    series = _single(square * _rounded_polynomial(_ATAN_EVEN, fourth))
    series += _single(fourth * _rounded_polynomial(_ATAN_ODD, fourth))
    rest = _single(_single(t * _single(series)) - _single(low))
    return math.copysign(_single(high) - _single(rest - t), x)


def atan2(up: float, across: float) -> float:
    ratio = _single(abs(up / across))
    angle = _single(_atan(ratio))
    if across < 0:
        pi = _single(math.pi)
        angle = pi - _single(angle - _single(math.pi - pi))
    return math.copysign(angle, up)


FUNCTIONS: dict[str, Callable[[float], float]] = {
    "log": _log,
    "log10": _log10,
    "exp": lambda x: _exp2(x / math.log(2)),
    "sin": lambda x: _circular(x, 0),
    "cos": lambda x: _circular(x, 1),
    "atan": _atan,
    "tanh": _tanh,
}
