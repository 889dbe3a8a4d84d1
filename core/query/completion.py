"""Suggests what a half-typed word may stand for. Each suggestion is the text to show, with the text to insert."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..model import class_tree
from ..model import vocabulary as v
from ..model.axioms import DECLARATIONS
from ..model.facts import KIND, LABEL, Hierarchy
from ..model.names import Names
from ..model.ontology import Ontology
from ..model.terms import is_iri
from ..model.types import Iri
from ..syntax.abbreviator import Abbreviator

_MOST_ENTITIES = 30
_WELL_KNOWN = {
    v.TYPE,
    v.THING,
    v.ON_PROPERTY,
    v.owl("someValuesFrom"),
    v.owl("allValuesFrom"),
    *DECLARATIONS,
    *v.AXIOM_PREDICATES,
    *v.BUILT_IN_ANNOTATIONS,
}


def entity_offers(word: str, ontology: Ontology, names: Names, spell: Callable[[Iri], str]) -> dict[str, str]:
    """Suggests entities by their labels or names."""
    wanted = word.lstrip("'")
    if not wanted:
        return {}
    entities = set(filter(is_iri, _WELL_KNOWN))
    for role in (KIND, LABEL, Hierarchy.CLASSES):
        entities.update(entity for entity, _ in ontology.facts(role))
    offers = {}
    for entity in class_tree.search(entities, names, wanted)[:_MOST_ENTITIES]:
        title = names(entity)
        prefixed = names.prefixed(entity)
        if prefixed != title:
            title = f"{title}   {prefixed}"
        offers[title] = spell(entity)
    return offers


def query_offers(word: str, text: str, keywords: Iterable[str], ontology: Ontology, names: Names) -> dict[str, str]:
    """Suggests the variables that a query uses already, or else keywords, prefixes and entities."""
    if word.startswith(("?", "$")):
        return _variable_offers(word, text)
    abbreviator = Abbreviator(v.COMMON_PREFIXES | dict(ontology.prefixes))
    prefixes = [f"{prefix}:" for prefix in abbreviator.prefixes]
    offers = {}
    for candidate in [*keywords, *prefixes]:
        if candidate.casefold().startswith(word.casefold()):
            offers[candidate] = candidate
    return offers | entity_offers(word, ontology, names, lambda entity: abbreviator.short(entity) or entity)


def _variable_offers(start: str, query: str) -> dict[str, str]:
    offers = {}
    for word in query.split():
        variable = word.strip(".,;()[]{}")
        if variable.startswith(start):
            offers[variable] = variable
    return offers
