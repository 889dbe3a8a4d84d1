"""Reads RDF/XML, with the habits of its early years."""

import re

from ...errors import ReadError
from ...model import vocabulary as v
from ...progress import Progress
from .. import xml_text
from ..reading import Problem, Reading, Syntax
from .reader import read_rdf

_DAML_COLLECTION = re.compile(rb"""(parseType\s*=\s*["'])daml:collection""")


def read_rdfxml(data: bytes, base: str, progress: Progress) -> Reading:
    problems: list[Problem] = []
    data = xml_text.prepare(data, problems)
    # The RDF parser takes a cut-off document for a whole one.
    if not xml_text.is_closed(data):
        xml_text.check_well_formed(data)
    prefixes = xml_text.root_prefixes(data)
    if v.rdf.iri.encode() not in data:
        raise ReadError("this XML document is neither RDF/XML nor OWL/XML: it never mentions their namespaces", 1)
    if b"daml:collection" in data:
        data = _DAML_COLLECTION.sub(rb"\1Collection", data)
    try:
        reading = read_rdf(data, Syntax.RDF_XML, base, progress)
    except ReadError:
        xml_text.check_well_formed(data)
        raise
    return Reading(Syntax.RDF_XML, reading.statements, prefixes, problems + reading.problems)
