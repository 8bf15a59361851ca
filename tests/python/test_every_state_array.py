"""Every state's label as a NumPy array."""

import gc
import pickle
import subprocess
import sys

import catchment
import numpy
import pytest

SWITCH = {"a": "!b", "b": "!a", "i": "i"}


def test_the_array_is_the_engines_memory_and_outlives_the_result():
    result = catchment.from_rules(SWITCH).label(every_state=True, markers="a")
    array = result.array
    assert (result.axes, array.dtype) == (("a", "b", "i"), "int8")
    assert not array.flags.owndata
    assert not array.flags.writeable
    assert numpy.shares_memory(array, result._with_labels.labels())
    assert numpy.shares_memory(array, numpy.asarray(result))
    assert not numpy.shares_memory(array, numpy.array(result))
    assert numpy.asarray(result, dtype="int64").dtype == "int64"
    assert result.phenotype_diagram.sets[array[0b110]].members == (0, 1)
    del result
    gc.collect()
    assert array.tolist() == [2, 2, 0, 0, 1, 1, 2, 2]


def test_the_result_and_its_file_are_the_commands(command, levels, levels_path, tmp_path):
    result = levels.under(mutate={"B": 0}).label(every_state=True)
    line = ("label", levels_path, "--every-state", "-o", tmp_path / "theirs.npy", "--mutate", "B=0")
    assert (result.to_json(), result.to_text()) == (command(*line, "--json"), command(*line))
    for copy in (result, pickle.loads(pickle.dumps(result))):
        copy.save(tmp_path / "ours.npy")
        assert (tmp_path / "ours.npy").read_bytes() == (tmp_path / "theirs.npy").read_bytes()
        assert numpy.array_equal(copy.array, numpy.load(tmp_path / "ours.npy"))


def test_an_array_that_cannot_fit_raises_with_its_size():
    model = catchment.from_rules({f"x{i}": f"x{(i + 1) % 50}" for i in range(50)})
    with pytest.raises(catchment.LimitError, match=r"1\.0 PiB"):
        model.label(every_state=True)


def test_only_the_array_needs_numpy(tmp_path):
    script = f"""
import sys
sys.modules["numpy"] = None
import catchment
result = catchment.from_rules({SWITCH}).label(every_state=True)
result.save(sys.argv[1])
result.array
"""
    command = [sys.executable, "-c", script, tmp_path / "labels.npy"]
    assert "pip install numpy" in subprocess.run(command, capture_output=True, text=True, check=False).stderr
    assert numpy.load(tmp_path / "labels.npy").tolist() == [4, 5, 0, 1, 2, 3, 4, 5]
