"""Leads from each panel to its place in the manual."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QToolButton, QWidget

from ..manual import Topic, show_manual, topic_in_focus

if TYPE_CHECKING:
    from .page import WorkspacePage


def _topics(page: WorkspacePage) -> dict[QWidget, Topic]:
    topics: dict[QWidget, Topic] = {
        page.versions: Topic.VERSIONS,
        page.modules: Topic.MODULES,
        page.overview: Topic.OVERVIEW,
        page.changes: Topic.CHANGES,
        page.hierarchy: Topic.HIERARCHY,
        page.snapshot: Topic.SNAPSHOT,
        page.query: Topic.QUERY,
        page.problems: Topic.PROBLEMS,
        page.entity: Topic.ENTITY,
        page.timeline: Topic.TIMELINE,
    }
    if page.services:
        topics[page.services] = Topic.SERVICES
    return topics


def show_panel_help(page: WorkspacePage) -> None:
    if page.merge.frame.isVisible():
        show_manual(page, Topic.MERGE)
    else:
        show_manual(page, topic_in_focus(_topics(page), otherwise=page.tabs.currentWidget()))


def tab_help_button(page: WorkspacePage) -> QToolButton:
    """Returns the button that explains whichever tab is showing."""
    button = QToolButton(autoRaise=True)
    button.setText("?")
    button.setAccessibleName("Help on this tab")
    button.setToolTip("Open the manual at this tab")
    button.clicked.connect(lambda: show_manual(page, _topics(page)[page.tabs.currentWidget()]))
    return button
