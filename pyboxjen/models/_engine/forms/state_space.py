"""Coordinates that stay finite where a vector ARMA model's coefficients grow without limit.

A model with p ≥ q and no held φ or θ can be written, with z the centred series and d = p − q,

    a(t) = z(t) − Π₁z(t − 1) − … − Π_d z(t − d) − C x(t),    x(t + 1) = F x(t) + B z(t − d).

θ is a function of C and F that inverts a matrix: for q = 1 it is CFC⁻¹. The likelihood is smooth
where that matrix is singular, and its maximum often lies just beyond. A search in φ and θ can only
crawl towards such a place, for hundreds of iterations. In F, B and C it steps across.

The state is x followed by the last d rows of z, oldest first. The table [F B; C Π] maps the state
and z(t) to the next state and the forecast of z(t). A point holds the table's free elements, and
then the mean and the root of Σ as the objective's points do. The basis of x is arbitrary, so the
likelihood is flat in some directions, and no step is taken along them.
"""

import numpy as np

from pyboxjen.models._basics.arrays import Array
from pyboxjen.models._basics.operators import band_of, solve_band
from pyboxjen.models._basics.roots import ROUNDING, radius
from pyboxjen.models._engine.forms.general import Objective
from pyboxjen.models._engine.forms.start_integral import StartIntegral, solved_by_root
from pyboxjen.models._engine.likelihood.complete import FLOOR
from pyboxjen.models._engine.methods import InadmissibleError


def has_state_space(objective: Objective) -> bool:
    """Whether `StateSpace` describes the same models as `objective`."""
    phi, theta = objective.held.phi, objective.held.theta
    return len(phi) >= len(theta) > 0 and bool(np.isnan(phi).all() and np.isnan(theta).all())


def _from_the_past(theta: Array, weights: list[Array]) -> Array:
    """θ₁Π(j − 1) + θ₂Π(j − 2) + …, where `weights` runs from Π(0) = −I to Π(j − 1)."""
    return np.asarray(sum(map(np.dot, theta, weights[::-1])))


class _Table:
    """[F B; C Π] with the rows between that shift the last values of z, and views of its parts."""

    def __init__(self, k: int, hidden: int, state: int) -> None:
        whole = self.whole = np.zeros((state + k, state + k))
        self.feedback, self.gain = whole[:state, :state], whole[:state, state:]
        self.forecast, self.last_rows = whole[state:, :state], whole[state:]
        self.next_x, self.f, self.from_z = whole[:hidden], *np.split(whole[:hidden], [hidden], 1)
        self.b, self.c = whole[:hidden, hidden : hidden + k], whole[state:, :hidden]


class StateSpace:
    """The objective's likelihood, information and mirror, for points in these coordinates."""

    def __init__(self, objective: Objective, integral: StartIntegral) -> None:
        self._objective, self._integral = objective, integral
        (n, k), p, q = objective.series.shape, len(objective.held.phi), len(objective.held.theta)
        state, hidden = p * k, q * k
        table, self._grad_table = self._table, _ = [_Table(k, hidden, state) for _ in range(2)]
        table.f[...] = table.b[...] = table.forecast[...] = np.nan
        self._places = np.flatnonzero(np.isnan(table.whole))
        table.whole[hidden:state, hidden + k :] = np.eye(state - hidden)
        self._identity, self._rows, self._present = (
            np.eye(k),
            n * np.eye(k),
            np.eye(k, state + k, state),
        )
        self._level, self._means = objective.held.level.copy(), np.isnan(objective.held.level)
        self._root_start = len(self._places) + int(self._means.sum())
        # The band of I − FB is taken from a zero and the elements of −F.
        self._negated = np.zeros(1 + hidden**2)
        self._negated_f = self._negated[1:].reshape(hidden, hidden)
        positions = np.arange(1.0, 1 + hidden**2).reshape(1, hidden, hidden)
        self._band_places = band_of(-positions, n).T.astype(np.intp)
        self._make_series(n, k, hidden, state)

    def _make_series(self, n: int, k: int, hidden: int, state: int) -> None:
        """The arrays along time: a run for an impulse in each element of the state, then z's."""
        lags = (state - hidden) // k
        rows = np.zeros((state + 1 + k, lags + n, k))
        rows[hidden:state, :lags] = np.eye(lags * k).reshape(lags * k, lags, k)
        rows[:state] += FLOOR
        # The last k runs are the derivatives of z's by the mean.
        rows[state, lags:], rows[state + 1 :, lags:] = self._objective.series, -np.eye(k)[:, None]
        windows = np.vstack([rows[:, lag : lag + n].transpose(2, 0, 1) for lag in range(lags + 1)])
        self._series = windows[:, state].copy()
        self._by_mean = windows[:, state + 1 :].swapaxes(0, 1).reshape(k, -1)
        # A row for each of the table's columns: x, and then the inputs.
        self._signals = np.zeros((state + k, (state + 1) * n))
        self._inputs, self._centred = self._signals[hidden:], self._signals[hidden:, -n:]
        self._inputs[...] = windows[:, : state + 1].reshape(len(windows), -1)
        # x and its gradient have a spare row, so that each can also be seen one step on.
        x, adjoint = np.zeros((2, (state + 1) * n + 1, hidden))
        self._x, self._next_x, self._first_x = x[:-1], x[1:], x[:-1:n]
        self._grad_x, self._grad_next_x, self._grad_first_x = (
            adjoint[:-1],
            adjoint[1:],
            adjoint[::n],
        )
        self._runs, self._grad_runs = (each[:-1].reshape(state + 1, -1).T for each in (x, adjoint))
        self._impulses = np.eye(state + 1, hidden)
        self._shocks = self._integral.shocks.reshape(-1, k)
        self._grad_shocks = self._integral.grad_shocks.reshape(-1, k)

    def entered(self, point: Array) -> Array:
        """The point here for one of the objective's."""
        blocks, k, table = self._objective.blocks(point), self._objective.k, self._table
        weights, q = [-self._identity], len(blocks.theta)
        for phi in blocks.phi:
            weights.append(phi + _from_the_past(blocks.theta, weights))
        companion, outputs = np.eye(q * k, k=k), [np.eye(k, q * k)]
        companion[-k:] = np.hstack(list(blocks.theta[::-1]))
        for _ in range(q + 1):
            outputs.append(outputs[-1].dot(companion))
        # The basis is that in which x's first few effects on the forecast are orthonormal.
        basis = np.linalg.qr(np.vstack(outputs), mode="r")
        inverse = np.linalg.inv(basis)
        table.f[...], table.b[...] = basis @ companion @ inverse, basis @ np.vstack(weights[-q:])
        table.forecast[...] = np.hstack([inverse[:k], *weights[-q - 1 : 0 : -1]])
        rest = point[blocks.phi.size + blocks.theta.size :]
        return np.append(table.whole.take(self._places), rest)

    def left(self, point: Array) -> Array:
        """The objective's point for one here."""
        table, k, outputs = self._table, self._objective.k, [self._table.c]
        table.whole.put(self._places, point)
        for _ in self._objective.held.theta:
            outputs.append(outputs[-1].dot(table.f))
        transposed = np.linalg.lstsq(np.vstack(outputs[-2::-1]).T, outputs[-1].T, rcond=None)[0]
        theta = np.asarray(transposed).reshape(-1, k, k).swapaxes(1, 2)
        direct = table.forecast[:, len(table.f) :].reshape(k, -1, k).swapaxes(0, 1)[::-1]
        weights = [-self._identity, *direct, *(output.dot(table.b) for output in outputs[:-1])]
        lags = range(1, len(weights))
        phi = [weights[lag] - _from_the_past(theta, weights[:lag]) for lag in lags]
        return np.concatenate([*phi, theta, point[len(self._places) :]], axis=None)

    def _load(self, point: Array) -> Array:
        """Fill the table and the mean from `point`, and give the root of Σ."""
        self._table.whole.put(self._places, point)
        self._level[self._means] = point[len(self._places) : self._root_start]
        flat: Array = point[self._root_start :].dot(self._objective.basis)
        return flat.reshape(self._identity.shape)

    def _advance(self) -> Array:
        """Fill the signals, and give the band of I − FB."""
        shifts = self._level.dot(self._by_mean).reshape(self._series.shape)
        np.add(self._series, shifts, self._centred)
        self._inputs.T.dot(self._table.from_z.T, self._next_x)
        self._first_x[...] = self._impulses
        np.negative(self._table.f, self._negated_f)
        band: Array = self._negated.take(self._band_places).T
        solve_band(band, self._runs, overwrite=True)
        self._signals[: len(self._negated_f)] = self._x.T
        return band

    def _differentiate(self, point: Array, ceiling: float) -> tuple[float, Array]:
        table, root, n = self._table, self._load(point), len(self._objective.series)
        gain, hidden = table.gain.copy(), len(table.f)
        transition, loading = table.feedback + gain.dot(table.forecast), gain.dot(root)
        self._integral.prepare(transition, loading)
        whitener, log_root = solved_by_root(root, self._identity)
        band, output = self._advance(), whitener.dot(self._present - table.last_rows)
        self._signals.T.dot(output.T, self._shocks)
        value = self._integral.value() + n * log_root
        if value > ceiling:
            return value, point

        # The same steps backwards.
        grad_state = self._integral.pull_back()
        grad_transition = grad_state.dot(transition).dot(self._integral.covariance)
        grad_loading = grad_state.dot(loading)
        self._grad_shocks.dot(output[:, :hidden], self._grad_x)
        solve_band(band, self._grad_runs, "T", overwrite=True)
        self._grad_first_x[...] = 0.0
        grad_table, grad_output = self._grad_table, self._signals.dot(self._grad_shocks).T
        (-whitener).dot(grad_output, grad_table.last_rows)
        grad_table.forecast += gain.T.dot(grad_transition)
        grad_table.feedback[...] = grad_transition
        grad_table.gain[...] = grad_transition.dot(table.forecast.T) + grad_loading.dot(root)
        grad_table.next_x += self._signals.dot(self._grad_next_x).T
        grad_centred = output[:, hidden:].T.dot(self._grad_shocks[-n:].T)
        grad_centred += table.from_z.T.dot(self._grad_next_x[-n:].T)
        grad_mean = self._by_mean.dot(grad_centred.ravel())[self._means]
        grad_root = gain.T.dot(grad_loading) + whitener.dot(self._rows - grad_output.dot(output.T))
        grad_free = grad_table.whole.take(self._places)
        return value, np.concatenate(
            [grad_free, grad_mean, self._objective.basis.dot(grad_root.ravel())]
        )

    def __call__(self, point: Array, ceiling: float = np.inf) -> tuple[float, Array]:
        """−log L, or infinity where that is not defined; and below `ceiling`, its gradient."""
        try:
            return self._differentiate(point, ceiling)
        except InadmissibleError:
            return np.inf, point

    def information(self, point: Array) -> Array:
        """The Gauss-Newton approximation to the Hessian, made positive definite."""
        table, (n, k), hidden = self._table, self._objective.series.shape, len(self._table.f)
        whitener = solved_by_root(self._load(point), self._identity)[0]
        band, output = self._advance(), whitener.dot(table.last_rows - self._present)
        signals, own = self._signals[:, -n:], hidden * (hidden + k)
        by_mean = self._by_mean[self._means].reshape(-1, *self._series.shape).swapaxes(1, 2)
        # An element of F or B changes x, one of C or Π the forecast, and a mean changes both.
        x = np.zeros((own + len(by_mean), n, hidden))
        for row in range(hidden):
            x[row * (hidden + k) :][: hidden + k, 1:, row] = signals[: hidden + k, :-1]
        x[own:, 1:] = by_mean[:, :-1] @ table.from_z.T
        solve_band(band, x.reshape(len(x), -1).T, overwrite=True)
        through_x = x.reshape(-1, hidden).dot(output[:, :hidden].T).reshape(len(x), -1)
        through_x[own:] += (by_mean @ output[:, hidden:].T).reshape(-1, n * k)
        direct = (signals[:-k].reshape(-1, 1) @ whitener[:, None]).reshape(-1, n * k)
        jacobian = np.vstack([through_x[:own], direct, through_x[own:]])
        return self._objective.information_from(jacobian, whitener)

    def mirror(self, point: Array) -> Array | None:
        """An invertible point with the same likelihood, if `point` is not invertible."""
        self._table.whole.put(self._places, point)
        if radius(self._table.f[None]) <= 1 + ROUNDING:
            return None
        image = self._objective.mirror(self.left(point))
        return None if image is None else self.entered(image)
