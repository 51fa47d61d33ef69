"""help() is the reference: it names every argument, and its examples run."""

import dataclasses
import doctest
import inspect

import pytest

import divsol

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RECORDS = (divsol.Diversity, divsol.InputError, divsol.NoSolution)  # described in a sentence
NOT_CONSTRUCTED = (divsol.Result, divsol.Cluster, divsol.Samples)


def public_callables():
    for name in divsol.__all__:
        thing = getattr(divsol, name)
        if inspect.ismodule(thing):
            yield from ((f"{name}.{own}", getattr(thing, own)) for own in thing.__all__)
        elif inspect.isfunction(thing):
            yield name, thing
        elif inspect.isclass(thing) and thing not in RECORDS:
            is_record = dataclasses.is_dataclass(thing) and thing is not divsol.Solution
            if thing not in NOT_CONSTRUCTED and not is_record:
                yield name, thing
            for own in vars(thing):
                if not own.startswith("_") and callable(getattr(thing, own)):
                    yield f"{name}.{own}", getattr(thing, own)


CALLABLES = dict(public_callables())


@pytest.mark.parametrize("name", CALLABLES)
def test_every_argument_is_explained(name):
    doc = inspect.getdoc(CALLABLES[name])
    arguments = inspect.signature(CALLABLES[name]).parameters
    assert [own for own in arguments if own != "self" and f"\n    {own}: " not in doc] == []


@pytest.mark.parametrize(
    "name",
    [name for name in CALLABLES if not name.startswith(("plotting.", "instances."))] + ["plotting"],
)
def test_there_is_an_example_and_it_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    doc = inspect.getdoc(CALLABLES.get(name, divsol.plotting))
    assert ">>> " in doc
    if "." in name:  # a method's example goes on from its class's
        doc = inspect.getdoc(getattr(divsol, name.partition(".")[0])) + "\n\n" + doc
    example = doctest.DocTestParser().get_doctest(doc, {"divsol": divsol}, name, None, None)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_an_unknown_argument_names_the_function():
    with pytest.raises(TypeError, match=r"solve\(\) got an unexpected keyword argument 'gap'"):
        divsol.solve(divsol.instances.tsp(5), gap=1)
