"""What the problems that are sampled in C++ share."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from divsol import _core
from divsol._base.arrays import Floats, Ints, starts_of, take_rows
from divsol._base.incidence import Incidence
from divsol._base.limits import MAX_SAMPLED_ELEMENTS, check_limit
from divsol._base.run import Run
from divsol._base.samples import SampleStore
from divsol._base.solution import Solution
from divsol._problems.contract.definition import Definition
from divsol._problems.contract.plan import REFINE_STREAM, Plan
from divsol._problems.contract.request import Request
from divsol._problems.contract.spacing import Spacing
from divsol.errors import InputError

TRIES_PER_VARIATION = 20
FULLY_IMPROVED = 5  # further options share the effort of these
MOST_WITH_ADDED = 100  # options; past this, the search adds none
OFFERED_TO_OWN_DISTANCE = 60  # solutions, since it is asked about each pair


class NativeDefinition(Definition):
    """Its solutions are states: short arrays of indices, which the core turns into element keys."""

    coding = "items"
    patience = 1.0
    is_exact = False  # whether a reference with no caveat is the optimum
    may_fail = False  # whether a draw can fail with no bound and no conditions
    state_size = 0  # the length of every state, where that is known

    @property
    @abstractmethod
    def index_limit(self) -> int: ...

    @abstractmethod
    def sampler(self, request: Request, run: Run) -> _core.Sampler: ...

    @abstractmethod
    def elements(self, keys: Ints) -> list[Any]: ...

    @abstractmethod
    def value(self, state: Ints) -> Any: ...

    def index(self, starts: Ints, states: Ints) -> tuple[Ints, Ints, Ints]:
        """The keys of the states' elements, ascending, and each state's columns among them."""
        return _core.incidence(coding=self.coding, states=(starts, states), run=Run(1))

    @property
    def hidden_keys(self) -> Ints:
        """Keys that the core sees, but that are no elements: `index` leaves them out."""
        return np.empty(0, np.int64)

    def plan(self, request: Request, run: Run) -> Plan:
        count = request.settings.n * self.state_size
        check_limit(count, MAX_SAMPLED_ELEMENTS, "elements over all samples", "lower n")
        return NativePlan(self, request, run)

    def samples(self, state: Any) -> "CodedSamples":
        starts, states, objectives = state
        is_sound = (
            (starts.dtype, states.dtype, objectives.dtype) == (np.int64, np.int32, np.float64)
            and states.ndim == objectives.ndim == 1
            and starts.shape == (len(objectives) + 1,)
            and (starts[0], starts[-1]) == (0, len(states))
            and (np.diff(starts) >= 0).all()
            and (not len(states) or 0 <= states.min() <= states.max() < self.index_limit)
        )
        if not is_sound:
            raise InputError("the samples do not fit the problem")
        return CodedSamples(self, starts, states, objectives)


class CodedSamples(SampleStore):
    """SampleStore that stay in arrays until one is asked for."""

    def __init__(
        self, definition: NativeDefinition, starts: Ints, states: Ints, objectives: Floats
    ) -> None:
        self.definition = definition
        self._starts = starts
        self._states = states
        self.objectives = objectives
        self.objectives.flags.writeable = False

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "_index"}

    @cached_property
    def _index(self) -> tuple[Ints, Ints, Ints]:
        return self.definition.index(self._starts, self._states)

    @property
    def keys(self) -> Ints:
        """The core's key for each column of the incidence."""
        return self._index[0]

    @cached_property
    def incidence(self) -> Incidence:
        keys, starts, columns = self._index
        return Incidence(starts, columns, len(keys), partial(self.definition.elements, keys))

    def _solution(self, index: int) -> Solution:
        table = self.incidence
        elements = frozenset(map(table.elements.__getitem__, table.row(index).tolist()))
        state = self._states[self._starts[index] : self._starts[index + 1]]
        return Solution(elements, self.objectives[index], self.definition.value(state))

    def _take(self, indices: Sequence[int]) -> Self:
        starts, states = take_rows(self._starts, self._states, indices)
        return type(self)(self.definition, starts, states, self.objectives[list(indices)])

    def joined(self, others: Sequence[Self]) -> Self:
        starts, states, objectives = zip(*(part.state() for part in (self, *others)), strict=True)
        return type(self)(
            self.definition,
            starts_of(np.concatenate([np.diff(part) for part in starts])),
            np.concatenate(states),
            np.concatenate(objectives),
        )

    def state(self) -> Any:
        return self._starts, self._states, self.objectives


class NativePlan(Plan):
    tries_per_solution = 100
    adds_options = True

    def __init__(self, definition: NativeDefinition, request: Request, run: Run) -> None:
        super().__init__(request)
        self.definition = definition
        self.patience = definition.patience
        self._sampler: _core.Sampler | None = None
        sampler = self.sampler(run)
        if request.is_bounded or request.needs_best:
            self.set_reference(self._wrap(sampler.reference(seed=request.settings.seed, run=run)))
            self.was_cut_short = run.expired()
            self.is_optimal = definition.is_exact and not sampler.caveat()
            self.notes = [sampler.caveat()] if sampler.caveat() else []

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_sampler": None}

    @property
    def may_fail(self) -> bool:
        return super().may_fail or self.definition.may_fail

    def sampler(self, run: Run) -> _core.Sampler:
        if self._sampler is None:
            self._sampler = self.definition.sampler(self.request, run)
        return self._sampler

    def draw(self, first: int, count: int, run: Run) -> SampleStore:
        return self._wrap(
            self.sampler(run).draw(
                seed=self.request.settings.seed, first=first, count=count, bound=self.bound, run=run
            )
        )

    def vary(
        self, chosen: SampleStore, member: int, ceiling: float, attempt: int, run: Run
    ) -> SampleStore:
        seed = int(self.rng(REFINE_STREAM, attempt).integers(2**63))
        settings = self._settings(chosen, [member], ceiling, TRIES_PER_VARIATION, seed)
        return self._search(_core.refine, chosen, settings, self._counting(0), run)[[member]]

    def refine_by_jaccard(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, ceiling: float, run: Run
    ) -> SampleStore:
        tries = self.request.settings.refine_tries or self.sampler(run).default_tries()
        settings = self._settings(chosen, movable, ceiling, tries, self.request.settings.seed)
        return self._search(_core.refine, chosen, settings, self._spacing(chosen, spacing), run)

    def improve(
        self, chosen: SampleStore, movable: list[int], spacing: Spacing, run: Run
    ) -> SampleStore:
        # Missing options start as copies, which the search moves away.
        count = max(min(spacing.count, MOST_WITH_ADDED), len(chosen))
        movable = [*movable, *range(len(chosen), count)]
        start = chosen[np.arange(count) % len(chosen)]
        tries = self.sampler(run).improving_tries() * min(len(movable), FULLY_IMPROVED)
        settings = self._settings(start, movable, self.bound, tries, self.request.settings.seed)
        if spacing.is_jaccard:
            return self._search(
                _core.economise, start, settings, self._spacing(start, spacing), run
            )
        # The core knows only Jaccard, so the options' own spread in that stands in.
        table = chosen.incidence
        plain = _core.jaccard_sets(
            rows=(table.starts, table.columns), columns=None, universe=table.width, run=run
        )
        least = float(plain[plain > 0].min()) if plain.any() else 0.0
        met = self._search(_core.economise, start, settings, self._counting(least), run)
        return met[:: -(len(met) // OFFERED_TO_OWN_DISTANCE + 1)]

    def _settings(
        self, chosen: SampleStore, movable: list[int], ceiling: float, tries: int, seed: int
    ) -> _core.RefineSettings:
        keep = sorted(set(range(len(chosen))) - set(movable))
        return _core.RefineSettings(
            beta=self.request.settings.beta, ceiling=ceiling, tries=tries, keep=keep, seed=seed
        )

    def _spacing(self, chosen: SampleStore, spacing: Spacing) -> _core.Spacing:
        assert isinstance(chosen, CodedSamples)
        ignored = (
            chosen.keys[chosen.incidence.mask(spacing.ignored)].tolist() if spacing.ignored else []
        )

        def weigh(key: int) -> float:
            assert spacing.weigh is not None
            return float(spacing.weigh(self.definition.elements(np.array([key])))[0])

        unit = None if spacing.weigh is None else spacing.unit
        return _core.Spacing(
            least=spacing.least,
            ignored=ignored + self.definition.hidden_keys.tolist(),
            unit=unit,
            weigh=None if spacing.is_by_cost else weigh,
        )

    def _counting(self, least: float) -> _core.Spacing:
        return _core.Spacing(
            least=least, ignored=self.definition.hidden_keys.tolist(), unit=None, weigh=None
        )

    def _search(
        self,
        search: Callable[..., tuple[Ints, Ints, Floats]],
        chosen: SampleStore,
        settings: _core.RefineSettings,
        spacing: _core.Spacing,
        run: Run,
    ) -> SampleStore:
        starts, states, objectives = chosen.state()
        costs = self.request.sign * objectives
        return self._wrap(
            search(
                self.sampler(run),
                states=(starts, states),
                costs=costs,
                settings=settings,
                spacing=spacing,
                run=run,
            )
        )

    def _wrap(self, batch: tuple[Ints, Ints, Floats]) -> SampleStore:
        starts, states, costs = batch
        return CodedSamples(self.definition, starts, states, self.request.sign * costs + 0.0)
