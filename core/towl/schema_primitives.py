"""τOWL's primitives on whole schemas and on the temporal schema. Those on content are in `edit/primitives`."""

from __future__ import annotations

from collections.abc import Callable

from ..edit.primitives.statements import UNCHANGED
from ..errors import EditError
from ..history import items
from ..model import vocabulary as v
from ..model.accessors import has_named_subject, mentions, object_of, predicate_of
from ..model.ontology import StatementSet
from ..model.terms import iri
from ..model.triple_texts import join_triple
from ..model.types import StatementText
from ..store.records import Model, Version
from ..syntax.registry import Syntax, syntax_for_file_name
from ..syntax.write import write
from .annotation_sets import add_annotation_set, annotation_sets, remove_annotation_set
from .annotations import Annotations, read_annotations
from .locations import file_name_of, stem_of
from .open_schemas import OpenSchemas

# The two sequences of slices in a temporal schema.
_SCHEMA = "conventionalOntologySchema"
_ANNOTATIONS = "ontologyAnnotationSet"
# What a new slice may start from, other than a file.
_CURRENT = "current"
_EMPTY = "empty"


def create_conventional_ontology_schema(schemas: OpenSchemas, name: str) -> None:
    file_name = file_name_of(name)
    if stem_of(name) == name:
        file_name += ".owl"
    model = schemas.create(name)
    schemas.open_document(model, _empty_document(file_name), file_name).is_new_slice = True


def rename_conventional_ontology_schema(schemas: OpenSchemas, old_name: str, new_name: str) -> None:
    """Renames the model. If the new name is an IRI, it becomes the ontology's own instead."""
    model = schemas.model(old_name)
    if "://" in new_name or new_name.startswith("urn:"):
        draft = schemas.open_newest(model).draft
        if not draft.headers():
            raise EditError(f"{model.name} has no IRI to change")
        draft.rename(draft.headers()[0], draft.new_iri(new_name))
    elif new_name != UNCHANGED:
        items.rename(schemas.store, model, stem_of(new_name))
        schemas.notes.append(f"Renamed {model.name} to {stem_of(new_name)}.")


def drop_conventional_ontology_schema(schemas: OpenSchemas, name: str) -> None:
    model = schemas.model(name)
    draft = schemas.open_newest(model).draft
    content = [statement for statement in draft.statements() if not _declares_ontology(statement)]
    if content:
        raise EditError(f"{model.name} is not empty; it still says {draft.quoted(min(content))}")
    schemas.remove(model)


def create_temporal_ontology_schema(schemas: OpenSchemas, name: str) -> None:
    model = schemas.create(name)
    schemas.notes.append(f"Made {model.name}.")


def drop_temporal_ontology_schema(schemas: OpenSchemas, name: str) -> None:
    store = schemas.store
    model = schemas.model(name, is_temporal=True)
    if store.graph(model).versions or annotation_sets(store, model) or schemas.if_open(model):
        raise EditError(f"{model.name} is not empty; drop its slices first")
    schemas.remove(model)


def add_slice(schemas: OpenSchemas, temporal_schema: str, to_what: str, source_slice: str, target_slice: str) -> None:
    model = schemas.model(temporal_schema, is_temporal=True)
    if not source_slice or not target_slice or file_name_of(target_slice) != target_slice:
        raise EditError("it needs a source, and as its target the name of a file without a folder")
    if _is_taken(schemas, model, target_slice):
        raise EditError(f"there is already a slice called {target_slice!r}")
    if _means_annotations(to_what):
        _add_annotation_slice(schemas, model, source_slice, target_slice)
    else:
        _add_schema_slice(schemas, model, source_slice, target_slice)


def drop_slice(schemas: OpenSchemas, temporal_schema: str, from_what: str, target_slice: str) -> None:
    model = schemas.model(temporal_schema, is_temporal=True)
    schema = schemas.if_open(model)
    if _means_annotations(from_what):
        _drop_annotation_slice(schemas, model, target_slice)
    elif schema is None:
        items.remove(schemas.store, _find_slice(schemas, model, target_slice))
    elif schema.location == target_slice:
        schemas.discard(model)
    else:
        raise EditError(f"this transaction has changed {model.name}; drop the slice before that")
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


def _empty_document(file_name: str) -> bytes:
    declaration = join_triple(iri(v.DEFAULT_BASE), v.TYPE, v.ONTOLOGY)
    return write(StatementSet({declaration}), syntax_for_file_name(file_name) or Syntax.RDF_XML).data


def _declares_ontology(statement: StatementText) -> bool:
    if has_named_subject(statement):
        return predicate_of(statement) == v.TYPE and object_of(statement) == v.ONTOLOGY
    return mentions(statement, v.ONTOLOGY)


def _means_annotations(container: str) -> bool:
    if container.lower() not in (_SCHEMA.lower(), _ANNOTATIONS.lower()):
        raise EditError(f"{container!r} holds no slices; write {_SCHEMA} or {_ANNOTATIONS}")
    return container.lower() == _ANNOTATIONS.lower()


def _is_taken(schemas: OpenSchemas, model: Model, location: str) -> bool:
    store = schemas.store
    if any(stored.location == location for stored in annotation_sets(store, model)):
        return True
    if any(version.file_name == location for version in store.graph(model).versions.values()):
        return True
    if schemas.slice_at(model, location):
        return True
    return any(other.iri != model.iri for other in schemas.matching(location))


def _add_schema_slice(schemas: OpenSchemas, model: Model, source: str, target: str) -> None:
    schema = schemas.if_open(model)
    if schema and (schema.location or source != _CURRENT):
        raise EditError(f"this transaction has changed {model.name} already, and makes one slice of it")
    if source == _CURRENT:
        schema = schemas.open_newest(model)
    elif source == _EMPTY:
        schema = schemas.open_document(model, _empty_document(target), source)
    else:
        schema = schemas.open_document(model, schemas.reach.load(source), source)
    schema.location = target
    schema.file_name = target
    schema.is_new_slice = True


def _add_annotation_slice(schemas: OpenSchemas, model: Model, source: str, target: str) -> None:
    if source == _CURRENT:
        earlier = annotation_sets(schemas.store, model)
        if not earlier:
            raise EditError(f"{model.name} has no current annotations to copy")
        annotations = earlier[-1].annotations
    elif source == _EMPTY:
        annotations = Annotations()
    else:
        annotations = read_annotations(schemas.reach.load(source), source)
    add_annotation_set(schemas.store, model, annotations, target, schemas.moment)
    schemas.notes.append(f"Added the annotations {target}.")


def _drop_annotation_slice(schemas: OpenSchemas, model: Model, location: str) -> None:
    for stored in reversed(annotation_sets(schemas.store, model)):
        if stored.location == location:
            remove_annotation_set(schemas.store, stored)
            return
    raise EditError(f"{model.name} has no annotations called {location!r}")


def _find_slice(schemas: OpenSchemas, model: Model, name: str) -> Version:
    """Finds a version by its label, or else by its id or a file name that no other version has."""
    if labelled := schemas.slice_at(model, name):
        return labelled
    versions = schemas.store.graph(model).versions.values()
    named = [version for version in versions if name in (version.file_name, version.id)]
    if len(named) != 1:
        raise EditError(f"{model.name} has no single slice called {name!r}")
    return named[0]
