"""Random multi-input models, run from rest by SciPy's filter and by none of our code."""

import tomllib
from dataclasses import dataclass

import numpy as np
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from tests.support import FIXTURES

NAG = FIXTURES / "nag"


def csv(name):
    """The columns of one of NAG's tables, without the first, which numbers the rows."""
    return np.loadtxt(NAG / f"{name}.csv", delimiter=",", skiprows=1, unpack=True)[1:]


def stable(random, order, radius=0.8):
    """c₁, …, c_order for which 1 − c₁B − … has its inverse roots within `radius`."""
    pairs = (
        radius * random.uniform(0.3, 1, order // 2) * np.exp(1j * random.uniform(0, 3, order // 2))
    )
    roots = [*pairs, *pairs.conj(), *random.uniform(-radius, radius, order % 2)]
    return -np.atleast_1d(np.poly(roots)).real[1:]


def poly(coefficients, step=1):
    result = np.zeros(len(coefficients) * step + 1)
    result[0], result[step::step] = 1, -np.asarray(coefficients)
    return result


def tail(series, count):
    return series[len(series) - count :]


@dataclass
class Noise:
    phi: np.ndarray
    theta: np.ndarray
    seasonal_phi: np.ndarray
    seasonal_theta: np.ndarray
    d: int
    seasonal_d: int
    period: int
    c: float = 0.0

    @classmethod
    def random(cls, random, orders, c=0.0):
        p, d, q, big_p, big_d, big_q, period = orders
        return cls(*(stable(random, n) for n in (p, q, big_p, big_q)), d, big_d, period, c)

    @property
    def parameters(self):
        return np.concatenate([self.phi, self.theta, self.seasonal_phi, self.seasonal_theta])

    def stages(self, a):
        """e, then w with c added, then each sum in turn; the last is the series."""
        s = self.period or 1
        e = lfilter(poly(self.theta), poly(self.phi), a)
        stages = [e, self.c + lfilter(poly(self.seasonal_theta, s), poly(self.seasonal_phi, s), e)]
        for lag in [s] * self.seasonal_d + [1] * self.d:
            stages.append(lfilter([1], poly([1], lag), stages[-1]))
        return stages

    def series(self, a):
        return self.stages(a)[-1]

    def state(self, a):
        (e, w, *sums), s = self.stages(a), self.period
        return np.concatenate(
            [
                tail(w, len(self.seasonal_phi) * s),
                *map(tail, sums, [s] * self.seasonal_d + [1] * self.d),
                tail(e, max(len(self.phi), len(self.seasonal_theta) * s)),
                tail(a, len(self.theta)),
            ]
        )


@dataclass
class Filter:
    delay: int
    omega: np.ndarray
    delta: np.ndarray

    def __call__(self, x):
        top = np.concatenate([np.zeros(self.delay), self.omega[:1], -self.omega[1:]])
        return lfilter(top, poly(self.delta), x)

    @property
    def orders(self):
        return self.delay, len(self.omega) - 1, len(self.delta)


@dataclass
class Model:
    mr: list
    noise: Noise
    filters: list

    @classmethod
    def random(cls, seed):
        """Two or three inputs with b, q and p above 1, a simple one, P above 0 and D up to 2."""
        random = np.random.default_rng(seed)
        p, d, q, big_q = random.integers(0, 3, 4)
        mr = [p, d, q, random.integers(1, 3), seed % 3, big_q, random.integers(2, 6)]
        filters = [
            Filter(int(b), random.normal(size=q + 1), stable(random, p))
            for b, q, p in [*random.integers(2, 4, (random.integers(2, 4), 3)), (0, 0, 0)]
        ]
        return cls(list(map(int, mr)), Noise.random(random, mr, random.normal() / 10), filters)

    @property
    def mt(self):
        columns = [(*f.orders, 3 if any(f.orders) else 1) for f in self.filters]
        return np.transpose([*columns, (0, 0, 0, 0)])

    @property
    def para(self):
        inputs = [part for f in self.filters for part in (f.omega, f.delta)]
        return np.concatenate([self.noise.parameters, *inputs, [self.noise.c]])

    def components(self, x):
        """For x of shape (..., rows, inputs)."""
        return np.array([f(x[..., i]) for i, f in enumerate(self.filters)])

    def output(self, x, a):
        return self.components(x).sum(axis=0) + self.noise.series(a)

    def sttf(self, x, a):
        blocks = [
            part
            for f, column in zip(self.filters, x.T, strict=True)
            for part in (tail(column, sum(f.orders[:2])), tail(f(column), len(f.delta)))
        ]
        return np.concatenate([*blocks, self.noise.state(a)])


def example(name):
    """The figures of one of NAG's examples."""
    return tomllib.loads((NAG / f"{name}.toml").read_text(encoding="utf-8"))


class Dense:
    """G13BEF's criteria by dense algebra. `mt` is a list of (b, q, p, r), one for each input."""

    def __init__(self, mr, mt, xxy, kfc, kef):
        self.mr, self.mt, self.xxy, self.kfc, self.kef = mr, mt, xxy, kfc, kef

    def differenced(self, rows):
        for lag in [1] * self.mr[1] + [self.mr[6]] * self.mr[4]:
            rows = rows[..., lag:] - rows[..., :-lag]
        return rows

    def __call__(self, para):
        """S, D and the residuals at the best pre-sample terms, simple ω and free c."""
        p, _, q, big_p, _, big_q, s = self.mr
        *factors, rest = np.split(np.asarray(para, float), np.cumsum([p, q, big_p, big_q]))
        noise, rows = self.xxy[:, -1], len(self.xxy)
        simple, presample = [], []
        for (b, q, p, r), x in zip(self.mt, self.xxy.T, strict=False):
            omega, delta, rest = np.split(rest, [q + 1, q + 1 + p])
            if r == 1:
                simple.append(self.differenced(x))
                continue
            noise = noise - Filter(b, omega, delta)(x)
            pulses = np.eye(max(p, b + q) if r == 3 else 0, rows)
            presample += [self.differenced(lfilter([1], poly(delta), pulse)) for pulse in pulses]
        w = self.differenced(noise) - (0 if self.kfc else rest[0])
        n, simple = len(w), simple + [np.ones(len(w))] * self.kfc
        psi = Noise(*factors, 0, 0, s).series(np.eye(1, 4000)[0])
        root = np.linalg.cholesky(toeplitz([psi[: 4000 - lag] @ psi[lag:] for lag in range(n)]))
        white = np.linalg.solve(root, np.transpose([w, *simple, *presample]))
        errors = white[:, 0] - white[:, 1:] @ np.linalg.lstsq(white[:, 1:], white[:, 0])[0]
        columns = white[:, 1 : 1 + len(simple) * (self.kef == 3)]
        logs = 2 * np.log(root.diagonal()).sum() + np.linalg.slogdet(columns.T @ columns)[1]
        factor = 1 if self.kef == 1 else np.exp(logs / (n - columns.shape[1]))
        shocks = np.triu(toeplitz(psi[:n])) @ np.linalg.solve(root.T, errors)
        return errors @ errors, errors @ errors * factor, shocks


def random_problem(seed, rows=70):
    """MR, each input's (b, q, p, r), PARA and XXY, for a model of low orders with 0 to 3 inputs."""
    random = np.random.default_rng(seed)
    p, d, q, big_p, big_d, big_q = random.integers(0, [3, 2, 2, 2, 2, 2]).tolist()
    mr = [p, d, q, big_p, big_d, big_q, 4 if big_p + big_d + big_q else 0]
    noise, mt = Noise.random(random, mr, random.normal()), []
    for r in random.integers(1, 4, seed % 4).tolist():
        mt.append((0, 0, 0, 1) if r == 1 else (*random.integers(0, [4, 3, 3]).tolist(), r))
    filters = [Filter(b, 2 + random.uniform(size=q + 1), stable(random, p)) for b, q, p, _ in mt]
    x = 2 + random.normal(size=(rows + 20, len(mt)))
    # Under r = 2 the input really is 0 before the data.
    x[:20, [r == 2 for *_, r in mt]] = 0
    model = Model(mr, noise, filters)
    xxy = np.c_[x, model.output(x, random.normal(size=len(x)))][20:]
    return mr, mt, model.para, xxy
