"""Which properties give a term its label, and which its definition."""

from functools import lru_cache

from ..model import vocabulary as v
from ..model.terms import local_name
from ..model.types import Iri

LABELS = (v.LABEL, v.skos("prefLabel"))
# The second is an elucidation, which stands in for a definition where there can be none.
DEFINITIONS = (v.obo("IAO_0000115"), v.obo("IAO_0000600"), v.skos("definition"))
# These will do for a definition, but several terms may have the same, and one may have several.
DESCRIPTIONS = (v.dc("description"), v.dcterms("description"))


def is_label(predicate: Iri) -> bool:
    return predicate in LABELS


@lru_cache(maxsize=1024)
def is_definition(predicate: Iri) -> bool:
    """Many ontologies have a property of their own by that name."""
    return predicate in DEFINITIONS or local_name(predicate) in ("definition", "elucidation")
