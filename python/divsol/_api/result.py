"""What `solve` returns."""

import sys
from collections.abc import Iterable
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from divsol._api.cluster import Cluster
from divsol._base import checks
from divsol._base.arrays import Ints
from divsol._base.facade import Facade, Forwarded
from divsol._base.samples import Samples
from divsol._base.settings import Settings
from divsol._base.solution import Solution
from divsol._explain.decisions import Decision, find_decisions
from divsol._explain.implications import Implication, find_implications
from divsol._method.backbone import verified_backbone
from divsol._method.diversity import Diversity
from divsol._method.outcome import Outcome
from divsol._method.ranges import ranges
from divsol._method.tradeoff import TradeoffPoint, find_tradeoff
from divsol._method.what_if import where
from divsol._output import export, geojson, summary
from divsol._output.figures.default import draw_default
from divsol._output.report import write_report
from divsol._output.saved import save
from divsol._problems.contract.definition import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result(Facade[Outcome]):
    """The options, the samples and families behind them, and ways to look at both.

    The examples below use this result:

        >>> teams = [{"ann", "bob", "eve"}] * 7 + [{"ann", "cy", "dee"}] * 5 + [{"ann", "cy"}]
        >>> result = divsol.solve(divsol.Pool(teams, [10] * 7 + [11] * 5 + [14]), k=2)
    """

    problem = Forwarded[Problem]("What was solved.")
    settings = Forwarded[Settings](
        "The arguments that repeat the result, with what 'auto' stood for."
    )
    solutions = Forwarded[list[Solution]]("The options, best objective first.")
    best = Forwarded[Solution]("The best solution found. Without objectives, the first option.")
    samples = Forwarded[Samples]("All samples.")
    outliers = Forwarded[Ints]("The indices of the samples that are in no family.")
    reference = Forwarded[float | None]("The objective that gaps are measured from, if any.")
    gaps = Forwarded[list[float | None]](
        "How much worse each option is than the reference, as a share of it."
    )
    diversity = Forwarded[Diversity]("The diversity of the options.")
    baseline = Forwarded[Diversity](
        "The diversity of as many first distinct samples: what plain multi-start gives."
    )
    separation = Forwarded[float | None](
        "How distinct the families are: the samples' mean silhouette, with outliers as 0. Under "
        "0.2, there are no clear families."
    )
    shares = Forwarded[dict[Any, float]](
        "For each element, the share of samples that hold it, highest first."
    )
    status = Forwarded[str](
        '"complete"; "time_limit" if time ran out; or "exhausted" if too few draws met the bound.'
    )
    notes = Forwarded[tuple[str, ...]]("Caveats, which the summary prints too.")
    resampled = Forwarded[bool]("Whether `where` drew new samples for this result.")

    @cached_property
    def clusters(self) -> list[Cluster]:
        """The families, biggest first."""
        return [Cluster(family) for family in self._inner.clusters]

    def backbone(self, min_share: float = 1.0, *, verify: bool = False) -> frozenset[Any]:
        """The elements that all samples hold. Good solutions without them may still exist.

        Args:
            min_share: The least share of the samples that must hold an element.
            verify: Keep only those without which a search finds no solution within the bound.
                That is a proof for routes and models. It takes up to one search an element.

        Example:
            >>> result.backbone()
            frozenset({'ann'})
        """
        least = checks.share("min_share", min_share)
        if checks.flag("verify", verify):
            return verified_backbone(self._inner)
        return self._inner.backbone(least)

    def cluster_of(self, solution: Solution) -> Cluster | None:
        """The solution's family, or the one nearest on average. None if there are no families.

        Args:
            solution: An option, a sample or any other Solution.

        Example:
            >>> result.cluster_of(result.best)
            Cluster(0, 7 samples)
        """
        if not isinstance(solution, Solution):
            raise checks.wrong("solution", "a Solution", solution)
        index = self._inner.home(solution)
        return None if index is None else self.clusters[index]

    def implications(
        self, element: Any = None, *, min_confidence: float = 0.9
    ) -> list[Implication]:
        """Rules "with A, B is (or is not) there" that hold among the samples, strongest first.

        Without `element`, at most 10,000 samples are used, drawn at random.

        Args:
            element: If given, only the rules in which it is A.
            min_confidence: The least share of the samples with A in which a rule must hold.

        Example:
            >>> [(set(rule.then), rule.present) for rule in result.implications("bob")]
            [({'cy'}, False), ({'dee'}, False)]
        """
        given = None if element is None else self._inner.resolve(element)
        return find_implications(self._inner, given, checks.share("min_confidence", min_confidence))

    def decisions(self) -> list[Decision]:
        """The places where the samples part, each with its choices, most important first.

        At most 10,000 samples are used, drawn at random.

        Example:
            >>> tours = divsol.solve(divsol.instances.tsp(60), k=3)
            >>> round(sum(choice.share for choice in tours.decisions()[0].options), 6)
            1.0
        """
        return list(find_decisions(self._inner))

    def tradeoff(self) -> list[TradeoffPoint]:
        """What more difference costs, from the least different set to the most.

        Each point has `min_distance`, `mean_gap` and `solutions`, as many as there are options.
        They come from the samples and the options, and none is worse than another on both counts.

        Example:
            >>> [(point.min_distance, round(point.mean_gap, 2)) for point in result.tradeoff()]
            [(0.8, 0.05)]
        """
        return list(find_tradeoff(self._inner))

    def ranges(self) -> dict[str, tuple[float, float]]:
        """For a model, each variable's least and greatest value within the gap.

        It covers the variables that tell solutions apart, and takes up to two solves for each.

        Example:
            >>> problem = divsol.MIP.from_arrays([2, 4], constraints=([1, 1], 9, 9), variables="x1")
            >>> divsol.solve(problem, n=20, k=2, max_gap=0.25).ranges()
            {'x1': (0.0, 2.25)}
        """
        return ranges(self._inner)

    def where(self, *, require: Iterable[Any] = (), forbid: Iterable[Any] = ()) -> "Result":
        """A new result under further conditions, whose summary says what they cost.

        Where the problem has a search, its best is found anew. The samples are used again if
        enough of them fit.

        Args:
            require: Elements that every solution must have.
            forbid: Elements that no solution may have.

        Example:
            >>> result.where(forbid=["bob"]).best.objective
            11.0
        """
        conditions = checks.listed("require", require), checks.listed("forbid", forbid)
        return Result(where(self._inner, *conditions))

    def summary(self) -> str:
        """A short table of the options and what sets each apart. Printing a result shows it.

        Example:
            >>> result.summary().splitlines()[0]
            '2 options for a pool of 13 solutions'
        """
        return summary.as_text(self._inner)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON data.

        Example:
            >>> result.to_dict()["solutions"][0]["elements"]
            ['ann', 'bob', 'eve']
        """
        return export.to_dict(self._inner)

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each option.

        Example:
            >>> result.to_frame()["objective"].tolist()
            [10.0, 11.0]
        """
        return export.to_frame(self._inner)

    def to_geojson(self) -> dict[str, Any]:
        """Geographic routes or tours as a GeoJSON FeatureCollection.

        Example:
            >>> tours = divsol.TSP([(48.2, 16.4), (47.1, 15.4), (48.3, 14.3)], metric="haversine")
            >>> divsol.solve(tours, k=1).to_geojson()["features"][0]["geometry"]["coordinates"][0]
            [16.4, 48.2]
        """
        return geojson.to_geojson(self._inner)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the options on a map, or draw what fits best where there is no map.

        Args:
            ax: The matplotlib axes to draw on; by default, those of a new figure.

        Example:
            >>> result.plot().figure.savefig("teams.png")
        """
        return draw_default(self._inner, ax)

    def report(self, path: str | PathLike[str]) -> None:
        """Write an interactive page that works offline.

        Args:
            path: The HTML file to write.

        Example:
            >>> result.report("teams.html")
        """
        write_report(self._inner, path)

    def save(self, path: str | PathLike[str]) -> None:
        """Write a file that `divsol.load` opens. A failed save leaves an older file as it was.

        Args:
            path: The file to write, by custom ending in .divsol.

        Example:
            >>> result.save("teams.divsol")
        """
        save(self._inner, path)

    def __repr__(self) -> str:
        return summary.fit_for(getattr(sys.stdout, "encoding", None), self.summary())

    def _repr_html_(self) -> str:
        return summary.as_html(self._inner)
