"""A few good solutions that really differ, and what sets each apart."""

from divsol import instances, plotting
from divsol._api.cluster import Cluster
from divsol._api.files import load, read
from divsol._api.many import solve_many
from divsol._api.network import Network, read_network
from divsol._api.result import Result
from divsol._api.solve import solve
from divsol._api.steps import cluster, diversity, jaccard, sample, select, simd
from divsol._base.samples import Samples
from divsol._base.settings import PAPER
from divsol._base.solution import Solution
from divsol._explain.decisions import Decision, Option
from divsol._explain.implications import Implication
from divsol._method.diversity import Diversity
from divsol._problems.mip.problem import MIP
from divsol._problems.packing.problem import SetPacking
from divsol._problems.route.problem import ShortestPath
from divsol._problems.tour.problem import TSP
from divsol._problems.user.local_search import LocalSearch
from divsol._problems.user.pool import Pool
from divsol._problems.user.sampler import Sampler
from divsol.errors import InputError, NoSolution

__version__ = "0.1.0"

__all__ = [
    "MIP",
    "PAPER",
    "TSP",
    "Cluster",
    "Decision",
    "Diversity",
    "Implication",
    "InputError",
    "LocalSearch",
    "Network",
    "NoSolution",
    "Option",
    "Pool",
    "Result",
    "Sampler",
    "Samples",
    "SetPacking",
    "ShortestPath",
    "Solution",
    "cluster",
    "diversity",
    "instances",
    "jaccard",
    "load",
    "plotting",
    "read",
    "read_network",
    "sample",
    "select",
    "simd",
    "solve",
    "solve_many",
]
