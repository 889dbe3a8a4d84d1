"""OBO's tags and identifiers, and the IRIs that stand for them."""

import re
from urllib.parse import quote_plus, unquote_plus

from ...model import vocabulary as v

oio = v.obo_in_owl
ID, SHORTHAND, XREF, NAMESPACE = oio("id"), oio("shorthand"), oio("hasDbXref"), oio("hasOBONamespace")
SYNONYM_TYPE, SCOPE = oio("hasSynonymType"), oio("hasScope")
SUBSET_PROPERTY, SYNONYM_TYPE_PROPERTY = oio("SubsetProperty"), oio("SynonymTypeProperty")
DEFINITION, REPLACED_BY = v.obo("IAO_0000115"), v.obo("IAO_0100001")
OBSOLESCENCE_REASON, TERMS_MERGED = v.obo("IAO_0000231"), v.obo("IAO_0000227")
REVERSIBLE_CHAIN = v.obo("IAO_isReversiblePropertyChain")
SCOPES = {scope: oio(f"has{scope.title()}Synonym") for scope in ("EXACT", "BROAD", "NARROW", "RELATED")}
_XREF_MACROS = ("equivalent", "genus-differentia", "reverse-genus-differentia", "relationship", "is_a", "has-subclass")
_SELF_NAMED = (
    "consider",
    "shorthand",
    "logical-definition-view-relation",
    *(f"treat-xrefs-as-{m}" for m in _XREF_MACROS),
)

# A tag that is not here stands for the property of its own name in the oboInOwl namespace.
TAG_PROPERTIES = {
    "name": v.LABEL,
    "comment": v.COMMENT,
    "is_obsolete": v.DEPRECATED,
    "def": DEFINITION,
    "replaced_by": REPLACED_BY,
    "xref": XREF,
    "namespace": NAMESPACE,
    "alt_id": oio("hasAlternativeId"),
    "subset": oio("inSubset"),
    "scope": SCOPE,
    "has_synonym_type": SYNONYM_TYPE,
    "format-version": oio("hasOBOFormatVersion"),
    "namespace-id-rule": oio("NamespaceIdRule"),
    "expand_expression_to": v.obo("IAO_0000424"),
    "expand_assertion_to": v.obo("IAO_0000425"),
    "is_anti_symmetric": v.obo("IAO_0000427"),
}
# The OWL API labels each of these properties that a file uses, so a conversion by it has these labels too.
BUILT_IN_LABELS = {
    DEFINITION: "definition",
    REPLACED_BY: "term replaced by",
    XREF: "database_cross_reference",
    NAMESPACE: "has_obo_namespace",
    SCOPE: "has_scope",
    SYNONYM_TYPE: "has_synonym_type",
    SUBSET_PROPERTY: "subset_property",
    SYNONYM_TYPE_PROPERTY: "synonym_type_property",
    TAG_PROPERTIES["alt_id"]: "has_alternative_id",
    TAG_PROPERTIES["subset"]: "in_subset",
    TAG_PROPERTIES["format-version"]: "has_obo_format_version",
    TAG_PROPERTIES["namespace-id-rule"]: "namespace-id-rule",
    TAG_PROPERTIES["expand_expression_to"]: "expand expression to",
    TAG_PROPERTIES["expand_assertion_to"]: "expand assertion to",
    TAG_PROPERTIES["is_anti_symmetric"]: "antisymmetric property",
    **{term: f"has_{scope.lower()}_synonym" for scope, term in SCOPES.items()},
    **{oio(name): name for name in _SELF_NAMED},
}
CHARACTERISTICS = {
    f"is_{re.sub('(?<=.)F', '_F', name).lower()}": kind
    for kind, name in v.CHARACTERISTICS.items()
    if name != "Irreflexive"
}
FLAGS = {
    *CHARACTERISTICS,
    *("is_obsolete", "is_anonymous", "builtin", "is_cyclic", "is_anti_symmetric", "is_metadata_tag", "is_class_level"),
}
_URL = re.compile(r"(?:https?|ftp|urn|file|mailto):|[A-Za-z][\w+.-]*://")
_PLAIN = re.compile(r"[A-Za-z0-9.*-]*")
_OBO_IRI = re.compile(r"([^/#_]+(?:_[^/#_]+)*)_([^/#_]+)|([^/#]+)#_([^/#]+)")


def is_bookkeeping(text: str) -> bool:
    """Whether a statement is one that reading adds for the properties that stand for the tags in use."""
    subject, predicate, value = text.split(" ", 2)
    if predicate == v.LABEL:
        return value == f'"{BUILT_IN_LABELS.get(subject)}"'
    is_tag = subject in oio or subject in TAG_PROPERTIES.values() or subject == OBSOLESCENCE_REASON
    return is_tag and predicate == v.TYPE and value == v.owl("AnnotationProperty")


def is_url(text: str) -> bool:
    return bool(_URL.match(text))


class Identifiers:
    """Turns identifiers into IRIs and back, as one file's header and type definitions say."""

    def __init__(self, ontology: str, idspaces: dict[str, str]) -> None:
        self.idspaces = idspaces
        self.shorthands: dict[str, str] = {}
        self._local = f"{ontology.rstrip('#')}#" if is_url(ontology) else f"{v.obo.iri}{ontology}#"

    def iri(self, id_: str) -> str:
        prefix, colon, local = self.shorthands.get(id_, id_).partition(":")
        if not colon:
            return self._local + _encoded(prefix)
        if namespace := self.idspaces.get(prefix) or v.STANDARD_PREFIXES.get(prefix):
            return namespace + local
        if is_url(f"{prefix}:{local}"):
            return f"{prefix}:{local}"
        return f"{v.obo.iri}{prefix}{'#_' if '_' in local else '_'}{_encoded(local)}"

    def id(self, iri: str) -> str:
        """The shortest identifier that reads back as this IRI."""
        match = _OBO_IRI.fullmatch(iri, len(v.obo.iri)) if iri.startswith(v.obo.iri) else None
        choices = [f"{match[1] or match[3]}:{unquote_plus(match[2] or match[4])}"] if match else []
        # Other readers disagree on what a bare identifier means in an ontology outside the OBO namespace.
        choices += [unquote_plus(iri.removeprefix(self._local))] * self._local.startswith(v.obo.iri)
        choices += [f"{prefix}:{iri.removeprefix(namespace)}" for prefix, namespace in v.STANDARD_PREFIXES.items()]
        return next((id_ for id_ in choices if id_ and self.iri(id_) == iri), iri)


def _encoded(local: str) -> str:
    return local if _PLAIN.fullmatch(local) else quote_plus(local, safe="*")
