"""Follows an entity from file to file through a history of folders."""

from __future__ import annotations

from functools import cache, lru_cache

from ..diff.broken_text import BrokenText
from ..diff.folders import comparison_of
from ..model.modules import Module
from ..model.names import printable
from ..model.types import Iri, StatementText
from ..store.records import Version
from ..store.store import Store
from . import impacts
from .changes import Answers, Change, ChangeKind
from .naming import DEFAULT_NAMING, Naming
from .review import Review

_MOST_REMEMBERED = 16


class FileTracer:
    """A whole step of the history is compared only if a file says something else of the entity than before."""

    def __init__(self, store: Store, answers: Answers) -> None:
        self._store = store
        self._answers = answers
        self._modules = cache(store.modules)
        self.review = lru_cache(_MOST_REMEMBERED)(self._compare)

    def relocates(self, entity: Iri, parent: Version, version: Version) -> bool:
        if not self._differs_in_a_file(entity, parent, version):
            return False
        return entity in self.review(parent, version, DEFAULT_NAMING).relocated

    def changes(self, entity: Iri, parent: Version, version: Version, naming: Naming) -> list[Change]:
        """Tells what a version did to an entity, if its files had a part in that."""
        if not self._differs_in_a_file(entity, parent, version):
            return []
        review = self.review(parent, version, naming)
        for file in review.unreadable:
            if entity in file.terms:
                path = printable(file.fault.file)
                summary = f"found in {path}, which could not be read before"
                if file.side == "new":
                    summary = f"seems to lie in {path}, which cannot be read"
                return [Change(ChangeKind.RELOCATED, entity, (), summary, impacts.SAME_STATEMENTS)]
        return review.changes(entity)

    def seems_to_hide(self, entity: Iri, version: Version) -> bool:
        """Tells whether a file of the version that cannot be read seems to describe the entity."""
        return any(module.fault and BrokenText(module.data).describes(entity) for module in self._modules(version))

    def _compare(self, parent: Version, version: Version, naming: Naming) -> Review:
        old = self._store.snapshot(parent)
        new = self._store.snapshot(version)
        return Review(comparison_of(old, new), naming.names(old, new), self._answers)

    def _differs_in_a_file(self, entity: Iri, parent: Version, version: Version) -> bool:
        if not (parent.is_folder and version.is_folder):
            return parent.is_folder or version.is_folder
        before, after = self._modules(parent), self._modules(version)
        return _places(entity, before, unlike=after) != _places(entity, after, unlike=before)


def _places(entity: Iri, modules: list[Module], unlike: list[Module]) -> dict[str, set[StatementText]]:
    """Returns what each file says of an entity, leaving out the files that are the same among `unlike`."""
    unchanged = {(module.path, module.reading_id) for module in unlike}
    places = {}
    for module in modules:
        if (module.path, module.reading_id) not in unchanged and module.ontology.describes(entity):
            places[module.path] = set(module.ontology.about(entity))
    return places
