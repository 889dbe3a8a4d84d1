"""A repository, for programs."""

from __future__ import annotations

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ..git import sync as sharing
from ..history import amend as managing
from ..history import branches as branching
from ..history import verify as verifying
from ..history.backups import back_up
from ..history.checkout import write_keeping
from ..history.conversion import Form, version_as
from ..history.dates import moment_of
from ..history.details import Details
from ..history.metadata import metadata_statements, set_metadata
from ..history.refs import resolve
from ..history.reindex import problems_of
from ..imports.stored import stored_imports
from ..reasoning.reasoner import Limits
from ..store.records import Item, Model, Project, Version
from ..syntax.write import syntax_named
from ..verbs import commit
from ..verbs.source import Source as VersionSource
from .diffs import Source
from .edits import consent_to
from .graphs import document_of, to_graph
from .methods.branches import BranchMethods
from .methods.git import GitMethods
from .methods.history_documents import HistoryDocumentMethods
from .methods.merges import MergeMethods
from .methods.reasoning import ReasoningMethods
from .methods.review import ReviewMethods
from .methods.services import ServicesMethods
from .methods.time import TimeMethods
from .methods.towl import TowlMethods

if TYPE_CHECKING:
    import rdflib

_GRAPH_FILE = "graph.ttl"


class Repository(
    BranchMethods,
    GitMethods,
    HistoryDocumentMethods,
    MergeMethods,
    ReasoningMethods,
    ReviewMethods,
    ServicesMethods,
    TimeMethods,
    TowlMethods,
):
    """One `*.ontotrail` file. Get one from `create` or `open`, and close it or use it in a `with` block.

    A `ref` is a Version, or an id or its start, a label, a branch or `@DATE`. A `model` is `name` or `project/name`,
    and is needed only where there are several.
    """

    @classmethod
    def create(cls, path: str | os.PathLike[str]) -> Self:
        return cls(VersionSource.create(Path(path)))

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        return cls(VersionSource.open(Path(path)))

    @classmethod
    def clone(cls, url: str, path: str | os.PathLike[str]) -> Self:
        sharing.clone(url, Path(path))
        return cls.open(path)

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def projects(self) -> list[Project]:
        return self._store.catalogue.projects()

    def models(self) -> list[Model]:
        return self._store.catalogue.models()

    def create_project(self, name: str) -> Project:
        return self._store.catalogue.create_project(name)

    def create_model(self, name: str) -> Model:
        return self._store.catalogue.create_model(name)

    def commit(
        self,
        source: Source,
        message: str = "",
        *,
        label: str | None = None,
        branch: str | None = None,
        model: str | None = None,
        author: str | None = None,
        valid_from: date | str | None = None,
        provenance: str | None = None,
        base: str | None = None,
        check: bool = False,
        drop_data: bool = False,
    ) -> Version:
        """Saves a file or a graph as a new version. A model or branch that is not there is created."""
        moment = moment_of(valid_from) if valid_from else None
        details = Details(
            message,
            label,
            author,
            branch,
            moment,
            provenance=provenance,
            base=base,
            consent=consent_to(drop_data),
            check=Limits() if check else None,
        )
        if isinstance(source, str | os.PathLike):
            return commit.commit(self._source, Path(source), model, details).version
        return commit.commit_document(self._source, document_of(source), _GRAPH_FILE, model, details).version

    def restore(self, ref: Version | str, message: str = "", *, model: str | None = None) -> Version:
        """Saves an old version again as the newest."""
        return commit.restore(self._source, self._version(ref, model), Details(message)).version

    def log(self, *, model: str | None = None) -> list[Version]:
        """The versions of one model, newest first."""
        if model is None and not self.models():
            return []
        return list(reversed(self._store.graph(self._store.catalogue.model(model)).versions.values()))

    def version(self, ref: str, *, model: str | None = None) -> Version:
        return resolve(self._store, ref, model)

    def document(
        self, ref: Version | str, *, model: str | None = None, syntax: str | None = None, enrich: bool = False
    ) -> bytes:
        """Exactly the bytes that were saved, unless another syntax or blank-node enrichment is asked for."""
        form = Form(syntax_named(syntax) if syntax else None, enrich)
        return version_as(self._store, self._version(ref, model), form).data

    def checkout(
        self,
        ref: Version | str,
        path: str | os.PathLike[str],
        *,
        model: str | None = None,
        syntax: str | None = None,
        enrich: bool = False,
    ) -> Path | None:
        """Writes a version to a file. If that held unsaved work, returns the copy that keeps it."""
        return write_keeping(self._store, self.document(ref, model=model, syntax=syntax, enrich=enrich), Path(path))

    def problems(self, ref: Version | str, *, model: str | None = None) -> list[tuple[int | None, str]]:
        """The warnings from reading a version, each with its line if it has one."""
        return [(line, message) for line, message in problems_of(self._store, self._version(ref, model))]

    def imports(self, ref: Version | str, *, model: str | None = None) -> dict[str, bytes | None]:
        """For each import, direct or not, the document that the version was saved with, or None if it was missing."""
        return {record.iri: data for record, data in stored_imports(self._store, self._version(ref, model))}

    def graph(self, ref: Version | str, *, model: str | None = None) -> rdflib.Graph:
        snapshot = self._store.snapshot(self._version(ref, model))
        return to_graph(snapshot.statements(), snapshot.prefixes)

    def commit_patch(
        self, patch: str, message: str = "", *, label: str | None = None, model: str | None = None
    ) -> Version:
        """Saves the newest version with the text of an RDF Patch applied, keeping its layout."""
        target = self._source.model(model)
        return commit.commit_patch(self._source, target, patch.encode(), "the patch", Details(message, label)).version

    def rename(self, item: Item, name: str) -> None:
        """Renames a project or model, or sets a version's label."""
        managing.rename(self._store, item, name)

    def remove(self, item: Item) -> None:
        managing.remove(self._store, item)

    def metadata(self, item: Item) -> rdflib.Graph:
        """The free RDF about a project, model or version, in which `item.iri` names it."""
        return to_graph(metadata_statements(self._store, item))

    def set_metadata(self, item: Item, graph: rdflib.Graph) -> None:
        set_metadata(self._store, item, document_of(graph).decode())

    def undo(self) -> str:
        """Undoes the last change to a name, a branch or metadata, or the last removal, and says which it was."""
        return branching.undo(self._store)

    def verify(self) -> list[str]:
        """What is wrong with the repository. Empty if all is well."""
        return verifying.verify(self._store)

    def backup(self, path: str | os.PathLike[str]) -> Path:
        """Writes a checked copy to a new file, or into a folder, and returns its path."""
        return back_up(self._store, Path(path))
