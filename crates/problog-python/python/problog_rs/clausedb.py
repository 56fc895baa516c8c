"""ProbLog 2's prepared database: a program that is loaded once."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ._program import Program
from ._statements import statements, with_hidden_labels
from ._steps import Step, Text, clauses_text
from .errors import InvalidValue, Unsupported
from .logic import Term
from .program import LogicProgram

__all__ = ["ClauseDB"]


class Loaded:
    """A database at one moment. It never changes.

    A label that is no probability is an error only when probabilities are asked for, since a
    semiring may give it a meaning. The texts from that one on wait in `_refused`.
    """

    def __init__(
        self, program: Program, refused: tuple[Text, ...] = (), error: InvalidValue | None = None
    ) -> None:
        self._program, self._refused, self._error = program, refused, error

    def extended(self, text: Text) -> Loaded:
        error = self._error
        if error is None:
            try:
                return Loaded(self._program.copy()._take(text, {}))
            except InvalidValue as refusal:
                error = refusal
        return Loaded(self._program, (*self._refused, text), error)

    @property
    def program(self) -> Program:
        if self._error is not None:
            raise self._error
        return self._program

    @property
    def steps(self) -> tuple[Step, ...]:
        return *self._program._steps, *self._refused

    @cached_property
    def failing_on_unknown(self) -> Loaded:
        return self.extended(Text("<engine>", ":- unknown(fail)."))

    @cached_property
    def with_any_labels(self) -> Program:
        program, syntax = Program(files=self._program._host.allows_files), Program()
        for step in self.steps:
            if isinstance(step, Text):
                hidden = map(with_hidden_labels, statements(step, syntax))
                step = Text(step.name, clauses_text(hidden))
            program._take(step, {})
        return program


class ClauseDB(LogicProgram):
    """Statements that are added to it are loaded together, when it is next asked."""

    def __init__(self, source: Source | Loaded = ()) -> None:
        super().__init__()
        self._loaded = source if isinstance(source, Loaded) else load(source)

    @classmethod
    def create_from(cls, source: Source) -> ClauseDB:
        return source if isinstance(source, ClauseDB) else cls(source)

    createFrom = create_from

    def extend(self) -> ClauseDB:
        """A database that has all this one has now, and can be added to by itself."""
        return ClauseDB(self._current())

    def _current(self) -> Loaded:
        if self._added:
            self._loaded, self._added = self._loaded.extended(self._sources()[0]), []
        return self._loaded

    def __iter__(self) -> Iterator[Term]:
        syntax = Program()
        for step in self._current().steps:
            if not isinstance(step, Text):
                raise Unsupported("rows, tables and Python predicates cannot be listed")
            yield from statements(step, syntax)


Source = LogicProgram | Program | Iterable[Term]


def load(source: Source) -> Loaded:
    if isinstance(source, ClauseDB):
        return source._current()
    if isinstance(source, Program):
        return Loaded(source.copy())
    if not isinstance(source, LogicProgram):
        if isinstance(source, str):
            raise TypeError("expected a program; PrologString reads text, and PrologFile a file")
        terms, source = source, LogicProgram()
        for term in terms:
            source += term
    loaded = Loaded(Program())
    for text in source._sources():
        loaded = loaded.extended(text)
    return loaded
