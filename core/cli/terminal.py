"""What a command does differently on a terminal: colour, a progress bar, fewer warnings, and no control characters.

It stands in for the standard streams while the command runs, so no command can write past it. A command whose
streams are both piped never loads this module, unless it is asked for colour.
"""

from __future__ import annotations

import codecs
import logging
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

from ..log import is_logging, log_file
from ..model.names import printable
from ..phrases import counted
from ..progress import watched_by
from .common import MOST_WARNINGS
from .progress_bar import ProgressBar

_log = logging.getLogger(__name__)
_ALARMS = ("error: ", "refused: ", "warning: ")


class Stream:
    """Standard output or standard error, with which the progress bar never shares a line."""

    def __init__(self, real: TextIO, *, has_colour: bool, cuts_warnings: bool, is_result: bool) -> None:
        self.real = real
        self.bar: ProgressBar | None = None
        # The other stream, if what is written here is to end its run of warnings.
        self.messages: Stream | None = None
        self._has_colour = has_colour
        self._is_terminal = real.isatty()
        self._cuts_warnings = cuts_warnings and self._is_terminal
        self._is_result = is_result
        self._warnings_in_a_row = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self.real, name)

    @property
    def buffer(self) -> Any:
        if self._is_terminal:
            return _BytesAsText(self)
        self._dismiss_bar()
        return self.real.buffer

    def write(self, text: str) -> int:
        self.end_warnings()
        self._send(_harmless(text) if self._is_terminal else text)
        return len(text)

    def writelines(self, pieces: Iterable[str]) -> None:
        for piece in pieces:
            self.write(piece)

    def show(self, text: str, painter: str) -> None:
        """Writes whole lines in the colours of one of `colours.PAINTERS`, and counts warnings beyond the first few."""
        if self._is_terminal or self._has_colour:
            # A pager that shows colours would obey a label's escape sequences too.
            text = _harmless(text)
        kept = []
        for line in text.removesuffix("\n").split("\n"):
            if not line.startswith("warning: "):
                kept += self._count_of_hidden()
            elif self._cuts_warnings:
                self._warnings_in_a_row += 1
                if self._warnings_in_a_row > MOST_WARNINGS:
                    _log.info("%s", line)
                    continue
            kept.append(line)
        self._send_lines(kept, painter)

    def end_warnings(self) -> None:
        """Ends a run of warnings, and says how many of them were not shown."""
        self._send_lines(self._count_of_hidden(), "message")

    def _count_of_hidden(self) -> list[str]:
        hidden = self._warnings_in_a_row - MOST_WARNINGS
        self._warnings_in_a_row = 0
        if hidden <= 0:
            return []
        # A command that saves cannot simply be run again.
        also = f", and so does {printable(str(log_file()))}" if is_logging() else ""
        return [f"warning: and {counted(hidden, 'more warning')}; --all-warnings shows them{also}"]

    def _send_lines(self, lines: list[str], painter: str) -> None:
        if not lines:
            return
        # Most messages have nothing to colour, and need not wait for Rich.
        is_plain = painter == "message" and not any(line.startswith(_ALARMS) for line in lines)
        if self._has_colour and not is_plain:
            from .colours import PAINTERS

            lines = PAINTERS[painter](lines)
        self._send("\n".join(lines) + "\n")

    def _send(self, text: str) -> None:
        if self.messages:
            self.messages.end_warnings()
        if not self._is_terminal:
            self._dismiss_bar()
            self.real.write(text)
            return
        with self.bar.away() if self.bar else nullcontext():
            self.real.write(text)
            self.real.flush()
            if self.bar and self._is_result:
                self.bar.rest()

    def _dismiss_bar(self) -> None:
        """The reader of a pipe, such as `less`, may write to the same terminal from now on."""
        if self.bar:
            with self.bar.away():
                if not _is_file(self.real):
                    self.bar.end()
            self.bar = None


class _BytesAsText:
    """Takes a document that a command writes as bytes, and shows it as text."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def write(self, data: bytes) -> None:
        self.writelines([data])

    def writelines(self, pieces: Iterable[bytes]) -> None:
        self._stream.writelines(codecs.iterdecode(pieces, "utf-8", errors="replace"))


@contextmanager
def in_charge(colour: str, *, all_warnings: bool, with_progress: bool) -> Iterator[None]:
    """Stands in for both streams meanwhile. `colour` is what `--color` says."""
    output = Stream(
        sys.stdout, has_colour=has_colour(sys.stdout, colour), cuts_warnings=not all_warnings, is_result=True
    )
    messages = Stream(
        sys.stderr, has_colour=has_colour(sys.stderr, colour), cuts_warnings=not all_warnings, is_result=False
    )
    output.messages = messages
    with ExitStack() as stack:
        if with_progress and _can_redraw(sys.stderr):
            bar = stack.enter_context(ProgressBar(sys.stderr, has_colour=has_colour(sys.stderr, colour)))
            stack.enter_context(watched_by(bar))
            output.bar = messages.bar = bar
        stack.enter_context(redirect_stdout(cast(TextIO, output)))
        stack.enter_context(redirect_stderr(cast(TextIO, messages)))
        stack.callback(messages.end_warnings)
        stack.callback(output.end_warnings)
        yield


def _harmless(text: str) -> str:
    return printable(text.replace("\r\n", "\n"))


def has_colour(stream: TextIO, choice: str) -> bool:
    if choice != "auto":
        return choice == "always"
    return _can_redraw(stream) and not os.environ.get("NO_COLOR") and not _is_old_windows_console()


def _can_redraw(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")


def _is_old_windows_console() -> bool:
    """Such a console would print escape sequences as they are."""
    if sys.platform != "win32":
        return False
    from rich.console import detect_legacy_windows

    return detect_legacy_windows()


def _is_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False
