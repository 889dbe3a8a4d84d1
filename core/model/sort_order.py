"""The order in which entities and their statements are listed and written."""

from collections import defaultdict
from collections.abc import Iterable

from . import facts as f
from . import vocabulary as v
from .facts import Kind
from .ontology import Ontology

KIND_RANKS = {kind: rank for rank, kind in enumerate(Kind)}
# Within an entity: what it is, what it is called, where it stands, its other axioms, then annotations.
_LEADING = (v.TYPE, v.DEPRECATED, *f.LABEL_PREDICATES, *f.PARENT_PREDICATES, v.EQUIVALENT_CLASS, v.DOMAIN, v.RANGE)
_PREDICATE_RANKS = {predicate: rank for rank, predicate in enumerate(_LEADING)}
# In a file, properties come before the classes that use them.
_FILE_KINDS = (Kind.ONTOLOGY, Kind.ANNOTATION_PROPERTY, Kind.DATATYPE, Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY)
_FILE_RANKS = {kind: rank for rank, kind in enumerate(dict.fromkeys([*_FILE_KINDS, Kind.PROPERTY, *Kind]))}


def reading_order(text: str) -> tuple[int, str]:
    predicate = text.split(" ", 2)[1] if text[0] == "<" else ""
    rank = _PREDICATE_RANKS.get(predicate)
    if rank is None:
        is_axiom = not predicate or (predicate in v.owl and predicate not in v.BUILT_IN_ANNOTATIONS)
        rank = len(_LEADING) + (not is_axiom)
    return rank, text


def in_file_order(ontology: Ontology, only: Iterable[str] | None = None) -> dict[str, list[str]]:
    """Each statement once, under the entity that it starts with or is about."""
    grouped = defaultdict(list)
    for text in ontology.statements() if only is None else only:
        grouped[text.split(" ", 1)[0] if text[0] == "<" else f.subjects(text)[0]].append(text)
    entities = sorted(grouped, key=lambda entity: (_FILE_RANKS[ontology.kind(entity)], entity[:-1]))
    return {entity: sorted(grouped[entity], key=reading_order) for entity in entities}
