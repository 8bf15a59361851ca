"""What the peers written in Python share: their arguments, the model they are given, and the stopwatch.

A peer is run as `python -m peers.NAME MODEL ROUTE REPEAT_SECONDS CAP_SECONDS`, and prints what bench/measure
prints. MODEL is a .bnet file that Catchment wrote, with the output of `catchment info --json` beside it.
"""

import json
import re
import resource
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from pathlib import Path

from peers.answers import Answer

NAME = re.compile(r"[A-Za-z_]\w*")


@dataclass
class Model:
    path: Path
    variables: list[str]
    inputs: list[str]
    levels: list[list[str]]
    """The van Ham bits of each multi-valued variable, lowest first."""

    @staticmethod
    def read(path: Path) -> "Model":
        info = json.loads(path.with_suffix(".json").read_text())
        return Model(path, info["variables"], info["inputs"], list(info["levels"].values()))

    def assignments(self, names: list[str]) -> int:
        """In how many ways these variables can have values in an admissible state."""
        bits = [sum(bit in names for bit in group) for group in self.levels]
        return prod(count + 1 for count in bits) << (len(names) - sum(bits))

    def rules(self) -> dict[str, str]:
        lines = [line for line in self.path.read_text().splitlines() if line and not line.startswith("#")]
        return {name: rule.strip() for name, rule in (line.split(",") for line in lines[1:])}


def run_peer(prepare: Callable[[Model, str], Callable[[], Answer]]) -> None:
    """Times the function that `prepare` gives. At the cap, SIGALRM ends the process."""
    path, route, repeat, cap = sys.argv[1:]
    solve = prepare(Model.read(Path(path)), route)
    times: list[float] = []
    signal.setitimer(signal.ITIMER_REAL, float(cap))
    while not times or sum(times) < float(repeat):
        start = time.perf_counter()
        answer = solve()
        times.append(time.perf_counter() - start)
        signal.setitimer(signal.ITIMER_REAL, 0)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(json.dumps({"seconds": min(times), "peak_bytes": peak * 1024, "result": answer}))
