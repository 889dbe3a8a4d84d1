"""Runs the garbage collector where and when it does not stall the window."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

_THRESHOLDS = (5000, 10, 20)
_BULK = 30_000


class Collector(QTimer):
    """Qt objects must be freed on the painting thread, so the collector may not start on its own in another."""

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent, interval=200)
        self._is_busy, self._has_set_aside = is_busy, False
        gc.disable()
        self.timeout.connect(self._collect)
        self.start()

    def _collect(self) -> None:
        due = [count > threshold for count, threshold in zip(gc.get_count(), _THRESHOLDS, strict=True)]
        if due[0] and (self._is_busy() or gc.get_count()[0] > _BULK):
            # What long work builds takes long to look through. That waits until the user is in another program.
            gc.freeze()
            self._has_set_aside = True
        elif self._has_set_aside and not self._is_busy() and _is_in_the_background():
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._has_set_aside = False
        elif due[0]:
            gc.collect(due.count(True) - 1)


def _is_in_the_background() -> bool:
    return QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
