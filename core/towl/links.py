"""Which models hold the instances of which schema."""

from __future__ import annotations

from datetime import datetime
from typing import NamedTuple

from ..errors import RepositoryError
from ..store.records import Model, Version, now_text
from ..store.store import Store


class Link(NamedTuple):
    """Says that one model holds instances of another."""

    instances: Model
    schema: Model
    # The branch of the schema that the instances follow.
    branch: str
    # Whether a schema change carries over every version of the instances, and not the newest alone.
    every_version: bool


def links(store: Store) -> list[Link]:
    """Returns the links between models that have not been removed."""
    if not store.has_rows("instance_link"):
        return []
    sql = "SELECT schema, branch, every_version FROM instance_link WHERE model = ?"
    models = {model.iri: model for model in store.catalogue.models()}
    found = []
    for instances in models.values():
        for schema_iri, branch, every_version in store.database.rows(sql, instances):
            schema = models.get(schema_iri)
            if schema is None:
                continue
            # If that branch has been deleted or renamed, they follow the current one.
            followed = branch if branch in store.graph(schema).heads else schema.branch
            found.append(Link(instances, schema, followed, bool(every_version)))
    return found


def link_of(store: Store, instances: Model) -> Link | None:
    """Returns the link from a model to its schema, if it has one."""
    for link in links(store):
        if link.instances.iri == instances.iri:
            return link
    return None


def links_to(store: Store, schema: Model) -> list[Link]:
    return [link for link in links(store) if link.schema.iri == schema.iri]


def links_around(store: Store, model: Model) -> list[Link]:
    """Returns the model's link to its schema, or else the links of its instances to it."""
    if link := link_of(store, model):
        return [link]
    return links_to(store, model)


def schema_of(store: Store, model: Model) -> Model:
    """Returns the model's schema. A model without one is its own."""
    link = link_of(store, model)
    return link.schema if link else model


def set_link(store: Store, instances: Model, schema: Model | None, *, every_version: bool = False) -> None:
    """Links instances to the current branch of a schema, or with None lifts their link."""
    sql = "REPLACE INTO instance_link VALUES (?, ?, ?, ?, ?)"
    with store.database.writing():
        if schema is None:
            # The row stays, with its time, so that the newest word wins between copies of the repository.
            store.database.run(sql, instances, None, "", every_version, now_text())
        else:
            _refuse_chain(store, instances, schema)
            store.database.run(sql, instances, schema.iri, schema.branch, every_version, now_text())


def _refuse_chain(store: Store, instances: Model, schema: Model) -> None:
    if schema.iri == instances.iri:
        raise RepositoryError(f"{schema.name} cannot be its own schema")
    if above := link_of(store, schema):
        raise RepositoryError(f"{schema.name} holds instances of {above.schema.name}, so it cannot be a schema")
    if below := links_to(store, instances):
        raise RepositoryError(f"{instances.name} is the schema of {below[0].instances.name}, so it cannot have one")


def schema_line(store: Store, link: Link) -> list[Version]:
    """Returns the versions of the schema on the branch that the instances follow, oldest first."""
    graph = store.graph(link.schema)
    return graph.line(graph.heads.get(link.branch))


def schema_valid_at(line: list[Version], moment: datetime) -> Version:
    """Returns the version that held at a time. Instances that are older than their schema count under its first."""
    for version in reversed(line):
        if version.valid_from <= moment:
            return version
    return line[0]
