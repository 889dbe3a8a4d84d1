"""Why a command is greyed: the usual reasons, and how a menu shows one.

Each function returns a sentence that says what to do about it, or "" if nothing stands in the way. Join them with
`or`, and give the result to `Actions.grey`.
"""

from __future__ import annotations

import sys
from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPoint, Signal
from PySide6.QtGui import QAction, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

if TYPE_CHECKING:
    from .workspace.shown import Shown

NOTHING_OPEN = "Open a repository or a git checkout first."
ONLY_COMPARED = "These files are only being compared. File > New repository keeps a history, in which this works."
# The name of the Qt property that holds an action's reason.
REASON = "why_greyed"
_OWN_TIP = "own_tool_tip"


def unless(is_possible: object, reason: str) -> str:
    return "" if is_possible else reason


def only_compared(shown: Shown) -> str:
    return unless(not shown.is_temporary, ONLY_COMPARED)


def no_versions(shown: Shown) -> str:
    if not shown.is_loaded:
        return "The history is still being read."
    return unless(shown.history.stops, "No version has been saved yet. Choose Version > Save version.")


def no_head(shown: Shown) -> str:
    return no_versions(shown) or unless(shown.history.head, "This branch has no version yet. Save one first.")


def no_view(shown: Shown) -> str:
    if shown.view:
        return ""
    if shown.view_error:
        return "These two versions could not be compared. Select others."
    return no_versions(shown) or "The versions are still being compared."


def no_version_selected(shown: Shown) -> str:
    return no_versions(shown) or unless(shown.version, "Unsaved work is selected. Save it, or select a saved version.")


def no_entity(shown: Shown) -> str:
    return unless(shown.entity, "Select an entity in the table, the graph or the tree first.")


def merge_under_way(shown: Shown) -> str:
    return unless(
        shown.history.pending is None, "A merge is under way. Finish it or abort it first, in the banner above."
    )


def cannot_edit(shown: Shown) -> str:
    no_file = f"There is no {shown.working_noun} to edit. Choose one in the Version menu, or load a version."
    return only_compared(shown) or merge_under_way(shown) or unless(shown.working_file, no_file)


def reason_of(action: QAction) -> str:
    return "" if action.isEnabled() else action.property(REASON) or ""


def as_tool_tip(text: str) -> str:
    """Qt wraps a tool tip only if it is HTML."""
    return f"<p>{escape(text)}</p>"


def grey_widget(widget: QWidget, reason: str) -> None:
    """Greys a button or a field that has no action, with the reason as its tool tip. Without one it is enabled."""
    # Any other tool tip is the widget's own, and comes back when it is enabled.
    if widget.toolTip() != widget.property(REASON):
        widget.setProperty(_OWN_TIP, widget.toolTip())
    widget.setEnabled(not reason)
    widget.setProperty(REASON, as_tool_tip(reason))
    widget.setToolTip(as_tool_tip(reason) if reason else widget.property(_OWN_TIP))


def grey_item(action: QAction, reason: str) -> None:
    """As `grey_widget`, for an item of a menu."""
    action.setEnabled(not reason)
    action.setProperty(REASON, reason)


class MenuReasons(QObject):
    """Shows the reason of the greyed item under the pointer. Qt itself never highlights or announces such an item."""

    # The reason, or "" when the pointer has left.
    pointed_at = Signal(str)

    def watch(self, menu: QMenu) -> None:
        menu.installEventFilter(self)
        # The menu bar of macOS is not Qt's, and sends no events.
        menu.setToolTipsVisible(sys.platform == "darwin")

    def eventFilter(self, menu: QObject, event: QEvent) -> bool:
        if not isinstance(menu, QMenu):
            return False
        if event.type() in (QEvent.Type.Hide, QEvent.Type.Leave):
            self.pointed_at.emit("")
        elif isinstance(event, QMouseEvent):
            point = event.position().toPoint()
            self.pointed_at.emit(_reason_at(menu, point))
            if event.type() == QEvent.Type.MouseButtonRelease:
                _show_tip(menu, point)
        elif isinstance(event, QHelpEvent):
            _show_tip(menu, event.pos())
        return False


def _reason_at(menu: QMenu, point: QPoint) -> str:
    action = menu.actionAt(point)
    return reason_of(action) if action else ""


def _show_tip(menu: QMenu, point: QPoint) -> None:
    if reason := _reason_at(menu, point):
        QToolTip.showText(menu.mapToGlobal(point), as_tool_tip(reason), menu, menu.actionGeometry(menu.actionAt(point)))
