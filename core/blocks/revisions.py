"""Reads a run of revisions, each by the blocks in which it differs from the one that was read before."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..errors import ReadError
from ..model.header import Header
from ..model.revised import Revised
from ..model.rule_order import AtomOrders
from ..progress import Progress
from ..syntax.profile import Faults, Usage
from ..syntax.read import Earlier, earlier_in_use, read_text, reading_with
from ..syntax.reading import Problem, Reading
from ..syntax.registry import Syntax
from . import limits
from .saved import Origins, UnreadFile
from .spellings import DoubtError

if TYPE_CHECKING:
    from .document import Document

_log = logging.getLogger(__name__)
_KEPT_OF_A_FILE = 8
_TRIES = 2


@dataclass(eq=False)
class _Revision:
    """What was read, kept apart from the `Reading`, which its receiver may change."""

    name: str
    text: bytes
    base: str
    syntax: Syntax
    statements: Revised
    prefixes: dict[str, str]
    problems: list[Problem]
    atom_orders: AtomOrders
    # These are made when they are first needed, and then handed on from one revision to the next.
    document: Document | None = None
    usage: Usage | None = None
    header: Header | None = None

    def reading(self) -> Reading:
        reading = Reading(self.syntax, self.statements, dict(self.prefixes), list(self.problems))
        reading.atom_orders = self.atom_orders
        if self.header:
            reading.header = self.header
        return reading


class Revisions:
    """Give one to `read` as `earlier`. The result is exactly the same as without it, in any order of revisions."""

    def __init__(self, smallest_bytes: int = 0) -> None:
        self._smallest_bytes = smallest_bytes
        # The oldest first.
        self._kept: list[_Revision] = []
        self._last: _Revision | None = None
        # Reads what is like a revision that need not be read whole.
        self.saved: Origins | None = None

    def read(self, text: bytes, name: str, base: str, progress: Progress) -> Reading:
        if len(text) < limits.SMALLEST_BYTES or len(text) < self._smallest_bytes:
            return read_text(text, base, progress)
        if self.saved and (reading := self.saved.by_blocks(text, name, base)):
            return reading
        revision = None
        for earlier in self._closest(text, name, base):
            try:
                revision = _by_blocks(earlier, text, name)
                break
            except (DoubtError, ReadError) as reason:
                _log.debug("%s is not read by blocks: %s", name, reason)
        if revision is None:
            whole = read_text(text, base, progress)
            revision = _Revision(
                name=name,
                text=text,
                base=base,
                syntax=whole.syntax,
                statements=Revised(whole.statements),
                prefixes=whole.prefixes,
                problems=whole.problems,
                atom_orders=whole.atom_orders,
            )
        self._remember(revision)
        return revision.reading()

    def _closest(self, text: bytes, name: str, base: str) -> list[_Revision]:
        """Returns the revisions that are worth a try: those of the same file, and the nearest in length, first."""
        close = [revision for revision in reversed(self._kept) if _may_be_close(revision, text, base)]
        close.sort(key=lambda revision: (revision.name != name, abs(len(revision.text) - len(text))))
        return close[: _TRIES if close and close[0].name == name else 1]

    def _remember(self, revision: _Revision) -> None:
        """Keeps a few revisions of each file, since a history goes to and fro between its branches."""
        self._kept.append(revision)
        self._last = revision
        same_file = [each for each in self._kept if each.name == revision.name]
        if len(same_file) > _KEPT_OF_A_FILE:
            self._kept.remove(same_file[0])
        while len(self._kept) > 2 and sum(len(each.text) for each in self._kept) > limits.KEPT_BYTES:
            del self._kept[0]

    def faults(self, reading: Reading) -> Faults:
        """Tells what is outside OWL 2 DL in the reading that was just made."""
        if self.saved and (faults := self.saved.known_faults(reading)):
            return faults
        last = self._last
        if last is None or last.statements is not reading.statements or last.statements.step is None:
            return Usage(reading.statements).faults
        last.usage = last.usage or Usage(reading.statements)
        last.header = reading.header
        return last.usage.faults


@contextmanager
def rereading_by_blocks() -> Iterator[None]:
    """Within this, a large document that is much like one that was read before is read by its difference from that."""
    with reading_with(Revisions(limits.SMALLEST_SAVED_BYTES)):
        yield


def beside_saved(saved: Origins | None) -> Earlier | None:
    """Returns the `earlier` for a file with a saved revision, which also serves `rereading_by_blocks` if that is on."""
    in_use = earlier_in_use()
    if not isinstance(in_use, Revisions):
        return saved
    if not (saved and in_use.saved and saved.key == in_use.saved.key):
        in_use.saved = saved
    return in_use


def leave_unread(data: bytes, name: str, others: list[bytes], base: str | None) -> None:
    """If `rereading_by_blocks` is on, a file and those that are like it are from now on read only as far as needed."""
    in_use = earlier_in_use()
    if isinstance(in_use, Revisions):
        in_use.saved = UnreadFile.of(data, name, others, base)


def _may_be_close(earlier: _Revision, text: bytes, base: str) -> bool:
    if earlier.base != base or earlier.statements.step is None or earlier.syntax.spec.blocks is None:
        return False
    return abs(len(text) - len(earlier.text)) <= limits.LARGEST_SHARE * len(text)


def _by_blocks(earlier: _Revision, text: bytes, name: str) -> _Revision:
    # Most commands read no second revision, and would load these for nothing.
    from .difference import Difference
    from .document import Document

    earlier.document = earlier.document or Document.of(earlier.text, earlier.base)
    difference = Difference(earlier.document, text)
    removed, added = difference.removed, difference.added
    difference.require_alike(earlier.syntax)
    problems = difference.problems_after(earlier.problems)
    if not (earlier.statements.issuperset(removed) and earlier.statements.isdisjoint(added)):
        raise DoubtError("the excerpts disagree with the whole")

    usage = earlier.usage.copy() if earlier.usage else None
    if usage:
        usage.change(removed, added)
    header = earlier.header
    if header and header.depends_on(removed | added):
        header = header.revised(removed, added)
    return _Revision(
        name=name,
        text=text,
        base=earlier.base,
        syntax=earlier.syntax,
        statements=earlier.statements.revised(removed, added),
        prefixes=earlier.prefixes,
        problems=problems,
        atom_orders=earlier.atom_orders,
        document=difference.new,
        usage=usage,
        header=header,
    )
