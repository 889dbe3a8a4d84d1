"""A revision that is split into blocks and left unread. Others are read by their difference from it."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.modules import Module
from ..model.types import StatementText
from ..store.amended import Amended
from ..store.snapshot import Snapshot
from ..syntax import search
from ..syntax.archives import unpack
from ..syntax.charsets import decode
from ..syntax.profile import Faults
from ..syntax.read import read_quietly, reading_with
from ..syntax.reading import Problem, Reading
from ..syntax.registry import Syntax
from .difference import Difference
from .document import Document
from .lookups import Lookups
from .mentions import Mentions
from .ontology import OldSide
from .pair import BlockReading
from .regions import look_alike
from .spellings import DoubtError

# An edit reads its document before and after, and each of them more than once.
_DIFFERENCES_KEPT = 3


class _Compared(NamedTuple):
    text: bytes
    difference: Difference


class Origin:
    """Raises DoubtError or ReadError wherever the whole has to be read."""

    def __init__(self, text: bytes, base: str) -> None:
        self.text = text
        self._blocks = Document.of(text, base)
        if _may_have_rules(text, self._blocks.syntax):
            raise DoubtError("only reading all of it gives the order of the atoms in its rules")
        self._mentions = Mentions(self._blocks)
        self._lookups = Lookups(self._blocks, self._mentions)
        self._compared: deque[_Compared] = deque(maxlen=_DIFFERENCES_KEPT)

    def read(self, text: bytes) -> tuple[Reading, Faults]:
        """Returns the reading of a revision that is much like this, and what is outside OWL 2 DL in it."""
        raise NotImplementedError

    def _difference(self, text: bytes) -> Difference:
        for compared in self._compared:
            if compared.text == text:
                return compared.difference
        if not look_alike(self.text, text):
            raise DoubtError("too much changed")
        difference = Difference(self._blocks, text, self._mentions)
        self._compared.append(_Compared(text, difference))
        return difference


class SavedOrigin(Origin):
    """Its statements and warnings are in the index, so each reading is just as if the whole had been read."""

    def __init__(self, module: Module, text: bytes, base: str) -> None:
        if module.findings is None and module.problems:
            raise DoubtError("the index does not say what its warnings came from")
        super().__init__(text, base)
        self._module = module
        snapshot = module.ontology
        assert isinstance(snapshot, Snapshot)
        self._snapshot = snapshot
        self._side = OldSide(self._lookups, lambda: set(snapshot.statements()), snapshot)

    def read(self, text: bytes) -> tuple[Reading, Faults]:
        snapshot = self._snapshot
        difference = self._difference(text)
        difference.require_alike(Syntax(self._module.syntax))
        removed, added = difference.removed, difference.added
        gone, unknown = snapshot.index.known_numbers(removed)
        known_added, _ = snapshot.index.known_numbers(added)
        if unknown or not gone.issubset(snapshot.numbers) or known_added.intersect(snapshot.numbers):
            raise DoubtError("the excerpts disagree with the index")

        warnings, faults = self._findings()
        reading = BlockReading(difference.after.reading, self._side, removed, added)
        reading.amended = Amended(snapshot.index, snapshot.numbers - gone, added, reading.own.statements)
        reading.problems = difference.problems_after(warnings)
        faults.change(removed, added, reading.own.declared_kinds, reading.own.statements_naming)
        return reading, faults

    def _findings(self) -> tuple[list[Problem], Faults]:
        if self._module.findings is None:
            return [], Faults({}, {})
        warnings, punned, outside_dl = self._module.findings
        return [Problem(*warning) for warning in warnings], Faults(dict(punned), dict(outside_dl))


class FileOrigin(Origin):
    """Nothing is known of the blocks that the revisions share, so its readings have no warnings."""

    def __init__(self, data: bytes, name: str, base: str) -> None:
        super().__init__(plainly_decoded(data), base)
        if self._blocks.syntax is Syntax.N_TRIPLES:
            raise DoubtError("only reading all of it tells N-Triples from its relatives")

        def read_whole() -> set[StatementText]:
            with reading_with(None):
                return read_quietly(data, name, base).statements

        self._side = OldSide(self._lookups, read_whole)

    def read(self, text: bytes) -> tuple[Reading, Faults]:
        difference = self._difference(text)
        difference.require_alike(self._blocks.syntax)
        # This refuses the warnings that may come from a fault which spans several blocks.
        difference.problems()
        reading = BlockReading(difference.after.reading, self._side, difference.removed, difference.added)
        return reading, Faults({}, {})


def plainly_decoded(data: bytes) -> bytes:
    problems: list[Problem] = []
    text = decode(unpack(data), problems)
    if problems:
        raise DoubtError("its encoding is doubtful")
    return text


def _may_have_rules(text: bytes, syntax: Syntax) -> bool:
    if syntax is Syntax.MANCHESTER:
        return b"rule:" in text.lower()
    if syntax.spec.only_axioms or syntax is Syntax.OBO:
        return search.holds(text, b"DLSafeRule")
    return search.holds(text, v.swrl.iri.encode())
