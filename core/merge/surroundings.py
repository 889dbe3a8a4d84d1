"""What a merge knows of the files around the ontology."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ReadError
from ..imports.resolver import Import
from ..lazy import lazy
from ..model.parts import bare
from ..model.types import StatementText
from ..modules.id_ranges import IdRange, ranges_of
from ..syntax.read import read_exactly

if TYPE_CHECKING:
    from .conflicts import Finding
    from .rename_propagation import Aligned
    from .sides import Edits

_log = logging.getLogger(__name__)


class Surroundings:
    """The imports of each side, and the user's id ranges. Most merges need neither, so they are read on demand."""

    def __init__(
        self,
        our_imports: Sequence[Import] = (),
        their_imports: Sequence[Import] = (),
        *,
        has_own_imports: bool = True,
        folder: Path | None = None,
        user: Callable[[], str] = str,
        line_merge: Callable[[], set[StatementText]] = set,
        is_obo: Callable[[], bool] = bool,
        file_findings: Callable[[Edits, Aligned, list[Finding]], list[Finding]] | None = None,
    ) -> None:
        """`has_own_imports` is false if the imports of both sides were found in one folder, as it is now.

        `folder` holds the ontology's file, and `user` gives the name of whoever merges. `line_merge` gives the
        axioms that a merge of the documents by their lines comes to, and `is_obo` tells whether they are all in OBO.
        In a merge of folders, `file_findings` revises the findings in the light of where statements lie.
        """
        self._our_imports = our_imports
        self._their_imports = their_imports
        self._has_own_imports = has_own_imports
        self._folder = folder
        self._user = user
        self._line_merge = line_merge
        self.is_obo = is_obo
        self.file_findings = file_findings
        self._documents: dict[bytes, set[StatementText]] = {}

    @lazy
    def id_ranges(self) -> list[IdRange]:
        if self._folder is None:
            return []
        return ranges_of(self._user(), self._folder)

    @lazy
    def _merged_by_lines(self) -> set[StatementText]:
        return self._line_merge()

    def is_merged_by_lines(self, axiom: StatementText) -> bool:
        return axiom in self._merged_by_lines

    def imported_statements(self) -> set[StatementText]:
        """Returns all the statements of the documents that either side imports."""
        return self._statements_in([*self._our_imports, *self._their_imports])

    def moved_into_imports(self, axioms: Sequence[StatementText]) -> list[StatementText]:
        """Returns those of the axioms that one side imports, and that the other is not known to import."""
        if self._has_own_imports and self._our_imports == self._their_imports:
            return []
        ours = set(map(bare, self._statements_in(self._our_imports)))
        theirs = set(map(bare, self._statements_in(self._their_imports)))
        imported = ours ^ theirs if self._has_own_imports else ours | theirs
        return [axiom for axiom in axioms if axiom in imported]

    def _statements_in(self, imports: Sequence[Import]) -> set[StatementText]:
        statements: set[StatementText] = set()
        for record, data in imports:
            if not data:
                continue
            if data not in self._documents:
                self._documents[data] = _read(data, record.iri)
            statements |= self._documents[data]
        return statements


def _read(data: bytes, name: str) -> set[StatementText]:
    try:
        return read_exactly(data, name).statements
    except ReadError as error:
        _log.warning("An import can no longer be read: %s", error.cause)
        return set()
