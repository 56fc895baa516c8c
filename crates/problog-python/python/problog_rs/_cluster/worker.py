"""The tasks that run on a worker, and what its process keeps between them."""

from __future__ import annotations

import pickle
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from distributed import Reschedule, get_worker

from .. import _native
from .._options import Goal, Options
from .._program import Program
from ..errors import LimitError

_T = TypeVar("_T")

#: The route, the goal, the first batch, and the one after the last.
Order = tuple[bytes, int | None, int, int]

_MOST_KEPT = 4
#: Dask ends a worker at 95% of its memory. Before that, a goal should end in `OutOfMemory`.
_SHARE_OF_MEMORY = 0.9

_lock = threading.Lock()
_programs: dict[str, Program] = {}
_questions: dict[str, tuple[_native.Question, Options]] = {}


class Asked(NamedTuple):
    goals: list[Goal] | None
    evidence: list[tuple[Goal, bool]]
    options: Options

    def of(self, program: Program, settings: _native.Settings) -> _native.Question:
        return _native.Question(program._native.observing(self.evidence), self.goals, settings)


class Parcel:
    """All that the tasks of one call share. It stays pickled, so that Dask never loads it."""

    def __init__(self, call: str, digest: str, program: bytes, asked: bytes) -> None:
        self.call, self.digest, self.program, self.asked = call, digest, program, asked
        self.version = _native.__version__


class Drawn(NamedTuple):
    counts: bytes
    batches: int
    #: Why the last of them is left to the client, if it is.
    fault: str | None
    seconds: float


def hold(parcel: Parcel) -> Parcel:
    """As the result of a task, a parcel can be made again when its holders are gone."""
    return parcel


def _kept(kept: dict[str, _T], key: str, make: Callable[[], _T]) -> _T:
    """The value of the key, which takes the place of the one that has been unused for longest."""
    kept[key] = kept.pop(key) if key in kept else make()
    if len(kept) > _MOST_KEPT:
        del kept[next(iter(kept))]
    return kept[key]


def _open(parcel: Parcel) -> tuple[_native.Question, Options]:
    if parcel.version != _native.__version__:
        raise RuntimeError(
            f"the client has problog-rs {parcel.version}, but a worker has {_native.__version__}"
        )

    def ask() -> tuple[_native.Question, Options]:
        program = _kept(_programs, parcel.digest, lambda: pickle.loads(parcel.program))
        asked: Asked = pickle.loads(parcel.asked)
        options = asked.options
        # Dask runs a task on each of the worker's threads.
        options["threads"] = options.get("threads") or 1
        memory = get_worker().memory_manager.memory_limit
        if memory and options.get("max_memory") is None:
            options["max_memory"] = int(_SHARE_OF_MEMORY * memory)
        return asked.of(program, _untimed(options)), options

    with _lock:
        return _kept(_questions, parcel.call, ask)


def _untimed(options: Options) -> _native.Settings:
    return _native.Settings(**(options | {"timeout": None}))


class _Cancellation:
    """Tells any thread whether this task was cancelled. Dask does not stop one that runs."""

    def __init__(self) -> None:
        worker = get_worker()
        self._task = worker.state.tasks[worker.get_current_task()]
        self._is_cancelled = False

    def __call__(self) -> bool:
        self._is_cancelled |= self._task.state == "cancelled"
        return self._is_cancelled

    def leave_if_so(self) -> None:
        """Dask may want the task again, and must not take a part of its result for the whole."""
        if self():
            raise Reschedule


def load(parcel: Parcel) -> None:
    _open(parcel)


def solve(parcel: Parcel, first: int, end: int) -> tuple[list[Any], Exception | None]:
    """The estimates of these goals, and the error that ended them, or else the first limit."""
    question, options = _open(parcel)
    settings, is_cancelled = _native.Settings(**options), _Cancellation()
    estimates, first_limit = [], None
    for position in range(first, end):
        found, error = question.solve(position, settings, is_cancelled)
        is_cancelled.leave_if_so()
        if error is not None and not isinstance(error, LimitError):
            return [], error
        estimates += found
        first_limit = first_limit or error
    return estimates, first_limit


def draw(parcel: Parcel, order: Order, most: tuple[float, int]) -> Drawn:
    """The counts of the order's batches, until they pass the seconds or the bytes of `most`."""
    question, options = _open(parcel)
    started, is_cancelled = time.perf_counter(), _Cancellation()
    # The client keeps the time of the whole run.
    filled = question.fill(order, most, _untimed(options), is_cancelled)
    is_cancelled.leave_if_so()
    return Drawn(*filled, time.perf_counter() - started)
