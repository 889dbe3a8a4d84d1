"""Starts the real window, acts out one scenario in it, and prints what it measured as a line of JSON.

python window_probe.py SCENARIO REPOSITORY [FILE]
"""

import json
import os
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QEventLoop, QObject, Qt, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QDialog

from ontotrail.core.verbs.browse import WORKING
from ontotrail.gui.main import main

_PATIENCE_SECONDS = 400


def until(condition):
    loop = QEventLoop()
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer, timeout=lambda: condition() and loop.quit())
    timer.start()
    QTimer.singleShot(_PATIENCE_SECONDS * 1000, loop, lambda: loop.exit(1))
    if loop.exec():
        sys.exit("The window never got there.")


def settle(window):
    for _ in range(2):
        until(lambda: window.runner.is_idle)


def until_table(window, is_wanted=bool):
    table = window.page.changes.table
    until(lambda: table.model.rows and is_wanted(table.model.view))
    QApplication.processEvents()


def opening(window, _path):
    until(lambda: window.page)
    page = window.page
    until(lambda: page.changes.table.model.rows or page.overview.overview)
    QApplication.processEvents()


def open_in(window, path, *, on_table=True):
    window.opener.open_repository(path)
    until(lambda: window.page and window.page.workspace.view)
    if on_table:
        window.page.show_tab(window.page.changes)
    settle(window)


class Painting(QObject):
    """Notes when a widget has first been painted while a condition holds."""

    def __init__(self, widget, condition):
        super().__init__()
        self._condition, self._loop, self._start = condition, QEventLoop(), time.perf_counter()
        self._done = QTimer(singleShot=True, interval=0, timeout=self._loop.quit)
        widget.installEventFilter(self)

    def eventFilter(self, _watched, event):
        if event.type() == QEvent.Type.Paint and self._condition():
            self._done.start()
        return False

    def seconds(self):
        self._loop.exec()
        self.deleteLater()
        return time.perf_counter() - self._start


def step(window, panel, new, old=None):
    """The seconds from selecting a version until the table or the graph has been painted for it."""
    page = window.page
    table, graph = page.changes.table, page.hierarchy
    if panel is graph:
        painting = Painting(graph.canvas.viewport(), lambda: graph.drawn_view.new.id == new)
    else:
        painting = Painting(table.view.viewport(), lambda: table.model.rows and table.model.view.new.id == new)
    page.workspace.select(new, old)
    return painting.seconds()


def first_screen(window, path):
    """From selecting two releases in an open repository that has not compared them yet."""
    open_in(window, path)
    old, new, _ = window.page.workspace.stops
    return step(window, window.page.changes, new, old)


def table_cost(window, path):
    """As `first_screen`, in processor time, which other programs on the machine do not lengthen."""
    open_in(window, path)
    old, new, _ = window.page.workspace.stops
    start = time.process_time()
    step(window, window.page.changes, new, old)
    return time.process_time() - start


def overview_cost(window, path):
    """The processor time until the Overview is shown, and until it has its new faults too."""
    open_in(window, path, on_table=False)
    panel = window.page.overview
    old, new, _ = window.page.workspace.stops
    start = time.process_time()
    first = Painting(panel.map.plot.viewport(), lambda: panel.shown_view and panel.shown_view.new.id == new)
    window.page.workspace.select(new, old)
    first.seconds()
    found = {"first": time.process_time() - start}
    if not panel.overview.is_whole:
        Painting(panel.map.plot.viewport(), lambda: panel.overview.is_whole).seconds()
    return found | {"whole": time.process_time() - start}


def overview_stall(window, path):
    """While the Overview comes, with its exceptions, and while its map is zoomed in twice."""
    open_in(window, path, on_table=False)
    panel = window.page.overview
    old, new, _ = window.page.workspace.stops
    pulse = Pulse()
    window.page.workspace.select(new, old)
    settle(window)
    for _ in range(2):
        panel.map.plot.chosen.emit(panel.overview.map.children[0])
        settle(window)
    return {"seconds": pulse.longest, "cpu": pulse.longest_cpu}


def working_row(window, path, file, edited):
    """From an editor's save until the table shows the unsaved changes."""
    open_in(window, path)
    file.write_bytes(edited.read_bytes())
    start = time.perf_counter()
    until_table(window, lambda view: view.new.id == WORKING)
    return time.perf_counter() - start


def slider(window, path):
    open_in(window, path)
    page, seconds = window.page, {"table": [], "graph": []}
    ids = list(page.workspace.stops)[1:]
    for name, panel in (("table", page.changes), ("graph", page.hierarchy)):
        page.show_tab(panel)
        settle(window)
        for id_ in (ids[-2::-1] + ids[1:]) * 3:
            seconds[name].append(round(step(window, panel, id_), 4))
            assert 400 <= page.workspace.new.added + page.workspace.new.removed <= 500
            settle(window)
    return seconds


class Pulse:
    """The longest time for which the painting thread did not come round to its events."""

    def __init__(self):
        self.longest, self._last = 0, time.perf_counter()
        # The same by the time that this process ran, which other programs on the machine do not lengthen.
        self.longest_cpu, self._last_cpu = 0, time.process_time()
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer, timeout=self._beat)
        self._timer.start()

    def _beat(self):
        now = time.perf_counter()
        self.longest, self._last = max(self.longest, now - self._last), now
        now = time.process_time()
        self.longest_cpu, self._last_cpu = max(self.longest_cpu, now - self._last_cpu), now


def longest_stall(window, activity):
    pulse = Pulse()
    activity()
    settle(window)
    return pulse.longest


def stalls(window, path, file):
    def saving():
        page.commands.save(file)
        (dialog,) = (each for each in window.findChildren(QDialog) if each.isVisible())
        until(dialog.save_button.isEnabled)
        dialog.save_button.click()
        until(lambda: len(page.workspace.stops) == 2)

    def comparing():
        old, new = page.workspace.stops
        page.workspace.select(old, new)
        settle(window)
        page.workspace.select(new)
        settle(window)
        page.show_tab(page.hierarchy)

    def filtering():
        for panel in (page.hierarchy, page.changes):
            page.show_tab(panel)
            for text in ("k", "kin", "kinase", ""):
                page.toolbar.filter.setText(text)
                settle(window)

    open_in(window, path)
    page = window.page
    return {activity.__name__: longest_stall(window, activity) for activity in (saving, comparing, filtering)}


def reasoning(window, path):
    def work():
        window.commands["check"].trigger()
        settle(window)
        window.page.show_tab(window.page.changes)
        window.commands["semantics_owl"].trigger()
        until_table(window, lambda view: view.review.semantics)

    open_in(window, path)
    return {"reasoning about": longest_stall(window, work)}


def act():
    (window,) = (each for each in QApplication.topLevelWidgets() if each.isVisible())
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 740)
    window.activateWindow()
    qInstallMessageHandler(lambda *_: None)
    print(json.dumps(globals()[scenario](window, *map(Path, paths))), flush=True)
    os._exit(0)


if __name__ == "__main__":
    _, scenario, *paths = sys.argv
    sys.argv[1:] = paths if scenario == "opening" else []
    QApplication.exec = act
    main()
