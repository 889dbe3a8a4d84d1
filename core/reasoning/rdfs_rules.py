"""The entailment rules of RDF 1.1 Semantics, applied to whole sets of triples at a time."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ..model.terms import is_literal, local_name
from ..model.types import AnyTerm, Iri, Term
from ..model.vocabulary import DATATYPE, DOMAIN, RANGE, SUBCLASS_OF, SUBPROPERTY_OF, TYPE, rdf, rdfs

# For each predicate, the objects of each subject. A literal may be a subject, as the rules need.
Triples = dict[Term, dict[Term, set[Term]]]

_RESOURCE = rdfs("Resource")
_CLASS = rdfs("Class")
_LITERAL = rdfs("Literal")
_PROPERTY = rdf("Property")
_MEMBERSHIP_PROPERTY = rdfs("ContainerMembershipProperty")
_MEMBER_NUMBER = re.compile(r"_[1-9]\d*")
_DOMAINS_AND_RANGES = {
    TYPE: (_RESOURCE, _CLASS),
    DOMAIN: (_PROPERTY, _CLASS),
    RANGE: (_PROPERTY, _CLASS),
    SUBPROPERTY_OF: (_PROPERTY, _PROPERTY),
    SUBCLASS_OF: (_CLASS, _CLASS),
    rdf("first"): (rdf("List"), _RESOURCE),
    rdf("rest"): (rdf("List"), rdf("List")),
    rdf("subject"): (rdf("Statement"), _RESOURCE),
    rdf("predicate"): (rdf("Statement"), _RESOURCE),
    rdf("object"): (rdf("Statement"), _RESOURCE),
    rdf("value"): (_RESOURCE, _RESOURCE),
    rdfs("member"): (_RESOURCE, _RESOURCE),
    rdfs("seeAlso"): (_RESOURCE, _RESOURCE),
    rdfs("isDefinedBy"): (_RESOURCE, _RESOURCE),
    rdfs("comment"): (_RESOURCE, _LITERAL),
    rdfs("label"): (_RESOURCE, _LITERAL),
}
_OTHER_AXIOMS = [
    (rdf("Alt"), SUBCLASS_OF, rdfs("Container")),
    (rdf("Bag"), SUBCLASS_OF, rdfs("Container")),
    (rdf("Seq"), SUBCLASS_OF, rdfs("Container")),
    (_MEMBERSHIP_PROPERTY, SUBCLASS_OF, _PROPERTY),
    (DATATYPE, SUBCLASS_OF, _CLASS),
    (rdfs("isDefinedBy"), SUBPROPERTY_OF, rdfs("seeAlso")),
    (rdf("nil"), TYPE, rdf("List")),
]


def indexed(triples: Iterable[Iterable[Term]]) -> Triples:
    found: Triples = defaultdict(lambda: defaultdict(set))
    for subject, predicate, value in triples:
        found[predicate][subject].add(value)
    return found


def close(triples: Triples, *, with_axioms: bool) -> None:
    """Adds all that follows. Without the vocabulary's axioms, only the graph's own schema is applied."""
    if with_axioms:
        _add_axioms(triples)
    size = _size(triples)
    while True:
        if with_axioms:
            _apply_vocabulary(triples)
        _apply_subproperties(triples)
        _apply_classes(triples)
        size_before = size
        size = _size(triples)
        if size == size_before:
            return


def transitive(edges: dict[AnyTerm, set[AnyTerm]]) -> None:
    """Closes a relation in place. Each round doubles the length of the paths that are covered."""
    growing = list(edges)
    while growing:
        grown = []
        for node in growing:
            reached = edges[node]
            size = len(reached)
            # One call for all the sets, since this is the inner loop of every closure.
            reached.update(*[edges[above] for above in reached if above in edges and above != node])
            if len(reached) > size:
                grown.append(node)
        growing = grown


def _size(triples: Triples) -> int:
    return sum(sum(map(len, pairs.values())) for pairs in triples.values())


def _add_axioms(triples: Triples) -> None:
    for term, (domain, range_) in _DOMAINS_AND_RANGES.items():
        triples[DOMAIN][term].add(domain)
        triples[RANGE][term].add(range_)
    for subject, predicate, value in _OTHER_AXIOMS:
        triples[predicate][subject].add(value)


def _apply_subproperties(triples: Triples) -> None:
    """Applies rules rdfs5 and rdfs7."""
    transitive(triples[SUBPROPERTY_OF])
    # The sets are copied, since a sub-property of rdfs:subPropertyOf adds to them.
    for below, superproperties in list(triples[SUBPROPERTY_OF].items()):
        if below not in triples:
            continue
        for above in superproperties - {below}:
            for subject, values in triples[below].items():
                triples[above][subject] |= values


def _apply_classes(triples: Triples) -> None:
    """Applies rules rdfs2, 3, 9 and 11."""
    superclasses = triples[SUBCLASS_OF]
    transitive(superclasses)
    types = triples[TYPE]
    for predicate, domains in list(triples[DOMAIN].items()):
        for subject in list(triples.get(predicate, ())):
            types[subject] |= domains
    for predicate, ranges in list(triples[RANGE].items()):
        for value in _objects(triples, predicate):
            types[value] |= ranges
    for classes in types.values():
        classes.update(*[superclasses[class_] for class_ in classes if class_ in superclasses])


def _apply_vocabulary(triples: Triples) -> None:
    """Applies rules rdfD2 and rdfs4, 6, 8, 10, 12 and 13, and the axioms about rdf:_1 and its like."""
    types = triples[TYPE]
    for predicate, pairs in list(triples.items()):
        if pairs:
            types[predicate].add(_PROPERTY)

    terms: set[Term] = set()
    for predicate, pairs in triples.items():
        terms.update(pairs, _objects(triples, predicate))
    for term in terms:
        if not is_literal(term):
            types[term].add(_RESOURCE)

    for term, classes in list(types.items()):
        if _is_numbered_member(term):
            classes.add(_MEMBERSHIP_PROPERTY)
            triples[DOMAIN][term].add(_RESOURCE)
            triples[RANGE][term].add(_RESOURCE)
        if _PROPERTY in classes:
            triples[SUBPROPERTY_OF][term].add(term)
            if _MEMBERSHIP_PROPERTY in classes:
                triples[SUBPROPERTY_OF][term].add(rdfs("member"))
        if _CLASS in classes:
            triples[SUBCLASS_OF][term].update((term, _RESOURCE))
            if DATATYPE in classes:
                triples[SUBCLASS_OF][term].add(_LITERAL)


def _objects(triples: Triples, predicate: Term) -> set[Term]:
    return set[Term]().union(*triples.get(predicate, {}).values())


def _is_numbered_member(term: Term) -> bool:
    if term not in rdf:
        return False
    name = local_name(Iri(term))
    return bool(_MEMBER_NUMBER.fullmatch(name)) and term == rdf(name)
