"""ProbLog 2's ground programs. Here each is a database with queries and evidence, and no nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._problog2.arguments import (
    SETTINGS,
    Observation,
    check_hints,
    checked,
    each_instance,
    each_observation,
    observation,
)
from ._problog2.loaded import Loaded
from ._problog2.sources import Source, load
from ._program import Program
from .errors import Unsupported
from .logic import Term

if TYPE_CHECKING:
    from typing_extensions import Self

    from .engine import DefaultEngine

__all__ = ["LogicDAG", "LogicFormula"]


class LogicFormula:
    """Made by `create_from` or by an engine. Later changes to the database do not reach it."""

    LABEL_QUERY = "query"
    LABEL_EVIDENCE_POS = "evidence+"
    LABEL_EVIDENCE_NEG = "evidence-"
    LABEL_EVIDENCE_MAYBE = "evidence?"
    LABEL_NAMED = "named"

    _loaded: Loaded | None = None
    #: `None` stands for the database's own.
    _queries: tuple[Term, ...] | None = ()
    _evidence: tuple[Observation, ...] | None = ()

    def __init__(self, **hints: object) -> None:
        check_hints(hints)

    @classmethod
    def create_from(
        cls,
        source: Source | LogicFormula,
        *,
        engine: DefaultEngine | None = None,
        queries: Iterable[Term] | None = None,
        evidence: Iterable[Sequence[Any]] | None = None,
        **hints: object,
    ) -> Self:
        """From another formula, or from a program with its own queries and evidence or these."""
        formula = cls(**hints)
        if not isinstance(source, LogicFormula):
            formula._add(engine._load(source) if engine else load(source), queries, evidence)
        elif queries is not None or evidence is not None:
            raise TypeError("a formula has its queries and evidence; give them to ground_all")
        elif source._loaded is not None:
            formula._add(source._loaded, source._queries, source._evidence)
        return formula

    createFrom = create_from

    def _add(
        self,
        loaded: Loaded,
        queries: Iterable[Term] | None,
        evidence: Iterable[Sequence[Any]] | None,
    ) -> None:
        asked = None if queries is None else tuple(map(checked, queries))
        pairs = evidence.items() if isinstance(evidence, Mapping) else evidence
        seen = None if pairs is None else tuple(observation(*pair) for pair in pairs)
        if self._loaded is not None:
            if self._loaded is not loaded and self._loaded.steps != loaded.steps:
                raise Unsupported("a formula is of one database; prepare it with all its clauses")
            asked = self._own(self._queries) + self._own(asked)
            seen = self._observed(self._evidence) + self._observed(seen)
        self._loaded, self._queries, self._evidence = loaded, asked, seen

    @property
    def _database(self) -> Loaded:
        return self._loaded or load(())

    def _own(self, queries: tuple[Term, ...] | None) -> tuple[Term, ...]:
        if queries is not None:
            return queries
        return tuple(_native.Formula(self._database.program._native, None, []).queries(SETTINGS))

    def _observed(self, evidence: tuple[Observation, ...] | None) -> tuple[Observation, ...]:
        if evidence is not None:
            return evidence
        return tuple(_native.Formula(self._database.program._native, [], None).evidence(SETTINGS))

    def _question(
        self, program: Program, evidence: Iterable[Observation] | None
    ) -> _native.Formula:
        known = None if evidence is None else each_observation(program, evidence)
        if self._queries is None:
            return _native.Formula(program._native, None, known)
        queries: list[Term] = []
        for query in self._queries:
            if query.is_negated():
                queries += map(query.with_args, each_instance(program, query.args[0]))
            else:
                queries.append(query)
        return _native.Formula(program._native, queries, known)


class LogicDAG(LogicFormula):
    """In ProbLog 2, a formula without cycles."""
