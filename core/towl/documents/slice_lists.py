"""Reads and writes the two XML documents that list slices: the temporal schema and the temporal document."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from urllib.parse import quote
from xml.etree.ElementTree import Element

from ...errors import OntotrailError
from ...history.dates import moment_of
from ...syntax.archives import load
from ...syntax.xml_text import attribute
from ...syntax.xml_tree import DECLARATION, XmlTree
from ..locations import AllowedLocations, file_name_of
from .slices import Slice, TemporalDocument, TemporalSchema, begin_text

# The root elements of τOWL's documents.
SCHEMA_ROOT = "temporalOntologySchema"
DOCUMENT_ROOT = "temporalRoot"
ANNOTATIONS_ROOT = "ontologyAnnotationSet"
# How the names of the two lists end when Ontotrail writes them.
SCHEMA_ENDING = "TemporalSchema.xml"
DOCUMENT_ENDING = "TemporalDocument.xml"

_NAMESPACE = "urn:ontotrail:temporal-document"
_CONVENTIONAL = "conventionalOntologySchema"


def root_name(path: Path) -> str:
    return XmlTree(load(path), str(path)).root.tag


def is_squashed(path: Path) -> bool:
    """Tells whether a file can only be a squashed document, whose root may have any name."""
    return root_name(path) not in (SCHEMA_ROOT, DOCUMENT_ROOT, ANNOTATIONS_ROOT)


def schema_xml(schema: TemporalSchema) -> bytes:
    lines = [DECLARATION, f"<{SCHEMA_ROOT}>"]
    for name, slices in ((_CONVENTIONAL, schema.schemas), (ANNOTATIONS_ROOT, schema.annotations)):
        if slices:
            lines += [f"  <{name}>", *_sequence_lines(slices, "    "), f"  </{name}>"]
    lines += [f"</{SCHEMA_ROOT}>", ""]
    return "\n".join(lines).encode()


def document_xml(document: TemporalDocument) -> bytes:
    schema_location = attribute(quote(document.schema.location))
    lines = [
        DECLARATION,
        f'<td:{DOCUMENT_ROOT} xmlns:td="{_NAMESPACE}" temporalSchemaLocation={schema_location}>',
        *_sequence_lines(document.slices, "  ", "td:"),
        f"</td:{DOCUMENT_ROOT}>",
        "",
    ]
    return "\n".join(lines).encode()


def _sequence_lines(slices: Sequence[Slice], indent: str, prefix: str = "") -> list[str]:
    lines = [f"{indent}<{prefix}sliceSequence>"]
    for slice_ in slices:
        location = attribute(quote(slice_.location))
        lines.append(f'{indent}  <{prefix}slice location={location} begin="{begin_text(slice_.begin)}"/>')
    lines.append(f"{indent}</{prefix}sliceSequence>")
    return lines


def read_schema(location: str, reach: AllowedLocations) -> TemporalSchema:
    tree = XmlTree(reach.load(location), str(reach.find(location)))
    tree.require(SCHEMA_ROOT, "temporal-schema.xsd")
    beside = reach.beside(location)
    return TemporalSchema(
        location=file_name_of(location),
        schemas=_read_slices(tree, tree.root.find(_CONVENTIONAL), beside),
        annotations=_read_slices(tree, tree.root.find(ANNOTATIONS_ROOT), beside),
    )


def read_slice_list(path: Path, reach: AllowedLocations) -> TemporalSchema | TemporalDocument:
    """Reads a temporal schema or a temporal document, whichever the file holds."""
    tree = XmlTree(load(path), str(path), _NAMESPACE)
    if tree.root.tag.endswith(f"}}{SCHEMA_ROOT}"):
        # The user chose this very file, so it may be a link that leads out of the folder.
        reach = reach._replace(allows_outside=reach.allows_outside or path.is_symlink())
        return read_schema(quote(str(path.resolve())), reach)
    tree.require(DOCUMENT_ROOT, "temporal-document.xsd")
    schema_location = tree.root.attrib["temporalSchemaLocation"]
    # If the schema cannot be loaded, the error should point at the line that names it.
    _load_for(tree, tree.root, reach, schema_location)
    return TemporalDocument(path.name, read_schema(schema_location, reach), _read_slices(tree, tree.root, reach))


def _read_slices(tree: XmlTree, container: Element | None, reach: AllowedLocations) -> list[Slice]:
    if container is None:
        return []
    slices = []
    for element in container.iterfind(".//{*}slice"):
        location = element.attrib["location"]
        try:
            reach.find(location)
            begin = moment_of(element.attrib["begin"])
        except OntotrailError as error:
            raise tree.error(element, str(error)) from None
        load_data = cache(partial(_load_for, tree, element, reach, location))
        slices.append(Slice(file_name_of(location), begin, load_data))
    return slices


def _load_for(tree: XmlTree, element: Element, reach: AllowedLocations, location: str) -> bytes:
    """Loads a location, and blames a failure on the element that names it."""
    try:
        return reach.load(location)
    except OntotrailError as error:
        raise tree.error(element, str(error)) from None
