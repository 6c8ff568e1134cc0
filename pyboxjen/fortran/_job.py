"""One run of a program: its machine, card reader, printer, warnings and recorded results."""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from pyboxjen._wording import Wording
from pyboxjen.errors import InputError
from pyboxjen.fortran._arrays import Array
from pyboxjen.fortran._cards import CardReader
from pyboxjen.fortran._format import Format, FormatError, parse_format
from pyboxjen.fortran._machines import machine_named
from pyboxjen.fortran._printer import IBM_LINE, Printer
from pyboxjen.fortran._reals import Real

_WARNINGS_OF_A_KIND = 5
_ERRORS_ALLOWED = 10


class JobEnded(Exception):
    """The program stopped, or the system ended it. What it had printed stands."""


class Common:
    """A COMMON block. Its members are fixed, and a number stored in a REAL one is converted."""

    def __init__(self, **members: object) -> None:
        vars(self).update(members)

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in vars(self):
            raise AttributeError(f"this COMMON block holds {', '.join(vars(self))}, not {name}")
        current = vars(self)[name]
        if isinstance(current, Real):
            value = current.from_caller(name.upper(), value)
        elif isinstance(current, int) and hasattr(value, "__index__"):
            value = int(value)
        elif isinstance(current, int):
            raise InputError(f"{name.upper()} is an INTEGER, and cannot hold {value!r}.")
        else:
            raise InputError(f"{name.upper()} is an array. Set its elements one at a time.")
        vars(self)[name] = value

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(vars(self))})"


def convert_elements(block: Common, real: type[Real]) -> None:
    """Make a REAL of whatever a caller has stored in the block's arrays."""
    for name, member in vars(block).items():
        if isinstance(member, Array):
            member.storage[:] = [
                value if type(value) is real else real.from_caller(name.upper(), value)
                for value in member.storage
            ]


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.real if isinstance(value, Real) else value


class Step:
    """One entry of a job's results, which a routine may fill in as it goes."""

    def __init__(self, entry: dict[str, Any]) -> None:
        self._entry = entry

    def add(self, **values: Any) -> None:
        self._entry.update({name: _plain(value) for name, value in values.items()})

    def append(self, **values: Any) -> None:
        """Add one more item to each named list."""
        for name, value in values.items():
            self._entry.setdefault(name, []).append(_plain(value))


class BaseJob:
    """All the state of a run. Routines share nothing else."""

    def __init__(
        self,
        machine: str,
        *,
        as_published: bool = False,
        blanks: str = "zero",
        progress: Callable[[str], None] | None = None,
        fix_ups: bool = False,
    ) -> None:
        self.machine = machine_named(machine)
        if fix_ups:
            self.machine = self.machine.with_fix_ups(self._repair)
        self.repairs: list[int] = []
        """The numbers of the messages that IBM's library would have printed, in order."""
        self.can_end = False
        """Whether something catches `JobEnded`, as nothing does round a call of one routine."""
        self.errors_allowed: dict[int, float] = {}
        self.real = self.machine.real
        self.zero = self.real(0)
        self.as_published = as_published
        self.reader = CardReader(self.machine, blanks, self.warn)
        self.printer = Printer(self.machine)
        self.results: list[dict[str, Any]] = []
        """The numbers behind the listing: one entry for each step, in the order printed."""
        self._warnings: dict[str, None] = {}
        self._warning_counts: Counter[str] = Counter()
        self._repair_counts: Counter[int] = Counter()
        self.where: Callable[[], str] = str
        """The statement that is running, to begin a message, in a job with source."""
        self._progress = progress
        self._open_loops: list[str] = []

    @property
    def listing(self) -> str:
        """Everything printed so far, with carriage control in column 1."""
        return self.printer.listing

    @property
    def warnings(self) -> list[str]:
        """What the job has warned of so far, in sentences."""
        warnings = list(self._warnings)
        for kind, count in self._warning_counts.items():
            if count > _WARNINGS_OF_A_KIND:
                warnings.append(f"{count - _WARNINGS_OF_A_KIND} more warnings of this kind: {kind}")
        if lines := self.printer.unreadable:
            warnings.append(
                f"{len(lines)} numbers did not fit their columns or the machine, and print as "
                f"asterisks, NaN or Infinity, the first on line {lines[0]}. "
                + Wording("`results` has", "--json gives")
                + " the values; rescaling the data or narrowing the search may cure it."
            )
        if lines := self.printer.too_wide:
            warnings.append(
                f"{len(lines)} lines pass {IBM_LINE} characters, the first on line {lines[0]}. "
                "They are printed whole here. IBM's library printed IHC212I where a field, X or T "
                "passed the end of a line, and went on in a new one, so an old printout will "
                "differ. Lower NPTS, or shorten the FORMAT."
            )
        return warnings

    def _repair(self, number: int | None, cause: str, result: str) -> None:
        """Report a fix-up. IBM's library ended the job at the tenth error of a kind."""
        if number is None:
            self.warn("fix-up", f"fix-up: {cause}. It was taken as {result}, as IBM's library did.")
            return
        self.repairs.append(number)
        self._repair_counts[number] += 1
        what = f"{self.where()}fix-up {len(self.repairs)}, IHC{number}I: {cause}."
        if self._repair_counts[number] >= self.errors_allowed.get(number, _ERRORS_ALLOWED):
            ending = f"{what} IBM's library ended the job here, for too many of them."
            if not self.can_end:
                raise InputError(ending)
            self.warn("ended", ending)
            raise JobEnded
        # Each of the first nine is reported, as there are no more unless ERRSET allows them.
        kind = what if self._repair_counts[number] < _ERRORS_ALLOWED else f"IHC{number}I"
        self.warn(kind, f"{what} The job went on with {result}, as on IBM's.")

    def write(self, form: str | Format, *values: float | str) -> None:
        """Print as `WRITE (6, FORM) VALUES` does.

        Parameters
        ----------
        form : str
            The FORMAT.
        *values : int, float, str or bool
            The output list.

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> job = Job("ibm360")
        >>> job.write("(' X =',E12.4)", 1.5)
        >>> job.listing
        ' X =  0.1500E 01\\n'
        """
        if isinstance(form, str):
            form = parse_format(form, self.machine.fortran_g)
        try:
            self.printer.write(form, values)
        except FormatError as error:
            raise self.reader.locate(error, form) from None

    def counted(self, what: str, indices: range) -> Iterator[int]:
        """Run a DO loop, and report each pass to the job's `progress`.

        Parameters
        ----------
        what : str
            What a pass is called.
        indices : range
            The loop's indices.

        Returns
        -------
        iterator of int

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> list(Job("ibm360", progress=print).counted("lag", range(1, 3)))
        lag 1 of 2
        lag 2 of 2
        [1, 2]
        """
        if self._progress is None:
            yield from indices
            return
        depth = len(self._open_loops)
        try:
            for number, index in enumerate(indices, 1):
                self._open_loops[depth:] = [f"{what} {number} of {len(indices)}"]
                self._progress(", ".join(self._open_loops))
                yield index
        finally:
            del self._open_loops[depth:]

    def record(self, routine: str, **values: Any) -> Step:
        """Add an entry to `results`.

        Parameters
        ----------
        routine : str
            The routine's name.
        **values
            Its figures, by name.

        Returns
        -------
        Step
            The entry, which the routine may add to.

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> job = Job("ibm360")
        >>> _ = job.record("MINE", total=3)
        >>> job.results
        [{'routine': 'MINE', 'total': 3}]
        """
        self.results.append({"routine": routine})
        step = Step(self.results[-1])
        step.add(**values)
        return step

    def warn(self, kind: str, message: str) -> None:
        """Add to `warnings`. A repeat is dropped, and after five of a kind the rest are counted.

        Parameters
        ----------
        kind : str
            What the warning is about.
        message : str
            Its text.

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> job = Job("ibm360")
        >>> job.warn("scale", "The data are large.")
        >>> job.warnings
        ['The data are large.']
        """
        if message not in self._warnings:
            self._warning_counts[kind] += 1
            if self._warning_counts[kind] <= _WARNINGS_OF_A_KIND:
                self._warnings[message] = None

    def place(self, name: str) -> str:
        """Name a variable, with its card and columns if it was read from one.

        Parameters
        ----------
        name : str
            The variable, in capitals.

        Returns
        -------
        str

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> Job("ibm360").place("KMAX")
        'KMAX'
        """
        places = (field.place for field in reversed(self.reader.fields) if field.name == name)
        return next(places, name)

    def refusal(self, name: str, cause: str) -> InputError:
        """Make the error that refuses a variable's value.

        Parameters
        ----------
        name : str
            The variable, in capitals.
        cause : str
            What is wrong, and the remedy.

        Returns
        -------
        InputError

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> print(Job("ibm360").refusal("KMAX", "it is negative."))
        KMAX: it is negative.
        """
        return InputError(f"{self.place(name)}: {cause}")

    def require(self, name: str, value: int, low: int, high: int, remedy: str = "") -> None:
        """Raise InputError unless an INTEGER is within its range.

        Parameters
        ----------
        name : str
            The variable, in capitals.
        value : int
            Its value.
        low, high : int
            The least and the greatest that are allowed.
        remedy : str, default ""
            Advice for the end of the message.

        Examples
        --------
        >>> from pyboxjen.legacy import Job
        >>> Job("ibm360").require("LMAX", 12, 0, 25)
        """
        if not low <= value <= high:
            raise self.refusal(
                name, f"{name} is {value}, and must be from {low} to {high}. {remedy}".rstrip()
            )
