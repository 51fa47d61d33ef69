"""divsol against the plain transcription, with n = 1000 on one thread."""

import sys

import numkong
import numpy as np
from threadpoolctl import threadpool_limits

import divsol
import plain
from common import CLASSES, bench, cpu_timed, heading, row, run_parts, timed

N = 1000


def plain_sets(name: str) -> tuple[float, list[list[int]]]:
    seconds, *lines = bench("plain", name, N).splitlines()
    return float(seconds), [list(map(int, line.split())) for line in lines]


def one_round(name: str, problem: object) -> list[tuple[float, float]]:
    """Plain's and divsol's CPU seconds for sampling, clustering, selection and the whole.

    The two take turns, so that a change in the machine's speed hits both.
    """
    plain_sampling, sets = plain_sets(name)
    sampling, _ = cpu_timed(divsol.sample, problem, N, workers=1)
    measuring, rough = cpu_timed(plain.jaccard, sets)
    exact = divsol.jaccard(list(map(set, sets)))
    plain_clustering, clusters = cpu_timed(plain.cluster, rough)
    clustering, _ = cpu_timed(divsol.cluster, exact, workers=1)
    plain_selection, _ = cpu_timed(plain.select, rough, clusters)
    selection, _ = cpu_timed(divsol.select, exact, clusters, workers=1)
    whole, _ = cpu_timed(solved, problem)
    return [
        (plain_sampling, sampling),
        (plain_clustering, clustering),
        (plain_selection, selection),
        (plain_sampling + measuring + plain_clustering + plain_selection, whole),
    ]


def solved(problem: object) -> tuple[list[divsol.Solution], divsol.Diversity]:
    result = divsol.solve(problem, n=N, workers=1, **divsol.PAPER)
    return result.solutions, result.diversity


def steps() -> None:
    ratios = ("Sampling", "Clustering", "Selection", "Whole `solve`")
    print(heading("Class", *ratios, "Plain (s)", "divsol (s)"))
    for name, make in CLASSES.items():
        count = 9 if name.endswith("100") else 3
        rounds = np.array([one_round(name, make(0)) for _ in range(count)])
        cells = [f"{ratio:.1f}×" for ratio in np.median(rounds[..., 0] / rounds[..., 1], axis=0)]
        cells += [f"{seconds:.3f}" for seconds in np.median(rounds[:, -1], axis=0)]
        print(row(name, *cells), flush=True)


def jaccard() -> None:
    print(heading("Jaccard, 1000 × 1024 bits", "numkong (ms)", "divsol (ms)", "Ratio"))
    for density in (0.5, 0.1):
        bits = np.random.default_rng(0).random((N, 1024)) < density
        packed = np.packbits(bits, axis=1)
        peer, theirs = timed(numkong.jaccards_symmetric, packed, dtype="uint1", repeats=50)
        own, ours = timed(divsol.jaccard, bits, workers=1, repeats=50)
        np.testing.assert_allclose(np.triu(np.asarray(theirs)), np.triu(ours), atol=1e-6)
        print(
            row(f"{density:.0%} set", f"{peer * 1e3:.2f}", f"{own * 1e3:.2f}", f"{peer / own:.2f}×")
        )


def threads() -> None:
    problem = CLASSES["TSP-900"](0)
    rounds = [
        [timed(divsol.solve, problem, workers=count)[0] for count in (1, 2)] for _ in range(5)
    ]
    one, two = np.median(rounds, axis=0)
    print(f"\nTSP-900: {one:.2f} s on one thread and {two:.2f} s on two, {one / two:.2f}×")


if __name__ == "__main__":
    print(f"{divsol.simd()} kernels")
    with threadpool_limits(1):
        run_parts([steps, jaccard, threads], sys.argv[1:])
