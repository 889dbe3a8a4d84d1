"""Saves the versions of a chronicle in a repository."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import NamedTuple

from ...history.locks import refuse_locked, set_lock
from ...history.refs import checked_ref_name
from ...history.save import checked_provenance
from ...history.version_record import Record, as_recorded, record_version, set_head
from ...imports.resolver import resolve_imports
from ...imports.stored import RepositorySource
from ...model.names import one_line
from ...model.ontology import StatementSet
from ...phrases import counted
from ...progress import Progress, silent
from ...store.records import Model, Version, time_text
from ...store.store import Store
from ...syntax.read import read
from ...syntax.reading import Syntax
from ...syntax.write import write
from .chronicle import Chronicle


class Imported(NamedTuple):
    model: Model
    added: int
    present: int

    def __str__(self) -> str:
        there = f"; {self.present:,} were there already" * bool(self.present)
        return f"Saved {counted(self.added, 'version')} in {self.model.name}{there}."


def document_at(chronicle: Chronicle, position: int, syntax: Syntax | None = None) -> tuple[bytes, Syntax]:
    statements = chronicle.statements_at(position)
    has_graphs = any(" GRAPH <" in text or text[0] == "{" for text in statements)
    syntax = syntax or (Syntax.TRIG if has_graphs else Syntax.TURTLE)
    return write(StatementSet(statements, chronicle.prefixes), syntax).whole(), syntax


def _add(store: Store, model: Model, chronicle: Chronicle, position: int, parents: list[Version]) -> Version:
    entry = chronicle.entries[position]
    data, syntax = document_at(chronicle, position)
    name, branch = f"{model.name}{syntax.extension}", checked_ref_name(entry.branch, "branch name")
    record = Record(
        " ".join(parent.id for parent in parents),
        entry.message,
        entry.author,
        time_text(entry.recorded or datetime.now(UTC)),
        None,
        name,
        branch,
        time_text(entry.valid_from),
        checked_ref_name(entry.label, "label") if entry.label else None,
        checked_provenance(entry.origin),
    )
    reading = read(data, name)
    imports = resolve_imports(reading, None, RepositorySource(store))
    version = as_recorded(store, record_version(store, model._key, record, data, reading, imports), record)
    refuse_locked(store, parents[0] if parents else None, version)
    return version


def _move_heads(store: Store, model: Model, versions: list[Version]) -> None:
    """A branch that has gone another way here stays, and the newcomers get one of their own."""
    for version in {each.branch: each for each in versions}.values():
        graph = store.graph(model)
        head = graph.heads.get(version.branch)
        if head is None or head in graph.ancestry(version):
            set_head(store, model._key, version.branch, version._key)
        elif version not in graph.ancestry(head):
            set_head(store, model._key, f"imported/{version.branch}", version._key)
    if store.graph(model).head is None:
        store.database.run("UPDATE model SET branch = ? WHERE key = ?", versions[-1].branch, model._key)


def import_chronicle(store: Store, chronicle: Chronicle, name: str | None, progress: Progress = silent) -> Imported:
    """All or nothing. A version that the model has already, by its origin or its label and content, is passed over."""
    name = name or one_line(chronicle.name).replace("/", "-") or "ontology"
    with store.database.writing():
        model = store.catalogue.model(name) if store.catalogue.matching(name) else store.catalogue.create_model(name)
        graph = store.graph(model)
        before = graph.versions.values()
        known = {key: version for version in before for key in (version.provenance, version.iri) if key}
        dated = {(version.label, version.valid_from): version for version in before}
        versions: list[Version] = []
        for position, entry in enumerate(chronicle.entries):
            progress(f"Saving {entry.number}", position / len(chronicle.entries))
            version = known.get(entry.origin or "") or dated.get((entry.label, entry.valid_from))
            if version is None or set(store.snapshot(version).statements()) != chronicle.statements_at(position):
                parents = versions[-1:] if entry.parents is None else [versions[each] for each in entry.parents]
                head = graph.heads.get(checked_ref_name(entry.branch, "branch name"))
                version = _add(store, model, chronicle, position, parents or ([head] if head else []))
            versions.append(version)
        _move_heads(store, model, versions)
        for entity in chronicle.locked:
            set_lock(store, versions[-1], entity)
        store.operations.check_names()
    present = sum(version.id in graph.versions for version in versions)
    return Imported(model, len(versions) - present, present)
