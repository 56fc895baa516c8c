"""ProbLog 2's learning from interpretations, by `Program.learn`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from .._learning import Learned
from .._problog2.arguments import check_hints, observation
from .._problog2.sources import Source, load
from ..errors import Unsupported
from ..logic import Term

__all__ = ["LFIProblem", "run_lfi"]


class LFIProblem:
    """What `run_lfi` has learned."""

    def __init__(self, learned: Learned) -> None:
        self._learned = learned

    def get_model(self) -> str:
        """The program's text with the learned probabilities."""
        if self._learned.text is None:
            raise Unsupported("a clause to learn is not in the text of the program")
        return self._learned.text


def run_lfi(
    program: Source,
    examples: Iterable[Iterable[Sequence[Any]]],
    output_model: str | os.PathLike[str] | None = None,
    *,
    max_iter: int | None = None,
    min_improv: float | None = None,
    normalize: bool = True,
    **hints: object,
) -> tuple[float, list[float], list[Term], int, LFIProblem]:
    """The log-likelihood, the probabilities, their facts, the iterations, and the model."""
    check_hints(hints)
    seen: Any = [[observation(*pair) for pair in example] for example in examples]
    learned = load(program).program.learn(
        seen, iterations=max_iter, min_improvement=min_improv, normalize=normalize
    )
    problem = LFIProblem(learned)
    if output_model is not None:
        Path(output_model).write_text(problem.get_model(), "utf-8")
    weights = [parameter.probability for parameter in learned.parameters]
    facts = [parameter.head.with_probability(parameter.label) for parameter in learned.parameters]
    return learned.score, weights, facts, learned.iterations, problem
