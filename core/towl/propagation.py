"""Gives the instance models of a schema, and its annotations, the versions that match a new version of it."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..edit import documents
from ..edit.documents import bring_into_file
from ..errors import ConsentError, RepositoryError
from ..history.details import Carried, Details
from ..history.refs import resolve
from ..history.save import save_rewritten
from ..history.transaction import Transaction, transaction
from ..hooks import Consent, SavePoint
from ..imports.stored import stored_imports
from ..model.lookup import Lookup
from ..store.records import Model, Version
from ..store.store import Store
from .annotation_sets import add_annotation_set, current_annotations, next_location
from .links import Link, holding, link_of, links_to, schema_line
from .migration import Migrated, Migration
from .targets import followed


class Propagation:
    """Call it inside the write that saves the schema."""

    def __init__(self, current: Transaction, consent: Consent) -> None:
        self._store, self._files, self._consent, self._is_dry = current.store, current, consent, current.is_dry_run
        self.carried: list[Carried] = []

    def __call__(self, schema: Version, known: Mapping[str, str] | None = None) -> None:
        store, model = self._store, self._store.model_of(schema)
        graph, annotations = store.graph(model), current_annotations(store, model)
        links = [link for link in links_to(store, model) if graph.heads.get(link.branch) == schema]
        if not (links or any(annotations)):
            return
        line = graph.line(schema)
        migration = Migration(store, line, known)
        plans = [
            (link, each)
            for link in links
            if self._consent is not Consent.LEAVE
            for each in self._plan(link, line, migration)
        ]
        self._ask(plans)
        heads = {link.instances._key: store.graph(link.instances).head for link in links}
        for link, migrated in plans:
            self._save(link, schema, migrated, migration, is_last=migrated.source == heads[link.instances._key])
        if line[1:] and graph.head == schema and any(annotations):
            moved = followed(
                annotations, Lookup(store.snapshot(line[-2])), Lookup(migration.schema), migration.successor
            )
            if moved != annotations:
                add_annotation_set(store, model, moved, valid_from=schema.valid_from)

    def _plan(self, link: Link, line: list[Version], migration: Migration) -> list[Migrated]:
        graph = self._store.graph(link.instances)
        if graph.head is None:
            return []
        under = holding(line, graph.head.valid_from)
        if link.every_version and under != line[-1]:
            return [migration.of(each) for each in graph.line(graph.head) if holding(line, each.valid_from) == under]
        return [each for each in [migration.of(graph.head)] if each.is_changed]

    def _ask(self, plans: list[tuple[Link, Migrated]]) -> None:
        is_risky = any(each.losses or each.guesses for _, each in plans)
        if (
            not self._is_dry
            and plans
            and (self._consent is Consent.NOTHING or (is_risky and self._consent is Consent.RENAMES))
        ):
            raise ConsentError(
                "\n".join(["this changes the instances too:", *(summary(link, each) for link, each in plans)])
            )

    def _save(self, link: Link, schema: Version, migrated: Migrated, migration: Migration, *, is_last: bool) -> None:
        store, source, graph = self._store, migrated.source, self._store.graph(link.instances)
        assert graph.head
        before, name = store.document(source), source.file_name
        rewritten = documents.holding(before, migrated.draft, source.base)
        if is_numbered := bool(re.search(r"_V\d+\.\w+$", name)):
            name = next_location(name, {each.file_name for each in graph.versions.values()})
        label = name.rpartition(".")[0] if is_numbered and source.label else None
        details = Details(
            f"Carry {source.name} over to {link.schema.name} {schema.name}",
            None if any(label == each.label for each in graph.versions.values()) else label,
            schema.author,
            valid_from=max(schema.valid_from, graph.head.valid_from),
            provenance=source.iri,
            skipped_hooks=tuple(SavePoint),
        )
        # The schema that it imports is now the new one.
        imports = [
            each for each in stored_imports(store, source) if each.record.iri not in migration.schema.header.names
        ]
        saved = save_rewritten(store, link.instances, [graph.head], rewritten, name, imports, details)
        if is_last and (path := link.instances.working_file) and path.is_file():
            bring_into_file(self._files, path, before, rewritten.data, source.base, migrated.draft.renames)
        self._files.leave_working_file(link.instances)
        self.carried.append(Carried(saved.version, summary(link, migrated)))


def summary(link: Link, migrated: Migrated) -> str:
    lines = migrated.lines or ["nothing in it changes"]
    return "\n".join([f"{link.instances.name}, from {migrated.source.name}:", *(f"  {line}" for line in lines)])


def catch_up(store: Store, model: Model, consent: Consent, *, is_dry: bool = False) -> list[Carried]:
    """For a schema that changed without its instances, as in a merge. `model` is the schema or one of them."""
    own = link_of(store, model)
    links = [own] if own else links_to(store, model)
    if not links:
        raise RepositoryError(f"no instances are linked to {model.name}")
    with transaction(store, is_dry_run=is_dry) as current:
        propagation = Propagation(current, consent)
        for head in dict.fromkeys(each for link in links for each in schema_line(store, link)[-1:]):
            propagation(head)
    return propagation.carried


def viewed_under(store: Store, version: Version, schema_ref: str | None) -> tuple[bytes, Migrated]:
    """An old version of instances as it would be under a newer schema, by default the newest."""
    model = store.model_of(version)
    link = link_of(store, model)
    if link is None or not (line := schema_line(store, link)):
        raise RepositoryError(f"{model.name} is not linked to a schema")
    if schema_ref:
        line = store.graph(link.schema).line(resolve(store, schema_ref, f"{link.schema.project}/{link.schema.name}"))
    migrated = Migration(store, line).of(version)
    return documents.holding(store.document(version), migrated.draft, version.base).data, migrated
