"""Renames and removes projects, models and versions, as operations that can be undone."""

from ..store.catalogue import checked_name
from ..store.operations import Edit
from ..store.records import Item, Version, kind_of
from ..store.store import Store
from .refs import checked_ref_name


def rename(store: Store, item: Item, name: str) -> None:
    description = f"Rename {kind_of(item)} {item.name} to {name.strip() or 'nothing'}"
    store.operations.apply(description, name_edit(item, name))


def remove(store: Store, item: Item) -> None:
    store.operations.apply(f"Remove {kind_of(item)} {item.name}", Edit(kind_of(item), item, "removed", 1))


def name_edit(item: Item, name: str) -> Edit:
    """Returns the edit that gives an item a name. A version's name is its label, which an empty one takes off."""
    if not isinstance(item, Version):
        return Edit(kind_of(item), item, "name", checked_name(name, kind_of(item)))
    if not name.strip():
        return Edit("version", item, "label", None)
    return Edit("version", item, "label", checked_ref_name(name, "label"))
