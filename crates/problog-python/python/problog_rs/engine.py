"""ProbLog 2's engine, which prepares a database and names the queries and evidence of a formula."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ._problog2.arguments import check_hints, instances
from ._problog2.loaded import Loaded
from ._problog2.sources import Source, load
from .clausedb import ClauseDB
from .errors import NonGroundProbabilisticClause, UnknownClause
from .formula import LogicFormula
from .logic import Term

__all__ = ["ClauseDB", "DefaultEngine", "NonGroundProbabilisticClause", "UnknownClause"]

_TRUTHS = {
    LogicFormula.LABEL_EVIDENCE_POS: True,
    LogicFormula.LABEL_EVIDENCE_NEG: False,
    LogicFormula.LABEL_EVIDENCE_MAYBE: None,
}


class DefaultEngine:
    """With `unknown` set to `UNKNOWN_FAIL`, a predicate that has no clauses fails."""

    UNKNOWN_ERROR, UNKNOWN_FAIL = 0, 1

    def __init__(self, *, unknown: int = UNKNOWN_ERROR, **hints: object) -> None:
        check_hints(hints)
        self.unknown = unknown

    def _load(self, db: Source) -> Loaded:
        return load(db).failing_on_unknown if self.unknown == self.UNKNOWN_FAIL else load(db)

    def prepare(self, db: Source) -> ClauseDB:
        """Loads a program, for many queries."""
        return ClauseDB.create_from(db)

    def query(self, db: Source, term: Term) -> list[tuple[Term, ...]]:
        """The arguments of each instance of the term that may hold."""
        try:
            return [answer.args for answer in instances(self._load(db).program, term)]
        except UnknownClause as error:
            # Only a call in the program has a place. To ask for `evidence/2` needs no definition.
            if error.file is None and term.signature in error.message:
                return []
            raise

    def ground(
        self,
        db: Source,
        term: Term,
        target: LogicFormula | None = None,
        label: str | None = None,
        **hints: object,
    ) -> LogicFormula:
        """Adds the term to a formula, as the query or the evidence that `label` says it is."""
        check_hints(hints)
        formula = LogicFormula() if target is None else target
        if label == LogicFormula.LABEL_QUERY:
            formula._add(self._load(db), [term], [])
        elif label in _TRUTHS:
            formula._add(self._load(db), [], [(term, _TRUTHS[label])])
        elif label in (None, LogicFormula.LABEL_NAMED):
            formula._add(self._load(db), [], [])
        else:
            raise ValueError(f"a label is one of {['query', *_TRUTHS]}, not {label!r}")
        return formula

    def ground_all(
        self,
        db: Source,
        target: LogicFormula | None = None,
        queries: Iterable[Term] | None = None,
        evidence: Iterable[Sequence[Any]] | None = None,
        propagate_evidence: bool = False,
    ) -> LogicFormula:
        """A formula of the database's queries and evidence, or of these in their place."""
        formula = LogicFormula() if target is None else target
        formula._add(self._load(db), queries, evidence)
        return formula
