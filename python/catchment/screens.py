"""The result of a screen of mutants."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from . import _native
from ._tables import frame
from .analysis import Phenotype, read_phenotypes
from .diagrams import Diagram
from .figures import Figure, own_figure
from .result import Result
from .states import ModelLike, StateSet, to_int

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Mutant:
    """One mutant's phenotype sets. If it reached a `limit`, it has nothing else.

    `change` is half the sum of the differences between its shares and the wild type's: from 0 to 1.
    """

    mutate: dict[str, int]
    limit: str | None = None
    size: int | None = None
    change: float | None = None
    phenotypes: tuple[Phenotype, ...] = ()
    diagram: Diagram | None = None

    @property
    def shares(self) -> dict[tuple[str, ...], float]:
        """The share of the states in each phenotype set, by the names of its phenotypes."""
        if self.diagram is None or not self.size:
            return {}
        return {
            tuple(self.phenotypes[i].name for i in item.members): item.size / self.size
            for item in self.diagram.sets
        }


class Screen(Result):
    """The result of `Model.screen`."""

    def __init__(self, model: ModelLike, answer: _native.Answer, names: Mapping[str, str] | None) -> None:
        super().__init__(model, answer)
        self._names = dict(names or {})

    @property
    def complete(self) -> bool:
        """Whether no mutant reached a limit."""
        return bool(self._data["complete"])

    @cached_property
    def mutants(self) -> tuple[Mutant, ...]:
        """The wild type, and then the mutants by falling change."""
        return tuple(self._mutant(item) for item in self._data["mutants"])

    def plot(self) -> Figure:
        """The heat map of the mutants with most change."""
        return own_figure(self)

    def to_pandas(self) -> pandas.DataFrame:
        """One row for each mutant, with its share of each phenotype set.

        Those of an unsolved mutant are missing. A set whose name is that of another column is put in braces.
        """
        shares = [mutant.shares for mutant in self.mutants]
        sets = list(dict.fromkeys(key for row in shares for key in row))
        rows = (
            [
                ",".join(f"{name}={level}" for name, level in mutant.mutate.items()) or "wild type",
                mutant.change,
            ]
            + [row.get(key, 0.0) if row else None for key in sets]
            for mutant, row in zip(self.mutants, shares, strict=True)
        )
        return frame(["mutant", "change", *map(" + ".join, sets)], rows).set_index("mutant")

    def _mutant(self, item: dict[str, Any]) -> Mutant:
        if "limit" in item:
            return Mutant(item["mutate"], item["limit"])
        change = None if item["change"] is None else float(item["change"])
        diagram = Diagram(item["phenotypes"], "phenotypes", partial(self._phenotype_set, item))
        return Mutant(
            item["mutate"],
            None,
            to_int(item["states"]),
            change,
            read_phenotypes(item, self._names),
            diagram,
        )

    def _phenotype_set(self, item: dict[str, Any], members: tuple[int, ...]) -> StateSet:
        return self.model.under(mutate=item["mutate"])._phenotype_set(item["phenotypes"]["markers"], members)
