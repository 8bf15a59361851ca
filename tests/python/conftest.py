"""Fixtures for the tests of the Python package."""

import os
import subprocess
from pathlib import Path

import catchment
import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def command():
    """Runs the built program, and gives what it prints."""
    program = os.environ.get("CATCHMENT_PROGRAM", ROOT / "build" / "catchment")
    return lambda *words: (
        subprocess.run([program, *map(str, words)], capture_output=True, text=True, check=True).stdout
    )


@pytest.fixture(scope="session")
def levels_path():
    return ROOT / "tests" / "python" / "levels.bnet"


@pytest.fixture(scope="session")
def levels(levels_path):
    return catchment.load(levels_path)


@pytest.fixture(scope="session")
def many_inputs():
    return catchment.load(ROOT / "tests" / "cli" / "units" / "many_inputs.bnet")


@pytest.fixture
def raf():
    return catchment.from_rules(
        {"Erk": "Erk & Mek | Mek & Raf", "Mek": "Erk | Mek & Raf", "Raf": "!Erk | !Raf"}
    )
