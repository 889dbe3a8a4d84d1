"""Which models hold the instances of which schema."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from ..errors import RepositoryError
from ..store.records import Model, Version, now_text
from ..store.store import Store


class Link(NamedTuple):
    instances: Model
    schema: Model
    # The branch of the schema that the instances follow.
    branch: str
    # Whether a schema change carries over every version of the instances, and not the newest alone.
    every_version: bool


def links(store: Store) -> list[Link]:
    rows = store.database.rows(
        "SELECT model, schema, branch, every_version FROM instance_link WHERE schema IS NOT NULL"
    )
    models = {name: model for model in store.catalogue.models() for name in (model._key, model.iri)} if rows else {}
    return [
        Link(
            models[key],
            models[iri],
            branch if branch in store.graph(models[iri]).heads else models[iri].branch,
            bool(every),
        )
        for key, iri, branch, every in rows
        if key in models and iri in models
    ]


def link_of(store: Store, instances: Model) -> Link | None:
    return next((link for link in links(store) if link.instances._key == instances._key), None)


def links_to(store: Store, schema: Model) -> list[Link]:
    return [link for link in links(store) if link.schema._key == schema._key]


def set_link(store: Store, instances: Model, schema: Model | None, *, every_version: bool = False) -> None:
    """The row stays when a link is lifted, with its time, so that the newest word wins between copies."""
    with store.database.writing():
        if schema and schema._key == instances._key:
            raise RepositoryError(f"{schema.name} cannot be its own schema")
        if schema and (above := link_of(store, schema)):
            raise RepositoryError(f"{schema.name} holds instances of {above.schema.name}, so it cannot be a schema")
        if schema and (below := links_to(store, instances)):
            raise RepositoryError(f"{instances.name} is the schema of {below[0].instances.name}, so it cannot have one")
        values = instances._key, schema and schema.iri, schema.branch if schema else "", every_version, now_text()
        store.database.run("REPLACE INTO instance_link VALUES (?, ?, ?, ?, ?)", *values)


def schema_line(store: Store, link: Link) -> list[Version]:
    graph = store.graph(link.schema)
    return graph.line(graph.heads.get(link.branch))


def holding(line: list[Version], moment: datetime) -> Version:
    """Instances that are older than their schema count under its first version."""
    return next((version for version in reversed(line) if version.valid_from <= moment), line[0])
