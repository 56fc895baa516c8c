"""The terms that clauses are built of."""

from __future__ import annotations

from collections.abc import Sequence

from ._terms import Term


class Not(Term):
    """`\\+ child`, also written `~child`."""

    __slots__ = ()

    def __init__(self, functor: str, child: Term) -> None:
        super().__init__(functor, child)

    @property
    def child(self) -> Term:
        return self.args[0]


class _Chain(Term):
    """An operator that groups to the right."""

    __slots__ = ()

    _OPERATOR: str

    def __init__(self, left: Term, right: Term) -> None:
        super().__init__(self._OPERATOR, left, right)

    @classmethod
    def from_list(cls, operands: Sequence[Term]) -> Term:
        *others, term = operands or [Term("true" if cls is And else "fail")]
        for operand in reversed(others):
            term = cls(operand, term)
        return term

    def to_list(self) -> list[Term]:
        return operands_of(self, self._OPERATOR)

    @property
    def op1(self) -> Term:
        return self.args[0]

    @property
    def op2(self) -> Term:
        return self.args[1]


class And(_Chain):
    """A conjunction, also written `left & right`."""

    __slots__ = ()

    _OPERATOR = ","

    def __str__(self) -> str:
        def operand(goal: Term) -> str:
            is_loose = goal.functor in (",", ";", "->", "*->", ":-") or goal.probability is not None
            return f"({goal})" if is_loose else str(goal)

        is_flat = self.probability is None and not any(isinstance(g, And) for g in self.to_list())
        return ", ".join(map(operand, self.to_list())) if is_flat else super().__str__()

    __repr__ = __str__


class Or(_Chain):
    """A disjunction, also written `left | right`."""

    __slots__ = ()

    _OPERATOR = ";"


class Clause(Term):
    """A rule, also written `head << body`."""

    __slots__ = ()

    def __init__(self, head: Term, body: Term) -> None:
        super().__init__(":-", head, body)

    def __str__(self) -> str:
        return f"{self.head} :- {self.body}" if isinstance(self.body, And) else super().__str__()

    __repr__ = __str__

    @property
    def head(self) -> Term:
        return self.args[0]

    @property
    def body(self) -> Term:
        return self.args[1]


class AnnotatedDisjunction(Clause):
    """Heads that each have a probability and exclude each other."""

    __slots__ = ()

    def __init__(self, heads: Sequence[Term], body: Term | None = None) -> None:
        if not heads:
            raise ValueError("an annotated disjunction needs a head")
        super().__init__(Or.from_list(heads), Term("true") if body is None else body)

    @property
    def heads(self) -> list[Term]:
        return operands_of(self.head, ";")


def operands_of(term: Term, operator: str) -> list[Term]:
    """Those of an operator that groups to the right."""
    found = []
    while term.functor == operator and len(term.args) == 2:
        found.append(term.args[0])
        term = term.args[1]
    return [*found, term]
