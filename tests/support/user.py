"""Drives the real window by what it shows."""

import re

from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def _plain_text(control):
    return re.sub("&(.)", r"\1", control.text())


class User:
    """Each act waits until the tasks that it started have ended."""

    def __init__(self, qtbot, make_window):
        self.qtbot = qtbot
        self._make_window = make_window
        # What the file choosers answer, in order.
        self.answers = []
        self.launch()

    def launch(self):
        self.window = self._make_window()
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(1366, 740)
        self.window.show()

    def quit(self):
        for dialog in self.window.findChildren(QDialog):
            dialog.close()
        self.settle()
        assert self.window.close()
        self.window.deleteLater()

    @property
    def page(self):
        return self.window.page

    @property
    def workspace(self):
        return self.window.page.workspace

    @property
    def dialog(self):
        """The dialog that is in front."""
        return self.dialogs[-1]

    @property
    def dialogs(self):
        return [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]

    @property
    def status(self):
        return self.window.status.label.text()

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)
        self.settle()

    def settle(self):
        # Twice, since the end of one task may start another.
        for _ in range(2):
            self.qtbot.wait(1)
            self.qtbot.waitUntil(lambda: self.window.runner.is_idle, timeout=60_000)

    def menu(self, text):
        actions = self.window.findChildren(QAction)
        (action,) = [action for action in actions if _plain_text(action).rstrip("…") == text]
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def click(self, text, within=None):
        matches = []
        for button in (within or self.window).findChildren(QAbstractButton):
            if button.isVisible() and text in (_plain_text(button), button.accessibleName()):
                matches.append(button)
        (button,) = matches
        assert button.isEnabled()
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
        self.settle()

    def click_at(self, view, point, modifier=PLAIN):
        QTest.mouseClick(view.viewport(), LEFT, modifier, point)
        self.settle()

    def click_version(self, name, modifier=PLAIN):
        panel = self.page.versions
        index = panel.model.index([stop.name for stop in panel.model.stops].index(name), 0)
        panel.list.scrollTo(index)
        self.click_at(panel.list, panel.list.visualRect(index).center(), modifier)

    def click_box(self, text):
        canvas = self.page.hierarchy.canvas
        box = next(box for box in canvas.diagram.boxes if " ".join(box.lines) == text)
        self.click_at(canvas, canvas.point_of(box))

    def press(self, widget, key, modifier=PLAIN):
        QTest.keyClick(widget, key, modifier)
        self.settle()

    def shortcut(self, keys):
        """Presses keys such as Ctrl+Z wherever the focus is, so that the window's shortcuts see them too."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))
        self.settle()

    def filter(self, text):
        self.page.toolbar.filter.setText(text)
        self.settle()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        how = Qt.DropAction.CopyAction, data, LEFT, PLAIN
        QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(9, 9), *how))
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *how))
        self.settle()

    def rows(self, table=None):
        """Returns each edit in a table of changes as its entity, slot, old value and new value."""
        model = (table or self.page.changes.table).model
        edits = []
        for position, row in enumerate(model.rows):
            if not row.is_heading:
                cells = [model.index(position, column).data() for column in range(3)]
                edits.append((model.view.review.name(row.entity), *cells))
        return edits

    def boxes(self):
        return {" ".join(box.lines): box for box in self.page.hierarchy.canvas.diagram.entities().values()}

    def versions(self):
        return [stop.name for stop in self.page.versions.model.stops]

    def shown(self):
        """Returns the names of From and To."""
        view = self.workspace.view
        return view.old and view.old.name, view.new.name
