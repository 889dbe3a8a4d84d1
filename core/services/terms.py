"""Rows name a category or attribute as it was called when they were written. This follows it through renames."""

from __future__ import annotations

from functools import cache
from itertools import pairwise

from ..history.revert import review_of
from ..review.notes import rename_answers
from ..store.records import Version
from ..store.store import Store
from ..store.versions import VersionGraph


def terms_at(store: Store, graph: VersionGraph, version: Version) -> dict[int, str]:
    """By key, the IRI that each stored term has in a version."""
    model, line = graph.model._key, graph.line(version)
    index, snapshot = store.index(model), cache(store.snapshot)
    answers = [pair for pair, is_confirmed in rename_answers(store, model).items() if is_confirmed]
    renaming = cache(lambda old, new: review_of(store, model, snapshot(old), snapshot(new)).renaming)

    def is_there(term: str, at: Version) -> bool:
        is_merged = any(old == term for old, _ in answers) and snapshot(at).is_deprecated(term)
        return index.numbers_about(term).intersect(store.numbers(at)) and not is_merged

    def forward(term: str, old: Version, new: Version) -> str:
        given = (after for before, after in answers if before == term and is_there(after, new))
        return next(given, None) or renaming(old, new).forward(term)

    def follow(term: str, start: Version) -> str:
        own = graph.line(start)
        shared = sum(one == other for one, other in zip(own, line, strict=False))
        for new, old in pairwise(reversed(own[max(shared - 1, 0) :])):
            if is_there(term, new) and not is_there(term, old):
                term = renaming(old, new).backward(term)
        for old, new in pairwise(line[max(shared - 1, 0) :]):
            if is_there(term, old) and not is_there(term, new):
                term = forward(term, old, new)
        return term

    rows = store.database.rows("SELECT key, iri, version FROM service_term WHERE model = ?", model)
    return {key: follow(term, graph.versions.get(id_, line[0])) for key, term, id_ in rows}


def term_key(store: Store, model: int, term: str, version: str) -> int:
    store.database.run(
        "INSERT OR IGNORE INTO service_term (model, iri, version) VALUES (?, ?, ?)", model, term, version
    )
    key: int = store.database.value(
        "SELECT key FROM service_term WHERE model = ? AND iri = ? AND version = ?", model, term, version
    )
    return key
