"""Reads two large files at once. The parser holds the interpreter's lock, so the second needs its own process."""

import os
import pickle
import subprocess
import sys
from itertools import islice
from pathlib import Path
from typing import IO

from ..errors import OntotrailError, ReadError
from .read import read_file
from .reading import Reading

# Below this, starting a process costs more than it saves.
_WORTHWHILE_BYTES = 1_500_000
_BATCH = 20_000


def read_both(first: Path, second: Path, base: str | None) -> tuple[Reading, Reading]:
    if not all(path.is_file() and path.stat().st_size > _WORTHWHILE_BYTES for path in (first, second)):
        return read_file(first, base), read_file(second, base)
    # -P keeps the working folder, which may hold anything, off the module path.
    command = [sys.executable, "-P", "-m", __name__, str(first), *([base] if base else [])]
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        try:
            assert child.stdout
            reading = read_file(second, base)
            return _receive(child.stdout, reading.statements), reading
        except (EOFError, pickle.UnpicklingError):
            raise ReadError(
                "the process that was reading it died, perhaps for lack of memory", file=str(first)
            ) from None
        finally:
            child.kill()


def _receive(stream: IO[bytes], known: set[str]) -> Reading:
    """Statements that both files hold are kept once."""
    reading = pickle.load(stream)
    if isinstance(reading, OntotrailError):
        raise reading
    assert isinstance(reading, Reading)
    unseen, own = set(known), set()
    while batch := pickle.load(stream):
        own.update([text for text in batch if text not in known])
        unseen.difference_update(batch)
    reading.statements = known - unseen | own
    return reading


def _send(stream: IO[bytes], path: str, base: str | None = None) -> None:
    try:
        reading = read_file(Path(path), base)
    except OntotrailError as error:
        pickle.dump(error, stream)
        return
    statements, reading.statements = iter(reading.statements), set()
    pickle.dump(reading, stream)
    while batch := list(islice(statements, _BATCH)):
        pickle.dump(batch, stream)
    pickle.dump([], stream)


if __name__ == "__main__":
    _send(sys.stdout.buffer, *sys.argv[1:])
    sys.stdout.buffer.flush()
    # Freeing a million objects one by one would only keep the parent waiting.
    os._exit(0)
