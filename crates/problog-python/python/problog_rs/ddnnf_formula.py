"""ProbLog 2's module of `DDNNF`."""

from ._problog2.evaluatable import DDNNF

__all__ = ["DDNNF"]
