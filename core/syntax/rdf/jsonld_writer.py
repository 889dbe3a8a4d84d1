"""Writes JSON-LD. pyoxigraph's serialiser refuses illegal IRIs and does not use prefixes in keys."""

import json
from collections import defaultdict
from typing import TypeAlias

from ...model import vocabulary as v
from ...model.ontology import Ontology
from ...model.terms import iri_value, is_iri, is_literal, literal_parts
from ...model.types import NO_IRI, Term
from ..abbreviator import Abbreviator
from .flat_writers import quads_in_file_order

# For each subject, the JSON values under each key.
_Graph: TypeAlias = dict[Term, dict[str, list[object]]]


def write_jsonld(ontology: Ontology) -> str:
    # JSON-LD takes a term for a prefix only if its IRI ends in a delimiter.
    prefixes = {prefix: iri for prefix, iri in ontology.prefixes.items() if prefix and iri.endswith(("#", "/"))}
    names = Abbreviator(prefixes)
    graphs = _by_graph(ontology, names)
    nodes = _node_objects(graphs.pop(NO_IRI, {}), names)
    for graph in sorted(graphs):
        nodes.append({"@id": _name(graph, names), "@graph": _node_objects(graphs[graph], names)})
    return json.dumps({"@context": names.prefixes, "@graph": nodes}, indent=2, ensure_ascii=False) + "\n"


def _by_graph(ontology: Ontology, names: Abbreviator) -> dict[Term, _Graph]:
    graphs: dict[Term, _Graph] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for subject, predicate, value, graph in quads_in_file_order(ontology):
        node = graphs[graph][subject]
        if is_literal(value):
            node[_name(predicate, names)].append(_literal(value, names))
        elif predicate == v.TYPE:
            node["@type"].append(_name(value, names))
        else:
            node[_name(predicate, names)].append({"@id": _name(value, names)})
    return graphs


def _node_objects(graph: _Graph, names: Abbreviator) -> list[object]:
    nodes: list[object] = []
    for subject, values_by_key in graph.items():
        node: dict[str, object] = {"@id": _name(subject, names)}
        for key, values in values_by_key.items():
            node[key] = values[0] if len(values) == 1 else values
        nodes.append(node)
    return nodes


def _name(term: Term, names: Abbreviator) -> str:
    if not is_iri(term):
        return term
    return names.short(term) or iri_value(term)


def _literal(term: Term, names: Abbreviator) -> object:
    text, language, datatype = literal_parts(term)
    if language:
        return {"@value": text, "@language": language}
    if datatype:
        return {"@value": text, "@type": _name(datatype, names)}
    return text
