"""Building a program from text, files, rows and Python functions."""

from __future__ import annotations

import inspect
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native, _rows, _steps
from ._host import Host
from ._options import settings
from ._terms import Term
from .errors import ProbLogWarning

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._options import Resources

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Loading:
    """The methods of `Program` that add to it. One that fails adds nothing."""

    def __init__(self, text: str = "", *, files: bool = True) -> None:
        """A program of this text. Without `files`, it can consult or open none."""
        self._start(Host(files))
        if text:
            self.add(text)

    def _start(self, host: Host) -> None:
        self._host, self._native = host, _native.Program(host)
        self._steps: tuple[_steps.Step, ...] = ()
        self._lock = threading.RLock()

    def _take(self, step: _steps.Step, resources: Resources) -> Self:
        with self._lock:
            mark = self._host.mark()
            try:
                self._native = step.apply(self._native, settings(resources))
            except BaseException:
                self._host.forget_since(mark)
                raise
            self._steps += (step,)
        return self

    @classmethod
    def from_file(cls, *paths: str | os.PathLike[str], **resources: Unpack[Resources]) -> Self:
        """The files, as one program."""
        program = cls()
        for path in paths:
            program.add_file(path, **resources)
        return program

    def add(self, clauses: str | Term | Iterable[Term], **resources: Unpack[Resources]) -> Self:
        """Adds program text and runs its directives, or adds clauses that are terms."""
        if isinstance(clauses, os.PathLike):
            raise TypeError("this takes program text; from_file and add_file read a file")
        if not isinstance(clauses, str):
            terms = [clauses] if isinstance(clauses, Term) else list(clauses)
            if not all(isinstance(term, Term) for term in terms):
                raise TypeError("expected program text, a Term, or several Terms")
            clauses = _steps.clauses_text(terms)
        with self._lock:
            name = f"<string {len(self._steps) + 1}>" if self._steps else "<string>"
            return self._take(_steps.Text(name, clauses), resources)

    def add_file(self, path: str | os.PathLike[str], **resources: Unpack[Resources]) -> Self:
        """Adds a file, unless the program has it. What it consults is found beside it."""
        return self._take(_steps.Text(*self._host.open(path)), resources)

    def add_facts(
        self,
        predicate: str,
        rows: Any,
        *,
        probability: int | str | float | Iterable[float] | None = None,
        columns: Sequence[int | str] | None = None,
    ) -> Self:
        """Adds a fact for each row of a list, an array, a data frame, or a mapping of columns.

        `probability` is a column by its name or index, one float for all, or one for each row;
        without it the facts are certain. The arguments are `columns`, or else all the others.
        A string is always an atom.
        """
        return self._take(_steps.Facts(predicate, *_rows.facts(rows, probability, columns)), {})

    def add_table(
        self,
        predicate: str,
        path: str | os.PathLike[str],
        *,
        probability: int | str | None = None,
        columns: Sequence[int | str] = (),
        scale: float | None = None,
        header: bool | None = None,
    ) -> Self:
        """Adds a probabilistic fact for each row of a TSV or CSV file, as `--facts` does.

        Columns count from 0. `scale` is the score that stands for 1. What is not given is found
        from the file.
        """
        layout = {"probability": probability, "columns": columns, "scale": scale, "header": header}
        table = _steps.Table(
            os.fspath(path), Path(path).read_bytes(), layout | {"predicate": predicate}
        )
        return self._take(table, {})

    def define(
        self, function: _Function, *, name: str | None = None, arity: int | None = None
    ) -> _Function:
        """Makes a function a predicate of the same name and arity. It may be used as a decorator.

        It gets the `value` of each argument, or `None` for an unbound one. It returns whether the
        goal holds, or yields a tuple of all the arguments for each solution. It may be called once
        for many equal goals, so it must not depend on how often. Clauses of its name replace it.
        """
        if arity is None:
            parameters = inspect.signature(function).parameters.values()
            if any(one.kind is one.VAR_POSITIONAL for one in parameters):
                raise TypeError("a function of *args needs an arity")
            arity = sum(one.kind <= one.POSITIONAL_OR_KEYWORD for one in parameters)
        self._take(_steps.Predicate(name or function.__name__, arity, function), {})
        return function

    def parse(self, text: str) -> Term:
        """Reads one term, with the program's operators."""
        return self._native.parse(text)

    def copy(self) -> Self:
        """A program that can be added to by itself. Until then it costs nothing."""
        other = object.__new__(type(self))
        with self._lock:
            other.__dict__.update(self.__dict__, _lock=threading.RLock())
        return other

    __copy__ = copy

    def __getstate__(self) -> tuple[Host, tuple[_steps.Step, ...]]:
        return self._host, self._steps

    def __setstate__(self, state: tuple[Host, Iterable[_steps.Step]]) -> None:
        self._start(state[0])
        with warnings.catch_warnings():
            # They were shown when the original was loaded.
            warnings.simplefilter("ignore", ProbLogWarning)
            for step in state[1]:
                self._take(step, {})

    def _texts(self) -> list[_steps.Text]:
        return [step for step in self._steps if isinstance(step, _steps.Text)]

    def _with_text(self, text: str) -> Self:
        """The same, with this text in place of all that it had."""
        other = object.__new__(type(self))
        other.__setstate__((self._host, (s for s in self._steps if not isinstance(s, _steps.Text))))
        return other.add(text)
