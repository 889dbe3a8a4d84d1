"""The well-known terms, in the N-Triples spelling that statements use."""

from .types import Iri, Term, as_iri


class Namespace:
    """Makes terms from local names, as in `owl("Class")`. `term in owl` tells whether a term is one of them."""

    def __init__(self, iri: str) -> None:
        self.iri = iri

    def __call__(self, name: str) -> Iri:
        return as_iri(f"<{self.iri}{name}>")

    def terms(self, names: str) -> frozenset[Iri]:
        """Returns the terms for several local names, which are separated by spaces."""
        return frozenset(map(self, names.split()))

    def __contains__(self, term: Term) -> bool:
        return term.startswith(self.iri, 1)


rdf = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
rdfs = Namespace("http://www.w3.org/2000/01/rdf-schema#")
owl = Namespace("http://www.w3.org/2002/07/owl#")
xsd = Namespace("http://www.w3.org/2001/XMLSchema#")
skos = Namespace("http://www.w3.org/2004/02/skos/core#")
swrl = Namespace("http://www.w3.org/2003/11/swrl#")
sh = Namespace("http://www.w3.org/ns/shacl#")
dc = Namespace("http://purl.org/dc/elements/1.1/")
dcterms = Namespace("http://purl.org/dc/terms/")
obo = Namespace("http://purl.obolibrary.org/obo/")
obo_in_owl = Namespace("http://www.geneontology.org/formats/oboInOwl#")
daml = Namespace("http://www.daml.org/2001/03/daml+oil#")
# For what a file holds that has no IRI of its own.
own = Namespace("urn:ontotrail:term:")

# Relative IRIs resolve against this when a document has no base, so that its path never shows in a diff.
# The .invalid domain can never be reached.
DEFAULT_BASE = "http://ontotrail.invalid/document"

STANDARD_PREFIXES = {"owl": owl.iri, "rdf": rdf.iri, "rdfs": rdfs.iri, "xsd": xsd.iri}
COMMON_PREFIXES = STANDARD_PREFIXES | {
    "skos": skos.iri,
    "swrl": swrl.iri,
    "dc": dc.iri,
    "dcterms": dcterms.iri,
    "obo": obo.iri,
    "oboInOwl": obo_in_owl.iri,
    "ontotrail": own.iri,
}

TYPE = rdf("type")
FIRST = rdf("first")
REST = rdf("rest")
NIL = rdf("nil")
PLAIN_LITERAL = rdf("PlainLiteral")
STRING = xsd("string")
BOOLEAN = xsd("boolean")
NON_NEGATIVE_INTEGER = xsd("nonNegativeInteger")
TRUE = Term(f'"true"^^{BOOLEAN}')

LABEL = rdfs("label")
COMMENT = rdfs("comment")
SUBCLASS_OF = rdfs("subClassOf")
SUBPROPERTY_OF = rdfs("subPropertyOf")
DOMAIN = rdfs("domain")
RANGE = rdfs("range")
DATATYPE = rdfs("Datatype")

THING = owl("Thing")
NOTHING = owl("Nothing")
CLASS = owl("Class")
RESTRICTION = owl("Restriction")
ONTOLOGY = owl("Ontology")
IMPORTS = owl("imports")
VERSION_IRI = owl("versionIRI")
VERSION_INFO = owl("versionInfo")
DEPRECATED = owl("deprecated")
EQUIVALENT_CLASS = owl("equivalentClass")
DISJOINT_WITH = owl("disjointWith")
INVERSE_OF = owl("inverseOf")
INTERSECTION_OF = owl("intersectionOf")
ON_PROPERTY = owl("onProperty")
MEMBERS = owl("members")
DISTINCT_MEMBERS = owl("distinctMembers")
PROPERTY_CHAIN = owl("propertyChainAxiom")
AXIOM = owl("Axiom")
ANNOTATION = owl("Annotation")
SOURCE = owl("annotatedSource")
PROPERTY = owl("annotatedProperty")
TARGET = owl("annotatedTarget")
# With these, an `owl:Axiom` names the triple that it annotates.
REIFYING = (SOURCE, PROPERTY, TARGET)
NEGATIVE_ASSERTION = owl("NegativePropertyAssertion")
RULE = swrl("Imp")
RULE_PARTS = swrl.terms("body head")
VARIABLE = swrl("Variable")
# Holds a part of a document that could not be understood, as text.
UNINTERPRETED = own("uninterpreted")

# These say the same in either direction.
SYMMETRIC = owl.terms(
    "equivalentClass disjointWith equivalentProperty propertyDisjointWith inverseOf sameAs differentFrom"
)
# These take a list whose order means nothing.
SET_VALUED = RULE_PARTS | owl.terms(
    "intersectionOf unionOf oneOf members distinctMembers disjointUnionOf hasKey withRestrictions"
)
CARDINALITIES = owl.terms(
    "cardinality minCardinality maxCardinality qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality"
)
CHARACTERISTICS: dict[Term, str] = {
    owl(f"{name}Property"): name
    for name in ("Functional", "InverseFunctional", "Symmetric", "Asymmetric", "Transitive", "Reflexive", "Irreflexive")
}
# The type of an axiom over any number of members, and the predicate that says the same of two.
PAIRWISE: dict[Term, Iri] = {
    owl("AllDisjointClasses"): DISJOINT_WITH,
    owl("AllDisjointProperties"): owl("propertyDisjointWith"),
    owl("AllDifferent"): owl("differentFrom"),
}
# A blank node of one of these types is an axiom in itself.
AXIOM_NODE_TYPES = frozenset({*PAIRWISE, NEGATIVE_ASSERTION, RULE})
LIST_TYPES = frozenset({rdf("List"), swrl("AtomList")})
# A blank node with one of these is an OWL expression.
EXPRESSION_PREDICATES = owl.terms(
    "onProperty onProperties intersectionOf unionOf complementOf oneOf onDatatype datatypeComplementOf inverseOf"
)
# On an expression these state an axiom about it, and are no part of it.
AXIOM_PREDICATES = rdfs.terms("subClassOf subPropertyOf domain range") | owl.terms(
    "equivalentClass disjointWith hasKey equivalentProperty propertyDisjointWith propertyChainAxiom"
)
# Each facet of a datatype, as Manchester syntax spells it.
FACETS = {
    xsd("minInclusive"): ">=",
    xsd("minExclusive"): ">",
    xsd("maxInclusive"): "<=",
    xsd("maxExclusive"): "<",
    rdf("langRange"): "langRange",
    **{xsd(name): name for name in ("length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits")},
}
BUILT_IN_DATATYPES = (
    rdf.terms("PlainLiteral XMLLiteral HTML JSON langString") | owl.terms("real rational") | {rdfs("Literal")}
)
BUILT_IN_ANNOTATIONS = rdfs.terms("label comment seeAlso isDefinedBy") | owl.terms(
    "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith"
)
