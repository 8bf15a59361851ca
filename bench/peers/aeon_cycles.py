"""Prints what AEON.py's `Scc.chain` finds in MODEL, and its CPU time. At the cap, SIGPROF ends the process.

Usage: python -m peers.aeon_cycles MODEL ORDER CAP_SECONDS

MODEL is as in peer.py, and ORDER as in aeon_peer.py. Inputs are AEON's parameters, so one of its sets holds a
component for each of many input combinations.
"""

import json
import signal
import sys
import time
from pathlib import Path

from biodivine_aeon import AsynchronousGraph, Scc

from peers.aeon_peer import admissible, bits_by_name, build_network, order_variables
from peers.peer import Model


def main() -> None:
    path, order, cap = sys.argv[1:]
    model = Model.read(Path(path))
    # AEON needs at least one variable.
    inputs = model.inputs if len(model.inputs) < len(model.variables) else []
    variables = [name for name in order_variables(model, order) if name not in inputs]
    rules = model.rules() | {name: name for name in model.inputs}
    signal.setitimer(signal.ITIMER_PROF, float(cap))
    start = time.process_time()
    graph = AsynchronousGraph(build_network(rules, variables, inputs))
    graph = admissible(graph, bits_by_name(graph.symbolic_context(), inputs), model.levels)
    found = Scc.chain({"graph": graph, "should_trim": "both"})
    seconds = time.process_time() - start
    signal.setitimer(signal.ITIMER_PROF, 0)
    components = states = 0
    for members in found:
        several = members.minus(members.pick_vertex()).colors()
        components += several.cardinality()
        states += members.intersect_colors(several).cardinality()
    print(json.dumps({"seconds": seconds, "components": components, "states": states}))


if __name__ == "__main__":
    main()
