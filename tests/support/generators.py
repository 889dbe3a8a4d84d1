"""Random ontologies and graphs for the property tests."""

from hypothesis import strategies as st

from support import annotated

CLASSES = st.sampled_from([":A", ":B", ":C", ":D", ":E"])
PROPERTIES = st.sampled_from([":p", ":q"])
TEXTS = st.sampled_from(['"one"', '"one"@en', '"two words"@fr', '"a \\"b\\" ] ; ."', '"1"^^xsd:int', '"é\\n"'])


def _compound(inner):
    several = st.lists(inner, min_size=2, max_size=3, unique=True).map(" ".join)
    return st.one_of(
        st.builds(
            "[ a owl:Restriction ; owl:onProperty {} ; owl:{}ValuesFrom {} ]".format,
            PROPERTIES,
            st.sampled_from(["some", "all"]),
            inner,
        ),
        st.builds("[ a owl:Class ; owl:{}Of ( {} ) ]".format, st.sampled_from(["union", "intersection"]), several),
        st.builds("[ a owl:Class ; owl:complementOf {} ]".format, inner),
    )


EXPRESSIONS = st.recursive(CLASSES, _compound, max_leaves=4)
_RELATIONS = st.sampled_from(["rdfs:subClassOf", "owl:equivalentClass", "owl:disjointWith"])
_NOTES = st.builds("rdfs:comment {}".format, TEXTS)
AXIOMS = st.one_of(
    st.builds("{} a owl:Class .".format, CLASSES),
    st.builds("{} {} {} .".format, EXPRESSIONS, _RELATIONS, EXPRESSIONS),
    st.builds("{} rdfs:subClassOf {} .".format, CLASSES, CLASSES),
    st.builds("{} {} {} .".format, CLASSES, st.sampled_from(["rdfs:label", "skos:definition", "skos:altLabel"]), TEXTS),
    st.builds(annotated, CLASSES, _RELATIONS, EXPRESSIONS, _NOTES),
    st.builds(annotated, CLASSES, st.just("rdfs:label"), TEXTS, _NOTES),
    st.builds("{} owl:propertyChainAxiom ( {} {} ) .".format, PROPERTIES, PROPERTIES, PROPERTIES),
    st.builds("{} rdfs:domain {} .".format, PROPERTIES, EXPRESSIONS),
    st.builds("{} owl:deprecated true .".format, CLASSES),
    st.builds("[] a owl:AllDisjointClasses ; owl:members ( :A :B {} ) .".format, st.sampled_from(["", ":C", ":C :D"])),
)
OWL_ONTOLOGIES = st.lists(AXIOMS, max_size=12).map("\n".join)

_BLANK = st.integers(0, 5).map("_:n{}".format)
_ANY_PREDICATE = st.sampled_from(
    [":p", ":q", "rdf:first", "rdf:rest", "owl:onProperty", "rdfs:subClassOf", "owl:unionOf", "owl:annotatedTarget"]
)
# Blank nodes wired at random: shared, cyclic, half-formed lists and expressions.
TRIPLES = st.lists(
    st.tuples(st.one_of(_BLANK, CLASSES), _ANY_PREDICATE, st.one_of(_BLANK, CLASSES, TEXTS, st.just("rdf:nil"))),
    max_size=14,
).map(lambda triples: "\n".join(" ".join(triple) + " ." for triple in triples))
GRAPHS = st.builds("{}\n{}".format, OWL_ONTOLOGIES, TRIPLES)
