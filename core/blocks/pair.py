"""Reads two large files that are nearly the same by the blocks in which they differ."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ReadError
from ..lazy import lazy
from ..memory import collector_paused
from ..model import vocabulary as v
from ..model.header import Header
from ..model.types import StatementText
from ..syntax.archives import load, unpack
from ..syntax.charsets import decode
from ..syntax.parallel import Both
from ..syntax.profile import Faults, fault_problems
from ..syntax.rdf.reader import iri_fault
from ..syntax.read import listed_problems, read_quietly
from ..syntax.reading import Problem, Reading
from .difference import Difference
from .document import Document
from .lookups import Lookups
from .ontology import BlockOntology, OldSide
from .overlay import Overlay
from .regions import look_alike
from .spellings import DoubtError

if TYPE_CHECKING:
    from ..store.amended import Amended

_log = logging.getLogger(__name__)


class BlockReading(Reading):
    """One side. Its `problems` are those of the blocks that differ. Its statements are read on demand."""

    def __init__(self, excerpt: Reading, old: OldSide, removed: set[StatementText], added: set[StatementText]) -> None:
        self.syntax = excerpt.syntax
        self.prefixes = excerpt.prefixes
        self.problems = []
        self.identifiers = {}
        self.atom_orders = excerpt.atom_orders
        self.findings = None
        # Set if the old side is a saved revision.
        self.amended: Amended | None = None
        old.learn(removed, added)
        self.statements = Overlay(old, set(removed), set(added)).as_set()
        self.own = BlockOntology(self.statements, self.prefixes)

    @lazy
    def header(self) -> Header:
        return self.own.header

    def ontology(self, imported: Iterable[StatementText] = ()) -> BlockOntology:
        ontology = BlockOntology(self.statements, self.prefixes, imported)
        ontology.atom_orders = self.atom_orders
        ontology.amended = self.amended
        return ontology

    def for_index(self) -> Collection[StatementText]:
        return self.statements if self.amended is None else self.amended

    def note_problems(self, found: list[Problem], changed: set[StatementText], text: bytes) -> None:
        faults = Faults({}, {})
        faults.change((), changed, self.own.declared_kinds, lambda _: ())
        self.problems = listed_problems(found + fault_problems(faults, self.prefixes, text), text)


def read_by_blocks(first: Path, second: Path, base: str | None) -> Both | None:
    """Returns None if the files have to be read whole, which then also tells of any error."""
    if base is not None and iri_fault(base):
        return None
    try:
        with collector_paused():
            return read_pair(load(first), load(second), str(first), base)
    except (DoubtError, ReadError) as reason:
        _log.debug("%s is read whole: %s", second, reason)
        return None


def read_pair(old_data: bytes, new_data: bytes, old_name: str, base: str | None) -> Both:
    old_problems: list[Problem] = []
    new_problems: list[Problem] = []
    old_data, new_data = unpack(old_data), unpack(new_data)
    if not look_alike(old_data, new_data):
        raise DoubtError("too much changed")
    old_text = decode(old_data, old_problems)
    new_text = decode(new_data, new_problems)
    difference = Difference(Document.of(old_text, base or v.DEFAULT_BASE), new_text)
    gone, come = difference.problems()

    def read_whole() -> set[StatementText]:
        return read_quietly(old_data, old_name, base).statements

    earlier = OldSide(Lookups(difference.old, difference.mentions), read_whole)
    old = BlockReading(difference.before.reading, earlier, set(), set())
    new = BlockReading(difference.after.reading, earlier, difference.removed, difference.added)
    old.note_problems(gone + old_problems, difference.removed, old_text)
    new.note_problems(come + new_problems, difference.added, new_text)
    return Both(old, new, (sorted(difference.removed), sorted(difference.added)))
