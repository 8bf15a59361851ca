"""label --every-state and its NumPy file."""

import io

import numpy
import pytest

RAF = "Erk, Erk & Mek | Mek & Raf\nMek, Erk | Mek & Raf\nRaf, !Erk | !Raf\n"


def ring(size):
    return "".join(f"x{i:03}, x{(i + 1) % size:03}\n" for i in range(size))


@pytest.fixture
def every_state(catchment, tmp_path):
    def label(*arguments):
        result = catchment.json("label", *arguments, "--every-state", "-o", tmp_path / "labels.npy")
        return result, numpy.load(tmp_path / "labels.npy")

    return label


def test_the_file_is_numpys_own_and_the_json_is_that_of_analyze(catchment, model, every_state, tmp_path):
    result, labels = every_state(model(RAF))
    assert result == {**catchment.json("analyze", model(RAF)), "axes": ["Erk", "Mek", "Raf"]}
    assert labels.tolist() == [0, 0, 2, 1, 2, 2, 1, 1]
    own = io.BytesIO()
    numpy.save(own, labels.astype("int8"))
    assert (tmp_path / "labels.npy").read_bytes() == own.getvalue()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["labels.npy", "model.bnet"]


@pytest.mark.parametrize(
    ("options", "axes", "labels"),
    [
        ([], "abi", [4, 5, 0, 1, 2, 3, 4, 5]),
        (["--markers", "a"], "abi", [2, 2, 0, 0, 1, 1, 2, 2]),
        (["--set", "i=1"], "ab", [2, 0, 1, 2]),
        (["--set", "i=1", "--update", "synchronous"], "ab", [0, 1, 2, 0]),
        (["--mutate", "a=0"], "bi", [0, 1, 0, 1]),
        (["--mutate", "a=0,b=0,i=0"], "", [0]),
        (["--from", "a & b & i"], "abi", [-1, -1, -1, 0, -1, 1, -1, 2]),
        (["--from", "a & !a"], "abi", [-1] * 8),
    ],
)
def test_options_choose_the_axes_and_the_states(model, every_state, options, axes, labels):
    result, array = every_state(model("a, !b\nb, !a\ni, i\n"), *options)
    assert (result["axes"], array.tolist()) == (list(axes), labels)


def test_a_state_that_spells_no_level_has_no_label(model, every_state):
    _, labels = every_state(model("x_b1, x_b1 | x_b2\nx_b2, x_b1\n"))
    assert labels.tolist() == [0, -1, 1, 1]


@pytest.mark.parametrize(("inputs", "dtype"), [(7, "int8"), (8, "int16"), (15, "int16"), (16, "int32")])
def test_the_type_is_the_smallest_that_serves(model, every_state, inputs, dtype):
    _, labels = every_state(model("".join(f"i{i:02}, i{i:02}\n" for i in range(inputs))))
    assert labels.dtype == dtype
    assert numpy.array_equal(labels, numpy.arange(2**inputs))


def test_stores_and_shortcuts_give_one_array_beyond_one_tile(model, every_state):
    rules = "".join(f"x{7 * i % 19:02}, x{7 * (i + 1) % 19:02}\n" for i in range(19))
    path = model(rules + "a, x03\nx09i, x09i\ny, x01 & x09i\n")
    result, labels = every_state(path, "--store", "paged")
    # A ring of copies is undecided unless all of it agrees.
    ones = sum(
        (numpy.arange(2**22) >> (21 - i)) & 1 for i, name in enumerate(result["axes"]) if len(name) == 3
    )
    undecided = numpy.array([len(item["attractors"]) > 1 for item in result["commitment"]["sets"]])
    assert numpy.array_equal(undecided[labels], ones % 19 != 0)
    assert numpy.bincount(labels).tolist() == [int(item["size"]) for item in result["commitment"]["sets"]]
    assert numpy.array_equal(labels, every_state(path, "--store", "dense", "--no-reduce")[1])


@pytest.mark.parametrize(
    ("size", "options", "needed"),
    [(50, [], "1.0 PiB"), (28, ["--memory", "100M"], "256 MiB"), (200, [], "EiB")],
)
def test_an_array_that_cannot_fit_is_refused_with_its_size(catchment, model, tmp_path, size, options, needed):
    done = catchment(
        "label", model(ring(size)), "--every-state", "-o", tmp_path / "x.npy", *options, status=3
    )
    assert f"2^{size} states" in done.stderr
    assert needed in done.stderr
    assert (done.stdout, [path.name for path in tmp_path.iterdir()]) == ("", ["model.bnet"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "needs --state or --every-state"),
        ("--every-state", "labels.npy"),
        ("--every-state -o x.txt", "must end in .npy"),
        ("--every-state -o x.npy --state 000", "exclude each other"),
        ("--every-state -o x.npy --markers Erc", "Erk"),
        ("--state 000 -o x.npy", "goes with --every-state"),
        ("--state 000 --markers Erk", "goes with --every-state"),
    ],
)
def test_mistakes_are_named(catchment, model, tmp_path, options, message):
    assert message in catchment("label", model(RAF), *options.split(), status=2, cwd=tmp_path).stderr
