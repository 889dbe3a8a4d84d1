"""Notices when a file has changed and come to rest."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

_POLL_MILLISECONDS = 250


class Watcher(QObject):
    """Polls a file, since change notices are lost on network drives and when an editor saves by renaming."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path: Path | None = None
        self._seen = self._reported = self._signature()
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    def watch(self, path: Path | None) -> None:
        """Starts from the file as it is now."""
        self._path = path
        self._seen = self._reported = self._signature()
        if path:
            self._timer.start()
        else:
            self._timer.stop()

    def _signature(self) -> tuple[int, int, int] | None:
        if self._path is None:
            return None
        try:
            status = self._path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size, status.st_ino

    def _poll(self) -> None:
        now = self._signature()
        # Two equal looks in a row mean that the editor has finished writing.
        if now == self._seen and now != self._reported:
            self._reported = now
            self.changed.emit()
        self._seen = now
