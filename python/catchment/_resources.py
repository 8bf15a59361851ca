"""How calls are computed, and how their progress is shown."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Concatenate, ParamSpec, TypeVar

from . import _native
from ._arguments import given, number

Progress = Callable[[int, int, str], object]
"""Takes the number of units done, their total, and what they are or which step is under way."""

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


class ProgressLine:
    """After a second, keeps one line up to date in a terminal or a notebook."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next = 1.0
        self._width = 0

    def __call__(self, done: int, total: int, unit: str) -> None:
        seconds = time.monotonic() - self._start
        if seconds < self._next or not ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
            return
        self._next = seconds + 0.5
        state = f"{done:,} of {total:,} {unit}" if total > 1 else unit
        line = f"catchment: {state}, {seconds:.0f} s"
        self._width = max(self._width, len(line))
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Resources:
    """The arguments of `Model.using`. None of them changes a result."""

    store: str = "auto"
    reduce: bool = True
    threads: int | None = None
    memory: int | str | None = None
    timeout: float | None = None
    progress: bool | Progress = True

    def settings(self) -> _native.Settings:
        options = {"store": self.store, "reduce": bool(self.reduce), "threads": number(self.threads)}
        timeout = float(self.timeout) if isinstance(self.timeout, Real) else self.timeout
        limits = {"memory": self.memory, "timeout": None if timeout == math.inf else timeout}
        return _native.settings(given(options | limits))

    def watch(self, work: Callable[[Progress | None], _Value]) -> _Value:
        """Gives `work` the function, if any, to which it reports its progress."""
        if callable(self.progress):
            return work(self.progress)
        line = ProgressLine()
        try:
            return work(line if self.progress else None)
        finally:
            line.erase()

    def call(
        self,
        function: Callable[Concatenate[_native.Settings, Progress | None, _Arguments], _Value],
        /,
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> _Value:
        return self.watch(lambda progress: function(self.settings(), progress, *arguments, **keywords))
