"""The results of the smaller questions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import or_
from typing import TYPE_CHECKING, Any

from . import _native
from ._tables import table
from .analysis import Attractor, read_attractors
from .diagrams import Diagram, Flip, committed_to, read_flips
from .errors import InputError
from .result import Result
from .states import ModelLike, StateSet, Where, basin, optional_int, single_state, to_int

if TYPE_CHECKING:
    import networkx
    import pandas


class Info(Result):
    """The result of `Model.info`: print it."""


class TrapSpaces(Result):
    """The result of `Model.trap_spaces`."""

    @property
    def minimal(self) -> tuple[str, ...]:
        """Sorted patterns, which `Model.basins` takes as targets."""
        return self._patterns("minimal", "without")

    @property
    def maximal(self) -> tuple[str, ...]:
        """The sorted patterns of the stable motifs."""
        return self._patterns("maximal", "with")

    def _patterns(self, key: str, cure: str) -> tuple[str, ...]:
        if key not in self._data:
            raise InputError(f"this result lacks the {key} trap spaces; compute it {cure} `maximal=True`")
        return tuple(self._data[key])


class Check(Result):
    """The result of `Model.check`. It is true if every initial state satisfies the formula."""

    def __init__(
        self, model: ModelLike, answer: _native.Answer, formula: Where, init: Where, let: dict[str, Where]
    ) -> None:
        super().__init__(model, answer)
        self._formula, self._init, self._let = formula, init, let

    @property
    def answer(self) -> bool:
        return bool(self._data["answer"])

    def __bool__(self) -> bool:
        return self.answer

    @property
    def sizes(self) -> dict[str, int]:
        """Of `init`, `accepting` and `init_accepting`.

        They are at hand, whereas each set is computed on first use.
        """
        return {key: to_int(self._data[key]["size"]) for key in ("init", "accepting", "init_accepting")}

    @cached_property
    def init(self) -> StateSet:
        return self.model.where(self._init, let=self._let)

    @cached_property
    def accepting(self) -> StateSet:
        return self.model.where(self._formula, let=self._let)

    @cached_property
    def init_accepting(self) -> StateSet:
        return self.init & self.accepting

    @property
    def failing_state(self) -> str | None:
        """The smallest initial state that does not satisfy the formula."""
        return self._data.get("failing_state")

    @property
    def witness(self) -> tuple[str, ...]:
        """A shortest path that proves a top-level EF or EU, if one was found."""
        return tuple(self._data.get("witness") or ())

    @property
    def counterexample(self) -> tuple[str, ...]:
        """A shortest path that refutes a top-level AG, if one was found."""
        return tuple(self._data.get("counterexample") or ())


@dataclass(frozen=True)
class Target:
    """The sizes of a target and of its basins. Each set is computed when first asked for."""

    size: int
    weak: int
    strong: int
    cycle_free: int | None
    _basins: Basins = field(repr=False, compare=False)
    _members: Sequence[Where] = field(repr=False, compare=False)

    @cached_property
    def states(self) -> StateSet:
        model = self._basins.model
        return reduce(
            or_, (model.where(item, let=self._basins._let) for item in self._members), model.where("FALSE")
        )

    @cached_property
    def weak_basin(self) -> StateSet:
        return basin("EF", self.states)

    @cached_property
    def strong_basin(self) -> StateSet:
        return basin("AG EF", self.states)

    @cached_property
    def cycle_free_basin(self) -> StateSet:
        return basin("AF", self.states)


class Basins(Result):
    """The result of `Model.basins`."""

    def __init__(
        self, model: ModelLike, answer: _native.Answer, targets: Sequence[Where], let: dict[str, Where]
    ) -> None:
        super().__init__(model, answer)
        self._given, self._let = targets, let

    @cached_property
    def targets(self) -> tuple[Target, ...]:
        return tuple(
            self._target(item, [given])
            for item, given in zip(self._data["targets"], self._given, strict=True)
        )

    @cached_property
    def union(self) -> Target:
        return self._target(self._data["union"], self._given)

    @cached_property
    def commitment(self) -> Diagram:
        """Its members are indices of targets."""
        return Diagram(self._data["commitment"], "targets", self._commitment_set)

    @property
    def rest(self) -> int:
        """The number of states in no commitment set."""
        return to_int(self._data["rest"])

    def to_pandas(self) -> pandas.DataFrame:
        return table(self.targets, "size", "weak", "strong", "cycle_free")

    def to_networkx(self) -> networkx.DiGraph[int]:
        return self.commitment.to_networkx()

    def _target(self, item: dict[str, Any], members: Sequence[Where]) -> Target:
        cycle_free = optional_int(item, "cycle_free")
        return Target(
            to_int(item["size"]), to_int(item["weak"]), to_int(item["strong"]), cycle_free, self, members
        )

    def _commitment_set(self, members: tuple[int, ...]) -> StateSet:
        # Targets need not be closed, so the others must be ruled out by name.
        others = (target.weak_basin for i, target in enumerate(self.targets) if i not in members)
        return reduce(StateSet.__sub__, others, committed_to([self.targets[i].states for i in members]))


@dataclass(frozen=True)
class Label:
    """The indices of the attractors that a state can reach."""

    state: str
    attractors: tuple[int, ...]


class Labels(Result):
    """The result of `Model.label`."""

    @cached_property
    def attractors(self) -> tuple[Attractor, ...]:
        return read_attractors(self)

    @cached_property
    def labels(self) -> tuple[Label, ...]:
        return tuple(Label(item["state"], tuple(item["attractors"])) for item in self._data["labels"])

    def to_pandas(self) -> pandas.DataFrame:
        return table(self.labels, "state", "attractors")


@dataclass(frozen=True)
class Cycle:
    """A strongly connected component that can be left: by `flips`, towards `attractors`."""

    pattern: str
    state: str
    size: int
    attractors: tuple[int, ...]
    flips: tuple[Flip, ...]
    _model: ModelLike = field(repr=False, compare=False)

    @cached_property
    def states(self) -> StateSet:
        first = single_state(self._model, self.state)
        return first.reachable() & basin("EF", first)


class Cycles(Result):
    """The result of `Model.cycles`."""

    @cached_property
    def attractors(self) -> tuple[Attractor, ...]:
        return read_attractors(self)

    @property
    def components(self) -> int:
        """The number of all strongly connected components."""
        return to_int(self._data["components"])

    @property
    def count(self) -> int:
        """The number of cycles, those beyond `top` included."""
        return to_int(self._data["cycle_count"])

    @cached_property
    def cycles(self) -> tuple[Cycle, ...]:
        """The largest first."""
        return tuple(
            Cycle(
                item["pattern"],
                item["state"],
                to_int(item["size"]),
                tuple(item["attractors"]),
                read_flips(item),
                self.model,
            )
            for item in self._data["cycles"]
        )

    def to_pandas(self) -> pandas.DataFrame:
        return table(self.cycles, "pattern", "state", "size", "attractors")
