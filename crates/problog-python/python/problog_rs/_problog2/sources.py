"""All that is accepted as a program."""

from __future__ import annotations

from collections.abc import Iterable

from .._program import Program
from ..logic import Term
from ..program import LogicProgram
from .loaded import Loaded

Source = LogicProgram | Program | Iterable[Term]


def load(source: Source) -> Loaded:
    if isinstance(source, LogicProgram):
        return source._load()
    if isinstance(source, Program):
        return Loaded(source.copy())
    if isinstance(source, str):
        raise TypeError("expected a program; PrologString reads text, and PrologFile a file")
    program = LogicProgram()
    for term in source:
        program += term
    return program._load()
