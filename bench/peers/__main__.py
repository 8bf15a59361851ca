"""Races Catchment against symbolic tools on attractors, basins, commitment sets and edges.

Results are kept in OUT as they come, and a run that is there already is not repeated. With neither FOLDER nor
--scaling, only the tables and plots are drawn again. The exit status is 1 if any answers disagree.
"""

import argparse
import signal
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

from program import BUILD
from random_networks import random_network

from peers import plots, tables
from peers.peer import Model
from peers.results import Record, Results, write_whole
from peers.tools import PEERS, TOOLS, Caps, prepare_model, run_tool

MODEL_TOOLS = ["catchment", "catchment-1", *PEERS]
SCALING_TOOLS = ["catchment", "dense", "paged", "aeon", "buddy"]
MODEL_SUFFIXES = {".bnet", ".aeon", ".sbml", ".xml", ".ginml", ".zginml"}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench/race", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, metavar="FOLDER", help="a folder of models")
    add("-o", "--output", type=Path, required=True, metavar="OUT", help="the folder for the results")
    add("--scaling", action="store_true", help="race on random networks of growing size")
    add("--tools", nargs="+", choices=list(TOOLS), help="run only these")
    add("--models", nargs="+", default=["*"], metavar="PATTERN", help="run only these, named without suffix")
    add("--rerun", action="store_true", help="replace the kept results of the chosen tools and models")
    add("--timeout", type=float, default=60, metavar="SECONDS", help="for each run (default 60)")
    add("--memory", type=float, default=8, metavar="GIB", help="address space of each run (default 8)")
    add(
        "--repeat",
        type=float,
        default=0.2,
        metavar="SECONDS",
        help="repeat a run for this long (default 0.2)",
    )
    add(
        "--pyboolnet-max-variables",
        type=int,
        default=sys.maxsize,
        metavar="N",
        help="skip it on larger models",
    )
    add("--regulators", nargs="+", type=int, default=[2, 3, 5, 8], metavar="K", help="for --scaling")
    add("--sizes", nargs="+", type=int, default=range(16, 41, 2), metavar="N", help="for --scaling")
    add("--no-build", action="store_true", help="use the programs in build/ as they are")
    options = parser.parse_args()
    if options.folder and not options.folder.is_dir():
        parser.error(f"{options.folder} is not a folder")
    if min(options.timeout, options.memory) <= 0:
        parser.error("--timeout and --memory must be above 0")
    return options


def race(results: Results, model: Model, tool: str, options: argparse.Namespace) -> Record:
    name = model.path.stem
    kept = results.records.get(name, {}).get(tool)
    outdated = (
        kept is None
        or kept.status == "skipped"
        or (kept.status == "timeout" and kept.seconds < options.timeout)
    )
    if kept is not None and not outdated and not options.rerun:
        return kept
    if tool == "pyboolnet" and len(model.variables) > options.pyboolnet_max_variables:
        record, answer = kept or Record("skipped"), None
    else:
        caps = Caps(options.timeout, int(options.memory * 2**30), options.repeat)
        record, answer = run_tool(TOOLS[tool], model, caps)
    results.add(name, tool, record, answer)
    print(f"{name:28} {tool:12} {tables.outcome(record):>14}  {record.route}  {record.note}", file=sys.stderr)
    return record


def race_folder(results: Results, options: argparse.Namespace) -> None:
    files = [path for path in sorted(options.folder.iterdir()) if path.suffix in MODEL_SUFFIXES]
    stems = [path.stem for path in files]
    chosen = [path for path in files if any(fnmatch(path.stem, pattern) for pattern in options.models)]
    if not chosen:
        raise OSError(f"no model in {options.folder} matches {' '.join(options.models)}")
    for source in chosen:
        name = source.stem if stems.count(source.stem) == 1 else source.name
        try:
            model = prepare_model(source, results.model_path(name))
        except OSError as error:
            print(f"race: leaving out {source.name}: {error}", file=sys.stderr)
            continue
        for tool in options.tools or MODEL_TOOLS:
            race(results, model, tool, options)


def race_random_networks(results: Results, options: argparse.Namespace) -> None:
    for k in options.regulators:
        running = options.tools or SCALING_TOOLS
        for n in sorted(options.sizes):
            path = results.model_path(f"k{k}_n{n}")
            write_whole(path, random_network(n, k))
            model = prepare_model(path, path)
            running = [tool for tool in running if race(results, model, tool, options).done]
            if not running:
                break


def report(results: Results) -> list[str]:
    """Writes the tables, and gives the disagreements."""
    verdicts = tables.judge(results)
    summary = tables.summary(results.records, verdicts)
    write_whole(results.folder / "summary.md", summary)
    write_whole(results.folder / "table.md", tables.model_table(results, verdicts))
    print(summary)
    return tables.disagreements(verdicts)


def main() -> int:
    options = parse_options()
    # Leaving by an exception ends the tool that is running.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    if (options.folder or options.scaling) and not options.no_build:
        subprocess.run([BUILD.parent / "tools/build", "bench"], check=True)
    models, scaling = Results(options.output), Results(options.output / "scaling")
    if options.folder:
        race_folder(models, options)
    if options.scaling:
        race_random_networks(scaling, options)
    if not models.records and not scaling.records:
        raise OSError(f"{options.output} holds no results: give a folder of models, or --scaling")

    disagreements = []
    if models.records:
        disagreements += report(models)
        plots.cactus_plot(models.records, options.output / "cactus.svg")
    if scaling.records:
        disagreements += report(scaling)
        series: plots.Series = {}
        for name, row in scaling.records.items():
            k, n = map(int, name.removeprefix("k").split("_n"))
            series.setdefault(k, {})[n] = row
        plots.scaling_plot(series, tables.tools_in(scaling.records), options.output / "scaling.svg")
    for line in disagreements:
        print(f"race: DISAGREEMENT: {line}", file=sys.stderr)
    return 1 if disagreements else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, subprocess.CalledProcessError) as failure:
        print(f"race: {failure}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
