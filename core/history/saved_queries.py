"""Queries that are kept with a model, and shared with it."""

from typing import NamedTuple

from ..store.catalogue import checked_name
from ..store.records import Model, now_text
from ..store.store import Store


class SavedQuery(NamedTuple):
    language: str
    text: str


def saved_queries(store: Store, model: Model | int) -> dict[str, SavedQuery]:
    sql = "SELECT name, language, source FROM saved_query WHERE model = ? AND source IS NOT NULL ORDER BY name"
    return {name: SavedQuery(language, text) for name, language, text in store.database.rows(sql, model)}


def save_query(store: Store, model: Model | int, name: str, query: SavedQuery | None) -> None:
    """None forgets it. The row stays, with its time, so that the newest word wins between copies."""
    language, text = query or ("", None)
    values = model, checked_name(name, "query"), language, text and text.encode(errors="replace").decode(), now_text()
    store.database.run("REPLACE INTO saved_query VALUES (?, ?, ?, ?, ?)", *values)
