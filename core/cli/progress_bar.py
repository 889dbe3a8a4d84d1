"""The progress bar on a terminal. It appears only when work takes a while, and gives way to everything else."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING, TextIO

from ..model.names import one_line

if TYPE_CHECKING:
    import rich.progress

SECONDS_UNTIL_SHOWN = 0.3
_SECONDS_PER_FRAME = 0.1
_UNKNOWN_STEP = "Working"


class ProgressBar:
    """One line that is drawn by a thread, so that it also moves while the work reports nothing."""

    def __init__(self, terminal: TextIO, *, has_colour: bool) -> None:
        self._terminal = terminal
        self._has_colour = has_colour
        # Held while anything is written to the terminal.
        self._lock = threading.RLock()
        self._is_over = threading.Event()
        self._thread = threading.Thread(target=self._keep_drawing, daemon=True)
        self._state: tuple[str, float | None] = (_UNKNOWN_STEP, None)
        self._quiet_since = time.monotonic()
        self._is_working = True
        self._borrowers = 0
        self._shown: rich.progress.Progress | None = None

    def __enter__(self) -> ProgressBar:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        self._take_down()
        self._thread.join()

    def report(self, step: str, share: float | None) -> None:
        self._state = (step, share)
        self._is_working = True

    def rest(self) -> None:
        """Stays away until work is reported again."""
        self._is_working = False

    def end(self) -> None:
        """Stays away for good."""
        self._is_over.set()

    @contextmanager
    def away(self) -> Iterator[None]:
        """Clears the line, and leaves the terminal alone meanwhile and for a moment after."""
        with self._lock:
            self._borrowers += 1
            self._take_down()
        try:
            yield
        finally:
            with self._lock:
                self._borrowers -= 1
                self._quiet_since = time.monotonic()

    def _keep_drawing(self) -> None:
        # A terminal that has gone away must not end the work.
        with suppress(OSError):
            while not self._is_over.wait(_SECONDS_PER_FRAME):
                if self._is_due():
                    _load_rich()
                    self.draw()

    def _is_due(self) -> bool:
        if self._borrowers or not self._is_working or self._is_over.is_set():
            return False
        return time.monotonic() - self._quiet_since >= SECONDS_UNTIL_SHOWN and _is_in_foreground(self._terminal)

    def draw(self) -> None:
        with self._lock:
            if not self._is_due():
                return
            step, share = self._state
            if self._shown is None:
                self._shown = self._new_line()
            (task,) = self._shown.tasks
            # `update` cannot go back to an unknown total.
            task.total = None if share is None else 1
            task.completed = share or 0
            task.description = one_line(step)
            if self._shown.live.is_started:
                self._shown.refresh()
            else:
                self._shown.start()
                # A program that is killed or suspended could not bring the cursor back.
                self._shown.console.show_cursor()

    def _new_line(self) -> rich.progress.Progress:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TextColumn
        from rich.table import Column

        console = Console(file=self._terminal, force_terminal=True, no_color=not self._has_colour)
        shown = Progress(
            SpinnerColumn("line" if console.options.ascii_only else "dots"),
            BarColumn(24),
            TaskProgressColumn(),
            TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
            console=console,
            expand=True,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        shown.add_task("", total=None)
        return shown

    def _take_down(self) -> None:
        with self._lock, suppress(OSError):
            shown, self._shown = self._shown, None
            if shown is not None:
                shown.stop()


def _load_rich() -> None:
    """An import gives up the interpreter for each file, and beside busy work would wait seconds in all to go on."""
    if "rich.progress" in sys.modules:
        return
    usual = sys.getswitchinterval()
    sys.setswitchinterval(usual / 100)
    try:
        import_module("rich.progress")
    finally:
        sys.setswitchinterval(usual)


def _is_in_foreground(terminal: TextIO) -> bool:
    """A job that the shell has put into the background must not draw over what the user types."""
    if sys.platform == "win32":
        return True
    try:
        return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return True
