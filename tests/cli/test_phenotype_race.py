"""bench/phenotypes.py on a small corpus: AEON.py agrees with `phenotypes`, and a wrong answer is noticed."""

import json
import subprocess
import sys

import pytest

pytest.importorskip("biodivine_aeon")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the race needs prlimit")

CASES = {
    "oscillating": ("examples/cell_fate.bnet", "Divide,Death,Repair"),
    "input_as_marker": ("tests/models/relay.bnet", "Output,Signal"),
    "only_inputs": ("tests/cli/units/levels.bnet", "L_b2,I"),
    "input_with_levels": ("tests/cli/units/levels.bnet", "D,B"),
    "small_cone": ("tests/cli/units/levels.bnet", "A"),
    "marker_with_levels": ("tests/models/dose.ginml", "Sensor_b2"),
}


@pytest.fixture
def race(catchment, root, tmp_path):
    for name, (source, _) in CASES.items():
        catchment("convert", root / source, "-o", tmp_path / f"{name}.bnet")

    def run(*options, steady_states="-", status=0):
        rows = [f"{name}\t{markers}\t{steady_states}\n" for name, (_, markers) in CASES.items()]
        (tmp_path / "INDEX.tsv").write_text("model\tmarkers\tsteady_states\n" + "".join(rows))
        command = [sys.executable, root / "bench/phenotypes.py", tmp_path, "--program", catchment.path]
        done = subprocess.run(
            [*command, "-o", tmp_path / "out", *options],
            capture_output=True,
            text=True,
            timeout=120,
            check=False,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run


def test_aeon_agrees_with_phenotypes(race):
    summary = race("--jobs", "2")
    assert "| phenotypes | 6 | 6 | 0 |\n| AEON.py | 6 | 6 | 0 |" in summary
    assert "## Disagreements\n\nNone." in summary

    summary = race("--only-ours", "--models", "oscillating", steady_states=4)
    assert "| AEON.py | 1 | 1 | 0 |\n| attractors --count | 1 | 1 | 1 |" in summary


def test_a_wrong_figure_is_a_disagreement(race, catchment, tmp_path):
    stored = catchment.json("phenotypes", tmp_path / "oscillating.bnet", "--markers", CASES["oscillating"][1])
    stored["regimes"][0]["input_combinations"] = "7"
    (tmp_path / "oscillating.json").write_text(json.dumps(stored))
    summary = race("--only-ours", "--models", "oscillating", steady_states=5, status=1)
    assert "is 1 for Catchment and 7 for the corpus (1 in all)" in summary
    assert "4 steady states for Catchment and 5 for the corpus" in summary


def test_regimes_count_only_the_input_bits_of_a_level(race, catchment, model):
    path = model("L_b1, L_b1\nL_b2, L_b1 & L_b2 & L_b3\nL_b3, L_b3\nA, L_b2\n", "small_cone.bnet")
    stored = catchment.json("phenotypes", path, "--markers", "A")
    assert [regime["input_combinations"] for regime in stored["regimes"]] == ["2", "1"]
    stored["regimes"][0]["input_combinations"] = "1"
    path.with_suffix(".json").write_text(json.dumps(stored))
    assert "do not add up to the input combinations\n\n- small_cone\n" in race("--models", "small_cone")
