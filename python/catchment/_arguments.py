"""Turns Python's values into the text that the engine parses."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Mapping
from typing import SupportsIndex, TypeAlias

Values: TypeAlias = Mapping[str, int]
"""Values or levels by name. "*" stands for all that are not named."""
State: TypeAlias = str | Values
"""One digit for each variable, or values by name."""

Names: TypeAlias = str | Iterable[str]
"""Names of variables. In one string, they are separated by commas."""


def name_list(names: Names) -> list[str]:
    if isinstance(names, str):
        return [name.strip() for name in names.split(",") if name.strip()]
    return list(names)


def _level(value: int) -> str:
    return str(int(value) if value in (0, 1) else value)


def assignments(values: Values | None) -> list[str]:
    if values is not None and not isinstance(values, Mapping):
        raise TypeError(f"expected values by name, such as {{'A': 1}}, not {values!r}")
    return [f"{name}={_level(value)}" for name, value in (values or {}).items()]


def phenotype_names(names: Mapping[str, str] | None) -> list[str]:
    return [f"{pattern}={name}" for pattern, name in (names or {}).items()]


def state_text(state: State) -> str:
    return state if isinstance(state, str) else ",".join(assignments(state))


def conjunction(values: Values) -> str:
    quoted = (name.replace("\\", "\\\\").replace('"', '\\"') for name in values)
    terms = [f'"{name}"={_level(value)}' for name, value in zip(quoted, values.values(), strict=True)]
    return " & ".join(terms) or "TRUE"


def _texts(value: object) -> list[str]:
    if isinstance(value, list):
        return value
    if isinstance(value, os.PathLike):
        return [os.fspath(value)]
    return [str(value).lower() if isinstance(value, bool) else str(value)]


def given(options: Mapping[str, object]) -> dict[str, list[str]]:
    """The options of a request. The engine checks them, and has the default of each that is None."""
    return {option: _texts(value) for option, value in options.items() if value is not None}


def number(value: SupportsIndex | None) -> object:
    """Whatever stands for a whole number, as one. The engine refuses anything else."""
    return operator.index(value) if isinstance(value, SupportsIndex) else value
