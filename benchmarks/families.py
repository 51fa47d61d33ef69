"""How well planted families are recovered, beside HDBSCAN, and what choosing delta costs."""

import sys
from itertools import product

import numpy as np
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score

import divsol
from common import CLASSES, ROOT, cpu_timed, heading, row, run_parts

sys.path.append(str(ROOT / "tests"))
from planted import family_sizes, labels_of, planted

SAMPLES, SEEDS = 1000, range(2)
FAMILIES, NOISES = (2, 3, 5, 10, 25, 50), (0, 0.05, 0.15, 0.3)


def hdbscan(distances: np.ndarray) -> list[np.ndarray]:
    labels = HDBSCAN(min_cluster_size=5, metric="precomputed", copy=True).fit_predict(distances)
    return [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]


METHODS = {
    '`delta="auto"`': lambda distances: divsol.cluster(distances, delta="auto", workers=1),
    "`delta=0.1`": lambda distances: divsol.cluster(distances, workers=1),
    "HDBSCAN": hdbscan,
}


def recovery() -> None:
    scores, seconds = [], []
    cases = list(product(FAMILIES, NOISES, (False, True), SEEDS))
    for families, noise, is_skewed, seed in cases:
        matrix, truth = planted(family_sizes(families, SAMPLES, is_skewed), noise, seed)
        distances = divsol.jaccard(matrix)
        runs = [cpu_timed(method, distances) for method in METHODS.values()]
        seconds.append([own for own, _ in runs])
        scores.append([adjusted_rand_score(truth, labels_of(own, len(truth))) for _, own in runs])
    print(
        heading(
            f"Adjusted Rand index, {len(cases)} cases",
            "Mean",
            "Worst",
            "Cases under 0.85",
            "Median ms",
        )
    )
    for name, own, times in zip(METHODS, np.transpose(scores), np.transpose(seconds), strict=True):
        print(
            row(
                name,
                f"{own.mean():.3f}",
                f"{own.min():.3f}",
                (own < 0.85).sum(),
                f"{np.median(times) * 1e3:.1f}",
            )
        )
    ratios = np.divide(*np.transpose(seconds)[:2])
    print(
        f'\n"auto" takes {np.median(ratios):.1f}× the time of 0.1, and at most {ratios.max():.1f}×'
    )


def cost() -> None:
    print(heading("Class", '`delta="auto"` over 0.1, in time'))
    for name, make in CLASSES.items():
        distances = divsol.jaccard(divsol.sample(make(0)))
        rounds = [
            [cpu_timed(method, distances)[0] for method in list(METHODS.values())[:2]]
            for _ in range(9)
        ]
        print(row(name, f"{np.divide(*np.median(rounds, axis=0)):.1f}×"))


if __name__ == "__main__":
    run_parts([recovery, cost], sys.argv[1:])
