"""Alternative routes on real roads: beside AequilibraE, by default, and at scale."""

import sys
import time
import warnings
from functools import cache

import numpy as np
from scipy import sparse

import divsol
from common import data_folder, heading, measured, row, run_parts, timed
from routes_peer import FILES, City, K, Peer, Score, city

PEER_CITIES = ("campinas", "lowermanhattan", "Philadelphia")
FACTORS = (1.02, 1.05, 1.1, 1.2)
PAIRS, SEEDS, BISECTIONS = 20, 3, 5


def _cells(scores: list[Score]) -> list[str]:
    milliseconds, least, gap, _ = np.mean(scores, axis=0)
    short = sum(score.count < K for score in scores)
    return [f"{milliseconds:.0f}", f"{least:.3f}", f"{gap:.1f}%", str(short)]


@cache
def _tuned(name: str) -> tuple[list[tuple[int, int]], dict[float, list[Score]], float]:
    """The pairs, the peer's scores by factor, and the factor whose routes differ most."""
    pairs = city(name).far_pairs(PAIRS, 0)
    rival = Peer(city(name), pairs)
    scores = {factor: [rival.score(pair, factor) for pair in pairs] for factor in FACTORS}
    return pairs, scores, max(FACTORS, key=lambda own: sum(score.least for score in scores[own]))


def _at_distance(town: City, pair: tuple[int, int], theirs: Score, **options: float) -> Score:
    return town.own(pair, min_distance=theirs.least - 1e-9, **options)


def _at_gap(town: City, pair: tuple[int, int], theirs: Score) -> Score:
    """The widest set that is no longer on average than the peer's, by bisecting min_distance."""
    low, high, best = max(theirs.least - 0.1, 0), min(theirs.least + 0.15, 1), None
    for _ in range(BISECTIONS):
        own = town.own(pair, np.inf, min_distance=(low + high) / 2)
        if own.count >= theirs.count and own.gap <= theirs.gap + 1e-9:
            low, best = (low + high) / 2, own
        else:
            high = (low + high) / 2
    return best or town.own(pair, np.inf, min_distance=low)


def peer() -> None:
    print(heading("Network", "Method", "CPU ms", "Least distance", "Mean gap", "Fewer than four"))
    for name in PEER_CITIES:
        town, (pairs, by_factor, factor) = city(name), _tuned(name)
        matched = list(zip(pairs, by_factor[factor], strict=True))
        runs = {
            f"AequilibraE, factor {factor}": by_factor[factor],
            "divsol, default": [town.own(pair) for pair in pairs],
            "divsol, n=100": [town.own(pair, n=100) for pair in pairs],
            "divsol, at its distance": [_at_distance(town, *own) for own in matched],
            "the same, any stretch": [
                _at_distance(town, *own, max_stretch=np.inf) for own in matched
            ],
            "the same, any stretch, n=100": [
                _at_distance(town, *own, max_stretch=np.inf, n=100) for own in matched
            ],
        }
        for method, scores in runs.items():
            print(row(name, method, *_cells(scores)), flush=True)


def every_factor() -> None:
    """For each factor: our mean gap at its distance, and our distance at its gap."""
    print(
        heading(
            "Network",
            "Factor",
            "Mean gap",
            "ours at its distance",
            "Least distance",
            "ours at its gap",
        )
    )
    for name in PEER_CITIES:
        town, (pairs, by_factor, _) = city(name), _tuned(name)
        for factor, theirs in by_factor.items():
            matched = list(zip(pairs, theirs, strict=True))
            shorter = [_at_distance(town, *own, max_stretch=np.inf) for own in matched]
            wider = [_at_gap(town, *own) for own in matched]
            _, least, gap, _ = _cells(theirs)
            print(
                row(name, factor, gap, _noting_short(shorter, 2), least, _noting_short(wider, 1)),
                flush=True,
            )


def _noting_short(scores: list[Score], column: int) -> str:
    cells = _cells(scores)
    return cells[column] + ("" if cells[3] == "0" else f" ({cells[3]} short)")


def default() -> None:
    print(heading("Network", "Least distance", "Alternatives are longer by", "Fewer than four"))
    for name in ("piedmont", "campinas", "lowermanhattan"):
        town = city(name)
        scores = [
            town.own(pair, seed=seed)
            for seed in range(SEEDS)
            for pair in town.far_pairs(PAIRS, seed)
        ]
        longer = np.mean([own.gap * own.count / (own.count - 1) for own in scores if own.count > 1])
        _, least, _, short = _cells(scores)
        print(row(name, least, f"{longer:.1f}%", f"{short} of {len(scores)}"))


def solve_pairs(count: int, workers: int) -> float:
    """The seconds for random trips between Philadelphia's zones."""
    warnings.simplefilter("ignore")
    network = divsol.read_network(data_folder() / "roads" / FILES["Philadelphia"], weight="length")
    ends = np.random.default_rng(0).integers(1, 1526, (count, 2)).tolist()
    started = time.perf_counter()
    for _ in divsol.solve_many((network.route(*pair) for pair in ends), k=K, workers=workers):
        pass
    return time.perf_counter() - started


def many_pairs() -> None:
    print(heading("Pairs on Philadelphia", "Threads", "Seconds", "Peak GB"))
    for count, workers in ((100, 2), (1000, 2), (1000, 1)):
        seconds, gigabytes = measured(solve_pairs, count, workers)
        print(row(f"{count:,}", workers, f"{seconds:.1f}", f"{gigabytes:.2f}"), flush=True)


def solve_grid(side: int) -> float:
    nodes = np.arange(side * side, dtype=np.int32).reshape(side, side)
    tails = np.concatenate([nodes[:, :-1].ravel(), nodes[:-1].ravel()])
    heads = np.concatenate([nodes[:, 1:].ravel(), nodes[1:].ravel()])
    matrix = sparse.csr_array(
        (np.random.default_rng(0).uniform(1, 10, len(tails)), (tails, heads)), (nodes.size,) * 2
    )
    middle = side // 2
    problem = divsol.ShortestPath(
        matrix + matrix.T, nodes[middle, middle], nodes[middle + 50, middle + 50]
    )
    return timed(divsol.solve, problem, k=K)[0]


def large_grid() -> None:
    print(heading("Grid nodes, ends 100 steps apart", "Seconds", "Peak GB"))
    for side in (300, 1000):
        seconds, gigabytes = measured(solve_grid, side)
        print(row(f"{side * side:,}", f"{seconds:.2f}", f"{gigabytes:.2f}"))


if __name__ == "__main__":
    run_parts([peer, every_factor, default, many_pairs, large_grid], sys.argv[1:])
