"""The order in which entities and their statements are listed and written."""

from collections import defaultdict
from collections.abc import Iterable

from . import vocabulary as v
from .accessors import predicate_of, subject_of
from .facts import LABEL_PREDICATES, PARENT_PREDICATES, Kind, subjects
from .ontology import Ontology
from .types import Iri, StatementText

KIND_RANKS = {kind: rank for rank, kind in enumerate(Kind)}
# Within an entity: what it is, what it is called, where it stands, its other axioms, then annotations.
_LEADING = (v.TYPE, v.DEPRECATED, *LABEL_PREDICATES, *PARENT_PREDICATES, v.EQUIVALENT_CLASS, v.DOMAIN, v.RANGE)
_PREDICATE_RANKS = {predicate: rank for rank, predicate in enumerate(_LEADING)}
_AXIOM_RANK = len(_LEADING)
_ANNOTATION_RANK = _AXIOM_RANK + 1
# In a file, properties come before the classes that use them.
_FILE_KINDS = (Kind.ONTOLOGY, Kind.ANNOTATION_PROPERTY, Kind.DATATYPE, Kind.OBJECT_PROPERTY, Kind.DATA_PROPERTY)
_FILE_RANKS = {kind: rank for rank, kind in enumerate(dict.fromkeys([*_FILE_KINDS, Kind.PROPERTY, *Kind]))}


def reading_order(text: StatementText) -> tuple[int, StatementText]:
    """Returns the sort key of a statement among those of its entity."""
    predicate = predicate_of(text)
    if predicate is None:
        return _AXIOM_RANK, text
    rank = _PREDICATE_RANKS.get(predicate)
    if rank is not None:
        return rank, text
    if predicate in v.owl and predicate not in v.BUILT_IN_ANNOTATIONS:
        return _AXIOM_RANK, text
    return _ANNOTATION_RANK, text


def in_file_order(ontology: Ontology, only: Iterable[StatementText] | None = None) -> dict[Iri, list[StatementText]]:
    """Lists each statement once, under the entity that it starts with or is about."""
    if only is None:
        only = ontology.statements()
    grouped = defaultdict(list)
    for text in only:
        grouped[subject_of(text) or subjects(text)[0]].append(text)
    # Without its closing bracket, an IRI sorts before those that continue it.
    entities = sorted(grouped, key=lambda entity: (_FILE_RANKS[ontology.kind(entity)], entity[:-1]))
    return {entity: sorted(grouped[entity], key=reading_order) for entity in entities}
