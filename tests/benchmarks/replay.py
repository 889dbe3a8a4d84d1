"""Replays the merges of PATO's history, and has the OWL API check them. Exits with 1 if a target is missed.

python tests/benchmarks/replay.py [--all] [--no-peer] [--jobs N] [--shared FOLDER]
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

from ontotrail.core import ReadError, merge_files

FILE = "pato-edit.obo"
SHARED = Path(__file__).resolve().parents[3] / "shared"
LEAST_CLEAN = 42


class Outcome(NamedTuple):
    commit: str
    git_conflicts: bool
    conflicts: list[str]
    verdict: str = ""
    line_ratio: float = 0
    keeps_layout: bool = True


def git(folder, *words):
    return subprocess.run(["git", "-C", folder, *words], capture_output=True, check=False)


def changed_lines(old, new):
    added_and_removed = git(old.parent, "diff", "--no-index", "--numstat", old, new).stdout.split()[:2]
    return sum(map(int, added_and_removed))


def write_sides(clone, ours, theirs, folder):
    base = git(clone, "merge-base", ours, theirs).stdout.decode().strip()
    paths = []
    for name, commit in (("base", base), ("ours", ours), ("theirs", theirs)):
        path = folder / f"{name}.obo"
        path.write_bytes(git(clone, "show", f"{commit}:{FILE}").stdout)
        paths.append(path)
    return paths


def replay(clone, options, line):
    commit, our_commit, their_commit = line.split()
    with tempfile.TemporaryDirectory() as scratch:
        base, ours, theirs = write_sides(clone, our_commit, their_commit, Path(scratch))
        by_lines = git(scratch, "merge-file", "--stdout", ours, base, theirs)
        git_conflicts = by_lines.returncode != 0
        if not (git_conflicts or options.all):
            return Outcome(commit, git_conflicts, [])
        try:
            merged = merge_files(base, ours, theirs)
        except ReadError as error:
            return Outcome(commit, git_conflicts, [f"unreadable: {error.cause}"])
        if merged.conflicts:
            return Outcome(commit, git_conflicts, [f"{each.kind}: {each.summary}" for each in merged.conflicts])
        result = Path(scratch, "result.obo")
        result.write_bytes(merged.document)
        verdict = "unchecked"
        if not options.no_peer:
            verdict = peer_verdict(options.shared / "tools" / "owlapi-peer", base, ours, theirs, result)
        if verdict == "wrong" and merged.document == by_lines.stdout:
            verdict = "the OWL API disagrees, though this is exactly git's clean result"
        ratio = changed_lines(ours, result) / max(changed_lines(base, theirs), 1)
    return Outcome(commit, git_conflicts, [], verdict, line_ratio=ratio, keeps_layout=merged.keeps_layout)


def peer_verdict(peer, base, ours, theirs, result):
    def status_for(merged):
        command = [peer, "check-merge", base, ours, theirs, merged]
        return subprocess.run(command, capture_output=True, check=False).returncode

    status = status_for(result)
    if status == 0:
        return "right"
    if status != 1 and status_for(ours) == 2:
        return "an input is unreadable to the OWL API"
    return "wrong"


def print_if_notable(outcome):
    remarks = outcome.conflicts[:4]
    if outcome.verdict not in ("", "right", "unchecked"):
        remarks.append(outcome.verdict)
    if not outcome.keeps_layout:
        remarks.append("the layout is lost")
    if remarks:
        print(outcome.commit[:8], "git conflicts" if outcome.git_conflicts else "git is clean", *remarks, sep="  ")


def print_counts(heading, outcomes):
    verdicts = [outcome.verdict for outcome in outcomes if not outcome.conflicts]
    print(
        f"{heading}: {len(outcomes)} merges, {len(verdicts)} merge by themselves, "
        f"{verdicts.count('right')} checked right, {verdicts.count('wrong')} wrong"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="also those that git merges cleanly")
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--jobs", type=int, help="how many merges to run at once; by default, one for each core")
    parser.add_argument("--shared", type=Path, default=SHARED, help="the folder that holds corpus/ and tools/")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as clone, ProcessPoolExecutor(options.jobs) as pool:
        git(clone, "clone", "--bare", options.shared.resolve() / "corpus" / "pato-history.bundle", ".")
        lines = git(clone, "rev-list", "--all", "--merges", "--parents").stdout.decode().splitlines()
        outcomes = list(pool.map(partial(replay, clone, options), lines))
    for outcome in outcomes:
        print_if_notable(outcome)
    hard = [outcome for outcome in outcomes if outcome.git_conflicts]
    print_counts("git conflicts", hard)
    if options.all:
        print_counts("git is clean", [outcome for outcome in outcomes if not outcome.git_conflicts])
    ratios = [outcome.line_ratio for outcome in hard if not outcome.conflicts]
    print(f"line ratio where git conflicts: median {statistics.median(ratios):.2f}, most {max(ratios):.2f}")
    is_wrong = any(outcome.verdict == "wrong" for outcome in outcomes)
    return int(len(ratios) < LEAST_CLEAN or is_wrong or statistics.median(ratios) > 2)


if __name__ == "__main__":
    sys.exit(main())
