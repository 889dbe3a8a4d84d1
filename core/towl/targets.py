"""What the path of an annotation, such as /Person/nick, stands for in a schema."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple, TypeVar

from ..edit.domains import fits_domain
from ..edit.draft import name_of
from ..errors import NotFoundError
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, axiom_of
from ..model.entity_statements import has_expression
from ..model.facts import HIERARCHY_KINDS, Hierarchy, Kind
from ..model.lookup import Lookup
from ..model.manchester import Manchester
from ..model.ontology import Ontology
from ..model.statement import parse
from ..model.terms import local_name
from ..model.types import Iri, StatementText
from .annotations import Annotations, Component, Existence, Item, Stamp

Annotation = TypeVar("Annotation", Item, Stamp)

# One part of a path: an IRI, a label in quotes, or a name.
_SEGMENT = re.compile(r"<[^<>]*>|'[^']*'|[^/]+")
_SECTIONS = (
    "SubClassOf",
    "EquivalentTo",
    "DisjointWith",
    "DisjointUnionOf",
    "HasKey",
    "Domain",
    "Range",
    "SubPropertyOf",
    "InverseOf",
    "Characteristics",
    "SubPropertyChain",
)


class Target(NamedTuple):
    """The part of an ontology that a path names."""

    # None is the root, which stands for the whole document.
    entity: Iri | None = None
    # For a property, the class of the individuals whose values are meant.
    owner: Iri | None = None
    component: Component = Component.ENTITY
    # For axioms and expressions, the one section of the entity's frame that is meant.
    section: str = ""

    def covers(self, statement: StatementText, ontology: Ontology) -> bool:
        """Tells whether one of the statements about its entity is meant."""
        if self.component is Component.ENTITY:
            return True
        axiom = axiom_of(parse(statement), ontology.kinds)
        if axiom is None or axiom.name in NON_LOGICAL:
            return False
        if self.component is Component.EXPRESSION and not has_expression(statement):
            return False
        _, section, _ = Manchester(str).section(axiom, self.entity)
        return self.section in ("", section)

    def statements_in(self, ontology: Ontology) -> set[StatementText]:
        """Returns the statements about its entity that are meant."""
        assert self.entity
        return {statement for statement in ontology.about(self.entity) if self.covers(statement, ontology)}


class Fault(NamedTuple):
    """The path of an annotation that cannot be right, and why."""

    target: str
    reason: str


def is_property(entity: Iri, schema: Ontology) -> bool:
    return schema.kind(entity) in HIERARCHY_KINDS[Hierarchy.PROPERTIES] or entity in v.BUILT_IN_ANNOTATIONS


def target_of(annotation: Item | Stamp, lookup: Lookup) -> Target:
    """Resolves the path of an annotation, or raises a NotFoundError."""
    segments = list(map(str.strip, _SEGMENT.findall(annotation.target)))
    section = ""
    if annotation.component != Component.ENTITY and len(segments) > 1:
        section = segments.pop()
    if section and section not in _SECTIONS:
        raise NotFoundError(f"{section!r} is no kind of axiom; choose from {', '.join(_SECTIONS)}")
    entities = list(map(lookup, segments))
    if not entities:
        return Target(component=annotation.component)
    entity = entities.pop()
    owner = None
    if entities and is_property(entity, lookup.ontology) and not is_property(entities[-1], lookup.ontology):
        owner = entities[-1]
    return Target(entity, owner, annotation.component, section)


def by_target(annotations: Iterable[Annotation], lookup: Lookup) -> dict[Target, Annotation]:
    """Resolves annotations, leaving out those that name nothing in this schema."""
    found = {}
    for annotation in annotations:
        with suppress(NotFoundError):
            found[target_of(annotation, lookup)] = annotation
    return found


def annotation_faults(annotations: Annotations, lookup: Lookup) -> Iterator[Fault]:
    """Yields each way in which an annotation disagrees with the schema or with another annotation."""
    items = by_target(annotations.items, lookup)
    for group in (annotations.items, annotations.stamps):
        seen = set()
        for annotation in group:
            try:
                target = target_of(annotation, lookup)
            except NotFoundError as error:
                yield Fault(annotation.target, str(error))
                continue
            for reason in _misfits(annotation, target, lookup.ontology):
                yield Fault(annotation.target, reason)
            if target in seen:
                yield Fault(annotation.target, "it is annotated twice")
            seen.add(target)
            if isinstance(annotation, Stamp):
                yield from _faults_of_stamp(annotation, target, items)


def _misfits(annotation: Item | Stamp, target: Target, schema: Ontology) -> Iterator[str]:
    if target.entity and target.owner and not fits_domain(schema, target.entity, [target.owner]):
        yield f"{local_name(target.owner)} is not in the domain of {local_name(target.entity)}"
    if target.owner and schema.kind(target.owner) not in (Kind.CLASS, Kind.RESOURCE):
        yield f"{local_name(target.owner)} is no class"
    if target.entity is None and target.component != Component.ENTITY:
        yield f"an {target.component} annotation needs an entity"
    if isinstance(annotation, Item) and annotation.is_event and annotation.existence is Existence.CONSTANT:
        yield "an event cannot have a constant existence"


def _faults_of_stamp(stamp: Stamp, target: Target, items: Mapping[Target, Item]) -> Iterator[Fault]:
    item = items.get(target)
    if item and not set(stamp.dimension.times) <= set(item.dimension.times):
        reason = f"it is stamped with {stamp.dimension}, but its logical annotation says {item.dimension}"
        yield Fault(stamp.target, reason)


def follow_renames(
    annotations: Annotations, old: Lookup, new: Lookup, successor_of: Callable[[Iri], Iri | None]
) -> Annotations:
    """Returns annotations with their paths renamed as their entities were. What was dropped loses its annotations."""

    def renamed_segment(match: re.Match[str]) -> str:
        entity = old.find(match[0].strip())
        if entity is None:
            return match[0]
        successor = successor_of(entity)
        if successor is None:
            raise NotFoundError(match[0])
        if successor == entity:
            return match[0]
        return _segment_for(successor, new)

    def follow(group: Iterable[Annotation]) -> tuple[Annotation, ...]:
        kept = []
        for annotation in group:
            with suppress(NotFoundError):
                kept.append(annotation._replace(target=_SEGMENT.sub(renamed_segment, annotation.target)))
        return tuple(dict.fromkeys(kept))

    return Annotations(follow(annotations.items), follow(annotations.stamps))


def _segment_for(entity: Iri, lookup: Lookup) -> str:
    """Returns the local name if that finds the entity again, and otherwise its whole IRI."""
    whole = name_of(entity)
    if lookup.spelling(entity) != whole and lookup.find(local_name(entity)) == entity:
        return local_name(entity)
    return whole
