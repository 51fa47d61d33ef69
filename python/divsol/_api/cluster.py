"""The public class for one family of similar samples."""

from typing import Any

from divsol._base import checks
from divsol._base.arrays import Ints
from divsol._base.facade import Facade, Forwarded
from divsol._base.solution import Solution
from divsol._method.clusters import Family


class Cluster(Facade[Family]):
    """One family of similar samples, from `Result.clusters`."""

    index = Forwarded[int]("Its place in `Result.clusters`.")
    members = Forwarded[Ints]("Its indices in `Result.samples`.")
    shares = Forwarded[dict[Any, float]](
        "For each element, the share of members that hold it, highest first."
    )

    def __len__(self) -> int:
        return len(self._inner)

    def __repr__(self) -> str:
        return f"Cluster({self.index}, {len(self)} samples)"

    @property
    def size(self) -> int:
        """The number of members."""
        return len(self)

    @property
    def separation(self) -> float:
        """The members' mean silhouette: near 1 if far from other families, and near 0 if not."""
        return self._inner.separation

    @property
    def representative(self) -> Solution:
        """The member with the least total distance to the others."""
        return self._inner.measure.samples[self._inner.centre]

    def signature(self, limit: int | None = 10) -> dict[Any, float]:
        """What sets the family apart: elements, with their share here less that elsewhere.

        Args:
            limit: The most elements to give, highest first. None gives all.

        Example:
            >>> pool = divsol.Pool([{"a", "b"}] * 6 + [{"a", "b", "c"}] + [{"a", "d"}] * 5)
            >>> divsol.solve(pool).clusters[0].signature(1)
            {'b': 1.0}
        """
        return self._inner.signature(None if limit is None else checks.integer("limit", limit))
