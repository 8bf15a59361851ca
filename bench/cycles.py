"""Races `catchment cycles --top 20` against AEON.py's `Scc.chain`, by CPU time, and compares their answers.

Usage: cycles.py MODEL... [--variables 36] [--cap 10] [--aeon-cap 10]

Both must give the same number of components of two or more states, and of states in them. The exit status is
1 if they do not.
"""

import json
import os
import resource
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from peers.tools import prepare_model
from program import argument_parser

HARD_SECONDS = 0.5
"""The mean covers the models that take AEON.py longer than this."""


@dataclass
class Outcome:
    seconds: float
    components: int
    states: int


def cpu_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def output_of(command: list[object], capped: int) -> str | None:
    """None if the process ended by the signal `capped`."""
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parent)}
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env=environment, check=False
    )
    if done.returncode not in (0, -capped):
        sys.exit(done.stderr)
    return done.stdout if done.returncode == 0 else None


def run_catchment(program: Path, model: Path, cap: int) -> Outcome | None:
    """The time is that of the whole process, and of both its threads together."""
    command = [program, "cycles", model, "--top", 20, "--threads", 2, "--json"]
    start = cpu_seconds_of_children()
    output = output_of(["prlimit", f"--cpu={cap}", *command], signal.SIGKILL)
    seconds = cpu_seconds_of_children() - start
    if output is None:
        return None
    result = json.loads(output)
    cyclic = [int(attractor["size"]) for attractor in result["attractors"] if attractor["size"] != "1"]
    return Outcome(
        seconds, int(result["cycle_count"]) + len(cyclic), int(result["cycle_states"]) + sum(cyclic)
    )


def run_aeon(model: Path, cap: float) -> Outcome | None:
    """The better of two orders of the variables."""
    best = None
    for order in ("up", "down"):
        if output := output_of(
            [sys.executable, "-m", "peers.aeon_cycles", model, order, cap], signal.SIGPROF
        ):
            found = Outcome(**json.loads(output))
            best = found if best is None or found.seconds < best.seconds else best
            cap = max(best.seconds, 0.01)
    return best


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--variables", type=int, default=36, help="skip the models that have more")
    parser.add_argument("--cap", type=int, default=20, help="CPU seconds for Catchment")
    parser.add_argument("--aeon-cap", type=float, default=10, help="CPU seconds for each order of AEON.py")
    options = parser.parse_args()
    ratios: list[float] = []
    bounds: list[float] = []
    models = finished = disagreements = 0
    print(
        "| Model | Variables | Components | Catchment, s | AEON.py, s | Answers |\n|---|---|---|---|---|---|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        for source in options.models:
            model = prepare_model(source, Path(scratch, "model.bnet"), options.program)
            if len(model.variables) > options.variables:
                continue
            ours = run_catchment(options.program, model.path, options.cap)
            aeon = run_aeon(model.path, options.aeon_cap)
            models += 1
            finished += ours is not None
            verdict = "-"
            if ours and aeon:
                equal = (ours.components, ours.states) == (aeon.components, aeon.states)
                verdict = "equal" if equal else "DIFFERENT"
                disagreements += not equal
                if aeon.seconds > HARD_SECONDS:
                    ratios.append(aeon.seconds / ours.seconds)
            elif ours:
                bounds.append(options.aeon_cap / ours.seconds)
            times = " | ".join(f"{run.seconds:.3f}" if run else "capped" for run in (ours, aeon))
            components = f"{ours.components:,}" if ours else "-"
            print(
                f"| {source.stem} | {len(model.variables)} | {components} | {times} | {verdict} |", flush=True
            )
    print(
        f"\nCatchment finishes {finished} of {models} models, {len(bounds)} of them where AEON.py does not."
    )
    if ratios:
        print(
            f"On the {len(ratios)} that AEON.py finishes in over {HARD_SECONDS} s, it takes "
            f"{geometric_mean(ratios):.1f} times as long (geometric mean; at least {min(ratios):.1f})."
        )
    print(f"Disagreements: {disagreements}.")
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
