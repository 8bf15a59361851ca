"""Attractors, their basins, and phenotypes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import conjunction, phenotype_names
from ._tables import frame, table
from .diagrams import Diagram, committed_to
from .errors import InputError
from .figures import Figure, own_figure, plot_figure
from .result import Result
from .states import ModelLike, StateSet, basin, optional_int, single_state, to_int

if TYPE_CHECKING:
    import networkx
    import pandas


def _cores(model: ModelLike, attractors: Iterable[Attractor]) -> StateSet:
    """A set with the weak and strong basin of `attractors`, which are quicker to find from it."""
    return StateSet(
        model,
        model._resources.call(
            _native.attractor_cores, model._native, [attractor.state for attractor in attractors]
        ),
    )


@dataclass(frozen=True)
class Attractor:
    """`state` is its smallest state, and `pattern` the smallest subspace that holds it.

    The numbers are at hand; each set of states is computed when first asked for.
    """

    pattern: str
    state: str
    size: int
    _model: ModelLike = field(repr=False, compare=False)

    @property
    def steady(self) -> bool:
        return self.size == 1

    @property
    def values(self) -> dict[str, int]:
        """The variables that keep one value, by name."""
        return {name: int(c) for name, c in zip(self._model.variables, self.pattern, strict=True) if c != "*"}

    @cached_property
    def states(self) -> StateSet:
        first = single_state(self._model, self.state)
        return first if self.steady else first.reachable()

    @cached_property
    def weak_basin(self) -> StateSet:
        return basin("EF", _cores(self._model, [self]))

    @cached_property
    def strong_basin(self) -> StateSet:
        return basin("AG EF", _cores(self._model, [self]))

    @cached_property
    def cycle_free_basin(self) -> StateSet:
        return basin("AF", _cores(self._model, [self]) if self.steady else self.states)


@dataclass(frozen=True)
class AnalysedAttractor(Attractor):
    """An attractor with the sizes of its basins."""

    weak: int
    strong: int
    cycle_free: int | None


@dataclass(frozen=True)
class Phenotype:
    """`pattern` has 0, 1 or * for each marker. `name` is the one given, or else the pattern.

    A result that lists no attractors has the number of `input_combinations` under which it exists instead,
    and with `expression=True` their `condition`.
    """

    pattern: str
    name: str
    attractors: tuple[int, ...]
    input_combinations: int | None = None
    condition: str | None = None


def read_attractors(result: Result) -> tuple[Attractor, ...]:
    items = result._data["attractors"]
    return tuple(
        Attractor(item["pattern"], item["state"], to_int(item["size"]), result.model) for item in items
    )


def phenotype_items(data: dict[str, Any]) -> list[dict[str, Any]]:
    return list(data.get("phenotypes", {}).get("list", ()))


def read_phenotypes(data: dict[str, Any], names: Mapping[str, str]) -> tuple[Phenotype, ...]:
    return tuple(
        Phenotype(
            item["pattern"],
            names.get(item["pattern"], item["pattern"]),
            tuple(item.get("attractors", ())),
            optional_int(item, "input_combinations"),
            item.get("condition"),
        )
        for item in phenotype_items(data)
    )


def committed_to_patterns(
    model: ModelLike, markers: Sequence[str], phenotypes: Sequence[Phenotype], members: tuple[int, ...]
) -> StateSet:
    """The phenotype set of `members`, from the patterns alone."""

    def settled(pattern: str) -> str:
        # Such a state reaches only attractors of this pattern, and every state of one is such a state.
        parts = []
        for marker, value in zip(markers, pattern, strict=True):
            off, on = conjunction({marker: 0}), conjunction({marker: 1})
            parts.append({"0": f"AG {off}", "1": f"AG {on}", "*": f"AG (EF {off} & EF {on})"}[value])
        return "(" + " & ".join(parts) + ")"

    ends = [settled(phenotypes[i].pattern) for i in members]
    return model.where(" & ".join(f"EF {end}" for end in ends) + f" & AG EF ({' | '.join(ends)})")


class SteadyStates(Result):
    """The result of `Model.attractors` with `count=True`."""

    @property
    def steady_states(self) -> int:
        return to_int(self._data["steady_states"])


class Attractors(Result):
    """The result of `Model.attractors`: a sequence, ordered by smallest state."""

    @cached_property
    def _items(self) -> tuple[Attractor, ...]:
        return read_attractors(self)

    @property
    def trap_spaces(self) -> tuple[str | None, ...]:
        """For each attractor, the minimal trap space that holds it, if any."""
        return tuple(item["trap_space"] for item in self._data["attractors"])

    def to_pandas(self) -> pandas.DataFrame:
        rows = ((a.pattern, a.state, a.size, space) for a, space in zip(self, self.trap_spaces, strict=True))
        return frame(["pattern", "state", "size", "trap_space"], rows)

    def __getitem__(self, index: int) -> Attractor:
        return self._items[index]

    def __iter__(self) -> Iterator[Attractor]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)


class Analysis(Result):
    """The result of `Model.analyze`."""

    _has_own_figure = False

    def __init__(self, model: ModelLike, answer: _native.Answer, names: Mapping[str, str] | None) -> None:
        super().__init__(model, answer)
        self._names = dict(names or {})

    @cached_property
    def attractors(self) -> tuple[AnalysedAttractor, ...]:
        return tuple(
            AnalysedAttractor(
                item["pattern"],
                item["state"],
                to_int(item["size"]),
                self.model,
                to_int(item["weak"]),
                to_int(item["strong"]),
                optional_int(item, "cycle_free"),
            )
            for item in self._listed("attractors")
        )

    @cached_property
    def commitment(self) -> Diagram:
        """Its members are indices of attractors."""
        return Diagram(self._listed("commitment"), "attractors", self._commitment_set)

    @property
    def markers(self) -> tuple[str, ...]:
        return tuple(self._data.get("phenotypes", {}).get("markers", ()))

    @cached_property
    def phenotypes(self) -> tuple[Phenotype, ...]:
        """Empty without markers."""
        return read_phenotypes(self._data, self._names)

    @cached_property
    def phenotype_diagram(self) -> Diagram:
        """Its members are indices of phenotypes."""
        return Diagram(self._part("phenotypes", "markers"), "phenotypes", self._phenotype_set)

    @cached_property
    def refined(self) -> Diagram:
        """Its members are the commitment sets that can be reached. The last is the one that holds the set."""
        return Diagram(self._part("refined", "refine=True"), "reaches", self._refined_set)

    def plot(
        self,
        kind: str | None = None,
        *,
        log: bool = False,
        fold: bool = False,
        top: int | None = None,
        attractor: int | None = None,
        depth: int | None = None,
    ) -> Figure:
        """As `Model.plot`, without computing the analysis again. The default is the result's chief figure."""
        if kind is None and self._has_own_figure:
            return own_figure(self)
        kind = kind or ("phenotypes" if self.markers else "commitment")
        options: dict[str, object] = {"markers": list(self.markers), "name": phenotype_names(self._names)}
        if any("cycle_free" not in item for item in self._data.get("attractors", ())[:1]):
            options["cycle_free"] = False
        return plot_figure(self.model, self._engine_answer, kind, options, log, fold, top, attractor, depth)

    def to_pandas(self) -> pandas.DataFrame:
        """One row for each attractor."""
        rows = table(self.attractors, "pattern", "state", "size", "weak", "strong", "cycle_free")
        names = {i: phenotype.name for phenotype in self.phenotypes for i in phenotype.attractors}
        return rows.assign(phenotype=[names[i] for i in range(len(rows))]) if self.markers else rows

    def to_networkx(self) -> networkx.DiGraph[int]:
        """The commitment diagram."""
        return self.commitment.to_networkx()

    def _listed(self, key: str) -> Any:
        if key not in self._data:
            raise InputError("this result lists no attractors; compute it without `attractors=False`")
        return self._data[key]

    def _part(self, key: str, argument: str) -> dict[str, Any]:
        if key not in self._data:
            raise InputError(f"this analysis has no such diagram; compute it with `{argument}`")
        return dict(self._data[key])

    def _commitment_set(self, members: tuple[int, ...]) -> StateSet:
        return committed_to([_cores(self.model, [self.attractors[i]]) for i in members])

    def _phenotype_set(self, members: tuple[int, ...]) -> StateSet:
        if "attractors" not in self._data:
            return committed_to_patterns(self.model, self.markers, self.phenotypes, members)
        groups = (self.phenotypes[member].attractors for member in members)
        return committed_to([_cores(self.model, (self.attractors[i] for i in group)) for group in groups])

    def _refined_set(self, members: tuple[int, ...]) -> StateSet:
        sets = [self.commitment.sets[i].states for i in members]
        let = {f"_reached{i}": states for i, states in enumerate(sets)}
        formula = " & ".join(f"EF {name}" for name in let) + f" & AG ({' | '.join(let)})"
        return sets[-1] & self.model.where(formula, let=let)
