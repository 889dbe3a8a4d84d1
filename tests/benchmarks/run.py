"""Measures Ontotrail beside its peers, in turns, and reports the ratios. Exits with 1 if a target is missed.

python tests/benchmarks/run.py [NAME...] [--rounds N] [--keep FOLDER]
"""

import argparse
import compileall
import statistics
import sys
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path

import of_checkouts
import of_edits
import of_files
import of_histories
import of_services
import of_window
from inputs import large, releases

# Each takes the folder for its repositories, and yields figures.
BENCHMARKS = {
    "diff-hpo": lambda _: of_files.diff("hpo-2024.owl", "hpo-2025.owl", 6, 0.5),
    "diff-go": lambda _: of_files.diff("go-2013.owl", "go-2021.owl", 4, 0.5),
    "diff-go-graded": lambda _: of_files.graded_diff("go-2013.owl", "go-2021.owl"),
    "diff-obo": lambda _: of_files.diff("hpo-2024.obo", "hpo-2025.obo", 2),
    "save-go": lambda _: of_files.save("go-2021.owl"),
    "first-screen": of_window.first_screen,
    "slider": of_window.slider,
    "overview": of_window.overview,
    "stalls": of_window.stalls,
    "import-pato": of_histories.import_pato,
    "opening": of_window.opening,
    "trace-pato": of_histories.trace_pato,
    "query-pato": of_histories.query_pato,
    "growth": of_histories.growth,
    "edits-growth": of_edits.growth,
    "services": of_services.selection,
    "rdfs-diff": lambda _: of_files.rdfs_diff(),
    "owl-diff-pato": lambda _: of_files.owl_diff("PATO", releases("pato")[-2:]),
    "owl-diff-hpo": lambda _: of_files.owl_diff("HPO", [large("hpo-2024.obo"), large("hpo-2025.obo")]),
}
for suffix in (".obo", ".owl", ".ofn", ".ttl"):
    BENCHMARKS[f"edits-diff{suffix}"] = partial(of_edits.diff, suffix=suffix)
for suffix in (".obo", ".owl"):
    BENCHMARKS[f"edits-merge{suffix}"] = partial(of_edits.merge, suffix=suffix)
    BENCHMARKS[f"edits-saved{suffix}"] = partial(of_edits.daily_work, suffix=suffix)
    BENCHMARKS[f"working-row{suffix}"] = partial(of_window.working_row, suffix=suffix)
for history in ("pato", "cco", "uco"):
    BENCHMARKS[f"first-look-{history}"] = partial(of_checkouts.first_look, name=history)
for history in ("pato", "cco", "uco", *of_checkouts.DERIVED):
    BENCHMARKS[f"history-{history}"] = partial(of_checkouts.whole_history, name=history)


def is_missed(figure):
    return figure.most is not None and figure.ours > figure.peer * figure.most


def line_of(figure):
    ours, peer = (f"{value:,.{0 if value > 100 else 2}f} {figure.unit}" for value in (figure.ours, figure.peer))
    target = ""
    if figure.most is not None:
        target = f", target {figure.most:.3g}"
    if is_missed(figure):
        target += " MISSED"
    return f"{figure.what}: {ours}; {figure.peer_name}: {peer}; ratio {figure.ours / figure.peer:.3g}{target}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(BENCHMARKS), help=", ".join(BENCHMARKS))
    parser.add_argument("--rounds", type=int, default=1, help="report the medians of this many")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the repositories here, for another run")
    options = parser.parse_args()
    # As pip does on installing. Where Python is told to keep no bytecode, every start would be timed with compiling.
    for package in ("core", "gui"):
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    figures = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for _ in range(options.rounds):
            of_files.peer_diff.cache_clear()
            for figure in (figure for name in options.names for figure in BENCHMARKS[name](folder)):
                figures[figure.what].append(figure)
                print(line_of(figure), flush=True)
    medians = [
        same[0]._replace(ours=statistics.median(f.ours for f in same), peer=statistics.median(f.peer for f in same))
        for same in figures.values()
    ]
    if options.rounds > 1:
        print("\nMedians:", *map(line_of, medians), sep="\n")
    return int(any(map(is_missed, medians)))


if __name__ == "__main__":
    sys.exit(main())
