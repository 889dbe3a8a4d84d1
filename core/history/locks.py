"""Locked entities: no save, edit or merge may change what is said of them."""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import LockedError, NotFoundError
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..model.types import Iri, StatementText
from ..phrases import listed, shortened
from ..store.records import Model, Version, now_text
from ..store.store import Store

_MOST_NAMED = 5
_LONGEST_QUOTE = 100


def locks_of(store: Store, model: Model) -> dict[Iri, str]:
    """Returns each locked entity, with the id of the version that it is held at."""
    return dict(store.database.rows("SELECT entity, version FROM lock WHERE model = ? AND version IS NOT NULL", model))


def set_lock(store: Store, version: Version, entity: Iri, *, is_locked: bool = True) -> None:
    """Holds an entity as it is in a version, or lets it go.

    The row stays when a lock is lifted, with its time, so that the newer change wins when two copies are shared.
    """
    held_at = None
    if is_locked:
        snapshot = store.snapshot(version)
        if not snapshot.describes(entity):
            name = Names(snapshot)(entity)
            raise NotFoundError(f"{version.name} says nothing of {name}, so there is nothing to lock")
        held_at = version.id
    store.database.run("REPLACE INTO lock VALUES (?, ?, ?, ?)", store.model_of(version), entity, held_at, now_text())


def held_statements(store: Store, model: Model) -> dict[Iri, set[StatementText]]:
    """Returns what must be said of each locked entity. That is empty if the lock's version has been removed."""
    versions = store.graph(model).versions
    held: dict[Iri, set[StatementText]] = {}
    for entity, version_id in locks_of(store, model).items():
        held[entity] = set()
        if version_id in versions:
            held[entity].update(store.snapshot(versions[version_id]).about(entity))
    return held


def locked_change(entity: Iri, old: Ontology, new: Ontology) -> str:
    """Says, for an error message, how a locked entity would change."""
    names = Names(old, new)
    renderer = Renderer(names, old.kinds)
    before = set(old.about(entity))
    after = set(new.about(entity))
    edits = []
    for verb, statements in (("remove", before - after), ("add", after - before)):
        for statement in sorted(statements):
            line = one_line(str(renderer.line(statement, entity)))
            edits.append(f"{verb} “{shortened(line, _LONGEST_QUOTE)}”")
    return f"{names(entity)} is locked, and this would {listed(edits)}"


def broken_locks(store: Store, model: Model, old: Ontology, new: Ontology) -> Iterator[str]:
    """Describes each lock that a change breaks.

    A branch that began before the lock may keep what it has, or change to what the lock holds.
    """
    for entity, held in held_statements(store, model).items():
        after = set(new.about(entity))
        is_unchanged = after == set(old.about(entity))
        is_as_held = bool(held) and after == held
        if not is_unchanged and not is_as_held:
            yield locked_change(entity, old, new)


def refuse_locked(store: Store, parent: Version | None, version: Version) -> None:
    """Raises an error if a new version changes a locked entity."""
    if parent is None or not store.has_rows("lock"):
        return
    model = store.model_of(version)
    if not locks_of(store, model):
        return
    broken = list(broken_locks(store, model, store.snapshot(parent), store.snapshot(version)))
    if broken:
        raise LockedError("; ".join(broken[:_MOST_NAMED]))
