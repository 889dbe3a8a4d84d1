"""The main window: the start page or an open repository, under one menu bar."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFrame, QMainWindow, QScrollArea, QStackedWidget

from ontotrail.core.verbs.source import Source

from . import settings
from .actions import Actions
from .checkout.passwords import Passwords
from .desktop_entry import install_desktop_entry
from .greyed import NOTHING_OPEN, ONLY_COMPARED
from .help import show_about, show_shortcuts
from .manual import show_manual
from .start.opener import Opener
from .start.page import StartPage
from .tasks.runner import Again, Runner
from .tasks.status import StatusBar
from .theme import theme
from .widgets.dialogs import NextStep, show_error
from .widgets.labels import menu_text
from .workspace.branch_button import branch_name
from .workspace.next_steps import next_steps
from .workspace.page import WorkspacePage
from .workspace.state import Workspace

_FIRST_SIZE = QSize(1440, 880)


class Window(QMainWindow):
    """Owns what outlives a repository: the task runner, the status bar, the actions and the start page."""

    def __init__(self) -> None:
        super().__init__()
        theme.recall()
        self.runner = Runner(self)
        self.runner.failed.connect(self._show_failure)
        self.status = StatusBar(self.runner)
        self.setStatusBar(self.status)
        self.commands = Actions(self)
        self.commands.pointed_at.connect(self.status.hint)
        self.commands.refused.connect(self.status.say)
        self.page: WorkspacePage | None = None
        self._passwords = Passwords(self)
        self.opener = Opener(self, self.runner, self.commands, lambda: self.page, self._passwords)
        self.opener.opened.connect(self._show_repository)
        self.opener.said.connect(self.status.say)
        self._handle_actions()
        self._always_handled = self.commands.handled()

        self.start = StartPage(self.commands)
        self.start.recent_chosen.connect(self.opener.open_repository)
        scrolling = QScrollArea(widgetResizable=True)
        scrolling.setFrameShape(QFrame.Shape.NoFrame)
        scrolling.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scrolling.setWidget(self.start)
        self._pages = QStackedWidget()
        self._pages.addWidget(scrolling)
        self.setCentralWidget(self._pages)
        self.setAcceptDrops(True)
        self.setWindowTitle("Ontotrail")
        self._recall_size()

    def _handle_actions(self) -> None:
        self.commands.handle(
            quit=self.close,
            about=partial(show_about, self),
            manual=partial(show_manual, self),
            shortcuts=partial(show_shortcuts, self),
            desktop_entry=self._add_to_desktop,
            theme_system=partial(self._choose_theme, "system"),
            theme_light=partial(self._choose_theme, "light"),
            theme_dark=partial(self._choose_theme, "dark"),
        )
        self.commands["desktop_entry"].setVisible(sys.platform not in ("win32", "darwin"))
        self.commands[f"theme_{theme.choice}"].setChecked(True)
        self.commands.menus["&Recent"].aboutToShow.connect(self._list_recent)

    def _recall_size(self) -> None:
        if self.restoreGeometry(settings.recall_layout("window")):
            return
        size = self.screen().availableSize().boundedTo(_FIRST_SIZE)
        self.resize(size)
        if size != _FIRST_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _show_failure(self, title: str, error: BaseException) -> None:
        self.status.say(f"{title} failed.")
        show_error(self, title, error, self.runner.again_after(error))

    def next_steps(self, error: BaseException, again: Again | None) -> list[NextStep]:
        """Every dialog in this window asks here what to offer after a refusal."""
        return next_steps(error, again, self.commands, self.page)

    def _add_to_desktop(self) -> None:
        def report(entry: Path) -> None:
            self.status.say(f"Wrote {entry}.")

        self.runner.write("Adding it to the menu", lambda _: install_desktop_entry(), report)

    def _choose_theme(self, choice: str) -> None:
        settings.remember("theme", choice)
        theme.choose(choice)

    def _list_recent(self) -> None:
        menu = self.commands.menus["&Recent"]
        menu.clear()
        for path in settings.recent_repositories():
            menu.addAction(menu_text(str(path)), partial(self.opener.open_repository, path))
        if menu.isEmpty():
            menu.addAction("Nothing has been opened yet").setEnabled(False)

    def _show_repository(self, source: Source, title: str, is_temporary: bool) -> None:
        self.close_repository()
        if is_temporary:
            self.commands.reset(self._always_handled, ONLY_COMPARED)
        workspace = Workspace(self, source, self.runner, is_temporary=is_temporary)
        workspace.said.connect(self.status.say)
        workspace.cache_lost.connect(partial(self.opener.open_repository, source.path))
        # The repository is read while the page is built.
        workspace.reload()
        with theme.unstyled():
            self.page = WorkspacePage(workspace, self.commands)
            self._pages.addWidget(self.page)
        self.commands.handle(close=self.close_repository)
        self._pages.setCurrentWidget(self.page)
        self._show_title(workspace, title)
        workspace.history_read.connect(partial(self._show_title, workspace, title))
        self.page.timeline.setFocus()

    def _show_title(self, workspace: Workspace, title: str) -> None:
        if (state := workspace.history.branch_state) and not workspace.is_temporary:
            title += f" ({branch_name(state)})"
        self.setWindowTitle(f"{title} – Ontotrail")

    def close_repository(self) -> None:
        """Goes back to the start page."""
        if page := self.page:
            self.page = None
            self._pages.removeWidget(page)
            page.shut_down()
            page.deleteLater()
            self.commands.reset(self._always_handled, NOTHING_OPEN)
            self.commands.menus["&Language"].clear()
            self.setWindowTitle("Ontotrail")
            self.status.say("")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if urls and all(url.isLocalFile() for url in urls):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls()]
        # Later, so that a dialog does not hold up the program that the files came from.
        QTimer.singleShot(0, self, partial(self.opener.open_paths, paths))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.runner.is_writing:
            self.status.say("Closing as soon as everything is saved…")
            QTimer.singleShot(100, self, self.close)
            event.ignore()
            return
        settings.remember_layout("window", self.saveGeometry())
        self.close_repository()
        self.runner.shut_down()
        self._passwords.close()
        self.opener.clean_up()
        event.accept()
