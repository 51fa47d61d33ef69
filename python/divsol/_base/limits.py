"""The sizes past which input is refused, before anything is allocated."""

from divsol.errors import InputError

MAX_SAMPLES = 5_000_000
MAX_PAIRWISE = 25_000
MAX_MATRIX_CITIES = 10_000
MAX_CITIES = 200_000
MAX_NODES = 50_000_000
MAX_EDGES = 200_000_000
MAX_SETS = 1_000_000
MAX_SAMPLED_ELEMENTS = 500_000_000
MAX_DENSE_CELLS = 5_000_000_000
MAX_FILE_BYTES = 2**30
MAX_SAVED_BYTES = 2**32
MAX_WORKERS = 1024
MAX_MAGNITUDE = 1e100


def check_limit(count: int, limit: int, what: str, advice: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} is past the limit of {limit:,}: {advice}")


def check_sample_count(count: int) -> None:
    check_limit(count, MAX_SAMPLES, "samples", "use fewer, such as a random share of them")


def check_pairwise_count(count: int, remedy: str = "use fewer") -> None:
    check_limit(
        count, MAX_PAIRWISE, "samples compared pairwise", f"that takes 8·n² bytes, so {remedy}"
    )


def check_clustered_count(samples: int, cluster_on: int) -> None:
    check_pairwise_count(min(samples, cluster_on), "lower cluster_on, which PAPER leaves open")


def check_sampled_elements(count: int) -> None:
    check_limit(count, MAX_SAMPLED_ELEMENTS, "elements over all samples", "use fewer samples")


def check_dense_cells(count: int) -> None:
    check_limit(count, MAX_DENSE_CELLS, "cells of solutions", "give a sparse matrix, or sets")


def check_matrix_cities(count: int) -> None:
    check_limit(count, MAX_MATRIX_CITIES, "stops in a dense matrix", "give coordinates instead")


def check_cities(count: int) -> None:
    check_limit(count, MAX_CITIES, "stops", "split the tour into regions")


def check_graph_size(nodes: int, edges: int) -> None:
    advice = "cut the graph down to the area of the trip"
    check_limit(nodes, MAX_NODES, "nodes", advice)
    check_limit(edges, MAX_EDGES, "edges", advice)


def check_set_count(count: int) -> None:
    check_limit(count, MAX_SETS, "sets", "split the problem, or drop sets of little weight")
