"""Rows name a category or attribute as it was called when they were written. This follows it through renames."""

from __future__ import annotations

from functools import cache
from itertools import pairwise

from ..model.types import Iri
from ..review.notes import rename_answers
from ..review.stored import review_of
from ..store.records import Model, Version
from ..store.store import Store
from ..store.versions import VersionGraph


def terms_at(store: Store, graph: VersionGraph, version: Version) -> dict[int, Iri]:
    """Returns the IRI that each stored term has in a version, by its key."""
    follower = _RenameFollower(store, graph, version)
    first_version = graph.line(version)[0]
    terms = {}
    for key, term, id_ in store.database.rows(
        "SELECT key, iri, version FROM service_term WHERE model = ?", graph.model
    ):
        terms[key] = follower.follow(term, graph.versions.get(id_, first_version))
    return terms


def term_key(store: Store, model: Model | int, term: Iri, version_id: str) -> int:
    """Returns the key of a term as it was called in a version, first storing it if need be."""
    values = (model, term, version_id)
    store.database.run("INSERT OR IGNORE INTO service_term (model, iri, version) VALUES (?, ?, ?)", *values)
    key: int = store.database.value("SELECT key FROM service_term WHERE model = ? AND iri = ? AND version = ?", *values)
    return key


class _RenameFollower:
    """Carries terms from any version to one target version."""

    def __init__(self, store: Store, graph: VersionGraph, target: Version) -> None:
        self._store = store
        self._graph = graph
        self._target_line = graph.line(target)
        self._index = store.index(graph.model)
        self._confirmed = [pair for pair, is_confirmed in rename_answers(store, graph.model).items() if is_confirmed]
        self._snapshot = cache(store.snapshot)
        self._renaming = cache(
            lambda old, new: review_of(store, graph.model, self._snapshot(old), self._snapshot(new)).renaming
        )

    def follow(self, term: Iri, start: Version) -> Iri:
        """Goes back from `start` to where the two lines part, and then forward to the target."""
        start_line = self._graph.line(start)
        shared = sum(one == other for one, other in zip(start_line, self._target_line, strict=False))
        fork = max(shared - 1, 0)
        for new, old in pairwise(reversed(start_line[fork:])):
            if self._is_in(term, new) and not self._is_in(term, old):
                term = self._renaming(old, new).backward(term)
        for old, new in pairwise(self._target_line[fork:]):
            if self._is_in(term, old) and not self._is_in(term, new):
                term = self._successor(term, old, new)
        return term

    def _is_in(self, term: Iri, version: Version) -> bool:
        """Tells whether a version has a term. One that was merged into another is left behind as deprecated."""
        has_successor = any(old == term for old, _ in self._confirmed)
        if has_successor and self._snapshot(version).is_deprecated(term):
            return False
        return self._index.numbers_about(term).intersect(self._store.numbers(version))

    def _successor(self, term: Iri, old: Version, new: Version) -> Iri:
        for before, after in self._confirmed:
            if before == term and self._is_in(after, new):
                return after
        successor: Iri = self._renaming(old, new).forward(term)
        return successor
