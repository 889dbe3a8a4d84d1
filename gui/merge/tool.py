"""The window that merges three files or folders, also as git's mergetool."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QPushButton, QWidget

from ontotrail.core.merge.conflicts import Choice
from ontotrail.core.phrases import counted
from ontotrail.core.reasoning.limits import Limits
from ontotrail.core.verbs.merge_files import MergedFile, MergeFiles, look_at_files, merge_files

from ..actions import key_sequences, name_step
from ..greyed import MenuReasons
from ..menus import SPECS
from ..reasoning.limits import chosen_limits
from ..tasks.runner import Runner, Task
from ..tasks.status import StatusBar
from ..theme import theme
from ..widgets import dialogs
from ..widgets.layouts import column
from ..workspace.names_menu import names_language
from .banner import MergeBanner
from .session import Session
from .view import MergeView


class MergeTool(QMainWindow):
    """Takes the paths of base, ours and theirs, and of the file to write."""

    def __init__(self, paths: Sequence[Path]) -> None:
        super().__init__()
        theme.recall()
        base, ours, theirs, output = paths
        self._files = MergeFiles(base, ours, theirs, output, is_from_git=True)
        self._title = f"Merge into {output.name}"
        self._noun = "folder" if self._files.are_folders else "file"
        self.is_written = False
        self._is_given_up = False

        self.runner = Runner(self)
        self.runner.failed.connect(partial(dialogs.show_error, self))
        self.session = Session(self, self.runner, self._overview_job)
        self.view = MergeView(self.session, self.runner)
        self.view.name_sides(ours.name, theirs.name)
        self.banner = self._make_banner()
        self.banner.set_title(self._title)
        self.status = StatusBar(self.runner)
        self.session.said.connect(self.status.say)
        self._set_up_window()
        self._make_menus()
        self.session.begin({})

    def _make_banner(self) -> MergeBanner:
        abort = QPushButton("Abort")
        abort.clicked.connect(self.close)
        finish = QPushButton(f"Write the {self._noun}")
        finish.clicked.connect(self._write)
        banner = MergeBanner(self.session, abort, finish)
        banner.check.clicked.connect(self._merge_again)
        return banner

    def _set_up_window(self) -> None:
        content = QWidget()
        content.setLayout(column(self.banner, (self.view, 1)))
        self.setCentralWidget(content)
        self.setStatusBar(self.status)
        self.setWindowTitle(f"{self._title} – Ontotrail")
        self.setWindowIcon(theme.icon("ontotrail", is_large=True))
        self.resize(self.screen().availableSize() * 0.92)

    def _make_menus(self) -> None:
        menu = self.menuBar().addMenu("&Edit")
        reasons = MenuReasons(self)
        reasons.watch(menu)
        reasons.pointed_at.connect(self.status.hint)
        self._undo = self._add_action(menu, "undo", self.session.undo)
        self._redo = self._add_action(menu, "redo", self.session.redo)
        menu.addSeparator()
        self._add_action(menu, "next_change", partial(self.view.step, 1)).setText("&Next conflict")
        self._add_action(menu, "previous_change", partial(self.view.step, -1)).setText("&Previous conflict")
        self._add_action(menu, "next_panel", self.view.focus_next_part)
        self.session.state_changed.connect(self._name_actions)

    def _add_action(self, menu: QMenu, name: str, handler: Callable[[], object]) -> QAction:
        """Adds an action with the text and the keys that it has in the main window."""
        action = QAction(SPECS[name].text, self)
        action.setShortcuts(key_sequences(SPECS[name]))
        action.triggered.connect(lambda: handler())
        menu.addAction(action)
        return action

    def _name_actions(self) -> None:
        name_step(self._undo, "undo", self.session.undoable)
        name_step(self._redo, "redo", self.session.redoable)

    def _check(self) -> Limits | None:
        if self.banner.check.isChecked():
            return chosen_limits()
        return None

    def _overview_job(self, choices: dict[str, Choice]) -> Callable[[Task], object]:
        arguments = self._files, choices, self._check()
        language = names_language()
        return lambda task: task.in_process(look_at_files, *arguments).in_language(language)

    def _merge_again(self) -> None:
        self.session.is_checked = self.banner.check.isChecked()
        self.session.begin(self.session.choices)

    def _write(self) -> None:
        verb = partial(merge_files, self._files, choices=self.session.choices, check=self._check())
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
            self._merge_again()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.is_written or self._is_given_up:
            self.runner.shut_down()
        elif self.runner.is_writing:
            event.ignore()
        elif self.session.choices or self.session.drafts:
            event.ignore()
            self._ask_to_give_up()
        else:
            self.runner.shut_down()

    def _ask_to_give_up(self) -> None:
        count = len(self.session.choices.keys() | self.session.drafts.keys())
        question = f"The {self._noun} has not been written. Close, and lose your work on {counted(count, 'conflict')}?"
        dialogs.confirm(self, question, "Discard and close", self._give_up)

    def _give_up(self) -> None:
        self._is_given_up = True
        # Later, since a window does not close while its question is up.
        QTimer.singleShot(0, self, self.close)
