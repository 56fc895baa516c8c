"""Terms and clauses, with ProbLog 2's functions on them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _terms
from ._clauses import And, AnnotatedDisjunction, Clause, Not, Or
from ._terms import Constant, Term, Var, _from_parts
from .errors import EvaluationError as ArithmeticError

__all__ = [
    "And",
    "AnnotatedDisjunction",
    "ArithmeticError",
    "Clause",
    "Constant",
    "Not",
    "Or",
    "Term",
    "Var",
    "is_ground",
    "is_list",
    "list2term",
    "term2list",
    "term2str",
    "unquote",
]

# Pickles name this module, wherever these are defined.
for _named in And, AnnotatedDisjunction, Clause, Constant, Not, Or, Term, Var, _from_parts:
    _named.__module__ = __name__


def is_ground(*terms: Term) -> bool:
    return all(term.is_ground() for term in terms)


def is_list(term: Term) -> bool:
    return _terms.list_items(term) is not None


def term2str(term: object) -> str:
    return str(_terms.as_term(term))


def unquote(text: str) -> str:
    """Without the single quotes around it."""
    return text.strip("'")


def list2term(items: Iterable[object]) -> Term:
    """A Prolog list. As in ProbLog 2, a string in it is a Prolog string, and not an atom."""
    return _terms.as_list(
        Constant(f'"{item}"')
        if isinstance(item, str)
        else (list2term(item) if isinstance(item, list) else item)
        for item in items
    )


def term2list(term: Term, deep: bool = True) -> list[Any]:
    """The items of a Prolog list. With `deep`, constants and inner lists become Python's."""
    items = _terms.list_items(term)
    if items is None:
        raise ValueError(f"{term} is not a list")
    if not deep:
        return items
    return [
        item.value if item.is_constant() else term2list(item) if is_list(item) else item
        for item in items
    ]
