"""ProbLog 2's module of `NegativeCycle`."""

from .errors import NegativeCycle

__all__ = ["NegativeCycle"]
