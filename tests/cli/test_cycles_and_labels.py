"""The cycles and label commands, and the limits of the update modes."""

import pytest

# a and b chase each other until c, which can rise at any time, stops them.
CHASE = "a, !b & !c\nb, a & !c\nc, 1\n"
SWITCH = "a, !b\nb, !a\ni, i\n"


def ring(size):
    return "".join(f"x{i}, x{(i + 1) % size}\n" for i in range(size))


@pytest.mark.parametrize("store", ["dense", "paged"])
def test_a_cycle_has_its_fate_and_exits(catchment, model, store):
    result = catchment.json("cycles", model(CHASE), "--store", store)
    assert (result["components"], result["cycle_count"], result["cycle_states"]) == ("5", "1", "4")
    flips = [{"variable": "c", "to": 1, "transitions": "4"}]
    assert result["cycles"] == [
        {"pattern": "**0", "state": "000", "size": "4", "attractors": [0], "flips": flips}
    ]


def test_a_mixed_exit_counts_for_each_variable_that_it_flips(catchment, model):
    (cycle,) = catchment.json("cycles", model(CHASE), "--update", "mixed")["cycles"]
    counts = {(flip["variable"], flip["to"]): flip["transitions"] for flip in cycle["flips"]}
    assert counts == {("a", 0): "1", ("a", 1): "1", ("b", 0): "1", ("b", 1): "1", ("c", 1): "8"}


def test_top_cuts_the_list_and_not_the_counts(catchment, example):
    whole = catchment.json("cycles", example)
    assert catchment.json("cycles", example, "--top", 3) == {**whole, "cycles": whole["cycles"][:3]}
    assert "and 12 more cycles" in catchment("cycles", example, "--top", 3).stdout


def test_equal_cycles_are_counted_without_meeting_each(catchment, model):
    fading = "".join(f"z{i:02}, 0\n" for i in range(70))
    result = catchment.json("cycles", model("a, !b\nb, a\n" + fading), "--top", 2)
    assert (result["components"], result["cycle_count"]) == (str(2**70), str(2**70 - 1))
    assert [cycle["pattern"] for cycle in result["cycles"]] == ["**" + "0" * 69 + "1", "**" + "0" * 68 + "10"]
    assert result["cycles"][0]["flips"] == [{"variable": "z69", "to": 0, "transitions": "4"}]


# c rises and then d, and the chase of a and b goes on until both are on.
STAGES = "a, !b & !(c & d)\nb, a & !(c & d)\nc, 1\nd, d | c\n"


@pytest.mark.parametrize(
    ("top", "edges"), [(0, []), (1, [(0, 1)]), (2, [(0, 2), (1, 2)]), (3, [(0, 2), (1, 3), (2, 3)])]
)
def test_an_edge_of_the_graph_passes_only_unlisted_cycles(catchment, model, top, edges):
    result = catchment.json("cycles", model(STAGES), "--graph", "--top", top)
    assert [cycle["pattern"] for cycle in result["cycles"]] == ["**00", "**01", "**10"][:top]
    assert result["graph"] == {"edges": [{"from": a, "to": b} for a, b in edges]}


def test_the_graph_has_a_text_a_table_and_a_figure(catchment, model, tmp_path):
    path = model(STAGES)
    text = catchment("cycles", path, "--graph", "-o", tmp_path / "g.csv").stdout
    assert "  Y1 -> Y3\n  Y2 -> A0\n  Y3 -> A0\n" in text
    rows = [line.split(",")[-2:] for line in (tmp_path / "g.csv").read_text().splitlines()]
    assert rows == [["node", "leads to"], ["Y1", "Y3"], ["Y2", "A0"], ["Y3", "A0"]]
    catchment("cycles", path, "-o", tmp_path / "g.graphml")
    graphml = (tmp_path / "g.graphml").read_text()
    assert (graphml.count("<node "), graphml.count("<edge ")) == (4, 3)
    catchment("cycles", path, "-o", tmp_path / "g.svg")
    assert all(f">{name}<" in (tmp_path / "g.svg").read_text() for name in ["Y1", "Y2", "Y3", "A0"])


def test_labels_use_the_indices_of_the_whole_model(catchment, model):
    result = catchment.json("label", model(SWITCH), "--state", "001,100", "--state", "b=1,*=0")
    assert [attractor["state"] for attractor in result["attractors"]] == ["010", "011", "100", "101"]
    assert result["labels"] == [
        {"state": "001", "attractors": [1, 3]},
        {"state": "100", "attractors": [2]},
        {"state": "010", "attractors": [0]},
    ]


@pytest.mark.parametrize("start", ["a & !b", "i"])
def test_a_state_outside_from_is_refused(catchment, model, start):
    done = catchment("label", model(SWITCH), "--state", "000", "--from", start, status=2)
    assert "000 cannot be reached" in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize(("update", "most"), [("synchronous", 32), ("mixed", 24)])
def test_too_many_variables_for_an_update_mode_are_refused(catchment, model, update, most):
    done = catchment("analyze", model(ring(most + 1)), "--update", update, status=3)
    assert f"up to {most} variables" in done.stderr
