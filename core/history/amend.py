"""Renaming, re-dating and removing. Each is logged and can be undone."""

from datetime import datetime

from ..store.catalogue import checked_name
from ..store.operations import Edit
from ..store.records import Item, Version, time_text
from ..store.store import Store
from .metadata import checked_metadata, table_of
from .refs import checked_ref_name
from .save import checked_provenance


def _naming(item: Item, name: str) -> Edit:
    if isinstance(item, Version):
        return Edit("version", item._key, "label", checked_ref_name(name, "label") if name.strip() else None)
    return Edit(table_of(item), item._key, "name", checked_name(name, table_of(item)))


def rename(store: Store, item: Item, name: str) -> None:
    """A version's name is its label, and an empty one takes the label off."""
    store.operations.apply(f"Rename {table_of(item)} {item.name} to {name.strip() or 'nothing'}", _naming(item, name))


def remove(store: Store, item: Item) -> None:
    """Hides the item and keeps its data."""
    store.operations.apply(f"Remove {table_of(item)} {item.name}", Edit(table_of(item), item._key, "removed", 1))


def amend(
    store: Store,
    item: Item,
    *,
    name: str | None = None,
    metadata: str | None = None,
    valid_from: datetime | None = None,
    provenance: str | None = None,
) -> None:
    """Changes what is given, as one step to undo. The last two are for versions."""
    table, edits = table_of(item), []
    if name is not None:
        edits.append(_naming(item, name))
    if metadata is not None:
        edits.append(Edit(table, item._key, "metadata", checked_metadata(metadata)))
    if valid_from is not None:
        edits.append(Edit(table, item._key, "valid_from", time_text(valid_from)))
    if provenance is not None:
        edits.append(Edit(table, item._key, "provenance", checked_provenance(provenance)))
    store.operations.apply(f"Edit {table} {item.name}", *edits)
