"""What a migrated `program.py` imports, and what every job with its own FORTRAN runs on.

A routine becomes a function that takes a `Job`. Its arrays, its COMMON blocks and whatever it
keeps between calls are declared as a `Storage`. docs/source-jobs.md shows how to read one.

Examples
--------
>>> from pyboxjen.runtime import REAL, Job, Storage
>>> job = Job("ibm360")
>>> x = job.storage(Storage(x=REAL(3, data=[0.1, 0.2, 0.3]))).x
>>> job.write(6, "(F12.8)", x[1] + x[2])
>>> job.listing
'  0.29999995\\n'
"""

from pyboxjen._help import hide_private_constructors as _hide_private_constructors
from pyboxjen.runtime._arrays import Array
from pyboxjen.runtime._calls import routine
from pyboxjen.runtime._job import Job
from pyboxjen.runtime._kinds import (
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    INTEGER2,
    LOGICAL,
    LOGICAL1,
    REAL,
    Kind,
)
from pyboxjen.runtime._program import run
from pyboxjen.runtime._storage import Storage

__all__ = [
    "COMPLEX",
    "DOUBLE",
    "DOUBLE_COMPLEX",
    "INTEGER",
    "INTEGER2",
    "LOGICAL",
    "LOGICAL1",
    "REAL",
    "Array",
    "Job",
    "Kind",
    "Storage",
    "routine",
    "run",
]

_hide_private_constructors(globals())
