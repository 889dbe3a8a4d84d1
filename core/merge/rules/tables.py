"""The properties that take one value, and the values and properties that exclude each other.

Names in brackets are those of SHACL's syntax rules and of the integrity conditions in the SKOS Reference.
"""

from collections.abc import Iterable
from itertools import combinations, product

from ...model import vocabulary as v
from ...model.facts import LABEL_PREDICATES
from ...model.types import Iri
from ...review.predicates import REPLACEMENTS
from ...syntax.obo import terms as obo

# A shape with two values for one of these is ill-formed (the `-maxCount` rules, and `multiple-parameters`).
ONE_IN_SHACL = v.sh.terms(
    "path severity deactivated datatype nodeKind minCount maxCount minExclusive minInclusive maxExclusive maxInclusive "
    "minLength maxLength pattern flags languageIn uniqueLang in closed ignoredProperties qualifiedValueShape "
    "qualifiedMinCount qualifiedMaxCount qualifiedValueShapesDisjoint inversePath alternativePath zeroOrMorePath "
    "oneOrMorePath zeroOrOnePath select ask construct prefix namespace optional"
)
# The OWL API refuses an OBO stanza that has one of these twice.
ONE_IN_OBO_STANZA = {
    v.LABEL: "name",
    obo.DEFINITION: "def",
    v.COMMENT: "comment",
    v.DEPRECATED: "is_obsolete",
    v.DOMAIN: "domain",
    v.RANGE: "range",
    obo.TAG_PROPERTIES["is_anti_symmetric"]: "is_anti_symmetric",
    obo.oio("created_by"): "created_by",
    obo.oio("creation_date"): "creation_date",
    obo.oio("is_anonymous"): "is_anonymous",
    obo.oio("is_cyclic"): "is_cyclic",
    obo.oio("is_metadata_tag"): "is_metadata_tag",
    obo.oio("is_class_level"): "is_class_level",
}
# And a header that has one of these twice.
ONE_IN_OBO_HEADER = {
    obo.TAG_PROPERTIES["format-version"]: "format-version",
    obo.oio("default-namespace"): "default-namespace",
    obo.oio("date"): "date",
    obo.oio("saved-by"): "saved-by",
    obo.oio("auto-generated-by"): "auto-generated-by",
}
# Two values for one of these are two answers to one question, wherever they stand.
ONE_VALUE = frozenset(
    {
        *ONE_IN_SHACL,
        *v.sh.terms("order group defaultValue"),
        *v.owl.terms("versionIRI deprecated disjointUnionOf inverseOf"),
        *v.dcterms.terms("created issued"),
        *REPLACEMENTS,
        *ONE_IN_OBO_HEADER,
        *obo.oio.terms("created_by creation_date is_anonymous is_cyclic is_metadata_tag is_class_level"),
        obo.ID,
        obo.NAMESPACE,
        obo.OBSOLESCENCE_REASON,
        v.skos("memberList"),
        v.FIRST,
        v.REST,
    }
)
# These take one text in each language (S14, and SHACL's advice on names, descriptions and messages).
ONE_PER_LANGUAGE = frozenset(
    {*LABEL_PREDICATES, *v.sh.terms("name description message"), obo.DEFINITION, v.skos("definition"), v.VERSION_INFO}
)


def _pairwise(groups: Iterable[Iterable[Iri]]) -> frozenset[frozenset[Iri]]:
    """Returns every two terms that lie in one group."""
    pairs: set[frozenset[Iri]] = set()
    for group in groups:
        pairs.update(map(frozenset, combinations(group, 2)))
    return frozenset(pairs)


# A subject cannot have one value for both properties of a pair.
DISJOINT_PROPERTIES = _pairwise(
    [
        obo.SCOPES.values(),
        # (S13)
        v.skos.terms("prefLabel altLabel hiddenLabel"),
        # (S27)
        v.skos.terms("related broader"),
        v.skos.terms("related broaderTransitive"),
        # (S46), and (S27) for the mapping properties.
        v.skos.terms("exactMatch broadMatch narrowMatch relatedMatch"),
        v.owl.terms("sameAs differentFrom"),
        v.owl.terms("equivalentClass disjointWith"),
        v.owl.terms("equivalentProperty propertyDisjointWith"),
        frozenset({v.SUBCLASS_OF, v.DISJOINT_WITH}),
        frozenset({v.SUBPROPERTY_OF, v.owl("propertyDisjointWith")}),
        v.sh.terms("equals disjoint"),
        v.sh.terms("equals lessThan"),
        v.sh.terms("node not"),
    ]
)
# OWL 2 does not let one IRI be of both kinds of a pair.
DISJOINT_KINDS = _pairwise([v.owl.terms("ObjectProperty DatatypeProperty AnnotationProperty"), (v.CLASS, v.DATATYPE)])
# These are for simple properties, which a transitive one is not.
_ONLY_FOR_SIMPLE = v.owl.terms("FunctionalProperty InverseFunctionalProperty AsymmetricProperty IrreflexiveProperty")
DISJOINT_TYPES = frozenset(
    {
        *DISJOINT_KINDS,
        *map(frozenset, product([v.owl("TransitiveProperty")], _ONLY_FOR_SIMPLE)),
        *_pairwise(
            [
                v.owl.terms("SymmetricProperty AsymmetricProperty"),
                v.owl.terms("ReflexiveProperty IrreflexiveProperty"),
                v.owl.terms("ReflexiveProperty AsymmetricProperty"),
                # (S9) and (S37)
                v.skos.terms("Concept ConceptScheme Collection"),
                v.sh.terms("NodeShape PropertyShape"),
            ]
        ),
    }
)
