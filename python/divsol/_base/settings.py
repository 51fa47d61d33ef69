"""The arguments of `solve`. Its signature, its help and its flags are all made from these."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

from divsol._base import checks
from divsol._base.flags import SWITCH, number_or_word, share_or_percent
from divsol._base.limits import (
    MAX_MAGNITUDE,
    MAX_SAMPLES,
    MAX_WORKERS,
    check_clustered_count,
    check_sample_count,
)
from divsol._base.solution import Solution

T = TypeVar("T")
Check: TypeAlias = Callable[[str, Any], Any]
Distance: TypeAlias = Callable[[Solution, Solution], float]

ElementWeights: TypeAlias = str | Mapping[Any, float] | Callable[[Any], float] | None

SPREAD_CRITERIA = ("sp", "min", "avg")
CRITERIA = ("auto", "value", *SPREAD_CRITERIA)
PAPER_DELTA = 0.1
# The arguments of solve that give exactly the paper's method.
PAPER: Mapping[str, Any] = MappingProxyType(
    {
        "criterion": "sp",
        "element_weights": None,
        "delta": PAPER_DELTA,
        "keep_best": False,
        "cluster_on": MAX_SAMPLES,
    }
)


class Declaration(NamedTuple):
    check: Check
    help: str
    flag: dict[str, Any]  # keywords for argparse; empty if the argument has no flag


def argument(default: T, check: Check, help: str, **flag: Any) -> T:
    """A field that also takes None if that is its default."""
    if default is None:
        check = partial(_unless_none, check)
    return field(default=default, metadata={"declared": Declaration(check, help, flag)})


def _unless_none(check: Check, name: str, value: Any) -> Any:
    return None if value is None else check(name, value)


def _count(name: str, value: Any) -> int:
    return checks.integer(name, value, 1)


def _elements(name: str, value: Any) -> tuple[Any, ...]:
    return tuple(checks.listed(name, value))


def _delta(name: str, value: Any) -> float | str:
    if isinstance(value, str) and value.lower() == "auto":
        return "auto"
    return checks.number(name, value, "above 0 and at most 1, or 'auto'", lambda x: 0 < x <= 1)


def checked_weight(name: str, element: Any, weight: Any) -> float:
    if type(weight) is float and 0 <= weight <= MAX_MAGNITUDE:
        return weight
    wanted = "a finite number of at least 0"
    return checks.number(
        f"{name} for {element!r}", weight, wanted, lambda x: 0 <= x <= MAX_MAGNITUDE
    )


def checked_weights(name: str, value: Any) -> ElementWeights:
    if hasattr(value, "items"):
        return {key: checked_weight(name, key, weight) for key, weight in value.items()}
    if isinstance(value, str) and value.lower() in ("auto", "cost", "count"):
        return None if value.lower() == "count" else value.lower()
    if value is not None and not callable(value):
        raise checks.wrong(name, "'auto', 'cost', None, a mapping or a function", value)
    return cast(ElementWeights, value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Settings(Mapping[str, Any]):
    """The checked arguments that decide a result, as attributes or as a mapping."""

    n: int = argument(1000, _count, "The number of samples.", type=int)
    k: int | None = argument(
        None, _count, "The number of options. By default, one a family.", type=int
    )
    min_distance: float | None = argument(
        None,
        checks.share,
        "The least distance between any two options, from 0 to 1. If it cannot be met, there are "
        "fewer options. With no k, there are as many as fit, up to 50.",
        type=share_or_percent,
        metavar="D",
    )
    max_gap: float | None = argument(
        None,
        checks.non_negative,
        "How much worse than the best a solution may be, as a share of it; inf is no bound. "
        "By default 25% for routes, 5% for models and no bound for the rest.",
        type=share_or_percent,
        metavar="GAP",
    )
    max_abs_gap: float = argument(
        0.0,
        checks.non_negative,
        "The same in the objective's units. The larger allowance holds.",
        type=float,
        metavar="X",
    )
    require: Iterable[Any] = argument(
        (), _elements, "Elements that every solution must have.", action="append", metavar="E"
    )
    forbid: Iterable[Any] = argument(
        (), _elements, "Elements that no solution may have.", action="append", metavar="E"
    )
    keep_best: bool = argument(
        True, checks.flag, "Whether the best solution found is an option.", action=SWITCH
    )
    refine: bool = argument(
        False, checks.flag, "Whether to push the options further apart.", action=SWITCH
    )
    refine_tries: int | None = argument(
        None,
        checks.integer,
        "The number of changes that refinement tries in all.",
        type=int,
        metavar="N",
    )
    criterion: str = argument(
        "auto",
        partial(checks.choice, options=CRITERIA),
        '"value" takes the options with the best objectives that are min_distance apart, or by '
        'default 83% as far as the samples allow. "sp" (Solow-Polasky), "min" and "avg" take the '
        'most different. "auto" is "value" with k or min_distance, objectives and no refine, '
        'and else "sp".',
        choices=CRITERIA,
    )
    beta: float = argument(
        10.0,
        checks.positive,
        "The rate at which similarity falls with distance in Solow-Polasky.",
        type=float,
        metavar="X",
    )
    delta: float | str = argument(
        "auto",
        _delta,
        'The share of pairs that count as close. "auto" is the paper\'s 0.1, unless another share '
        "separates the samples clearly better.",
        type=number_or_word,
        metavar="X",
    )
    similarity: float = argument(
        0.15,
        checks.share,
        "The overlap of neighbourhoods at which polishing joins two samples.",
        type=float,
        metavar="X",
    )
    min_size: int = argument(5, _count, "The fewest samples in a family.", type=int, metavar="N")
    max_rounds: int = argument(
        99, checks.integer, "The most rounds of polishing.", type=int, metavar="N"
    )
    cluster_on: int = argument(
        4000,
        _count,
        "The most distinct samples that are clustered and eliminated pairwise. Further ones join "
        "the nearest family or are outliers, and can still be chosen.",
        type=int,
        metavar="N",
    )
    element_weights: ElementWeights = argument(
        "auto",
        checked_weights,
        'How much each element counts in a distance: alike (None or "count"), by its own length or '
        'value ("cost"), or by a function or a mapping, which leaves the others at 1. "auto" is '
        '"cost" for routes, unless they have the paper\'s start.',
        choices=("auto", "cost", "count"),
    )
    varying_only: bool = argument(
        False,
        checks.flag,
        "Whether distances leave out the elements that all samples share.",
        action=SWITCH,
    )
    seed: int = argument(
        0,
        partial(checks.integer, high=2**64 - 1),
        "The same seed gives the same result.",
        type=int,
        metavar="S",
    )
    time_limit: float | None = argument(
        None,
        checks.non_negative,
        "Seconds after which the search stops.",
        type=float,
        metavar="SECONDS",
    )

    def __post_init__(self) -> None:
        for own in fields(self):
            checked = DECLARATIONS[own.name].check(own.name, getattr(self, own.name))
            object.__setattr__(self, own.name, checked)
        check_sample_count(self.n)
        check_clustered_count(self.n, self.cluster_on)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __iter__(self) -> Iterator[str]:
        return (own.name for own in fields(self))

    def __len__(self) -> int:
        return len(fields(self))


@dataclass(frozen=True, eq=False, kw_only=True)
class Arguments(Settings):
    """All the arguments: the settings, and those that a result does not record."""

    distance: Distance | None = argument(
        None, checks.function, "A function of two solutions, from 0 to 1, in place of Jaccard."
    )
    workers: int | None = argument(
        None,
        partial(checks.integer, low=1, high=MAX_WORKERS),
        "The number of threads. By default, one a core.",
        type=int,
        metavar="W",
    )
    executor: Any = argument(
        None,
        lambda name, value: value,
        "A concurrent.futures executor or Dask Client to sample on.",
    )
    progress: bool | None = argument(
        None,
        checks.flag,
        "Whether to show a bar. By default, on long runs in a terminal or notebook.",
        action=SWITCH,
    )

    def settings(self) -> Settings:
        return Settings(**{own.name: self[own.name] for own in fields(Settings)})


DECLARATIONS: dict[str, Declaration] = {
    own.name: own.metadata["declared"] for own in fields(Arguments)
}
DEFAULTS = Arguments()


def asks_for_options(settings: Settings) -> bool:
    """Whether the user says how many options there are, and not the clusters."""
    return settings.k is not None or settings.min_distance is not None
