"""A history as TriG that any RDF tool reads: a named graph for each version, and PROV-O in the default graph."""

from collections import defaultdict
from itertools import groupby

import pyoxigraph as ox

from ...errors import ReadError
from ...model import vocabulary as v
from ...store import compression
from ...syntax import archives, xml_text
from ...syntax.charsets import decode
from . import provenance
from .chronicle import Chronicle
from .named_graphs import GraphWriter, statements_in

_DEFAULT_GRAPH = ""


def may_be_trig(text: bytes) -> bool:
    """Tells TriG from XML. An IRI at its start can pass for an element, but not for one with a namespace."""
    root = xml_text.root_element(text)
    return root is None or b"xmlns" not in root.attributes


def write_trig(chronicle: Chronicle) -> bytes:
    writer = GraphWriter()
    records = []
    graphs = []
    for position, entry in enumerate(chronicle.entries):
        statements = chronicle.statements_at(position)
        lines = writer.lines(statements, position).encode()
        pairs = provenance.record_of(chronicle, position)
        pairs += provenance.corrections(statements, statements_in(lines))
        records.append(provenance.record_lines(entry, pairs).encode())
        graphs.append(b"%b {\n%b}\n" % (provenance.graph_name(entry).encode(), lines))
    return b"\n".join(records + graphs)


def read_trig(data: bytes, name: str) -> Chronicle:
    # Compressed, since the versions of a long history would not fit in memory side by side.
    graphs: dict[str, list[bytes]] = defaultdict(list)
    try:
        quads = ox.parse(decode(archives.unpack(data), []), ox.RdfFormat.TRIG, base_iri=v.DEFAULT_BASE)
        for graph, run in groupby(quads, lambda quad: quad.graph_name):
            lines = ox.serialize((quad.triple for quad in run), format=ox.RdfFormat.N_TRIPLES) or b""
            graph_name = _DEFAULT_GRAPH if isinstance(graph, ox.DefaultGraph) else str(graph)
            graphs[graph_name].append(compression.pack(lines, level=1))
    except SyntaxError as error:
        raise ReadError(f"it is not TriG: {error.msg}", error.lineno, error.offset) from None

    def graph_lines(graph: str) -> bytes:
        return b"".join(map(compression.unpack, graphs.get(graph, ())))

    return provenance.chronicle_from(provenance.facts_in(graph_lines(_DEFAULT_GRAPH)), graph_lines, name)
