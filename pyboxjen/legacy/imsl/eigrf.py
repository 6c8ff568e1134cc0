"""EIGRF: eigenvalues and eigenvectors of a real matrix."""

import numpy as np

from pyboxjen.fortran import Matrix, Real, Vector
from pyboxjen.legacy._job import Job, replaceable
from pyboxjen.legacy.imsl.dsolve import leading


def _rounded(job: Job, value: complex) -> complex:
    return complex(job.real.nearest(value.real + 0.0), job.real.nearest(value.imag + 0.0))


@replaceable
def eigrf(
    job: Job, a: Matrix[Real], n: int, ijob: int,
    w: Vector[complex], z: Matrix[complex], wk: Vector[Real],
) -> int:  # fmt: skip
    """Returns IER."""
    from scipy.linalg import lapack

    mode, ier = (ijob, 0) if 0 <= ijob <= 3 else (1, 66)
    if mode != 0 and len(z) < n:
        mode, ier = 0, 67
    ad = leading(a, n)
    if mode != 3:
        if not np.isfinite(ad).all():
            return 128 + n
        wr, wi, _vl, vr, info = lapack.dgeev(ad, compute_vl=0, lwork=64 * n)
        if info > 0:
            return 128 + int(info)
        for k, j in enumerate(np.lexsort((-wi, -wr)).tolist(), 1):
            w[k] = _rounded(job, complex(wr[j], wi[j]))
            if mode == 0:
                continue
            v = vr[:, j].astype(complex)
            if wi[j] > 0:
                v = vr[:, j] + 1j * vr[:, j + 1]
            if wi[j] < 0:
                v = vr[:, j - 1] - 1j * vr[:, j]
            largest = int(np.argmax(abs(v) >= (1 - 1e-8) * abs(v).max()))
            v = v * (complex(v[largest]).conjugate() / float(abs(v[largest])))
            v[largest] = abs(v[largest])
            for i, component in enumerate(v.tolist(), 1):
                z[i, k] = _rounded(job, component)
    if mode >= 2:
        vectors = leading(z, n)
        misfit = abs(ad @ vectors - vectors * w.section(1, n)).sum(axis=0)
        scale = np.maximum(abs(ad).sum(axis=0).max() * abs(vectors).sum(axis=0), 1e-300)
        wk[1] = job.real.nearest(float((misfit / scale).max()) / (10 * n * job.real.EPSILON))
    return ier
