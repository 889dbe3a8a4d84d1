"""Finds classes, properties and concepts that both sides' edits together would put in impossible places."""

from collections.abc import Iterator
from typing import NamedTuple

from ...diff.structural import PLACED
from ...model import vocabulary as v
from ...model.accessors import triple_of
from ...model.facts import Hierarchy, facts
from ...model.ontology import Ontology
from ...model.types import Iri, StatementText
from ...phrases import listed
from ..conflicts import ConflictKind, Finding
from .context import Context


class _Edge(NamedTuple):
    hierarchy: Hierarchy
    child: Iri
    parent: Iri
    axiom: StatementText


def _added_edges(context: Context) -> list[_Edge]:
    edges = []
    for axiom in context.added_by_one:
        for role, child, parent in facts(axiom):
            if role in PLACED and child != parent:
                edges.append(_Edge(Hierarchy(role), child, parent, axiom))
    return edges


def cycles(context: Context) -> Iterator[Finding]:
    edges = _added_edges(context)
    if not edges:
        return
    merged = context.merged
    seen: set[tuple[Hierarchy, Iri]] = set()
    for hierarchy, child, parent, _ in edges:
        if (hierarchy, child) in seen or child not in merged.ancestors(hierarchy, parent):
            continue
        ring = {each for each in merged.ancestors(hierarchy, child) if child in merged.ancestors(hierarchy, each)}
        seen.update((hierarchy, each) for each in ring)
        if any(_is_ring(side.ontology, hierarchy, ring) for side in context.sides):
            continue
        axioms = {edge.axiom for edge in edges if edge.hierarchy is hierarchy and {edge.child, edge.parent} <= ring}
        summary = f"{listed(sorted(map(context.names, ring)))} would lie under each other"
        yield Finding(ConflictKind.CYCLE, min(ring), summary, axioms)


def _is_ring(ontology: Ontology, hierarchy: Hierarchy, ring: set[Iri]) -> bool:
    return all(ring <= ontology.ancestors(hierarchy, each) for each in ring)


def related_ancestors(context: Context) -> Iterator[Finding]:
    """Yields each concept that one side relates to another, which the other side puts above it (S27 of SKOS)."""
    hierarchy = Hierarchy.CONCEPTS
    for side, other in context.both_ways:
        for axiom in sorted(side.added - other.added):
            triple = triple_of(axiom)
            if triple is None or triple[1] != v.skos("related") or triple[2] is None:
                continue
            for lower, upper in ((triple[0], triple[2]), (triple[2], triple[0])):
                above = context.merged.ancestors(hierarchy, lower)
                if upper not in above or upper in side.ontology.ancestors(hierarchy, lower):
                    continue
                axioms = {axiom}
                for edge in _added_edges(context):
                    leads_up = edge.parent == upper or upper in context.merged.ancestors(hierarchy, edge.parent)
                    if edge.axiom in other.added and edge.child in {lower, *above} and leads_up:
                        axioms.add(edge.axiom)
                summary = f"it would be related to {context.names(upper)} and lie under it"
                yield Finding(ConflictKind.BOTH_CHANGED, lower, summary, axioms)
