"""Sets of states, against Python's own sets on an explicit graph."""

import gc
import itertools
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import catchment
import networkx
import pytest


def random_case(seed):
    """A model, and its transition graph found state by state."""
    rng = random.Random(seed)
    names = [f"v{i}" for i in range(rng.randint(2, 6))]

    def term():
        return " & ".join(rng.choice(["", "!"]) + name for name in rng.sample(names[:-1] * 2, 2))

    rules = {name: name if rng.random() < 0.2 else f"{term()} | {term()}" for name in names}
    update = rng.choice(["asynchronous", "asynchronous", "synchronous", "mixed"])
    mutate = {rng.choice(names): rng.randint(0, 1)} if rng.random() < 0.3 else {}
    graph = networkx.DiGraph()
    for bits in itertools.product((0, 1), repeat=len(names)):
        values = dict(zip(names, bits, strict=True))
        if values != values | mutate:
            continue
        unstable = [
            name
            for name in names
            if name not in mutate and eval(rules[name].replace("!", "~"), {}, values) & 1 != values[name]
        ]
        sizes = {"asynchronous": [1], "synchronous": [len(unstable)], "mixed": range(1, len(unstable) + 1)}
        for flips in [flips for k in sizes[update] for flips in itertools.combinations(unstable, k)] or [()]:
            graph.add_edge(
                "".join(map(str, bits)), "".join(str(values[name] ^ (name in flips)) for name in names)
            )
    model = catchment.from_rules(rules).under(update=update, mutate=mutate)
    if rng.random() < 0.3:
        starts = rng.sample(sorted(graph), min(3, len(graph)))
        graph = graph.subgraph(set(starts).union(*(networkx.descendants(graph, state) for state in starts)))
        model = model.under(start=states_of(model, starts))
    return model.using(store=rng.choice(["auto", "dense"])), graph, rng


def states_of(model, states):
    found = model.where("FALSE")
    for state in states:
        found |= model.where(state)
    return found


@pytest.mark.parametrize("seed", range(60))
def test_the_sets_of_results_are_those_of_the_explicit_graph(seed):
    model, graph, _ = random_case(seed)
    analysis = model.analyze(model.variables[0], refine=True)
    attractors = sorted(networkx.attracting_components(graph), key=min)
    below = {state: networkx.descendants(graph, state) | {state} for state in graph}
    reaches = {state: tuple(i for i, a in enumerate(attractors) if a <= below[state]) for state in graph}
    assert list(model.states) == sorted(graph)
    for i, attractor in enumerate(analysis.attractors):
        assert set(attractor.states) == attractors[i]
        assert set(attractor.weak_basin) == {state for state in graph if i in reaches[state]}
        assert set(attractor.strong_basin) == {state for state in graph if reaches[state] == (i,)}
        assert attractor.cycle_free_basin.size == attractor.cycle_free
        assert attractor.states <= attractor.cycle_free_basin <= attractor.strong_basin
    for item in analysis.commitment.sets:
        assert set(item.states) == {state for state in graph if reaches[state] == item.members}
    basins = model.basins(model.states, *(a.states for a in analysis.attractors[:2]), min(graph))
    for diagram in analysis.commitment, analysis.phenotype_diagram, analysis.refined, basins.commitment:
        assert [item.states.size for item in diagram.sets] == [item.size for item in diagram.sets]
        assert [edge.states.size for edge in diagram.edges] == [edge.border for edge in diagram.edges]
    for target in *basins.targets, basins.union:
        sets = (target.states, target.weak_basin, target.strong_basin, target.cycle_free_basin)
        assert tuple(map(len, sets)) == (target.size, target.weak, target.strong, target.cycle_free)
    for cycle in model.cycles().cycles:
        assert set(cycle.states) == below[cycle.state] & (
            networkx.ancestors(graph, cycle.state) | {cycle.state}
        )


@pytest.mark.parametrize("seed", range(40))
def test_sets_behave_as_pythons(seed):
    model, graph, rng = random_case(seed)
    x, y = ({state for state in sorted(graph) if rng.random() < 0.5} for _ in range(2))
    a, b = states_of(model, x), states_of(model, y)
    for ours, theirs in (a & b, x & y), (a | b, x | y), (a - b, x - y), (a ^ b, x ^ y), (~a, set(graph) - x):
        assert (list(ours), ours.size, bool(ours)) == (sorted(theirs), len(theirs), bool(theirs))
        assert {state for state in graph if state in ours} == theirs
        assert model.where(ours.expression()) == ours == pickle.loads(pickle.dumps(ours))
    assert (a <= b, a < b, a >= b, a == b) == (x <= y, x < y, x >= y, x == y)
    assert set(a.reachable()) == x.union(*(networkx.descendants(graph, state) for state in x))
    assert set(model.where("EX a", let={"a": a})) == {state for state in graph if x & set(graph[state])}


def test_iteration_goes_on_from_page_to_page():
    model = catchment.from_rules({f"v{i:02}": f"v{(i * 5 + 1) % 12:02}" for i in range(12)})
    everything = map("".join, itertools.product("01", repeat=12))
    assert list(model.where("v03 xor v10")) == [state for state in everything if state[3] != state[10]]


def test_states_may_be_given_by_name_and_level(levels):
    high = levels.where({"L": 2})
    assert high.size * 3 == levels.states.size
    assert {"L": 2, "*": 0} in high
    assert {"L": 1, "*": 0} not in high
    assert "00000001" not in levels.states
    assert high.to_pandas()["L_b2"].all()
    with pytest.raises(catchment.InputError, match="not a state"):
        assert "01" in high
    with pytest.raises(catchment.LimitError, match="max_terms"):
        levels.where("A xor B xor C").expression(max_terms=3)


def test_a_lone_star_is_a_pattern():
    model = catchment.from_rules({"A": "!A"})
    assert model.basins(*model.trap_spaces().minimal).union.states == model.where("*") == model.states


def test_a_set_outlives_its_model():
    basin = catchment.from_rules({"A": "!B", "B": "!A"}).analyze().attractors[0].weak_basin
    gc.collect()
    assert (list(~basin), basin.expression()) == (["10"], "!A | B")


def test_a_set_of_another_model_is_refused(raf, levels):
    mutant = raf.under(mutate={"Mek": 0})
    for other in levels, mutant:
        with pytest.raises(catchment.InputError, match="different models"):
            raf.states & other.states
        assert raf.states != other.states
    with pytest.raises(catchment.InputError, match="another network"):
        raf.check("EF x", let={"x": levels.states})
    with pytest.raises(TypeError):
        raf.states | {"001"}
    assert list(mutant.where(raf.where("Erk"))) == ["100", "101"]


def test_threads_may_share_models_and_sets(levels):
    shared = levels.where("A & D")

    def work(_):
        gc.collect(0)
        return list(levels.where("EF x", let={"x": shared}) - shared), levels.analyze().to_json()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(100))) == [work(0)] * 100


def test_the_graph_of_the_cycles_has_edges_and_a_figure():
    model = catchment.parse("a, !b & !c\nb, a & !c\nc, 1\n")
    result = model.cycles(graph=True)
    assert result.edges == ((0, 1),)
    assert ">Y1<" in result.plot().svg
    for part in (lambda: model.cycles().edges, lambda: model.cycles().plot().svg):
        with pytest.raises(catchment.InputError, match="graph=True"):
            part()
