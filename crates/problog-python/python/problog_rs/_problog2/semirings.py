"""The weights of a model's queries in a semiring of the user's.

A circuit leaves a choice out wherever it does not matter, and the labels of a choice need not add
up to one. So each value comes with the set of choices that it is a weight over, as bits, and is
multiplied by the totals of those that it lacks before it is added. That takes no division.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import reduce
from typing import Any

from .. import _native
from .._model import Model
from ..errors import Unsupported
from ..evaluator import Semiring
from ..logic import Term

_Weight = tuple[Any, int]


def holds(test: Any) -> bool:
    """A comparison of arrays holds if it does for every element."""
    return bool(test.all() if hasattr(test, "all") else test)


def _alternatives(semiring: Semiring, terms: list[Term], labels: list[Any]) -> list[Any]:
    """The weight of each outcome of a choice, and then that of none."""
    positive = [semiring.pos_value(*pair) for pair in zip(labels, terms, strict=True)]
    negative = [semiring.neg_value(*pair) for pair in zip(labels, terms, strict=True)]
    if len(terms) == 1:
        return positive + negative
    positive.append(semiring.ad_complement(positive.copy(), key=Term("choice", *terms)))
    negative.append(semiring.one())
    untaken = [semiring.ad_negate(*pair) for pair in zip(positive, negative, strict=True)]
    return [
        reduce(semiring.times, untaken[:at] + untaken[at + 1 :], taken)
        for at, taken in enumerate(positive)
    ]


def weights(
    semiring: Semiring, model: Model, labels: Sequence[Any], seen: bytes
) -> tuple[Any, list[Any]]:
    """The weight of the evidence, and that of each query with it, over all the model's choices."""
    values: list[_Weight] = [(semiring.zero(), 0), (semiring.one(), 0)]
    none: list[_Weight] = []
    totals: list[Any] = []
    pairs = zip(model.facts, labels, strict=True)
    for _, group in itertools.groupby(pairs, lambda pair: pair[0].choice):
        facts, own = zip(*group, strict=True)
        alternatives = _alternatives(semiring, [fact.term for fact in facts], list(own))
        total, bit = reduce(semiring.plus, alternatives), 0
        if not holds(semiring.is_one(total)):
            bit = 1 << len(totals)
            totals.append(total)
        values += [(outcome, bit) for outcome in alternatives[:-1]]
        none.append((alternatives[-1], bit))
    values += none

    def over(weight: _Weight, choices: int) -> Any:
        value, missing = weight[0], choices & ~weight[1]
        while missing:
            last = missing.bit_length() - 1
            value, missing = semiring.times(value, totals[last]), missing ^ (1 << last)
        return value

    steps, evidence, queries = _native.arithmetic(model._native, seen)
    for is_product, first, second in steps:
        left, right = values[first], values[second]
        choices = left[1] | right[1]
        if not is_product:
            values.append((semiring.plus(over(left, choices), over(right, choices)), choices))
        elif left[1] & right[1]:
            raise Unsupported("this model needs the labels of each choice to add up to one")
        else:
            values.append((semiring.times(left[0], right[0]), choices))
    every = (1 << len(totals)) - 1
    return over(values[evidence], every), [over(values[query], every) for query in queries]
