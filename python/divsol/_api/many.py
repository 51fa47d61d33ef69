"""Solving many problems side by side."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from concurrent import futures
from dataclasses import replace
from functools import partial
from typing import Any

from divsol._api.result import Result
from divsol._api.signatures import checked_problem, with_keywords_of
from divsol._api.solve import solve_under
from divsol._base import checks
from divsol._base.run import Run
from divsol._base.settings import Arguments
from divsol._method.pools import CANCELLED, StandIn, StoppableRun, check_executor, is_dask, submit
from divsol._problems.contract.definition import Problem
from divsol.errors import InputError, NoSolution

AHEAD_PER_WORKER = 4  # problems in hand, so that a slow one leaves no worker idle


@with_keywords_of(Arguments)
def solve_many(problems: Iterable[Problem], arguments: Arguments) -> Iterator[Result | NoSolution]:
    """Solve each problem as `solve` would, and yield the results in order.

    A problem with no solution yields its NoSolution, and the rest go on. Only a few problems are
    taken ahead, so memory stays flat however many there are.

    Args:
        problems: Any problems, perhaps from a generator.
        workers: The number of threads, each with a problem of its own. By default, one a core.
        executor: A concurrent.futures executor or Dask Client, which is sent whole problems.
        time_limit: Seconds for each problem.
        {declared}

    Example:
        >>> network = divsol.Network([("a", "b", 1), ("b", "c", 2)], directed=True)
        >>> trips = (network.route(*ends) for ends in ["ac", "ca", "bc"])
        >>> for result in divsol.solve_many(trips, k=1):
        ...     print("none" if isinstance(result, divsol.NoSolution) else result.best.objective)
        3.0
        none
        2.0
    """
    count = len(problems) if isinstance(problems, Sized) else None
    return solve_each(problems, arguments, _as_it_is, count)


def _as_it_is(result: Result) -> Result:
    return result


def _solve_one(
    problem: Problem,
    arguments: Arguments,
    finish: Callable[[Result], Any],
    stop: threading.Event | None = None,
) -> Any:
    try:
        run = StoppableRun(arguments.workers, arguments.time_limit, stop or threading.Event())
        return finish(solve_under(problem, arguments, run))
    except NoSolution as failure:
        return NoSolution(str(failure), failure.proven)  # without the frames and all they hold


class _Pool:
    """Our own threads or the user's executor."""

    def __init__(
        self, arguments: Arguments, finish: Callable[[Result], Any], count: int | None
    ) -> None:
        self._stop, self._is_ours = threading.Event(), arguments.executor is None
        self.size = Run(arguments.workers).workers
        executor: Any = (
            futures.ThreadPoolExecutor(self.size) if self._is_ours else arguments.executor
        )
        threads_each = max(self.size // count, 1) if self._is_ours and count else 1
        own = replace(arguments, executor=None, progress=False, workers=threads_each)
        self._solve = partial(_solve_one, arguments=own, finish=finish)
        self._executor, self._stand_in = executor, StandIn()
        self._keywords: dict[str, Any] = {}
        if is_dask(executor):
            self.size, self._keywords = max(sum(executor.nthreads().values()), 1), {"pure": False}
        elif isinstance(executor, futures.ThreadPoolExecutor):
            self._keywords = {"stop": self._stop}
        self.size = getattr(executor, "_max_workers", self.size)

    def submit(self, problem: Problem) -> Any:
        """The executor that took the problem, and its task if there is one."""
        try:
            return self._executor, submit(self._executor, self._solve, problem, **self._keywords)
        except futures.BrokenExecutor:
            return self._executor, None

    def result(self, problem: Problem, submitted: Any) -> Any:
        while True:
            executor, task = submitted
            try:
                if task is not None:
                    return task.result()  # unlike futures.wait, this sees a cancellation at once
            except futures.CancelledError:
                raise InputError(CANCELLED) from None
            except futures.BrokenExecutor:
                pass
            if executor is self._executor:
                self._executor = self._stand_in.replace(executor)
            submitted = self.submit(problem)

    def close(self, tasks: Iterable[Any]) -> None:
        self._stop.set()
        self._stand_in.close()
        for _, task in tasks:
            if task is not None:
                task.cancel()
        if self._is_ours:
            self._executor.shutdown(wait=False)


def solve_each(
    problems: Iterable[Problem],
    arguments: Arguments,
    finish: Callable[[Result], Any],
    count: int | None,
) -> Iterator[Any]:
    """Yield what `finish` makes of each result, on the worker that found it, or a NoSolution."""
    if isinstance(problems, str | bytes | Mapping) or not isinstance(problems, Iterable):
        raise checks.wrong("problems", "a list or generator of problems", problems)
    if arguments.executor is not None:
        check_executor(arguments.executor)
    return _in_order(iter(problems), arguments, finish, count)


def _in_order(
    problems: Iterator[Problem],
    arguments: Arguments,
    finish: Callable[[Result], Any],
    count: int | None,
) -> Iterator[Any]:
    pool, run = _Pool(arguments, finish, count), Run(1, progress=arguments.progress)
    ahead: deque[tuple[Problem, Any]] = deque()
    ending: Exception | None = None
    try:
        with run.stage("Solving", count):
            while True:
                while ending is None and len(ahead) < AHEAD_PER_WORKER * pool.size:
                    try:
                        problem = checked_problem(next(problems))
                    except Exception as error:  # the results before it come first
                        ending = error
                    else:
                        ahead.append((problem, pool.submit(problem)))
                if not ahead:
                    break
                answer = pool.result(*ahead[0])
                ahead.popleft()
                run.done += 1
                run.report()
                yield answer
    finally:
        pool.close(task for _, task in ahead)
    if ending is not None and not isinstance(ending, StopIteration):
        raise ending
