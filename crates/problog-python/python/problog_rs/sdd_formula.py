"""ProbLog 2's module of `SDD`."""

from ._evaluatable import SDD

__all__ = ["SDD"]
