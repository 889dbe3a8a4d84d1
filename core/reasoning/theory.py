"""An ontology together with its imports, which is what is reasoned about."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import lru_cache

from ..imports.resolver import Import
from ..lazy import lazy
from ..syntax.read import read_quietly


@lru_cache(maxsize=16)
def _statements_in(data: bytes, iri: str) -> frozenset[str]:
    """Checking a history meets the same imports again and again."""
    return frozenset(read_quietly(data, iri).statements)


class Theory:
    def __init__(self, own: Collection[str], imports: Sequence[Import] = ()) -> None:
        self.own = own
        self._imports = imports

    @lazy
    def imported(self) -> dict[str, frozenset[str]]:
        return {record.iri: _statements_in(data, record.iri) for record, data in self._imports if data is not None}

    @lazy
    def statements(self) -> set[str]:
        return set(self.own).union(*self.imported.values())

    @property
    def gaps(self) -> list[str]:
        return [f"the import <{record.iri}> is not at hand" for record, data in sorted(self._imports) if data is None]

    def import_with(self, text: str) -> str | None:
        return next((iri for iri, statements in self.imported.items() if text in statements), None)
