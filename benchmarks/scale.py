"""Large inputs, explanations, Ctrl-C and the time to import."""

import signal
import subprocess
import sys
import time
from typing import Any

import numpy as np

import divsol
from common import data_folder, heading, measured, row, run_parts, timed
from divsol import instances

LARGE = {
    "9,000 stops, n = 1,000": lambda: (divsol.TSP(instances.tsp(9000).points), 1000),
    "9,000 rectangles, n = 1,000": lambda: (instances.rectangles(95, 9000), 1000),
    "Grid of 9,025 nodes, n = 1,000": lambda: (instances.grid(95), 1000),
    "SPP-900, n = 10,000": lambda: (instances.rectangles(30, 900), 10_000),
    "SP-Grid-900, n = 20,000": lambda: (instances.grid(30), 20_000),
}


def solve_large(name: str) -> float:
    problem, n = LARGE[name]()
    return timed(lambda: divsol.solve(problem, n=n).summary())[0]


def sizes() -> None:
    print(heading("`solve` and summary", "Seconds", "Peak GB"))
    for name in LARGE:
        seconds, gigabytes = measured(solve_large, name)
        print(row(name, f"{seconds:.1f}", f"{gigabytes:.2f}"), flush=True)


def decisions() -> None:
    result = divsol.solve(divsol.read(data_folder() / "tsplib/pr1002.tsp"), max_gap=0.05)
    seconds, found = timed(result.decisions)
    edges = np.median([len(decision.elements) for decision in found])
    print(
        f"\npr1002 within 5%: {len(found)} decisions of {edges:g} edges (median) in {seconds:.1f} s"
    )


def interruption() -> None:
    """An alarm every 10 ms is served exactly when Ctrl-C would be."""

    def longest_wait(work: Any, *arguments: Any, **options: Any) -> Any:
        served = [time.perf_counter()]
        signal.signal(signal.SIGALRM, lambda *_: served.append(time.perf_counter()))
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
        result = work(*arguments, **options)
        signal.setitimer(signal.ITIMER_REAL, 0)
        waits.append(np.diff([*served, time.perf_counter()]).max())
        return result

    waits: list[float] = []
    longest_wait(divsol.solve, instances.tsp(100), n=10_000, refine=True)
    longest_wait(divsol.solve, instances.tsp(100), n=5000, criterion="min")
    longest_wait(divsol.solve, divsol.TSP(instances.tsp(30_000).points), n=20, k=3, max_gap=0.2)
    longest_wait(divsol.solve, instances.rectangles(95, 9000), n=100, max_gap=0.1)
    longest_wait(divsol.solve, instances.grid(1000), n=10, k=3)
    print(f"\nThe longest wait for Ctrl-C, in five large runs: {max(waits):.2f} s")


def importing() -> None:
    times = [
        [
            timed(subprocess.check_call, [sys.executable, "-c", code])[0]
            for code in ("pass", "import numpy", "import divsol")
        ]
        for _ in range(30)
    ]
    bare, numpy, own = np.min(times, axis=0)
    print(
        f"\nimport divsol: {(own - bare) * 1e3:.0f} ms, {(own - bare) / (numpy - bare):.2f}× "
        "import numpy"
    )


if __name__ == "__main__":
    run_parts([sizes, decisions, interruption, importing], sys.argv[1:])
