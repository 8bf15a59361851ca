"""Sets of states."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from . import _native
from ._arguments import State, Values, conjunction, given, number, state_text
from ._resources import Resources
from .errors import InputError

if TYPE_CHECKING:
    import pandas

Where: TypeAlias = "str | Values | StateSet"
"""A formula, a pattern such as "01*", values by name, or a set."""


class ModelLike(Protocol):
    """What sets and results need of their `Model`, which is built on them."""

    _native: _native.Model
    _resources: Resources

    @cached_property
    def variables(self) -> tuple[str, ...]: ...

    @cached_property
    def states(self) -> StateSet: ...

    def where(self, formula: Where, *, let: Mapping[str, Where] | None = None) -> StateSet: ...

    def under(self, *, mutate: Values | None = None, start: Where | None = None) -> ModelLike: ...

    def _phenotype_set(self, markers: Sequence[str], members: tuple[int, ...]) -> StateSet: ...


def to_int(digits: str) -> int:
    """`int` refuses more than some thousands of digits."""
    return int(digits) if len(digits) < 600 else int(Decimal(digits))


def optional_int(item: dict[str, Any], key: str) -> int | None:
    return to_int(item[key]) if key in item else None


def single_state(model: ModelLike, state: str) -> StateSet:
    return StateSet(model, model._resources.call(_native.states_matching, model._native, [state]))


def basin(operators: str, target: StateSet) -> StateSet:
    """The weak basin for the operators "EF", the strong for "AG EF", and the cycle-free for "AF"."""
    return target.model.where(f"{operators} _target", let={"_target": target})


def _restore(model: ModelLike, record: str) -> StateSet:
    return StateSet(model, _native.load_states(model._native, record))


class StateSet:
    """An immutable set of a model's states. `Model.where` and the results of queries make them.

    It has `&`, `|`, `-`, `^`, `~`, comparisons and `in`. Iteration gives each state as one digit for each of
    the model's variables, smallest first.
    """

    def __init__(self, model: ModelLike, states: _native.States) -> None:
        self.model = model
        self._states = states

    @property
    def size(self) -> int:
        """The number of states. Unlike `len`, it may pass 2**63."""
        return to_int(self._states.size)

    def expression(self, max_terms: int = 1000) -> str:
        """A short formula that holds in exactly these of the model's states.

        Raises LimitError past `max_terms`.
        """
        request = _native.Request(self.model._native, given({"max_terms": number(max_terms)}), {})
        return self.model._resources.call(_native.states_expression, request, self._states)

    def reachable(self) -> StateSet:
        """The states that these can reach, themselves included."""
        return StateSet(self.model, self.model.under(start=self).states._states)

    def to_pandas(self, limit: int = 1_000_000) -> pandas.DataFrame:
        """One row for each state, and one column for each variable. Refuses more than `limit` states."""
        import pandas

        if self.size > limit:
            raise InputError(f"the set has {self.size:,} states; raise `limit`, or take a part of it with &")
        return pandas.DataFrame([list(map(int, state)) for state in self], columns=list(self.model.variables))

    def _combine(self, operation: str, other: StateSet) -> StateSet:
        if not isinstance(other, StateSet):
            raise TypeError(f"expected a StateSet, not {type(other).__name__}; Model.where makes one")
        if self.model != other.model:
            raise InputError(
                "the sets belong to different models. If only their conditions differ, model.where(other) "
                "carries a set over"
            )
        return StateSet(
            self.model,
            self.model._resources.call(
                _native.combine_states, self.model._native, operation, self._states, other._states
            ),
        )

    def __and__(self, other: StateSet) -> StateSet:
        return self._combine("&", other)

    def __or__(self, other: StateSet) -> StateSet:
        return self._combine("|", other)

    def __sub__(self, other: StateSet) -> StateSet:
        return self._combine("-", other)

    def __xor__(self, other: StateSet) -> StateSet:
        return self._combine("^", other)

    def __invert__(self) -> StateSet:
        return self.model.states - self

    def __le__(self, other: StateSet) -> bool:
        return not self - other

    def __lt__(self, other: StateSet) -> bool:
        return self <= other and self.size < other.size

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StateSet):
            return NotImplemented
        return self.model == other.model and self.size == other.size and self <= other

    def __hash__(self) -> int:
        return hash((self.model, self.size))

    def __bool__(self) -> bool:
        return self.size > 0

    def __len__(self) -> int:
        return self.size

    def __contains__(self, state: State) -> bool:
        return _native.states_contain(self.model._native, self._states, state_text(state))

    def __iter__(self) -> Iterator[str]:
        last, limit = "", 256
        while True:
            page = self.model._resources.call(
                _native.members_after, self.model._native, self._states, last, limit
            )
            yield from page
            if len(page) < limit:
                return
            last, limit = page[-1], min(4 * limit, 65536)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.model, self._states.record())

    def __repr__(self) -> str:
        return f"<StateSet of size {self._states.size}>"


class Scope:
    """The sets and definitions that the formulas of one call may name."""

    def __init__(self, model: ModelLike, let: Mapping[str, Where] | None = None) -> None:
        self._model = model
        self._sets: dict[str, _native.States] = {}
        self._definitions: list[str] = []
        for name, where in (let or {}).items():
            self._definitions.append(f"{name}={self.formula(where)}")

    def request(self, options: Mapping[str, object]) -> _native.Request:
        """Call it after `formula` has seen each of the options' formulas."""
        return _native.Request(self._model._native, given({**options, "let": self._definitions}), self._sets)

    def formula(self, where: Where) -> str:
        if isinstance(where, str):
            # A lone 0 or 1 is a constant.
            is_pattern = where not in ("", "0", "1") and not where.strip("01*")
            return self._pattern(where) if is_pattern else where
        if isinstance(where, Mapping):
            return conjunction(where)
        if not isinstance(getattr(where, "_states", None), _native.States):
            raise TypeError(f"expected a formula, values by name or a StateSet, not {type(where).__name__}")
        if not where.model._native.same_network(self._model._native):
            raise InputError("the set belongs to another network; carry it over with its expression()")
        name = f"_set{len(self._sets)}"
        self._sets[name] = where._states
        return name

    def _pattern(self, pattern: str) -> str:
        variables = self._model.variables
        if len(pattern) != len(variables):
            raise InputError(
                f"the pattern {pattern!r} has {len(pattern)} characters, but the model has {len(variables)} "
                "variables. Give 0, 1 or * for each of `variables`"
            )
        return conjunction({name: int(c) for name, c in zip(variables, pattern, strict=True) if c != "*"})
