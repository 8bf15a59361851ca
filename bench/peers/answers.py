"""Compares a tool's answer with Catchment's. An answer has the fields of `catchment analyze --json`."""

import hashlib
import json
from dataclasses import dataclass, field
from typing import Any

Answer = dict[str, Any]
Figures = dict[str, Any]
"""Each figure of an answer under a name that does not depend on the order of its lists."""

BASINS = ("weak", "strong", "cycle_free")


@dataclass
class Verdict:
    differences: list[str] = field(default_factory=list)
    explained: list[str] = field(default_factory=list)
    """The definitions that account for other differences."""

    def explain(self, reason: str) -> None:
        if reason not in self.explained:
            self.explained.append(reason)


def empty_answer() -> Answer:
    return {"attractors": [], "commitment": {"sets": [], "edges": []}}


def figures(answer: Answer, fields: tuple[str, ...] = ("pattern", "size", *BASINS)) -> Figures:
    """Attractors are numbered by their smallest states. The lengths of the lists expose a repeated entry."""
    attractors, sets, edges = (
        answer["attractors"],
        answer["commitment"]["sets"],
        answer["commitment"]["edges"],
    )
    rank = {state: i for i, state in enumerate(sorted(attractor["state"] for attractor in attractors))}
    found: Figures = {"attractors": len(attractors), "sets": len(sets), "edges": len(edges)}
    for attractor in attractors:
        found |= {f"{name} of attractor {attractor['state']}": attractor.get(name) for name in fields}
    names = [str(sorted(rank[attractors[i]["state"]] for i in entry["attractors"])) for entry in sets]
    found |= {f"set {name}": entry["size"] for name, entry in zip(names, sets, strict=True)}
    found |= {f"edge {names[edge['from']]} -> {names[edge['to']]}": edge["border"] for edge in edges}
    return {name: str(value) for name, value in found.items()}


def phenotype_figures(answer: Answer, combinations: bool = True) -> Figures:
    """The same for `catchment phenotypes --json`, with each phenotype named by its pattern.

    Without `combinations`, the regimes and the counts of input combinations are left out.
    """
    listed, sets, edges = (answer["phenotypes"][part] for part in ("list", "sets", "edges"))
    regimes = answer["regimes"] if combinations else []

    def name(entry: Answer) -> str:
        return "{" + ", ".join(sorted(listed[i]["pattern"] for i in entry["phenotypes"])) + "}"

    found: Figures = {"states": answer["states"], "phenotypes": len(listed), "sets": len(sets)}
    found |= {"edges": len(edges), "regimes": len(regimes)}
    for entry in listed:
        found[f"phenotype {entry['pattern']}"] = entry["input_combinations"] if combinations else "present"
    found |= {f"set {name(entry)}": entry["size"] for entry in sets}
    found |= {f"edge {name(sets[e['from']])} -> {name(sets[e['to']])}": e["border"] for e in edges}
    found |= {f"regime {name(entry)}": entry["input_combinations"] for entry in regimes}
    return {name: str(value) for name, value in found.items()}


def digest(answer: Answer) -> str:
    return hashlib.sha256(json.dumps(figures(answer), sort_keys=True).encode()).hexdigest()


def difference(name: str, ours: Figures, theirs: Figures) -> str:
    return f"{name}: {theirs.get(name, 'missing')}, but Catchment has {ours.get(name, 'none')}"


def unequal(ours: Figures, theirs: Figures) -> list[str]:
    return [name for name in ours | theirs if ours.get(name) != theirs.get(name)]


def compare_exactly(ours: Answer, theirs: Answer) -> Verdict:
    a, b = figures(ours), figures(theirs)
    return Verdict([difference(name, a, b) for name in unequal(a, b)])
