"""Reads two large files at once. The parser holds the interpreter's lock, so one of them needs its own process."""

from collections.abc import Iterator
from itertools import filterfalse, islice
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from ..processes import Job, ProcessDiedError
from ..progress import Progress, silent
from .read import read_file
from .reading import Reading

# Below this, starting a process costs more than it saves.
_WORTHWHILE_BYTES = 1_500_000
_BATCH = 20_000


class Both(NamedTuple):
    old: Reading
    new: Reading
    # The statements removed and added, where reading found them on its way.
    difference: tuple[list[str], list[str]] | None = None


def read_both(first: Path, second: Path, base: str | None, progress: Progress = silent) -> Both:
    if not all(path.is_file() and path.stat().st_size > _WORTHWHILE_BYTES for path in (first, second)):
        return Both(read_file(first, base, progress), read_file(second, base, progress))
    with Job(_read_in_batches, first, base) as job:
        new = read_file(second, base, progress)
        try:
            parts = job.results()
            old: Reading = next(parts)
            added, removed = set(new.statements), list[str]()
            for batch in parts:
                texts = batch.split("\n")
                removed += filterfalse(added.__contains__, texts)
                added.difference_update(texts)
        except ProcessDiedError as error:
            raise ReadError(str(error), file=str(first)) from None
    # Statements that both files hold are kept once.
    old.statements = new.statements - added
    old.statements.update(removed)
    return Both(old, new, (removed, list(filter(added.__contains__, new.statements))))


def _read_in_batches(path: Path, base: str | None, progress: Progress) -> Iterator[Reading | str]:
    reading = read_file(path, base)
    # Found here, the header costs the other process no time.
    _ = reading.header
    statements, reading.statements = iter(reading.statements), set()
    yield reading
    while batch := "\n".join(islice(statements, _BATCH)):
        yield batch
