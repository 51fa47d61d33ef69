"""Tours as the method sees them."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints, row_totals, starts_of
from divsol._base.labels import Labels, in_order
from divsol._base.limits import MAX_MATRIX_CITIES, check_limit
from divsol._base.run import Run
from divsol._base.solution import Solution
from divsol._problems.contract.geometry import Geometry
from divsol._problems.contract.native import NativeDefinition
from divsol._problems.contract.request import Request
from divsol._problems.tour.legs import Legs
from divsol._problems.tour.visits import Visits, first_at_place
from divsol.errors import InputError, NoSolution

MAX_AUTO_SWEEP = 2000
MAX_CLOSED_LEGS = 5_000_000
_LEGS_AT_ONCE = 2**22


@dataclass(eq=False, repr=False)
class Tours(NativeDefinition):
    """The core's cities are the visits. An open tour has one more, the way home, which is free
    to reach and is joined to the depot; its legs are no elements."""

    points: Floats | None
    distances: Floats | None  # infinite where a leg is closed
    labels: Sequence[Hashable]
    metric: str
    search: str
    fixed_edges: list[Any]
    depot: Hashable | None
    round_trip: bool
    together: bool  # whether the stops at one place make one visit
    legs: Legs | None

    def __post_init__(self) -> None:
        self._cities = Labels(self.labels, "stop")
        self.symmetric = self.distances is None or np.array_equal(self.distances, self.distances.T)
        if not self.symmetric and self.search == "sweep":
            raise InputError(
                "the sweep reverses paths, so asymmetric distances need search='neighbours'"
            )
        self.may_fail = self.distances is not None and self.distances.max() == np.inf
        if self.distances is not None and self.may_fail:
            advice = "for stops on a network of streets, use Network.tour (--stops)"
            closed = np.count_nonzero(self.distances == np.inf)
            check_limit(int(closed), MAX_CLOSED_LEGS, "forbidden legs", advice)
        self.coding = "edges" if self.symmetric else "arcs"
        self._depot = None if self.depot is None else self._cities.position(self.depot, "depot")
        self.depot = None if self._depot is None else self.labels[self._depot]
        firsts: Ints = np.arange(len(self.labels))
        # TSPLIB's "geo" puts a kilometre between two cities at one place.
        if self.together and (self.distances is not None or self.metric != "geo"):
            firsts = first_at_place(self.points, self.distances)
        fixed = {at for edge in self.fixed_edges for at in self._cities.pair(edge)[:2]}
        self._visits = Visits(firsts, fixed, self._depot)
        self.fixed_edges = [min(self.resolve(edge)) for edge in self.fixed_edges]
        self.state_size = len(self._visits) + (not self.round_trip)
        if not self.round_trip:
            what, advice = "places with no return", "make it a round trip, or split it"
            check_limit(len(self._visits), MAX_MATRIX_CITIES, what, advice)

    @property
    def index_limit(self) -> int:
        return self.state_size

    def describe(self) -> str:
        cities, places = len(self.labels), len(self._visits)
        text = f"tours of {cities:,} stops"
        if places < cities:
            text += f" at {places:,} place{'s' * (places != 1)}"
        if self.depot is not None:
            text += f" from {self.depot}"
        if not self.round_trip:
            text += ", with no return" if self.depot is not None else ", from any stop to any other"
        return text + ("" if self.symmetric else ", asymmetric")

    def state(self) -> dict[str, Any]:
        names = ("points", "distances", "metric", "search", "fixed_edges")
        return {
            name: getattr(self, name) for name in (*names, "depot", "round_trip", "together")
        } | {
            "labels": list(self.labels),
            "legs": self.legs and self.legs.state(),
        }

    def _link(self, edge: Any) -> tuple[int, int]:
        a, b, _ = self._cities.pair(edge)
        return int(self._visits.of_stop[a]), int(self._visits.of_stop[b])

    def resolve(self, name: Any) -> frozenset[Any]:
        a, b, _ = self._cities.pair(name)
        if a == b:
            raise InputError(f"unknown element {name!r}: an edge joins two different stops")
        if len(set(link := self._link(name))) == 2:
            a, b = self._visits.leaders[list(link)].tolist()
        if self.symmetric and a > b:
            a, b = b, a
        return frozenset([(self.labels[a], self.labels[b])])

    def _links(self, request: Request) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """The required and the forbidden pairs of the core's cities."""
        wanted = [*self.fixed_edges, *(edge for group in request.required for edge in group)]
        required = [(a, b) for a, b in map(self._link, in_order(wanted)) if a != b]
        if self._depot is not None and not self.round_trip:
            required.append((len(self._visits), int(self._visits.of_stop[self._depot])))
        for edge in in_order(request.forbidden):
            if len(set(self._link(edge))) == 1:
                raise NoSolution(
                    f"no tour exists: {edge[0]!r} and {edge[1]!r} are at one place, so they are "
                    "visited together",
                    True,
                )
        return required, list(map(self._link, in_order(request.forbidden)))

    def _matrix(self) -> Floats:
        """The distances between the core's cities."""
        leaders = self._visits.leaders
        if self.distances is not None and self.round_trip and len(leaders) == len(self.labels):
            return self.distances
        matrix, step = np.zeros((self.state_size,) * 2), _LEGS_AT_ONCE // len(leaders)
        for first in range(0, len(leaders), step):
            tails = leaders[first : first + step]
            costs = self._costs(tails.repeat(len(leaders)), np.tile(leaders, len(tails)))
            matrix[first : first + len(tails), : len(leaders)] = costs.reshape(len(tails), -1)
        np.fill_diagonal(matrix, 0)
        return matrix

    def sampler(self, request: Request, run: Run) -> _core.Sampler:
        required, forbidden = self._links(request)
        if self.points is not None and self.distances is None and self.round_trip:
            metric, values = self.metric, self.points[self._visits.leaders]
        else:
            metric, values = "matrix", self._matrix()
        if self.may_fail:
            is_closed = values == np.inf
            tails, heads = np.nonzero(np.triu(is_closed) if self.symmetric else is_closed)
            forbidden += zip(tails.tolist(), heads.tolist(), strict=True)
            values = np.where(is_closed, 4 * values.max(where=~is_closed, initial=1), values)
        is_small = len(self.labels) <= MAX_AUTO_SWEEP
        return _core.tour_sampler(
            metric=metric,
            values=values,
            use_sweep=self.search == "sweep" or (self.search == "auto" and is_small),
            required=required,
            forbidden=forbidden,
            run=run,
        )

    def _named(self, stops: Iterable[int]) -> list[Hashable]:
        return list(map(self.labels.__getitem__, stops))

    def index(self, starts: Ints, states: Ints) -> tuple[Ints, Ints, Ints]:
        keys, starts, columns = super().index(starts, states)
        if self.round_trip:
            return keys, starts, columns
        is_leg = ~np.isin(keys, self.hidden_keys)
        is_kept = is_leg[columns]
        renumbered = (np.cumsum(is_leg) - 1).astype(columns.dtype)
        return (
            keys[is_leg],
            starts_of(row_totals(starts, columns, is_leg)),
            renumbered[columns[is_kept]],
        )

    @property
    def hidden_keys(self) -> Ints:
        home = len(self._visits)
        others = np.arange(0 if self.round_trip else home, dtype=np.int64)
        return np.append(others << 32 | home, others[:0] if self.symmetric else home << 32 | others)

    def elements(self, keys: Ints) -> list[Any]:
        tails, heads = (self._visits.leaders[end].tolist() for end in np.divmod(keys, 2**32))
        return list(zip(self._named(tails), self._named(heads), strict=True))

    def value(self, state: Ints) -> list[Hashable]:
        depot = None if self._depot is None else self._visits.of_stop[self._depot]
        if not self.round_trip:
            home = len(self._visits)
            state = np.roll(state, -(state == home).argmax())
            state = state[state != home]
            first = (
                min(state[:1].tolist() + state[-1:].tolist(), default=0) if depot is None else depot
            )
            if self.symmetric and first not in state[:1]:
                state = state[::-1]
        elif depot is not None and len(state):
            state = np.roll(state, -(state == depot).argmax())
        return self._named(self._visits.stops(state))

    def _costs(self, tails: Ints, heads: Ints) -> Floats:
        if self.distances is not None:
            return np.asarray(self.distances[tails, heads])
        assert self.points is not None
        return _core.leg_costs(
            metric=self.metric, points=self.points, tails=tails, heads=heads, run=Run(1)
        )

    def costs(self, elements: Sequence[Any]) -> Floats:
        ends = np.array([[self._cities.position(city) for city in leg] for leg in elements], int)
        return self._costs(*ends.reshape(-1, 2).T)

    def prominence(self, element: Any) -> float:
        """Roughly the leg's length, since long legs are those that one sees."""
        ends = [self._cities.position(stop) for stop in element]
        if self.distances is not None:
            return float(self.distances[ends[0], ends[1]])
        assert self.points is not None
        start, end = self.points[ends].tolist()
        if self.metric not in ("geo", "haversine"):
            return math.dist(start, end)
        east = math.remainder(end[1] - start[1], 360) * math.cos(math.radians(start[0]))
        return math.hypot(end[0] - start[0], east)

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
            stops = [self._cities.position(city) for city in cities]
            if self.legs is None:
                return places[stops]
            pieces = [places[stops[:1]]]
            for tail, head in pairwise(stops):
                # The stops at one place may have lines only between their leaders.
                ends = self._visits.leaders[self._visits.of_stop[[tail, head]]].tolist()
                line = self.legs.line(*ends)
                pieces += [places[[head]]] if line is None else [line, places[[head]]]
            path = np.concatenate(pieces)
            return path.compress(np.append(True, np.diff(path, axis=0).any(axis=1)), axis=0)

        def trace(tour: Solution) -> Floats:
            return through([*tour.value, *tour.value[: self.round_trip]])

        return Geometry(
            through,
            trace,
            places,
            None if self.legs is None else self.legs.streets,
            geographic=geographic,
            dot_names=self.labels,
            depot=None if self._depot is None else places[self._depot],
            directed=not self.symmetric,
        )
