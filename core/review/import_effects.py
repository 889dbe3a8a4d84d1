"""What a change of its imports does to an ontology's own terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..diff.pairs import Edit
from ..diff.structural import PLACED
from ..imports.changes import borrowed_by, borrowed_difference
from ..lazy import lazy
from ..model.axioms import is_reserved
from ..model.facts import LABEL, Hierarchy, Kind, declared_entity, facts, subjects
from ..model.names import one_line
from ..model.ontology import Ontology, StatementSet, by_subject
from ..model.retirement import CONSIDER, REPLACED_BY, REPLACES
from ..model.scans import triples_with, uses_of
from ..model.types import Iri, StatementText
from ..phrases import counted, listed
from ..references.identifiers import Identifiers
from ..references.terms import term_named_by
from . import impacts
from .changes import Change, ChangeKind, Grade, Impact
from .filters import Criteria
from .imported_shapes import tightened_by_imports
from .overrides import Overrides
from .review import Review
from .used_terms import ancestors_in, used_terms

_KIND_ORDER = list(ChangeKind)


class ImportEffect(NamedTuple):
    """What happened to one imported term, and the ontology's own terms that it bears on."""

    term: Iri
    kind: ChangeKind
    summary: str
    impact: Impact
    # The terms right under it, those that use it in another way, and those that rest on something under it.
    children: list[Iri]
    users: list[Iri]
    further: list[Iri]
    # Says that in words, such as "parent of boar; used by sty".
    reach: str
    # The impact that it would have, if the project's settings gave it another.
    overridden: Impact | None = None
    # For a shape, its targets and paths.
    checked: Sequence[Iri] = ()

    @property
    def own_terms(self) -> list[Iri]:
        return [*self.children, *self.users, *self.further]


class ImportEffects(NamedTuple):
    effects: list[ImportEffect]
    # What could not be told.
    gap: str = ""

    def summary(self) -> str:
        own = {term for effect in self.effects for term in effect.own_terms}
        grades = [effect.impact.grade for effect in self.effects]
        counts = ", ".join(f"{grades.count(grade):,} {grade}" for grade in Grade if grade in grades)
        changes = counted(len(self.effects), "change")
        text = f"{changes} in its imports ({counts}), bearing on {len(own):,} of its own terms." if grades else ""
        return f"{text} {self.gap}".strip()


def import_effects(review: Review) -> ImportEffects:
    """A semantic diff has none, since it reasons over the imports."""
    if review.semantics:
        return ImportEffects([])
    return review.remembered(ImportEffects, lambda: _find(review))


def _find(review: Review) -> ImportEffects:
    effects, gap = _Finder(review).find()
    for change, checked in tightened_by_imports(review):
        effects.append(_overridden(_effect_of_shape(change, checked, review), change.edits, review.overrides))
    effects.sort(key=lambda effect: (_KIND_ORDER.index(effect.kind), review.names(effect.term), effect.term))
    return ImportEffects(effects, gap)


def _effect_of_shape(change: Change, checked: set[Iri], review: Review) -> ImportEffect:
    new = review.raw.new
    checked = checked or {change.entity}
    reached = set(checked)
    waiting = list(checked)
    while waiting:
        children = new.children(Hierarchy.CLASSES, waiting.pop()) - reached
        reached |= children
        waiting += children
    own = sorted(filter(new.describes, reached))
    names = listed(sorted(map(review.names, own or checked - {change.entity} or checked)))
    return ImportEffect(
        term=change.entity,
        kind=ChangeKind.SHAPE,
        summary=change.summary,
        impact=change.impact,
        children=[],
        users=own,
        further=[],
        reach=f"imported shapes check {names}",
        checked=sorted(checked),
    )


def _overridden(effect: ImportEffect, edits: Sequence[Edit], overrides: Overrides) -> ImportEffect:
    """A project's own grades hold for it as for a change of the same kind to the same statements."""
    change = Change(effect.kind, effect.term, edits, effect.summary, effect.impact)
    overrides.apply([change])
    return effect._replace(summary=change.summary, impact=change.impact, overridden=change.overridden)


def effects_passing(review: Review, criteria: Criteria) -> ImportEffects:
    """Filters by grade, kind and a user's file. The other filters are about changed entities, and hide none."""
    effects, gap = import_effects(review)
    if criteria.kinds:
        effects = [effect for effect in effects if effect.kind in criteria.kinds]
    if criteria.grades:
        effects = [effect for effect in effects if effect.impact.grade in criteria.grades]
    if criteria.used_by and effects:
        used = used_terms(review, criteria.used_by)
        effects = [
            effect for effect in effects if any(map(used.concerns, [effect.term, *effect.own_terms, *effect.checked]))
        ]
    return ImportEffects(effects, gap)


class _Finder:
    def __init__(self, review: Review) -> None:
        self._old, self._new = review.raw.old, review.raw.new
        self._names = review.names
        self._surroundings = review.surroundings
        self._overrides = review.overrides

    def find(self) -> ImportEffects:
        changed = by_subject(borrowed_difference(self._old, self._new))
        if not changed:
            return ImportEffects([])
        self._before = StatementSet(set(borrowed_by(self._old)))
        self._after = StatementSet(set(borrowed_by(self._new)))
        self._lost_imports = self._surroundings.lost_imports()
        self._find_users()
        effects = []
        for term in changed:
            if (term in self._users or term in self._under) and self._before.describes(term):
                for effect in self._effects_on(term):
                    effects.append(_overridden(effect, _edits_behind(effect, changed[term]), self._overrides))
        gap = ""
        if self._lost_imports:
            missing = listed([f"<{iri}>" for iri in self._lost_imports])
            gap = f"{missing} is no longer at hand, so it cannot be told which imported terms are gone or have moved."
        return ImportEffects(effects, gap)

    def _find_users(self) -> None:
        """Notes who uses each imported term on the new side, and the used terms under each imported ancestor."""
        imported = {term for term in by_subject(self._before.statements()) if not is_reserved(term)}
        self._users: dict[Iri, set[Iri]] = defaultdict(set)
        for term, statements in uses_of(imported, self._new.statements()).items():
            for statement in statements:
                if not declared_entity(statement):
                    self._users[term].update(set(subjects(statement)) - {term} or {term})
        self._under: dict[Iri, set[Iri]] = defaultdict(set)
        for term in self._users:
            for ancestor in ancestors_in(self._old, term) | ancestors_in(self._new, term):
                self._under[ancestor].add(term)

    def _effects_on(self, term: Iri) -> list[ImportEffect]:
        under = self._under.get(term, set())
        if not self._after.describes(term):
            if self._lost_imports or self._is_own(term):
                return []
            summary = f"gone from the imports{self._advice(term)}"
            impact = impacts.IRI_GONE if term in self._users else impacts.PLACE_LOST
            return [self._effect(term, ChangeKind.DELETED, summary, impact, under)]
        if self._new.is_deprecated(term) and not self._old.is_deprecated(term):
            summary = f"deprecated{self._advice(term) or ', with no replacement'}"
            # A deprecated term mostly loses its parents, and whatever is left under it loses them too.
            is_cut_off = term in self._users and not self._lost_imports and self._lost_ancestors(term)
            impact = impacts.PLACE_LOST if is_cut_off else impacts.IRI_KEPT
            return [self._effect(term, ChangeKind.DEPRECATED, summary, impact, under)]
        effects = []
        if not self._lost_imports and (move := self._move(term, under)):
            effects.append(move)
        old_label, new_label = self._before.label(term), self._after.label(term)
        if term in self._users and old_label and new_label and old_label != new_label:
            summary = f"relabelled from {one_line(old_label)}"
            effects.append(self._effect(term, ChangeKind.RELABELLED, summary, impacts.NO_LOGIC, set()))
        return effects

    def _is_own(self, term: Iri) -> bool:
        """Tells whether the ontology has taken the term over, and does not just declare or annotate it."""
        own = StatementSet(set(self._new.about(term)))
        return bool(own.values(LABEL, term) or _parents(own, term)) or own.kind(term) is Kind.ONTOLOGY

    def _lost_ancestors(self, term: Iri) -> set[Iri]:
        return ancestors_in(self._old, term) - ancestors_in(self._new, term)

    def _move(self, term: Iri, under: set[Iri]) -> ImportEffect | None:
        before, after = _parents(self._old, term), _parents(self._new, term)
        if before == after or _parents(self._before, term) == _parents(self._after, term):
            return None
        moved = ancestors_in(self._old, term) ^ ancestors_in(self._new, term)
        used = under | {term} if term in self._users else under
        affected = {each for each in used if moved & (ancestors_in(self._old, each) ^ ancestors_in(self._new, each))}
        if not affected:
            return None
        is_lost = any(moved & self._lost_ancestors(each) for each in affected)
        summary = f"moved from under {self._listed(before) or 'the top'} to {self._listed(after) or 'the top'}"
        impact = impacts.PLACE_LOST if is_lost else impacts.ANCESTORS_KEPT
        return self._effect(term, ChangeKind.MOVED, summary, impact, affected - {term})

    @lazy
    def _pointers(self) -> dict[tuple[Iri, bool], set[Iri]]:
        """For a retired term, its replacements under True and the terms to consider under False."""
        identifiers = Identifiers(self._new.prefixes)
        found = defaultdict(set)
        properties = REPLACED_BY | REPLACES | CONSIDER
        for subject, predicate, value in triples_with(self._surroundings.pointers(), properties):
            if other := term_named_by(value, self._after, identifiers):
                retired, heir = (other, subject) if predicate in REPLACES else (subject, other)
                found[retired, predicate not in CONSIDER].add(heir)
        return found

    def _advice(self, term: Iri) -> str:
        if heirs := self._pointers.get((term, True)):
            return f", replaced by {self._listed(heirs)}"
        if suggested := self._pointers.get((term, False)):
            return f"; consider {self._listed(suggested)}"
        return ""

    def _listed(self, terms: set[Iri] | list[Iri]) -> str:
        return listed(sorted(map(self._names, terms)))

    def _effect(self, term: Iri, kind: ChangeKind, summary: str, impact: Impact, under: set[Iri]) -> ImportEffect:
        direct = self._users.get(term, set())
        children = {user for user in direct if term in _parents(self._new, user)}
        further: set[Iri] = set()
        for used in under:
            further |= self._users[used] - direct
        groups = {"parent of": children, "used by": direct - children, "above terms used by": further}
        reach = "; ".join(f"{words} {self._listed(terms)}" for words, terms in groups.items() if terms)
        return ImportEffect(
            term=term,
            kind=kind,
            summary=summary,
            impact=impact,
            children=sorted(children),
            users=sorted(direct - children),
            further=sorted(further),
            reach=reach,
        )


def _edits_behind(effect: ImportEffect, changed: list[StatementText]) -> list[Edit]:
    """Only their properties matter, so it is not worked out which side has each statement."""
    roles = (LABEL,) if effect.kind is ChangeKind.RELABELLED else PLACED
    return [Edit(None, each) for each in changed if any(role in roles for role, _, _ in facts(each))]


def _parents(ontology: Ontology, term: Iri) -> set[Iri]:
    parents: set[Iri] = set()
    for hierarchy in PLACED:
        parents |= ontology.parents(hierarchy, term)
    return parents
