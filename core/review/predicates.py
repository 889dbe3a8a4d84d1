"""The annotation properties whose meaning a review knows."""

from ..model import vocabulary as v
from ..model.facts import LABEL_PREDICATES, PARENT_PREDICATES
from ..model.terms import iri
from ..model.types import Iri
from ..syntax.obo import terms as obo
from .changes import ChangeKind


def _schema_org(name: str) -> frozenset[Iri]:
    """Returns a term of schema.org in both of the spellings that are in use."""
    return frozenset({iri(f"https://schema.org/{name}"), iri(f"http://schema.org/{name}")})


DEFINITIONS = frozenset({obo.DEFINITION, v.skos("definition"), v.dc("description"), v.dcterms("description")})
SYNONYMS = frozenset({*obo.SCOPES.values(), *v.skos.terms("altLabel hiddenLabel"), v.obo("IAO_0000118")})
MAPPINGS = v.skos.terms("exactMatch closeMatch broadMatch narrowMatch relatedMatch mappingRelation") | {obo.XREF}
SUPERSEDING = _schema_org("supersededBy")
REPLACEMENTS = SUPERSEDING | {obo.REPLACED_BY, v.dcterms("isReplacedBy")}
SUGGESTIONS = frozenset({obo.oio("consider")})
PARENTS = frozenset({*PARENT_PREDICATES, v.skos("narrower")})
ALTERNATIVE_ID = obo.TAG_PROPERTIES["alt_id"]
# schema.org lists the types that a property is meant for, so one more of them widens it.
LISTED_SIDES = {
    **dict.fromkeys(_schema_org("domainIncludes"), ChangeKind.DOMAIN),
    **dict.fromkeys(_schema_org("rangeIncludes"), ChangeKind.RANGE),
}
TEXT_KINDS = {
    **dict.fromkeys(LABEL_PREDICATES, ChangeKind.RELABELLED),
    **dict.fromkeys(DEFINITIONS, ChangeKind.DEFINITION),
    **dict.fromkeys(SYNONYMS, ChangeKind.SYNONYM),
    **dict.fromkeys(MAPPINGS, ChangeKind.MAPPING),
}
