"""ProbLog 2's conversion between formulas."""

from typing import Any

from .errors import ProbLogError

__all__ = ["ProbLog", "ProbLogError"]


class ProbLog:
    @staticmethod
    def convert(src: Any, target: Any, **options: Any) -> Any:
        """The same as `target.create_from(src)`."""
        return target.create_from(src, **options)
