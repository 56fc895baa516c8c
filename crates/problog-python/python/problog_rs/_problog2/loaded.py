"""What a database or a formula holds of a program."""

from __future__ import annotations

from functools import cached_property

from .._program import Program
from .._steps import Step, Text, clauses_text
from ..errors import InvalidValue
from .statements import statements, with_hidden_labels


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
