import json
import os
import zipfile
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import divsol
from divsol._base.facade import behind
from sample_files import SAMPLES

pytestmark = pytest.mark.filterwarnings("ignore:.*(distinct|no family)")

FIXTURES = Path(__file__).parents[1] / "fixtures"


def reloaded(result, folder, **options):
    result.save(folder / "r.divsol")
    return divsol.load(folder / "r.divsol", **options)


def draw(rng):
    return divsol.Solution(rng.choice(12, 3).tolist(), 1 + rng.random())


@pytest.mark.parametrize("name", SAMPLES)
def test_a_loaded_result_needs_no_input_file(write, tmp_path, name):
    content, options, _ = SAMPLES[name]
    result = divsol.solve(divsol.read(write(name, content), **options), n=12, k=2, max_gap=0.5)
    (tmp_path / name).unlink()
    loaded = reloaded(result, tmp_path)
    assert loaded.to_dict() == result.to_dict()
    assert loaded.summary() == result.summary()
    assert divsol.sample(loaded.problem, 12, max_gap=0.5) == result.samples


def test_a_loaded_result_explains_and_samples_again(town, tmp_path):
    loaded, rare = reloaded(town, tmp_path), list(town.shares)[-1]
    assert (loaded.decisions(), loaded.implications()) == (town.decisions(), town.implications())
    assert loaded.where(require=[rare]).to_dict() == town.where(require=[rare]).to_dict()
    for name, result in (("a", town), ("b", loaded)):
        result.report(tmp_path / name)
    assert (tmp_path / "a").read_text() == (tmp_path / "b").read_text()


@pytest.mark.parametrize("kind", ["route", "tour", "packing", "mip", "pool", "sampler"])
def test_version_1_files_open_whole(kind):
    expected = json.loads((FIXTURES / "v1" / "expected.json").read_text())[kind]
    result = divsol.load(FIXTURES / "v1" / f"{kind}.divsol")
    found = result.to_dict()
    assert {key: found[key] for key in ("reference", "samples", "diversity")} == expected["figures"]
    assert [[s["objective"], s["elements"], s["value"]] for s in found["solutions"]] == expected[
        "solutions"
    ]
    assert [cluster.members.tolist() for cluster in result.clusters] == expected["clusters"]
    settings = result.settings
    assert (settings.element_weights, settings.delta, settings.criterion) == (None, 0.1, "sp")
    element = list(result.shares)[-1]
    assert element in result.where(require=[element]).best.elements


@pytest.mark.parametrize("kind", ["route", "tour", "packing", "lp", "pool", "subset", "sampler"])
def test_version_2_files_open_whole(kind):
    expected = json.loads((FIXTURES / "v2" / "expected.json").read_text())[kind]
    found = divsol.load(FIXTURES / "v2" / f"{kind}.divsol").to_dict()
    settings, solutions = expected.pop("settings"), expected.pop("solutions")
    assert {key: found[key] for key in expected} == expected
    assert {key: found["settings"][key] for key in settings} == settings
    assert [{key: own[key] for key in solutions[0]} for own in found["solutions"]] == solutions


def test_values_keep_their_types(tmp_path):
    value = {
        (1, "a"): [None, True, 2**80, float("inf"), Fraction(1, 3)],
        "tuple": ({1}, frozenset([2])),
        "\ud800": 1j,
    }
    pool = divsol.Pool(
        [
            divsol.Solution([(1, (2.5, None))], 1, value),
            divsol.Solution([frozenset("ab")], 2, np.eye(2, dtype=np.int8)[::-1]),
        ]
    )
    first, second = reloaded(divsol.solve(pool, k=2), tmp_path).solutions
    assert [first, second] == pool.solutions
    assert repr(first.value) == repr(value)
    assert (second.value.dtype, second.value.tolist()) == (np.int8, [[0, 1], [1, 0]])


def test_user_functions_are_passed_again(tmp_path):
    def distance(a, b):
        return len(a.elements ^ b.elements) / 6

    result = divsol.solve(divsol.Sampler(draw), n=80, k=2, distance=distance)
    bare = reloaded(result, tmp_path)
    assert bare.summary() == result.summary()
    assert bare.clusters[0].representative == result.clusters[0].representative
    with pytest.raises(divsol.InputError, match="distance="):
        bare.where(require=[1])
    assert not reloaded(result, tmp_path, distance=distance).where(require=[1, 2]).resampled
    assert (
        reloaded(result, tmp_path, problem=result.problem, distance=distance)
        .where(require=[1, 2])
        .resampled
    )


def test_a_failed_save_leaves_the_old_file(town, write, monkeypatch):
    path = write("r.divsol", "old")
    with pytest.raises(divsol.InputError, match="type object"):
        divsol.solve(divsol.Pool([divsol.Solution([1], 1, object())])).save(path)

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        town.save(path)
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_truncated_foreign_and_newer_files(write, tmp_path):
    whole = (FIXTURES / "v1" / "tour.divsol").read_bytes()
    for name, content in (("other.zip", "notes"), ("divsol.json", '{"version": 99}')):
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            archive.writestr(name, content)
    cases = [
        (write("cut", whole[:-40]), "truncated"),
        (write("text", "hello"), "not a divsol"),
        (tmp_path / "other.zip", "not a divsol"),
        (tmp_path / "divsol.json", "newer"),
    ]
    for path, cause in cases:
        with pytest.raises(divsol.InputError, match=cause):
            divsol.load(path)


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [("mip", b'{"frozenset":["a"', b'{"frozenset":[null'), ("route", b'"n11"', b"[[1]]")],
)
def test_damaged_elements_are_refused_on_loading(tmp_path, kind, old, new):
    with (
        zipfile.ZipFile(FIXTURES / "v1" / f"{kind}.divsol") as whole,
        zipfile.ZipFile(tmp_path / "r", "w") as damaged,
    ):
        for name in whole.namelist():
            damaged.writestr(name, whole.read(name).replace(old, new))
    with pytest.raises(divsol.InputError, match="damaged"):
        divsol.load(tmp_path / "r")


def test_a_saved_route_that_does_not_join_up_is_refused(town):
    definition = behind(town.problem)
    starts, states, objectives = behind(town).samples.state()
    assert len(definition.samples((starts, states, objectives))) == len(town.samples)
    for at in (0, starts[1] - 1, starts[1] + 2, len(states) - 1):
        damaged = states.copy()
        damaged[at] = states[starts[1] // 2]
        with pytest.raises(divsol.InputError, match="do not fit"):
            definition.samples((starts, damaged, objectives))
