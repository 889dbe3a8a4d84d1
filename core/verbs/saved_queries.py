"""The verbs for the queries that are kept with a model."""

from ..errors import NotFoundError
from ..history import saved_queries as stored
from ..history.saved_queries import SavedQuery
from ..query.question import language_named
from ..store.records import Model
from .source import Source

__all__ = ["SavedQuery", "forget_query", "save_query", "saved_queries", "saved_query"]


def saved_queries(source: Source, model: Model) -> dict[str, SavedQuery]:
    return stored.saved_queries(source.store, model)


def saved_query(source: Source, model: Model, name: str) -> SavedQuery:
    query = saved_queries(source, model).get(name)
    if query is None:
        raise NotFoundError(f"there is no saved query {name!r}; 'ontotrail-cli queries' lists them")
    return query


def save_query(source: Source, model: Model, name: str, query: SavedQuery) -> None:
    """Keeps a query, in place of any that has the same name."""
    language_named(query.language)
    stored.save_query(source.store, model, name, query)


def forget_query(source: Source, model: Model, name: str) -> None:
    if name not in saved_queries(source, model):
        raise NotFoundError(f"there is no saved query {name!r}")
    stored.save_query(source.store, model, name, None)
