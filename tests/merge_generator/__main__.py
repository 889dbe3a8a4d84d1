"""Merges generated edits, and counts what goes wrong. Exits with 1 if anything but a needless conflict does.

In tests/: python -m merge_generator [--seed N] [--count N] [--syntax NAME] [--corpus FOLDER] [--save FOLDER]
"""

import argparse
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from .cases import make_case
from .ontologies import CORPUS, OWN, real_ontologies
from .trial import shrink, try_case
from .writers import SYNTAXES


def parse_arguments(words):
    parser = argparse.ArgumentParser(prog="python -m merge_generator", description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first merge; the others count up from it")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--syntax", choices=SYNTAXES, help="without it, the five take turns")
    parser.add_argument("--corpus", type=Path, default=CORPUS, help="without this folder, only orchard.ttl is edited")
    parser.add_argument("--no-choices", action="store_true", help="do not also take ours, and theirs, in each conflict")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="write the files of failing merges here")
    parser.add_argument("--shrink", action="store_true", help="make failing merges as small as they can be")
    parser.add_argument("--needless", action="store_true", help="show and save merges with needless conflicts too")
    parser.add_argument("--examples", type=int, default=3, help="how many merges to show for each kind of fault")
    return parser.parse_args(words)


def report(case, verdict):
    lines = [str(case)]
    lines += [f"    {fault}" for fault in verdict.faults[:8]]
    for conflict in verdict.conflicts:
        word = "needless conflict" if conflict in verdict.needless else "conflict"
        lines.append(f"    {word} {conflict.kind} at {conflict.entity}: {conflict.summary}")
    return "\n".join(lines)


def show(case, kind, options, scratch):
    if options.shrink:
        case = shrink(case, kind, scratch)
    folder = scratch
    if options.save:
        folder = options.save / f"{re.sub(r'[^a-zA-Z]+', '-', kind).strip('-')}-{case.seed}"
        folder.mkdir(parents=True, exist_ok=True)
    text = report(case, try_case(case, folder))
    (folder / "report.txt").write_text(text + "\n", encoding="utf-8")
    print(text, flush=True)


def figures_of(verdict):
    return {
        "merges": 1,
        "with a contradiction": int(verdict.has_contradiction),
        "merge by themselves": int(not verdict.conflicts and not verdict.crashes),
        "silently wrong": int(bool(verdict.silent)),
        "wrong after taking ours or theirs": int(bool(verdict.settled)),
        "crashed": int(bool(verdict.crashes)),
        "with a needless conflict": int(bool(verdict.needless)),
    }


def main(words=None):
    options = parse_arguments(words)
    ontologies = real_ontologies(options.corpus) if options.corpus.is_dir() else OWN
    print(f"Editing {', '.join(ontologies)}")
    figures = Counter()
    seeds_by_kind = {}
    has_failed = False
    with tempfile.TemporaryDirectory() as scratch:
        for seed in range(options.seed, options.seed + options.count):
            case = make_case(seed, ontologies, options.syntax)
            verdict = try_case(case, Path(scratch), with_choices=not options.no_choices)
            figures.update(figures_of(verdict))
            has_failed = has_failed or bool(verdict.faults)
            if verdict.faults or (verdict.needless and options.needless):
                kind = verdict.kinds()[0]
                seeds_by_kind.setdefault(kind, []).append(seed)
                if len(seeds_by_kind[kind]) <= options.examples:
                    show(case, kind, options, Path(scratch))
    if options.no_choices:
        del figures["wrong after taking ours or theirs"]
    for kind, seeds in sorted(seeds_by_kind.items()):
        print(f"{len(seeds):6}  {kind}; seeds {' '.join(map(str, seeds[:12]))}")
    print()
    for name, count in figures.items():
        print(f"{count:6}  {name}")
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
