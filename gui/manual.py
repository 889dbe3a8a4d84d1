"""Opens the manual that is installed with the program, in the user's browser."""

from collections.abc import Mapping
from enum import StrEnum, auto
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QWidget

from .widgets.dialogs import tell

SITE = Path(str(files("ontotrail.resources") / "manual"))


class Topic(StrEnum):
    """A place in the manual. `mkdocs.yml` says to which page and heading each leads."""

    START = auto()
    VERSIONS = auto()
    TIMELINE = auto()
    MODULES = auto()
    OVERVIEW = auto()
    CHANGES = auto()
    HIERARCHY = auto()
    SNAPSHOT = auto()
    ENTITY = auto()
    QUERY = auto()
    PROBLEMS = auto()
    SERVICES = auto()
    MERGE = auto()


def show_manual(parent: QWidget, topic: Topic = Topic.START) -> None:
    page = SITE / "topics" / f"{topic}.html"
    if not page.is_file():
        advice = "Install Ontotrail again, or in a clone of its source run: python -m mkdocs build"
        tell(parent, "Manual", f"The manual is missing from {SITE}.\n\n{advice}")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(str(page))):
        tell(parent, "Manual", f"No web browser could be started. Open this file in one:\n\n{page}")


def topic_in_focus(topics: Mapping[QWidget, Topic], otherwise: QWidget) -> Topic:
    """Returns the topic of the panel that has the keyboard, or else that of another panel."""
    focused = QApplication.focusWidget()
    for panel, topic in topics.items():
        if focused and panel.isVisible() and (panel is focused or panel.isAncestorOf(focused)):
            return topic
    return topics[otherwise]
