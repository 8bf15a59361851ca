"""The program under a script's empty variables, the system's limits, signals, and odd files."""

import errno
import fcntl
import os
import pty
import re
import resource
import signal
import stat
import subprocess
import termios
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from test_program import tangled


@pytest.fixture(scope="session")
def failing(tmp_path_factory):
    """Gives an environment in which system calls fail as failing_calls.cpp describes."""
    library = tmp_path_factory.mktemp("preload") / "failing_calls.so"
    source = Path(__file__).with_name("failing_calls.cpp")
    subprocess.run(["c++", "-shared", "-fPIC", "-o", library, source, "-ldl"], check=True)
    return lambda **how: os.environ | {"LD_PRELOAD": str(library)} | {k: str(v) for k, v in how.items()}


def ulimit(**limits):
    def apply():
        for name, value in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (value, value))

    return apply


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.mark.parametrize(
    "words",
    [
        ["--checkpoint=", "--mutate=Brake=0"],
        ["--checkpoint", "--json"],
        ["--checkpoint", "--jsno"],
        ["--checkpoint", "", "--json"],
        ["--checkpoint", "--"],
        ["--checkpoint", "-h"],
        ["--checkpoint=", "kept"],
        ["--checkpoint"],
    ],
)
def test_an_option_without_its_value_swallows_nothing(catchment, example, tmp_path, words):
    done = catchment("analyze", example, *words, status=2, cwd=tmp_path)
    assert "--checkpoint lacks its value" in done.stderr
    assert not done.stdout
    assert not list(tmp_path.iterdir())


def test_every_option_needs_its_value(catchment, tmp_path):
    commands = re.findall(
        r"^  (\S+)", catchment("--help").stdout.split("Commands:")[1].split("\n\n")[0], re.M
    )
    command_of = {
        flag: command
        for command in commands
        for flags in re.findall(r"^  (-\S+) \S", catchment(command, "--help").stdout, re.M)
        for flag in flags.split(",")
    }
    assert {"-o", "--output", "--set", "--from", "--threads", "--markers", "--target"} <= set(command_of)
    for flag, command in command_of.items():
        for words in ([f"{flag}=", "1"], [flag, "--threads=1"]):
            assert f"{flag} lacks its value" in catchment(command, *words, status=2, cwd=tmp_path).stderr


def test_a_value_may_still_start_with_dashes(catchment, example, tmp_path):
    catchment("analyze", example, "--checkpoint=--kept", cwd=tmp_path)
    catchment("convert", example, "-o", "-m.bnet", cwd=tmp_path)
    catchment("convert", "-on.bnet", "--", "-m.bnet", cwd=tmp_path)
    assert sorted(os.listdir(tmp_path)) == ["--kept", "-m.bnet", "n.bnet"]


def test_a_phenotype_takes_no_other_column_of_a_screen(catchment, example, tmp_path):
    table = tmp_path / "screen.csv"
    catchment("screen", example, "--markers", "Death", "--name", "0=limit,1=change", "-o", table)
    header = table.read_text().splitlines()[0].split(",")
    assert sorted(header) == ["change", "limit", "limit + change", "mutant", "states", "{change}", "{limit}"]


@pytest.fixture
def parallel(catchment, model):
    """The words of an analysis that can use many threads, and what it prints."""
    words = ["analyze", model(tangled(13, inputs=8)), "--json"]
    return [*words, "--threads", "64"], catchment(*words).stdout


@pytest.mark.parametrize("limits", [{"AS": 1_000_000 * 1024}, {"AS": 200 * 2**20}, {"DATA": 100 * 2**20}])
def test_threads_that_ulimit_has_no_room_for_are_left_out(catchment, parallel, limits):
    words, expected = parallel
    done = catchment(*words, preexec_fn=ulimit(**limits))
    assert done.stdout == expected
    assert re.search(r"--threads: going on with \d+ of 64", done.stderr)


@pytest.mark.parametrize("most", [1, 2, 9])
def test_a_run_goes_on_with_the_threads_that_it_can_start(catchment, parallel, failing, most):
    words, expected = parallel
    assert catchment(*words, env=failing(MOST_THREADS=most)).stdout == expected


@pytest.mark.parametrize("most", [1, 6])
def test_threads_that_are_taken_away_later_are_a_limit(catchment, model, failing, most):
    words = ["analyze", model(tangled(40, inputs=8)), "--threads", "16", "--timeout", "20"]
    assert "no more threads" in catchment(*words, env=failing(MOST_FOR_WORKERS=most), status=3).stderr


@contextmanager
def in_terminal(command, ignored=(), **options):
    """Starts a command in a session of its own. Gives its process, and a function that types Ctrl-C."""
    keyboard, terminal = pty.openpty()

    def prepare():
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN if number in ignored else signal.SIG_DFL)

    with subprocess.Popen(
        command, stdin=terminal, stdout=subprocess.PIPE, start_new_session=True, preexec_fn=prepare, **options
    ) as process:
        try:
            yield process, lambda: os.write(keyboard, b"\x03")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            os.close(keyboard)
            os.close(terminal)


@pytest.fixture
def drawing(catchment, example, tmp_path):
    """A plot whose `dot` never ends: its command, its environment, and a wait for that child's process id."""
    noted = tmp_path / "dot.pid"
    dot = tmp_path / "dot"
    # It outlives the hang-up that the end of the terminal's session brings.
    dot.write_text(f'#!/bin/sh\n[ "$1" = -V ] && exit\ntrap "" HUP\necho $$ > "{noted}"\nexec sleep 60\n')
    dot.chmod(0o755)

    def started():
        wait_until(lambda: noted.exists() and noted.read_text().endswith("\n"))
        return int(noted.read_text())

    command = [catchment.path, "plot", "commitment", example, "-o", tmp_path / "figure.svg"]
    return command, os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}, started


def test_ctrl_c_stops_a_shell_loop(drawing):
    command, environment, started = drawing
    loop = ["bash", "-c", 'for i in 1; do "$@"; echo carried on; done', "bash", *command]
    with in_terminal(loop, env=environment) as (shell, type_ctrl_c):
        started()
        type_ctrl_c()
        assert shell.wait(10) == -signal.SIGINT
        assert not shell.stdout.read()


def test_ctrl_c_ends_the_program_by_the_signal_while_it_reads(catchment, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with (
        in_terminal([catchment.path, "info", tmp_path / "pipe"]) as (process, type_ctrl_c),
        open(tmp_path / "pipe", "w"),
    ):
        type_ctrl_c()
        assert process.wait(10) == -signal.SIGINT


@pytest.mark.parametrize(
    ("sent", "status"),
    [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM), (signal.SIGHUP, -signal.SIGHUP)],
)
def test_a_signal_from_a_program_leaves_no_child(drawing, sent, status):
    command, environment, started = drawing
    with in_terminal(command, env=environment) as (process, _):
        child = started()
        process.send_signal(sent)
        process.send_signal(sent)
        assert process.wait(10) == status
        assert not Path(f"/proc/{child}").exists()


@pytest.mark.parametrize("ignored", [signal.SIGINT, signal.SIGHUP])
def test_an_inherited_ignore_is_left_alone(drawing, ignored):
    command, environment, started = drawing
    with in_terminal([*command, "--timeout", "30"], [ignored], env=environment) as (process, _):
        started()
        process.send_signal(ignored)
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.2)


def test_a_signal_during_a_stalled_write_leaves_no_file(catchment, example, tmp_path, failing):
    command = [catchment.path, "convert", example, "-o", tmp_path / "out.bnet"]
    with in_terminal(command, env=failing(FSYNC_STALLS=1)) as (process, _):
        wait_until(lambda: os.listdir(tmp_path))
        process.terminate()
        assert process.wait(10) == -signal.SIGTERM
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o755, None])
def test_a_replaced_file_keeps_its_mode_and_a_new_one_follows_umask(catchment, example, tmp_path, mode):
    path = tmp_path / "out.bnet"
    owner = (1234, 5678) if mode and os.geteuid() == 0 else (os.geteuid(), os.getegid())
    if mode:
        path.touch()
        path.chmod(mode)
        os.chown(path, *owner)
    catchment("convert", example, "-o", path, umask=0o027)
    assert "Death" in path.read_text()
    assert stat.S_IMODE(path.stat().st_mode) == (mode or 0o640)
    assert (path.stat().st_uid, path.stat().st_gid) == owner


def test_links_are_followed_and_never_replaced(catchment, example, tmp_path):
    (tmp_path / "results").mkdir()
    links = {
        "out.bnet": "results/next",
        "results/next": "new.bnet",
        "loop.bnet": "loop.bnet",
        "lost.bnet": "no/x",
    }
    for name, target in links.items():
        (tmp_path / name).symlink_to(target)
    for _ in range(2):
        catchment("convert", example, "-o", "out.bnet", cwd=tmp_path)
        assert "Death" in (tmp_path / "results" / "new.bnet").read_text()
    for name in ("loop.bnet", "lost.bnet"):
        assert "cannot write" in catchment("convert", example, "-o", name, cwd=tmp_path, status=2).stderr
    assert all((tmp_path / name).is_symlink() for name in links)


def test_a_failed_write_leaves_the_old_file_and_no_other(catchment, example, tmp_path, failing):
    path = tmp_path / "out.sbml"
    path.write_text("old")
    for options, cause in [
        ({"env": failing(FSYNC_ERROR=errno.EIO)}, "Input/output error"),
        ({"preexec_fn": ulimit(FSIZE=512)}, "ulimit -f"),
    ]:
        assert cause in catchment("convert", example, "-o", path, status=2, **options).stderr
        assert (os.listdir(tmp_path), path.read_text()) == (["out.sbml"], "old")
    # This says only that the file system cannot sync.
    catchment("convert", example, "-o", path, env=failing(FSYNC_ERROR=errno.EINVAL))
    assert "Death" in path.read_text()


def test_ulimit_on_file_size_cuts_no_figure_or_output_short(catchment, example, tmp_path):
    words = ["plot", "commitment", example, "-o", tmp_path / "figure.svg"]
    for size in (200, 4000):
        assert "ulimit -f" in catchment(*words, status=2, preexec_fn=ulimit(FSIZE=size)).stderr
    assert not os.listdir(tmp_path)
    with open(tmp_path / "out.json", "w") as out:
        command = [catchment.path, "analyze", example, "--json"]
        assert subprocess.run(command, stdout=out, preexec_fn=ulimit(FSIZE=100), check=False).returncode == 2


def test_paths_need_not_be_utf8(catchment, example, tmp_path):
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    folder.mkdir()
    path, page, shard = (folder / os.fsdecode(b"\xff" + end) for end in (b".bnet", b".html", b".json"))
    catchment("convert", example, "-o", path, errors="surrogateescape")
    shard.write_text(catchment("analyze", path, "--json", "--shard", "1/1", "--checkpoint", folder).stdout)
    assert catchment.json("merge", shard) == catchment.json("analyze", example)
    catchment("report", path, "-o", page, errors="surrogateescape")
    assert "can end up" in page.read_bytes().decode()
