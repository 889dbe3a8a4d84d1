"""Measures Ontotrail beside a peer, in turns, and reports the ratios. Exits with 1 if a target is missed.

python tests/benchmarks/run.py [NAME...] [--rounds N]
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from inputs import large, owl_api, releases

CLI = [sys.executable, "-m", "ontotrail.core.cli"]
BARE_PARSE = """import sys, pyoxigraph as ox
ox.serialize(ox.parse(path=sys.argv[1], format=ox.RdfFormat.RDF_XML), format=ox.RdfFormat.N_TRIPLES)"""


OWLRL_DIFF = """import sys, owlrl, rdflib
old, new = graphs = [rdflib.Graph().parse(path) for path in sys.argv[1:]]
for graph in graphs:
    owlrl.DeductiveClosure(owlrl.RDFS_Semantics, axiomatic_triples=False, datatype_axioms=False).expand(graph)
print(*(set(old) ^ set(new)), sep="\\n")"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    # How many statements the output reports as changed.
    changed: int


def cost(command, status=0):
    """A whole process: its wall time, and its peak memory summed over its children."""
    peak, start = 0, time.perf_counter()
    with tempfile.TemporaryFile() as output, subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL) as run:
        process = psutil.Process(run.pid)
        while run.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            with suppress(subprocess.TimeoutExpired):
                run.wait(0.1)
        seconds = time.perf_counter() - start
        if run.returncode != status:
            sys.exit(f"{command[-3:]} exited with {run.returncode}")
        output.seek(0)
        lines = output.read().decode().splitlines()
    counts = re.search(r"([\d,]+) statements added and ([\d,]+) removed", lines[0]) if lines else None
    return Cost(seconds, peak / 1e6, sum(int(n.replace(",", "")) for n in counts.groups()) if counts else len(lines))


def diff(old, new):
    files = large(old), large(new)
    ours, peer = cost([*CLI, "diff", *files], status=1), cost([*owl_api(), "diff", *files])
    if abs(ours.changed - peer.changed) > peer.changed * 0.01:
        sys.exit(f"Ontotrail found {ours.changed} changed statements for the OWL API's {peer.changed}")
    return ours, peer


def save(name):
    with tempfile.TemporaryDirectory() as scratch:
        repository = Path(scratch, "large.ontotrail")
        cost([*CLI, "init", repository])
        return cost([*CLI, "commit", repository, large(name)]), cost([sys.executable, "-c", BARE_PARSE, large(name)])


def rdfs_diff():
    files = releases("schemaorg")[-2:]
    ours = cost([*CLI, "diff", *files, "--semantic", "rdfs"], status=1)
    return ours, cost([sys.executable, "-c", OWLRL_DIFF, *files])


def owl_diff(files):
    return cost([*CLI, "diff", *files, "--semantic", "owl"], status=1), cost([*CLI, "diff", *files], status=1)


# Each has its peer's name, one round of both, and the least that the peer's time divided by ours may be.
BENCHMARKS = {
    "diff-hpo": ("the OWL API", lambda: diff("hpo-2024.owl", "hpo-2025.owl"), 3),
    "rdfs-diff": ("owlrl", rdfs_diff, 20),
    "owl-diff-pato": ("the asserted diff", lambda: owl_diff(releases("pato")[-2:]), 0),
    "owl-diff-hpo": ("the asserted diff", lambda: owl_diff([large("hpo-2024.obo"), large("hpo-2025.obo")]), 0),
    "save-go": ("a bare parse", lambda: save("go-2021.owl"), 1 / 4),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(BENCHMARKS), help=", ".join(BENCHMARKS))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    missed = False
    for name in options.names:
        peer_name, one_round, target = BENCHMARKS[name]
        rounds = [one_round() for _ in range(options.rounds)]
        ours, peer = (Cost(*map(statistics.median, zip(*side, strict=True))) for side in zip(*rounds, strict=True))
        ratio = peer.seconds / ours.seconds
        missed |= ratio < target
        print(
            f"{name}: {ours.seconds:.1f} s and {ours.megabytes:.0f} MB; {peer_name} {peer.seconds:.1f} s and "
            f"{peer.megabytes:.0f} MB; speed ratio {ratio:.2f}, target {target:.2f}",
            "" if ratio >= target else "MISSED",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
