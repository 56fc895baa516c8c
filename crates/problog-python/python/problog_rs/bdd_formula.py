"""ProbLog 2's module of `BDD`."""

from ._evaluatable import BDD

__all__ = ["BDD"]
