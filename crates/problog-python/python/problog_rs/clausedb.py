"""ProbLog 2's prepared database: a program that is loaded once."""

from __future__ import annotations

from collections.abc import Iterator

from ._problog2.loaded import Loaded
from ._problog2.sources import Source, load
from ._problog2.statements import statements
from ._program import Program
from ._steps import Text
from .errors import Unsupported
from .logic import Term
from .program import LogicProgram

__all__ = ["ClauseDB"]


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
        return ClauseDB(self._load())

    def _load(self) -> Loaded:
        if self._added:
            self._loaded, self._added = self._loaded.extended(self._sources()[0]), []
        return self._loaded

    def __iter__(self) -> Iterator[Term]:
        syntax = Program()
        for step in self._load().steps:
            if not isinstance(step, Text):
                raise Unsupported("rows, tables and Python predicates cannot be listed")
            yield from statements(step, syntax)
