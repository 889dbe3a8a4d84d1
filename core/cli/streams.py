"""The standard streams, made to behave alike on every system."""

import io
import os
import sys

from ..errors import OntotrailError
from ..progress import terminal_lent
from ..verbs.input import decode_text


def stand_in_for_missing_output() -> None:
    """A Windows program without a console has no output streams, and neither has one whose caller closed them."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            # It stays open for as long as the process lives.
            descriptor = os.open(os.devnull, os.O_WRONLY)
            setattr(sys, name, os.fdopen(descriptor, "w", encoding="utf-8", errors="replace", closefd=False))


def configure_output() -> None:
    """Gives a file or pipe the same bytes on every system, and a terminal what it can show."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return
    encoding = None if sys.stdout.isatty() else "utf-8"
    # Windows would otherwise put a second carriage return before each line feed of a CSV table.
    sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", newline="\n")


def discard_output() -> None:
    """Sends what is left in the buffer nowhere, so that Python does not fail once more as it exits."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(nowhere, sys.stdout.fileno())
    except io.UnsupportedOperation:
        # A program that calls the command line may have put in a stream with no descriptor.
        sys.stdout = None
        stand_in_for_missing_output()
    finally:
        os.close(nowhere)


def read_standard_input() -> str:
    """Reads standard input as a file is read, whatever the locale says."""
    if sys.stdin is None:
        raise OntotrailError("there is no standard input to read; name a file in place of -")
    if not hasattr(sys.stdin, "buffer"):
        return sys.stdin.read()
    with terminal_lent():
        data = sys.stdin.buffer.read()
    return decode_text(data, "standard input")
