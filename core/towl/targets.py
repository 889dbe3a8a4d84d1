"""What the path of an annotation, such as /Person/nick, stands for in a schema."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple, TypeVar

from ..errors import NotFoundError
from ..model import vocabulary as v
from ..model.axioms import NON_LOGICAL, axiom_of
from ..model.facts import HIERARCHY_KINDS, Hierarchy, Kind
from ..model.lookup import Lookup
from ..model.manchester import Manchester
from ..model.ontology import Ontology
from ..model.parts import bare
from ..model.statement import mentioned, parse
from ..model.terms import iri_value, local_name
from .annotations import Annotations, Component, Dimension, Existence, Item, Stamp

Annotation = TypeVar("Annotation", Item, Stamp)
_STEP = re.compile(r"<[^<>]*>|'[^']*'|[^/]+")
SECTIONS = ("SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey", "Domain", "Range")
SECTIONS_OF_PROPERTIES = ("SubPropertyOf", "InverseOf", "Characteristics", "SubPropertyChain")


class Target(NamedTuple):
    # None is the root, which stands for the whole document.
    entity: str | None = None
    # For a property, the class of the individuals whose values are meant.
    owner: str | None = None
    component: Component = Component.ENTITY
    # For axioms and expressions, the one section of the entity's frame that is meant.
    section: str = ""

    def covers(self, text: str, ontology: Ontology) -> bool:
        """Of the statements about its entity."""
        if self.component is Component.ENTITY:
            return True
        axiom = axiom_of(parse(text), ontology.kinds)
        if (
            axiom is None
            or axiom.name in NON_LOGICAL
            or (self.component is Component.EXPRESSION and "[ " not in bare(text))
        ):
            return False
        return self.section in ("", Manchester(str).section(axiom, self.entity)[1])


def is_property(entity: str, schema: Ontology) -> bool:
    return schema.kind(entity) in HIERARCHY_KINDS[Hierarchy.PROPERTIES] or entity in v.BUILT_IN_ANNOTATIONS


def stated(ontology: Ontology, entity: str, predicate: str) -> list[str]:
    """The values of an entity's statements with one predicate, as text."""
    start = f"{entity} {predicate} "
    return [bare(text)[len(start) :] for text in ontology.about(entity) if text.startswith(start)]


def lineage(schema: Ontology, classes: Iterable[str]) -> set[str]:
    return {above for each in classes for above in (each, v.THING, *schema.ancestors(Hierarchy.CLASSES, each))}


def fits_domain(schema: Ontology, property_: str, classes: Iterable[str]) -> bool:
    domains = [mentioned(domain) for domain in stated(schema, property_, v.DOMAIN)]
    return not domains or any(not named.isdisjoint(lineage(schema, classes)) for named in domains)


def target_of(annotation: Item | Stamp, lookup: Lookup) -> Target:
    steps, component = [step.strip() for step in _STEP.findall(annotation.target)], annotation.component
    section = steps.pop() if component != Component.ENTITY and steps[1:] else ""
    if section and section not in (*SECTIONS, *SECTIONS_OF_PROPERTIES):
        raise NotFoundError(
            f"{section!r} is no kind of axiom; choose from {', '.join(SECTIONS + SECTIONS_OF_PROPERTIES)}"
        )
    *before, entity = [None, *map(lookup, steps)]
    is_owned = (
        entity and before[-1] and is_property(entity, lookup.ontology) and not is_property(before[-1], lookup.ontology)
    )
    return (
        Target(entity, before[-1] if is_owned else None, component, section) if entity else Target(component=component)
    )


def resolved(annotations: Iterable[Annotation], lookup: Lookup) -> dict[Target, Annotation]:
    """Leaves out those that name nothing in this schema."""
    found = {}
    for each in annotations:
        with suppress(NotFoundError):
            found[target_of(each, lookup)] = each
    return found


def _faults_of(each: Item | Stamp, target: Target, schema: Ontology) -> Iterator[str]:
    if target.entity and target.owner and not fits_domain(schema, target.entity, [target.owner]):
        yield f"{local_name(target.owner)} is not in the domain of {local_name(target.entity)}"
    if target.owner and schema.kind(target.owner) not in (Kind.CLASS, Kind.RESOURCE):
        yield f"{local_name(target.owner)} is no class"
    if target.entity is None and target.component != Component.ENTITY:
        yield f"an {target.component} annotation needs an entity"
    if isinstance(each, Item) and each.is_event and each.existence is Existence.CONSTANT:
        yield "an event cannot have a constant existence"


def annotation_faults(annotations: Annotations, lookup: Lookup) -> Iterator[tuple[str, str]]:
    """Each target that does not agree with the schema or with another annotation, and why."""
    items = resolved(annotations.items, lookup)
    for group in annotations:
        seen = set()
        for each in group:
            try:
                target = target_of(each, lookup)
            except NotFoundError as error:
                yield each.target, str(error)
                continue
            yield from ((each.target, fault) for fault in _faults_of(each, target, lookup.ontology))
            if target in seen:
                yield each.target, "it is annotated twice"
            seen.add(target)
            logical = items[target].dimension if isinstance(each, Stamp) and target in items else Dimension.BOTH
            if not set(each.dimension.times) <= set(logical.times):
                yield each.target, f"it is stamped with {each.dimension}, but its logical annotation says {logical}"


def followed(annotations: Annotations, old: Lookup, new: Lookup, successor: Callable[[str], str | None]) -> Annotations:
    """With the targets renamed as their entities were. What was dropped loses its annotations."""

    def step(name: str) -> str:
        entity = old.find(name.strip())
        if entity is None or (now := successor(entity)) == entity:
            return name
        if now is None:
            raise NotFoundError(name)
        return (
            local_name(now)
            if new.spelling(now)[0] != "<" and new.find(local_name(now)) == now
            else f"<{iri_value(now)}>"
        )

    def follow(group: Iterable[Annotation]) -> Iterator[Annotation]:
        for each in group:
            with suppress(NotFoundError):
                yield each._replace(target=_STEP.sub(lambda match: step(match[0]), each.target))

    return Annotations(
        tuple(dict.fromkeys(follow(annotations.items))), tuple(dict.fromkeys(follow(annotations.stamps)))
    )
