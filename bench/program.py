"""How the benchmarks that time the whole program find it and run it."""

import argparse
import json
import subprocess
import time
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parents[1] / "build"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--program", type=Path, default=BUILD / "catchment")
    return parser


def timed_json(program: Path, *arguments: object, repeats: int = 1, quiet: bool = False) -> tuple[float, Any]:
    """The least time of some runs of the program with --json, and its result. `quiet` hides its messages."""
    command = [str(program), *map(str, arguments), "--json"]
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        output = subprocess.check_output(command, stderr=subprocess.DEVNULL if quiet else None)
        seconds.append(time.perf_counter() - start)
    return min(seconds), json.loads(output)
