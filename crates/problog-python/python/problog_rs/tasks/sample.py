"""ProbLog 2's sampling, by `Program.sample`."""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import Any, Literal

from .._problog2.arguments import check_hints
from .._problog2.sources import Source, load

__all__ = ["sample"]


def sample(
    model: Source, n: int = 1, format: Literal["str", "dict"] = "str", **hints: object
) -> Iterator[Any]:
    """`n` worlds, or for 0 ever more: the answers that hold as text, or a dict of all.

    As in ProbLog 2, `random.seed` makes them repeatable.
    """
    check_hints(hints)
    if format not in ("str", "dict"):
        raise ValueError(f'format must be "str" or "dict", not {format!r}')
    worlds = load(model).program.sample(n=n or None, seed=random.getrandbits(64))
    if format == "dict":
        return map(dict, worlds)
    return ("\n".join(f"{atom}." for atom, holds in world.items() if holds) for world in worlds)
