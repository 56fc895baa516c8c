"""ProbLog 2's module of `DDNNF`."""

from ._evaluatable import DDNNF

__all__ = ["DDNNF"]
