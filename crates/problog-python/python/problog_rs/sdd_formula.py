"""ProbLog 2's module of `SDD`."""

from ._problog2.evaluatable import SDD

__all__ = ["SDD"]
