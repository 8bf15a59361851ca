"""AEON.py's answer to `analyze`.

Steady states come from its fixed-point search, and the other attractors from its attractor search in the
states that reach no steady state. Saturated reachability gives the weak basins, and splitting the states by
those gives the commitment sets. One fixpoint gives all cycle-free basins.

A route is INPUTS-ORDER. Inputs are AEON's parameters, solved together ("colours") or one combination at a
time ("slices"), or they stay variables ("whole"). In the BDDs each variable comes after its regulators
("down"), before them ("up"), or by name ("named"), as AEON's readers would have it.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import pairwise
from typing import TypeVar

from biodivine_aeon import (
    AsynchronousGraph,
    Attractors,
    Bdd,
    BddVariable,
    BooleanNetwork,
    ColoredVertexSet,
    ColorSet,
    FixedPoints,
    Reachability,
    SymbolicContext,
)

from peers.answers import Answer, empty_answer
from peers.peer import NAME, Model, run_peer

Colour = tuple[bool, ...]
"""A value for each parameter."""
Set = TypeVar("Set", ColoredVertexSet, ColorSet)


def order_variables(model: Model, order: str) -> list[str]:
    if order == "named":
        return model.variables
    rules = model.rules()
    seen: set[str] = set()
    placed: list[str] = []

    def place(name: str) -> None:
        if name not in seen:
            seen.add(name)
            for regulator in NAME.findall(rules[name]):
                place(regulator)
            placed.append(name)

    for name in model.inputs + model.variables:
        place(name)
    return placed if order == "down" else placed[::-1]


def aeon_syntax(rule: str) -> str:
    return re.sub(r"\b[01]\b", lambda m: "true" if m[0] == "1" else "false", rule)


def build_network(rules: dict[str, str], variables: list[str], parameters: list[str]) -> BooleanNetwork:
    regulations = [
        f"{source} -?? {target}"
        for target in variables
        for source in sorted(set(NAME.findall(rules[target])).difference(parameters))
    ]
    functions = [aeon_syntax(rules[name]) for name in variables]
    # AEON refuses a parameter that no rule mentions.
    for unread in sorted(set(parameters).difference(NAME.findall(" ".join(functions)))):
        functions[0] = f"({functions[0]}) | ({unread} & !{unread})"
    return BooleanNetwork(variables, regulations, [(p, 0) for p in parameters], functions)


def bits_by_name(context: SymbolicContext, parameters: list[str]) -> dict[str, BddVariable]:
    bits = {name: context.get_function_table(name)[0][1] for name in parameters}
    return bits | dict(zip(context.network_variable_names(), context.network_bdd_variables(), strict=True))


def admissible(
    graph: AsynchronousGraph, bits: dict[str, BddVariable], levels: list[list[str]]
) -> AsynchronousGraph:
    """The part of the graph in which each group of bits spells a level."""
    if not levels:
        return graph
    context = graph.symbolic_context()
    literal = context.bdd_variable_set().mk_literal
    steps = (
        literal(bits[high], False).l_or(literal(bits[low], True))
        for group in levels
        for low, high in pairwise(group)
    )
    return graph.restrict(ColoredVertexSet(context, reduce(Bdd.l_and, steps)))


def attractors_with_weak_basins(graph: AsynchronousGraph) -> list[tuple[ColoredVertexSet, ColoredVertexSet]]:
    """Each set holds at most one attractor for each colour."""
    unexplained = everything = graph.mk_unit_colored_vertices()
    found = []
    steady = FixedPoints.symbolic(graph, everything)
    while not steady.is_empty():
        state = steady.pick_vertex()
        steady = steady.minus(state)
        found.append((state, Reachability.backward_superset(graph, state)))
        unexplained = unexplained.minus(found[-1][1])
    if unexplained.is_empty():
        return found
    cyclic = Attractors.attractors(graph, unexplained)
    if not found and len(cyclic) == 1:
        return [(cyclic[0], everything)]
    return found + [(states, Reachability.backward_superset(graph, states)) for states in cyclic]


def split(whole: Set, subsets: Iterable[Set]) -> dict[frozenset[int], Set]:
    """The parts of a set by which of the subsets hold them. Weak basins give the commitment sets."""
    sets = {frozenset[int](): whole}
    for index, subset in enumerate(subsets):
        for members, states in list(sets.items()):
            inside = states.intersect(subset)
            if inside.is_empty():
                continue
            sets[members | {index}] = inside
            sets[members] = states.minus(subset)
            if sets[members].is_empty():
                del sets[members]
    return sets


def endless_states(graph: AsynchronousGraph, states: ColoredVertexSet) -> ColoredVertexSet:
    """EG of a set that holds no steady state."""
    while not states.is_subset(before := graph.pre(states)):
        states = states.intersect(before)
    return states


class Solver:
    """Solves graphs over one symbolic context, and gathers the figures of each colour into `answer`."""

    def __init__(self, model: Model, graph: AsynchronousGraph, parameters: list[str]) -> None:
        self.context = graph.symbolic_context()
        self.bits = bits_by_name(self.context, parameters)
        self.parameters = [self.bits[name] for name in parameters]
        self.model = model
        self.answer = empty_answer()

    def by_colour(self, states: ColoredVertexSet) -> Iterator[tuple[Colour, Bdd]]:
        pending: list[tuple[Colour, Bdd]] = [((), states.to_bdd())]
        while pending:
            colour, bdd = pending.pop()
            if bdd.is_false():
                continue
            if len(colour) == len(self.parameters):
                yield colour, bdd
            else:
                bit = self.parameters[len(colour)]
                pending += [((*colour, value), bdd.r_select({bit: value})) for value in (False, True)]

    def describe(self, attractor: Bdd) -> dict[str, object]:
        size = attractor.cardinality()
        fixed = attractor.clause_necessary().to_dict()
        pattern = state = ""
        for name in self.model.variables:
            bit = self.bits[name]
            pattern += "01"[fixed[bit]] if bit in fixed else "*"
            if bit in fixed:
                state += pattern[-1]
            elif (off := attractor.r_select({bit: False})).is_false():
                state += "1"
            else:
                state += "0"
                attractor = off
        return {"pattern": pattern, "state": state, "size": size}

    def solve(self, graph: AsynchronousGraph, one_colour: Colour | None) -> None:
        def parts(states: ColoredVertexSet) -> Iterable[tuple[Colour, Bdd]]:
            if one_colour is None:
                return self.by_colour(states)
            return [] if states.is_empty() else [(one_colour, states.to_bdd())]

        found = attractors_with_weak_basins(graph)
        sets = split(graph.mk_unit_colored_vertices(), (basin for _, basin in found))
        transient = reduce(ColoredVertexSet.minus, (a for a, _ in found), graph.mk_unit_colored_vertices())
        # A path that starts in a strong basin stays there, so the other states need no fixpoint.
        strong = [sets[frozenset({index})] for index in range(len(found))]
        endless = endless_states(graph, transient.intersect(reduce(ColoredVertexSet.union, strong)))

        attractors, diagram = self.answer["attractors"], self.answer["commitment"]
        attractor_at: dict[tuple[int, Colour], int] = {}
        for index, (states, weak) in enumerate(found):
            for colour, bdd in parts(states):
                attractor_at[index, colour] = len(attractors)
                attractors.append(self.describe(bdd))
            basins = {"weak": weak, "strong": strong[index], "cycle_free": strong[index].minus(endless)}
            for name, basin in basins.items():
                for colour, bdd in parts(basin):
                    attractors[attractor_at[index, colour]][name] = bdd.cardinality()

        set_at: dict[tuple[frozenset[int], Colour], int] = {}
        for members, states in sets.items():
            for colour, bdd in parts(states):
                set_at[members, colour] = len(diagram["sets"])
                listed = [attractor_at[index, colour] for index in members]
                diagram["sets"].append({"attractors": listed, "size": bdd.cardinality()})
        for target, states in sets.items():
            sources = [members for members in sets if members > target]
            if not sources:
                continue
            before = graph.pre(states).minus(states)
            for source in sources:
                for colour, bdd in parts(sets[source].intersect(before)):
                    ends = {"from": set_at[source, colour], "to": set_at[target, colour]}
                    diagram["edges"].append(ends | {"border": bdd.cardinality()})


def prepare(model: Model, route: str) -> Callable[[], Answer]:
    inputs, order = route.split("-")
    # AEON needs at least one variable.
    parameters = [] if inputs == "whole" else model.inputs[: len(model.variables) - 1]
    variables = [name for name in order_variables(model, order) if name not in parameters]

    def solve() -> Answer:
        graph = AsynchronousGraph(build_network(model.rules(), variables, parameters))
        solver = Solver(model, graph, parameters)
        graph = admissible(graph, solver.bits, model.levels)
        if inputs == "slices":
            for colour, states in solver.by_colour(graph.mk_unit_colored_vertices()):
                solver.solve(graph.restrict(ColoredVertexSet(solver.context, states)), colour)
        else:
            solver.solve(graph, None)
        return solver.answer

    return solve


if __name__ == "__main__":
    run_peer(prepare)
