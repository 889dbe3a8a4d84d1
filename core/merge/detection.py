"""Finds where the edits of two sides cannot simply both be made."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator

from ..diff.structural import PLACED
from ..model import facts as f
from ..model import vocabulary as v
from ..model.accessors import graph_of, has_datatype, mentions, triple_of
from ..model.axioms import is_declaration, is_variable
from ..model.facts import Kind, subjects
from ..model.label_literals import label_literals
from ..model.names import Names
from ..model.normal_forms import triple_text
from ..model.ontology import Ontology, StatementSet
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.terms import iri_value, is_literal, literal_parts
from ..phrases import listed
from ..review.lifecycle import values_of
from ..review.predicates import DEFINITIONS
from ..syntax.obo import terms as obo
from .conflicts import ConflictKind, Finding
from .sides import Edits, Side

_ONE_PER_LANGUAGE = {*f.LABEL_PREDICATES, obo.DEFINITION, v.skos("definition"), v.VERSION_INFO}
_ONE = {v.VERSION_IRI, v.DEPRECATED, obo.REPLACED_BY, obo.oio("hasOBONamespace")}
_VOCABULARY = (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)
_OPAQUE = re.compile(r"\d{3}\Z")


class Detector:
    def __init__(self, base: Ontology, ours: Side, theirs: Side, names: Names) -> None:
        self._base, self._ours, self._theirs, self._names = base, ours, theirs, names
        self._renderer = Renderer(names, ours.ontology.kinds)
        self._pairs = (("ours", ours, "theirs", theirs), ("theirs", theirs, "ours", ours))

    def _naming(self, *entities: str) -> set[str]:
        """Returns the axioms that either side touched and that name one of the entities."""
        axioms: set[str] = set()
        for side in (self._ours, self._theirs):
            for entity in entities:
                axioms.update(side.mentioning.get(entity, ()))
        return axioms

    def both_changed(self, axiom: str, how: str, *others: str) -> Finding:
        entity = subjects(axiom)[0]
        slot = self._renderer.line(axiom, entity).slot
        return Finding(ConflictKind.BOTH_CHANGED, entity, f"{slot} {how}", {axiom, *others})

    def replaced_twice(self) -> Iterator[Finding]:
        ours, theirs = self._ours, self._theirs
        for axiom in sorted(ours.removed & theirs.removed):
            news = [side.replacements[axiom] for side in (ours, theirs) if axiom in side.replacements]
            if news and not any(ours.forms[new] and theirs.forms[new] for new in news):
                how = "changed in two ways" if len(news) == 2 else "changed on one side and removed on the other"
                yield self.both_changed(axiom, how, *news)

    def _single_slot(self, axiom: str) -> Hashable:
        """Returns what identifies the axiom's slot if that has room for only one value, and otherwise None."""
        triple = triple_of(axiom)
        if triple is None:
            return None
        subject, predicate, value = triple
        if predicate in _ONE_PER_LANGUAGE and value is not None and is_literal(value):
            return subject, predicate, literal_parts(value).language, graph_of(axiom)
        ours = self._ours.ontology
        as_functional = triple_text(predicate, v.TYPE, v.owl("FunctionalProperty"))
        is_single = (
            predicate in _ONE
            or (predicate == v.EQUIVALENT_CLASS and value is None)
            # An OBO stanza has room for one comment.
            or (predicate == v.COMMENT and values_of(ours, subject, frozenset({obo.ID})))
            or as_functional in ours.statements()
            or as_functional in self._theirs.ontology.statements()
        )
        return (subject, predicate) if is_single else None

    def two_values(self) -> Iterator[Finding]:
        slots: dict[Hashable, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for position, (_, side, _, other) in enumerate(self._pairs):
            for axiom in sorted(side.added - other.added):
                if slot := self._single_slot(axiom):
                    slots[slot][position].append(axiom)
        for mine, yours in slots.values():
            if mine and yours:
                yield self.both_changed(mine[0], "given two different values", *mine, *yours)

    def id_clashes(self) -> Iterator[Finding]:
        ours, theirs = self._ours, self._theirs
        described_by_both = _entities_of(ours.added) & _entities_of(theirs.added)
        for entity in sorted(described_by_both.difference(f.GROUP_NAMES)):
            if not self._base.describes(entity) and _are_different_things(entity, ours.ontology, theirs.ontology):
                mine, yours = (side.ontology.label(entity) for side in (ours, theirs))
                what = f"“{mine}” and “{yours}”" if mine and yours and mine != yours else "two different things"
                summary = f"{self._names.prefixed(entity)} was given to {what}"
                yield Finding(ConflictKind.ID_CLASH, entity, summary, self._naming(entity))

    def removed_but_used(self, skipped: Iterable[str]) -> Iterator[Finding]:
        for name, side, other_name, other in self._pairs:
            for entity in sorted(_entities_of(side.touched).difference(skipped, f.GROUP_NAMES)):
                uses = {
                    axiom for axiom in other.mentioning.get(entity, ()) if self._is_new_use(axiom, entity, other, side)
                }
                if uses and (fate := self._fate(entity, side.ontology)) and not self._fate(entity, other.ontology):
                    users = sorted({self._names(user) for user in _entities_of(uses) - {entity}})
                    use = f"uses it for {listed(users)}" if users else "says more about it"
                    summary = f"{fate} in {name}, while {other_name} {use}"
                    yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, self._naming(entity))

    @staticmethod
    def _is_new_use(axiom: str, entity: str, user: Side, remover: Side) -> bool:
        """A use can also lie in an annotation that is put on an old axiom."""
        is_fresh = axiom in user.added or not mentions(axiom, entity)
        return is_fresh and bool(user.forms[axiom] - remover.forms[axiom])

    def _fate(self, entity: str, side: StatementSet) -> str | None:
        base = self._base
        if not base.describes(entity) or base.kind(entity) is Kind.ONTOLOGY:
            return None
        if side.describes(entity):
            return "deprecated" if side.is_deprecated(entity) and not base.is_deprecated(entity) else None
        # Editors declare what an ontology merely uses, and a term may have gone into an import.
        is_used_stub = all(map(is_declaration, base.about(entity))) and any(
            mentions(text, entity) or has_datatype(text, entity) for text in side.statements()
        )
        return None if is_used_stub or self._is_vocabulary(entity) or side.kinds(entity) else "deleted"

    def _is_vocabulary(self, entity: str) -> bool:
        """Whether it is declared only because it is used, and so comes and goes with its uses."""
        texts = self._base.about(entity)
        is_stub = all(is_declaration(text) or obo.is_bookkeeping(text) for text in texts)
        return all(map(is_variable, texts)) or (is_stub and self._base.kind(entity) in _VOCABULARY)

    def needed_declarations(self) -> Iterator[str]:
        """Those that one side dropped with their last use, while the other found a new one."""
        for _, side, _, other in self._pairs:
            for axiom in side.removed - other.removed:
                entity = subjects(axiom)[0]
                uses = other.mentioning.get(entity, ())
                if any(other.forms[use] - side.forms[use] for use in uses) and self._is_vocabulary(entity):
                    yield axiom

    def cycles(self, merged: Ontology) -> Iterator[Finding]:
        sides = self._ours, self._theirs
        edges = []
        for axiom in sorted(self._ours.added ^ self._theirs.added):
            for role, child, parent in f.facts(axiom):
                if role in PLACED and child != parent:
                    edges.append((f.Hierarchy(role), child, parent, axiom))
        seen: set[tuple[str, str]] = set()
        for hierarchy, child, parent, _ in edges:
            if (hierarchy, child) in seen or child not in merged.ancestors(hierarchy, parent):
                continue
            ring = {each for each in merged.ancestors(hierarchy, child) if child in merged.ancestors(hierarchy, each)}
            seen |= {(hierarchy, each) for each in ring}
            if not any(_is_ring(side.ontology, hierarchy, ring) for side in sides):
                axioms = {axiom for role, *ends, axiom in edges if role is hierarchy and ring.issuperset(ends)}
                summary = f"{listed(sorted(map(self._names, ring)))} would lie under each other"
                yield Finding(ConflictKind.CYCLE, min(ring), summary, axioms)


def _entities_of(axioms: Iterable[str]) -> set[str]:
    return {subjects(axiom)[0] for axiom in axioms}


def _is_ring(ontology: Ontology, hierarchy: f.Hierarchy, ring: set[str]) -> bool:
    return all(ring <= ontology.ancestors(hierarchy, each) for each in ring)


def _labels(ontology: Ontology, entity: str) -> set[tuple[str, str]]:
    parts = label_literals(ontology, entity)
    return {(each.language.partition("-")[0] or "en", each.text.casefold().strip()) for each in parts}


def _are_different_things(entity: str, ours: Ontology, theirs: Ontology) -> bool:
    kinds = [side.kinds(entity) for side in (ours, theirs)]
    if Kind.ONTOLOGY in kinds[0]:
        return False
    if all(kinds) and set(kinds[0]).isdisjoint(kinds[1]) and Kind.PROPERTY not in (*kinds[0], *kinds[1]):
        return True
    mine, yours = _labels(ours, entity), _labels(theirs, entity)
    definitions = [set(values_of(side, entity, DEFINITIONS)) for side in (ours, theirs)]
    if mine & yours or definitions[0] & definitions[1]:
        return False
    if {language for language, _ in mine} & {language for language, _ in yours}:
        return True
    # A number says nothing of what is meant, so one side must say all that the other does.
    said = [set(map(bare, side.about(entity))) for side in (ours, theirs)]
    return all(kinds) and bool(_OPAQUE.search(iri_value(entity)) and said[0] - said[1] and said[1] - said[0])


def _detector(edits: Edits) -> Detector:
    return Detector(edits.base, edits.ours, edits.theirs, edits.names)


def needed_declarations(edits: Edits) -> Iterator[str]:
    return _detector(edits).needed_declarations()


# Each is called once for a merge.
DETECTORS: tuple[Callable[[Edits], Iterable[Finding]], ...] = (
    lambda edits: _detector(edits).replaced_twice(),
    lambda edits: _detector(edits).two_values(),
    lambda edits: _detector(edits).id_clashes(),
    lambda edits: _detector(edits).removed_but_used(edits.disputed),
    lambda edits: _detector(edits).cycles(edits.merged),
)
