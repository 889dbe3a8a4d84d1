"""The window that merges three files, as git's mergetool."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QCloseEvent, QShortcut
from PySide6.QtWidgets import QMainWindow, QPushButton, QWidget

from ontotrail.core.layout.rewrite import AFRESH
from ontotrail.core.merge.overview import Overview
from ontotrail.core.reasoning.reasoner import Limits

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Runner
from ..tasks.status import StatusBar
from ..theme import theme
from ..widgets import dialogs
from ..widgets.layouts import column
from . import jobs
from .banner import MergeBanner
from .view import MergeView


class MergeTool(QMainWindow):
    def __init__(self, paths: jobs.Paths) -> None:
        """Base, ours, theirs, and the file to write."""
        super().__init__()
        theme.recall()
        self._paths, self._title, self.is_written = paths, f"Merge into {paths[3].name}", False
        self.runner = Runner(self)
        self.runner.failed.connect(partial(dialogs.show_error, self))
        self.setStatusBar(StatusBar(self.runner))
        self.view = MergeView()
        self.view.name_sides(paths[1].name, paths[2].name)
        self.view.chosen.connect(self._choose)
        abort, finish = QPushButton("Abort"), QPushButton("Write the file")
        abort.clicked.connect(self.close)
        finish.clicked.connect(self._write)
        self.banner, content = MergeBanner(self.view, abort, finish), QWidget()
        self.banner.check.clicked.connect(lambda: self._choose(self.view.choices, True))
        content.setLayout(column(self.banner, (self.view, 1)))
        self.setCentralWidget(content)
        for keys, direction in (("F7", 1), ("Shift+F7", -1)):
            QShortcut(keys, self, partial(self.view.step, direction))
        self.setWindowTitle(f"{self._title} – Ontotrail")
        self.setWindowIcon(theme.icon("ontotrail", is_large=True))
        self.resize(self.screen().availableSize() * 0.92)
        self.view.wait("Merging…")
        self.banner.describe(self._title)
        self._choose({}, True)

    def _limits(self) -> Limits | None:
        return chosen_limits() if self.banner.check.isChecked() else None

    def _choose(self, choices: jobs.Choices, needs_work: bool) -> None:
        def show(overview: Overview) -> None:
            self.view.show_overview(overview, choices)
            self.banner.describe(self._title)

        limits = self._limits()
        if self.view.overview and not (needs_work or limits):
            show(self.view.overview)
            return
        failed = None if self.view.overview else lambda error: self.view.wait(dialogs.sentence(error))
        self.runner.read(
            "merge",
            "Merging",
            lambda task: task.in_process(jobs.look_at_files, self._paths, choices, limits),
            show,
            failed,
        )

    def _write(self) -> None:
        def finish(keeps_layout: bool) -> None:
            self.is_written = True
            if keeps_layout:
                self.close()
            else:
                dialogs.tell(self, "Merged", f"{self._paths[3].name}: {AFRESH}.").finished.connect(self.close)

        choices, limits = self.view.choices, self._limits()
        self.runner.write(
            "Writing", lambda task: task.in_process(jobs.write_files, self._paths, choices, limits), finish
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.runner.is_writing and not self.is_written:
            event.ignore()
        else:
            self.runner.shut_down()
