"""The whole method: from a plan's samples to an outcome."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from divsol._base.arrays import Ints
from divsol._base.facade import behind
from divsol._base.limits import check_clustered_count
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.settings import DEFAULTS, Arguments, Distance, Settings, asks_for_options
from divsol._method.clusters import find_clusters, find_clusters_from
from divsol._method.distances import Measure
from divsol._method.outcome import Outcome
from divsol._method.refinement import refine
from divsol._method.sampling import Drawn, Sampling, prepare
from divsol._method.selection import MOST_THAT_FIT, eliminate
from divsol._method.shortlist import shortlist
from divsol._method.subset import Subset
from divsol._method.value import Valuation
from divsol._problems.contract.definition import Definition, Problem
from divsol._problems.contract.plan import Plan
from divsol.errors import InputError, advise

SAMPLING_SHARE = 0.75  # of a time limit, where a search for options may follow
MOST_SEARCHES = 3  # each that beats the reference leads to another
LARGE_CORE = 0.8


def solve_problem(problem: Problem, arguments: Arguments, run: Run) -> Outcome:
    definition, asked = behind(problem), arguments.settings()
    if arguments.distance is not None and asked.element_weights not in (None, "auto"):
        raise InputError(
            "element_weights belongs to the Jaccard distance, so it cannot go with distance="
        )
    needs_best = asked.criterion == "value" or (asks_for_options(asked) and asked.keep_best)
    plan = prepare(definition, asked, run, needs_best=needs_best)
    sampling = Sampling(definition, plan, run, arguments.executor)
    return conclude(problem, sampling, arguments.distance, run, arguments.workers)


def conclude(
    problem: Problem, sampling: Sampling, distance: Distance | None, run: Run, workers: int | None
) -> Outcome:
    definition, plan = behind(problem), sampling.plan
    asked, sign = plan.request.settings, definition.sign
    will_search = plan.tries_per_solution and (
        asked.refine
        or asked.criterion == "value"
        or (asked.criterion == "auto" and asks_for_options(asked))
    )
    earlier = None
    for searches in range(MOST_SEARCHES + 1):
        with run.allowed(SAMPLING_SHARE if will_search else 1):
            drawn = sampling.collect()
        check_clustered_count(len(drawn.samples), asked.cluster_on)
        settings = _decided(asked, definition, drawn, distance)
        if (
            plan.is_exhaustive
            and len(drawn.samples) <= MOST_THAT_FIT
            and asked.min_size == DEFAULTS.min_size
        ):
            settings = replace(settings, min_size=1)  # without copies, few would form a cluster
        measure = Measure.of(definition, drawn.samples, settings, distance, drawn.spans)
        with run.stage("Clustering"):
            subset = Subset(measure, sign, settings) if measure.is_large else None
            clustering = (
                find_clusters(measure.block(run=run), settings, run)
                if subset is None
                else find_clusters_from(subset, settings, run)
            )
        settings = replace(settings, delta=clustering.delta)
        chosen, earlier = _options(
            measure,
            subset,
            clustering.clusters,
            settings,
            plan,
            run,
            earlier,
            searches < MOST_SEARCHES,
        )
        costs = sign * earlier.objectives
        if drawn.reference is None or costs.min(initial=np.inf) >= sign * drawn.reference:
            break
        sampling.adopt(earlier[[int(costs.argmin())]])

    sampling.advise_if_short(drawn)
    if will_search and run.expired():
        drawn = replace(drawn, status="time_limit")
    if subset is not None and not subset.is_whole:
        drawn = replace(drawn, notes=(*drawn.notes, subset.note))
    chosen = chosen[np.argsort(sign * chosen.objectives, kind="stable")]
    outcome = Outcome(
        problem, asked, settings, drawn, chosen, clustering.clusters, measure, subset, workers
    )
    if clustering.silhouettes is not None:
        outcome.silhouettes.values = clustering.silhouettes
    _advise_on_count(outcome, plan)
    if (
        definition.advises_on_core
        and distance is None
        and not (settings.varying_only or drawn.spans)
    ):
        _advise_on_core(drawn.samples)
    return outcome


def _decided(
    asked: Settings, definition: Definition, drawn: Drawn, distance: Distance | None
) -> Settings:
    """The settings, with the criterion and the weights that "auto" stands for."""
    changes: dict[str, Any] = {}
    if asked.criterion == "value" and drawn.reference is None:
        raise InputError(
            'criterion="value" needs objectives, and these solutions have none: use "sp" or "min"'
        )
    if asked.criterion == "auto":
        is_for_value = asks_for_options(asked) and drawn.reference is not None and not asked.refine
        changes["criterion"] = "value" if is_for_value else "sp"
    if asked.element_weights == "auto":
        changes["element_weights"] = (
            "cost" if definition.weighs_by_cost and distance is None else None
        )
    return replace(asked, **changes)


class _Options(NamedTuple):
    chosen: SampleStore
    met: SampleStore  # all that searches found


def _options(
    measure: Measure,
    subset: Subset | None,
    clusters: list[Ints],
    settings: Settings,
    plan: Plan,
    run: Run,
    earlier: SampleStore | None,
    may_search: bool,
) -> _Options:
    samples, least = measure.samples, settings.min_distance or 0.0
    count = settings.k or (
        MOST_THAT_FIT if asks_for_options(settings) else min(max(len(clusters), 1), MOST_THAT_FIT)
    )
    count = min(count, max(len(samples), settings.n, MOST_THAT_FIT))
    with run.stage("Selecting"):
        listed = shortlist(measure, subset, clusters, count, plan.request.sign, settings, run)
        choice, clusters = listed.choice, listed.clusters
        valuation = Valuation(measure, listed, settings, plan, run)
        if settings.criterion == "value":
            chosen = valuation.options(count, earlier, may_search)
        else:
            if asks_for_options(settings):
                indices = choice.most_different(count, clusters, settings)
            else:
                indices = eliminate(choice.distances, clusters, choice.keep, settings, run) or [
                    int(choice.costs.argmin())
                ]
            if settings.refine:
                indices = choice.swapped(indices, settings.beta, least, settings.refine_tries)
            chosen = listed.solutions[indices]
            if len(chosen) < (settings.k or 0) and may_search:
                chosen = valuation.extended(chosen, count, least)
    if settings.refine and len(chosen) > 1 and may_search:
        with run.stage("Refining"):
            chosen = refine(measure, chosen, settings, plan, run)
        return _Options(chosen, valuation.met.joined([chosen]))
    return _Options(chosen, valuation.met)


def _advise_on_count(outcome: Outcome, plan: Plan) -> None:
    settings, count = outcome.settings, len(outcome.chosen)
    if count == 1 and not outcome.measure.block(np.array([0])).any():
        remedy = ": a wider gap may give more" if plan.request.is_bounded else ""
        advise(f"there is only one distinct solution among the samples{remedy}")
    elif settings.min_distance and count < (settings.k or 2):
        wanted = f"k={settings.k}, but " if settings.k else ""
        found = f"only {count} options were found" if count > 1 else "only 1 option was found"
        remedy = "a lower one or a wider gap" if plan.request.is_bounded else "a lower one"
        advise(f"{wanted}{found} at min_distance={settings.min_distance:g}: {remedy} may give more")
    elif count < (settings.k or 0):
        advise(
            f"k={settings.k}, but only {count} distinct solutions "
            f"{'exist' if plan.is_exhaustive else 'were found'}"
        )
    elif not outcome.clusters and not asks_for_options(settings):
        advise(
            f"no family of {settings.min_size} or more formed among {len(outcome.samples)} "
            "samples, so only one solution is chosen: give k, raise n or delta, or lower min_size"
        )
    elif count == 1 and not asks_for_options(settings):
        advise("the samples form a single family, so only one solution is chosen: give k for more")


def _advise_on_core(samples: SampleStore) -> None:
    table = samples.incidence
    core = np.count_nonzero(table.counts == len(table))
    if core < table.width and core * len(table) >= LARGE_CORE * len(table.columns):
        advise(
            f"all solutions share {core} elements, most of each one, which makes them all look "
            "alike: varying_only=True (--varying-only) measures only what differs"
        )
