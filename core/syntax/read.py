"""The one way in: from a document's bytes to its statements."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Protocol

from ..errors import OntotrailError, ReadError
from ..hooks import load_hook
from ..memory import collector_paused
from ..model import vocabulary as v
from ..model.as_written import triples_kept_as_written
from ..model.rule_order import noting_atom_orders
from ..progress import Progress, silent
from .archives import load, unpack
from .charsets import decode
from .detection import candidates, conflict_line, open_conflicts
from .enrichment import IDENTIFIER_NAME, take_out_identifiers
from .profile import Faults, Usage, fault_problems
from .rdf.reader import iri_fault
from .reading import Problem, Reading
from .search import holds

# Raise this whenever any document would read differently. Repositories then rebuild their statement index.
READER_VERSION = 2

# A smaller document is quickly read whole, so its findings are not worth storing.
FINDINGS_FROM_BYTES = 1 << 18

_MAX_PROBLEMS = 2000
_CONFLICT = "git conflict markers (<<<<<<<) were left in the file"
_HOW_TO_SETTLE = (
    "finish the merge first, by hand or in the merge view, "
    "which 'git mergetool --tool ontotrail' opens once 'ontotrail-cli git-setup' has been run"
)


class Earlier(Protocol):
    """What has been read of earlier revisions, and spares work on the next. See `blocks.revisions.Revisions`."""

    def read(self, text: bytes, name: str, base: str, progress: Progress) -> Reading: ...

    def faults(self, reading: Reading) -> Faults: ...


# Writing a document reads it again and again, deep inside code that need not know of the others.
_IN_USE: ContextVar[Earlier | None] = ContextVar("earlier", default=None)


@contextmanager
def reading_with(earlier: Earlier | None) -> Iterator[None]:
    """Within this, `read` and `read_quietly` in this thread use `earlier` unless they are given another."""
    token = _IN_USE.set(earlier)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def earlier_in_use() -> Earlier | None:
    return _IN_USE.get()


def read_file(path: Path, base: str | None = None, progress: Progress = silent) -> Reading:
    return read(load(path), str(path), base, progress)


def read(
    data: bytes, name: str, base: str | None = None, progress: Progress = silent, earlier: Earlier | None = None
) -> Reading:
    """Returns the statements that a document is compared by, and all its problems.

    `name` is for error messages. `earlier` speeds up a run of revisions of one file.
    """
    earlier = earlier or earlier_in_use()
    with collector_paused():
        reading, text = _decode_and_read(data, name, base, progress, earlier)
        _set_identifiers_aside(reading, text)
        faults = earlier.faults(reading) if earlier else Usage(reading.statements).faults
        count = len(reading.problems) + len(faults.punned) + len(faults.outside_dl)
        if len(text) >= FINDINGS_FROM_BYTES and 0 < count <= _MAX_PROBLEMS:
            reading.findings = list(reading.problems), dict(faults.punned), dict(faults.outside_dl)
        reading.problems = listed_problems(reading.problems + fault_problems(faults, reading.prefixes, text), text)
    return reading


def read_quietly(data: bytes, name: str, base: str | None = None, earlier: Earlier | None = None) -> Reading:
    """Reads as `read` does, without looking for what is outside OWL DL."""
    with collector_paused():
        reading, text = _decode_and_read(data, name, base, earlier=earlier or earlier_in_use())
        _set_identifiers_aside(reading, text)
    return reading


def read_exactly(data: bytes, name: str, base: str | None = None) -> Reading:
    """Returns every statement in a document, the identifiers of anonymous individuals among them."""
    with collector_paused():
        reading, _ = _decode_and_read(data, name, base)
    return reading


def read_as_written(data: bytes, name: str, base: str | None = None, earlier: Earlier | None = None) -> Reading:
    """Returns statements that expand to the document's very triples. `earlier` must serve only this function."""
    with collector_paused(), triples_kept_as_written():
        reading, _ = _decode_and_read(data, name, base, earlier=earlier)
    return reading


def _set_identifiers_aside(reading: Reading, text: bytes) -> None:
    if holds(text, IDENTIFIER_NAME):
        reading.identifiers = take_out_identifiers(reading.statements)


def listed_problems(problems: list[Problem], text: bytes) -> list[Problem]:
    """Returns a document's problems as they are shown."""
    # Open conflicts stand at the end of a file, and must not be among the problems that are summed up.
    return open_conflicts(text) + _first_problems(problems)


def _first_problems(problems: list[Problem]) -> list[Problem]:
    """Sorts the distinct problems by line, and sums up those past the limit."""
    ordered = sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)
    excess = len(ordered) - _MAX_PROBLEMS
    if excess > 0:
        ordered[_MAX_PROBLEMS:] = [Problem(None, f"and {excess:,} more warnings")]
    return ordered


def _decode_and_read(
    data: bytes, name: str, base: str | None, progress: Progress = silent, earlier: Earlier | None = None
) -> tuple[Reading, bytes]:
    """Returns the reading, and the unpacked UTF-8 text that it was made from."""
    if base is not None and iri_fault(base):
        raise OntotrailError(f"the base {base!r} is not an absolute IRI")
    encoding_problems: list[Problem] = []
    try:
        text = decode(unpack(data), encoding_problems)
        if earlier:
            reading = earlier.read(text, name, base or v.DEFAULT_BASE, progress)
        else:
            reading = read_text(text, base or v.DEFAULT_BASE, progress)
    except ReadError as error:
        raise error.in_file(name) from error.__cause__
    except MemoryError:
        raise ReadError("there is not enough memory to read it", file=name) from None
    reading.problems += encoding_problems
    return reading, text


def read_text(text: bytes, base: str, progress: Progress = silent) -> Reading:
    """Reads decoded text, and gives only the warnings of its syntax's reader."""
    with noting_atom_orders() as atom_orders:
        reading = _try_syntaxes(text, base, progress)
    reading.atom_orders = atom_orders
    return reading


def _try_syntaxes(text: bytes, base: str, progress: Progress) -> Reading:
    errors = []
    conflict = conflict_line(text)
    for syntax in candidates(text):
        if conflict and syntax.spec.is_tolerant:
            # Both sides of the conflict would get in.
            break
        try:
            reading: Reading = load_hook(syntax.spec.reader)(text, base, progress)
        except ReadError as error:
            errors.append(error)
            if error.line is None:
                # A limit was passed, which another syntax would pass too.
                break
        else:
            if conflict:
                reading.problems.append(
                    Problem(conflict, f"it looks as if {_CONFLICT}, inside a text; {_HOW_TO_SETTLE}")
                )
            return reading
    if conflict:
        raise ReadError(f"{_CONFLICT}; {_HOW_TO_SETTLE}", conflict)
    # The syntax that got furthest is the one that the author meant.
    raise max(reversed(errors), key=lambda error: (error.line is None, error.line, error.column or 0))
