"""What a half-typed word may stand for."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..model import class_tree as browsing
from ..model import vocabulary as v
from ..model.axioms import DECLARATIONS
from ..model.facts import KIND, LABEL, Hierarchy
from ..model.names import Names
from ..model.ontology import Ontology
from ..syntax.abbreviator import Abbreviator

_MOST = 30
_WELL_KNOWN = {v.TYPE, v.THING, v.ON_PROPERTY, v.owl("someValuesFrom"), v.owl("allValuesFrom"), *DECLARATIONS} | {
    *v.AXIOM_PREDICATES,
    *v.BUILT_IN_ANNOTATIONS,
}


def entity_offers(word: str, ontology: Ontology, names: Names, spell: Callable[[str], str]) -> dict[str, str]:
    """By label or by name. Each is what to show, with what to insert."""
    entities = {entity for role in (KIND, LABEL, Hierarchy.CLASSES) for entity, _ in ontology.facts(role)} | _WELL_KNOWN
    wanted = word.lstrip("'")
    found = browsing.search(entities, names, wanted)[:_MOST] if wanted else []
    return {"   ".join(dict.fromkeys([names(entity), names.prefixed(entity)])): spell(entity) for entity in found}


def query_offers(word: str, text: str, keywords: Iterable[str], ontology: Ontology, names: Names) -> dict[str, str]:
    if word[:1] in ("?", "$"):
        used = (each.strip(".,;()[]{}") for each in text.split())
        return {each: each for each in used if each.startswith(word)}
    spelling = Abbreviator(v.COMMON_PREFIXES | dict(ontology.prefixes))
    words = [*keywords, *(f"{prefix}:" for prefix in spelling.prefixes)]
    starting = {each: each for each in words if each.casefold().startswith(word.casefold())}
    return starting | entity_offers(word, ontology, names, lambda entity: spelling.short(entity) or entity)
