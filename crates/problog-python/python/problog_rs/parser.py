"""ProbLog 2's module of `ParseError`."""

from .errors import ParseError

__all__ = ["ParseError"]
