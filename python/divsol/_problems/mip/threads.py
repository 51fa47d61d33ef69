"""Running HiGHS off the main thread, which stays free to notice Ctrl-C.

HiGHS keeps a scheduler for each thread, so this also leaves the user's own alone.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from typing import TypeVar

from divsol._base.run import Run

T = TypeVar("T")

GRACE_SECONDS = 0.5


class Abandoned(Exception):
    """Nobody waits for this task any more."""


class Watch:
    """What tells a task to stop: the deadline, or an interrupt."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.is_abandoned = False
        self.was_late = False  # whether a deadline has cut anything short
        self.alarms: set[Callable[[], object]] = set()  # each stops a solver that is running

    def expired(self) -> bool:
        if self.is_abandoned:
            raise Abandoned
        is_late = self.run.expired()
        self.was_late |= is_late
        return is_late

    def abandon(self) -> None:
        self.is_abandoned = True
        for alarm in self.alarms.copy():
            alarm()


def in_threads(tasks: Sequence[Callable[[Watch], T]], run: Run, weight: int = 0) -> list[T]:
    """The tasks' results. Each counts as `weight` steps of progress."""
    watch, waiting = Watch(run), deque(enumerate(tasks))
    results: dict[int, T] = {}
    failures: list[BaseException] = []

    def work(finished: threading.Event) -> None:
        try:
            while not watch.is_abandoned:
                try:
                    at, task = waiting.popleft()
                except IndexError:
                    break
                results[at] = task(watch)
        except BaseException as error:
            failures.append(error)
            watch.abandon()
        finally:
            finished.set()

    ends = [threading.Event() for _ in range(min(run.workers, len(tasks)))]
    try:
        for finished in ends:
            threading.Thread(target=work, args=(finished,), daemon=True).start()
        for finished in ends:
            while not finished.wait(0.1):
                run.report(len(results) * weight)
    except BaseException:
        # Parts of HiGHS heed no interrupt for a long time. They are left to end on their own.
        watch.abandon()
        deadline = time.monotonic() + GRACE_SECONDS
        for finished in ends:
            finished.wait(max(deadline - time.monotonic(), 0))
        raise
    if failures:
        raise failures[0]
    return [results[at] for at in range(len(tasks))]


def in_thread(task: Callable[[Watch], T], run: Run) -> T:
    return in_threads([task], run)[0]
