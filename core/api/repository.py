"""A repository, for programs."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ..errors import ArgumentError
from ..history.dates import moment_of
from ..history.details import Details, Saved
from ..reasoning.limits import Limits
from ..store.records import Item, Model, Project, Version
from ..syntax.registry import syntax_named
from ..verbs import checkout, commit, imports, maintenance, models, sharing
from ..verbs.output import WrittenFolder
from ..verbs.source import Source as VersionSource
from ..verbs.statements import statements_as_written
from ..verbs.undo import undo
from ..verbs.version_search import VersionSearch, search_versions
from .arguments import is_yes, methods_explain_arguments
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

_log = logging.getLogger(__name__)
_GRAPH_FILE = "graph.ttl"


@methods_explain_arguments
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
    def clone(cls, url: str, path: str | os.PathLike[str], *, checkout: bool = False) -> Self:
        """Clones a repository that was pushed to a git remote, or with `checkout` any git repository into a folder."""
        if is_yes(checkout, "checkout"):
            sharing.clone_checkout(url, Path(path))
        else:
            sharing.clone(url, Path(path))
        return cls.open(path)

    def close(self) -> None:
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def projects(self) -> list[Project]:
        return self._source.projects()

    def models(self) -> list[Model]:
        return self._source.models()

    def create_project(self, name: str) -> Project:
        return models.create_project(self._source, name)

    def create_model(self, name: str) -> Model:
        return models.create_model(self._source, name)

    def commit(
        self,
        source: str | os.PathLike[str] | rdflib.Graph | None = None,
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
        allow_broken: bool = False,
        only: Iterable[str] | None = None,
    ) -> Version:
        """Saves a file, a folder or a graph as a new version. A model or branch that is not there is created.

        A checkout needs no `source`, and makes a git commit. `only` saves just the changes with these ids.
        """
        details = Details(
            message=message,
            label=label,
            author=author,
            branch=branch,
            valid_from=moment_of(valid_from) if valid_from else None,
            provenance=provenance,
            base=base,
            allows_broken=is_yes(allow_broken, "allow_broken"),
            tells_faults=True,
            check=Limits() if check else None,
            consent=consent_to(drop_data),
        )
        if source is None and not self._source.is_checkout:
            raise ArgumentError("commit: say which file, folder or graph is to be saved")
        if source is None:
            source = self._source.path
        if only is not None:
            if not isinstance(source, str | os.PathLike):
                raise ArgumentError("commit: changes can be chosen of a file or a folder, and not of a graph")
            ids = [only] if isinstance(only, str) else list(only)
            saved = commit.commit_changes(self._source, Path(source), model, ids, details)
        elif isinstance(source, str | os.PathLike):
            saved = commit.commit(self._source, Path(source), model, details)
        else:
            saved = commit.commit_document(self._source, document_of(source), _GRAPH_FILE, model, details)
        return _version_of(saved)

    def restore(
        self, ref: Version | str, message: str = "", *, model: str | None = None, drop_data: bool = False
    ) -> Version:
        """Saves an old version again as the newest. The working file follows."""
        details = Details(message, consent=consent_to(drop_data))
        return _version_of(commit.restore(self._source, self._version(ref, model), details))

    def commit_patch(
        self,
        patch: str,
        message: str = "",
        *,
        label: str | None = None,
        model: str | None = None,
        drop_data: bool = False,
    ) -> Version:
        """Saves the newest version with the text of an RDF Patch applied, in its layout. The working file follows."""
        details = Details(message, label, consent=consent_to(drop_data))
        target = self._source.model(model)
        return _version_of(commit.commit_patch(self._source, target, patch.encode(), "the patch", details))

    def log(self, *, model: str | None = None, search: str = "", releases: bool = False) -> list[Version]:
        """Returns the versions of one model, newest first.

        `search` keeps those with its words in their message, author or tags, or that changed a term of that name.
        In it, `message:`, `author:` and `term:` ask for one of these. `releases` keeps those with a label or a tag.
        """
        wanted = VersionSearch.parse(search, only_releases=is_yes(releases, "releases"))
        if model is None and not self.models():
            return []
        graph = self._source.graph(self._source.model(model))
        return [graph.versions[id_] for id_ in reversed(search_versions(self._source, graph, wanted))]

    def version(self, ref: str, *, model: str | None = None) -> Version:
        return self._source.version(ref, model)

    def document(
        self, ref: Version | str, *, model: str | None = None, syntax: str | None = None, enrich: bool = False
    ) -> bytes:
        """Returns exactly the bytes that were saved, unless another syntax or blank-node enrichment is asked for."""
        return checkout.document_of(self._source, self._version(ref, model), _form(syntax, enrich)).data

    def checkout(
        self,
        ref: Version | str,
        path: str | os.PathLike[str],
        *,
        model: str | None = None,
        syntax: str | None = None,
        enrich: bool = False,
        track: bool = False,
    ) -> Path | None:
        """Writes a version to a file, or its files to a folder, which with `track` becomes the working one.

        If a file held unsaved work, returns the copy that keeps it. Of several copies it is the first, and all are
        logged as a warning.
        """
        version = self._version(ref, model)
        written = checkout.checkout(self._source, version, Path(path), _form(syntax, enrich), track=track).written
        if not isinstance(written, WrittenFolder):
            return written.kept
        if written.note:
            _log.warning("%s", written.note)
        return next(iter(written.kept.values()), None)

    def files(self, ref: Version | str, *, model: str | None = None) -> dict[str, bytes]:
        """Returns each of a version's files by its path, exactly as it was saved."""
        return checkout.files_of(self._source, self._version(ref, model))

    def problems(self, ref: Version | str, *, model: str | None = None) -> list[tuple[int | None, str]]:
        """Returns the warnings from reading a version, each with its line if it has one."""
        findings = imports.findings_of_version(self._source, self._version(ref, model))
        return [(problem.line, problem.message) for problem in findings.problems]

    def imports(self, ref: Version | str, *, model: str | None = None) -> dict[str, bytes | None]:
        """Returns the document of each import, direct or not, that the version was saved with, or None."""
        return imports.imported_documents(self._source, self._version(ref, model))

    def graph(self, ref: Version | str, *, model: str | None = None) -> rdflib.Graph:
        """Returns the triples of a version, as its files write them."""
        ontology = statements_as_written(self._source, self._version(ref, model))
        return to_graph(ontology.statements(), ontology.prefixes)

    def rename(self, item: Item, name: str) -> None:
        """Renames a project or model, or sets a version's label."""
        models.rename(self._source, self._source.own_item(item), name)

    def remove(self, item: Item) -> None:
        models.remove(self._source, self._source.own_item(item))

    def metadata(self, item: Item) -> rdflib.Graph:
        """Returns the free RDF about a project, model or version, in which `item.iri` names it."""
        return to_graph(models.metadata_statements(self._source, self._source.own_item(item)))

    def set_metadata(self, item: Item, graph: rdflib.Graph) -> None:
        models.set_metadata(self._source, self._source.own_item(item), document_of(graph).decode())

    def undo(self) -> str:
        """Undoes the last change to a name, a branch or metadata, a removal, a discard or a revert, and says which.

        In a checkout it also undoes a commit that has not been pushed.
        """
        undone = undo(self._source)
        for note in undone.notes:
            _log.warning("%s", note)
        return undone.description

    def verify(self) -> list[str]:
        """Returns what is wrong with the repository. It is empty if all is well."""
        return maintenance.verify(self._source)

    def backup(self, path: str | os.PathLike[str]) -> Path:
        """Writes a checked copy to a new file, or into a folder, and returns its path."""
        return maintenance.back_up(self._source, Path(path))


def _form(syntax: str | None, enrich: bool) -> checkout.Form:
    return checkout.Form(syntax_named(syntax) if syntax else None, is_enriched=enrich)


def _version_of(saved: Saved) -> Version:
    for warning in saved.warnings:
        _log.warning("%s: %s", saved.version.file_name, warning)
    return saved.version
