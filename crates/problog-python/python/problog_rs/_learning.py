"""Examples to learn from, and what was learned."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ._options import Goal, checked, observations
from ._rows import as_rows
from ._steps import Text
from ._tables import Tabular
from ._terms import Term

if TYPE_CHECKING:
    from ._program import Program


class Course(NamedTuple):
    """How to learn. The native module reads these fields."""

    iterations: int | None
    min_improvement: float | None
    seed: int
    normalize: bool
    proofs: int | None
    #: What the learned probabilities go into.
    texts: list[Text]


class Parameter(NamedTuple):
    """One learned probability."""

    #: Such as `t(_,monday)`.
    label: Term
    head: Term
    probability: float
    #: If no example depends on it, it has not been learned.
    is_reached: bool


@dataclass(frozen=True)
class Learned(Tabular):
    """The result of `Program.learn` or `Program.fit`."""

    parameters: list[Parameter]
    #: The log-likelihood of the examples, or their mean squared error.
    score: float
    iterations: int
    has_converged: bool
    #: The program's text with the learned probabilities; `None` if it asserts a clause to learn.
    text: str | None = field(repr=False)
    _origin: Program = field(repr=False, compare=False)

    def program(self) -> Program:
        """A program of that text, with the rows, tables and Python predicates of the original."""
        if self.text is None:
            raise ValueError("a clause to learn is not in the text of the program")
        return self._origin._with_text(self.text)

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return Parameter._fields, self.parameters

    def _caption(self) -> str:
        return f"score {self.score:.8g} after {self.iterations} iterations"


def interpretations(
    data: Any,
) -> tuple[list[Goal], list[list[tuple[int, bool]]], list[tuple[str, bytes]]]:
    """The atoms, the examples in memory as positions among those with a value, and the files."""
    if hasattr(data, "columns") or isinstance(data, Mapping):
        names, rows = as_rows(data)
        data = [dict(zip(names or [], row, strict=True)) for row in rows]
    numbers: dict[Goal, int] = {}
    examples, files = [], []
    for example in [data] if isinstance(data, str | os.PathLike) else data:
        if isinstance(example, str | os.PathLike):
            files.append((os.fspath(example), Path(example).read_bytes()))
        else:
            seen = observations(example)
            examples.append(
                [(numbers.setdefault(atom, len(numbers)), holds) for atom, holds in seen]
            )
    return list(numbers), examples, files


def targets(data: Any) -> list[tuple[Goal, float]]:
    pairs = data.items() if hasattr(data, "items") else data
    return [(checked(goal), probability) for goal, probability in pairs]
