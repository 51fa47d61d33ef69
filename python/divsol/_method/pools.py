"""Telling users' executors apart, and what to do when one fails."""

import threading
from concurrent import futures
from typing import Any

from divsol._base import checks
from divsol._base.run import Run
from divsol.errors import InputError, advise

CANCELLED = "the executor was shut down or its tasks were cancelled, so the work cannot go on"


def is_dask(executor: Any) -> bool:
    return hasattr(executor, "scheduler_info")


def check_executor(executor: Any) -> None:
    if callable(getattr(executor, "submit", None)):
        return
    if hasattr(executor, "scheduler_address"):
        raise InputError("executor is a Dask cluster: pass its client, distributed.Client(cluster)")
    raise checks.wrong("executor", "a concurrent.futures executor or a Dask Client", executor)


def submit(executor: Any, *arguments: Any, **keywords: Any) -> Any:
    try:
        return executor.submit(*arguments, **keywords)
    except futures.BrokenExecutor:
        raise
    except RuntimeError as error:
        raise InputError(CANCELLED) from error


class _Stopped(BaseException):
    """Ends work whose result is no longer wanted."""


class StoppableRun(Run):
    """For work on another thread, which Ctrl-C does not reach."""

    def __init__(self, workers: int | None, seconds: float | None, stop: threading.Event) -> None:
        super().__init__(workers, seconds)
        self._stop = stop

    def report(self, more: int = 0) -> None:
        if self._stop.is_set():
            raise _Stopped


class StandIn:
    """New processes for a pool whose worker died, once.

    What killed the worker may be the work itself, so that never runs in the user's process.
    """

    def __init__(self) -> None:
        self._pool: futures.ProcessPoolExecutor | None = None

    def replace(self, broken: Any) -> futures.ProcessPoolExecutor:
        if self._pool is not None or not isinstance(broken, futures.ProcessPoolExecutor):
            raise InputError(
                "a worker died and broke the executor, and the work could not be finished in new "
                "processes: it may crash, call exit or run out of memory"
            )
        advise("a worker died and broke the executor, so the work goes on in new processes")
        names = ("_max_workers", "_mp_context", "_initializer", "_initargs")
        like: list[Any] = [getattr(broken, name) for name in names]
        self._pool = futures.ProcessPoolExecutor(*like)
        return self._pool

    def close(self) -> None:
        if self._pool is not None:
            self._pool.shutdown(wait=False, cancel_futures=True)
