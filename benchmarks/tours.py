"""Tours: real distances, large instances and executors.

Each figure is the median of runs that take turns. For `large`, DIVSOL_OTHER may name the Python
of an environment with another version of divsol, to compare with.
"""

import json
import multiprocessing
import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import numpy as np

import divsol
from common import CLASSES, cpu_timed, data_folder, heading, row, run_parts, timed

STOPS = 500
LARGE = {
    "pr1002 within 5%": ("pr1002", {"max_gap": 0.05, "workers": 1}),
    "pr1002 within 5%, k = 5": ("pr1002", {"max_gap": 0.05, "k": 5, "workers": 1}),
    "usa13509, two threads": ("usa13509", {"workers": 2}),
}
SOLVE = """
import json, sys, time
import divsol
problem, started = divsol.read(sys.argv[1]), time.perf_counter()
result = divsol.solve(problem, **json.loads(sys.argv[2]))
solved = time.perf_counter()
result.summary()
seconds = [solved - started, time.perf_counter() - started]
apart = divsol.jaccard(result.samples[:20])
quality = [result.best.objective, result.samples.objectives.mean(), apart.sum() / (20 * 19)]
print(json.dumps(seconds + quality))
"""


def medians(works: Iterable[Callable[[], Any]], rounds: int) -> Any:
    works = list(works)
    return np.median([[work() for work in works] for _ in range(rounds)], axis=0)


def sampling_seconds(problem: Any, n: int = 1000, clock: Any = timed, **settings: Any) -> float:
    return float(clock(divsol.sample, problem, n, workers=1, **settings)[0])


def real_distances() -> None:
    """Each kind of distance against a plane with the same coordinates."""
    rng = np.random.default_rng(0)
    degrees = rng.uniform((47, 12), (49.7, 16), (STOPS, 2))
    plane = degrees * (111.2, 111.2 * np.cos(np.radians(48.35)))
    world = np.c_[np.degrees(np.arcsin(rng.uniform(-1, 1, STOPS))), rng.uniform(-180, 180, STOPS)]
    matrix = np.linalg.norm(plane - plane[:, None], axis=2)
    noise = np.triu(rng.random(matrix.shape), 1)
    noise += noise.T
    gr666: Any = divsol.read(data_folder() / "tsplib/gr666.tsp")
    cases = {
        "Haversine, 300 km": (divsol.TSP(degrees, metric="haversine"), plane),
        "GEO, 300 km": (divsol.TSP(np.trunc(degrees) + degrees % 1 * 0.6, metric="geo"), plane),
        "Haversine, the world": (divsol.TSP(world, metric="haversine"), world),
        "gr666": (gr666, gr666.points),
        "A matrix": (divsol.TSP(distances=matrix), plane),
        "A matrix, with detours of up to 50%": (
            divsol.TSP(distances=matrix * (1 + noise / 2)),
            plane,
        ),
        "A matrix of random numbers": (divsol.TSP(distances=noise), plane),
    }
    print(heading(f"300 samples of {STOPS} stops", "CPU s", "On a plane", "Ratio"))
    for name, (problem, points) in cases.items():
        pair = problem, divsol.TSP(points)
        own, flat = medians((partial(sampling_seconds, one, 300, cpu_timed) for one in pair), 5)
        print(row(name, f"{own:.3f}", f"{flat:.3f}", f"{own / flat:.2f}×"), flush=True)
    tours = [
        [tour.value for tour in divsol.sample(problem, 50)]
        for problem in (cases["A matrix"][0], divsol.TSP(plane))
    ]
    print(f"\nThe matrix gives the plane's tours: {tours[0] == tours[1]}")


def solve_with(python: str, instance: str, settings: dict[str, Any]) -> Any:
    path = data_folder() / "tsplib" / f"{instance}.tsp"
    return json.loads(subprocess.check_output([python, "-c", SOLVE, path, json.dumps(settings)]))


def large() -> None:
    pythons = {"this": sys.executable}
    if "DIVSOL_OTHER" in os.environ:
        pythons["other"] = os.environ["DIVSOL_OTHER"]
    times = "`solve` (s)", "With the summary (s)"
    print(heading("n = 1000", "Version", *times, "Best", "Mean sample", "Samples' distance"))
    for name, case in LARGE.items():
        found = medians((partial(solve_with, python, *case) for python in pythons.values()), 3)
        for version, (solving, whole, best, mean, apart) in zip(pythons, found, strict=True):
            cells = f"{solving:.2f}", f"{whole:.2f}", f"{best:.0f}", f"{mean:.0f}", f"{apart:.3f}"
            print(row(name, version, *cells), flush=True)


def busy_draw(rng: np.random.Generator) -> set[int]:
    return {sum(x * x for x in range(25_000)) % 7, int(rng.integers(100))}


def executors() -> None:
    from distributed import Client, LocalCluster

    def compare(name: str, executor: Any) -> None:
        cells = []
        for problem in (CLASSES["TSP-900"](0), divsol.Sampler(busy_draw)):
            works = [partial(sampling_seconds, problem, executor=one) for one in (None, executor)]
            works[1]()  # the workers import divsol
            local, spread = medians(works, 5)
            cells.append(f"{local / spread:.2f}×")
        idle = partial(sampling_seconds, divsol.instances.grid(2), 8, executor=executor)
        print(row(name, *cells, f"{medians([idle], 9)[0] * 1e3:.0f}"), flush=True)

    print(
        heading("Two workers against one thread", "TSP-900", "A Python sampler", "Idle call (ms)")
    )
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        compare("Process pool", pool)
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        compare("Dask", client)


if __name__ == "__main__":
    print(f"{divsol.simd()} kernels")
    run_parts([real_distances, large, executors], sys.argv[1:])
