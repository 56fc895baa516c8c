"""The exceptions of a program or of inference. All are a `ProbLogError`."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Results

#: The file, the line, the column, and the text of that line.
_Place = tuple[str, int, int, str]


class ProbLogWarning(UserWarning):
    """A fault that does not stop loading, such as a directive that failed."""


class ProbLogError(Exception):
    """An error, with its place in the program if it has one. Lines and columns count from 1."""

    help: str | None = None
    file: str | None = None
    line: int | None = None
    column: int | None = None
    #: The text of that line.
    source: str | None = None
    #: The errors that loading found after this one.
    others: tuple[ProbLogError, ...] = ()
    _related: tuple[tuple[str, _Place], ...] = ()

    @property
    def message(self) -> str:
        """What is wrong, without the place."""
        return super().__str__()

    def __str__(self) -> str:
        lines = [self.message]
        if self.file is not None:
            lines = [f"{self.message} at {self.file}:{self.line}:{self.column}", f"  {self.source}"]
        for label, (file, line, column, source) in self._related:
            if (file, line, column) != (self.file, self.line, self.column):
                lines += [f"{label} at {file}:{line}:{column}", f"  {source}"]
        if self.help:
            lines.append(f"help: {self.help}")
        return "\n".join(lines + [f"{type(other).__name__}: {other}" for other in self.others])


class ParseError(ProbLogError):
    """The text is not Prolog, or a table is malformed."""


class InvalidValue(ProbLogError, ValueError):
    """A probability or a setting is out of its range."""


class InconsistentEvidenceError(ProbLogError):
    """No world agrees with the evidence."""


class Unsupported(ProbLogError):
    """The method cannot give this program its meaning. `help` names one that can."""


class GroundingError(ProbLogError):
    """Running the program failed."""


class ConsultError(GroundingError):
    """A file that the program asks for could not be read."""


class UnknownClause(GroundingError):
    """A called predicate has no definition."""


class CallModeError(GroundingError):
    """A builtin got an unbound argument, or one of the wrong type."""


class EvaluationError(GroundingError, ArithmeticError):
    """An arithmetic expression has no value."""


class NonGroundProbabilisticClause(GroundingError):
    """A probabilistic fact was called with unbound variables."""


class NegativeCycle(GroundingError):
    """A goal depends on its own negation."""


class UserError(GroundingError):
    """The program called `error/1` or one of its kin."""


class LimitError(ProbLogError):
    """A limit ended the work, with nothing wrong in the program."""

    #: What `Program.query` had found: exact answers, and bounds on the others.
    partial: Results | None = None


class Timeout(LimitError):
    """The time limit passed."""


class OutOfMemory(LimitError):
    """The memory limit was reached."""


# ProbLog 2's other names.
CompilationError = Unsupported
NonGroundQuery = NonGroundProbabilisticClause

_CLASSES: dict[str, type[ProbLogError]] = {
    "ArithmeticError": EvaluationError,
    "BackendError": LimitError,
    **{
        kind.__name__: kind
        for parent in (ProbLogError, GroundingError, LimitError)
        for kind in parent.__subclasses__()
    },
}


def _make(
    kind: str,
    message: str,
    help: str | None,
    place: _Place | None,
    related: list[tuple[str, _Place]],
    others: list[ProbLogError],
) -> ProbLogError:
    """The native module's way to make an exception."""
    error = _CLASSES.get(kind, GroundingError)(message)
    error.help, error._related, error.others = help, tuple(related), tuple(others)
    if place is not None:
        error.file, error.line, error.column, error.source = place
    return error
