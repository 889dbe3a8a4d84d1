"""The entailment rules of RDF 1.1 Semantics, applied to whole sets of triples at a time."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ..model.vocabulary import DATATYPE, DOMAIN, RANGE, SUBCLASS_OF, SUBPROPERTY_OF, TYPE, rdf, rdfs

# For each predicate, the objects of each subject. A literal may be a subject, as the rules need.
Triples = dict[str, dict[str, set[str]]]

_RESOURCE, _CLASS, _LITERAL, _PROPERTY = rdfs("Resource"), rdfs("Class"), rdfs("Literal"), rdf("Property")
_MEMBERSHIP = rdfs("ContainerMembershipProperty")
_NUMBERED = re.compile(re.escape(f"<{rdf.iri}") + r"_[1-9]\d*>")
_DOMAINS_AND_RANGES = {
    TYPE: (_RESOURCE, _CLASS),
    DOMAIN: (_PROPERTY, _CLASS),
    RANGE: (_PROPERTY, _CLASS),
    SUBPROPERTY_OF: (_PROPERTY, _PROPERTY),
    SUBCLASS_OF: (_CLASS, _CLASS),
    rdf("first"): (rdf("List"), _RESOURCE),
    rdf("rest"): (rdf("List"), rdf("List")),
    **dict.fromkeys(rdf.terms("subject predicate object"), (rdf("Statement"), _RESOURCE)),
    **dict.fromkeys((*rdfs.terms("member seeAlso isDefinedBy"), rdf("value")), (_RESOURCE, _RESOURCE)),
    **dict.fromkeys(rdfs.terms("comment label"), (_RESOURCE, _LITERAL)),
}
_AXIOMS = [
    *((term, DOMAIN, domain) for term, (domain, _) in _DOMAINS_AND_RANGES.items()),
    *((term, RANGE, range_) for term, (_, range_) in _DOMAINS_AND_RANGES.items()),
    *((term, SUBCLASS_OF, rdfs("Container")) for term in rdf.terms("Alt Bag Seq")),
    (_MEMBERSHIP, SUBCLASS_OF, _PROPERTY),
    (DATATYPE, SUBCLASS_OF, _CLASS),
    (rdfs("isDefinedBy"), SUBPROPERTY_OF, rdfs("seeAlso")),
    (rdf("nil"), TYPE, rdf("List")),
]


def indexed(triples: Iterable[Iterable[str]]) -> Triples:
    found: Triples = defaultdict(lambda: defaultdict(set))
    for subject, predicate, value in triples:
        found[predicate][subject].add(value)
    return found


def transitive(edges: dict[str, set[str]]) -> None:
    """Closes a relation in place. Each round doubles the length of the paths that are covered."""
    growing = list(edges)
    while growing:
        sizes = [len(edges[node]) for node in growing]
        for node in growing:
            edges[node].update(*[edges[above] for above in edges[node] if above in edges and above != node])
        growing = [node for node, size in zip(growing, sizes, strict=True) if len(edges[node]) > size]


def _size(triples: Triples) -> int:
    return sum(sum(map(len, pairs.values())) for pairs in triples.values())


def _apply_schema(triples: Triples) -> None:
    """Rules rdfs2, 3, 5, 7, 9 and 11."""
    transitive(triples[SUBPROPERTY_OF])
    for below, above in [(below, above) for below, all_ in triples[SUBPROPERTY_OF].items() for above in all_]:
        for subject, values in triples[below].items() if below in triples and below != above else ():
            triples[above][subject] |= values
    transitive(triples[SUBCLASS_OF])
    types, classes = triples[TYPE], triples[SUBCLASS_OF]
    for predicate, domains in list(triples[DOMAIN].items()):
        for subject in list(triples.get(predicate, ())):
            types[subject] |= domains
    for predicate, ranges in list(triples[RANGE].items()):
        for value in set[str]().union(*triples.get(predicate, {}).values()):
            types[value] |= ranges
    for known in types.values():
        known.update(*[classes[each] for each in known if each in classes])


def _apply_vocabulary(triples: Triples) -> None:
    """Rules rdfD2 and rdfs4, 6, 8, 10, 12 and 13, and the axioms about rdf:_1 and its like."""
    types = triples[TYPE]
    for predicate in [predicate for predicate, pairs in triples.items() if pairs]:
        types[predicate].add(_PROPERTY)
    for term in set[str]().union(*(part for pairs in triples.values() for part in (pairs, *pairs.values()))):
        if term[0] != '"':
            types[term].add(_RESOURCE)
    for term, known in list(types.items()):
        if _NUMBERED.fullmatch(term):
            known.add(_MEMBERSHIP)
            triples[DOMAIN][term].add(_RESOURCE)
            triples[RANGE][term].add(_RESOURCE)
        if _PROPERTY in known:
            triples[SUBPROPERTY_OF][term] |= {term, rdfs("member")} if _MEMBERSHIP in known else {term}
        if _CLASS in known:
            triples[SUBCLASS_OF][term] |= {term, _RESOURCE, _LITERAL} if DATATYPE in known else {term, _RESOURCE}


def close(triples: Triples, *, with_axioms: bool) -> None:
    """Without the axioms, only the graph's own schema is applied."""
    for subject, predicate, value in _AXIOMS if with_axioms else ():
        triples[predicate][subject].add(value)
    size = -1
    while size != (size := _size(triples)):
        if with_axioms:
            _apply_vocabulary(triples)
        _apply_schema(triples)
