"""Fuzzes the parsers, and prints each new kind of fault with an input for it. Exits with 1 if there is any.

python tests/fuzzing/run.py [NAME...] [--seconds N] [--seed N]
"""

import argparse
import random
import sys
import tempfile
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from ontotrail.core import OntotrailError
from support.fuzzing import NAMES, Parsers, mutated

SLOW_SECONDS = 5


def fuzz(options, name):
    faults, tried, taken, chance = {}, 0, 0, random.Random(options.seed)
    with tempfile.TemporaryDirectory() as folder, Parsers(Path(folder)) as parsers:
        (seeds, parse), end = getattr(parsers, name)(), time.monotonic() + options.seconds
        while (start := time.monotonic()) < end:
            data, fault = mutated(chance, chance.choice(seeds)), None
            try:
                parse(data)
                taken += 1
                # What is still taken leads deeper than the seeds do.
                if chance.random() < 0.05 and min(map(len, seeds)) <= len(data) < 50_000:
                    seeds.append(data)
            except OntotrailError:
                pass
            except BaseException as error:
                own = [frame for frame in traceback.extract_tb(error.__traceback__) if "ontotrail" in frame.filename]
                fault = f"{type(error).__name__} at {own[-1].filename}:{own[-1].lineno}" if own else repr(error)
            if fault := fault or ("slow" if time.monotonic() - start > SLOW_SECONDS else None):
                faults[fault] = min(faults.get(fault, data), data, key=len)
            tried += 1
    lines = [f"  {fault}\n    {data!r}" for fault, data in faults.items()]
    print(f"{name}: {tried:,} inputs, {taken:,} taken, {len(faults)} faults", *lines, sep="\n", flush=True)
    return len(faults)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=NAMES, help=", ".join(NAMES))
    parser.add_argument("--seconds", type=float, default=120, help="for each parser")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        return int(sum(pool.map(partial(fuzz, options), options.names)) > 0)


if __name__ == "__main__":
    sys.exit(main())
