"""Judges the renames found between CCO's v1.7 and v2.0, which gave every term a numbered IRI.

    python tests/benchmarks/renames.py [--histories]

The truth is worked out with rdflib alone, by `support/cco_renames.py`. Each module is compared alone, and then all as a
folder. It exits with 1 if fewer than 95% are found, or any is false. `--histories` also lists the renames of single
entities between the neighbouring releases of the corpus, to be read by a person.
"""

import sys
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import CORPUS, history_files, review_of_files
from support.cco_renames import found_renames, releases, true_renames


def judge(title, old, new, truth, whole_truth):
    """Prints a line, and tells whether the target is met. A module may also declare the renamed terms of others."""
    found = found_renames(old, new)
    right = [pair for pair in found if pair in truth]
    false = sorted(found.keys() - whole_truth)
    levels = ", ".join(f"{count} {level}" for level, count in Counter(found.values()).most_common())
    print(f"{title}: {len(right)} of {len(truth)} found, {len(false)} false ({levels})")
    for pair in false:
        print("  false:", *pair, found[pair])
    for pair in sorted(truth - found.keys())[:10]:
        print("  missed:", *pair)
    return len(right) >= 0.95 * len(truth) and not false


def judge_cco(scratch):
    old, new = releases(scratch)
    modules = sorted(path.relative_to(old) for path in old.rglob("*.ttl"))
    truths = {path: true_renames(old / path, new / path) for path in modules}
    whole_truth = set().union(*truths.values())
    verdicts = [judge(path.name, old / path, new / path, truths[path], whole_truth) for path in modules]
    verdicts.append(judge("The folder", old, new, whole_truth, whole_truth))
    return all(verdicts)


def list_histories():
    for history in sorted(path.name for path in (CORPUS / "histories").iterdir()):
        for old, new in pairwise(history_files(history)):
            review = review_of_files(old, new)
            for change in (review.changes(rename.new)[0] for rename in review.renaming.renames):
                if change.kind == "renamed":
                    names = map(review.names.prefixed, (change.rename.old, change.rename.new))
                    print(f"{history} {new.stem}: {' → '.join(names)}: {change.rename.verdict}")


if __name__ == "__main__":
    if "--histories" in sys.argv:
        list_histories()
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if judge_cco(Path(folder)) else 1)
