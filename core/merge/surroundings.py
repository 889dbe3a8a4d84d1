"""What a merge knows of the files around the ontology."""

from __future__ import annotations

import logging
from collections.abc import Sequence

from ..errors import ReadError
from ..imports.resolver import Import
from ..model.types import StatementText
from ..syntax.read import read_exactly
from .conflicts import Take

_log = logging.getLogger(__name__)


class Surroundings:
    """The imports of each side. Most merges do not need them, so they are read on demand."""

    def __init__(self, our_imports: Sequence[Import] = (), their_imports: Sequence[Import] = ()) -> None:
        self._imports = {Take.OURS: our_imports, Take.THEIRS: their_imports}
        self._documents: dict[bytes, set[StatementText]] = {}

    def imported_by(self, side: Take) -> list[set[StatementText]]:
        """Returns all the statements of each document that a side imports."""
        return [self._statements_in(data, record.iri) for record, data in self._imports[side] if data]

    def _statements_in(self, data: bytes, name: str) -> set[StatementText]:
        if data not in self._documents:
            try:
                self._documents[data] = read_exactly(data, name).statements
            except ReadError as error:
                _log.warning("An import can no longer be read: %s", error.cause)
                self._documents[data] = set()
        return self._documents[data]
