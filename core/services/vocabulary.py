"""The terms that SWSQL and the quality ontology know by local name, since the paper's namespaces are gone."""

from enum import StrEnum

from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.terms import local_name

EQUIVALENT_PROPERTY, OBJECT_PROPERTY, DATA_PROPERTY = (
    v.owl("equivalentProperty"),
    v.owl("ObjectProperty"),
    v.owl("DatatypeProperty"),
)
PROPERTY = v.rdf("Property")
META_CLASSES = (v.CLASS, OBJECT_PROPERTY, DATA_PROPERTY, PROPERTY, v.THING)
_STANDARD = {
    **{local_name(term): term for term in (*META_CLASSES, v.TYPE, v.SUBCLASS_OF, v.SUBPROPERTY_OF, v.DOMAIN, v.RANGE)},
    **{local_name(term): term for term in (v.LABEL, v.COMMENT, v.FIRST, v.REST, v.NIL, v.owl("unionOf"))},
    **dict.fromkeys(("equivalentClass", "sameClassAs", "equivalentTo"), v.EQUIVALENT_CLASS),
    **dict.fromkeys(("equivalentProperty", "samePropertyAs"), EQUIVALENT_PROPERTY),
    "Resource": v.THING,
}


def is_standard(term: str) -> bool:
    return (
        is_reserved(term)
        or ("daml.org/" in term and "daml+oil" in term)
        or term.startswith("<http://www.w3.org/2001/10/daml+oil")
    )


def standard(term: str) -> str:
    """DAML's terms as OWL's."""
    return _STANDARD.get(local_name(term), term) if term[0] == "<" and is_standard(term) else term


def word_of(term: str) -> str:
    """The paper writes both subjectRdfID and SUBJECT_RDF_ID."""
    return "".join(filter(str.isalnum, local_name(term))).lower() if term[0] == "<" else ""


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
RATING_FIELDS = tuple(each for each in Field if each not in SERVICE_FIELDS)
_FIELDS = {each.value: each for each in Field} | {"numberofsubmissions": Field.COUNT, "submissiontime": Field.TIME}
PARTY_WORDS = ("partyidentifier", "identifier", "partyname", "name")
SUBJECT_ID, PREDICATE_ID, OBJECT_ID = RDF_IDS = "subjectrdfid", "predicaterdfid", "objectrdfid"
TRANSITIVE = {
    "transitivesubclassof": v.SUBCLASS_OF,
    "transitivesubpropertyof": v.SUBPROPERTY_OF,
    "transitivedomain": v.DOMAIN,
    "transitiverange": v.RANGE,
}


def field_of(term: str) -> Field | None:
    return _FIELDS.get(word_of(term))
