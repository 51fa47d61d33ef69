"""Sampling on a concurrent.futures executor or a Dask client."""

import pickle
import threading
import time
import uuid
from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from itertools import cycle
from typing import Any, NamedTuple

from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._method.pools import CANCELLED, StandIn, StoppableRun, check_executor, is_dask, submit
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError

TASKS_PER_WORKER = 4
PLANS_KEPT = 2
POLL_SECONDS = 0.1
GRACE_SECONDS = 0.5
SMALL_PLAN_BYTES = 2**16

_plans: OrderedDict[str, Plan] = OrderedDict()
_plans_lock = threading.Lock()


class _Piece(NamedTuple):
    first: int
    size: int
    reference: float | None  # it may have moved since the plan was sent


def draw_on_worker(token: str, payload: bytes | None, piece: _Piece, deadline: float) -> Any:
    """The samples as plain data, or None if this worker has yet to be sent the plan."""
    with _plans_lock:
        if token not in _plans:
            if payload is None:
                return None
            _plans[token] = pickle.loads(payload)
            while len(_plans) > PLANS_KEPT:
                _plans.popitem(last=False)
        plan = _plans[token]
    return _draw(plan, piece, deadline, threading.Event())


def _draw(plan: Plan, piece: _Piece, deadline: float, stop: threading.Event) -> Any:
    if piece.reference is not None:
        plan.move_reference(piece.reference)
    return plan.draw(piece.first, piece.size, StoppableRun(1, deadline - time.time(), stop)).state()


def _pickled(plan: Plan) -> bytes:
    try:
        from cloudpickle import dumps
    except ImportError:
        from pickle import dumps
    try:
        return bytes(dumps(plan))
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"the problem cannot be sent to other processes ({error}): define its functions at "
            "the top level of a module, or install cloudpickle"
        ) from error


class _Threads:
    """Workers that share our memory."""

    def __init__(self, plan: Plan, executor: Any, run: Run) -> None:
        self.plan, self.executor, self.run = plan, executor, run
        self.workers: int = getattr(executor, "_max_workers", run.workers)
        self.window = self.workers
        self.stop = threading.Event()

    @property
    def deadline(self) -> float:
        """By the wall clock, so that a task's time in the queue counts."""
        return time.time() + self.run.remaining()

    def submit(self, piece: _Piece, resend: bool) -> Any:
        return submit(self.executor, _draw, self.plan, piece, self.deadline, self.stop)

    def wait(self, tasks: list[Any]) -> list[Any]:
        return list(futures.wait(tasks, POLL_SECONDS, futures.FIRST_COMPLETED).done)


class _Processes(_Threads):
    """The first task for each worker carries the plan, and a worker that missed it asks again.

    One task a worker is in flight, so the one that asked is the one that is free.
    """

    def __init__(self, plan: Plan, executor: Any, run: Run) -> None:
        super().__init__(plan, executor, run)
        self.token, self.payload = uuid.uuid4().hex, _pickled(plan)
        self.submitted = 0

    def submit(self, piece: _Piece, resend: bool) -> Any:
        self.submitted += 1
        payload = self.payload if resend or self.submitted <= self.workers else None
        return submit(self.executor, draw_on_worker, self.token, payload, piece, self.deadline)


class _Dask(_Processes):
    """A small plan rides with each task, which is quickest. A larger one is a task's result and not
    scattered data, so it outlives a killed worker."""

    def __init__(self, plan: Plan, client: Any, run: Run) -> None:
        super().__init__(plan, client, run)
        slots = [[address] for address, count in client.nthreads().items() for _ in range(count)]
        # Dask favours a worker that already holds the plan, so each is asked for in turn.
        self.turns = cycle(slots)
        self.workers = max(1, len(slots))
        self.window = self.workers * (1 if run.remaining() < float("inf") else 2)
        self.held: Any = self.payload
        if len(self.payload) > SMALL_PLAN_BYTES:
            self.held = client.submit(bytes, self.payload, key=f"divsol-plan-{self.token}")

    def submit(self, piece: _Piece, resend: bool) -> Any:
        arguments = self.token, self.held, piece, self.deadline
        preferred = next(self.turns, None)
        return submit(
            self.executor,
            draw_on_worker,
            *arguments,
            pure=False,
            workers=preferred,
            allow_other_workers=preferred is not None,
        )

    def wait(self, tasks: list[Any]) -> list[Any]:
        from distributed import wait

        try:
            return list(wait(tasks, POLL_SECONDS, "FIRST_COMPLETED").done)
        except (TimeoutError, futures.CancelledError):
            return []


def _connect(plan: Plan, executor: Any, run: Run) -> _Threads:
    check_executor(executor)
    if is_dask(executor):
        return _Dask(plan, executor, run)
    if isinstance(executor, futures.ThreadPoolExecutor):
        return _Threads(plan, executor, run)
    return _Processes(plan, executor, run)


@contextmanager
def spread(
    plan: Plan, unpack: Callable[[Any], SampleStore], executor: Any, run: Run
) -> Iterator[Callable[[int, int], SampleStore]]:
    """Yield a function that draws like plan.draw, on the executor.

    `unpack` makes samples of the plain data that workers send back.
    """
    pool, stand_in = _connect(plan, executor, run), StandIn()
    running: dict[Any, _Piece] = {}

    def gather(pieces: list[_Piece], drawn: dict[int, SampleStore]) -> None:
        waiting = deque((piece, False) for piece in pieces if piece.first not in drawn)
        # Past the time limit, tasks that are under way get a moment to hand in what they have.
        while (waiting or running) and run.remaining() > -GRACE_SECONDS:
            while waiting and len(running) < pool.window:
                piece, resend = waiting.popleft()
                running[pool.submit(piece, resend)] = piece
            finished = pool.wait(list(running))
            if any(task.cancelled() for task in running):  # waiting does not notice that
                raise InputError(CANCELLED)
            for task in finished:
                piece, state = running.pop(task), task.result()
                if state is None:
                    waiting.appendleft((piece, True))
                else:
                    drawn[piece.first] = unpack(state)
            if run.expired() and drawn:
                waiting.clear()
            run.report(sum(map(len, drawn.values())))

    def draw(first: int, count: int) -> SampleStore:
        nonlocal pool
        size = -(-count // (TASKS_PER_WORKER * pool.workers * plan.block)) * plan.block
        pieces = [
            _Piece(at, min(size, first + count - at), plan.reference)
            for at in range(first, first + count, size)
        ]
        drawn: dict[int, SampleStore] = {}
        while True:
            try:
                gather(pieces, drawn)
                break
            except futures.BrokenExecutor:
                running.clear()
                pool = _connect(plan, stand_in.replace(pool.executor), run)
        # If the queue took all the time, the very first sample is still drawn, here.
        head, *tail = [drawn[at] for at in sorted(drawn)] or [plan.draw(first, 1, run)]
        return head.joined(tail)

    try:
        yield draw
    finally:
        for task in running:
            task.cancel()
        pool.stop.set()
        stand_in.close()
