"""The tasks of one call. Dask places them, and runs them again if their worker is lost."""

from __future__ import annotations

import hashlib
import itertools
import time
import uuid
import warnings
from collections.abc import Callable
from typing import Any

import cloudpickle  # type: ignore[import-untyped]
from distributed import Client, Future

from .._program import Program
from . import worker

_SECONDS_BETWEEN_COUNTS = 2.0


class Job:
    """It ships the program once. On exit it cancels every task whose result was not read."""

    def __init__(self, client: Client, program: Program, asked: worker.Asked) -> None:
        self._client: Any = client
        self._name = f"problog-{uuid.uuid4().hex}"
        self._numbers = itertools.count()
        self._open: set[Any] = set()
        self._count_workers()
        # Dask keeps a few tasks where their input is, and spreads only a group of more than twice
        # its threads. Until there are that many, each gets a suggestion of a worker.
        places = itertools.zip_longest(*([name] * 2 * n for name, n in self._workers.items()))
        self._suggested = filter(None, itertools.chain.from_iterable(places))

        pickled = cloudpickle.dumps(program)
        digest = hashlib.sha256(pickled).hexdigest()
        parcel = worker.Parcel(self._name, digest, pickled, cloudpickle.dumps(asked))
        with warnings.catch_warnings():
            # Its advice is to scatter, but scattered data is lost with its worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            self._parcel = self._client.submit(worker.hold, parcel, key=f"program-{self._name}")

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        for future in [*self._open, self._parcel]:
            self.cancel(future)

    def _count_workers(self) -> None:
        self._workers: dict[str, int] = self._client.nthreads()
        self._counted = time.monotonic()

    def threads(self) -> int:
        """How many tasks can run at once. Workers may come and go."""
        if time.monotonic() - self._counted > _SECONDS_BETWEEN_COUNTS:
            self._count_workers()
        return max(1, sum(self._workers.values()))

    def load_everywhere(self) -> None:
        """Has the workers load the program at the same time, before there is work for all."""
        for _ in self._workers:
            self.submit(worker.load)

    def submit(
        self, task: Callable[..., Any], *arguments: object, priority: int = 0
    ) -> Future[Any]:
        suggested = next(self._suggested, None)
        future: Future[Any] = self._client.submit(
            task,
            self._parcel,
            *arguments,
            key=(self._name, next(self._numbers)),
            priority=priority,
            workers=suggested,
            allow_other_workers=suggested is not None,
        )
        self._open.add(future)
        return future

    def result(self, future: Any, timeout: float | None = None) -> Any:
        result = future.result(timeout)
        self.cancel(future)
        return result

    def cancel(self, future: Any) -> None:
        self._open.discard(future)
        future.release()
