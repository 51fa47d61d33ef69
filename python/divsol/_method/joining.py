"""Samples that were not clustered join the nearest cluster, or are outliers."""

from typing import NamedTuple

import numpy as np

from divsol._base.arrays import Floats, Ints, starts_of
from divsol._base.run import Run
from divsol._method.distances import Measure
from divsol._method.subset import Weighted

LANDMARKS = 512  # members that stand for all clusters; the core measures as many in one pass
LANDMARKS_ASKED = 48  # the same for a user's own distance, which is far dearer
FEWEST_LANDMARKS, MOST_LANDMARKS = 4, 64  # for one cluster
DEVIATIONS = 4  # a small cluster's few members do not show how far it reaches


class Joined(NamedTuple):
    homes: Ints  # -1 for an outlier
    silhouettes: Floats


def landmark_count(measure: Measure) -> int:
    return LANDMARKS if measure.custom is None else LANDMARKS_ASKED


def join(measure: Measure, clusters: list[Weighted], others: Ints, run: Run) -> Joined:
    """Each joins the cluster nearest on average, of those that it is as near to as a member."""
    homes, silhouettes = np.full(len(others), -1), np.zeros(len(others))
    if not clusters:
        return Joined(homes, silhouettes)
    each = min(max(landmark_count(measure) // len(clusters), FEWEST_LANDMARKS), MOST_LANDMARKS)
    marks = [cluster.thinned(each) for cluster in clusters]
    reaches = np.array([_reach(measure, *pair, run) for pair in zip(clusters, marks, strict=True)])
    columns = np.concatenate([own.samples for own in marks])
    shares = np.concatenate([own.copies / own.copies.sum() for own in marks])
    starts, done = starts_of([len(own.samples) for own in marks])[:-1], 0
    for rows, block in measure.blocks(others, columns, run):
        means = np.add.reduceat(np.multiply(block, shares, out=block), starts, axis=1)
        each_row, nearest = (
            np.arange(len(rows)),
            np.where(means <= reaches, means, np.inf).argmin(1),
        )
        own = means[each_row, nearest]
        is_held, part = own <= reaches[nearest], slice(done, done + len(rows))
        homes[part] = np.where(is_held, nearest, -1)
        if len(clusters) > 1:
            means[each_row, nearest] = np.inf
            other = means.min(axis=1)
            larger = np.maximum(own, other)
            np.divide(other - own, larger, out=silhouettes[part], where=is_held & (larger > 0))
        done += len(rows)
    return Joined(homes, silhouettes)


def _reach(measure: Measure, cluster: Weighted, marks: Weighted, run: Run) -> float:
    """The greatest mean distance to the landmarks that a member could have."""
    totals = (measure.block(cluster.samples, marks.samples, run) * marks.copies).sum(axis=1)
    itself = np.zeros(len(totals))
    itself[np.searchsorted(cluster.samples, marks.samples)] = marks.copies
    means = totals / np.maximum(marks.copies.sum() - itself, 1)
    return float(max(means.max(), means.mean() + DEVIATIONS * means.std())) * (1 + 1e-9)
