"""The methods of IBM's FORTRAN IV G library, for arguments in their range.

Each was worked out by following the library as it ran, and gives its bits for every argument in
fixtures/fortran_g/functions; but DSIN, DCOS and DATAN are the published methods, and only the job
QUADR bears them out. The constants are the library's own words. Operations on `Short`
and `Long` values truncate as the machine's did, so their order matters.
"""

import math
from fractions import Fraction
from functools import cache

from pyboxjen.fortran._hexadecimal import Hexadecimal as Short
from pyboxjen.fortran._long import Long

_short, _long = cache(Short.from_word), cache(Long.from_word)

_TINY = 2.0**-12
_ARCTANGENTS = (0, 0x40860A92, 0xC11921FB, 0xC110C152)
_DEXP_SERIES = (
    0x3F2220559A15E158, 0x3FAAAA9D6AC1D734, 0x402AAAAAA794AA99, 0x407FFFFFFFFAB64A,
    0x40FFFFFFFFFFFCFC,
)  # fmt: skip
_SIXTEENTHS = (  # about 2**(-j/16)
    0x4110000000000000, 0x40F5257D152486CD, 0x40EAC0C6E7DD243A, 0x40E0CCDEEC2A94E1,
    0x40D744FCCAD69D6B, 0x40CE248C151F8481, 0x40C5672A115506DB, 0x40BD08A39F580C37,
    0x40B504F333F9DE65, 0x40AD583EEA42A14B, 0x40A5FED6A9B15139, 0x409EF5326091A112,
    0x409837F0518DB8AA, 0x4091C3D373AB11C4, 0x408B95C1E3EA8BD7, 0x4085AAC367CC487C,
)  # fmt: skip
_QUARTER_PI = 0x40C90FDAA22168C2
_DSIN_SERIES = (
    0x3778FCE0E5AD1685, 0xB978C01C6BEF8CB3, 0x3B541E0BF684B527, 0xBD265A599C5CB632,
    0x3EA335E33BAC3FBD, 0xC014ABBCE625BE41, _QUARTER_PI,
)  # fmt: skip
_DCOS_SERIES = (
    0xB66C992E84B6AA37, 0x387E731045017594, 0xBA69B47B1E41AEF6, 0x3C3C3EA0D06ABC29,
    0xBE155D3C7E3C90F8, 0x3F40F07C206D6AB1, 0xC04EF4F326F91777, 0x4110000000000000,
)  # fmt: skip
_DATAN_FRACTION = (  # numerators and addends, from the innermost
    (0xC02298BB68CFD869, 0x41154CEE8B70CA99), (0xC11A8F923B178C78, 0x412AB4FD5D433FF6),
    (0xC0ACDB34C0D1B35D, 0x412B7CE45AF5C165),
)  # fmt: skip
_LONG_ARCTANGENTS = (0, 0x40860A91C16B9B2D, 0xC11921FB54442D18, 0xC110C152382D7365)


def sqrt(x: Short) -> Short:
    """A rational first guess and two Newton steps, of which the last is rounded."""
    fraction = Short(x.real / 16.0**x.exponent)
    root = (1.681595 - 1.288973 / (0.8408065 + fraction)) * 4.0**x.exponent
    root = (root + x / root) * 0.5
    quotient = x / root
    mean = (root.real + quotient.real) / 2
    # A guess that has passed a power of 16 leaves no room for the half unit that rounds.
    return Short(mean) if root.exponent > (x.exponent + 1) // 2 else Short.nearest(mean)


def _near_one(x: Long) -> tuple[int, Long, float]:
    """x as 2**k * m, and whether m is nearer to 1 or to 1/2; k is lower by one for 1/2."""
    leading, k = math.frexp(x)
    m = Long.scaled(x.digits << 56 - x.digits.bit_length(), -14)
    return (k, m, 1.0) if Short(leading) > _short(0x40B504F3) else (k - 1, m, 0.5)


def alog(x: Short) -> Short:
    k, fraction, c = _near_one(Long(x))
    m = Short(fraction)
    z = (m - c) / (m / 2 + c / 2)
    w = z * z
    t = w * _short(0x408D8BC7) / (_short(0x416A298C) - w)
    padded = Long.from_word(z.word << 32 | 0xF0000000) if z else Long(0)
    return Short(Long(k) * _short(0x40B17219) + (padded + Long(t) * z))


def alog10(x: Short) -> Short:
    return alog(x) * _short(0x406F2DED)


def exp(x: Short) -> Short:
    """A continued fraction in fixed point, for e**x = 2**-k * 2**(-f / 2**28)."""
    if abs(x.real) < 2.0**-60:
        x = Short(math.copysign(2.0**-60, x) if x else 0)
    t = int(abs(Long(x) * _long(0x415C551D94AE0BF8)).real * 2**28)
    k, rest = divmod(-t - 1 if x > 0 else t, 2**30)
    f = rest // 4
    s, low = divmod(f * f, 2**32)
    b = 0x576AE119 + s
    a = (0x269F8E6B * 2**32 + low) // b
    d = 0x4FA3031D - (a - f) // 2 - (-0x46FA6FFD * s // 2**32)
    g = 2**25 + -((f // 4 * 2**32 + b) // d) // 32
    return Short(math.ldexp(((g >> k % 4) + 1) // 2, -24 - 4 * (k // 4)))


def _circular(x: Short, octant: int) -> Short:
    y = Long(abs(x)) * _long(0x41145F306DC9C883)
    whole = int(y)
    rest = y - whole
    if whole:
        rest = Long(math.floor(rest.real * 2**32) / 2**32)
    octant += whole
    r = Short(1 - rest if octant % 2 else rest)
    w = r * r if r > _TINY else Short(0)
    if octant % 4 in (0, 3):
        value = (_short(0xBD25B368) * w + _short(0x3EA32F62)) * w + _short(0xC014ABBC)
        value = (value * w + _short(0x40C90FDB)) * r
    else:
        value = ((_short(0xBE14F17D) * w + _short(0x3F40ED0F)) * w + _short(0xC04EF4EE)) * w + 1
    return -value if octant % 8 >= 4 else value


def sin(x: Short) -> Short:
    return _circular(x, 4 if x < 0 else 0)


def cos(x: Short) -> Short:
    return _circular(x, 2)


def atan(x: Short) -> Short:
    t, sector = abs(x), 0
    if t > 1:
        t, sector = 1 / t, 2
    if t > _TINY:
        if t > _short(0x40449851):
            t, sector = (t * _short(0x40BB67AF) - 1 + t) / (t + _short(0x411BB67B)), sector + 1
        w = t * t
        fraction = _short(0x408F239C) / (w + _short(0x41168A5E))
        t = (w * _short(0xBFD35F49) + fraction + _short(0x409A6524)) * t
    return Short(math.copysign(t + _short(_ARCTANGENTS[sector]), x))


def tanh(x: Short) -> Short:
    size = abs(x)
    if size <= _TINY:
        return x
    if size <= _short(0x40B33333):
        w = x * x
        return w * (_short(0xC0D08756) / (_short(0x41278C49) + w) + _short(0xBEF7EA70)) * x + x
    if size >= _short(0x41902D0E):
        return Short(math.copysign(1, x))
    e = exp(size)
    return Short(math.copysign(1 - 2 / (e * e + 1), x))


def dsqrt(x: Long) -> Long:
    """Two Newton steps in short precision and two in long, of which the last is rounded."""
    short, half = Short(x), (x.exponent + 1) // 2
    m = Short(short.real / 16.0**x.exponent)
    guess = Long(m + _short(0x40423A2A)) * _short(0x40385F07) * 16.0**half
    y = Short(guess)
    if x.exponent % 2 == 0:
        y = y + y
        y = y + y
    for _ in range(2):
        y = (short / y + y) / 2
    root = Long.from_word(y.word << 32 | guess.word % 2**32)
    root = (x / root + root) / 2
    sixteenths = int(Fraction(Short(x / root - root).real) / 2 / Fraction(16) ** (half - 15))
    return root + Long.scaled(-(-sixteenths // 16), half - 14)


def dlog(x: Long) -> Long:
    k, m, c = _near_one(x)
    z = (m - c) / (m / 2 + c / 2)
    w = z * z
    u = _long(0xC12A017578F548D1) / (_long(0xC158FA4E0E40C0A5) + w) + _long(0xC16F2A64DDFCC1FD) + w
    v = _long(0xC38E5A1C55CEB1C4) / u + _long(0x422FC604E13C20FE) + w
    return k * _long(0x40B17217F7D1CF7B) + (v * _long(0x3DDABB6C9F18C6DD) * w * z + z)


def dlog10(x: Long) -> Long:
    return dlog(x) * _long(0x406F2DEC549B943A)


def dexp(x: Long) -> Long:
    """A series, for e**x = 2**(-j/16) * e**r."""
    j = -int((Short(x) / _short(0x40B17218)).real * 16)
    q, step = Long(-j / 16), _long(0x3FB17217F7D1CF7A)
    r = x - q * _short(0x40B17218) - q * _long(0xB982E308654361C4)
    while r > 0:
        r, j = r - step, j - 1
    if r <= -step:
        r, j = r + step, j + 1
    series = Long(Short(r)) * _short(0x3E591893)
    for word in _DEXP_SERIES:
        series = (series + _long(word)) * r
    power = _long(_SIXTEENTHS[j % 16])
    value = series * power + power
    for _ in range(j // 16 % 4):
        value = value / 2
    return Long.scaled(value.digits, value.exponent - 14 - j // 64)


def _long_circular(x: Long, octant: int) -> Long:
    y = abs(x) / _long(_QUARTER_PI)
    octant += int(y)
    r = y - int(y)
    r = 1 - r if octant % 2 else r
    w, value = r * r if r > 2.0**-28 else Long(0), Long(0)
    is_sine = octant % 4 in (0, 3)
    for word in _DSIN_SERIES if is_sine else _DCOS_SERIES:
        value = value * w + _long(word)
    value = value * r if is_sine else value
    return -value if octant % 8 >= 4 else value


def dsin(x: Long) -> Long:
    return _long_circular(x, 4 if x < 0 else 0)


def dcos(x: Long) -> Long:
    return _long_circular(x, 2)


def datan(x: Long) -> Long:
    t, sector = abs(x), 0
    if t > 1:
        t, sector = 1 / t, 2
    if t > 2.0**-28:
        if t > _short(0x40449851):
            t = (t * _long(0x40BB67AE8584CAA8) - 1 + t) / (t + _long(0x411BB67AE8584CAB))
            sector += 1
        w, fraction = t * t, Long(0)
        for numerator, addend in _DATAN_FRACTION:
            fraction = _long(numerator) / (fraction + _long(addend) + w)
        t = (fraction + _long(0xBF1E31FF1784B965)) * w * t + t
    angle = abs(t + _long(_LONG_ARCTANGENTS[sector]))
    return -angle if x < 0 else angle
