"""divsol against the plain transcription, with n = 1000 on one thread."""

import sys

import numkong
import numpy as np
from threadpoolctl import threadpool_limits

import divsol
import plain
from common import CLASSES, bench, cpu_timed, heading, measured, row, run_parts, timed

N = 1000


def plain_sets(name: str) -> tuple[float, list[list[int]]]:
    seconds, *lines = bench("plain", name, N).splitlines()
    return float(seconds), [list(map(int, line.split())) for line in lines]


def one_round(name: str, problem: object) -> list[tuple[float, float]]:
    """Plain's and divsol's seconds for sampling, clustering, selection and the whole.

    Each pair is timed back to back, so that a change in the machine's speed hits both.
    """
    plain_sampling, sets = plain_sets(name)
    sampling = plain_sampling, timed(divsol.sample, problem, N, workers=1, repeats=2)[0]
    whole, _ = timed(solved, problem, repeats=2)
    measuring, rough = timed(plain.jaccard, sets, repeats=2)
    exact = divsol.jaccard(list(map(set, sets)))
    plain_clustering, clusters = timed(plain.cluster, rough, repeats=2)
    clustering = plain_clustering, timed(divsol.cluster, exact, workers=1, repeats=2)[0]
    repeats = 5 if len(set(map(frozenset, sets))) < N / 4 else 1
    plain_selection, _ = timed(plain.select, rough, clusters, repeats=repeats)
    selection = (
        plain_selection,
        timed(divsol.select, exact, clusters, workers=1, repeats=repeats)[0],
    )
    return [
        sampling,
        clustering,
        selection,
        (plain_sampling + measuring + plain_clustering + plain_selection, whole),
    ]


def solved(problem: object, n: int = N) -> tuple[list[divsol.Solution], divsol.Diversity]:
    result = divsol.solve(problem, n=n, workers=1, **divsol.PAPER)
    return result.solutions, result.diversity


def steps() -> None:
    print(
        heading(
            "Class",
            "Sampling",
            "Clustering",
            "Selection",
            "Whole `solve`",
            "Plain (s)",
            "divsol (s)",
        )
    )
    for name, make in CLASSES.items():
        rounds = np.array(
            [one_round(name, make(0)) for _ in range(5 if name.endswith("100") else 1)]
        )
        ratios = np.median(rounds[..., 0] / rounds[..., 1], axis=0)
        seconds = np.median(rounds[:, -1], axis=0)
        print(
            row(name, *(f"{ratio:.1f}×" for ratio in ratios), *(f"{time:.3f}" for time in seconds)),
            flush=True,
        )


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


def real_distances() -> None:
    """The same 500 stops, in a region of 300 km, by each kind of distance."""
    degrees = np.random.default_rng(0).uniform((47, 12), (49.7, 16), (500, 2))
    plane = degrees * (111.2, 111.2 * np.cos(np.radians(48.35)))
    problems = {
        "A plane": divsol.TSP(plane),
        "Haversine": divsol.TSP(degrees, metric="haversine"),
        "GEO": divsol.TSP(np.trunc(degrees) + degrees % 1 * 0.6, metric="geo"),
        "A matrix": divsol.TSP(distances=np.linalg.norm(plane - plane[:, None], axis=2)),
    }
    rounds = [
        [cpu_timed(divsol.sample, own, 200, workers=1)[0] for own in problems.values()]
        for _ in range(5)
    ]
    seconds = np.median(rounds, axis=0)
    print(heading("200 samples of 500 stops", "CPU s", "Over a plane"))
    for name, own in zip(problems, seconds, strict=True):
        print(row(name, f"{own:.2f}", f"{own / seconds[0]:.1f}×"))


def solve_many(n: int) -> float:
    return timed(solved, CLASSES["TSP-100"](0), n)[0]


def many_samples() -> None:
    base = one_round("TSP-100", CLASSES["TSP-100"](0))[-1][0]
    seconds, gigabytes = measured(solve_many, 10 * N)
    print(
        f"\nTSP-100, n = 10,000: {seconds:.1f} s, {seconds / base:.1f}× plain at n = 1000; "
        f"{gigabytes:.2f} GB"
    )


if __name__ == "__main__":
    print(f"{divsol.simd()} kernels")
    with threadpool_limits(1):
        run_parts([steps, real_distances, jaccard, threads, many_samples], sys.argv[1:])
