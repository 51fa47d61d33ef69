"""Pools of up to a million solutions, from the array to the report, on one thread."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import divsol
from common import ROOT, cpu_timed, heading, measured, row, run_parts

sys.path.append(str(ROOT / "tests"))
from planted import adjusted_rand_index, labels_of, planted_in_bulk

SHARES = np.array([0.4, 0.25, 0.15, 0.1, 0.06, 0.035, 0.005])
SHAPES = {"40 of 300": (300, 40), "300 of 2,000": (2000, 300)}


def rare_family_found(clusters: list[np.ndarray], labels: np.ndarray) -> float:
    """The best Jaccard similarity of a cluster with the smallest planted family."""
    is_rare = labels == labels.max()
    both = np.array([is_rare[members].sum() for members in clusters])
    return float((both / (is_rare.sum() + np.array(list(map(len, clusters))) - both)).max())


def through_to_the_report(count: int, shape: str, k: int | None) -> tuple[float, ...]:
    matrix, labels = planted_in_bulk((SHARES * count).round().astype(int), 0.15, 0, *SHAPES[shape])
    costs = 100 + labels + np.random.default_rng(1).exponential(5, count)
    with threadpool_limits(1), tempfile.TemporaryDirectory() as folder:
        solving, result = cpu_timed(
            lambda: divsol.solve(divsol.Pool(matrix, costs), k=k, workers=1)
        )
        telling, _ = cpu_timed(lambda: (result.summary(), result.report(Path(folder, "pool.html"))))
    clusters = [cluster.members for cluster in result.clusters]
    agreement = adjusted_rand_index(labels, labels_of(clusters, count))
    return solving, solving + telling, agreement, rare_family_found(clusters, labels)


def sizes() -> None:
    columns = ("`solve` (s)", "With the report (s)", "Peak GB", "Rand index", "Rare family")
    print(heading("Solutions", "Elements", "k", *columns))
    for shape in SHAPES:
        for k in (None, 5):
            for count in (10_000, 100_000, 1_000_000):
                if count == 1_000_000 and k is None and shape != "40 of 300":
                    continue
                (solving, whole, *scores), peak = measured(through_to_the_report, count, shape, k)
                figures = f"{solving:.1f}", f"{whole:.1f}", f"{peak:.2f}"
                scores = [f"{score:.3f}" for score in scores]
                print(row(f"{count:,}", shape, k or "", *figures, *scores), flush=True)


def rare_families() -> None:
    """100,000 solutions, of which 0.5% are one family beside 2 to 30 equal ones."""
    scores = []
    for seed, (families, noise) in enumerate(
        (f, n) for f in (2, 5, 12, 30) for n in (0.05, 0.15, 0.3)
    ):
        matrix, labels = planted_in_bulk([99_500 // families] * families + [500], noise, seed)
        result = divsol.solve(divsol.Pool(matrix), k=2, seed=seed)
        clusters = [cluster.members for cluster in result.clusters]
        agreement = adjusted_rand_index(labels, labels_of(clusters, len(labels)))
        scores.append((agreement, rare_family_found(clusters, labels)))
        print(row(families, noise, *(f"{score:.3f}" for score in scores[-1])), flush=True)
    worst = np.min(scores, axis=0)
    print(f"\nAt worst: a Rand index of {worst[0]:.3f}, and {worst[1]:.3f} for the rare family")


if __name__ == "__main__":
    run_parts([sizes, rare_families], sys.argv[1:])
