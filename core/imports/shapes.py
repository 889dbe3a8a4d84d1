"""The statements of those imports that hold SHACL shapes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TypeAlias

from ..errors import ReadError
from ..model.types import StatementText
from .records import Import
from .resolver import outline_of

# By the IRI of the import.
ImportedShapes: TypeAlias = dict[str, Sequence[StatementText]]

# Any document that uses SHACL spells this, and a search for it is far quicker than reading one.
_MARKERS = (b"shacl#", "shacl#".encode("utf-16-le")[:-1], "shacl#".encode("utf-32-le")[:-3])


def may_hold_shapes(data: bytes) -> bool:
    markers = _MARKERS if b"\0" in data[:4] else _MARKERS[:1]
    return any(marker in data for marker in markers)


def shapes_in(imports: Iterable[Import]) -> ImportedShapes:
    found: ImportedShapes = {}
    for record, data in imports:
        if data and may_hold_shapes(data):
            with suppress(ReadError):
                if statements := outline_of(data, record.iri).with_shapes:
                    found[record.iri] = statements
    return found
