"""Reading problems and saved results."""

from collections.abc import Callable
from os import PathLike
from typing import Any

from divsol._api.detection import read_problem
from divsol._api.result import Result
from divsol._api.signatures import checked_problem
from divsol._base import checks
from divsol._base.settings import Distance
from divsol._output.saved import load_outcome
from divsol._problems.contract.definition import Problem


def read(path: str | PathLike[str], *, format: str | None = None, **options: Any) -> Problem:
    """The problem in a file, which may be gzipped.

    Args:
        path: The file.
        format: "tsplib", "graphml", "dimacs", "tntp", "osm", "layer", "lines", "delorme", "cats",
            "mps", "lp" or "jsonl"; an extension, such as "csv", "xlsx" or "kml"; or a kind of
            table: "points", "matrix", "edges", "sets" or "solutions". By default it is told from
            the extension and the content, with a warning wherever that takes a guess.
        options: The arguments of the problem's constructor that a file does not hold, such as
            `source`, `target`, `metric` or `depot`. One that does not apply is refused, with a
            list of those that do. There are seven more.
        nodes: For a graph, a file of the nodes' coordinates.
        columns: For a table, a mapping from role to column, such as {"x": "Easting"}.
        sheet: For a workbook, the sheet's name, or its number from 1.
        header: Whether a table's first row names its columns.
        separator: What separates the items in a cell: a mark such as ";", "space" or "none".
        encoding: The text's encoding, where it is neither Unicode nor Windows-1252.
        decimal: "." or ",", where a table's numbers could be read either way.

    Example:
        >>> import pathlib
        >>> _ = pathlib.Path("stops.csv").write_text("name,x,y\\na,0,0\\nb,3,0\\nc,3,4\\n")
        >>> divsol.read("stops.csv")
        <TSP: tours of 3 stops>
    """
    return read_problem(path, format, options)


def load(
    path: str | PathLike[str],
    *,
    problem: Problem | None = None,
    distance: Distance | None = None,
    element_weights: Callable[[Any], float] | None = None,
) -> Result:
    """Open a result that `Result.save` wrote, in this release or an earlier one.

    Args:
        path: The file.
        problem: Your Sampler or LocalSearch, which is not saved. It is needed to sample again.
        distance: Your own distance, which is not saved. It is needed to measure anew.
        element_weights: Your function of weights, of which only the answers about the samples are
            saved. It is needed to search anew.

    Example:
        >>> divsol.solve(divsol.instances.tsp(40), k=3).save("tours.divsol")
        >>> len(divsol.load("tours.divsol").solutions)
        3
    """
    if problem is not None:
        checked_problem(problem)
    if distance is not None:
        checks.function("distance", distance)
    if element_weights is not None:
        checks.function("element_weights", element_weights)
    return Result(load_outcome(path, problem, distance, element_weights))
