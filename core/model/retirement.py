"""The properties by which an ontology says what to use in place of a term."""

from . import vocabulary as v
from .terms import iri

_SCHEMA_ORG = frozenset({iri("https://schema.org/supersededBy"), iri("http://schema.org/supersededBy")})
# From the old term to the new.
REPLACED_BY = _SCHEMA_ORG | {
    v.obo("IAO_0100001"),
    v.dcterms("isReplacedBy"),
    v.obo_in_owl("replacedBy"),
    v.obo_in_owl("replaced_by"),
    iri("https://ontologies.semanticarts.com/gist/isSupersededBy"),
    iri("https://w3id.org/semanticarts/ns/ontology/gist/isSupersededBy"),
}
# From the new term to the old.
REPLACES = frozenset({v.obo_in_owl("hasAlternativeId"), v.dcterms("replaces")})
# From the old term to those among which a person must choose.
CONSIDER = frozenset({v.obo_in_owl("consider")})
POINTERS = REPLACED_BY | REPLACES | CONSIDER
