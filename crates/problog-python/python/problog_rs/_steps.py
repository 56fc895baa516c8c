"""The steps that built a program. A copy in another process takes them again."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from . import _native, _predicates, _rows
from ._terms import Term


def clauses_text(clauses: Iterable[Term]) -> str:
    return "".join([f"{_native.canonical(clause)} .\n" for clause in clauses])


class Text(NamedTuple):
    name: str
    #: Bytes are those of a file, which is loaded only once.
    contents: str | bytes

    def apply(self, base: _native.Program, settings: _native.Settings) -> _native.Program:
        return _native.load(base, self.name, self.contents, settings)


class Table(NamedTuple):
    name: str
    contents: bytes
    layout: dict[str, Any]

    def apply(self, base: _native.Program, settings: _native.Settings) -> _native.Program:
        return _native.load_table(base, self.name, self.contents, self.layout, settings)


class Facts(NamedTuple):
    predicate: str
    rows: list[_rows.Row]
    probabilities: list[float] | None
    arity: int | None

    def apply(self, base: _native.Program, settings: _native.Settings) -> _native.Program:
        name = Term(self.predicate).functor
        if not self.rows and self.arity is not None:
            declaration = Term(":-", Term("dynamic", Term("/", name, self.arity)))
            return _native.load(base, f"<rows of {name}>", clauses_text([declaration]), settings)
        more = _native.add_facts(base, name, self.rows, self.probabilities, settings)
        if more is not None:
            return more
        text = clauses_text(_rows.as_terms(self.predicate, self.rows, self.probabilities))
        return _native.load(base, f"<rows of {name}>", text, settings)


class Predicate(NamedTuple):
    name: str
    arity: int
    function: Callable[..., Any]

    def apply(self, base: _native.Program, settings: _native.Settings) -> _native.Program:
        solve = functools.partial(_predicates.solutions, self.function)
        return _native.define(base, self.name, self.arity, solve)


Step = Text | Table | Facts | Predicate
