import multiprocessing
import os
import pickle
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import divsol
from crashing import exit_at_once
from divsol import instances

MODEL = (
    "Maximize\n 3 a + 3 b + 2 c + 2 d + e\nSubject To\n a + b + c + d + e <= 3\nBinary\n"
    " a b c d e\nEnd\n"
)


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


def cluster():
    return LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        with cluster() as local, Client(local) as client:
            yield client
    else:
        with ThreadPoolExecutor(2) if request.param == "threads" else processes() as pool:
            yield pool


@pytest.fixture
def problems(write):
    lambdas = divsol.Sampler(
        lambda rng: divsol.Solution(rng.choice(9, 3).tolist(), 9 + rng.random())
    )
    return [
        instances.tsp(30),
        instances.grid(7),
        instances.rectangles(8, 50),
        divsol.MIP(write("m.lp", MODEL)),
        lambdas,
    ]


def test_the_result_equals_the_local_one(executor, problems):
    for problem in problems:
        local, remote = (
            divsol.solve(problem, n=150, k=3, max_gap=0.2, executor=where)
            for where in (None, executor)
        )
        assert remote.samples == local.samples
        assert remote.to_dict() == local.to_dict()


def test_problems_and_results_pickle(problems):
    for problem in problems[:-1]:
        result = divsol.solve(problem, n=60, k=2, max_gap=0.2)
        assert divsol.sample(pickle.loads(pickle.dumps(problem)), 60, max_gap=0.2) == result.samples
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_an_exception_comes_back(executor):
    with pytest.raises(ZeroDivisionError):
        divsol.sample(divsol.Sampler(lambda rng: 1 / 0), 10, executor=executor)


def test_the_problem_reaches_each_worker_once(executor, tmp_path):
    log = tmp_path / "arrivals"
    log.touch()

    class Witness:
        def __call__(self, rng):
            return {rng.integers(9)}

        def __getstate__(self):
            return {"log": str(log)}

        def __setstate__(self, state):
            with open(state["log"], "a") as stream:
                print(os.getpid(), file=stream)

    divsol.sample(divsol.Sampler(Witness()), 400, executor=executor)
    arrivals = Counter(log.read_text().split())
    assert set(arrivals.values()) == (set() if isinstance(executor, ThreadPoolExecutor) else {1})


def test_tasks_after_the_first_do_not_carry_the_problem():
    sizes = []

    class Metered(ProcessPoolExecutor):
        def submit(self, function, *arguments):
            sizes.append(len(pickle.dumps(arguments)))
            return super().submit(function, *arguments)

    with Metered(1, multiprocessing.get_context("spawn")) as pool:
        divsol.sample(instances.tsp(300), 40, executor=pool)
    assert sizes[0] > 4800 > 200 > max(sizes[1:])


def fatal_once(marker):
    home = os.getpid()

    def draw(rng):
        chosen = set(rng.choice(20, 4).tolist())
        if os.getpid() != home and rng.random() < 0.02 and not marker.exists():
            marker.touch()
            os._exit(1)
        return chosen

    return divsol.Sampler(draw)


def test_a_killed_dask_worker_changes_nothing(tmp_path, monkeypatch):
    problem = fatal_once(tmp_path / "died")
    monkeypatch.setattr("divsol._method.executors.SMALL_PLAN_BYTES", 0)
    with cluster() as local, Client(local) as client:
        assert divsol.sample(problem, 400, executor=client) == divsol.sample(problem, 400)
    assert (tmp_path / "died").exists()


def test_a_killed_pool_worker_changes_nothing(tmp_path):
    problem = fatal_once(tmp_path / "died")
    with processes() as pool, pytest.warns(UserWarning, match="a worker died"):
        assert divsol.sample(problem, 400, executor=pool) == divsol.sample(problem, 400)


@pytest.mark.filterwarnings("ignore:a worker died")
@pytest.mark.parametrize("is_many", [False, True])
def test_a_sampler_that_kills_its_worker_never_runs_here(is_many):
    problem = divsol.Sampler(exit_at_once)
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool,
        pytest.raises(divsol.InputError, match="may crash"),
    ):
        next(divsol.solve_many([problem], executor=pool)) if is_many else divsol.sample(
            problem, executor=pool
        )


@pytest.fixture
def busy():
    """A pool whose only thread is taken until the test ends."""
    release = threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(release.wait, 60)
        yield pool
        release.set()


def test_cancelled_tasks_raise(busy):
    threading.Timer(0.2, lambda: busy.shutdown(wait=False, cancel_futures=True)).start()
    with pytest.raises(divsol.InputError, match="shut down"):
        divsol.sample(instances.tsp(20), executor=busy)


@pytest.fixture
def ctrl_c():
    """Presses Ctrl-C as soon as a condition holds."""

    def press(is_due):
        try:
            wait_until(is_due)
        finally:
            signal.raise_signal(signal.SIGINT)

    # A job in the background inherits an ignored SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda is_due: threading.Thread(target=press, args=[is_due]).start()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_cancels_what_is_pending(executor, ctrl_c, tmp_path):
    log, release = tmp_path / "draws", tmp_path / "release"
    log.touch()

    def draw(rng):
        with log.open("a") as stream:
            stream.write(".")
        while not release.exists():
            time.sleep(0.01)
        return {1}

    ctrl_c(lambda: len(log.read_text()) == 2)
    try:
        with pytest.raises(KeyboardInterrupt):
            divsol.sample(divsol.Sampler(draw), 800, executor=executor)
        if isinstance(executor, Client):  # its workers learn of that a moment later
            wait_until(
                lambda: (
                    not any(executor.run(lambda dask_worker: len(dask_worker.state.ready)).values())
                )
            )
    finally:
        release.touch()
    assert len(divsol.sample(instances.tsp(20), 50, executor=executor)) == 50
    assert 2 <= len(log.read_text()) <= 2 * 128  # the two tasks that were under way, at most


def wait_until(holds):
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_ctrl_c_takes_a_task_out_of_the_queue(busy, ctrl_c):
    ctrl_c(lambda: busy._work_queue.qsize() and not time.sleep(0.05))
    with pytest.raises(KeyboardInterrupt):
        divsol.sample(instances.tsp(20), executor=busy)
    assert busy._work_queue.get_nowait().future.cancelled()


def test_ctrl_c_frees_a_thread_that_is_at_work(ctrl_c):
    started = threading.Event()

    def draw(rng):
        started.set()
        time.sleep(0.01)
        return {1}

    with ThreadPoolExecutor(1) as pool:
        ctrl_c(started.is_set)
        with pytest.raises(KeyboardInterrupt):
            divsol.sample(divsol.Sampler(draw), 10_000, executor=pool)
        assert pool.submit(int).result(timeout=10) == 0


def test_a_large_problem_reaches_the_workers(executor):
    problem = divsol.TSP(distances=np.random.default_rng(0).random((100, 100)))
    assert divsol.sample(problem, 20, executor=executor) == divsol.sample(problem, 20)


def test_time_in_the_queue_counts(busy):
    with pytest.warns(UserWarning, match="time limit"):
        assert len(divsol.sample(instances.tsp(20), executor=busy, time_limit=0.1)) == 1


def test_a_cluster_names_the_client_that_is_needed():
    with cluster() as local, pytest.raises(divsol.InputError, match=r"Client\(cluster\)"):
        divsol.sample(instances.tsp(20), executor=local)


def test_a_moved_reference_reaches_the_workers(executor):
    problem = divsol.LocalSearch(
        lambda rng: int(rng.integers(1000)),
        lambda *_: (),
        lambda x: 1000 + x,
        elements=lambda x: [x],
    )
    options = {"n": 200, "max_gap": 0.5}
    assert divsol.sample(problem, **options, executor=executor) == divsol.sample(problem, **options)
