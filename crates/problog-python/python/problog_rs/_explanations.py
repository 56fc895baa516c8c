"""Why an answer holds."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any, Literal, NamedTuple

from ._results import ByTerm
from ._tables import Tabular
from ._terms import Term


class Influence(NamedTuple):
    """A fact, and how much an answer depends on it."""

    fact: Term
    probability: float
    derivative: float
    #: The answer's probability without it; `None` if the evidence would then be impossible.
    without: float | None
    #: Its file and line.
    source: tuple[str, int] | None


class Step(NamedTuple):
    """One goal of a proof tree. Its children follow it, and are one deeper."""

    depth: int
    goal: Term
    reason: Literal["rule", "fact", "certain", "negation", "repeated"]
    source: tuple[str, int] | None

    def __str__(self) -> str:
        place = "  % {}:{}".format(*self.source) if self.source else ""
        return f"{'  ' * self.depth}{self.goal}{place}"


@dataclass(frozen=True)
class Proof:
    """Facts that make an answer true. Its text is the tree."""

    #: Given the evidence. Proofs overlap, so theirs do not add up.
    probability: float
    #: A fact that must be false is negated.
    facts: list[Term]
    tree: list[Step] = field(repr=False)

    def __str__(self) -> str:
        return "\n".join(map(str, self.tree))


@dataclass(frozen=True)
class Explanation(Tabular):
    """The best proofs of one answer, and its facts by how much they matter. A notebook draws it."""

    query: Term
    probability: float
    #: If not, the figures are those of the best proofs only, and `probability` is a lower bound.
    is_exact: bool
    #: If not, the search ended early, and there may be likelier proofs.
    is_order_certain: bool
    proofs: list[Proof] = field(repr=False)
    facts: list[Influence] = field(repr=False)
    #: Its text is the page.
    _page: object = field(repr=False, compare=False)

    @cached_property
    def html(self) -> str:
        """A page that needs no network."""
        return str(self._page)

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return Influence._fields, self.facts

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 44em; border: 0"'
        return f'<iframe {frame} srcdoc="{escape(self.html)}"></iframe>'


class Explanations(ByTerm[Explanation]):
    """The explanation of each answer."""

    def _repr_html_(self) -> str:
        return "".join(one._repr_html_() for one in self.values())


def explanation(fields: tuple[Any, ...]) -> Explanation:
    """From what the native module gives."""
    query, probability, is_exact, is_order_certain, proved, ranked, page = fields
    facts = list(map(Influence._make, ranked))
    proofs = [
        Proof(
            chance,
            [facts[at].fact if holds else ~facts[at].fact for at, holds in assumed],
            list(map(Step._make, tree)),
        )
        for chance, assumed, tree in proved
    ]
    return Explanation(query, probability, is_exact, is_order_certain, proofs, facts, page)
