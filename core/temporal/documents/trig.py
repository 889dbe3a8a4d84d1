"""A history as TriG that any RDF tool reads: a named graph for each version, and PROV-O in the default graph."""

from collections import defaultdict
from itertools import groupby

import pyoxigraph as ox

from ...errors import ReadError
from ...model import vocabulary as v
from ...store.compression import pack, unpack
from ...syntax import archives as unpacking
from ...syntax.charsets import decode
from . import provenance
from .chronicle import Chronicle


def write_trig(chronicle: Chronicle) -> bytes:
    writer, records, graphs = provenance.GraphWriter(), [], []
    for position, entry in enumerate(chronicle.entries):
        statements = chronicle.statements_at(position)
        lines = writer.lines(statements, position).encode()
        pairs = provenance.record_of(chronicle, position)
        pairs += provenance.corrections(statements, provenance.statements_in(lines))
        records.append(provenance.record_lines(entry, pairs).encode())
        graphs.append(b"%b {\n%b}\n" % (provenance.graph_name(entry).encode(), lines))
    return b"\n".join(records + graphs)


def read_trig(data: bytes, name: str) -> Chronicle:
    # Packed, since the versions of a long history would not fit in memory side by side.
    graphs: dict[str, list[bytes]] = defaultdict(list)
    try:
        quads = ox.parse(decode(unpacking.unpack(data), []), ox.RdfFormat.TRIG, base_iri=v.DEFAULT_BASE)
        for graph, run in groupby(quads, lambda quad: quad.graph_name):
            lines = ox.serialize((quad.triple for quad in run), format=ox.RdfFormat.N_TRIPLES) or b""
            graphs["" if isinstance(graph, ox.DefaultGraph) else str(graph)].append(pack(lines, level=1))
    except SyntaxError as error:
        raise ReadError(f"it is not TriG: {error.msg}", error.lineno, error.offset) from None

    def graph_lines(graph: str) -> bytes:
        return b"".join(map(unpack, graphs.get(graph, ())))

    return provenance.chronicle_from(provenance.facts_in(graph_lines("")), graph_lines, name)
