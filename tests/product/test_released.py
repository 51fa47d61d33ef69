"""Every name, argument and flag of a release still exists, and is called in the same way.

fixtures/released.txt is only ever added to.
"""

import ast
import functools
import inspect
import shlex
import tomllib
from pathlib import Path

import pytest

import divsol
from divsol.cli.arguments import build_parser
from sample_files import SAMPLES

ROOT = Path(__file__).resolve().parents[2]
RECORDS = [
    line.split(" ", 1)
    for line in (ROOT / "tests/fixtures/released.txt").read_text("utf-8").splitlines()
    if line and not line.startswith("#")
]


def released(kind):
    return [text for own, text in RECORDS if own == kind]


@functools.cache
def examples():
    """An instance of each class, under the class's name."""
    result = divsol.solve(divsol.instances.tsp(40), n=200, k=3)
    return {
        "Result": result,
        "Samples": result.samples,
        "Solution": result.best,
        "Cluster": result.clusters[0],
        "Diversity": result.diversity,
        "Decision": result.decisions()[0],
        "Option": result.decisions()[0].options[0],
        "Implication": result.implications()[0],
        "Settings": result.settings,
        "NoSolution": divsol.NoSolution("none"),
        "TSP": result.problem,
        "ShortestPath": divsol.instances.grid(3),
        "Network": divsol.Network([("a", "b", 1)]),
        "SetPacking": divsol.SetPacking([{1}]),
        "Pool": divsol.Pool([{1}]),
        "Sampler": divsol.Sampler(set),
        "LocalSearch": divsol.LocalSearch(set, set, len),
    }


def find(dotted):
    return functools.reduce(getattr, dotted.split("."), divsol)


def test_names():
    assert set(released("name")) <= set(divsol.__all__)
    assert issubclass(divsol.NoSolution, divsol.InputError)
    assert issubclass(divsol.InputError, ValueError)


@pytest.mark.parametrize("record", released("attributes"), ids=lambda text: text.split()[0])
def test_attributes(record, write):
    owner, *names = record.split()
    example = divsol.MIP(write("a.lp", SAMPLES["a.lp"][0])) if owner == "MIP" else examples()[owner]
    assert [name for name in names if not hasattr(example, name)] == []


@pytest.mark.parametrize("record", released("call"), ids=lambda text: text.partition("(")[0])
def test_calls(record):
    name, _, rest = record.partition("(")
    old = ast.parse(f"def f({rest}: ...").body[0].args
    new = inspect.signature(find(name)).parameters
    positional = [p.name for p in new.values() if p.kind == p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(old.args)] == [argument.arg for argument in old.args]
    defaults = [None] * (len(old.args) - len(old.defaults)) + old.defaults + old.kw_defaults
    known = {a.arg: d for a, d in zip(old.args + old.kwonlyargs, defaults, strict=True)}
    assert set(known) <= set(new)
    for parameter in new.values():
        default = known.get(parameter.name)
        if parameter.kind == parameter.VAR_KEYWORD:
            continue
        if parameter.name not in known:
            assert parameter.default is not parameter.empty, parameter.name
        elif default is not None and parameter.default != "auto":
            assert parameter.default == eval(ast.unparse(default)), parameter.name
    assert old.kwarg is None or any(p.kind == p.VAR_KEYWORD for p in new.values())


def test_flags():
    for line in released("command"):
        build_parser().parse_args(shlex.split(line))  # an unknown flag or value exits


@pytest.mark.parametrize("record", released("option"), ids=lambda text: text.split()[0])
def test_reading_options(record, write):
    name, _, literal = record.partition(" ")
    content, usual, _ = SAMPLES[name]
    assert divsol.read(write(name, content), **usual | ast.literal_eval(literal)).sense


def test_json_keys():
    data = examples()["Result"].to_dict()
    for record in released("keys"):
        part, *keys = record.split()
        found = data if part == "." else data[part]
        assert set(keys) <= set(found[0] if isinstance(found, list) else found)


def test_extras():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert set(released("extra")) <= set(project["optional-dependencies"])
