"""What questions give back."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from ._options import Goal
from ._tables import Tabular
from ._terms import Term
from .errors import LimitError, ParseError

_V = TypeVar("_V")


class Estimate(NamedTuple):
    """All that a method says of one answer. What does not apply is `None`."""

    query: Term
    #: Bounds give none, and neither does exact inference that a limit has stopped.
    probability: float | None
    lower: float | None
    upper: float | None
    proofs: int | None
    samples: int | None
    #: The facts of the most likely proof.
    explanation: list[Term] | None


class ByTerm(Mapping[Term, _V]):
    """A mapping whose keys may also be given as their text."""

    def __init__(self, values: dict[Term, _V]) -> None:
        self._values = values

    def __getitem__(self, key: Goal) -> _V:
        try:
            return self._values[Term.from_string(key) if isinstance(key, str) else key]
        except ParseError:
            raise KeyError(key) from None

    def __iter__(self) -> Iterator[Term]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


class Probabilities(ByTerm[float], Tabular):
    """The probability of each answer."""

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return ("query", "probability"), self.items()


class Results(ByTerm[Any], Tabular):
    """The probability of each answer, or the pair of its bounds if it has only those."""

    def __init__(self, estimates: Iterable[Estimate]) -> None:
        #: The same answers, with their intervals and counts.
        self.estimates = ByTerm({found.query: found for found in estimates})
        super().__init__({
            query: (found.lower, found.upper) if found.probability is None else found.probability
            for query, found in self.estimates._values.items()
        })  # fmt: skip

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        rows = list(self.estimates.values())
        fields = range(len(Estimate._fields))
        used = [at for at in fields if any(row[at] is not None for row in rows)] or [0, 1]
        return [Estimate._fields[at] for at in used], ([row[at] for at in used] for row in rows)


def solved(estimates: list[Any], error: BaseException | None) -> Results:
    """The results of the native module, or its error with what a limit has left of them."""
    results = Results(map(Estimate._make, estimates))
    if isinstance(error, LimitError):
        error.partial = results
    if error is not None:
        raise error
    return results


class Sample(ByTerm[bool], Tabular):
    """Whether each answer holds in one world. An answer that is not listed does not."""

    def __init__(
        self,
        answers: dict[Term, bool],
        facts: dict[Term, bool],
        chance: tuple[float, float] | None,
        output: str = "",
    ) -> None:
        super().__init__(answers)
        #: The facts that were reached, if they were asked for.
        self.facts = ByTerm(facts)
        #: The probability of those facts as they are.
        self.probability = None if chance is None else chance[0]
        #: Its logarithm, which does not underflow.
        self.log_probability = None if chance is None else chance[1]
        #: What the program wrote in this world.
        self.output = output

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return ("atom", "value"), {**self._values, **self.facts._values}.items()


class Assignment(ByTerm[bool], Tabular):
    """The values of the queries that `Program.mpe` or `Program.map` found."""

    def __init__(
        self,
        queries: Iterable[tuple[Term, bool]],
        facts: Iterable[tuple[Term, bool]],
        chance: tuple[float, float],
    ) -> None:
        super().__init__(dict(queries))
        #: `mpe`: each fact of the world, and whether it is chosen. Several may have one term.
        self.facts = list(facts)
        #: Of the world, or of the values given the evidence. The logarithm does not underflow.
        self.probability, self.log_probability = chance

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return ("atom", "value"), self.items() or self.facts

    def _caption(self) -> str:
        return f"probability {self.probability:.8g}"

    def __repr__(self) -> str:
        return f"<Assignment {self._values or dict(self.facts)} of {self._caption()}>"


@dataclass(frozen=True)
class Strategy(Tabular):
    """Whether to take each decision, and the expected utility of that."""

    decisions: ByTerm[bool]
    utility: float
    #: False after a local search that may have missed a better strategy.
    is_optimal: bool

    def _table(self) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        return ("decision", "taken"), self.decisions.items()

    def _caption(self) -> str:
        return f"expected utility {self.utility:.8g}"


@dataclass(frozen=True)
class Mistake:
    """A place where a program may not mean what its author thinks."""

    #: Such as `"unbound"` or `"undefined"`.
    kind: str
    message: str
    help: str
    #: Whether it is common in sound programs.
    is_note: bool
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.message} at {self.file}:{self.line}:{self.column} ({self.help})"
