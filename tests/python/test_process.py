"""The package in a forked child, under the system's limits, and on odd paths."""

import os
import resource
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import catchment
import pytest


def run_script(root, script, **options):
    start = "import catchment, os, signal, sys\nmodel = catchment.load(sys.argv[1])\n"
    command = [sys.executable, "-c", start + script, root / "tests" / "cli" / "units" / "many_inputs.bnet"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False, **options)
    assert done.returncode == 0, done.stderr


def test_a_forked_child_has_its_threads(root):
    script = """
few = model.under(inputs={f"in{i}": 0 for i in range(5)}).using(threads=4)
expected = few.screen("x00")
if os.fork():
    sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
signal.alarm(30)  # A child that hangs must not outlive the test.
assert few.screen("x00") == expected

def count_threads(*_):
    # One more than those that compute: this one waits for them.
    if len(os.listdir("/proc/self/task")) == 5:
        sys.exit(0)

model.using(threads=4, progress=count_threads, timeout=5).screen("x00", depth=2)
sys.exit("the threads never came")
"""
    run_script(root, script)


def test_a_call_goes_on_where_no_thread_can_start(root):
    def leave_no_room_for_a_stack():
        for limit in (resource.RLIMIT_STACK, resource.RLIMIT_AS):
            resource.setrlimit(limit, (2**31, resource.getrlimit(limit)[1]))

    script = """
few = model.under(inputs={"*": 0})
assert few.using(threads=4).screen("x00") == few.using(threads=1).screen("x00")
"""
    run_script(root, script, preexec_fn=leave_no_room_for_a_stack)


def test_a_dask_unit_gets_its_share_of_its_workers_limit():
    from distributed import Client

    # The dense store needs gigabytes for this ring, and says so before it takes any.
    ring = catchment.from_rules({f"v{i}": f"v{(i + 1) % 33} & !v{(i + 5) % 33}" for i in range(33)})
    ring = ring.using(store="dense", reduce=False, timeout=2)
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=1, threads_per_worker=4, memory_limit="2GiB", **loopback) as client:
        with pytest.raises(catchment.LimitError, match=r"the budget of 3\d\d MiB"):
            ring.analyze(executor=client.get_executor())
        with pytest.raises(catchment.LimitError, match="the budget of 600 MiB"):
            ring.using(memory="600M").analyze(executor=client.get_executor())


@pytest.mark.parametrize("kind", [str, os.fsencode, lambda path: path])
def test_paths_need_not_be_utf8(raf, command, tmp_path, kind):
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    folder.mkdir()
    path, figure, page, shard, kept = (
        folder / os.fsdecode(b"\xff" + end) for end in (b".bnet", b".csv", b".html", b".json", b"")
    )
    raf.save(kind(path))
    model = catchment.load(kind(path))
    analysis = model.analyze(checkpoint=kind(kept))
    assert analysis == raf.analyze()
    with ThreadPoolExecutor(1) as pool, pytest.warns(catchment.ModelWarning, match="resuming"):
        assert model.analyze(executor=pool, checkpoint=kind(kept)) == analysis
    analysis.plot().save(kind(figure))
    model.screen("Erk").plot().save(kind(figure))
    assert figure.read_text().startswith("mutant")
    model.report().save(kind(page))
    assert "Where \N{REPLACEMENT CHARACTER} can end up" in page.read_text()
    shard.write_text(command("analyze", path, "--shard", "1/1"))
    assert catchment.merge([kind(shard)]) == analysis
    with pytest.raises(catchment.InputError, match="caf\N{REPLACEMENT CHARACTER}"):
        catchment.load(kind(page))


def test_a_null_character_does_not_cut_a_path_short(raf, tmp_path):
    with pytest.raises(catchment.InputError, match="null character"):
        raf.save(f"{tmp_path}/kept\0.bnet")
    assert not os.listdir(tmp_path)
