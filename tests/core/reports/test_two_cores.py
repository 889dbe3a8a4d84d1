"""A report that two processes write is the one that one writes."""

import os
import subprocess
import sys

import pytest

from ontotrail.core import compare
from support import write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")

# In a process of its own, since the tests' process may have threads.
SHARING = """
import os
from ontotrail.core.two_cores import shared_map

parent = os.getpid()

def wait_for_the_copy():
    os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOWAIT)

def dies_in_the_copy(job):
    if job == 5 and os.getpid() != parent:
        os._exit(1)
    return job * 2

def fails(job):
    return 1 / (job - 7)

places = shared_map(lambda job: (job, os.getpid() != parent), range(9), wait_for_the_copy)
assert places == [(n, True) for n in range(9)]
assert shared_map(dies_in_the_copy, range(9), wait_for_the_copy) == list(range(0, 18, 2))
try:
    shared_map(fails, range(9), wait_for_the_copy)
except ZeroDivisionError:
    print("raised once")
"""


def test_what_the_copy_does_not_deliver_is_done_by_the_first_process():
    run = subprocess.run([sys.executable, "-c", SHARING], capture_output=True, text=True, check=False)
    assert (run.stdout, run.stderr) == ("raised once\n", "")


def test_a_long_report_and_its_gate_are_the_same(tmp_path):
    if len(os.sched_getaffinity(0)) < 2:
        pytest.skip("there is only one core")
    classes = ':T{0} a owl:Class ; rdfs:label "{1} {0}" ; rdfs:subClassOf :Top .\n'
    old = write(tmp_path / "old.ttl", "".join(classes.format(n, "beast") for n in range(2100)))
    new = write(tmp_path / "new.ttl", "".join(classes.format(n, "animal") for n in range(2099)))
    command = [sys.executable, "-c", "from ontotrail.core.cli.main import main; raise SystemExit(main())"]
    run = subprocess.run([*command, "diff", old, new, "--fail-on", "breaking"], capture_output=True, check=False)
    assert (run.returncode, run.stdout.decode()) == (1, compare(old, new).report("text"))
