"""The questions that a program answers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from . import _learning, _native
from ._explanations import Explanations, explanation
from ._learning import Course, Learned, Parameter
from ._loading import Loading
from ._model import Model
from ._native import Settings
from ._options import Evidence, Goal, checked, listed, observations, settings
from ._results import Assignment, ByTerm, Mistake, Results, Sample, Strategy, solved
from .errors import InvalidValue

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options, Resources

Goals = Goal | Iterable[Goal]


class Program(Loading):
    """A ProbLog program.

    A goal is program text or a `Term`. It has an answer for each value of its variables, except
    those whose names start with `_`. Without goals, a question takes the program's `query/1`
    statements. `evidence` is added to the program's own.

    Questions release the GIL, and Ctrl-C ends them. Threads may share a program, and it can be
    pickled.
    """

    def _asked(
        self, goals: tuple[Goals, ...], evidence: Evidence | None
    ) -> tuple[_native.Program, list[Goal] | None]:
        native = (
            self._native if evidence is None else self._native.observing(observations(evidence))
        )
        return native, listed(goals) if goals else None

    def check(self, *goals: Goals) -> list[Mistake]:
        """The likely mistakes, as `problog check` finds them. This runs nothing."""
        return [Mistake(*fields) for fields in _native.check(self._native, listed(goals))]

    def query(
        self, *goals: Goals, evidence: Evidence | None = None, **options: Unpack[Options]
    ) -> Results:
        """The probability of each answer, exactly or by another `method`."""
        return solved(*_native.solve(*self._asked(goals, evidence), Settings(**options)))

    def probability(
        self, goal: Goal, *, evidence: Evidence | None = None, **options: Unpack[Options]
    ) -> float:
        """The probability of a goal that has one answer."""
        values = list(self.query(checked(goal), evidence=evidence, **options).values())
        if len(values) != 1:
            raise InvalidValue(f"{goal} has {len(values)} answers; use query, or `_` for any value")
        if not isinstance(values[0], float):
            raise InvalidValue("this method gives an interval; use query")
        return values[0]

    def explain(
        self,
        *goals: Goals,
        evidence: Evidence | None = None,
        proofs: int = 5,
        exact: bool = False,
        **resources: Unpack[Resources],
    ) -> Explanations:
        """The best proofs of each answer, and its facts by how much it depends on them.

        Unless `exact` is set, figures that would take long are those of the best proofs.
        """
        asked = self._asked(goals, evidence)
        found = map(explanation, _native.explain(*asked, proofs, exact, settings(resources)))
        return Explanations({one.query: one for one in found})

    def mpe(
        self, *goals: Goals, evidence: Evidence | None = None, **resources: Unpack[Resources]
    ) -> Assignment:
        """The likeliest world in which the evidence holds."""
        return Assignment(*_native.mpe(*self._asked(goals, evidence), settings(resources)))

    def map(
        self, *goals: Goals, evidence: Evidence | None = None, **resources: Unpack[Resources]
    ) -> Assignment:
        """The values of the answers that are likeliest together, given the evidence."""
        queries, chance = _native.map(*self._asked(goals, evidence), settings(resources))
        return Assignment(queries, (), chance)

    def decide(
        self,
        *,
        evidence: Evidence | None = None,
        search: Literal["exact", "local"] = "exact",
        **resources: Unpack[Resources],
    ) -> Strategy:
        """The decisions, written `?::d`, of the greatest expected `utility/2`."""
        if search not in ("exact", "local"):
            raise ValueError(f'search must be "exact" or "local", not {search!r}')
        native, _ = self._asked((), evidence)
        taken, utility, is_optimal = _native.decide(native, search == "local", settings(resources))
        return Strategy(ByTerm(dict(taken)), utility, is_optimal)

    def sample(
        self,
        *goals: Goals,
        n: int | None = 1,
        evidence: Evidence | None = None,
        seed: int | None = None,
        with_facts: bool = False,
        **resources: Unpack[Resources],
    ) -> Iterator[Sample]:
        """`n` worlds, or for `None` ever more, drawn given the evidence as they are read."""
        asked = self._asked(goals, evidence)
        drawn = _native.Samples(*asked, n, seed, with_facts, settings(resources))
        return (Sample(*fields) for fields in drawn)

    def compile(
        self,
        *goals: Goals,
        observable: Goals = (),
        evidence: Evidence | None = None,
        **resources: Unpack[Resources],
    ) -> Model:
        """A model of the goals for any probabilities, and any values of the `observable` goals."""
        seen, observable = observations(() if evidence is None else evidence), listed([observable])
        program, asked = self._asked(goals, None)
        native = _native.Model(program.observing(seen), asked, observable, settings(resources))
        named = [] if asked is None else [asked]
        again = partial(
            self.copy().compile, *named, observable=observable, evidence=seen, **resources
        )
        return Model(native, self._native, again)

    def learn(
        self,
        examples: Any,
        *,
        iterations: int | None = None,
        min_improvement: float | None = None,
        seed: int = 0,
        normalize: bool = True,
        **resources: Unpack[Resources],
    ) -> Learned:
        """Learns the labels `t(_)` from partly observed worlds by EM, as `problog lfi` does.

        `examples` is a data frame with a column for each atom, a list of what `evidence` takes,
        or the path of an evidence file or a CSV.
        """
        course = Course(iterations, min_improvement, seed, normalize, None, self._texts())
        seen = _learning.interpretations(examples)
        return self._learned(_native.lfi(self._native, *seen, course, settings(resources)))

    def fit(
        self,
        targets: Any = None,
        *,
        proofs: int | None = None,
        iterations: int | None = None,
        min_improvement: float | None = None,
        seed: int = 0,
        normalize: bool = True,
        **resources: Unpack[Resources],
    ) -> Learned:
        """Learns the labels `t(_)` by least squares, as `problog learn` does.

        `targets` maps goals to the probabilities that they should have; by default they are the
        program's `example/3`. With `proofs`, a goal counts only so many of its best.
        """
        course = Course(iterations, min_improvement, seed, normalize, proofs, self._texts())
        pairs = None if targets is None else _learning.targets(targets)
        return self._learned(
            _native.least_squares(self._native, pairs, course, settings(resources))
        )

    def _learned(self, outcome: tuple[list[Any], float, int, bool, str | None]) -> Learned:
        return Learned(list(map(Parameter._make, outcome[0])), *outcome[1:], self.copy())
