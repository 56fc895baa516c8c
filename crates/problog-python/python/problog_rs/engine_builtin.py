"""ProbLog 2's module of `CallModeError`."""

from .errors import CallModeError

__all__ = ["CallModeError"]
