"""ProbLog 2's programs: text, a file, or a list of clauses. None is loaded until it is used."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ._problog2.loaded import Loaded
from ._problog2.statements import statement_text, statements
from ._program import Program
from ._steps import Text, clauses_text
from .errors import ConsultError
from .logic import Term

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["LogicProgram", "PrologFile", "PrologString", "SimpleProgram"]


class LogicProgram:
    """Statements to iterate over, and to add to with `+=`."""

    def __init__(self) -> None:
        self._texts: list[Text] = []
        self._added: list[Term] = []

    def add_statement(self, statement: Term) -> None:
        if not isinstance(statement, Term):
            raise TypeError(f"a statement is a Term, not {statement!r}; PrologString reads text")
        self._added.append(statement)

    add_fact = add_clause = add_statement

    def __iadd__(self, statement: Term) -> Self:
        self.add_statement(statement)
        return self

    def __iter__(self) -> Iterator[Term]:
        for text in self._texts:
            yield from statements(text)
        yield from tuple(self._added)

    def to_prolog(self) -> str:
        return "".join(map(statement_text, self))

    def _load(self) -> Loaded:
        loaded = Loaded(Program())
        for text in self._sources():
            loaded = loaded.extended(text)
        return loaded

    def _sources(self) -> list[Text]:
        if not self._added:
            return self._texts
        return [*self._texts, Text("<statements>", clauses_text(self._added))]


class SimpleProgram(LogicProgram):
    """A program that starts empty."""


class PrologString(LogicProgram):
    """Program text. The files that it consults are found in `source_root`."""

    def __init__(self, string: str, *, source_root: str | os.PathLike[str] = ".") -> None:
        if not isinstance(string, str):
            raise TypeError(f"expected program text, not {string!r}")
        name = "<string>" if source_root == "." else os.path.join(source_root, "<string>")
        self._texts, self._added = [Text(name, string)], []


class PrologFile(LogicProgram):
    """A file, which is read at once."""

    def __init__(self, filename: str | os.PathLike[str]) -> None:
        try:
            contents = Path(filename).read_bytes()
        except OSError as cause:
            raise ConsultError(str(cause)) from cause
        self._texts, self._added = [Text(os.path.abspath(filename), contents)], []
