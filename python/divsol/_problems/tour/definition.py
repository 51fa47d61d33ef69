"""Tours as the method sees them."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.labels import Labels, in_order
from divsol._base.run import Run
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.native import NativeDefinition
from divsol._problems.contract.request import Request
from divsol.errors import InputError

MAX_AUTO_SWEEP = 2000


class Tours(NativeDefinition):
    def __init__(
        self,
        points: Floats | None,
        distances: Floats | None,
        labels: Sequence[Hashable],
        metric: str,
        search: str,
        fixed_edges: list[Any],
    ) -> None:
        self.points, self.distances, self.labels = points, distances, labels
        self.metric, self.search = metric, search
        self.state_size = len(labels)
        self._cities = Labels(labels, "city")
        self.symmetric = distances is None or np.array_equal(distances, distances.T)
        if not self.symmetric and search == "sweep":
            raise InputError(
                "the sweep reverses paths, so asymmetric distances need search='neighbours'"
            )
        self.coding = "edges" if self.symmetric else "arcs"
        self.fixed_edges = [min(self.resolve(edge)) for edge in fixed_edges]

    @property
    def index_limit(self) -> int:
        return len(self.labels)

    def describe(self) -> str:
        return f"tours of {len(self.labels):,} cities" + ("" if self.symmetric else ", asymmetric")

    def state(self) -> dict[str, Any]:
        names = ("points", "distances", "metric", "search", "fixed_edges")
        return {name: getattr(self, name) for name in names} | {"labels": list(self.labels)}

    def resolve(self, name: Any) -> frozenset[Any]:
        a, b, _ = self._cities.pair(name)
        if a == b:
            raise InputError(f"unknown element {name!r}: an edge joins two different cities")
        if self.symmetric and a > b:
            a, b = b, a
        return frozenset([(self.labels[a], self.labels[b])])

    def sampler(self, request: Request, run: Run) -> _core.Sampler:
        required = [*self.fixed_edges, *(edge for group in request.required for edge in group)]
        links = [
            [self._cities.pair(edge)[:2] for edge in in_order(edges)]
            for edges in (required, request.forbidden)
        ]
        sweep = self.search == "sweep" or (
            self.search == "auto" and len(self.labels) <= MAX_AUTO_SWEEP
        )
        values = self.points if self.distances is None else self.distances
        assert values is not None
        return _core.tour_sampler(
            metric=self.metric if self.distances is None else "matrix",
            values=values,
            use_sweep=sweep,
            required=links[0],
            forbidden=links[1],
            run=run,
        )

    def elements(self, keys: Ints) -> list[Any]:
        return list(zip(self.value(keys >> 32), self.value(keys & 0xFFFFFFFF), strict=True))

    def value(self, state: Ints) -> list[Hashable]:
        return list(map(self.labels.__getitem__, state.tolist()))

    def costs(self, elements: Sequence[Any]) -> Floats:
        ends = np.array([[self._cities.position(city) for city in leg] for leg in elements], int)
        tails, heads = ends.reshape(-1, 2).T
        if self.distances is not None:
            return np.asarray(self.distances[tails, heads])
        assert self.points is not None
        return _core.leg_costs(
            metric=self.metric, points=self.points, tails=tails, heads=heads, run=Run(1)
        )

    def name(self, element: Any) -> str:
        return f"{element[0]}{'–' if self.symmetric else '→'}{element[1]}"

    def geometry(self) -> Geometry | None:
        if self.points is None:
            return None
        places, geographic = self.points, self.metric in ("geo", "haversine")
        if self.metric == "geo":  # degrees and minutes, written DDD.MM
            places = np.trunc(places) + (places - np.trunc(places)) * 5 / 3
        if geographic:
            places = places[:, ::-1]

        def through(cities: Iterable[Hashable]) -> Floats:
            return places[[self._cities.position(city) for city in cities]]

        return Geometry(
            through,
            lambda tour: through([*tour.value, tour.value[0]]),
            places,
            geographic=geographic,
        )
