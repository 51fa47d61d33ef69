"""How good the bounded samples are on real instances, and what refinement gains."""

import csv
import sys
from pathlib import Path

import numpy as np

import divsol
from common import CLASSES, cpu_timed, data_folder, heading, row, run_parts, timed

MAX_CITIES = 2392
# The published figure for linhp318 leaves out its fixed edge.
CLOSED_TOURS = {"linhp318": 45214}
PAPER_COUNTS = {"TSP-100": 32, "TSP-900": 16, "SPP-100": 21, "SPP-900": 38}
INSTANCES = 20


def known_values(folder: Path) -> dict[str, float]:
    with (folder / "optima.csv").open() as table:
        return {
            Path(cells[0]).stem: float(cells[1]) for cells in list(csv.reader(table))[1:]
        } | CLOSED_TOURS


def bounded(paths: list[Path]) -> None:
    known, gaps = known_values(paths[0].parent), []
    print(heading("Instance", "Best found", "Off the best known", "Samples", "D_min", "Seconds"))
    for path in paths:
        problem = divsol.read(path)
        if len(getattr(problem, "labels", ())) <= MAX_CITIES:
            seconds, result = timed(divsol.solve, problem, k=5, max_gap=0.05)
            gaps.append(abs(result.best.objective / known[path.stem] - 1))
            print(
                row(
                    path.stem,
                    f"{result.best.objective:.10g}",
                    f"{gaps[-1]:.2%}",
                    len(result.samples),
                    f"{result.diversity.min:.2f}",
                    f"{seconds:.1f}",
                ),
                flush=True,
            )
    print(f"\nMean {np.mean(gaps):.2%}, worst {max(gaps):.2%}, over {len(gaps)} instances")


def tours() -> None:
    bounded(sorted((data_folder() / "tsplib").glob("*.tsp")))


def packings() -> None:
    bounded(sorted(path for path in (data_folder() / "packing").iterdir() if path.suffix != ".csv"))


def packing_seeds() -> None:
    """The first sample is the reference, from the strong search alone."""
    folder = data_folder() / "packing"
    known = known_values(folder)
    print(heading("Instance", "Worst of five seeds, off the best known", "CPU s"))
    for path in sorted(path for path in folder.iterdir() if path.suffix != ".csv"):
        problem = divsol.read(path)
        runs = [cpu_timed(divsol.sample, problem, 1, max_gap=0.05, seed=seed) for seed in range(5)]
        worst = min(samples.objectives[0] for _, samples in runs)
        seconds = np.mean([seconds for seconds, _ in runs])
        print(row(path.stem, f"{1 - worst / known[path.stem]:.2%}", f"{seconds:.1f}"), flush=True)


def refinement() -> None:
    print(
        heading(
            "Class",
            "k",
            "D_min",
            "D_avg",
            "D_SP",
            "Mean objective: samples",
            "refined",
            "Added seconds",
        )
    )
    for name, k in PAPER_COUNTS.items():
        records = []
        for seed in range(INSTANCES):
            options = {"problem": CLASSES[name](seed), "k": k, "seed": seed, **divsol.PAPER}
            seconds, result = timed(divsol.solve, **options, refine=True)
            objectives = (
                result.samples.objectives.mean(),
                np.mean([s.objective for s in result.solutions]),
            )
            records.append(
                [
                    *(np.divide(result.diversity, result.baseline) - 1),
                    *objectives,
                    seconds - timed(divsol.solve, **options)[0],
                ]
            )
        means = np.mean(records, axis=0)
        print(
            row(
                name,
                k,
                *(f"{gain:.2%}" for gain in means[:3]),
                f"{means[3]:.5g}",
                f"{means[4]:.5g}",
                f"{means[5]:.1f}",
            ),
            flush=True,
        )


if __name__ == "__main__":
    run_parts([tours, packings, packing_seeds, refinement], sys.argv[1:])
