"""Between statements and rdflib, which is imported only when a graph is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from ..errors import OntotrailError
from ..model import terms
from ..model import vocabulary as v
from ..model.expansion import expand
from ..model.statement import Quad

if TYPE_CHECKING:
    import rdflib
    from rdflib.term import Node


def to_graph(statements: Iterable[str], prefixes: Mapping[str, str] | None = None) -> rdflib.Graph:
    """A Dataset if there are named graphs. Literals keep their spelling."""
    import rdflib

    texts = list(statements)
    headers = {text.split(" ", 1)[0] for text in texts if text.endswith(f"{v.TYPE} {v.ONTOLOGY}")}
    quads = list(expand(texts, headers))
    nodes: dict[str, Node] = {}
    for term in {term for quad in quads for term in quad if term}:
        if term[0] == '"':
            text, language, datatype = terms.literal_parts(term)
            iri = rdflib.URIRef(terms.iri_value(datatype)) if datatype else None
            nodes[term] = rdflib.Literal(text, language.partition("--")[0] or None, iri, normalize=False)
        else:
            nodes[term] = rdflib.BNode() if term[0] == "_" else rdflib.URIRef(terms.iri_value(term))
    graph = rdflib.Dataset() if any(quad[3] for quad in quads) else rdflib.Graph()
    for prefix, namespace in (prefixes or {}).items():
        graph.bind(prefix, namespace, replace=True)
    for subject, predicate, value, name in quads:
        target = rdflib.Graph(graph.store, nodes[name]) if name else graph  # type: ignore[arg-type]
        target.add((nodes[subject], nodes[predicate], nodes[value]))
    return graph


def quads_of(graph: rdflib.Graph) -> list[Quad]:
    import rdflib

    labels: dict[Node, str] = {}

    def spell(node: Node | None) -> str:
        if isinstance(node, rdflib.Literal):
            return terms.literal(str(node), node.language or "", terms.iri(node.datatype) if node.datatype else "")
        if isinstance(node, rdflib.BNode):
            return labels.setdefault(node, f"_:b{len(labels)}")
        if not isinstance(node, rdflib.URIRef):
            raise OntotrailError(f"the graph holds {node!r}, which is no RDF term")
        return terms.iri(node)

    if not isinstance(graph, rdflib.Dataset):
        return [(spell(s), spell(p), spell(o), "") for s, p, o in graph]
    default = (None, rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
    return [(spell(s), spell(p), spell(o), "" if g in default else spell(g)) for s, p, o, g in graph.quads()]


def document_of(graph: rdflib.Graph) -> bytes:
    """Written here, since rdflib's Turtle rounds doubles. The prefixes in use are declared, to name things by."""
    quads = sorted(quads_of(graph))
    if any(quad[3] for quad in quads):
        return "".join(f"{' '.join(quad).rstrip()} .\n" for quad in quads).encode()
    used = {terms.split_iri(term[1:-1])[0] for quad in quads for term in quad if term[:1] == "<"}
    lines = [f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in sorted(graph.namespaces()) if str(iri) in used]
    return ("".join(lines + [f"{s} {p} {o} .\n" for s, p, o, _ in quads]) or "# An empty graph.\n").encode()
