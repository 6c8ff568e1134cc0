"""The job that a translated program runs on."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import chain, compress, count, islice, repeat
from types import FrameType
from typing import Any, NoReturn

from pyboxjen._wording import option
from pyboxjen.errors import InputError
from pyboxjen.fortran import Complex, JobEnded, Real
from pyboxjen.runtime._arrays import Array
from pyboxjen.runtime._calls import call, temporary
from pyboxjen.runtime._functions import Arithmetic
from pyboxjen.runtime._kinds import Kind
from pyboxjen.runtime._library import Library
from pyboxjen.runtime._memory import Memory
from pyboxjen.runtime._port import LinkedJob
from pyboxjen.runtime._storage import Loader, Storage
from pyboxjen.runtime._transfers import Channel, Input, Output

MAX_STEPS = 50_000_000
_STEPS_BETWEEN_REPORTS = 100_000


def _budget(steps: int, progress: Callable[[str], None] | None) -> Iterator[Iterable[bool]]:
    """One True for each step allowed. Loops draw on it with no call of Python."""
    for done in range(0, steps, _STEPS_BETWEEN_REPORTS):
        if progress and done:
            progress(f"step {done:,}")
        yield repeat(True, min(_STEPS_BETWEEN_REPORTS, steps - done))
    raise InputError(
        f"the job was stopped after {steps:,} steps. Look for a loop that never ends; or, if the "
        "job is only long, raise " + option("max_steps") + "."
    )


class _Constants:
    """Where a call leaves the value of an argument that was an INTEGER constant."""

    def __init__(self, warn: Callable[[str, str], None]) -> None:
        self._warn = warn

    def __setitem__(self, constant: int, value: int) -> None:
        if value != constant:
            self._warn(
                "constant",
                f"the call changes its argument, the constant {constant}, to {value}. That is "
                f"dropped here; in the original it could alter other uses of {constant}.",
            )


class Job:
    """One run of a translated program: its arithmetic, storage, units and library.

    Parameters
    ----------
    machine : {"ibm360", "ieee32", "ieee64"}, default "ibm360"
        The arithmetic, and the way of reading and printing numbers.
    cdc : bool, default False
        Whether a word holds ten characters, as on a CDC, and not four.
    as_published, blanks, fix_ups, max_steps, progress
        As for `pyboxjen.run_deck`.

    Attributes
    ----------
    real, double, complex, double_complex, integer : callable
        Convert a number as an assignment does. `integer` wraps at the machine's word. `double`
        also takes a constant's digits as text, and the complex two take two parts.
    step : callable
        Counts one step, and is true; so `while step():` is a loop that cannot run for ever.
    lib
        The library's functions and the port's routines, by their FORTRAN names in lower case; and
        `idiv` and `ipow`, for `/` and `**` between INTEGERs.
    unchanged
        `job.unchanged[3] = value` warns if a call has changed the constant 3.
    listing : str
        Everything printed so far, with the printer's carriage control in column 1.
    warnings : list of str

    Examples
    --------
    >>> from pyboxjen.runtime import Job
    >>> job = Job("ibm360")
    >>> job.write(6, "(F10.5,I12)", job.real(10) ** 2.0, job.integer(2**31))
    >>> job.listing
    '  99.99991 -2147483648\\n'
    """

    def __init__(
        self,
        machine: str = "ibm360",
        *,
        cdc: bool = False,
        as_published: bool = False,
        blanks: str = "zero",
        fix_ups: bool = False,
        max_steps: int | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> None:
        if max_steps is not None and (not isinstance(max_steps, int) or max_steps < 1):
            raise InputError(option("max_steps", max_steps) + " is no count. Give 1 or more.")
        port = self._port = LinkedJob(
            machine, as_published=as_published, blanks=blanks, progress=progress, fix_ups=fix_ups
        )
        self._namespace: Mapping[str, Any] = {}
        self._places: Sequence[str] = ()
        self._steps = chain.from_iterable(_budget(max_steps or MAX_STEPS, progress))
        self._memory = Memory(port.machine, cdc, self._warn)
        self._loader = Loader(self._memory)
        self._channel = Channel(port, self._memory, blanks, self.spend)
        port.memory, port.load, port.call = self._memory, self.storage, self.call
        port.format, port.where = self._channel.format, self._where
        arithmetic = Arithmetic(port.machine, self._memory.bits)
        real, double = port.machine.real, port.machine.double
        constant = lru_cache(1000)(lambda digits: double.constant(Decimal(digits)))
        self.real, self.integer, self.step = real, arithmetic.integer, self._steps.__next__
        self.double = lambda value: constant(value) if type(value) is str else double(value)
        self.complex, self.double_complex = _complex_of(real), _complex_of(double)
        self.lib = Library(port, arithmetic, self._channel.units, self.spend)
        self.unchanged = _Constants(self._warn)

    @property
    def listing(self) -> str:
        """Everything printed so far."""
        return self._port.listing

    @property
    def warnings(self) -> list[str]:
        """What the job has warned of so far."""
        return self._port.warnings

    def _place_of(self, frames: Iterable[tuple[FrameType, int]]) -> str:
        """The card, or else the line of Python, of the first frame that is the program's."""
        for frame, line in frames:
            if frame.f_globals is self._namespace:
                place = self._places[line - 1] if self._places else f"line {line} of the program"
                return f"{place}: "
        return ""

    def _where(self) -> str:
        def frames(frame: FrameType | None) -> Iterator[tuple[FrameType, int]]:
            while frame:
                yield frame, frame.f_lineno
                frame = frame.f_back

        return self._place_of(frames(sys._getframe()))

    def _warn(self, kind: str, message: str) -> None:
        self._port.warn(kind, self._where() + message)

    def do(self, first: int, last: int, step: int = 1) -> Iterator[int]:
        """Give the indices of a DO loop, which runs at least once.

        Parameters
        ----------
        first, last : int
            The first index, and the limit.
        step : int, default 1
            The increment.

        Returns
        -------
        iterator of int

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> list(Job().do(1, 9, 4)), list(Job().do(5, 0))
        ([1, 5, 9], [5])
        """
        if first + step > last:
            return compress((first,), self._steps)
        indices = range(first, last + 1, step) if step > 0 else count(first, step)
        return compress(indices, self._steps)

    def spend(self, steps: int) -> None:
        """Count steps towards the limit.

        Parameters
        ----------
        steps : int
            How many.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job(max_steps=100).spend(99)
        """
        next(islice(self._steps, steps, steps), None)

    def storage(self, storage: Storage) -> Any:
        """Give the variables of a declaration, which keep their values throughout the job.

        Parameters
        ----------
        storage : Storage
            The declaration.

        Returns
        -------
        object
            It has an attribute for each variable, and `at(name)` for a scalar's address.

        Examples
        --------
        >>> from pyboxjen.runtime import INTEGER, Job, Storage
        >>> Job().storage(Storage(calls=INTEGER(data=0))).calls
        0
        """
        return self._loader.loaded.get(storage) or self._loader.load(storage)

    def constant(self, kind: Kind, value: str | Decimal) -> Any:
        """Give a Hollerith constant, or a number with more digits than Python's, as a value.

        Parameters
        ----------
        kind : Kind
            The type that it is to have.
        value : str or Decimal
            Its characters, or its digits.

        Returns
        -------
        number

        Examples
        --------
        >>> from pyboxjen.runtime import INTEGER, Job
        >>> hex(Job("ibm360").constant(INTEGER, "*"))
        '0x5c404040'
        """
        return self._memory.converted(value, kind)

    def address(self, value: Any) -> Array:
        """Put a value or a Hollerith constant in storage of its own, to pass as an array.

        Parameters
        ----------
        value : number or str
            What the storage is to hold.

        Returns
        -------
        Array

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().address(3).value
        3
        """
        return temporary(self._memory, value)

    def call(self, routine: Callable[..., Any], *arguments: Any) -> Any:
        """Call a routine as IBM's compiler did: copy each scalar in, and each back in turn.

        Parameters
        ----------
        routine : callable
            One of `lib`, or one declared with `routine`.
        *arguments
            Values, arrays, addresses and routines. Only an address can be changed.

        Returns
        -------
        number or None
            The value of a FUNCTION.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> job = Job()
        >>> job.call(job.lib.sqrt, job.real(4))
        2.0
        """
        self.step()
        return call(self, self._memory, routine, arguments)

    def write(self, unit: int, form: str | Array | None, *values: Any) -> None:
        """Do `WRITE (UNIT, FORM) VALUES`.

        Parameters
        ----------
        unit : int
            6 is the printer, and 7 the punch. Any other is kept in memory.
        form : str, Array or None
            The FORMAT, an array that holds one, or None for an unformatted record.
        *values
            The output list.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().write(6, "(I5)", 12)
        """
        self._channel.write(unit, form, values)

    def writing(self, unit: int, form: str | Array | None) -> Output:
        """Begin a WRITE whose list is given by calls, within a `with` block.

        Parameters
        ----------
        unit, form
            As for `write`.

        Returns
        -------
        context manager

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> with Job().writing(6, "(2I5)") as write:
        ...     write(1, 2)
        """
        return Output(self._channel, unit, form)

    def reading(
        self, unit: int, form: str | Array | None, *, end: bool = False, err: bool = False
    ) -> Input:
        """Begin a READ, within a `with` block.

        Parameters
        ----------
        unit, form
            As for `write`. Unit 5 is the card reader.
        end, err : bool, default False
            Whether the statement has END= and ERR=.

        Returns
        -------
        context manager
            Call it with a `Kind` for the next value, or its `into` with a whole array. After the
            block, its `ended` and `failed` say whether END= or ERR= is to be taken.

        Examples
        --------
        >>> from pyboxjen.runtime import INTEGER, Job
        >>> with Job().reading(5, "(I5)", end=True) as read:
        ...     n = read(INTEGER)
        >>> read.ended
        True
        """
        return Input(self._channel, unit, form, end, err)

    def control(self, statement: str, unit: int) -> None:
        """Position a unit.

        Parameters
        ----------
        statement : {"REWIND", "BACKSPACE", "END FILE"}
            What to do.
        unit : int
            The unit's number.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().control("REWIND", 8)
        """
        units = self._channel.units
        file = units.file(unit)
        file.at_end = False
        if statement == "END FILE":
            units.write(file, [None])
        else:
            file.position = 0 if statement == "REWIND" else max(file.position - 1, 0)

    def attach(self, unit: int, to: int) -> None:
        """Make a unit another name for one, as `TAPE1=INPUT` does on CDC's PROGRAM card.

        Parameters
        ----------
        unit, to : int
            The new number, and the unit that it stands for.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().attach(1, 5)
        """
        self._channel.units.synonyms[unit] = to

    def console(self, text: str) -> None:
        """Tell the operator of a PAUSE, or of a STOP with a number. It becomes a warning.

        Parameters
        ----------
        text : str
            What the console would have shown.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().console("PAUSE 12")
        """
        self._warn("console", f"the job told the operator {text}.")

    def stop(self, error: str = "") -> NoReturn:
        """End the job, as STOP does.

        Parameters
        ----------
        error : str, optional
            Why it cannot go on. The job then fails with `InputError`.

        Returns
        -------
        None
            It never returns.

        Examples
        --------
        >>> from pyboxjen.runtime import Job
        >>> Job().stop("no label was assigned.")
        Traceback (most recent call last):
        pyboxjen.errors.InputError: no label was assigned.
        """
        raise InputError(error) if error else JobEnded


def _complex_of(part: type[Real]) -> Callable[..., Complex]:
    def convert(real: Any, imag: Any = 0) -> Complex:
        if isinstance(real, Complex):
            real, imag = real.real, real.imag
        return Complex(part(real), part(imag))

    return convert
