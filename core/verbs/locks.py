"""The verbs that lock entities, so that no save, edit or merge may change them."""

from collections.abc import Iterable

from ..history.locks import locks_of, set_lock
from ..model.names import Names
from ..model.types import Iri
from ..store.records import Model
from .source import Source
from .trace import entity_in_history


def set_locks(source: Source, model: Model, names: Iterable[str], *, is_locked: bool = True) -> None:
    """Holds entities as they are in the newest version, or lets them go. If one name fails, none is changed."""
    with source.store.database.writing():
        graph = source.graph(model)
        newest = source.newest(model)
        for name in names:
            set_lock(source.store, newest, entity_in_history(source, graph, name), is_locked=is_locked)


def locked_entities(source: Source, model: Model) -> dict[Iri, str]:
    """Returns each locked entity with its name."""
    names = Names(source.store.snapshot(source.newest(model)))
    return {entity: names(entity) for entity in locks_of(source.store, model)}
