"""Races `catchment phenotypes` against AEON.py on one thread each, and compares all answers.

Usage: phenotypes.py CORPUS [-o OUT] [--models PATTERN...] [--jobs 2] [--only-ours]

CORPUS holds INDEX.tsv, with the columns `model`, `markers` and perhaps `steady_states`. For each row it holds
MODEL.bnet, and perhaps the right answer as MODEL.json. The exit status is 1 if any answers disagree or a run
fails other than at a cap, and 2 if the race could not be run. docs/performance.md gives the method.
"""

import argparse
import csv
import json
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from fnmatch import fnmatch
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean

from peers.answers import Answer, phenotype_figures, unequal
from peers.peer import Model
from peers.results import Record, write_whole
from peers.tables import outcome, section, table, three_digits
from peers.tools import Caps, Tool, peer, prepare_model, run_guarded, run_tool
from program import argument_parser

LIMIT_REACHED = 3
HARD_SECONDS = 0.5
"""The mean covers the models that take AEON.py longer than this."""
BRIEF_SECONDS = 0.05
"""Losses in which Catchment takes less than this are mostly its start-up, and are only counted."""


@dataclass
class Run:
    record: Record = field(default_factory=lambda: Record("skipped"))
    answer: Answer | None = None


@dataclass
class Entry:
    """One model of the corpus, what is known of it, and the runs on it."""

    path: Path
    markers: str
    steady_states: str | None = None
    stored: Answer | None = None
    stored_combinations_hold: bool = True
    ours: Run = field(default_factory=Run)
    aeon: Run = field(default_factory=Run)
    count: Run = field(default_factory=Run)

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def ratio(self) -> float:
        return self.aeon.record.seconds / self.ours.record.seconds

    def runs(self) -> dict[str, Run]:
        return {"phenotypes": self.ours, "AEON.py": self.aeon, "attractors --count": self.count}

    def times(self) -> str:
        return f"{self.name}: Catchment {outcome(self.ours.record)}, AEON.py {outcome(self.aeon.record)}"

    def disagreements(self) -> Iterator[str]:
        answers = {"Catchment": self.ours.answer, "AEON.py": self.aeon.answer, "the corpus": self.stored}
        given = [(who, answer) for who, answer in answers.items() if answer is not None]
        for (one, first), (other, second) in combinations(given, 2):
            in_full = self.stored_combinations_hold or second is not self.stored
            a, b = phenotype_figures(first, in_full), phenotype_figures(second, in_full)
            if names := unequal(a, b):
                example = f"{names[0]} is {a.get(names[0])} for {one} and {b.get(names[0])} for {other}"
                yield f"{self.name}: {example} ({len(names)} in all)"
        if (
            self.count.answer is not None
            and (ours := self.count.answer["steady_states"]) != self.steady_states
        ):
            yield f"{self.name}: {ours} steady states for Catchment and {self.steady_states} for the corpus"

    def failures(self) -> Iterator[str]:
        for what, run in self.runs().items():
            if run.record.status == "failed":
                yield f"{self.name}, {what}: {run.record.note}"


def read_corpus(folder: Path, patterns: list[str]) -> list[Entry]:
    with (folder / "INDEX.tsv").open(newline="") as index:
        rows = csv.DictReader(index, delimiter="\t")
        if not {"model", "markers"} <= set(rows.fieldnames or []):
            raise OSError(f"{index.name} needs the columns model and markers")
        chosen = [row for row in rows if any(fnmatch(row["model"], pattern) for pattern in patterns)]
    if not chosen:
        raise OSError(f"no model in {index.name} matches {' '.join(patterns)}")
    entries = []
    for row in chosen:
        stored, steady = folder / f"{row['model']}.json", row.get("steady_states") or ""
        entries.append(
            Entry(
                folder / f"{row['model']}.bnet",
                row["markers"],
                steady if steady.isdigit() else None,
                json.loads(stored.read_text()) if stored.exists() else None,
            )
        )
    return entries


def miscounts_inputs(stored: Answer, model: Model) -> bool:
    """Whether an answer's regimes do not add up, on a model where only some bits of a level are inputs.

    An input combination is a value for each input bit, whatever the other bits are. An answer that takes
    another view of such a variable has other regimes, but the same phenotypes, sets and edges.
    """
    partly_input = any(0 < sum(bit in model.inputs for bit in bits) < len(bits) for bits in model.levels)
    total = sum(int(regime["input_combinations"]) for regime in stored["regimes"])
    return partly_input and total != model.assignments(model.inputs)


def run_ours(program: Path, arguments: list[object], caps: Caps) -> Run:
    """The time is that of the whole process. A late answer counts as none, but is still compared."""
    ended = run_guarded([program, *arguments, "--json", "--threads", 1, "--timeout", caps.seconds], caps)
    if ended.status == 0:
        late = Record("timeout", caps.seconds, note=f"answered after {ended.seconds:.3g} s")
        record = Record("done", ended.seconds) if ended.seconds <= caps.seconds else late
        return Run(record, json.loads(ended.output))
    if ended.status != LIMIT_REACHED:
        return Run(Record("failed", note=ended.last_words))
    note = ended.message.rpartition("catchment: ")[2].replace("\n", " ")
    return Run(
        Record("timeout", caps.seconds, note=note) if "time limit" in note else Record("memory", note=note)
    )


def run_aeon(model: Model, markers: str, caps: Caps) -> Run:
    command = peer(
        "env", f"PYTHONPATH={Path(__file__).resolve().parent}", sys.executable, "-m", "peers.aeon_phenotypes"
    )
    tool = Tool("AEON.py", command, tuple(f"{order} {markers}" for order in ("down", "up")))
    return Run(*run_tool(tool, model, caps))


def race(entry: Entry, options: argparse.Namespace) -> None:
    program, caps = options.program.resolve(), Caps(options.timeout, int(options.memory * 2**30), repeat=0)
    kept = options.output and options.output / "runs" / f"{entry.name}.json"
    entry.ours = run_ours(program, ["phenotypes", entry.path, "--markers", entry.markers], caps)
    if entry.steady_states is not None:
        entry.count = run_ours(program, ["attractors", entry.path, "--count"], caps)
    with tempfile.TemporaryDirectory() as scratch:
        model = prepare_model(entry.path, Path(scratch, "model.bnet"), program)
        entry.stored_combinations_hold = entry.stored is None or not miscounts_inputs(entry.stored, model)
        if not options.only_ours:
            entry.aeon = run_aeon(model, entry.markers, caps)
    if options.only_ours and kept and kept.exists():
        earlier = json.loads(kept.read_text())["AEON.py"]
        entry.aeon = Run(Record(**earlier["record"]), earlier["answer"])
    if kept:
        write_whole(kept, json.dumps({what: asdict(run) for what, run in entry.runs().items()}))
    print(entry.times(), *entry.disagreements(), *entry.failures(), sep="\n  ", file=sys.stderr)


def speed_sections(entries: list[Entry]) -> list[str]:
    both = sorted((e for e in entries if e.ours.record.done and e.aeon.record.done), key=lambda e: e.ratio)
    hard = [e for e in both if e.aeon.record.seconds > HARD_SECONDS]
    speed = [
        f"{what} ({len(some)}): {three_digits(geometric_mean(e.ratio for e in some))} in the geometric mean, "
        f"and at worst {three_digits(some[0].ratio)}, on {some[0].name}"
        for what, some in (
            (f"Models that take AEON.py over {HARD_SECONDS} s", hard),
            ("All that both answer", both),
        )
        if some
    ]
    lost = [e for e in both if e.ratio < 1]
    losses = [e.times() for e in lost if e.ours.record.seconds >= BRIEF_SECONDS]
    if brief := len(lost) - len(losses):
        losses.append(f"{brief} on which Catchment takes under {BRIEF_SECONDS} s, its start-up included")
    only_aeon = [e.times() for e in entries if e.aeon.record.done and not e.ours.record.done]
    return [
        section("Only AEON.py answers", only_aeon),
        section("AEON.py's time over Catchment's", speed),
        section("Where Catchment is slower", losses),
    ]


def summary(entries: list[Entry], options: argparse.Namespace) -> str:
    def counts(what: str) -> list[str]:
        tried = [e for e in entries if e.runs()[what].record.status != "skipped"]
        done = [e for e in tried if e.runs()[what].record.done]
        known = [e for e in done if e.stored is not None or e.runs()[what] is e.count]
        return [what, str(len(tried)), str(len(done)), str(len(known))]

    # The first sentence of the message names the limit and the step, and the rest is advice.
    stops = [
        f"{e.name}, {what}: {run.record.note.split('. ')[0]}"
        for e in entries
        for what, run in e.runs().items()
        if run is not e.aeon and run.record.status in ("timeout", "memory")
    ]
    with_aeon = any(e.aeon.record.status != "skipped" for e in entries)
    setting = (
        f"{len(entries)} models, {options.jobs} at a time. "
        f"Each run has one thread, {options.timeout:g} s and {options.memory:g} GiB."
    )
    if with_aeon and options.only_ours:
        setting += " AEON.py's runs are from an earlier race."
    parts = [
        "# Phenotypes over all input combinations",
        setting,
        table(
            ["Run", "Tried", "Answered", "Of those, compared with the corpus"], map(counts, entries[0].runs())
        ),
        *(speed_sections(entries) if with_aeon else []),
        section("Where Catchment stopped", stops),
        section("Disagreements", [line for e in entries for line in e.disagreements()]),
        section(
            "Compared without the corpus's regimes, which do not add up to the input combinations",
            [e.name for e in entries if not e.stored_combinations_hold],
        ),
        section("Failures", [line for e in entries for line in e.failures()]),
    ]
    return "\n\n".join(parts) + "\n"


def parse_options() -> argparse.Namespace:
    parser = argument_parser(__doc__)
    add = parser.add_argument
    add("corpus", type=Path, metavar="CORPUS")
    add("-o", "--output", type=Path, metavar="OUT", help="keep each model's runs here as they come")
    add("--models", nargs="+", default=["*"], metavar="PATTERN", help="run only these, named without suffix")
    add("--timeout", type=float, default=10, metavar="SECONDS", help="for each run (default 10)")
    add("--memory", type=float, default=4, metavar="GIB", help="address space of each run (default 4)")
    add("--jobs", type=int, default=1, metavar="N", help="models at a time (default 1)")
    add("--only-ours", action="store_true", help="do not run AEON.py, and use its runs in OUT, if any")
    options = parser.parse_args()
    if min(options.timeout, options.memory, options.jobs) <= 0:
        parser.error("--timeout, --memory and --jobs must be above 0")
    if not options.program.is_file():
        parser.error(f"there is no program {options.program}")
    if not options.only_ours and not find_spec("biodivine_aeon"):
        parser.error("this Python has no AEON.py: use build/venv/bin/python, or give --only-ours")
    return options


def main() -> int:
    options = parse_options()
    entries = read_corpus(options.corpus, options.models)
    with ThreadPoolExecutor(options.jobs) as pool:
        list(pool.map(lambda entry: race(entry, options), entries))
    text = summary(entries, options)
    if options.output:
        write_whole(options.output / "summary.md", text)
    print(text, end="")
    return 1 if any([*e.disagreements(), *e.failures()] for e in entries) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as failure:
        print(f"phenotypes.py: {failure}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
