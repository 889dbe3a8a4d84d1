"""A repository, for programs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from ..diff.patches import read_patch
from ..diff.structural import Comparison
from ..edit.propagating import Consent, catch_up, propagating, viewed_under
from ..edit.script import Step, read_script
from ..edit.transaction import Options, apply
from ..git import importing, sharing
from ..history import branching, managing, merging, saving, verifying
from ..history.backups import back_up
from ..history.bisecting import find_breaking
from ..history.checking import Checker, reasoner_for, theory_of
from ..history.converting import Form, version_as
from ..history.dates import moment_of
from ..history.indexing import open_store, problems_of
from ..history.loading import write_keeping
from ..history.locks import set_lock
from ..history.metadata import metadata_statements, set_metadata
from ..history.refs import moment_in, resolve
from ..history.revising import commit_patch
from ..imports.stored import stored_imports
from ..instances.links import set_link
from ..instances.locations import Reach
from ..model.names import Names
from ..model.rendering import Renderer
from ..query.answers import results_json
from ..query.engine import Engine, Question, language_called
from ..reasoning.reasoner import Limits
from ..review.archive import entity_in_history
from ..review.notes import load_notes
from ..review.tracing import Tracer
from ..store.records import Item, Model, Project, Version
from ..store.store import Store
from ..syntax.read import read
from ..syntax.write import syntax_named
from ..temporal.documents.chronicle import chronicle_of
from ..temporal.documents.formats import exported, form_named, read_chronicle
from ..temporal.documents.graph_store import GraphStore
from ..temporal.documents.importing import import_chronicle
from ..temporal.lifeline import Axis, Lifeline
from ..temporal.schemas.exchange import export_folder, import_file
from ..temporal.schemas.representational import representational_schema
from ..temporal.schemas.slices import stored_document, stored_schema
from ..temporal.schemas.squashing import squash
from ..temporal.schemas.validating import validate_instances
from .checks import Check, check_of
from .diffs import Diff, Source
from .edits import Applied
from .graphs import document_of, to_graph
from .histories import State, states_of
from .merges import Merged, checked_choices, open_conflicts
from .services import Services

if TYPE_CHECKING:
    import rdflib

_GRAPH_FILE = "graph.ttl"


def _consent(drop_data: bool) -> Consent:
    return Consent.ANYTHING if drop_data else Consent.RENAMES


class Repository:
    """One `*.ontotrail` file. Get one from `create` or `open`, and close it or use it in a `with` block.

    A `ref` is a Version, or an id or its start, a label, a branch or `@DATE`. A `model` is `name` or `project/name`,
    and is needed only where there are several.
    """

    def __init__(self, store: Store) -> None:
        self._store, self._engine = store, Engine(store)

    @classmethod
    def create(cls, path: str | os.PathLike[str]) -> Self:
        return cls(Store.create(Path(path)))

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> Self:
        return cls(open_store(Path(path)))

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
        details = saving.Details(
            message, label, author, branch, moment, provenance=provenance, base=base, check=Limits() if check else None
        )
        with propagating(self._store, details, _consent(drop_data)) as (details, _):
            if isinstance(source, str | os.PathLike):
                return saving.save_file(self._store, Path(source), model, details).version
            data = document_of(source)
            reading = read(data, "the graph", base)
            with self._store.database.writing():
                target = saving.model_for(self._store, model, Path(_GRAPH_FILE), reading)
                return saving.save(self._store, target, data, _GRAPH_FILE, reading, details).version

    def apply(
        self,
        script: str | Iterable[Sequence[str]],
        message: str = "",
        *,
        model: str | None = None,
        valid_from: date | str | None = None,
        dry_run: bool = False,
        drop_data: bool = False,
    ) -> Applied:
        """Runs a transaction: a script in τOWL's notation, or steps such as `("AddClass", "zoo", "Goat")`."""
        steps = (
            read_script(script, "the script")
            if isinstance(script, str)
            else [Step(name, tuple(rest)) for name, *rest in script]
        )
        details = saving.Details(message, valid_from=moment_of(valid_from) if valid_from else None)
        outcome = apply(
            self._store, steps, "the script", Options(Reach(Path.cwd()), model, details, _consent(drop_data), dry_run)
        )
        made = (() if dry_run else tuple(each.version for each in group) for group in (outcome.saved, outcome.carried))
        return Applied(next(made), next(made), outcome.report)

    def link(self, instances: str, schema: str | None, *, every_version: bool = False) -> None:
        """Says that one model holds instances of another, or with None of no other."""
        find = self._store.catalogue.model
        set_link(self._store, find(instances), find(schema) if schema else None, every_version=every_version)

    def propagate(self, *, model: str | None = None, drop_data: bool = False) -> list[Version]:
        """Brings instances up to the newest version of their schema."""
        return [each.version for each in catch_up(self._store, self._store.catalogue.model(model), _consent(drop_data))]

    def view_under(self, ref: Version | str, schema: str | None = None, *, model: str | None = None) -> bytes:
        """The document of a version of instances as it would be under a version of their schema, or the newest."""
        return viewed_under(self._store, self._version(ref, model), schema)[0]

    def export_temporal(self, folder: str | os.PathLike[str], *, model: str | None = None) -> list[Path]:
        return export_folder(self._store, self._store.catalogue.model(model), Path(folder))

    def import_temporal(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        """A temporal schema, a temporal document, a squashed document or an annotation document."""
        return import_file(self._store, Path(path), model, Reach(Path(path).absolute().parent))[0]

    def squash(self, *, model: str | None = None) -> bytes:
        return squash(stored_document(self._store, self._store.catalogue.model(model)))

    def representational_schema(self, *, model: str | None = None) -> str:
        return representational_schema(stored_schema(self._store, self._store.catalogue.model(model)))

    def validate(self, *, model: str | None = None) -> list[dict[str, str]]:
        """Of the temporal schema, or else of the instances. A failure has item, begin, end, rule and detail."""
        return [
            each._asdict()
            for each in validate_instances(stored_document(self._store, self._store.catalogue.model(model)))
        ]

    def restore(self, ref: Version | str, message: str = "", *, model: str | None = None) -> Version:
        """Saves an old version again as the newest."""
        return saving.restore(self._store, self._version(ref, model), saving.Details(message)).version

    def log(self, *, model: str | None = None) -> list[Version]:
        """The versions of one model, newest first."""
        if model is None and not self.models():
            return []
        return list(reversed(self._store.graph(self._store.catalogue.model(model)).versions.values()))

    def version(self, ref: str, *, model: str | None = None) -> Version:
        return resolve(self._store, ref, model)

    def _version(self, ref: Version | str, model: str | None) -> Version:
        return resolve(self._store, ref.id if isinstance(ref, Version) else ref, model)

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
        return {record.iri: data for record, data in stored_imports(self._store, self._version(ref, model)._key)}

    def graph(self, ref: Version | str, *, model: str | None = None) -> rdflib.Graph:
        snapshot = self._store.snapshot(self._version(ref, model))
        return to_graph(snapshot.statements(), snapshot.prefixes)

    def diff(
        self, old: Version | str, new: Version | str, *, model: str | None = None, semantic: str | None = None
    ) -> Diff:
        """Use the result while the repository is open. `semantic` is rdfs or owl."""
        store, (before, after) = self._store, (self._version(ref, model) for ref in (old, new))
        comparison = Comparison(store.snapshot(before), store.snapshot(after))
        diff = Diff(comparison, (before.name, after.name), load_notes(store, after._model), before.label)
        if semantic is None:
            return diff
        with reasoner_for(store, None) as reasoner:
            return diff._reason((theory_of(store, before), theory_of(store, after)), semantic, reasoner)

    def check(self, ref: Version | str, *, model: str | None = None, seconds: float = Limits().seconds) -> Check:
        """Runs the reasoner, unless a version with the same logical content has been checked."""
        store, version, limits = self._store, self._version(ref, model), Limits(seconds)
        with reasoner_for(store, limits, keeps=False) as reasoner:
            return check_of(Checker(store, reasoner).of_version(version), lambda: theory_of(store, version), limits)

    def bisect(self, ref: Version | str, entity: str | None = None, *, model: str | None = None) -> Version:
        """The version that made a class unsatisfiable, or the ontology inconsistent, as it is at `ref`."""
        store, version = self._store, self._version(ref, model)
        term = Names(store.snapshot(version)).entity_called(entity) if entity else None
        with reasoner_for(store, None, keeps=False) as reasoner:
            return find_breaking(store, Checker(store, reasoner), version, term).version

    def commit_patch(
        self, patch: str, message: str = "", *, label: str | None = None, model: str | None = None
    ) -> Version:
        """Saves the newest version with the text of an RDF Patch applied, keeping its layout."""
        changes, target = read_patch(patch.encode(), "the patch"), self._store.catalogue.model(model)
        return commit_patch(self._store, target, changes, saving.Details(message, label)).version

    def history(self, entity: str, *, model: str | None = None) -> list[Version]:
        """The versions that touched an entity, through its renames, newest first. It is an IRI or a name."""
        graph = self._store.graph(self._store.catalogue.model(model))
        touches = Tracer(self._store, graph).touches(entity_in_history(self._store, graph, entity))
        return [touch.version for touch in reversed(touches)]

    def blame(self, entity: str, ref: Version | str, *, model: str | None = None) -> dict[str, Version]:
        """Each statement about an entity, as it reads, with the version that brought it."""
        store, version = self._store, self._version(ref, model)
        snapshot = store.snapshot(version)
        renderer = Renderer(Names(snapshot), snapshot.kinds)
        term, tracer = (
            renderer.names.entity_called(entity),
            Tracer(store, store.graph(store.catalogue.model_with_key(version._model))),
        )
        return {str(renderer.line(text, term)): origin for text, origin in tracer.blame(term, version)}

    def _lifeline(self, ref: Version | str | None, model: str | None, time: str) -> Lifeline:
        last = self._version(ref, model) if ref else None
        target = self._store.catalogue.model_with_key(last._model) if last else self._store.catalogue.model(model)
        return Lifeline(self._store, self._store.graph(target), last, Axis(time))

    def states(self, ref: Version | str | None = None, *, time: str = "valid", model: str | None = None) -> list[State]:
        """Along the line that ends at `ref`, in valid or transaction time."""
        return states_of(self._lifeline(ref, model, time))

    def lifespan(
        self, entity: str, *, time: str = "valid", model: str | None = None
    ) -> tuple[datetime, datetime | None] | None:
        """From when an entity is first named on the current branch to when it is last. None for the end is Now."""
        return self._lifeline(None, model, time).lifespan(self._entity(entity, model))

    def _entity(self, name: str, model: str | None) -> str:
        return entity_in_history(self._store, self._store.graph(self._store.catalogue.model(model)), name)

    def lock(self, entity: str, *, locked: bool = True, model: str | None = None) -> None:
        """Holds an entity as it is in the newest version, or lets it go."""
        head = self._version(self._store.catalogue.model(model).branch, model)
        set_lock(self._store, head, self._entity(entity, model), is_locked=locked)

    def query(
        self,
        text: str,
        *,
        language: str = "sparql",
        at: Version | str | None = None,
        since: Version | str | None = None,
        across: bool = False,
        allow_network: bool = False,
        model: str | None = None,
    ) -> dict[str, Any]:
        """The answers, as the JSON of SPARQL results."""
        last, first = (self._version(ref, model) if ref else None for ref in (at, since))
        target = self._store.catalogue.model_with_key(last._model) if last else self._store.catalogue.model(model)
        question = Question(text, target, language_called(language), last, first, across, allows_network=allow_network)
        moment = moment_in(at) if isinstance(at, str) else None
        return results_json(self._engine.ask(question._replace(moment=moment, allows_writes=True)))

    def services(self, at: Version | str | None = None, *, model: str | None = None) -> Services:
        """The model's services and ratings, as of a version or `@DATE`."""
        version = self._version(at, model) if at else None
        target = self._store.catalogue.model_with_key(version._model) if version else self._store.catalogue.model(model)
        return Services(self._store, target, version, moment_in(at) if isinstance(at, str) else None)

    def export_history(self, form: str = "trig", *, model: str | None = None) -> bytes:
        """As trig, tags or owl-s-t."""
        return exported(self._store, self._store.catalogue.model(model)._key, form_named(form))

    def import_history(self, path: str | os.PathLike[str], *, model: str | None = None) -> Model:
        return import_chronicle(self._store, read_chronicle(Path(path)), model).model

    def publish(self, url: str, refs: Iterable[Version | str], *, model: str | None = None) -> int:
        """Sends versions to a SPARQL 1.1 Graph Store, and returns how many it lacked."""
        versions = sorted({self._version(ref, model) for ref in refs}, key=lambda version: version._key)
        return GraphStore(url).publish(chronicle_of(self._store, versions)).sent if versions else 0

    def fetch(self, url: str, *, model: str | None = None) -> Model:
        return import_chronicle(self._store, GraphStore(url).chronicle(model), model).model

    def branches(self, *, model: str | None = None) -> dict[str, Version]:
        return dict(self._store.graph(self._store.catalogue.model(model)).heads)

    def create_branch(self, name: str, ref: Version | str, *, model: str | None = None) -> None:
        branching.create_branch(self._store, self._version(ref, model), name)

    def switch(self, branch: str, *, model: str | None = None) -> None:
        branching.switch_branch(self._store, self._store.catalogue.model(model), branch)

    def rename_branch(self, old: str, new: str, *, model: str | None = None) -> None:
        branching.rename_branch(self._store, self._store.catalogue.model(model), old, new)

    def delete_branch(self, name: str, *, model: str | None = None) -> None:
        branching.delete_branch(self._store, self._store.catalogue.model(model), name)

    def merge(
        self,
        ref: Version | str,
        message: str = "",
        *,
        method: str = "three-way",
        model: str | None = None,
        check: bool = False,
    ) -> Merged:
        """Into the current branch, by three-way, union or cherry-pick. With conflicts, go on with `resolve`."""
        store, theirs = self._store, self._version(ref, model)
        target = store.catalogue.model_with_key(theirs._model)
        if merging.start_merge(store, theirs, merging.Method(method)) is merging.Start.PENDING:
            merging.set_checked(store, target, check)
            return self.resolve({}, message, model=f"{target.project}/{target.name}")
        return Merged((), store.graph(target).head)

    def resolve(self, choices: Mapping[str, str], message: str = "", *, model: str | None = None) -> Merged:
        """Settles conflicts of the merge that is under way, as in `merge_files`, and finishes it once none is open."""
        target = self._store.catalogue.model(model)
        with merging.VersionMerge(self._store, target) as versions:
            made = checked_choices(versions.merge, choices, versions.pending.choices)
            if (saved := versions.settle(made, saving.Details(message))) is None:
                return Merged(open_conflicts(versions.merge, made))
        return Merged((), saved.version, keeps_layout=not saved.is_afresh)

    def abort_merge(self, *, model: str | None = None) -> None:
        merging.abort_merge(self._store, self._store.catalogue.model(model))

    def import_git(self, folder: str | os.PathLike[str], path: str, *, model: str | None = None) -> Model:
        """Takes in the history of a file in a git checkout, or what is new in it."""
        return importing.import_git(self._store, importing.locate(Path(folder), path), model).model

    def pull(self, url: str | None = None) -> list[Model]:
        """Returns the models in which a merge has begun, for `resolve` to finish."""
        return sharing.pull(self._store, url).merging

    def push(self, url: str | None = None) -> None:
        sharing.push(self._store, url)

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
