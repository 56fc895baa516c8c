"""Times this package beside ProbLog 2, in one process, and prints Markdown tables.

    pip install problog pysdd numpy
    python benchmarks/beside_problog2.py

The contenders take turns, a figure is the median of the turns, and their answers must agree.
"""

from __future__ import annotations

import argparse
import importlib
import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy

import problog_rs

Work = Callable[[], Any]

#: ProbLog 2 is timed with each of its compilers, and the fastest counts.
COMPILERS = ("sdd", "ddnnf")
SECONDS_PER_TURN = 0.02
BATCH = 1000

COINS = """
0.5::heads1. 0.6::heads2.
two_heads :- heads1, heads2.
query(heads1). query(heads2). query(two_heads).
"""
ALARM = r"""
0.7::burglary. 0.2::earthquake.
0.9::alarm :- burglary, earthquake.
0.8::alarm :- burglary, \+earthquake.
0.1::alarm :- \+burglary, earthquake.
evidence(alarm, true).
query(burglary). query(earthquake).
"""
DICE = """
die(1). die(2).
1/6::roll(D,1); 1/6::roll(D,2); 1/6::roll(D,3); 1/6::roll(D,4); 1/6::roll(D,5); 1/6::roll(D,6)
    :- die(D).
sum(S) :- roll(1,A), roll(2,B), S is A + B.
query(sum(_)).
"""
SMOKERS = """
person(1). person(2). person(3). person(4).
friend(1,2). friend(2,1). friend(2,4). friend(3,2). friend(4,2).
0.3::stress(X) :- person(X).
0.2::influences(X,Y) :- person(X), person(Y).
smokes(X) :- stress(X).
smokes(X) :- friend(X,Y), influences(Y,X), smokes(Y).
0.4::asthma(X) :- smokes(X).
evidence(smokes(2), true).
query(smokes(_)). query(asthma(_)).
"""


def grid(side: int) -> str:
    """Paths from corner to corner, along uncertain edges that lead right or down."""
    cells = itertools.product(range(side), repeat=2)
    edges = [
        f"0.6::edge(n{x}_{y},n{x + right}_{y + 1 - right})."
        for x, y in cells
        for right in (0, 1)
        if max(x + right, y + 1 - right) < side
    ]
    rules = "path(X,Y) :- edge(X,Y). path(X,Y) :- edge(X,Z), path(Z,Y)."
    return "\n".join([*edges, rules, f"query(path(n0_0,n{side - 1}_{side - 1}))."])


def addition(digits: int) -> str:
    """The sum of uncertain digits, as in neuro-symbolic training."""
    choices = ["; ".join(f"0.1::digit({d},{v})" for v in range(10)) + "." for d in range(digits)]
    rules = "sum(0,0). sum(N,S) :- N > 0, M is N - 1, sum(M,R), digit(M,V), S is R + V."
    return "\n".join([*choices, rules, f"query(sum({digits},_))."])


SMALL = {"coins": COINS, "alarm": ALARM, "dice": DICE, "smokers": SMOKERS, "3 by 3 grid": grid(3)}
MODELS = {
    "coins": COINS,
    "3 by 3 grid": grid(3),
    "5 by 5 grid": grid(5),
    "sum of 2 digits": addition(2),
    "sum of 3 digits": addition(3),
}


def seconds(contenders: list[Work], turns: int) -> list[float]:
    """How long one call of each takes."""

    def timed(work: Work, calls: int) -> float:
        start = time.perf_counter()
        for _ in range(calls):
            work()
        return (time.perf_counter() - start) / calls

    calls = [math.ceil(SECONDS_PER_TURN / timed(work, 3)) for work in contenders]
    times = [list(map(timed, contenders, calls)) for _ in range(turns)]
    return list(map(statistics.median, zip(*times, strict=True)))


def require_agreement(name: str, answers: Iterable[Mapping[Any, float]]) -> None:
    first, *others = ({str(term): p for term, p in found.items()} for found in answers)
    for other in others:
        if other.keys() != first.keys() or any(abs(other[q] - first[q]) > 1e-9 for q in first):
            raise SystemExit(f"{name}: the answers differ: {first} and {other}")


def compiled(package: Any, text: str, compiler: str | None) -> Any:
    return package.get_evaluatable(compiler).create_from(package.program.PrologString(text))


def idiom(package: Any, text: str, compiler: str | None) -> Any:
    return compiled(package, text, compiler).evaluate()


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row("---", *["--:"] * (len(cells) - 1))


def micros(time: float) -> str:
    return f"{time * 1e6:,.{2 if time < 1e-4 else 0}f} µs"


def with_ratio(ours: float, theirs: float) -> str:
    return f"{micros(ours)} ({theirs / ours:,.0f}x)"


def time_idiom(problog: Any, turns: int) -> None:
    print_header("from text to answers", "ProbLog 2", "problog_rs")
    for name, text in SMALL.items():
        contenders: list[Work] = [partial(idiom, problog_rs, text, None)]
        contenders += [partial(idiom, problog, text, compiler) for compiler in COMPILERS]
        require_agreement(name, (work() for work in contenders))
        ours, *theirs = seconds(contenders, turns)
        print_row(name, micros(min(theirs)), with_ratio(ours, min(theirs)))


def in_turn(evaluate: Any, settings: list[Any], semiring: Any = None) -> Work:
    """Each call has other probabilities than the one before."""
    following = itertools.cycle(settings).__next__
    return lambda: evaluate(semiring=semiring, weights=following())


def fact_name(term: Any) -> str:
    """ProbLog 2 names the head of a disjunction `choice(_, _, Head)`."""
    return str(term.args[2] if term.functor == "choice" else term)


def time_model(problog: Any, name: str, text: str, turns: int) -> None:
    model = problog_rs.Program(text).compile()
    shape = (BATCH, len(model.facts))
    batch = model.probabilities * numpy.random.default_rng(0).uniform(0.5, 1, shape)

    def settings(keys: list[Any]) -> list[dict[Any, float]]:
        return [dict(zip(keys, row, strict=True)) for row in batch[:16].tolist()]

    terms = [fact.term for fact in model.facts]
    same = [in_turn(compiled(problog_rs, text, None).evaluate, settings(terms))]
    # Its fastest way is by nodes rather than terms, and without logarithms.
    for compiler in COMPILERS:
        formula = compiled(problog, text, compiler)
        named = {fact_name(term): node for term, node in formula.get_names()}
        nodes = [named[str(term)] for term in terms]
        plain = problog.evaluator.SemiringProbability()
        same.append(in_turn(formula.evaluate, settings(nodes), plain))
    for row, of_batch in zip(batch[:3], model.evaluate(batch), strict=False):
        arrays = [dict(zip(model.queries, p, strict=True)) for p in (model.evaluate(row), of_batch)]
        require_agreement(name, [*arrays, *(work() for work in same)])

    next_row = itertools.cycle(list(batch)).__next__
    contenders = [lambda: model.evaluate(next_row()), lambda: model.evaluate(batch), *same]
    array, whole, weights, *theirs = seconds(contenders, turns)
    ratios = [with_ratio(ours, min(theirs)) for ours in (weights, array, whole / BATCH)]
    print_row(name, len(terms), micros(min(theirs)), *ratios)


def main() -> None:
    parser = argparse.ArgumentParser(description="Times problog_rs beside ProbLog 2.")
    parser.add_argument("--turns", type=int, default=15, help="how often each is timed")
    turns = parser.parse_args().turns
    problog = importlib.import_module("problog")
    time_idiom(problog, turns)
    print()
    ways = ("`evaluate(weights=)`", "one array", f"a row of {BATCH}")
    print_header("new probabilities", "facts", "ProbLog 2", *ways)
    for name, text in MODELS.items():
        time_model(problog, name, text, turns)


if __name__ == "__main__":
    main()
