"""ProbLog 2's module of `BDD`."""

from ._problog2.evaluatable import BDD

__all__ = ["BDD"]
