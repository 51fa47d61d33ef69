"""The threads, deadline and progress bar of one call."""

import math
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

QUIET_SECONDS = 1.5


def _cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class Run:
    def __init__(
        self,
        workers: int | None = None,
        time_limit: float | None = None,
        progress: bool | None = False,
    ) -> None:
        self.workers = workers or _cores()
        self.done = 0
        self._started = time.monotonic()
        self._deadline = math.inf if time_limit is None else self._started + time_limit
        self._quiet = QUIET_SECONDS if progress is None else 0
        self._shows = _is_watched() if progress is None else progress
        self._stage: tuple[str, int | None] = ("", None)
        self._bar: Any = None

    def remaining(self) -> float:
        return self._deadline - time.monotonic()

    def expired(self) -> bool:
        return self.remaining() <= 0

    @contextmanager
    def allowed(self, share: float) -> Iterator[None]:
        """Bring the deadline forward, to a share of the time left."""
        deadline = self._deadline
        self._deadline = time.monotonic() + share * self.remaining()
        try:
            yield
        finally:
            self._deadline = deadline

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[None]:
        self._stage, self.done = (name, total), 0
        self.report()
        try:
            yield
        finally:
            if self._bar is not None:
                self._bar.close()
                self._bar = None

    def report(self, more: int = 0) -> None:
        """Show that `done` steps and some more are finished. The core calls this too."""
        if not self._shows or time.monotonic() - self._started < self._quiet:
            return
        name, total = self._stage
        if self._bar is None:
            from tqdm import tqdm

            layout = None if total else "{desc}: {elapsed}"
            self._bar = tqdm(
                desc=name, total=total, leave=False, bar_format=layout, miniters=0, unit=""
            )
        self._bar.update(min(self.done + more, total or 0) - self._bar.n)
