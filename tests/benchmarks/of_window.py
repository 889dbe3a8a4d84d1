"""The window, driven in a process of its own by `window_probe.py`."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import repositories
from edits import go
from inputs import large
from measuring import Figure, within
from of_edits import git_commit, saved_go
from of_files import peer_diff

# In the order of a real start, which the probe's own import of Qt would upset.
PROBING = """import runpy, sys, ontotrail.gui.main
ontotrail.gui.main.load_core()
runpy.run_path(sys.argv.pop(1), run_name="__main__")"""
EMPTY_WINDOW = """import os, pyqtgraph
from PySide6.QtWidgets import QApplication, QMainWindow
application, window = QApplication([]), QMainWindow()
window.setCentralWidget(pyqtgraph.PlotWidget())
window.resize(1366, 740)
window.show()
application.processEvents()
print(0, flush=True)
os._exit(0)"""


def _run(*words):
    """The seconds until it printed its line, and that line's JSON."""
    with tempfile.TemporaryDirectory() as home:
        environment = {"QT_QPA_PLATFORM": "offscreen"} | os.environ | {"ONTOTRAIL_HOME": home}
        start = time.perf_counter()
        with subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, env=environment) as process:
            line = process.stdout.readline()
            return time.perf_counter() - start, json.loads(line)


def _probe(scenario, *paths):
    return _run("-c", PROBING, Path(__file__).with_name("window_probe.py"), scenario, *paths)


def opening(folder):
    path = repositories.pato(folder)
    turns = [(_probe("opening", path)[0], _run("-c", EMPTY_WINDOW)[0]) for _ in range(9)]
    yield Figure("Opening PATO", "s", *map(statistics.median, zip(*turns, strict=True)), "an empty window", 2)


def first_screen(folder):
    names = "hpo-2024.owl", "hpo-2025.owl"
    # With the newer one saved twice, the repository opens on an empty comparison.
    ours = _probe("first_screen", repositories.of_releases(folder, *names, names[1]))[1]
    yield Figure("First screen of HPO's diff", "s", ours, peer_diff(*names).seconds, "the OWL API's diff", 1 / 50)


def overview(folder):
    path = repositories.of_releases(folder, "hpo-2024.owl", "hpo-2025.owl", "hpo-2025.owl")
    table = statistics.median(_probe("table_cost", path)[1] for _ in range(3))
    turns = [_probe("overview_cost", path)[1] for _ in range(3)]
    first, whole = (statistics.median(turn[stage] for turn in turns) for stage in ("first", "whole"))
    yield Figure(
        "HPO's Overview with warnings and bulk edits, processor time", "s", first, table, "the table's first screen", 2
    )
    yield Figure("The same with its new faults", "s", whole, table, "the table's first screen")
    stall = _probe("overview_stall", path)[1]
    yield within("Longest stall in HPO's Overview", stall["seconds"], 0.1)
    yield within("The same in processor time", stall["cpu"], 0.1)


def working_row(folder, suffix):
    with tempfile.TemporaryDirectory() as scratch:
        repository, file = saved_go(folder, scratch, go(folder, suffix))
        ours = _probe("working_row", repository, file, go(folder, suffix, 10))[1]
    peer = git_commit(folder, suffix).seconds
    yield Figure(f"From a save of GO{suffix} to the working row", "s", ours, peer, "git commit -a", 3)


def slider(folder):
    big, small = (_probe("slider", repositories.go_in_steps(folder, is_tenth))[1] for is_tenth in (False, True))
    for panel in big:
        slow, peer = (statistics.quantiles(each[panel], n=20)[-1] for each in (big, small))
        yield within(f"A step in GO with the {panel}, 95th percentile", slow, 0.05)
        yield Figure(f"The same step with the {panel}", "ms", 1000 * slow, 1000 * peer, "a tenth", 2)


def stalls(folder):
    with tempfile.TemporaryDirectory() as scratch:
        path = shutil.copy(repositories.of_releases(folder, "go-2013.owl"), scratch)
        found = _probe("stalls", path, shutil.copy(large("go-2021.owl"), scratch))[1]
        found |= _probe("reasoning", shutil.copy(repositories.go_in_steps(folder), scratch))[1]
    for activity, seconds in found.items():
        yield within(f"Longest stall while {activity} GO", seconds, 0.1)
