"""Options, queries and evidence, as ProbLog 2's functions take them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .. import _native
from .._options import truth
from .._program import Program
from ..logic import Term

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
