"""The steps of the method, one at a time, on plain arrays."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from divsol import _core
from divsol._api.signatures import checked_problem, documented
from divsol._base import checks
from divsol._base.arrays import Floats, Ints
from divsol._base.facade import behind
from divsol._base.limits import check_pairwise_count
from divsol._base.run import Run
from divsol._base.samples import Samples, SampleStore
from divsol._base.settings import DEFAULTS, PAPER_DELTA, SPREAD_CRITERIA, Arguments, checked_weights
from divsol._method.clusters import find_clusters
from divsol._method.distances import Measure
from divsol._method.diversity import Diversity
from divsol._method.sampling import Sampling, prepare
from divsol._method.selection import Choice, eliminate
from divsol._method.weights import weigher
from divsol._problems.contract.definition import Problem
from divsol._problems.contract.native import CodedSamples
from divsol._problems.user.catalogue import CataloguedSamples
from divsol._problems.user.forms import as_catalogue, zero_one
from divsol.errors import InputError, advise


def simd() -> str:
    """The instruction set in use: "avx512", "avx2" or "baseline". DIVSOL_SIMD caps it.

    Example:
        >>> divsol.simd() in ("avx512", "avx2", "baseline")
        True
    """
    return _core.simd()


@documented
def sample(
    problem: Problem,
    n: int = DEFAULTS.n,
    *,
    max_gap: float | None = None,
    max_abs_gap: float = DEFAULTS.max_abs_gap,
    require: Iterable[Any] = (),
    forbid: Iterable[Any] = (),
    seed: int = DEFAULTS.seed,
    workers: int | None = None,
    executor: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
) -> Samples:
    """Draw n samples, as `solve` does first.

    Args:
        problem: What to sample, such as a TSP or what `read` returns.
        {declared}

    Example:
        >>> divsol.sample(divsol.instances.tsp(40), 50)
        Samples(50 solutions)
    """
    given = Arguments(
        n=n,
        max_gap=max_gap,
        max_abs_gap=max_abs_gap,
        require=require,
        forbid=forbid,
        seed=seed,
        workers=workers,
        time_limit=time_limit,
        progress=progress,
    )
    definition = behind(checked_problem(problem))
    run = Run(given.workers, given.time_limit, given.progress)
    sampling = Sampling(definition, prepare(definition, given.settings(), run), run, executor)
    drawn = sampling.collect()
    sampling.advise_if_short(drawn)
    return drawn.samples


@documented
def jaccard(solutions: Any, *, weights: Any = None, workers: int | None = None) -> Floats:
    """The matrix of Jaccard distances: 0 for equal sets, and 1 for sets with nothing in common.

    Args:
        solutions: Samples, a list of sets, or a boolean array with a row for each solution.
        weights: How much each element counts: a function, or a mapping that leaves the others
            at 1; a number for each column of an array; or "cost" for the samples of a tour,
            route or packing. By default, all count alike.
        {declared}

    Example:
        >>> divsol.jaccard([{"a", "b"}, {"a"}]).tolist()
        [[0.0, 0.5], [0.5, 0.0]]
        >>> divsol.jaccard([{"a", "b"}, {"a"}], weights={"a": 3}).tolist()
        [[0.0, 0.25], [0.25, 0.0]]
    """
    run = Run(Arguments(workers=workers).workers)
    if isinstance(weights, np.ndarray | list | tuple):
        if np.shape(weights) != getattr(solutions, "shape", ())[1:] or np.ndim(weights) != 1:
            raise checks.wrong(
                "weights", "a mapping, or a number for each column of an array", weights
            )
        weights = dict(enumerate(weights))
    weights = checked_weights("weights", weights)
    definition = solutions.definition if isinstance(solutions, CodedSamples) else None
    if weights == "auto":
        weights = "cost" if definition is not None and definition.weighs_by_cost else None
    if weights is None and isinstance(solutions, np.ndarray) and solutions.dtype != object:
        check_pairwise_count(len(solutions) if solutions.ndim else 0)
        packed = np.packbits(zero_one(solutions), axis=1, bitorder="little")
        words = np.zeros((len(packed), -(-packed.shape[1] // 8)), np.uint64)
        words.view(np.uint8)[:, : packed.shape[1]] = packed
        return _core.jaccard_bits(words, run=run)
    if not isinstance(solutions, SampleStore):
        solutions = CataloguedSamples(as_catalogue(solutions, check_pairwise_count))
    check_pairwise_count(len(solutions))
    return Measure(solutions, weigh=weigher(weights, definition, "weights")).among(solutions, run)


@documented
def cluster(
    distances: ArrayLike,
    *,
    delta: float | str = PAPER_DELTA,
    similarity: float = DEFAULTS.similarity,
    min_size: int = DEFAULTS.min_size,
    max_rounds: int = DEFAULTS.max_rounds,
    workers: int | None = None,
) -> list[Ints]:
    """Families as arrays of indices, biggest first. They may overlap, and leave outliers.

    Args:
        distances: A symmetric matrix with zeros on its diagonal.
        {declared}

    Example:
        >>> distances = divsol.jaccard([{1, 2}, {1, 2, 3}, {7, 8}, {7, 8, 9}])
        >>> [members.tolist() for members in divsol.cluster(distances, min_size=2)]
        [[0, 1], [2, 3]]
    """
    given = Arguments(
        delta=delta,
        similarity=similarity,
        min_size=min_size,
        max_rounds=max_rounds,
        workers=workers,
    )
    run = Run(given.workers)
    return find_clusters(_checked(distances, run), given, run).clusters


@documented
def select(
    distances: ArrayLike,
    clusters: Iterable[ArrayLike],
    *,
    criterion: str = "sp",
    beta: float = DEFAULTS.beta,
    k: int | None = None,
    keep: ArrayLike = (),
    seed: int = DEFAULTS.seed,
    workers: int | None = None,
) -> Ints:
    """The indices, ascending, of one solution a family, or of the k most different.

    Args:
        distances: A symmetric matrix with zeros on its diagonal.
        clusters: The families, as `cluster` returns them.
        criterion: What to raise: "sp" (Solow-Polasky), "min" or "avg" (the least or the mean
            distance). Without k, it guides the paper's greedy elimination.
        keep: The indices of solutions that must stay.
        {declared}

    Example:
        >>> distances = divsol.jaccard([{1, 2}, {1, 2, 7}, {7, 8}])
        >>> divsol.select(distances, [[0, 1], [2]]).tolist()
        [0, 2]
    """
    checks.choice("criterion", criterion, SPREAD_CRITERIA)
    given = Arguments(criterion=criterion, beta=beta, k=k, seed=seed, workers=workers)
    matrix = _as_matrix(distances)
    members = [
        _indices("a cluster", group, len(matrix)) for group in checks.listed("clusters", clusters)
    ]
    kept = sorted(set(_indices("keep", keep, len(matrix)).tolist()))
    if given.k is not None and len(kept) > given.k:
        raise InputError(f"keep holds {len(kept)} solutions, which is more than k={given.k}")
    run = Run(given.workers)
    if given.k is None:
        chosen = eliminate(matrix, members, kept, given, run, is_unchecked=True)
    else:
        _core.check_distances(matrix, run=run)
        distinct = [at for at in kept if matrix[at, [other for other in kept if other < at]].all()]
        choice = Choice(matrix, np.zeros(len(matrix)), distinct, given.seed, run)
        chosen = sorted(choice.most_different(given.k, members, given))
    if given.k is not None and len(chosen) < given.k:
        advise(f"k={given.k}, but there are only {len(chosen)} distinct solutions")
    return np.array(chosen, np.int64)


@documented
def diversity(distances: ArrayLike, *, beta: float = DEFAULTS.beta) -> Diversity:
    """The least and the mean distance of a set, and its Solow-Polasky diversity.

    Args:
        distances: The matrix of distances among the set's members.
        {declared}

    Example:
        >>> divsol.diversity([[0, 0.5], [0.5, 0]]).min
        0.5
    """
    run, given = Run(), Arguments(beta=beta)
    return Diversity(*_core.diversity(_checked(distances, run), beta=given.beta, run=run))


def _as_matrix(distances: ArrayLike) -> Floats:
    if isinstance(distances, np.ndarray) and distances.ndim == 2:
        check_pairwise_count(max(distances.shape))
    matrix = checks.float_array("distances", distances, copy=False)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"distances must be a square matrix, not of shape {matrix.shape}")
    return matrix


def _checked(distances: ArrayLike, run: Run) -> Floats:
    matrix = _as_matrix(distances)
    _core.check_distances(matrix, run=run)
    return matrix


def _indices(name: str, values: Any, size: int) -> Ints:
    if not (isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "iu"):
        listed = checks.listed(name, values)
        values = np.array([checks.integer(f"an index in {name}", at) for at in listed], np.int64)
    # A negative index wraps round to a huge one.
    if len(values) and values.astype(np.uint64).max() >= size:
        raise InputError(f"an index in {name} is out of range for {size} solutions")
    return np.asarray(values, np.int32)
