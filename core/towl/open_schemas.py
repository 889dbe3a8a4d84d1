"""The models that a running script has named, and the drafts that it has open on them.

A model is both a conventional and a temporal schema: its versions are the slices, and a slice's location is its label.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import datetime

from ..blocks.revisions import beside_saved
from ..edit.draft import Draft, draft_of
from ..errors import EditError, NotFoundError
from ..history import items
from ..history.reindex import read_version
from ..history.saved_revisions import saved_revisions
from ..imports.resolver import Import, borrowed_statements
from ..imports.stored import RepositorySource, stored_imports
from ..model.types import Iri
from ..modules.imports import imports_of
from ..modules.reading import FolderReading
from ..store.folder import Content, Folder
from ..store.records import Model, Version
from ..store.store import Store
from ..syntax.read import read_quietly
from ..syntax.reading import Reading
from .links import links_to
from .locations import AllowedLocations, file_name_of, stem_of


@dataclass
class OpenSchema:
    """The next version of a model, while steps change it."""

    model: Model
    parent: Version | None
    # The document or folder that the draft starts from.
    data: Content
    file_name: str
    imports: list[Import]
    draft: Draft
    # The location of the slice that this becomes, if one was named.
    location: str = ""
    # A new slice is saved even if it says the same as its parent.
    is_new_slice: bool = False


class OpenSchemas:
    """What the primitives on whole schemas work on. A name that fits no model stands for `default_model`."""

    def __init__(self, store: Store, default_model: str | None, reach: AllowedLocations, moment: datetime) -> None:
        self.store = store
        self.reach = reach
        self.moment = moment
        # Sentences on what happened besides versions.
        self.notes: list[str] = []
        self._default = store.catalogue.model(default_model) if default_model else None
        # Models are kept by IRI, since a step may rename them.
        self._open: dict[str, OpenSchema] = {}
        self._touched: list[str] = []

    def all_open(self) -> list[OpenSchema]:
        return list(self._open.values())

    def if_open(self, model: Model) -> OpenSchema | None:
        return self._open.get(model.iri)

    def discard(self, model: Model) -> None:
        """Forgets the changes that have been made to a model."""
        self._open.pop(model.iri, None)

    def renames_in(self, model: Model) -> dict[Iri, Iri]:
        schema = self.if_open(model)
        return schema.draft.renames if schema else {}

    def touched_models(self) -> list[Model]:
        """Returns the models that steps have named and that are still there, in the order of the script."""
        models = {model.iri: model for model in self.store.catalogue.models()}
        return [models[iri] for iri in dict.fromkeys(self._touched) if iri in models]

    def matching(self, name: str) -> list[Model]:
        """Returns the models that have this name, or else a file or a slice of this name."""
        catalogue = self.store.catalogue
        if named := catalogue.matching(name) or catalogue.matching(stem_of(name)):
            return named
        stem = stem_of(file_name_of(name))
        return [model for model in catalogue.models() if stem in self._file_stems(model)]

    def _file_stems(self, model: Model) -> set[str]:
        names = [version.file_name for version in self.store.graph(model).versions.values()]
        if schema := self.if_open(model):
            names.append(schema.location)
        if model.working_file:
            names.append(model.working_file.name)
        return {stem_of(name) for name in names if name}

    def _matching_temporal(self, name: str) -> list[Model]:
        """Guesses the model from the name of its temporal schema, which every model has without naming it."""
        models = self.store.catalogue.models()
        start = re.sub(r"_?Temporal(?:Ontology)?Schema$", "", stem_of(name))
        found = [model for model in models if model.name in (start, f"{start}Schema")]
        if not found and self._default is None and len(models) == 1:
            return models
        return found

    def model(self, name: str, *, is_temporal: bool = False) -> Model:
        """Finds the one model that the first argument of a step means."""
        models = self.store.catalogue.models()
        found = self.matching(name)
        if not found and is_temporal:
            found = self._matching_temporal(name)
        if self._default:
            default = [model for model in models if model.iri == self._default.iri]
            if not found or any(model in default for model in found):
                found = default
        if len(found) != 1:
            what = "several models" if found else "no model"
            choices = ", ".join(repr(model.name) for model in found or models)
            raise NotFoundError(f"{name!r} names {what}; choose from {choices or 'none'}")
        self._touched.append(found[0].iri)
        return found[0]

    def slice_at(self, model: Model, location: str) -> Version | None:
        """Returns the version whose label is this location."""
        labels = (location, stem_of(file_name_of(location)))
        for version in self.store.graph(model).versions.values():
            if version.label in labels:
                return version
        return None

    def open_document(self, model: Model, data: bytes, file_name: str) -> OpenSchema:
        """Starts the model's next version from a document."""
        head = self.store.graph(model).head
        base = head.base if head else None
        reading = read_quietly(data, file_name, base, beside_saved(saved_revisions(self.store, head, base)))
        return self._start(model, data, file_name, reading)

    def _start(self, model: Model, data: Content, file_name: str, reading: Reading) -> OpenSchema:
        head = self.store.graph(model).head
        at_hand = {}
        if head:
            at_hand = {stored.record.iri: stored for stored in stored_imports(self.store, head) if stored.data}
        in_repository = RepositorySource(self.store, model if isinstance(data, Folder) else None)
        imports = imports_of(reading, None, lambda iri: at_hand.get(iri) or in_repository(iri))
        modules = reading.modules if isinstance(reading, FolderReading) else ()
        draft = draft_of(reading.statements, reading.prefixes, borrowed_statements(imports), reading.syntax, modules)
        schema = OpenSchema(model=model, parent=head, data=data, file_name=file_name, imports=imports, draft=draft)
        self._open[model.iri] = schema
        return schema

    def open_newest(self, model: Model) -> OpenSchema:
        """Starts the model's next version from its newest, unless it has been started."""
        if schema := self.if_open(model):
            return schema
        head = self.store.graph(model).head
        if head is None:
            raise EditError(f"{model.name} has no slice yet; add one with AddSlice")
        if head.is_folder:
            return self._start(model, self.store.folder(head), head.file_name, read_version(self.store, head))
        return self.open_document(model, self.store.document(head), head.file_name)

    def draft(self, name: str) -> Draft:
        """Returns the draft that a step on content changes. It may name the model or its newest slice."""
        model = self.model(name)
        schema = self.open_newest(model)
        named_slice = self.slice_at(model, name)
        if named_slice and stem_of(name) != model.name and (named_slice != schema.parent or schema.location):
            raise EditError(f"{name} is an older slice, and history only grows; name the newest")
        return schema.draft

    def create(self, name: str) -> Model:
        if not name:
            raise EditError("the name is missing")
        if not stem_of(name) or self.matching(name):
            raise EditError(f"there is already a model or slice called {name!r}")
        model = self.store.catalogue.create_model(stem_of(name))
        self._touched.append(model.iri)
        return model

    def remove(self, model: Model) -> None:
        if links := links_to(self.store, model):
            raise EditError(f"{links[0].instances.name} holds instances of {model.name}; unlink it first")
        self.discard(model)
        items.remove(self.store, model)
        self.notes.append(f"Removed {model.name}.")
