"""Queries that are kept with a model, and shared with it."""

from typing import NamedTuple

from ..store.catalogue import checked_name
from ..store.records import Model, now_text
from ..store.store import Store


class SavedQuery(NamedTuple):
    """The language is plain text, since a shared repository may hold one that this release lacks."""

    language: str
    text: str


def saved_queries(store: Store, model: Model) -> dict[str, SavedQuery]:
    """Returns a model's queries by name, in the order of their names."""
    sql = "SELECT name, language, source FROM saved_query WHERE model = ? AND source IS NOT NULL ORDER BY name"
    return {name: SavedQuery(language, text) for name, language, text in store.database.rows(sql, model)}


def save_query(store: Store, model: Model, name: str, query: SavedQuery | None) -> None:
    """Keeps a query under a name, or with None forgets it.

    The row of a forgotten query stays, with its time, so that the newer change wins when two copies are shared.
    """
    language = ""
    text = None
    if query is not None:
        language = query.language
        # Standard input can hold bytes that are no text, which SQLite cannot store.
        text = query.text.encode(errors="replace").decode()
    name = checked_name(name, "query")
    store.database.run("REPLACE INTO saved_query VALUES (?, ?, ?, ?, ?)", model, name, language, text, now_text())
