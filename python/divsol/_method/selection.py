"""From samples to an outcome: distances, clusters, selection and refinement."""

from dataclasses import replace

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints
from divsol._base.facade import behind
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import Distance, Settings
from divsol._method.clusters import find_clusters
from divsol._method.distances import Measure
from divsol._method.outcome import Outcome
from divsol._method.refinement import refine
from divsol._method.sampling import Drawn
from divsol._problems.contract.definition import Problem
from divsol._problems.contract.plan import Plan
from divsol.errors import advise

LARGE_CORE = 0.8


def choose(
    problem: Problem,
    drawn: Drawn,
    settings: Settings,
    distance: Distance | None,
    plan: Plan | None,
    run: Run,
    workers: int | None,
) -> Outcome:
    """Refinement searches with the plan, if there is one."""
    samples, definition = drawn.samples, behind(problem)
    measure = Measure(samples, distance, settings.varying_only)
    best = int(np.argmin(definition.sign * samples.objectives)) if samples.has_objectives else 0
    keep = [best] if settings.keep_best and samples.has_objectives else []
    with run.stage("Clustering"):
        distances = measure.block(run=run)
        clusters = find_clusters(distances, settings, run)
    with run.stage("Selecting"):
        indices = eliminate(distances, clusters, keep, settings, run) or [best]

    if not distances[0].any():
        advise("there is only one distinct solution among the samples: a wider gap may give more")
    elif settings.k is not None and len(indices) < settings.k:
        advise(f"k={settings.k}, but only {len(indices)} distinct solutions were found")
    elif not clusters and settings.k is None:
        advise(
            f"no cluster of {settings.min_size} or more formed among {len(samples)} samples, so "
            "only one solution is chosen: give k, raise n or delta, or lower min_size"
        )
    if definition.advises_on_core and distance is None and not settings.varying_only:
        _advise_on_core(samples)

    chosen = samples[indices]
    if settings.refine and len(indices) > 1:
        with run.stage("Refining"):
            chosen = refine(measure, indices, keep, settings, plan, run)
        if run.expired():
            drawn = replace(drawn, status="time_limit")
    chosen = chosen[np.argsort(definition.sign * chosen.objectives, kind="stable")]
    return Outcome(problem, settings, drawn, chosen, clusters, measure, workers)


def eliminate(
    distances: Floats,
    clusters: list[Ints],
    keep: list[int],
    settings: Settings,
    run: Run,
    *,
    is_unchecked: bool = False,
) -> list[int]:
    return _core.select(
        distances,
        clusters=clusters,
        criterion=settings.criterion,
        beta=settings.beta,
        count=settings.k,
        keep=keep,
        seed=settings.seed,
        is_unchecked=is_unchecked,
        run=run,
    )


def _advise_on_core(samples: SampleStore) -> None:
    table = samples.incidence
    core = np.count_nonzero(table.counts == len(table))
    if core < table.width and core * len(table) >= LARGE_CORE * len(table.columns):
        advise(
            f"all solutions share {core} elements, most of each one, which makes them all look "
            "alike: varying_only=True (--varying-only) measures only what differs"
        )
