"""τOWL's primitives on whole schemas and on the temporal schema, with the drafts that a transaction has open.

A model is both: its versions are the slices of the conventional schema, and a slice's location is its label.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from pathlib import PurePosixPath

from ..edit.draft import Draft
from ..errors import EditError, NotFoundError
from ..history import amend as managing
from ..imports.resolver import Import, borrowed_statements, resolve_imports
from ..imports.stored import RepositorySource, stored_imports
from ..model import vocabulary as v
from ..model.ontology import StatementSet
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.read import read_quietly
from ..syntax.reading import EXTENSIONS, Syntax
from ..syntax.write import write
from . import annotation_sets as sets
from .annotations import Annotations, read_annotations
from .links import links_to
from .locations import Reach, file_name_of

_SCHEMA, _ANNOTATIONS = "conventionalOntologySchema", "ontologyAnnotationSet"


@dataclass
class Opened:
    model: Model
    parent: Version | None
    # The document that the draft starts from.
    data: bytes
    file_name: str
    imports: list[Import]
    draft: Draft
    # The location of the slice that this becomes, if one was named.
    location: str = ""
    is_new: bool = False


def stem_of(name: str) -> str:
    path = PurePosixPath(name)
    return name.removesuffix(path.suffix) if path.suffix.lower() in EXTENSIONS else name


def _empty(file_name: str) -> bytes:
    syntax = next((each for each in Syntax if file_name.lower().endswith(each.extension)), Syntax.RDF_XML)
    return write(StatementSet({f"<{v.DEFAULT_BASE}> {v.TYPE} {v.ONTOLOGY}"}), syntax).data


class Schemas:
    def __init__(self, store: Store, default: str | None, reach: Reach, moment: datetime) -> None:
        """A name that fits no model stands for `default`."""
        self.store, self.reach, self.moment = store, reach, moment
        self.default = store.catalogue.model(default) if default else None
        self.opened: dict[int, Opened] = {}
        self.touched: list[int] = []
        self.notes: list[str] = []

    def _names(self, model: Model) -> set[str]:
        versions, opened = self.store.graph(model).versions.values(), self.opened.get(model._key)
        files = [opened.location if opened else "", model.working_file.name if model.working_file else ""]
        return {stem_of(name) for name in (*files, *(each.file_name for each in versions)) if name}

    def _matching(self, name: str) -> list[Model]:
        catalogue, stem = self.store.catalogue, stem_of(name)
        named = catalogue.matching(name) or catalogue.matching(stem)
        return named or [model for model in catalogue.models() if stem_of(file_name_of(name)) in self._names(model)]

    def model(self, name: str, *, is_temporal: bool = False) -> Model:
        catalogue = self.store.catalogue
        found = self._matching(name)
        if not found and is_temporal:
            # Every model has a temporal schema, so its file need not have been named before.
            start = re.sub(r"_?Temporal(?:Ontology)?Schema$", "", stem_of(name))
            found = [each for each in catalogue.models() if each.name in (start, f"{start}Schema")]
            found = found or (catalogue.models() if not self.default and not catalogue.models()[1:] else [])
        if self.default and (not found or any(each._key == self.default._key for each in found)):
            found = [catalogue.model_with_key(self.default._key)]
        if len(found) != 1:
            choices = ", ".join(repr(each.name) for each in found or catalogue.models())
            raise NotFoundError(
                f"{name!r} names {'several models' if found else 'no model'}; choose from {choices or 'none'}"
            )
        self.touched.append(found[0]._key)
        return found[0]

    def slice_at(self, model: Model, location: str) -> Version | None:
        versions = self.store.graph(model).versions.values()
        return next((each for each in versions if each.label in (location, stem_of(file_name_of(location)))), None)

    def start(self, model: Model, data: bytes, file_name: str) -> Opened:
        head = self.store.graph(model).head
        reading = read_quietly(data, file_name, head.base if head else None)
        at_hand = {each.record.iri: each for each in stored_imports(self.store, head) if each.data} if head else {}
        imports = resolve_imports(reading, None, lambda iri: at_hand.get(iri) or RepositorySource(self.store)(iri))
        draft = Draft(reading.statements, reading.prefixes, borrowed_statements(imports), reading.syntax)
        opened = self.opened[model._key] = Opened(model, head, data, file_name, imports, draft)
        return opened

    def current(self, model: Model) -> Opened:
        if model._key in self.opened:
            return self.opened[model._key]
        head = self.store.graph(model).head
        if head is None:
            raise EditError(f"{model.name} has no slice yet; add one with AddSlice")
        return self.start(model, self.store.document(head), head.file_name)

    def draft(self, name: str) -> Draft:
        model = self.model(name)
        opened, named = self.current(model), self.slice_at(model, name)
        if named and stem_of(name) != model.name and (named != opened.parent or opened.location):
            raise EditError(f"{name} is an older slice, and history only grows; name the newest")
        return opened.draft

    def create(self, name: str) -> Model:
        if not stem_of(name) or self._matching(name):
            raise EditError(f"there is already a model or slice called {name!r}" if name else "the name is missing")
        model = self.store.catalogue.create_model(stem_of(name))
        self.touched.append(model._key)
        return model

    def remove(self, model: Model) -> None:
        if links := links_to(self.store, model):
            raise EditError(f"{links[0].instances.name} holds instances of {model.name}; unlink it first")
        self.opened.pop(model._key, None)
        managing.remove(self.store, model)
        self.notes.append(f"Removed {model.name}.")


def create_conventional_ontology_schema(schemas: Schemas, name: str) -> None:
    file_name = file_name_of(name) + ".owl" * (stem_of(name) == name)
    schemas.start(schemas.create(name), _empty(file_name), file_name).is_new = True


def rename_conventional_ontology_schema(schemas: Schemas, old_name: str, new_name: str) -> None:
    """An IRI as the new name becomes the ontology's own."""
    model = schemas.model(old_name)
    if "://" in new_name or new_name.startswith("urn:"):
        draft = schemas.current(model).draft
        if not draft.headers():
            raise EditError(f"{model.name} has no IRI to change")
        draft.rename(draft.headers()[0], draft.free_entity(new_name))
    elif new_name != "unchanged":
        managing.rename(schemas.store, model, stem_of(new_name))
        schemas.notes.append(f"Renamed {model.name} to {stem_of(new_name)}.")


def drop_conventional_ontology_schema(schemas: Schemas, name: str) -> None:
    model = schemas.model(name)
    draft = schemas.current(model).draft
    if rest := sorted(text for text in draft.statements() if f"{v.TYPE} {v.ONTOLOGY}" not in text):
        raise EditError(f"{model.name} is not empty; it still says “{draft.line(rest[0])}”")
    schemas.remove(model)


def create_temporal_ontology_schema(schemas: Schemas, name: str) -> None:
    schemas.notes.append(f"Made {schemas.create(name).name}.")


def drop_temporal_ontology_schema(schemas: Schemas, name: str) -> None:
    model, store = schemas.model(name, is_temporal=True), schemas.store
    if store.graph(model).versions or sets.annotation_sets(store, model) or model._key in schemas.opened:
        raise EditError(f"{model.name} is not empty; drop its slices first")
    schemas.remove(model)


def _is_of_annotations(container: str) -> bool:
    if container.lower() not in (_SCHEMA.lower(), _ANNOTATIONS.lower()):
        raise EditError(f"{container!r} holds no slices; write {_SCHEMA} or {_ANNOTATIONS}")
    return container.lower() == _ANNOTATIONS.lower()


def _add_annotations(schemas: Schemas, model: Model, source: str, target: str) -> None:
    before = sets.annotation_sets(schemas.store, model)
    if source == "current" and not before:
        raise EditError(f"{model.name} has no current annotations to copy")
    annotations = Annotations() if source == "empty" else before[-1].annotations if source == "current" else None
    annotations = annotations or read_annotations(schemas.reach.load(source), source)
    sets.add_annotation_set(schemas.store, model, annotations, target, schemas.moment)
    schemas.notes.append(f"Added the annotations {target}.")


def add_slice(schemas: Schemas, temporal_schema: str, to_what: str, source_slice: str, target_slice: str) -> None:
    store, model, target = schemas.store, schemas.model(temporal_schema, is_temporal=True), file_name_of(target_slice)
    taken = [each.location for each in sets.annotation_sets(store, model)]
    taken += [each.file_name for each in store.graph(model).versions.values()]
    if not target or target != target_slice or not source_slice:
        raise EditError("it needs a source, and as its target the name of a file without a folder")
    if (
        target in taken
        or schemas.slice_at(model, target)
        or any(each._key != model._key for each in schemas._matching(target))
    ):
        raise EditError(f"there is already a slice called {target!r}")
    if _is_of_annotations(to_what):
        _add_annotations(schemas, model, source_slice, target)
        return
    opened = schemas.opened.get(model._key)
    if opened and (opened.location or source_slice != "current"):
        raise EditError(f"this transaction has changed {model.name} already, and makes one slice of it")
    if source_slice == "current":
        opened = schemas.current(model)
    else:
        opened = schemas.start(
            model, _empty(target) if source_slice == "empty" else schemas.reach.load(source_slice), source_slice
        )
    opened.location, opened.file_name, opened.is_new = target, target, True


def drop_slice(schemas: Schemas, temporal_schema: str, from_what: str, target_slice: str) -> None:
    store, model = schemas.store, schemas.model(temporal_schema, is_temporal=True)
    opened, versions = schemas.opened.get(model._key), store.graph(model).versions.values()
    if _is_of_annotations(from_what):
        found = [each for each in sets.annotation_sets(store, model) if each.location == target_slice]
        if not found:
            raise EditError(f"{model.name} has no annotations called {target_slice!r}")
        sets.remove_annotation_set(store, found[-1])
    elif opened and opened.location == target_slice:
        del schemas.opened[model._key]
    elif opened:
        raise EditError(f"this transaction has changed {model.name}; drop the slice before that")
    else:
        named = [each for each in versions if target_slice in (each.file_name, each.id)]
        version = schemas.slice_at(model, target_slice) or (named[0] if len(named) == 1 else None)
        if version is None:
            raise EditError(f"{model.name} has no single slice called {target_slice!r}")
        managing.remove(store, version)
    schemas.notes.append(f"Removed the slice {target_slice}.")


PRIMITIVES: tuple[Callable[..., object], ...] = (
    create_conventional_ontology_schema,
    rename_conventional_ontology_schema,
    drop_conventional_ontology_schema,
    create_temporal_ontology_schema,
    drop_temporal_ontology_schema,
    add_slice,
    drop_slice,
)
