"""Shards, merge and checkpoints."""

import json
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

DATA = Path(__file__).parent / "units"
LEVELS = DATA / "levels.bnet"
ANALYZE = ["analyze", LEVELS, "--markers", "A,D", "--refine", "--json"]
SCREEN = ["screen", LEVELS, "--markers", "A,D", "--genes", "B,C", "--json"]


@pytest.fixture
def shards(catchment, tmp_path):
    def write(command, count, stem="shard"):
        paths = [tmp_path / f"{stem}{k}.json" for k in range(1, count + 1)]
        for k, path in enumerate(paths, 1):
            path.write_text(catchment(*command, "--shard", f"{k}/{count}").stdout)
        return paths

    return write


@pytest.mark.parametrize("count", [1, 5, 14])
@pytest.mark.parametrize(
    "command",
    [
        ANALYZE,
        SCREEN,
        ["analyze", LEVELS, "--json", "--no-cycle-free", "--update", "synchronous"],
        ["analyze", LEVELS, "--json", "--update", "mixed", "--set", "I=1", "--mutate", "B=0"],
        ["analyze", LEVELS, "--json", "--from", "I & !A & L_b1", "--markers", "B", "--refine"],
        ["analyze", LEVELS, "--json", "--from", "FALSE", "--markers", "B"],
        ["analyze", LEVELS, "--json", "--set", "L=2,*=0"],
        ["analyze", LEVELS, "--json", "--markers", "L,A", "--expression", "--list", "2"],
        ["analyze", LEVELS, "--markers", "A", "--name", "1=On", "--rows", "3"],
        ["screen", LEVELS, "--markers", "A", "--name", "1=On", "--depth", "2", "--all"],
    ],
)
def test_merged_shards_print_what_one_run_prints(catchment, shards, command, count):
    assert catchment("merge", *reversed(shards(command, count))).stdout == catchment(*command).stdout


def test_merge_can_choose_another_form(catchment, shards):
    text = ANALYZE[:-1]
    assert catchment("merge", *shards(text, 2), "--json").stdout == catchment(*ANALYZE).stdout
    assert catchment("merge", *shards(ANALYZE, 2), "--text").stdout == catchment(*text).stdout


def test_merge_refuses_a_wrong_figure_file_before_it_prints(catchment, shards, tmp_path):
    done = catchment("merge", *shards(SCREEN, 1), "-o", tmp_path / "screen.dot", status=2)
    assert "not a graph" in done.stderr
    assert done.stdout == ""


def test_the_states_of_the_shards_add_up(catchment, shards):
    parts = [json.loads(path.read_text()) for path in shards(ANALYZE, 3)]
    assert sum(int(part["states"]) for part in parts) == int(catchment.json(*ANALYZE[:-1])["states"])
    assert not any("attractors" in part for part in parts)


def test_how_a_shard_is_computed_or_laid_out_does_not_matter(catchment, shards, model):
    reordered = model("\n".join(reversed(LEVELS.read_text().splitlines())))
    other = ["analyze", reordered, *ANALYZE[2:], "--store", "paged", "--no-reduce", "--threads", "1"]
    first, second = shards(ANALYZE, 2)[0], shards(other, 2, "other")[1]
    first.write_text(json.dumps(json.loads(first.read_text()), indent=2, sort_keys=True))
    assert catchment("merge", first, second).stdout == catchment(*ANALYZE).stdout


def test_merge_refuses_missing_repeated_and_foreign_shards(catchment, shards, model):
    def refusal(*paths):
        done = catchment("merge", *paths, status=2)
        assert done.stdout == ""
        return done.stderr

    one, two, three = shards(ANALYZE, 3)
    assert "missing: 2/3" in refusal(one, three)
    assert "2/3 is repeated" in refusal(one, two, two, three)
    assert "same N" in refusal(one, two, shards(ANALYZE, 4, "four")[2])
    edited = model(LEVELS.read_text().replace("D, C", "D, !C"))
    for command in (
        ["analyze", edited, *ANALYZE[2:]],
        [*ANALYZE, "--no-cycle-free"],
        [*ANALYZE, "--update", "mixed"],
        [*ANALYZE, "--mutate", "C=0"],
        [*ANALYZE, "--from", "A"],
        [*ANALYZE, "--markers", "B"],
        SCREEN,
    ):
        assert "foreign3.json: this shard is of another" in refusal(
            one, two, shards(command, 3, "foreign")[2]
        )


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut off"),
        (lambda text: "", "cut off"),
        (lambda text: "[1]", "not a shard"),
        (lambda text: '{"shard": 3}', "damaged"),
        (lambda text: text.replace('"record": "16', '"record": "17', 1), "checksums"),
        (lambda text: text.replace('"job": "1 7', '"job": "1 8'), "checksums"),
        (lambda text: text.replace('"part": "1/2"', '"part": "2/2"'), "checksums"),
        (lambda text: text.replace('{"format": 1, "part"', '{"format": 2, "part"'), "version"),
    ],
)
def test_merge_refuses_a_damaged_shard(catchment, shards, damage, message):
    one, two = shards(ANALYZE, 2)
    one.write_text(damage(one.read_text()))
    error = catchment("merge", one, two, status=2).stderr
    assert message in error
    assert one.name in error


@pytest.mark.parametrize("part", ["0/2", "3/2", "2", "a/b", "1/0", "1/2/3", "1/99999999999999999999999"])
def test_a_wrong_shard_number_is_refused(catchment, part):
    assert "K/N" in catchment(*ANALYZE, "--shard", part, status=2).stderr


@pytest.mark.parametrize("command", [ANALYZE, SCREEN])
def test_a_damaged_or_foreign_checkpoint_file_is_redone(catchment, tmp_path, command):
    plain = catchment(*command)
    expected = plain.stdout
    catchment(*command, "--mutate", "D=1", "--checkpoint", tmp_path / "other")
    assert catchment(*command, "--checkpoint", tmp_path / "own").stdout == expected
    files = sorted((tmp_path / "own").iterdir())
    whole = [file.read_bytes() for file in files]
    files[0].write_bytes(whole[0][:-3])
    files[1].write_bytes(b"")
    files[2].write_bytes(whole[4])
    shutil.copy(sorted((tmp_path / "other").iterdir())[3], files[3])
    done = catchment(*command, "--checkpoint", tmp_path / "own")
    assert done.stdout == expected
    assert f"has {len(files) - 4} of {len(files)}" in done.stderr
    assert [file.read_bytes() for file in files] == whole
    done = catchment(*command, "--checkpoint", tmp_path / "other")
    assert (done.stdout, done.stderr) == (expected, plain.stderr)


def test_a_checkpoint_needs_a_folder(catchment):
    assert "--checkpoint" in catchment(*ANALYZE, "--checkpoint", LEVELS, status=2).stderr


def test_a_mutant_that_reached_a_limit_is_not_kept(catchment, tmp_path):
    catchment(*SCREEN, "--checkpoint", tmp_path, "--timeout", "0.000000001", status=3)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("options", [["analyze"], ["screen", "--markers", "x00,x01", "--set", "in0=1,*=0"]])
def test_a_killed_run_resumes(catchment, tmp_path, options):
    command = [options[0], DATA / "many_inputs.bnet", *options[1:], "--json"]
    arguments = [catchment.path, *command, "--checkpoint", tmp_path, "--threads", "1"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as process:
        # It is stopped at each look, so that it cannot finish unseen.
        while process.poll() is None and len(list(tmp_path.glob("*.unit"))) < 2:
            process.send_signal(signal.SIGCONT)
            time.sleep(0.001)
            process.send_signal(signal.SIGSTOP)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    done = catchment(*command, "--checkpoint", tmp_path)
    assert "resuming" in done.stderr
    assert done.stdout == catchment(*command).stdout


@pytest.mark.parametrize("command", [ANALYZE, SCREEN])
def test_files_of_format_1_still_open(catchment, tmp_path, command):
    """The files in format1/ are as the first release wrote them. Never write them again."""
    stored = DATA / "format1"
    expected = catchment(*command).stdout
    assert catchment("merge", *stored.glob(f"{command[0]}-*.json")).stdout == expected
    shutil.copytree(stored / "checkpoint", tmp_path / "checkpoint")
    done = catchment(*command, "--checkpoint", tmp_path / "checkpoint")
    assert done.stdout == expected
    assert "the checkpoint has 2 of" in done.stderr
