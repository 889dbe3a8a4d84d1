"""Reads a large file by the blocks in which it differs from a revision that need not be read: a saved one, or ours."""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ..errors import ReadError
from ..model import vocabulary as v
from ..model.modules import Module
from ..progress import Progress
from ..syntax.profile import Faults, Usage
from ..syntax.read import read_text
from ..syntax.reading import Reading
from . import limits
from .spellings import DoubtError

# Small files would load `origin` and `regions` for nothing, so they are imported where they are used.
if TYPE_CHECKING:
    from .origin import Origin

_log = logging.getLogger(__name__)


class SavedFile(NamedTuple):
    """A revision as the index has it, and its bytes."""

    module: Module
    data: bytes


class Origins:
    """Give one to `read` as `earlier`. Two with the same `key` stand for the same revisions."""

    def __init__(self, base: str | None, key: object = None) -> None:
        self.key = key
        self._base = base or v.DEFAULT_BASE
        self._last: tuple[Reading, Faults] | None = None

    def _read_beside(self, text: bytes, name: str) -> tuple[Reading, Faults] | None:
        raise NotImplementedError

    def by_blocks(self, text: bytes, name: str, base: str) -> Reading | None:
        """Returns None if the text has to be read whole."""
        self._last = None
        if len(text) >= limits.SMALLEST_SAVED_BYTES and base == self._base:
            try:
                self._last = self._read_beside(text, name)
            except (DoubtError, ReadError) as reason:
                _log.debug("%s is read whole: %s", name, reason)
        return self._last[0] if self._last else None

    def read(self, text: bytes, name: str, base: str, progress: Progress) -> Reading:
        return self.by_blocks(text, name, base) or read_text(text, base, progress)

    def known_faults(self, reading: Reading) -> Faults | None:
        if self._last and self._last[0] is reading:
            return self._last[1]
        return None

    def faults(self, reading: Reading) -> Faults:
        return self.known_faults(reading) or Usage(reading.statements).faults


class SavedRevisions(Origins):
    """The files of a saved version. `find` takes a file's name, and `base` is what it was saved with."""

    def __init__(
        self, find: Callable[[str], SavedFile | None], base: str | None, key: object, *, is_one_file: bool
    ) -> None:
        super().__init__(base, key)
        self._find = find
        self._is_one_file = is_one_file
        self._origin: Origin | None = None
        self._origin_name = ""

    def _read_beside(self, text: bytes, name: str) -> tuple[Reading, Faults] | None:
        is_at_hand = self._origin is not None and (self._is_one_file or name == self._origin_name)
        # A document that is being edited has no file's name, and is most likely the one that was read last.
        if not is_at_hand and (saved := self._find(name)):
            self._origin = self._origin_of(saved, text)
            self._origin_name = name
        return self._origin.read(text) if self._origin else None

    def _origin_of(self, saved: SavedFile, text: bytes) -> Origin:
        from .origin import SavedOrigin, plainly_decoded
        from .regions import look_alike

        old_text = plainly_decoded(saved.data)
        if not look_alike(old_text, text):
            raise DoubtError("the saved revision is too unlike it")
        return SavedOrigin(saved.module, old_text, self._base)


class UnreadFile(Origins):
    """One file of a merge. What is read beside it has no warnings, so nothing may be saved from that."""

    def __init__(self, origin: Origin, base: str | None) -> None:
        super().__init__(base)
        self._origin = origin

    @classmethod
    def of(cls, data: bytes, name: str, others: list[bytes], base: str | None) -> UnreadFile | None:
        """Returns None unless the file is large, and the others are much like it."""
        if len(data) < limits.SMALLEST_PAIR_BYTES:
            return None
        from .origin import FileOrigin
        from .regions import look_alike

        if not all(look_alike(data, other) for other in others):
            return None
        try:
            return cls(FileOrigin(data, name, base or v.DEFAULT_BASE), base)
        except (DoubtError, ReadError) as reason:
            _log.debug("%s is read whole: %s", name, reason)
            return None

    def _read_beside(self, text: bytes, name: str) -> tuple[Reading, Faults]:
        return self._origin.read(text)
