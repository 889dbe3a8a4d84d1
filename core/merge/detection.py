"""Finds where the edits of two sides cannot simply both be made."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from ..diff.structural import PLACED
from ..model import facts as f
from ..model import vocabulary as v
from ..model.axioms import is_declaration, is_variable
from ..model.facts import Kind, first_term, subjects
from ..model.names import Names
from ..model.ontology import Ontology, StatementSet
from ..model.parts import bare
from ..model.renderer import Renderer
from ..model.terms import literal_parts
from ..phrases import listed
from ..review.lifecycle import values_of
from ..review.predicates import DEFINITIONS
from ..syntax.obo import terms as obo
from .conflicts import ConflictKind, Finding
from .sides import Side

_ONE_PER_LANGUAGE = {*f.LABEL_PREDICATES, obo.DEFINITION, v.skos("definition"), v.VERSION_INFO}
_ONE = {v.VERSION_IRI, v.DEPRECATED, obo.REPLACED_BY, obo.oio("hasOBONamespace")}
_VOCABULARY = (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)
_OPAQUE = re.compile(r"\d{3}>\Z")


class Detector:
    def __init__(self, base: Ontology, ours: Side, theirs: Side, names: Names) -> None:
        self._base, self._ours, self._theirs, self._names = base, ours, theirs, names
        self._renderer = Renderer(names, ours.ontology.kinds)
        self._pairs = (("ours", ours, "theirs", theirs), ("theirs", theirs, "ours", ours))

    def _naming(self, *entities: str) -> set[str]:
        sides = self._ours, self._theirs
        return {axiom for side in sides for entity in entities for axiom in side.mentioning.get(entity, ())}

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
        if axiom[0] != "<":
            return None
        subject, predicate, rest = axiom.split(" ", 2)
        value = first_term(rest)
        ontologies = self._ours.ontology, self._theirs.ontology
        if predicate in _ONE_PER_LANGUAGE and value[0] == '"':
            return subject, predicate, literal_parts(value).language, rest.removeprefix(value)
        is_single = (
            predicate in _ONE
            or (predicate == v.EQUIVALENT_CLASS and value == "[")
            # An OBO stanza has room for one comment.
            or (predicate == v.COMMENT and values_of(ontologies[0], subject, frozenset({obo.ID})))
            or any(f"{predicate} {v.TYPE} {v.owl('FunctionalProperty')}" in each.statements() for each in ontologies)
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

    def disputed_renames(self, disputed: dict[str, list[str]]) -> Iterator[Finding]:
        for entity, news in sorted(disputed.items()):
            how = "renamed in two ways" if len(news) > 1 else "renamed on one side and deleted on the other"
            summary = f"{how}: {listed([self._names.prefixed(new) for new in news])}"
            yield Finding(ConflictKind.BOTH_CHANGED, entity, summary, self._naming(entity, *news))

    def id_clashes(self) -> Iterator[Finding]:
        ours, theirs = self._ours, self._theirs
        created = [{subjects(axiom)[0] for axiom in side.added} for side in (ours, theirs)]
        for entity in sorted((created[0] & created[1]).difference(f.GROUP_NAMES)):
            if not self._base.describes(entity) and _are_different_things(entity, ours.ontology, theirs.ontology):
                mine, yours = (side.ontology.label(entity) for side in (ours, theirs))
                what = f"“{mine}” and “{yours}”" if mine and yours and mine != yours else "two different things"
                summary = f"{self._names.prefixed(entity)} was given to {what}"
                yield Finding(ConflictKind.ID_CLASH, entity, summary, self._naming(entity))

    def removed_but_used(self, skipped: Iterable[str]) -> Iterator[Finding]:
        for name, side, other_name, other in self._pairs:
            for entity in sorted({subjects(axiom)[0] for axiom in side.touched}.difference(skipped, f.GROUP_NAMES)):
                uses = {
                    axiom for axiom in other.mentioning.get(entity, ()) if self._is_new_use(axiom, entity, other, side)
                }
                if uses and (fate := self._fate(entity, side.ontology)) and not self._fate(entity, other.ontology):
                    users = sorted(
                        {self._names(user) for axiom in uses for user in subjects(axiom)[:1] if user != entity}
                    )
                    use = f"uses it for {listed(users)}" if users else "says more about it"
                    summary = f"{fate} in {name}, while {other_name} {use}"
                    yield Finding(ConflictKind.REMOVED_BUT_USED, entity, summary, self._naming(entity))

    @staticmethod
    def _is_new_use(axiom: str, entity: str, user: Side, remover: Side) -> bool:
        """A use can also lie in an annotation that is put on an old axiom."""
        is_fresh = axiom in user.added or entity not in axiom.split(" ")
        return is_fresh and bool(user.forms[axiom] - remover.forms[axiom])

    def _fate(self, entity: str, side: StatementSet) -> str | None:
        base = self._base
        if not base.describes(entity) or base.kind(entity) is Kind.ONTOLOGY:
            return None
        if side.describes(entity):
            return "deprecated" if side.is_deprecated(entity) and not base.is_deprecated(entity) else None
        # Editors declare what an ontology merely uses, and a term may have gone into an import.
        is_used_stub = all(map(is_declaration, base.about(entity))) and any(
            entity in text for text in side.statements()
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
        edges = [
            (f.Hierarchy(role), child, parent, axiom)
            for axiom in sorted(self._ours.added ^ self._theirs.added)
            for role, child, parent in f.facts(axiom)
            if role in PLACED and child != parent
        ]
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


def _is_ring(ontology: Ontology, hierarchy: f.Hierarchy, ring: set[str]) -> bool:
    return all(ring <= ontology.ancestors(hierarchy, each) for each in ring)


def _labels(ontology: Ontology, entity: str) -> set[tuple[str, str]]:
    parts = (literal_parts(value[1:]) for value in ontology.values(f.LABEL, entity))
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
    return all(kinds) and bool(_OPAQUE.search(entity) and said[0] - said[1] and said[1] - said[0])
