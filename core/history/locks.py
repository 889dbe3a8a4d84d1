"""Entities that are Always True: no save, edit or merge may change what is said of them."""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import LockedError, NotFoundError
from ..model.names import Names, one_line
from ..model.ontology import Ontology
from ..model.renderer import Renderer
from ..phrases import listed, shortened
from ..store.records import Model, Version, now_text, row_key
from ..store.store import Store


def locks_of(store: Store, model: Model | int) -> dict[str, str]:
    """Each locked entity, with the id of the version that it is held at."""
    return dict(store.database.rows("SELECT entity, version FROM lock WHERE model = ? AND version IS NOT NULL", model))


def set_lock(store: Store, version: Version, entity: str, *, is_locked: bool = True) -> None:
    """The row stays when a lock is lifted, with its time, so that the newest word wins between copies."""
    snapshot = store.snapshot(version)
    if is_locked and not snapshot.describes(entity):
        raise NotFoundError(f"{version.name} says nothing of {Names(snapshot)(entity)}, so there is nothing to lock")
    values = version._model, entity, version.id if is_locked else None, now_text()
    store.database.run("REPLACE INTO lock VALUES (?, ?, ?, ?)", *values)


def held_statements(store: Store, model: Model | int) -> dict[str, set[str]]:
    versions = store.graph(store.catalogue.model_with_key(row_key(model))).versions
    locks = locks_of(store, model).items()
    return {
        entity: set(store.snapshot(versions[id_]).about(entity) if id_ in versions else ()) for entity, id_ in locks
    }


def locked_change(entity: str, old: Ontology, new: Ontology) -> str:
    names = Names(old, new)
    before, after, renderer = set(old.about(entity)), set(new.about(entity)), Renderer(names, old.kinds)
    edits = [
        f"{verb} “{shortened(one_line(str(renderer.line(text, entity))), 100)}”"
        for verb, texts in (("remove", before - after), ("add", after - before))
        for text in sorted(texts)
    ]
    return f"{names(entity)} is locked, and this would {listed(edits)}"


def broken_locks(store: Store, model: Model | int, old: Ontology, new: Ontology) -> Iterator[str]:
    """A branch that began before the lock may keep what it has, or come round to what is held."""
    for entity, held in held_statements(store, model).items():
        if set(new.about(entity)) not in (set(old.about(entity)), held or None):
            yield locked_change(entity, old, new)


def refuse_locked(store: Store, parent: Version | None, version: Version) -> None:
    if parent and locks_of(store, version._model):
        broken = list(broken_locks(store, version._model, store.snapshot(parent), store.snapshot(version)))
        if broken:
            raise LockedError("; ".join(broken[:5]))
