"""Questions that are spread over a `dask.distributed` cluster. It needs the extra `dask`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

try:
    from distributed import Client
except ImportError as missing:
    raise ImportError("problog_rs.dask needs Dask: pip install 'dask[distributed]'") from missing

from . import _native
from ._cluster import worker
from ._cluster.batches import Batches
from ._cluster.job import Job
from ._options import Evidence, listed, observations
from ._program import Goals, Program
from ._results import Results, solved
from .errors import LimitError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._options import Options

__all__ = ["query"]

#: Tasks get smaller towards the end of a list, so that the workers finish together.
_TASKS_PER_THREAD = 4
_MOST_GOALS_PER_TASK = 256


def query(
    client: Client,
    program: Program,
    *goals: Goals,
    evidence: Evidence | None = None,
    **options: Unpack[Options],
) -> Results:
    """`Program.query` on the workers of a cluster. No result depends on which they are.

    Monte Carlo spreads its samples, and gives exactly `program.query(*goals)`. Other methods spread
    the goals, and give exactly `program.query(goal)` for each, with a `timeout` for each.
    `threads` and `max_memory` apply to each task.
    """
    if not isinstance(client, Client) or client.asynchronous:
        raise TypeError(f"expected a synchronous distributed.Client, not {client!r}")
    if not isinstance(program, Program):
        raise TypeError(f"expected a Program, not {program!r}")
    program, settings = program.copy(), _native.Settings(**options)
    observed = [] if evidence is None else observations(evidence)
    asked = worker.Asked(listed(goals) if goals else None, observed, options)
    question = asked.of(program, settings)
    if len(question) == 0:
        return solved(*_native.solve(program._native.observing(observed), [], settings))
    with Job(client, program, asked) as job:
        if options.get("method") == "montecarlo":
            return solved(*question.lead(settings, Batches(job, len(question)).counts))
        return _each_alone(job, len(question))


def _each_alone(job: Job, goals: int) -> Results:
    futures, first, shares = [], 0, _TASKS_PER_THREAD * job.threads()
    while first < goals:
        end = first + min(math.ceil((goals - first) / shares), _MOST_GOALS_PER_TASK)
        futures.append(job.submit(worker.solve, first, end))
        first = end
    estimates: list[Any] = []
    first_limit = None
    # In order, so that the error does not depend on which worker is the fastest.
    for future in futures:
        found, error = job.result(future)
        if error is not None and not isinstance(error, LimitError):
            raise error
        estimates += found
        first_limit = first_limit or error
    return solved(estimates, first_limit)
