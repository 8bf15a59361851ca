"""The contestants, and how one of them is run under the caps."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from program import BUILD

from peers.answers import Answer, Verdict, compare_exactly
from peers.peer import Model
from peers.pyboolnet_answers import compare_with_pyboolnet
from peers.results import Record, write_whole

# Each tool stops itself at the cap, so that start-up and printing do not count. Those get this long.
GRACE_SECONDS = 10


@dataclass(frozen=True)
class Caps:
    seconds: float
    memory: int
    repeat: float


@dataclass(frozen=True)
class Tool:
    title: str
    command: Callable[[Path, str, Caps], list[object]]
    routes: tuple[str, ...]
    routes_without_inputs: tuple[str, ...] = ()
    compare: Callable[[Answer, Answer], Verdict] = compare_exactly


def measure(model: Path, route: str, caps: Caps) -> list[object]:
    return [
        BUILD / "bench/measure",
        model,
        *route.split(),
        f"seconds={caps.repeat}",
        f"timeout={caps.seconds}",
    ]


def peer(*program: object) -> Callable[[Path, str, Caps], list[object]]:
    return lambda model, route, caps: [*program, model, route, caps.repeat, caps.seconds]


TOOLS = {
    "catchment": Tool("Catchment", measure, ("threads=2",)),
    "catchment-1": Tool("Catchment, 1 thread", measure, ("threads=1",)),
    "dense": Tool("Catchment, dense", measure, ("threads=2 store=dense",)),
    "paged": Tool("Catchment, paged", measure, ("threads=2 store=paged",)),
    "aeon": Tool(
        "AEON.py",
        peer(sys.executable, "-m", "peers.aeon_peer"),
        ("colours-up", "slices-up"),
        ("whole-up", "whole-down"),
    ),
    "buddy": Tool("BuDDy", peer(BUILD / "bench/buddy"), ("slices", "whole"), ("whole",)),
    "pyboolnet": Tool(
        "PyBoolNet", peer(sys.executable, "-m", "peers.pyboolnet_peer"), ("own",), (), compare_with_pyboolnet
    ),
}
OURS = "catchment"
PEERS = ("aeon", "buddy", "pyboolnet")


def prepare_model(source: Path, path: Path, program: Path = BUILD / "catchment") -> Model:
    """Every tool reads the same plain .bnet file, whatever the format and dialect of the source."""

    def catchment(*arguments: object) -> str:
        command = list(map(str, [program, *arguments]))
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise OSError(done.stderr.strip())
        return done.stdout

    path.parent.mkdir(parents=True, exist_ok=True)
    catchment("convert", source, "-o", path)
    write_whole(path.with_suffix(".json"), catchment("info", path, "--json"))
    return Model.read(path)


@dataclass(frozen=True)
class Ended:
    """A process that has ended."""

    status: int
    seconds: float
    output: str
    message: str

    @property
    def last_words(self) -> str:
        return self.message.splitlines()[-1] if self.message else f"status {self.status}"


def run_guarded(command: list[object], caps: Caps) -> Ended:
    # `timeout` also forks afresh, so that the tool does not inherit this process's peak memory.
    guard = [
        "timeout",
        caps.seconds + 2 * caps.repeat + GRACE_SECONDS,
        "prlimit",
        f"--as={caps.memory}",
        "--core=0",
    ]
    with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "output"), "w+") as output:
        errors = Path(scratch, "errors")
        start = time.monotonic()
        with errors.open("w") as error_stream:
            process = subprocess.Popen(
                list(map(str, guard + command)),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=error_stream,
                env=os.environ | {"TMPDIR": scratch},
                start_new_session=True,
            )
        try:
            # Until it is reaped, the leader keeps the group's number from being given to another.
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        elapsed = time.monotonic() - start
        output.seek(0)
        return Ended(process.returncode, elapsed, output.read(), errors.read_text(errors="replace").strip())


def run_capped(command: list[object], caps: Caps) -> tuple[Record, Answer | None]:
    """Runs a tool that times itself."""
    ended = run_guarded(command, caps)
    if ended.status == 0:
        # Some libraries log to standard output as they are imported.
        printed = json.loads(ended.output[ended.output.index('{"seconds"') :])
        if printed["seconds"] <= caps.seconds:
            return Record("done", printed["seconds"], printed["peak_bytes"]), printed["result"]
    if any(word in ended.message.lower() for word in ("memory", "bad_alloc")):
        return Record("memory", note=ended.last_words), None
    if ended.seconds >= caps.seconds and (
        ended.status in (0, 124, 142, -signal.SIGALRM) or "time limit" in ended.message
    ):
        return Record("timeout", caps.seconds), None
    return Record("failed", note=ended.last_words), None


def run_tool(tool: Tool, model: Model, caps: Caps) -> tuple[Record, Answer | None]:
    """The fastest of the tool's routes. A later route is stopped as soon as it cannot be the fastest."""
    best: tuple[Record, Answer | None] | None = None
    for route in tool.routes if model.inputs else tool.routes_without_inputs or tool.routes:
        record, answer = run_capped(tool.command(model.path, route, caps), caps)
        record.route = route
        if best is None or (answer is not None and (best[1] is None or record.seconds < best[0].seconds)):
            best = record, answer
        if answer is not None:
            # A first run is slower than its repeats, so a short one must not be cut off.
            caps = replace(caps, seconds=min(caps.seconds, max(record.seconds, caps.repeat)))
    assert best is not None
    return best
