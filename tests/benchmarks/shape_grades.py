"""Checks the grades of SHACL changes against pySHACL, on random shapes and data.

    python tests/benchmarks/shape_grades.py [--trials N] [--seed N] [--show OUTCOME]

It exits with 1 if a change that is not graded breaking makes conforming data fail.
"""

import argparse
import difflib
import sys
from collections import Counter
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.shapes import trial


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first trial")
    parser.add_argument("--show", default="MISSED", help="print the trials with this outcome too")
    arguments = parser.parse_args()
    counts = Counter()
    for seed in range(arguments.seed, arguments.seed + arguments.trials):
        outcome, (old, new) = trial(Random(seed), tries=3, tries_if_breaking=12)
        counts[outcome] += 1
        if outcome in ("MISSED", arguments.show):
            lines = difflib.unified_diff(old.splitlines(), new.splitlines(), lineterm="", n=99)
            print(f"seed {seed}: {outcome}", *list(lines)[8:], sep="\n", flush=True)
        if counts.total() % 100 == 0:
            print(dict(counts), flush=True)
    print(dict(counts))
    return 1 if counts["MISSED"] else 0


if __name__ == "__main__":
    sys.exit(main())
