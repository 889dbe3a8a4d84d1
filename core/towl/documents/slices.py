"""A temporal schema and a temporal document as values, whether they come from files or from a repository."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from functools import cache, partial
from pathlib import Path, PurePosixPath
from urllib.parse import quote
from xml.etree.ElementTree import Element

from ...errors import OntotrailError, RepositoryError
from ...history.dates import moment_of, time_stamp
from ...lazy import lazy
from ...model.ontology import Ontology
from ...store.records import Model, Version
from ...store.store import Store
from ...syntax.archives import load
from ...syntax.read import read_quietly
from ...syntax.xml_text import attribute
from ...syntax.xml_tree import DECLARATION, XmlTree
from ..annotation_sets import annotation_sets, next_location
from ..annotations import Annotations, read_annotations
from ..links import link_of, schema_line
from ..locations import Reach, file_name_of

DOCUMENT_NAMESPACE = "urn:ontotrail:temporal-document"


@dataclass
class Slice:
    location: str
    begin: datetime
    data: Callable[[], bytes]
    recorded: datetime | None = None
    # Quicker than parsing, where there is an index.
    stored: Callable[[], Ontology] | None = None

    @lazy
    def ontology(self) -> Ontology:
        return self.stored() if self.stored else read_quietly(self.data(), self.location).ontology()

    @lazy
    def annotations(self) -> Annotations:
        return read_annotations(self.data(), self.location)


def slice_at(slices: Sequence[Slice], moment: datetime) -> Slice | None:
    """The first also stands for all time before it."""
    return next((each for each in reversed(slices) if each.begin <= moment), slices[0] if slices else None)


@dataclass
class TemporalSchema:
    location: str
    schemas: list[Slice] = field(default_factory=list)
    annotations: list[Slice] = field(default_factory=list)


@dataclass
class TemporalDocument:
    location: str
    schema: TemporalSchema
    slices: list[Slice]


def time_of(moment: datetime) -> str:
    return moment.date().isoformat() if moment.time() == time.min else time_stamp(moment)


def _sequence(slices: Sequence[Slice], indent: str, prefix: str = "") -> list[str]:
    lines = [
        f'{indent}  <{prefix}slice location={attribute(quote(each.location))} begin="{time_of(each.begin)}"/>'
        for each in slices
    ]
    return [f"{indent}<{prefix}sliceSequence>", *lines, f"{indent}</{prefix}sliceSequence>"]


def schema_xml(schema: TemporalSchema) -> bytes:
    lines = [DECLARATION, "<temporalOntologySchema>"]
    for name, slices in (("conventionalOntologySchema", schema.schemas), ("ontologyAnnotationSet", schema.annotations)):
        lines += [f"  <{name}>", *_sequence(slices, "    "), f"  </{name}>"] if slices else []
    return "\n".join([*lines, "</temporalOntologySchema>", ""]).encode()


def document_xml(document: TemporalDocument) -> bytes:
    schema = attribute(quote(document.schema.location))
    root = f'<td:temporalRoot xmlns:td="{DOCUMENT_NAMESPACE}" temporalSchemaLocation={schema}>'
    return "\n".join([DECLARATION, root, *_sequence(document.slices, "  ", "td:"), "</td:temporalRoot>", ""]).encode()


def _slices(tree: XmlTree, container: Element | None, reach: Reach) -> list[Slice]:
    def data(element: Element) -> bytes:
        try:
            return reach.load(element.attrib["location"])
        except OntotrailError as error:
            raise tree.error(element, str(error)) from None

    found = []
    for element in [] if container is None else container.iterfind(".//{*}slice"):
        try:
            reach.find(location := element.attrib["location"])
            found.append(
                Slice(file_name_of(location), moment_of(element.attrib["begin"]), cache(partial(data, element)))
            )
        except OntotrailError as error:
            raise tree.error(element, str(error)) from None
    return found


def read_schema(location: str, reach: Reach) -> TemporalSchema:
    tree, beside = XmlTree(reach.load(location), str(reach.find(location))), reach.beside(location)
    tree.require("temporalOntologySchema", "temporal-schema.xsd")
    containers = (tree.root.find(name) for name in ("conventionalOntologySchema", "ontologyAnnotationSet"))
    return TemporalSchema(file_name_of(location), *(_slices(tree, each, beside) for each in containers))


def read_file(path: Path, reach: Reach) -> TemporalSchema | TemporalDocument:
    """The content decides which."""
    tree = XmlTree(load(path), str(path), DOCUMENT_NAMESPACE)
    if tree.root.tag.endswith("}temporalOntologySchema"):
        return read_schema(
            quote(str(path.resolve())), reach._replace(allows_outside=reach.allows_outside or path.is_symlink())
        )
    tree.require("temporalRoot", "temporal-document.xsd")
    try:
        reach.load(location := tree.root.attrib["temporalSchemaLocation"])
    except OntotrailError as error:
        raise tree.error(tree.root, str(error)) from None
    return TemporalDocument(path.name, read_schema(location, reach), _slices(tree, tree.root, reach))


def _stored(store: Store, line: list[Version], taken: set[str]) -> list[Slice]:
    """A version keeps its file's name if no other has it, and else is numbered."""
    names = [PurePosixPath(file_name_of(version.file_name) or "ontology.owl").name for version in line]
    found = []
    for version, name in zip(line, names, strict=True):
        is_own = names.count(name) == 1 and name.casefold() not in map(str.casefold, taken) and name.strip(".")
        taken.add(location := name if is_own else next_location(name, {*taken, *names}))
        found.append(
            Slice(
                location,
                version.valid_from,
                partial(store.document, version),
                version.recorded,
                partial(store.snapshot, version),
            )
        )
    return found


def _stem(model: Model) -> str:
    return file_name_of(model.name).removesuffix("Schema").removesuffix("Temporal")


def stored_schema(store: Store, model: Model) -> TemporalSchema:
    """Of the model's schema, if it holds instances."""
    link, graph = link_of(store, model), store.graph(model)
    line, schema = (schema_line(store, link), link.schema) if link else (graph.line(graph.head), model)
    location, annotations = f"{_stem(schema)}TemporalSchema.xml", []
    taken = {location}
    for each in annotation_sets(store, schema):
        name = file_name_of(each.location).strip(".") or "Annotations.xml"
        taken.add(name := next_location(name, taken) if name in taken else name)
        annotations.append(Slice(name, each.valid_from, partial(bytes, each.source)))
    return TemporalSchema(location, _stored(store, line, taken), annotations)


def stored_document(store: Store, model: Model, taken: set[str] | None = None) -> TemporalDocument:
    """A model without a schema is its own."""
    graph, schema = store.graph(model), stored_schema(store, model)
    if graph.head is None:
        raise RepositoryError(f"{model.name} has no version")
    taken = set() if taken is None else taken
    taken |= {schema.location, *(each.location for each in schema.schemas + schema.annotations)}
    slices = _stored(store, graph.line(graph.head), taken) if link_of(store, model) else schema.schemas
    return TemporalDocument(f"{_stem(model)}TemporalDocument.xml", schema, slices)
