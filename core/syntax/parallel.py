"""Reads two large files at once. The parser holds the interpreter's lock, so one of them needs its own process."""

from collections.abc import Iterator
from itertools import filterfalse, islice
from pathlib import Path
from typing import NamedTuple

from ..errors import ReadError
from ..model.types import StatementText
from ..processes import Job, ProcessDiedError
from ..progress import Progress, silent
from .read import read_file
from .reading import Reading

# Below this, starting a process costs more than it saves.
_WORTHWHILE_BYTES = 1_500_000
_BATCH_STATEMENTS = 20_000


class Both(NamedTuple):
    """The readings of two files that are to be compared."""

    old: Reading
    new: Reading
    # The statements removed and added, where reading found them on its way.
    difference: tuple[list[StatementText], list[StatementText]] | None = None


def read_both(first: Path, second: Path, base: str | None, progress: Progress = silent) -> Both:
    if not (_is_large(first) and _is_large(second)):
        return Both(read_file(first, base, progress), read_file(second, base, progress))
    with Job(_read_in_batches, first, base) as job:
        new = read_file(second, base, progress)
        # The other process started later, so this one has the time.
        _ = new.header
        added = set(new.statements)
        removed: list[StatementText] = []
        try:
            parts = job.results()
            old: Reading = next(parts)
            for batch in parts:
                statements = batch.split("\n")
                # `filterfalse` keeps this loop over every statement in C.
                removed += filterfalse(added.__contains__, statements)
                added.difference_update(statements)
        except ProcessDiedError as error:
            raise ReadError(str(error), file=str(first)) from None
    # Statements that both files hold are kept once.
    old.statements = new.statements - added
    old.statements.update(removed)
    added_in_file_order = list(filter(added.__contains__, new.statements))
    return Both(old, new, (removed, added_in_file_order))


def _is_large(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > _WORTHWHILE_BYTES


def _read_in_batches(path: Path, base: str | None, progress: Progress) -> Iterator[Reading | str]:
    """Yields the reading without its statements, and then those as lines of text, which pickle far faster."""
    reading = read_file(path, base)
    # Found here, the header costs the other process no time.
    _ = reading.header
    statements = iter(reading.statements)
    reading.statements = set()
    yield reading
    while batch := "\n".join(islice(statements, _BATCH_STATEMENTS)):
        yield batch
