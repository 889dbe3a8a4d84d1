"""The log file, which the window's error dialog and the command line's unexpected errors point to."""

import logging
import re
from contextlib import suppress
from pathlib import Path

from .folders import cache_folder

_MOST_BYTES = 1 << 20
_FORMAT = "%(asctime)s %(process)d %(levelname)s %(name)s: %(message)s"
_CREDENTIALS_IN_URL = re.compile(r"(?<=://)[^/@\s]+@")


class _Formatter(logging.Formatter):
    """Leaves the credentials out of URLs, since users attach the log to reports."""

    def format(self, record: logging.LogRecord) -> str:
        return _CREDENTIALS_IN_URL.sub("…@", super().format(record))


class _LogFile(logging.FileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """Drops the record. A full disk must not put a traceback into a command's output."""


def log_file() -> Path:
    return cache_folder() / "ontotrail.log"


def start_logging() -> Path | None:
    """Sends the package's log to its file, and returns that, or None if it cannot be written.

    A front calls this when it starts. A program that uses the API sets up `logging` as it likes.
    """
    logger = logging.getLogger("ontotrail")
    for handler in logger.handlers[:]:
        if isinstance(handler, _LogFile):
            logger.removeHandler(handler)
            handler.close()
    try:
        path = log_file()
        path.parent.mkdir(parents=True, exist_ok=True)
        _set_aside_if_full(path)
        handler = _LogFile(path, encoding="utf-8", errors="replace")
    except (OSError, RuntimeError):
        return None
    handler.setFormatter(_Formatter(_FORMAT))
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    return path


def is_logging() -> bool:
    """Tells whether `start_logging` has been called, so that a helper process can do the same."""
    return any(isinstance(handler, _LogFile) for handler in logging.getLogger("ontotrail").handlers)


def _set_aside_if_full(path: Path) -> None:
    """Keeps one older log. This is done at the start, since several processes may be appending at once."""
    with suppress(OSError):
        if path.stat().st_size > _MOST_BYTES:
            path.replace(path.with_suffix(".old.log"))
