"""IFAIL: hard failure as an exception, and soft failure as a result."""

import warnings
from collections.abc import Callable
from numbers import Integral
from typing import Any, TypeVar

from pyboxjen.errors import InputError

UNEXPECTED, NO_MEMORY = -99, -999
# An output after a failure. Its type spares every successful caller a test for None.
UNDEFINED: Any = None

Result = TypeVar("Result")


class NagError(InputError):
    """The failure of a routine that was called with IFAIL = 0. It is an `InputError`.

    Parameters
    ----------
    message : str
        The routine, the code, the cause and the remedy.
    ifail : int, default -99
        The code, which is kept as the attribute `ifail`.
    result : named tuple, default None
        What the routine would have returned under IFAIL = 1, kept as the attribute `result`.

    Examples
    --------
    >>> from pyboxjen.nag import NagError, g13dbf
    >>> try:
    ...     g13dbf([[1.0]], [[[0.5, 5.0]]])
    ... except NagError as error:
    ...     print(error.ifail, error.result.nvp)
    3 1
    """

    def __init__(self, message: str, ifail: int = UNEXPECTED, result: Any = None) -> None:
        super().__init__(message)
        self.ifail, self.result = ifail, result


class NagWarning(RuntimeWarning):
    """The failure of a routine that was called with IFAIL = −1, and so returns all the same.

    Examples
    --------
    >>> import warnings
    >>> from pyboxjen.nag import g13dbf
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     found = g13dbf([[1.0]], [[[0.5, 5.0]]], ifail=-1)
    >>> found.ifail, caught[0].category.__name__
    (3, 'NagWarning')
    """


def guarded(routine: str, ifail: object, kind: type[Result], run: Callable[[], Result]) -> Result:
    """The result of `run`, with any NagError handled as IFAIL on entry asks."""
    from numpy.linalg import LinAlgError

    # Not is_whole: this module must load without NumPy.
    if isinstance(ifail, bool) or not isinstance(ifail, Integral) or int(ifail) not in (-1, 0, 1):
        raise InputError(
            f"IFAIL is {ifail!r} on entry to {routine}. Give 0 to raise NagError, -1 to warn and "
            "return, or 1 to return silently."
        )
    try:
        return run()
    except NagError as error:
        code, cause, result = error.ifail, str(error), error.result
    except MemoryError:
        code, cause, result = NO_MEMORY, "there is not enough memory. Check the sizes.", None
    except (ArithmeticError, LinAlgError) as error:
        code, cause, result = UNEXPECTED, f"unexpected error ({error}). Please report it.", None
    result = (result or kind())._replace(ifail=code)  # type: ignore[union-attr]
    message = f"{routine} fails with IFAIL = {code}: {cause}"
    if ifail == 0:
        raise NagError(message, code, result)
    if int(ifail) == -1:
        warnings.warn(message, NagWarning, stacklevel=3)
    return result  # type: ignore[no-any-return]
