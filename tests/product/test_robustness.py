"""No call crashes the interpreter, hangs, or allocates past a limit."""

import multiprocessing
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest

import divsol
from divsol import _core, instances
from divsol._base.run import Run

linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="needs fork, signals and resource limits"
)

SQUARE = divsol.jaccard(np.random.default_rng(0).random((12, 9)) < 0.5)
ODD_VALUES = [
    None,
    "ab",
    3,
    -1,
    2**70,
    np.nan,
    [],
    [[]],
    [[1], [1, 2]],
    {1: 2},
    [-1],
    [99],
    [[0, 99]],
    [0.5],
    object(),
    np.array(1.0),
    np.zeros((0, 0)),
    np.zeros((2, 2, 2)),
    np.full((3, 2), np.nan),
    np.full((3, 3), 1e308),
    np.eye(2, dtype=complex),
    np.array([["a", "b"]]),
    np.array([[None, 1]]),
    SQUARE[::-2, ::-2],
    SQUARE.astype(">f4"),
    np.broadcast_to(0.0, (4, 4)),
    np.ma.masked_equal(SQUARE, 0),
]
CALLS = [
    divsol.jaccard,
    divsol.cluster,
    divsol.diversity,
    divsol.solve,
    divsol.read,
    divsol.load,
    divsol.MIP,
    divsol.Solution,
    instances.grid,
    lambda x: divsol.select(x, [[0]]),
    lambda x: divsol.select(SQUARE, x),
    lambda x: divsol.select(SQUARE, [x]),
    lambda x: divsol.select(SQUARE, [], keep=x),
    lambda x: divsol.solve(divsol.TSP(x), n=3),
    lambda x: divsol.solve(divsol.TSP(distances=x), n=3),
    lambda x: divsol.TSP([[0, 0]], labels=x),
    lambda x: divsol.solve(divsol.SetPacking(x), n=3),
    lambda x: divsol.SetPacking([[1]], x),
    lambda x: divsol.solve(divsol.Pool(x)),
    lambda x: divsol.Pool([{1}], x),
    lambda x: divsol.ShortestPath(x, 0, 1),
    lambda x: divsol.ShortestPath([(0, 1, 1)], x, 1),
    lambda x: divsol.ShortestPath([(0, 1, x)], 0, 1),
    lambda x: divsol.ShortestPath([(0, 1, 1)], 0, 1, coordinates=x),
    lambda x: divsol.sample(instances.tsp(5), 2, require=[x]),
    lambda x: divsol.sample(instances.grid(2), 2, forbid=[x]),
    lambda x: divsol.sample(divsol.Sampler(lambda rng: x), 2),
]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_odd_values_give_a_result_or_an_input_error():
    escaped = []
    for (at, call), value in product(enumerate(CALLS), ODD_VALUES):
        try:
            call(value)
        except divsol.InputError:
            pass
        except Exception as error:
            escaped.append((at, repr(value)[:30], error))
    assert escaped == []


def test_strides_and_byte_order_are_read_rightly():
    expected = divsol.diversity(SQUARE[::2, ::2].copy())
    assert (
        divsol.diversity(SQUARE[::2, ::2])
        == divsol.diversity(SQUARE.astype(">f8").T[::2, ::2])
        == expected
    )


def tours(metric, cities, required=()):
    return _core.tour_sampler(
        metric=metric,
        values=np.zeros((cities, 2)),
        use_sweep=True,
        required=required,
        forbidden=[],
        run=Run(),
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda: _core.jaccard_sets(rows=([0, 5], [1]), columns=None, universe=9, run=Run()),
        lambda: _core.jaccard_sets(
            rows=([0, 1], [1]), columns=([0, 1], [9]), universe=9, run=Run()
        ),
        lambda: _core.select(
            SQUARE,
            clusters=[np.array([12])],
            criterion="sp",
            beta=10,
            count=None,
            keep=[],
            seed=0,
            is_unchecked=True,
            run=Run(),
        ),
        lambda: tours("matrix", 3),
        lambda: tours("euclidean", 3, [(0, 3)]),
        lambda: _core.refine(
            tours("euclidean", 4),
            states=([0, 4], [0, 0, 1, 7]),
            costs=[1],
            settings=_core.RefineSettings(beta=10, ceiling=9, tries=9, keep=[], seed=0),
            spacing=_core.Spacing(least=0, ignored=[], unit=None, weigh=None),
            run=Run(),
        ),
    ],
)
def test_the_extension_checks_its_own_indices(call):
    with pytest.raises(divsol.InputError):
        call()


def solved(seed):
    return divsol.solve(instances.tsp(50), n=300, seed=seed, workers=2).to_dict()


def test_two_threads_solve_at_once():
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(solved, range(6))) == list(map(solved, range(6)))


@linux_only
def test_fork_after_a_solve():
    before = solved(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(solved, [0]).get(60) == before


@linux_only
@pytest.mark.parametrize(
    "endless",
    [
        "divsol.sample(divsol.instances.tsp(60_000), 100)",
        "divsol.solve(divsol.instances.rectangles(30, 900), n=50, k=5, refine=True, "
        "refine_tries=10**14)",
    ],
)
def test_ctrl_c_stops_work_that_would_take_hours(endless):
    # A job in the background inherits an ignored SIGINT, so the handler is set by hand.
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with subprocess.Popen(
        [sys.executable, "-c", f"{handler}; import divsol; print(flush=True); {endless}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            process.stdout.readline()
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()


@linux_only
def test_input_past_a_limit_is_refused_under_a_cap_on_memory_and_time(write):
    files = [
        write(
            "a.tsp", "DIMENSION: 4000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"
        ),
        write(
            "b.tsp",
            "DIMENSION: 90000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
            "EDGE_WEIGHT_SECTION\n1\n",
        ),
        write("a.gr", "p sp 2000000000 1\na 1 2 3\n"),
        write("a.dat", "1 2000000000\n1\n"),
        write("a.cats", "goods 1\nbids 2000000000\n"),
        write("a.tntp", "<NUMBER OF NODES> 9\n<NUMBER OF LINKS> 9000000000\n<END OF METADATA>\n"),
    ]
    script = """
import os, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import numpy as np, divsol
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
huge = np.broadcast_to(0.0, (10**5, 10**5))
calls = [lambda path=path: divsol.read(path) for path in sys.argv[1:]]
calls += [lambda step=step: step(huge) for step in (divsol.cluster, divsol.jaccard, divsol.Pool)]
calls += [lambda: divsol.TSP(distances=huge)]
calls += [lambda: divsol.solve(divsol.instances.tsp(9), n=10**7)]
calls += [lambda: divsol.sample(divsol.instances.tsp(10**5), 20_000)]
for call in calls:
    try:
        call()
    except divsol.InputError as error:
        print(error)
"""
    lines = subprocess.check_output([sys.executable, "-c", script, *files], text=True).splitlines()
    assert len(lines) == len(files) + 6
    assert all("past the limit" in line for line in lines)
