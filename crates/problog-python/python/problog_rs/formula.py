"""ProbLog 2's ground programs. Here each is a database with queries and evidence, and no nodes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._options import truth
from ._program import Program
from .clausedb import Loaded, Source, load
from .errors import Unsupported
from .logic import Term

if TYPE_CHECKING:
    from typing_extensions import Self

    from .engine import DefaultEngine

__all__ = ["LogicDAG", "LogicFormula"]

SETTINGS = _native.Settings()

#: Options of ProbLog 2 that shape its formulas and change no probability.
_HINTS = frozenset({
    "auto_compact", "avoid_name_clash", "hide_builtins", "keep_all", "keep_builtins",
    "keep_duplicates", "keep_order", "label_all", "max_arity", "propagate_evidence",
    "propagate_weights", "sdd_auto_gc",
})  # fmt: skip
_TRUTHS = {Term("true"): True, Term("false"): False, Term("none"): None}

Observation = tuple[Term, bool | None]


def check_hints(hints: Mapping[str, object]) -> None:
    for name in hints:
        if name not in _HINTS:
            raise TypeError(f"the option {name!r} is not supported")


def checked(term: object) -> Term:
    if not isinstance(term, Term):
        raise TypeError(f"expected a Term, not {term!r}")
    return term


def instances(program: Program, term: Term) -> list[Term]:
    return _native.Formula(program._native, [checked(term)], []).instances(SETTINGS)


def observation(atom: Term, value: object = True) -> Observation:
    """Without negation, and with a truth value of Python's."""
    holds = truth(_TRUTHS.get(value, value) if isinstance(value, Term) else value, atom)
    while checked(atom).is_negated():
        atom, holds = atom.args[0], None if holds is None else not holds
    return atom, holds


def each_instance(program: Program, atom: Term) -> list[Term]:
    return [atom] if atom.is_ground() else instances(program, atom) or [atom]


def each_observation(program: Program, evidence: Iterable[Observation]) -> list[tuple[Term, bool]]:
    """What is known, read as `evidence/2` is: an atom that holds stands for each instance."""
    return [
        (instance, holds)
        for atom, holds in evidence
        if holds is not None
        for instance in (each_instance(program, atom) if holds else [atom])
    ]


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
