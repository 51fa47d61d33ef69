"""Samples, options and ranges, against brute force."""

import re
from copy import copy
from functools import partial
from itertools import product

import highspy
import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial.distance import pdist, squareform

import divsol
from divsol import _core
from divsol._base.facade import behind
from divsol._base.run import Run
from divsol._base.samples import ListedSamples
from divsol._base.settings import Settings
from divsol._method.ranges import ranges
from divsol._problems.contract.spacing import Spacing
from divsol._problems.mip import census, survey
from divsol._problems.mip.gauge import Gauge
from divsol._problems.mip.reference import Reference, mended
from divsol._problems.mip.threads import in_thread
from divsol._problems.mip.workshop import Workshop

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family|single family)")


class Cover:
    """A covering model. With `has_fuel`, a continuous variable can make up what is missing."""

    def __init__(self, seed, size, most=1, has_fuel=False):
        rng = np.random.default_rng(seed)
        self.matrix, self.costs = rng.integers(0, 9, (3, size)), rng.integers(10, 30, size)
        self.needs, self.most, self.has_fuel = self.matrix.sum(axis=1) * most // 3, most, has_fuel
        self.problem = divsol.MIP.from_arrays(
            [*self.costs, *[7] * has_fuel],
            constraints=(np.hstack([self.matrix, np.ones((3, has_fuel * 1))]), self.needs, np.inf),
            integrality=[1] * size + [0] * has_fuel,
            bounds=(0, [most] * size + [np.inf] * has_fuel),
        )

    def within(self, gap):
        """Each solution's cost."""
        table = np.array(list(product(range(self.most + 1), repeat=len(self.costs))))
        missing = np.maximum(self.needs - table @ self.matrix.T, 0).max(axis=1)
        costs = table @ self.costs + missing * (7 if self.has_fuel else 1e6)
        fits = costs <= costs.min() + gap * costs.min()
        return dict(zip(map(tuple, table[fits].tolist()), costs[fits].tolist(), strict=True))

    def costs_of(self, solutions):
        return {tuple(x.value.values())[: len(self.costs)]: x.objective for x in solutions}


def plan_of(problem, **settings):
    definition = behind(problem)
    return definition.plan(definition.request(Settings(**settings)), Run(1))


def spacing(least, weights=None):
    def between(one, others):
        def weight(elements):
            return sum(weights[x] for x in sorted(elements)) if weights else len(elements)

        own = one.elements
        return np.array([weight(own ^ x.elements) / weight(own | x.elements) for x in others])

    weigh = weights and (lambda elements: np.array([weights[x] for x in elements]))
    return Spacing(least, between, True, weigh, frozenset())


@pytest.mark.parametrize(
    ("size", "most", "has_fuel"), [(13, 1, 0), (6, 3, 0), (10, 1, 1), (5, 3, 1)]
)
@pytest.mark.parametrize("seed", range(3))
def test_small_models_are_listed_whole(seed, size, most, has_fuel):
    cover = Cover(seed, size, most, has_fuel)
    truth, result = cover.within(0.2), divsol.solve(cover.problem, max_gap=0.2)
    assert cover.costs_of(result.samples) == pytest.approx(truth)
    assert result.status == "complete"
    said = f"All {len(truth)} solutions" if len(truth) > 1 else "The only solution"
    assert f"{said} within the gap" in result.summary()


def test_general_integers_reach_interior_values():
    problem = divsol.MIP.from_arrays([1, 1], constraints=([1, 1], 10, np.inf), integrality=1)
    assert {s.value["x0"] for s in divsol.sample(problem, 100, max_gap=0)} == set(range(11))
    wide = divsol.MIP.from_arrays([1, 1], constraints=([1, 1], 10**5, np.inf), integrality=1)
    values = [s.value["x0"] for s in divsol.sample(wide, 100, max_gap=0)]
    assert np.histogram(values, 5, (0, 10**5))[0].min() >= 5


@pytest.mark.parametrize("cells", [census.CELLS, 3.5e5])
def test_shares_are_true_where_there_are_more_solutions_than_samples(monkeypatch, cells):
    monkeypatch.setattr(census, "CELLS", cells)
    cover = Cover(0, 17)
    truth = np.array(list(cover.within(0.7)))
    result = divsol.solve(cover.problem, n=400, max_gap=0.7)
    assert len(truth) > 5000 and len(set(result.samples)) == 400
    assert ("There are about" in result.summary()) == (cells < 1e6)
    assert [result.shares[f"x{at}"] for at in range(17)] == pytest.approx(truth.mean(0), abs=0.1)


def test_searching_finds_and_proves_what_listing_would(monkeypatch):
    monkeypatch.setattr(census, "MOST_COLUMNS", 0)
    monkeypatch.setattr(survey, "CENSUS_WORK", 1e-3)
    cover = Cover(1, 13)
    result = divsol.solve(cover.problem, max_gap=0.2)
    assert cover.costs_of(result.samples) == cover.within(0.2)
    assert "solutions within the gap were found" in result.summary()


def test_draws_are_feasible_spread_over_the_gap_and_the_same_for_any_workers():
    cover = Cover(0, 130)
    one, two = (divsol.sample(cover.problem, 110, max_gap=0.1, workers=count) for count in (1, 2))
    assert one == two and len(set(one)) > 100
    table = np.array([list(x.value.values()) for x in one])
    assert (table @ cover.matrix.T >= cover.needs).all()
    assert (table @ cover.costs == one.objectives).all()
    gaps = one.objectives / one.objectives.min() - 1
    assert gaps.max() <= 0.1 and np.histogram(gaps, 3, (0, 0.1))[0].min() >= 10


def test_families_are_not_runs_of_successive_samples():
    result = divsol.solve(Cover(0, 130).problem, n=120, max_gap=0.1)
    table = np.array([list(x.value.values()) for x in result.samples], bool)
    distances = squareform(pdist(table, "jaccard"))
    pairs = np.triu_indices(len(table), 1)
    assert distances.diagonal(1).mean() > 0.9 * distances[pairs].mean()
    is_shared = np.zeros(distances.shape, bool)
    for cluster in result.clusters:
        is_shared[np.ix_(cluster.members, cluster.members)] = True
    assert 0.02 < is_shared[pairs].mean() < 0.6
    assert is_shared.diagonal(1).mean() < is_shared[pairs].mean() + 0.1


def test_under_a_time_limit_cheap_options_come_before_any_sample():
    plan = plan_of(Cover(0, 130).problem, n=3, k=3, max_gap=0.1, min_distance=0.3, time_limit=600)
    first, rule = plan.incumbent[:3], spacing(0.3)
    assert len(first) == 3 and all(rule.allows(first[at], first[:at]) for at in (1, 2))
    cheapest = plan.extend(first[:1], rule, Run(1)).objectives[0]
    assert first.objectives[1] <= cheapest + 0.01 * plan.reference


def test_a_stopped_solvers_reference_gives_way_to_the_rounded_relaxation():
    cover = Cover(0, 12, has_fuel=True)
    program, least = behind(cover.problem)._program, min(cover.within(0).values())
    poor = Reference(program.point(np.append(np.ones(12), 0)), "time limit reached", True, np.inf)
    found = in_thread(partial(mended, program, poor, np.random.default_rng(0)), Run(1))
    bits = tuple(found.point.values[:12].astype(int).tolist())
    assert found.point.cost == pytest.approx(cover.within(1)[bits])
    stated = float(re.search(r"up to ([\d.]+)% better", found.doubt)[1]) / 100
    assert 1 - least / found.point.cost <= stated < 0.5


def test_a_rounding_opens_more_where_the_sum_is_too_little():
    # Two sites send up to 2 and 10, and 6 are needed. The relaxed values add up to 1.
    rows = [[-2, 0, 1, 0], [0, -10, 0, 1], [0, 0, -1, -1]]
    problem = divsol.MIP.from_arrays(
        [1, 1, 0, 0],
        constraints=(rows, -np.inf, [0, 0, -6]),
        integrality=[1, 1, 0, 0],
        bounds=(0, [1, 1, 10, 10]),
    )

    def rounded(watch):
        shop = Workshop(behind(problem)._program, np.inf, watch, np.inf)
        return shop.rounded(np.array([0.7, 0.3, 0, 0, 0]), np.random.default_rng(0))

    point = in_thread(rounded, Run(1))
    assert point.values[:2].tolist() == [1, 1] and point.values[2:].sum() >= 6


def test_dear_draws_stop_early_and_say_so():
    plan = plan_of(Cover(0, 130).problem, max_gap=0.1)
    waves = [plan.draw(0, 24, Run(1)), plan.incumbent]
    plan.survey.draw_work = 1
    assert plan.why_stop(waves) is None
    plan.survey.draw_work = 1000
    assert "only 0 of the last 24 were new" in copy(plan).why_stop([waves[0], *waves])
    assert "of 1,000 samples: draws are slow" in plan.why_stop(waves)


@pytest.mark.parametrize("is_weighted", [False, True])
@pytest.mark.parametrize("has_fuel", [0, 1])
def test_options_are_the_cheapest_at_their_distance(is_weighted, has_fuel):
    cover = Cover(2, 11, has_fuel=has_fuel)
    truth = [
        divsol.Solution([f"x{at}" for at in np.flatnonzero(bits)], cost)
        for bits, cost in cover.within(0.5).items()
    ]
    rule = spacing(0.7, {f"x{at}": 1 + at % 4 for at in range(14)} if is_weighted else None)
    plan = plan_of(cover.problem, n=1, max_gap=0.5)
    chosen = plan.incumbent
    while fitting := [x.objective for x in truth if rule.allows(x, chosen)]:
        added = plan.extend(chosen, rule, Run(1))
        assert added.objectives == pytest.approx([min(fitting)])
        chosen = chosen.joined([added])
    assert len(chosen) > 2 and not plan.extend(chosen, rule, Run(1))
    pair = chosen[[0, -1]]
    assert plan.improve(pair, [1], rule, Run(1)).objectives == pytest.approx(chosen.objectives[:2])


def test_refinement_reaches_the_farthest_solution():
    cover = Cover(2, 14)
    plan, rule = plan_of(cover.problem, n=2, max_gap=0.15), spacing(0)
    truth = ListedSamples(
        divsol.Solution([f"x{at}" for at in np.flatnonzero(bits)]) for bits in cover.within(0.15)
    )
    refined = plan.refine_by_jaccard(plan.incumbent[:2], [1], rule, plan.bound, Run(1))
    assert rule.between(refined[0], refined)[1] == rule.between(plan.incumbent[0], truth).max()


def test_a_distance_row_holds_exactly_where_the_distance_does():
    rng = np.random.default_rng(0)
    problem = divsol.MIP.from_arrays(
        np.ones(7),
        integrality=[1] * 5 + [0] * 2,
        bounds=(0, [1] * 5 + [4] * 2),
        variables=["x[0-4]", "x[56]"],
    )
    gauge = Gauge(behind(problem)._program, {"x5": (0, 4), "x6": (0, 4)}, None)
    for _ in range(200):
        one, other = np.hstack([rng.integers(0, 2, (2, 5)), rng.uniform(0, 4, (2, 2))])
        deltas, least = np.abs(one - other)[5:] / 4, rng.random()
        distance = ((one != other)[:5].sum() + 2 * deltas.sum()) / (
            np.maximum(one, other)[:5].sum() + (1 + deltas).sum()
        )
        row = gauge.row(other, least, one, False)
        assert gauge.distance(one, other) == pytest.approx(distance)
        assert gauge.among([one, other]).ravel() == pytest.approx([0, distance, distance, 0])
        assert (one[row.columns] @ row.values >= row.lower) == (distance >= least)


@pytest.mark.parametrize("seed", range(5))
def test_the_local_search_finds_the_optimum_of_a_small_model(seed):
    cover = Cover(seed, 7, most=3)
    values, _ = _core.repair_integers(
        rows=(np.arange(5) * 7, np.tile(np.arange(7), 4)),
        coefficients=np.vstack([cover.matrix, -cover.costs]).ravel(),
        floors=[*cover.needs, -1e4],
        ceilings=np.full(4, np.inf),
        rises=[0, 0, 0, 1],
        lower=np.zeros(7),
        upper=np.full(7, 3),
        start=np.zeros(7),
        effort=10**6,
        seed=seed,
    )
    assert tuple(values) in cover.within(0)


@pytest.mark.parametrize(("size", "most", "has_fuel"), [(12, 1, 0), (5, 4, 1)])
def test_ranges_of_integers_do_not_depend_on_the_samples(size, most, has_fuel):
    cover = Cover(1, size, most, has_fuel)
    truth = np.array(list(cover.within(0.1)))
    found = ranges(behind(divsol.solve(cover.problem, n=1, max_gap=0.1)))
    assert list(found.values()) == list(zip(truth.min(axis=0), truth.max(axis=0), strict=True))


def test_a_linear_program_gives_ranges_and_options_across_them():
    rng = np.random.default_rng(0)
    matrix, costs = rng.uniform(0.2, 1, (4, 8)), rng.uniform(5, 7, 8)
    problem = divsol.MIP.from_arrays(costs, constraints=(matrix, 100, np.inf), variables="x[0-4]")
    result = divsol.solve(problem, n=100, k=3, max_gap=0.1)
    rows, sides = np.vstack([-matrix, costs]), [-100] * 4 + [1.1 * result.reference]
    found = ranges(behind(result))
    for at, (name, ends) in enumerate(found.items()):
        expected = [way * linprog(way * np.eye(8)[at], rows, sides).fun for way in (1, -1)]
        assert ends == pytest.approx(expected, abs=1e-6)
        assert all(ends[0] - 1e-6 <= x.value[name] <= ends[1] + 1e-6 for x in result.samples)
    assert len(found) == 5 and len(set(result.samples)) > 90
    assert len(result.solutions) == 3 and max(result.gaps) <= 0.1
    axes = divsol.plotting.plot_ranges(result)
    assert {label.get_text() for label in axes.get_yticklabels()} == set(found)


def test_the_energy_models_ranges_match_direct_solves(data):
    path, highs = data / "models" / "energy.mps.gz", highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    lp = highs.getLp()
    columns, bound = np.arange(lp.num_col_), 1.05 * highs.getObjectiveValue() - lp.offset_
    highs.addRow(-np.inf, bound, len(columns), columns, lp.col_cost_)
    found = divsol.solve(divsol.MIP(path, variables="cap_*"), n=1, max_gap=0.05).ranges()
    assert list(found) == [name for name in lp.col_names_ if name.startswith("cap_")]
    for name in list(found)[::6]:
        for way, end in zip((1, -1), found[name], strict=True):
            at = lp.col_names_.index(name)
            highs.changeColsCost(len(columns), columns, way * (columns == at).astype(float))
            highs.run()
            assert end == pytest.approx(highs.getSolution().col_value[at], rel=1e-5, abs=1e-4)


def test_an_unbounded_range_is_infinite():
    problem = divsol.MIP.from_arrays(
        [1, 0], constraints=([[1, 0], [1, 1]], 2, np.inf), variables="*"
    )
    found = ranges(behind(divsol.solve(problem, n=30, k=2, max_gap=0.5)))
    assert found == {"x0": (2, 3), "x1": (0, np.inf)}
    with pytest.raises(divsol.InputError, match="only a model"):
        ranges(behind(divsol.solve(divsol.Pool([{1}, {2}]), k=1)))
