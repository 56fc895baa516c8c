"""The batches of a Monte Carlo run, which are asked for ahead and read in order."""

from __future__ import annotations

import math
import warnings
from collections import deque
from typing import Any, NamedTuple

import distributed

from ..errors import ProbLogWarning
from . import worker
from .job import Job

#: A task costs Dask some milliseconds, and a long one delays the end.
_LEAST_SECONDS, _MOST_SECONDS = 0.05, 0.5
_MOST_BYTES = 4 << 20
#: Enough that a worker has its next task while the client reads the last.
_TASKS_PER_THREAD = 3
#: Where there are goals for all, a worker keeps its goal for this long before others join in.
_SECONDS_ALONE = 2.0
_ENDLESS = 1 << 62


class _Range(NamedTuple):
    first: int
    end: int
    future: Any


class Batches:
    """What the native leader of a run gets its counts from.

    A goal starts with an opening: one task, from batch 0 until the run would stop or its time is
    up. That shows what a batch costs, and the rest is spread in ranges of a fitting size.
    """

    def __init__(self, job: Job, goals: int) -> None:
        self._job, self._goals = job, goals
        self._route = b""
        self._openings: dict[int | None, Any] = {}
        self._ranges: deque[_Range] = deque()
        self._last = worker.Drawn(b"", 1, None, _MOST_SECONDS)
        self._has_warned = False
        job.load_everywhere()

    def counts(self, order: worker.Order, seconds_left: float | None) -> bytes:
        """Those of the order's first batch and of some more, or none if the time is up."""
        route, goal, first, _ = order
        future = self._opening(route, goal) if first == 0 else self._range(order)
        try:
            drawn: worker.Drawn = self._job.result(future, seconds_left)
        except distributed.TimeoutError:
            if seconds_left is None:
                raise
            self._job.cancel(future)
            return b""
        self._last = drawn
        return drawn.counts

    def _submit(self, order: worker.Order, seconds: float = math.inf) -> Any:
        priority = -(order[1] or 0)
        return self._job.submit(worker.draw, order, (seconds, _MOST_BYTES), priority=priority)

    def _opening(self, route: bytes, goal: int | None) -> Any:
        while self._ranges:
            self._job.cancel(self._ranges.pop().future)
        while route != self._route and self._openings:
            self._job.cancel(self._openings.popitem()[1])
        self._route = route
        if goal is None:
            return self._submit((route, None, 0, _ENDLESS), _LEAST_SECONDS)
        threads = self._job.threads()
        for ahead in range(goal, min(goal + _TASKS_PER_THREAD * threads, self._goals)):
            if ahead not in self._openings:
                seconds = _SECONDS_ALONE if self._goals - ahead > threads else _LEAST_SECONDS
                self._openings[ahead] = self._submit((route, ahead, 0, _ENDLESS), seconds)
        return self._openings.pop(goal)

    def _range(self, order: worker.Order) -> Any:
        route, goal, first, expected_end = order
        self._warn_of_fault()

        def ask(start: int, end: int) -> _Range:
            return _Range(start, end, self._submit((route, goal, start, end)))

        ranges, threads = self._ranges, self._job.threads()
        while ranges and ranges[0].first < first:
            self._job.cancel(ranges.popleft().future)
        if ranges and ranges[0].first > first:
            # The task before this gap has given only a part of its range.
            ranges.appendleft(ask(first, ranges[0].first))
        size = self._size((expected_end - first) / threads)
        start = ranges[-1].end if ranges else first
        while start < expected_end and len(ranges) < _TASKS_PER_THREAD * threads:
            ranges.append(ask(start, start + size))
            start += size
        return ranges.popleft().future

    def _size(self, share: float) -> int:
        """The batches of one task: a thread's share, as far as the last task shows that to fit."""
        counts, batches, _, seconds = self._last
        per_second = batches / max(seconds, 1e-6)
        timely = min(max(share, _LEAST_SECONDS * per_second), _MOST_SECONDS * per_second)
        return math.ceil(min(timely, _MOST_BYTES * batches / max(len(counts), 1)))

    def _warn_of_fault(self) -> None:
        """The run has got past a batch that failed on a worker, so the fault is the worker's."""
        if self._last.fault is not None and not self._has_warned:
            self._has_warned = True
            message = f"the client has drawn samples that a worker could not: {self._last.fault}"
            warnings.warn(message, ProbLogWarning, stacklevel=4)
