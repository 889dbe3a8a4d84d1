"""Writes the syntaxes that need no nesting: N-Triples, N-Quads and JSON-LD."""

import json
from collections import defaultdict
from collections.abc import Iterator

from ...model import vocabulary as v
from ...model.expansion import Expander
from ...model.ontology import Ontology
from ...model.sort_order import in_file_order
from ...model.statement import Quad
from ...model.terms import iri_value, literal_parts
from ..abbreviator import Abbreviator

Node = dict[str, list[object]]


def _quads(ontology: Ontology) -> Iterator[Quad]:
    expander = Expander(set(ontology.headers()))
    for texts in in_file_order(ontology).values():
        yield from dict.fromkeys(quad for text in texts for quad in expander.stable_quads(text))


def write_lines(ontology: Ontology, *, with_graphs: bool) -> str:
    lines = [f"{' '.join(quad).rstrip()} .\n" for quad in _quads(ontology) if with_graphs or not quad[3]]
    return "".join(lines) or "# There are no statements.\n"


def write_jsonld(ontology: Ontology) -> str:
    """Written here, since pyoxigraph's serialiser refuses illegal IRIs and does not use prefixes in keys."""
    # JSON-LD takes a term for a prefix only if its IRI ends in a delimiter.
    prefixes = {prefix: iri for prefix, iri in ontology.prefixes.items() if prefix and iri.endswith(("#", "/"))}
    names = Abbreviator(prefixes)

    def name(term: str) -> str:
        return term if term[0] == "_" else names.short(term) or iri_value(term)

    def value(term: str) -> object:
        if term[0] != '"':
            return {"@id": name(term)}
        text, language, datatype = literal_parts(term)
        mark = {"@language": language} if language else {"@type": name(datatype)} if datatype else {}
        return {"@value": text, **mark} if mark else text

    graphs: dict[str, dict[str, Node]] = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    for subject, predicate, term, graph in _quads(ontology):
        is_type = predicate == v.TYPE and term[0] != '"'
        graphs[graph][subject]["@type" if is_type else name(predicate)].append(name(term) if is_type else value(term))

    def nodes(graph: str) -> list[object]:
        return [
            {"@id": name(subject), **{key: values[0] if len(values) == 1 else values for key, values in node.items()}}
            for subject, node in graphs[graph].items()
        ]

    listed = nodes("") + [{"@id": name(graph), "@graph": nodes(graph)} for graph in sorted(graphs) if graph]
    return json.dumps({"@context": names.prefixes, "@graph": listed}, indent=2, ensure_ascii=False) + "\n"
