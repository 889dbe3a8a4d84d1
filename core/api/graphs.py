"""Between statements and rdflib, which is imported only when a graph is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, cast

from ..errors import OntotrailError
from ..model import terms
from ..model import vocabulary as v
from ..model.accessors import plain_triple_of
from ..model.expansion import expand
from ..model.statement import Quad
from ..model.types import NO_IRI, Iri, StatementText, Term

if TYPE_CHECKING:
    import rdflib
    from rdflib.term import Node


def to_graph(statements: Iterable[StatementText], prefixes: Mapping[str, str] | None = None) -> rdflib.Graph:
    """Returns the triples of some statements, as a Dataset if there are named graphs. Literals keep their spelling."""
    import rdflib

    texts = list(statements)
    quads = list(expand(texts, _ontology_iris(texts)))
    graph = rdflib.Graph()
    if any(graph_name for _, _, _, graph_name in quads):
        graph = rdflib.Dataset()
    for prefix, namespace in (prefixes or {}).items():
        graph.bind(prefix, namespace, replace=True)
    node_of = cache(_node_of)
    for subject, predicate, value, graph_name in quads:
        target = graph
        if graph_name:
            target = rdflib.Graph(graph.store, node_of(graph_name))  # type: ignore[arg-type]
        target.add((node_of(subject), node_of(predicate), node_of(value)))
    return graph


def quads_of(graph: rdflib.Graph) -> list[Quad]:
    import rdflib

    labels: dict[Node, Term] = {}

    def term_of(node: Node | None) -> Term:
        if isinstance(node, rdflib.Literal):
            datatype = terms.iri(node.datatype) if node.datatype else NO_IRI
            return terms.literal(str(node), node.language or "", datatype)
        if isinstance(node, rdflib.BNode):
            return labels.setdefault(node, Term(f"_:b{len(labels)}"))
        if not isinstance(node, rdflib.URIRef):
            raise OntotrailError(f"the graph holds {node!r}, which is no RDF term")
        return terms.iri(node)

    if not isinstance(graph, rdflib.Dataset):
        quads = [(term_of(subject), term_of(predicate), term_of(value), "") for subject, predicate, value in graph]
        return cast(list[Quad], quads)
    quads = []
    for subject, predicate, value, name in graph.quads():
        triple = term_of(subject), term_of(predicate), term_of(value)
        if name in (None, rdflib.graph.DATASET_DEFAULT_GRAPH_ID):
            quads.append((*triple, ""))
        else:
            quads.append((*triple, term_of(name)))
    return cast(list[Quad], quads)


def document_of(graph: rdflib.Graph) -> bytes:
    """Writes a graph as Turtle, or as N-Quads if it has named graphs. rdflib's own Turtle would round doubles."""
    quads = sorted(quads_of(graph))
    lines = []
    if not any(graph_name for _, _, _, graph_name in quads):
        lines += _prefix_lines(graph, quads)
    for quad in quads:
        lines.append(f"{' '.join(quad).rstrip()} .\n")
    return ("".join(lines) or "# An empty graph.\n").encode()


def _ontology_iris(statements: list[StatementText]) -> set[Iri]:
    iris = set()
    for statement in statements:
        if v.ONTOLOGY in statement and (triple := plain_triple_of(statement)) and triple[1:] == (v.TYPE, v.ONTOLOGY):
            iris.add(triple[0])
    return iris


def _node_of(term: Term) -> Node:
    import rdflib

    if terms.is_blank(term):
        return rdflib.BNode()
    if terms.is_iri(term):
        return rdflib.URIRef(terms.iri_value(term))
    text, language, datatype = terms.literal_parts(term)
    datatype_iri = rdflib.URIRef(terms.iri_value(datatype)) if datatype else None
    # rdflib knows no base direction, which follows the language after "--".
    return rdflib.Literal(text, language.partition("--")[0] or None, datatype_iri, normalize=False)


def _prefix_lines(graph: rdflib.Graph, quads: list[Quad]) -> list[str]:
    """Declares the prefixes that are in use, so that things are later named by them."""
    used = set()
    for quad in quads:
        for term in quad:
            if term and terms.is_iri(term):
                used.add(terms.split_iri(terms.iri_value(term))[0])
    return [f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in sorted(graph.namespaces()) if str(iri) in used]
