"""The terms that SWSQL and the quality ontology know by local name, since the paper's namespaces are gone."""

from enum import StrEnum

from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.terms import iri_value, is_iri, is_literal, lexical, local_name
from ..model.types import AnyTerm, Iri, Term

EQUIVALENT_PROPERTY = v.owl("equivalentProperty")
OBJECT_PROPERTY = v.owl("ObjectProperty")
DATA_PROPERTY = v.owl("DatatypeProperty")
PROPERTY = v.rdf("Property")
UNION_OF = v.owl("unionOf")
# The classes of an ontology's own terms.
TERM_CLASSES = (v.CLASS, OBJECT_PROPERTY, DATA_PROPERTY, PROPERTY)
META_CLASSES = (*TERM_CLASSES, v.THING)

_SAME_NAME_IN_DAML = (
    *META_CLASSES,
    v.TYPE,
    v.SUBCLASS_OF,
    v.SUBPROPERTY_OF,
    v.DOMAIN,
    v.RANGE,
    v.LABEL,
    v.COMMENT,
    v.FIRST,
    v.REST,
    v.NIL,
    UNION_OF,
)
_STANDARD_TERMS = {local_name(term): term for term in _SAME_NAME_IN_DAML} | {
    "equivalentClass": v.EQUIVALENT_CLASS,
    "equivalentTo": v.EQUIVALENT_CLASS,
    "sameClassAs": v.EQUIVALENT_CLASS,
    "equivalentProperty": EQUIVALENT_PROPERTY,
    "samePropertyAs": EQUIVALENT_PROPERTY,
    "Resource": v.THING,
}


class Field(StrEnum):
    """What is known of a service, and of one of its attributes."""

    KEY = "servicekey"
    REGISTRY = "publishedregistryurl"
    PROVIDER = "serviceprovider"
    NAME = "servicename"
    VALUE = "value"
    UNIT = "unit"
    PREDICATE = "predicate"
    COUNT = "numberofsubmission"
    TIME = "lastsubmissiontime"
    SUBMITTER = "submittedby"
    MEAN = "mean"


SERVICE_FIELDS = (Field.KEY, Field.REGISTRY, Field.PROVIDER, Field.NAME)
RATING_FIELDS = tuple(field for field in Field if field not in SERVICE_FIELDS)
_FIELDS = {field.value: field for field in Field} | {"numberofsubmissions": Field.COUNT, "submissiontime": Field.TIME}

# The properties that name a provider or a submitter, the most telling first.
PARTY_WORDS = ("partyidentifier", "identifier", "partyname", "name")
SUBJECT_ID = "subjectrdfid"
PREDICATE_ID = "predicaterdfid"
OBJECT_ID = "objectrdfid"
RDF_IDS = (SUBJECT_ID, PREDICATE_ID, OBJECT_ID)
TRANSITIVE = {
    "transitivesubclassof": v.SUBCLASS_OF,
    "transitivesubpropertyof": v.SUBPROPERTY_OF,
    "transitivedomain": v.DOMAIN,
    "transitiverange": v.RANGE,
}


def is_standard(term: Term) -> bool:
    """Tells whether a term belongs to RDF, RDFS, OWL or any release of DAML+OIL."""
    if not is_iri(term):
        return False
    if is_reserved(term):
        return True
    value = iri_value(term)
    return ("daml.org/" in value and "daml+oil" in value) or value.startswith("http://www.w3.org/2001/10/daml+oil")


def standard(term: AnyTerm) -> AnyTerm:
    """Returns OWL's term for one of DAML's, and any other term as it is."""
    if is_standard(term):
        return _STANDARD_TERMS.get(local_name(Iri(term)), term)
    return term


def letters_and_digits(text: str) -> str:
    return "".join(filter(str.isalnum, text))


def word_of(term: Term) -> str:
    """Reduces an IRI to a word to match by, since the paper writes both subjectRdfID and SUBJECT_RDF_ID."""
    if is_iri(term):
        return letters_and_digits(local_name(term)).lower()
    return ""


def field_of(term: Iri) -> Field | None:
    return _FIELDS.get(word_of(term))


def plain_text(term: Term) -> str:
    """Returns the text by which values are compared: an IRI's local name, or a literal's text."""
    if is_iri(term):
        return local_name(term)
    if is_literal(term):
        return lexical(term).strip()
    return term
