"""The clauses of a text, as terms of the classes that ProbLog 2 gives them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from .. import _native
from .._clauses import operands_of
from .._program import Program
from .._steps import Text, clauses_text
from ..errors import ParseError
from ..logic import And, AnnotatedDisjunction, Clause, Not, Or, Term, Var

_LABEL = "$label"


def statements(source: Text, syntax: Program | None = None) -> Iterator[Term]:
    """It runs no directives but those that declare operators, which it adds to `syntax`."""
    syntax, (name, contents), offset = syntax or Program(), source, 0
    text = contents if isinstance(contents, str) else _native.decoded(name, contents)
    while read := _native.next_clause(syntax._native, name, text, offset):
        clause, offset = read
        if clause.functor == ":-" and clause.arity == 1 and _declares_operators(clause.args[0]):
            syntax.add(clause)
        yield _classified(clause)


def _declares_operators(goal: Term) -> bool:
    def declares(part: Term) -> bool:
        is_import = part.signature == "use_module/1" and part.args[0].signature == "library/1"
        return is_import or part.signature == "op/3"

    return all(map(declares, operands_of(goal, ",")))


def _literal(term: Term) -> Term:
    return Not(term.functor, term.args[0]) if term.is_negated() else term


def _head(term: Term) -> Term:
    is_labelled = term.functor == "::" and term.arity == 2
    return term.args[1].with_probability(term.args[0]) if is_labelled else term


def _classified(clause: Term) -> Term:
    if clause.functor not in (":-", "<-") or clause.arity != 2:
        return Or.from_list(list(map(_head, operands_of(clause, ";"))))
    heads = list(map(_head, operands_of(clause.args[0], ";")))
    branches = [list(map(_literal, operands_of(b, ","))) for b in operands_of(clause.args[1], ";")]
    body = Or.from_list([And.from_list(branch) for branch in branches])
    return Clause(heads[0], body) if len(heads) == 1 else AnnotatedDisjunction(heads, body)


def statement_text(statement: Term) -> str:
    """As ProbLog 2 writes it, unless that would be read as another term."""
    text = f"{statement}.\n"
    with suppress(ParseError):
        if _native.canonical(Term.from_string(text)) == _native.canonical(statement):
            return text
    return clauses_text([statement])


def with_hidden_labels(statement: Term) -> Term:
    """Each label inside one that is yet to be learned, so that it need not be a probability."""
    if isinstance(statement, Clause):
        return Clause(with_hidden_labels(statement.args[0]), statement.args[1])
    heads = [
        head.with_probability(Term("t", Var(), Term(_LABEL, head.probability)))
        if head.probability is not None
        else head
        for head in operands_of(statement, ";")
    ]
    return Or.from_list(heads)


def written_label(label: Term) -> Term:
    is_hidden = label.functor == "t" and label.arity == 2 and label.args[1].functor == _LABEL
    return label.args[1].args[0] if is_hidden else label
