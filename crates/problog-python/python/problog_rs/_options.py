"""The keyword arguments that questions take."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias, TypedDict

from ._native import Settings
from ._terms import Term

#: Program text, or a term.
Goal: TypeAlias = str | Term

#: Goals with whether they hold, if that is known; or only goals, which all hold.
Evidence: TypeAlias = (
    Mapping[str, bool | None] | Mapping[Term, bool | None] | Iterable[Goal | tuple[Goal, bool]]
)


class Resources(TypedDict, total=False):
    """What any question may use."""

    #: Seconds; by default there is no limit.
    timeout: float | None
    #: Bytes of the whole process; by default 80% of what the machine has.
    max_memory: int | None
    #: 0, the default, is all cores. No result depends on it.
    threads: int
    strategy: Literal["auto", "sld", "tabled"]


class Options(Resources, total=False):
    """A method and its settings, which are those of the command line."""

    method: Literal["exact", "explanation", "kbest", "bounds", "montecarlo", "karpluby"]
    #: `kbest`: the number of proofs.
    proofs: int
    #: `bounds`, `montecarlo`: the widest interval to accept.
    delta: float
    threshold: float
    shrink: float
    #: `karpluby`: the error to accept, as a share of the probability.
    relative_error: float
    weighting: Literal["auto", "always", "never"]
    seed: int


def settings(resources: Resources) -> Settings:
    """For work that has no choice of method, and would ignore the other options."""
    for name in resources:
        if name not in Resources.__annotations__:
            raise TypeError(f"got an unexpected keyword argument {name!r}")
    return Settings(**resources)


def truth(value: object, goal: object) -> bool | None:
    """True or false for those and for 1 and 0, and `None` for a missing value."""
    if is_missing(value):
        return None
    if isinstance(value, str) or value not in (0, 1):
        raise ValueError(f"{goal} is observed to be {value!r}; use True, False or None")
    return bool(value)


def is_missing(value: object) -> bool:
    """`None`, NaN, or the marker of pandas, which cannot be compared."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def observations(evidence: Evidence) -> list[tuple[Goal, bool]]:
    if isinstance(evidence, str | Term):
        return [(evidence, True)]
    if hasattr(evidence, "columns"):
        raise TypeError("evidence is one row, such as frame.iloc[0], and not a data frame")
    pairs = evidence.items() if hasattr(evidence, "items") else map(_pair, evidence)
    known = ((goal, truth(value, goal)) for goal, value in pairs)
    return [(checked(goal), holds) for goal, holds in known if holds is not None]


def _pair(observation: Goal | tuple[Goal, object]) -> tuple[Goal, object]:
    return observation if isinstance(observation, tuple) else (observation, True)


def checked(goal: object) -> Goal:
    if not isinstance(goal, str | Term):
        raise TypeError(f"a goal is program text or a Term, not {goal!r}")
    return goal


def listed(goals: Iterable[Goal | Iterable[Goal]]) -> list[Goal]:
    """The goals, with those of each collection among them."""
    found: list[Goal] = []
    for goal in goals:
        is_one = isinstance(goal, str) or not isinstance(goal, Iterable)
        found += map(checked, [goal] if is_one else goal)  # type: ignore[arg-type]
    return found
