"""The window that merges three files, as git's mergetool."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QCloseEvent, QShortcut
from PySide6.QtWidgets import QMainWindow, QPushButton, QWidget

from ontotrail.core.merge.conflicts import Choice
from ontotrail.core.merge.overview import Overview
from ontotrail.core.reasoning.limits import Limits
from ontotrail.core.verbs.merge_files import MergedFile, MergeFiles, look_at_files, merge_files

from ..reasoning.limits import chosen_limits
from ..tasks.runner import Runner
from ..tasks.status import StatusBar
from ..theme import theme
from ..widgets import dialogs
from ..widgets.layouts import column
from .banner import MergeBanner
from .view import MergeView


class MergeTool(QMainWindow):
    """Takes the paths of base, ours and theirs, and of the file to write."""

    def __init__(self, paths: Sequence[Path]) -> None:
        super().__init__()
        theme.recall()
        base, ours, theirs, output = paths
        self._files = MergeFiles(base, ours, theirs, output, is_from_git=True)
        self._title = f"Merge into {output.name}"
        self.is_written = False

        self.runner = Runner(self)
        self.runner.failed.connect(partial(dialogs.show_error, self))
        self.view = MergeView()
        self.view.name_sides(ours.name, theirs.name)
        self.view.chosen.connect(self._choose)
        self.banner = self._make_banner()
        self._set_up_window()

        self.view.wait("Merging…")
        self.banner.describe(self._title)
        self._look({})

    def _make_banner(self) -> MergeBanner:
        abort = QPushButton("Abort")
        abort.clicked.connect(self.close)
        finish = QPushButton("Write the file")
        finish.clicked.connect(self._write)
        banner = MergeBanner(self.view, abort, finish)
        banner.check.clicked.connect(lambda: self._look(self.view.choices))
        return banner

    def _set_up_window(self) -> None:
        content = QWidget()
        content.setLayout(column(self.banner, (self.view, 1)))
        self.setCentralWidget(content)
        self.setStatusBar(StatusBar(self.runner))
        QShortcut("F7", self, partial(self.view.step, 1))
        QShortcut("Shift+F7", self, partial(self.view.step, -1))
        self.setWindowTitle(f"{self._title} – Ontotrail")
        self.setWindowIcon(theme.icon("ontotrail", is_large=True))
        self.resize(self.screen().availableSize() * 0.92)

    def _check(self) -> Limits | None:
        if self.banner.check.isChecked():
            return chosen_limits()
        return None

    def _choose(self, choices: dict[str, Choice], needs_work: bool) -> None:
        if needs_work or self.banner.check.isChecked() or self.view.overview is None:
            self._look(choices)
        else:
            self._show(choices, self.view.overview)

    def _look(self, choices: dict[str, Choice]) -> None:
        files = self._files
        check = self._check()
        self.runner.read(
            "merge",
            "Merging",
            lambda task: task.in_process(look_at_files, files, choices, check),
            partial(self._show, choices),
            None if self.view.overview else self._show_failure,
        )

    def _show(self, choices: dict[str, Choice], overview: Overview) -> None:
        self.view.show_overview(overview, choices)
        self.banner.describe(self._title)

    def _show_failure(self, error: BaseException) -> None:
        self.view.wait(dialogs.sentence(error))

    def _write(self) -> None:
        verb = partial(merge_files, self._files, choices=self.view.choices, check=self._check())
        self.runner.write("Writing", lambda task: task.in_process(verb), self._finish)

    def _finish(self, merged: MergedFile) -> None:
        self.is_written = merged.is_clean
        if not merged.notes:
            self.close()
            return
        message = dialogs.tell(self, "Merged", "\n\n".join(merged.notes))
        if merged.is_clean:
            message.finished.connect(self.close)
        else:
            # The files changed, or the reasoner found more, after the view was last brought up to date.
            self._look(self.view.choices)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.runner.is_writing and not self.is_written:
            event.ignore()
        else:
            self.runner.shut_down()
