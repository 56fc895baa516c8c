"""ProbLog 2's semirings, for `evaluate(semiring=...)`."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import reduce
from typing import Any

from .errors import InvalidValue, Unsupported

__all__ = [
    "OperationNotSupported",
    "Semiring",
    "SemiringLogProbability",
    "SemiringProbability",
    "SemiringSymbolic",
]


class OperationNotSupported(Unsupported):
    """The semiring lacks an operation that is needed."""


class Semiring:
    """A commutative semiring. A subclass defines `zero`, `one`, `plus` and `times`, and either
    `negate` or `neg_value`. Evidence needs `normalize`.
    """

    def zero(self) -> Any:
        raise NotImplementedError

    def one(self) -> Any:
        raise NotImplementedError

    def plus(self, a: Any, b: Any) -> Any:
        raise NotImplementedError

    def times(self, a: Any, b: Any) -> Any:
        raise NotImplementedError

    def is_zero(self, value: Any) -> Any:
        return value == self.zero()

    def is_one(self, value: Any) -> Any:
        return value == self.one()

    def negate(self, a: Any) -> Any:
        """The weight of the complement, such as `1 - a`."""
        raise OperationNotSupported(f"{type(self).__name__} must define negate")

    def normalize(self, a: Any, z: Any) -> Any:
        """The quotient."""
        if self.is_one(z):
            return a
        raise OperationNotSupported(f"{type(self).__name__} must define normalize")

    def value(self, a: Any) -> Any:
        """The element that a label stands for."""
        return float(a)

    def result(self, a: Any, formula: Any = None) -> Any:
        """What `evaluate` gives for an element."""
        return a

    def pos_value(self, a: Any, key: Any = None) -> Any:
        """The weight of the fact `key` holding, given its label."""
        return self.value(a)

    def neg_value(self, a: Any, key: Any = None) -> Any:
        """The weight of its not holding."""
        return self.negate(self.value(a))

    def ad_complement(self, ws: Iterable[Any], key: Any = None) -> Any:
        """The weight of none of the heads of an annotated disjunction."""
        return self.negate(reduce(self.plus, ws, self.zero()))

    def ad_negate(self, pos_weight: Any, neg_weight: Any) -> Any:
        """The weight of a head that is not the chosen one."""
        return self.one()

    def is_dsp(self) -> bool:
        """Whether sums must be of disjoint worlds. Here they always are."""
        return False

    def is_nsp(self) -> bool:
        """Whether the two weights of a fact may add up to other than one."""
        return False

    def in_domain(self, a: Any) -> bool:
        return True

    def result_zero(self) -> Any:
        return self.result(self.zero())

    def result_one(self) -> Any:
        return self.result(self.one())


def _probability(label: Any) -> float:
    if not 0 <= float(label) <= 1:
        raise InvalidValue(f"{label} is not a probability")
    return float(label)


class SemiringProbability(Semiring):
    """Probabilities."""

    def zero(self) -> Any:
        return 0.0

    def one(self) -> Any:
        return 1.0

    def plus(self, a: Any, b: Any) -> Any:
        return a + b

    def times(self, a: Any, b: Any) -> Any:
        return a * b

    def negate(self, a: Any) -> Any:
        return 1.0 - a

    def normalize(self, a: Any, z: Any) -> Any:
        return a / z

    def value(self, a: Any) -> Any:
        return _probability(a)

    def is_dsp(self) -> bool:
        return True


class SemiringLogProbability(SemiringProbability):
    """Probabilities, which are their logarithms until they are results."""

    inf, ninf = math.inf, -math.inf

    def zero(self) -> Any:
        return -math.inf

    def one(self) -> Any:
        return 0.0

    def plus(self, a: Any, b: Any) -> Any:
        low, high = sorted((a, b))
        return high if low == -math.inf else high + math.log1p(math.exp(low - high))

    def times(self, a: Any, b: Any) -> Any:
        return a + b

    def negate(self, a: Any) -> Any:
        return math.log(-math.expm1(a)) if a < 0 else -math.inf

    def normalize(self, a: Any, z: Any) -> Any:
        return a - z

    def value(self, a: Any) -> Any:
        probability = _probability(a)
        return math.log(probability) if probability else -math.inf

    def result(self, a: Any, formula: Any = None) -> Any:
        return math.exp(a)


class SemiringSymbolic(Semiring):
    """The text of an expression in the labels."""

    def zero(self) -> Any:
        return "0"

    def one(self) -> Any:
        return "1"

    def plus(self, a: Any, b: Any) -> Any:
        return b if a == "0" else a if b == "0" else f"({a} + {b})"

    def times(self, a: Any, b: Any) -> Any:
        return "0" if "0" in (a, b) else b if a == "1" else a if b == "1" else f"{a}*{b}"

    def negate(self, a: Any) -> Any:
        return f"(1-{a})"

    def normalize(self, a: Any, z: Any) -> Any:
        return a if z == "1" or a == "0" else f"{a} / ({z})"

    def value(self, a: Any) -> Any:
        return f"({a})" if getattr(a, "args", ()) else str(a)

    def is_dsp(self) -> bool:
        return True
