"""Runs the garbage collector where and when it does not stall the window."""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

# The count at which each of the three generations is due, the youngest first.
_THRESHOLDS = (5000, 10, 20)
# So many new objects at once were built in bulk, and are unlikely to be garbage.
_BULK = 30_000


class Collector(QTimer):
    """Collects garbage on a timer. Qt objects must be freed on the painting thread, and Python would use any."""

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent, interval=200)
        self._is_busy = is_busy
        self._has_frozen = False
        gc.disable()
        self.timeout.connect(self._collect)
        self.start()

    def _collect(self) -> None:
        counts = gc.get_count()
        is_due = counts[0] > _THRESHOLDS[0]
        if is_due and (self._is_busy() or counts[0] > _BULK):
            # What long work builds takes long to look through. That waits until the user is in another program.
            gc.freeze()
            self._has_frozen = True
        elif self._has_frozen and not self._is_busy() and _is_in_the_background():
            gc.unfreeze()
            gc.collect()
            gc.freeze()
            self._has_frozen = False
        elif is_due:
            generations_due = sum(count > threshold for count, threshold in zip(counts, _THRESHOLDS, strict=True))
            gc.collect(generations_due - 1)


def _is_in_the_background() -> bool:
    return QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
