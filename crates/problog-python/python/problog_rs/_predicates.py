"""Calling a Python function as a predicate."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ._terms import Term


def solutions(function: Callable[..., Any], goal: Term) -> list[Term]:
    """The instances of the goal that the function gives. See `Program.define`."""
    result = function(*[None if argument.is_var() else argument.value for argument in goal.args])
    if result is None:
        return []
    if isinstance(result, bool) or type(result).__name__ in ("bool", "bool_"):
        return [goal] if result else []
    if isinstance(result, str | tuple) or not isinstance(result, Iterable):
        raise TypeError(
            f"{goal.signature} returned {result!r}; return True or False, or yield a tuple of all "
            "the arguments for each solution"
        )
    return [_instance(goal, solution) for solution in result]


def _instance(goal: Term, solution: object) -> Term:
    values = solution if isinstance(solution, tuple) else (solution,)
    if len(values) != goal.arity:
        raise TypeError(f"{goal.signature} gave {solution!r}, which is not {goal.arity} arguments")
    # A value that comes back as it went is the term that it was: "text" stays a string.
    pairs = zip(goal.args, values, strict=True)
    return goal.with_args(*[old if _is_same(old, new) else new for old, new in pairs])


def _is_same(old: Term, new: object) -> bool:
    if old.is_var():
        return new is None
    return isinstance(new, str | list) and type(old.value) is type(new) and bool(old.value == new)
