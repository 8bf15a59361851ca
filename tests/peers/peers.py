"""Other tools find the same dynamics in the files that Catchment writes, and in those that it reads."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("CATCHMENT_PROGRAM", ROOT / "build" / "catchment")
CASES = ROOT / "tests" / "cases"
NAMES = ["parity.aeon", "reserved.booleannet", "fixed_on.sbml", "fixed_off.sbml", "labels.cnet", "bma.json"]
SOURCES = [*(CASES / name for name in NAMES), ROOT / "tests" / "models" / "dose.sbml", "keywords"]
KEYWORDS = """node* = not Not
Not* = node or xor
xor* = xor and _a
_a* = factors or Ara+
factors* = targets and not Ara-
targets* = not _a and LifetimeGTP
"""


def catchment(*words):
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, check=True).stdout


def attractors(path, *options):
    found = json.loads(catchment("analyze", path, "--no-levels", "--json", *options))
    return found["variables"], found["attractors"]


def basins(path):
    return sorted(int(a["weak"]) for a in attractors(path, "--update", "synchronous")[1])


@pytest.fixture(params=SOURCES, ids=lambda source: Path(source).name)
def written(request, tmp_path):
    def write(extension):
        source = request.param
        if source == "keywords":
            source = tmp_path / "keywords.txt"
            source.write_text(KEYWORDS)
        catchment("convert", source, "-o", tmp_path / f"written.{extension}")
        assert basins(tmp_path / f"written.{extension}") == basins(source)
        return tmp_path / f"written.{extension}"

    return write


def boolnet(script):
    if not shutil.which("Rscript"):
        pytest.skip("no Rscript")
    done = subprocess.run(
        ["Rscript", "-e", f"library(BoolNet); {script}"], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(("extension", "load"), [("bnet", "loadNetwork"), ("sbml", "loadSBML")])
def test_boolnet_finds_the_same_basins(written, extension, load):
    path = written(extension)
    # BoolNet would leave out the states in which a constant gene has its other value.
    script = (
        f'n <- {load}("{path}"); n$fixed[] <- -1; for (a in getAttractors(n)$attractors) cat(a$basinSize, "")'
    )
    assert sorted(map(int, boolnet(script).split())) == basins(path)


@pytest.mark.parametrize("value", [0, 1])
def test_a_gene_that_boolnet_fixed_is_a_constant(tmp_path, value):
    source, path = CASES / "header.twin.bnet", tmp_path / "fixed.sbml"
    boolnet(f'toSBML(fixGenes(loadNetwork("{source}"), "Fox", {value}), "{path}")')
    expected = attractors(source, "--mutate", f"Fox={value}")[1]
    assert [a["pattern"] for a in attractors(path)[1]] == [a["pattern"] for a in expected]


def test_pyboolnet_finds_the_same_rules(written, tmp_path):
    exchange = pytest.importorskip("pyboolnet.file_exchange")
    path = written("bnet")
    lines = []
    for name, (_, on) in exchange.bnet2primes(str(path)).items():
        terms = (" & ".join("!" * (1 - value) + read for read, value in term.items()) or "1" for term in on)
        lines.append(f"{name}, {' | '.join(terms) or 0}")
    (tmp_path / "again.bnet").write_text("\n".join(["targets, factors", *lines]))
    assert attractors(tmp_path / "again.bnet") == attractors(path)


def check_fixed_points(path, config, tmp_path):
    maboss = pytest.importorskip("cmaboss")
    (tmp_path / "run.cfg").write_text(config + "\nsample_count = 2000; max_time = 50; thread_count = 1;\n")
    table = maboss.MaBoSSSim(str(path), str(tmp_path / "run.cfg")).run().get_fp_table()
    theirs = {frozenset(state.split(" -- ")) - {"<nil>"} for _, state in table.values()}
    names, found = attractors(path)
    steady = [zip(names, a["state"], strict=True) for a in found if a["size"] == "1"]
    assert theirs == {frozenset(name for name, value in state if value == "1") for state in steady}


def test_maboss_finds_the_same_fixed_points_in_a_written_file(written, tmp_path):
    check_fixed_points(written("bnet"), "", tmp_path)


@pytest.mark.parametrize("path", sorted(CASES.glob("*.bnd")), ids=lambda path: path.name)
def test_maboss_finds_the_same_fixed_points_in_its_own_files(path, tmp_path):
    config = path.with_suffix(".cfg")
    lines = config.read_text().splitlines() if config.exists() else []
    check_fixed_points(path, "\n".join(line for line in lines if line.startswith("$")), tmp_path)


@pytest.mark.parametrize(
    "test", ["exp(3, 2) == 8", "log(9, 3) > 1.9", "!2 * 0 + 1", "1 ^ 1 | 1", "1 / 2", "-1"]
)
def test_maboss_calculates_alike(test, tmp_path):
    (tmp_path / "sum.bnd").write_text(f"A : {test};\n")
    check_fixed_points(tmp_path / "sum.bnd", "", tmp_path)
