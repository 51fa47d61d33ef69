"""Options chosen for value: what they cost, how exact selection is, and how long it takes."""

import sys
from itertools import permutations

import numpy as np

import divsol
from common import cpu_timed, data_folder, heading, row, run_parts

K, GAP, SEEDS = 4, 0.05, range(3)
# Each with the distance asked for, and the gap that sampling at several tighter gaps reaches.
ROWS = {
    "tsplib/kroA100.tsp": (0.3, 0.011),
    "tsplib/ch130.tsp": (0.3, 0.006),
    "tsplib/pcb442.tsp": (0.3, 0.0045),
    "packing/pb_200rnd0900.dat": (0.2, 0.014),
    "packing/pb_500rnd1500.dat": (0.4, 0.010),
}
SPREAD_FILES = (*ROWS, "tsplib/ftv33.atsp")


def name_of(path: str) -> str:
    return path.partition("/")[2].partition(".")[0]


def cost() -> None:
    print(
        heading(
            "Instance",
            "`min_distance`",
            "Mean gap of three",
            "Worst seed",
            "From tighter samples",
            "CPU s",
        )
    )
    for path, (least, rival) in ROWS.items():
        problem = divsol.read(data_folder() / path)
        runs = [
            cpu_timed(
                divsol.solve, problem, k=K, max_gap=GAP, min_distance=least, seed=seed, workers=1
            )
            for seed in SEEDS
        ]
        assert all(
            len(result.solutions) == K and result.diversity.min >= least for _, result in runs
        )
        gaps = [np.mean(result.gaps[1:]) for _, result in runs]
        seconds = np.median([seconds for seconds, _ in runs])
        print(
            row(
                name_of(path),
                least,
                f"{np.mean(gaps):.2%}",
                f"{max(gaps):.2%}",
                f"{rival:.2%}",
                f"{seconds:.1f}",
            ),
            flush=True,
        )


def has_clique(is_far: np.ndarray, size: int) -> bool:
    """An exact search, on Python's integers as bit sets, pruned by greedy colouring."""
    rows = [
        int.from_bytes(np.packbits(own, bitorder="little").tobytes(), "little") for own in is_far
    ]

    def search(left: int, missing: int) -> bool:
        if not missing:
            return True
        coloured, uncoloured, colour = [], left, 0
        while uncoloured:
            colour, free = colour + 1, uncoloured
            while free:
                vertex = free.bit_length() - 1
                free &= ~rows[vertex] & ~(1 << vertex)
                uncoloured &= ~(1 << vertex)
                if colour >= missing:
                    coloured.append(vertex)
        for vertex in reversed(coloured):
            if search(left & rows[vertex], missing - 1):
                return True
            left &= ~(1 << vertex)
        return False

    return search((1 << len(rows)) - 1, size)


def exact_max_min(distances: np.ndarray, best: int, k: int, reached: float) -> float:
    for least in np.unique(distances[distances > reached]):
        others = np.flatnonzero(distances[best] >= least)
        if not has_clique(distances[np.ix_(others, others)] >= least, k - 1):
            break
        reached = least
    return reached


def spread() -> None:
    print(
        heading(
            "Instance",
            "k",
            '`"min"`: share of the exact best',
            "Farthest-first",
            '`"sp"` over farthest-first',
        )
    )
    for path in SPREAD_FILES:
        samples = [
            divsol.sample(divsol.read(data_folder() / path), max_gap=GAP, seed=seed)
            for seed in SEEDS
        ]
        sign = -1 if path.startswith("packing") else 1
        for k in (5, 10):
            records = []
            for own in samples:
                distances, best = divsol.jaccard(own), int((sign * own.objectives).argmin())
                rival = [best]
                while len(rival) < k:
                    rival.append(int(distances[rival].min(axis=0).argmax()))
                sets = [
                    divsol.select(distances, [], criterion=name, k=k, keep=[best])
                    for name in ("min", "sp")
                ]
                widest, diverse, plain = (
                    divsol.diversity(distances[np.ix_(at, at)]) for at in (*sets, rival)
                )
                exact = exact_max_min(distances, best, k, widest.min)
                records.append([widest.min / exact, plain.min / exact, diverse.sp / plain.sp])
            (ours, theirs, ratio), worst = np.mean(records, axis=0), np.min(records, axis=0)
            print(
                row(
                    name_of(path),
                    k,
                    f"{ours:.1%} (worst {worst[0]:.1%})",
                    f"{theirs:.1%}",
                    f"{ratio:.4f} (worst {worst[2]:.4f})",
                ),
                flush=True,
            )


def cheapest_set(costs: np.ndarray, is_far: np.ndarray, size: int, limit: float) -> float:
    """The exact least total of `size` ascending costs that are pairwise far, if under the limit."""
    if not size:
        return 0.0
    for at in range(len(costs) - size + 1):
        if costs[at : at + size].sum() >= limit:
            break
        rest = at + 1 + np.flatnonzero(is_far[at, at + 1 :])
        rest = rest[costs[rest] + (size - 1) * costs[at] < limit]
        limit = min(
            limit,
            costs[at]
            + cheapest_set(costs[rest], is_far[np.ix_(rest, rest)], size - 1, limit - costs[at]),
        )
    return limit


def small_tours() -> None:
    print(heading("Cities", "`min_distance`", "Above the exact best set: mean", "Worst of ten"))
    for cities in (7, 8, 9):
        orders = np.array(
            [(0, *rest) for rest in permutations(range(1, cities)) if rest[0] < rest[-1]]
        )
        for least in (0.3, 0.5, 0.7):
            excesses = []
            for seed in range(10):
                points = np.random.default_rng(seed).random((cities, 2))
                lengths = np.linalg.norm(
                    points[orders] - points[np.roll(orders, 1, axis=1)], axis=2
                ).sum(axis=1)
                result = divsol.solve(divsol.TSP(points), k=K, min_distance=least, seed=seed)
                assert len(result.solutions) == K
                total, ranked = sum(own.objective for own in result.solutions), np.argsort(lengths)
                ranked = ranked[lengths[ranked] + (K - 1) * lengths.min() <= total]
                is_far = (
                    divsol.jaccard(
                        [
                            set(map(frozenset, zip(own, np.roll(own, 1), strict=True)))
                            for own in orders[ranked]
                        ]
                    )
                    >= least
                )
                rest, best = np.flatnonzero(is_far[0]), lengths.min()
                exact = best + cheapest_set(
                    lengths[ranked][rest], is_far[np.ix_(rest, rest)], K - 1, total - best
                )
                excesses.append(total / exact - 1)
            print(
                row(cities, least, f"{np.mean(excesses):.2%}", f"{max(excesses):.2%}"), flush=True
            )


def weighted_distances() -> None:
    print(heading("Road samples", "Counted (ms)", "By length (ms)", "Ratio"))
    trips = {
        "piedmont": (53065785, 53035699),
        "campinas": (1313679990, 8166427413),
        "lowermanhattan": (5079840929, 593839894),
    }
    for city, (source, target) in trips.items():
        samples = divsol.sample(
            divsol.read(data_folder() / "roads" / f"{city}.graphml", source=source, target=target)
        )
        rounds = [
            [
                cpu_timed(divsol.jaccard, samples, weights=weights, workers=1)[0]
                for weights in (None, "cost")
            ]
            for _ in range(31)
        ]
        counted, weighted = np.median(rounds, axis=0)
        print(
            row(city, f"{counted * 1e3:.1f}", f"{weighted * 1e3:.1f}", f"{weighted / counted:.1f}×")
        )


if __name__ == "__main__":
    run_parts([cost, spread, small_tours, weighted_distances], sys.argv[1:])
