"""Decisions in words, and explanations of many samples."""

import re
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import divsol
from divsol._base.facade import behind
from divsol._base.incidence import Incidence
from divsol._explain.choices import decision_sentence, labelled_choices
from divsol._explain.indexed import runs
from divsol._explain.items import Items
from divsol._explain.paths import paths


def labels(result):
    definition = behind(result.problem)
    return [
        [text for _, text in labelled_choices(definition, own, 6)] for own in result.decisions()
    ]


def test_choices_on_real_roads_have_their_own_words_and_no_ids(data):
    problem = divsol.read(data / "roads/campinas.graphml", source=1313679990, target=8166427413)
    found = labels(divsol.solve(problem, k=2, n=400, max_gap=0.2))
    assert len(found) > 10
    for own in found:
        assert len(set(own)) == len(own)
        assert not re.search(r"\d{7}|…", " ".join(own))


def test_a_choice_within_another_says_what_it_lacks():
    long = "The northern depot beside the old harbour railway station"
    result = divsol.solve(divsol.Pool([{long}] * 50 + [{long, "van"}] * 30 + [{"bike"}] * 20), k=2)
    assert decision_sentence(behind(result.problem), result.decisions()[0]) == (
        f"50% use {long} but not van; 30% use van and {long}; 20% use bike."
    )


@given(st.sets(st.tuples(st.integers(0, 3), st.integers(0, 3)), max_size=6), st.sampled_from("→–"))
def test_paths_hold_each_leg_once_and_keep_its_direction(legs, sign):
    told = []
    for words, own in paths({f"{a}{sign}{b}": (a, b) for a, b in legs}):
        stops = list(map(int, words.split(sign)))
        steps = pairwise(stops)
        key = tuple if sign == "→" else sorted
        assert sorted(map(key, steps)) == sorted(map(key, own))
        told += own
    assert sorted(told) == sorted(legs)


def test_legs_and_indexed_names_that_follow_on_are_told_together():
    legs = {f"{a}→{b}": (a, b) for a, b in ("bc", "xy", "ab", "cd")}
    assert [words for words, _ in paths(legs)] == ["a→b→c→d", "x→y"]
    names = ["on_1_10", "on_1_8", "on_1_9", "on_1_12", "on_2_11"]
    assert runs(names) == [["on_1_8", "on_1_9", "on_1_10"], ["on_1_12"], ["on_2_11"]]


@given(st.lists(st.sets(st.integers(0, 7)), min_size=1, max_size=6))
def test_items_are_the_elements_with_the_same_holders(sets):
    alike = {}
    for element in set().union(*sets) - set.intersection(*sets):
        alike.setdefault(tuple(element in own for own in sets), set()).add(element)
    items = Items.varying(Incidence.of_sets(sets), {}, 1, 100)
    assert dict(zip(map(tuple, items.presence.tolist()), items.elements, strict=True)) == alike


def test_many_samples_are_explained_from_some_but_a_given_element_from_all():
    matrix = np.zeros((20_000, 6), bool)
    matrix[::2, :2] = matrix[1::2, 2:4] = True  # even steps would meet one kind only
    matrix[[7, 9], 4] = matrix[[7, 9, 11], 5] = True
    result = divsol.solve(divsol.Pool(matrix), k=2)
    decision = result.decisions()[0]
    assert decision.sample_count == result.implications()[0].sample_count == 10_000
    assert [choice.share for choice in decision.options] == pytest.approx([0.5, 0.5], abs=0.02)
    rule = next(rule for rule in result.implications(4) if rule.then == {5})
    assert (rule.confidence, rule.support, rule.sample_count) == (1, 2 / 20_000, 20_000)


def test_a_summary_leaves_the_decisions_of_huge_solutions_to_the_report():
    matrix = np.random.default_rng(0).random((30, 10_500)) < 0.5
    result = divsol.solve(divsol.Pool(matrix), k=2)
    assert "A report lists the decisions" in result.summary()
    assert "find_decisions" not in behind(result).memo


def test_the_options_objectives_have_as_many_decimals():
    rows = divsol.solve(divsol.Pool([{1}, {2}, {3}], [1000, 1000.5, 1001.25]), k=3).summary()
    assert re.findall(r"^\d +(\S+) +\S+%", rows, re.M) == ["1,000.00", "1,000.50", "1,001.25"]
