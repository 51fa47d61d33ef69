"""GraphML, as networkx and OSMnx write it."""

import re
import warnings
from typing import Any
from xml.etree.ElementTree import ParseError

from divsol._files.columns import Header
from divsol._files.numbers import numbers
from divsol._files.text import Source, at_line
from divsol._problems.route.columns import edge_weight
from divsol._problems.route.graph_input import as_graph
from divsol._problems.route.node_files import route_problem
from divsol._problems.route.problem import ShortestPath
from divsol.errors import InputError


class _LinesOf(list[int]):
    """The line of each value, looked up only when one is at fault."""

    def __init__(self, file: Source, values: list[str]) -> None:
        self.file, self.values = file, values

    def __getitem__(self, at: Any) -> Any:
        match = re.search(rf">\s*{re.escape(self.values[at])}\s*<", self.file.text)
        return self.file.text.count("\n", 0, match.start() if match else 0) + 1


def _parse(file: Source) -> Any:
    import networkx as nx

    if "<!ENTITY" in file.text:
        raise InputError("XML entities are not supported, since they can expand without limit")
    # The text is decoded already, so its declaration goes, along with any title above it.
    start = re.search(r"<graphml\b", file.text)
    if start is None:
        raise InputError("there is no <graphml> element")
    text = "\n" * file.text.count("\n", 0, start.start()) + file.text[start.start() :]
    # Numbers are read as text, and parsed like those of every other format.
    text = re.sub(
        r"""(attr\.type\s*=\s*["'])(?:double|float|int|integer|long)\b""", r"\1string", text
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            return nx.parse_graphml(text)
    except ParseError as error:
        raise at_line(error.position[0], f"the XML is truncated or malformed ({error})") from None
    except (
        nx.NetworkXError,
        KeyError,
        ValueError,
        TypeError,
        AttributeError,
        RecursionError,
    ) as error:
        raise InputError(f"this is not valid GraphML: {error}") from None


def read_graphml(
    file: Source, /, *, weight: str | None = None, directed: bool | None = None, **options: Any
) -> ShortestPath:
    graph = _parse(file)
    defaults = graph.graph.get("edge_default", {})
    edges = list(graph.edges(data=True))
    names = list(dict.fromkeys(name for *_, data in edges for name in data) | defaults)
    name = None
    if edges:
        name = names[edge_weight(Header(names), weight)]
        for u, v, data in edges:
            if name not in data and name not in defaults:
                raise InputError(f"the edge from {u} to {v} has no {name!r}")
        texts = [str(data.get(name, defaults.get(name))).strip() for *_, data in edges]
        for (*_, data), value in zip(
            edges,
            numbers(texts, _LinesOf(file, texts), f"an edge's {name}", file.decimal),
            strict=True,
        ):
            data[name] = value
    return route_problem(as_graph(graph, name, directed), options)
