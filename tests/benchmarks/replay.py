"""Replays the merges of PATO's history, and has the OWL API check them. Exits with 1 if a target is missed.

python tests/benchmarks/replay.py [--all] [--no-peer]
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ontotrail.core import ReadError
from ontotrail.core.merge.documents import Texts, merged_lines
from ontotrail.core.merge.files import FileMerge

FILE = "pato-edit.obo"
SHARED = Path(__file__).resolve().parents[3] / "shared"
PEER = SHARED / "tools" / "owlapi-peer"


class Outcome(NamedTuple):
    commit: str
    git_conflicts: bool
    conflicts: list[str]
    verdict: str = ""
    line_ratio: float = 0
    keeps_layout: bool = True


def git(folder, *words):
    return subprocess.run(["git", "-C", folder, *words], capture_output=True, check=False).stdout


def changed_lines(old, new):
    return sum(map(int, git(old.parent, "diff", "--no-index", "--numstat", old, new).split()[:2]))


def replay(clone, options, line):
    commit, ours, theirs = line.split()
    base = git(clone, "merge-base", ours, theirs).decode().strip()
    texts = Texts(*(git(clone, "show", f"{each}:{FILE}") for each in (base, ours, theirs)))
    by_lines, is_clean = merged_lines(texts)
    git_conflicts = not is_clean
    if not (git_conflicts or options.all):
        return Outcome(commit, False, [])
    with tempfile.TemporaryDirectory() as scratch:
        *paths, result = (Path(scratch, f"{name}.obo") for name in (*Texts._fields, "result"))
        for path, data in zip(paths, texts, strict=True):
            path.write_bytes(data)
        try:
            files = FileMerge(tuple(paths))
        except ReadError as error:
            return Outcome(commit, git_conflicts, [f"unreadable: {error.cause}"])
        if conflicts := files.merge.conflicts:
            return Outcome(commit, git_conflicts, [f"{each.kind}: {each.summary}" for each in conflicts])
        data, keeps_layout = files.document({})
        result.write_bytes(data)
        verdict = "unchecked"
        if not options.no_peer:
            status = subprocess.run([PEER, "check-merge", *paths, result], capture_output=True, check=False)
            verdict = {0: "right", 1: "wrong"}.get(status.returncode) or blame_for_refusal(paths)
        if verdict == "wrong" and is_clean and data == by_lines:
            verdict = "the OWL API disagrees, though this is exactly git's clean result"
        ratio = changed_lines(paths[1], result) / max(changed_lines(paths[0], paths[2]), 1)
    return Outcome(commit, git_conflicts, [], verdict, ratio, keeps_layout)


def blame_for_refusal(inputs):
    status = subprocess.run([PEER, "check-merge", *inputs, inputs[1]], capture_output=True, check=False)
    return "an input is unreadable to the OWL API" if status.returncode == 2 else "wrong"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also those that git merges cleanly")
    parser.add_argument("--no-peer", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as clone, ProcessPoolExecutor() as pool:
        git(clone, "clone", "--bare", SHARED / "corpus" / "pato-history.bundle", ".")
        lines = git(clone, "rev-list", "--all", "--merges", "--parents").decode().splitlines()
        outcomes = list(pool.map(partial(replay, clone, options), lines))
    for each in outcomes:
        if each.conflicts or each.verdict not in ("", "right", "unchecked") or not each.keeps_layout:
            side = "git conflicts" if each.git_conflicts else "git is clean"
            print(
                each.commit[:8], side, each.verdict, "afresh" * (not each.keeps_layout), *each.conflicts[:4], sep="  "
            )
    hard = [each for each in outcomes if each.git_conflicts]
    clean = [each for each in hard if not each.conflicts]
    right, wrong = (sum(each.verdict == verdict for each in outcomes) for verdict in ("right", "wrong"))
    ratios = [each.line_ratio for each in clean]
    print(
        f"{len(outcomes)} merges; git conflicts on {len(hard)}; {len(clean)} of those merge by themselves "
        f"({len(clean) / len(hard):.0%}); {right} checked right, {wrong} wrong; "
        f"line ratio: median {statistics.median(ratios):.2f}, most {max(ratios):.2f}"
    )
    return int(len(clean) < 0.85 * len(hard) or wrong > 0 or statistics.median(ratios) > 2)


if __name__ == "__main__":
    sys.exit(main())
