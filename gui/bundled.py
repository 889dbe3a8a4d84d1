"""What the window needs when it is an application of its own, with no Python installation around it."""

from collections.abc import Callable
from pathlib import Path

import PySide6
from PySide6.QtCore import QCoreApplication, QEvent, QObject
from PySide6.QtGui import QFileOpenEvent


def find_qt_plugins() -> None:
    """The packager would name their folder in the environment, where a browser or a password dialog would see it."""
    package = Path(PySide6.__file__).parent
    for folder in (package / "Qt" / "plugins", package / "plugins"):
        if folder.is_dir():
            QCoreApplication.setLibraryPaths([str(folder)])


class OpenedInFinder(QObject):
    """macOS hands over a file that was double-clicked as an event, and not as an argument."""

    def __init__(self, parent: QObject, open_paths: Callable[[list[Path]], object]) -> None:
        super().__init__(parent)
        self._open_paths = open_paths
        if application := QCoreApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        self._open_paths([Path(event.file())])
        return True
