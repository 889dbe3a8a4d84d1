"""A semantic diff told as changes, so that the tables, graphs, filters and reports work on it unchanged."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ..checks.faults import Faults
from ..checks.plan import Plan
from ..diff.files import homes_of
from ..diff.pairs import Edit
from ..diff.structural import PLACED, Comparison, Status
from ..lazy import lazy
from ..model import vocabulary as v
from ..model.facts import UNNAMED_ONTOLOGY, subjects
from ..model.substitution import substituted
from ..model.terms import is_iri
from ..model.triple_texts import split_triple
from ..model.types import Iri, StatementText
from ..phrases import listed
from ..review import impacts
from ..review.changes import Change, ChangeKind, Effect, Grade
from ..review.review import Review
from .consequences import Consequences, Places
from .inferred import Inferred
from .languages import language_named
from .verdicts import emptiness

# How the inferred statements with each predicate are told, after "now" or "no longer".
_RELATIONS = {
    v.SUBCLASS_OF: "under",
    v.SUBPROPERTY_OF: "under",
    v.EQUIVALENT_CLASS: "equivalent to",
    v.TYPE: "a member of",
}
# These are graded compatible, but change annotations only.
_ANNOTATING_KINDS = (ChangeKind.MAPPING, ChangeKind.DEPRECATED, ChangeKind.REVIVED)


class _Group(NamedTuple):
    """What the inferred statements that make one change have in common."""

    is_lost: bool
    # `owl:Nothing` stands here for the statement that the entity is unsatisfiable.
    predicate: Iri


class _InferredComparison(Comparison):
    def status(self, entity: Iri) -> Status:
        if self.old.describes(entity) or self.new.describes(entity):
            return super().status(entity)
        # An imported entity is described on neither side.
        return Status.MODIFIED


class SemanticReview(Review):
    """`raw` holds the difference of the closures. The changes also list the asserted ones that have no effect."""

    def __init__(self, asserted: Review, consequences: Consequences) -> None:
        # `Review.__init__` is not run, since the renames have been found and are taken over.
        self.asserted = asserted
        self.consequences = consequences
        self._language = language_named(consequences.language)
        self.semantics = self._language.title
        self.names = asserted.names
        self.renaming = asserted.renaming
        self.files = asserted.files
        self.overrides = asserted.overrides
        self.check_plan = asserted.check_plan
        self.masked = asserted.masked
        self.unreadable = asserted.unreadable
        self._renames = asserted._renames
        self._alignment = asserted._alignment
        self._fingerprints = {}
        self._changes = {}
        self._effects = consequences.effects
        self.raw = self._compare_closures()
        self._inferred = self._inferred_edits()
        self.comparison = self._compare_hierarchies()

    def effect(self, text: StatementText) -> Effect | None:
        return self._effects.get(text)

    def changes(self, entity: Iri) -> list[Change]:
        if entity not in self._changes:
            # Another thread may have been quicker, and every caller must get the same objects.
            changes = self._asserted_changes(entity) + self._inferred_changes(entity)
            self.overrides.apply(changes)
            self._changes.setdefault(entity, changes)
        return self._changes[entity]

    def faults_under(self, plan: Plan) -> Faults:
        return self.asserted.faults_under(plan)

    def aligned(self, edit: Edit) -> Edit:
        return self.asserted.aligned(edit)

    @lazy
    def warnings(self) -> dict[Iri, list[str]]:
        old_verdict, new_verdict = self.consequences.verdicts
        old_gaps, new_gaps = self.consequences.gaps
        found = self.overrides.remarks()
        for side, verdict in (("new", new_verdict), ("old", old_verdict)):
            if verdict and verdict.has(v.THING):
                found.append(f"the {side} version is inconsistent, so everything follows from it")
        for side, gaps in (("old", old_gaps), ("new", new_gaps)):
            for gap in gaps:
                if gap in old_gaps and gap in new_gaps:
                    found.append(gap)
                else:
                    found.append(f"in the {side} version, {gap}")
        if not found:
            return {}
        return {UNNAMED_ONTOLOGY: list(dict.fromkeys(found))}

    def _compare_closures(self) -> Comparison:
        """Returns the inferred differences, with the asserted ones that have an effect or belong to a rename."""
        renamed: set[StatementText | None] = set()
        for edits in self._alignment.folded.values():
            renamed.update(*edits)
        counted = {text for text, effect in self._effects.items() if text in renamed or not effect.is_none}
        raw = self.asserted.raw
        removed = self.consequences.lost + [text for text in raw.removed if text in counted]
        added = self.consequences.gained + [text for text in raw.added if text in counted]
        return Comparison(raw.old, raw.new, (removed, added))

    def _compare_hierarchies(self) -> Comparison:
        asserted = self.asserted.comparison
        old_places, new_places = self.consequences.places
        old = Inferred(asserted.old, self._with_new_iris(old_places))
        new = Inferred(asserted.new, new_places)
        comparison = _InferredComparison(old, new, ([], []))
        comparison.list_entities(set(filter(self._asserted_changes, asserted.groups)) | self._inferred.keys())
        return comparison

    def _with_new_iris(self, places: Places) -> Places:
        forward = self.renaming.forward
        renamed: Places = {}
        for hierarchy, moved in places.items():
            renamed[hierarchy] = {forward(entity): set(map(forward, parents)) for entity, parents in moved.items()}
        return renamed

    def _inferred_edits(self) -> dict[Iri, list[Edit]]:
        """Sorts the inferred differences by entity, but for those that a rename accounts for."""
        gained = set(self.consequences.gained)
        lost = set(self.consequences.lost)
        if self.renaming:
            lost = {substituted(text, self.renaming.forward) for text in lost}
        edits: dict[Iri, list[Edit]] = defaultdict(list)
        for text in lost - gained:
            edits[self._entity_of(text)].append(Edit(text, None))
        for text in gained - lost:
            edits[self._entity_of(text)].append(Edit(None, text))
        return dict(edits)

    def _entity_of(self, statement: StatementText) -> Iri:
        """Chooses the entity under which to list a statement, preferring one that has asserted changes."""
        if statement == emptiness(v.THING):
            return UNNAMED_ONTOLOGY
        return max(subjects(statement), key=self.asserted.__contains__)

    def _asserted_changes(self, entity: Iri) -> list[Change]:
        if entity not in self.asserted:
            return []
        return list(filter(None, map(self._with_effect, self.asserted.changes(entity))))

    def _with_effect(self, change: Change) -> Change | None:
        """Marks an asserted change with its effect, or returns None if it has no meaning in the language."""
        if change.rename:
            return change
        edits = list(filter(self._has_meaning, change.edits))
        if not edits:
            return None
        effects = set()
        for edit in edits:
            for text in edit:
                if text and text in self._effects:
                    effects.add(self._effects[text])
        # `Effect` lists its members from the strongest down.
        effect = min(effects, key=list(Effect).index)
        marked = replace(change, effect=effect, edits=edits, original_id=change.id)
        if change.overridden:
            return marked
        if self._loses_entailment(marked):
            return replace(marked, impact=impacts.NO_LONGER_FOLLOWS)
        if not effect.is_none:
            return marked
        summary = f"rewritten without effect ({change.summary})"
        return replace(marked, kind=ChangeKind.REWRITTEN, summary=summary, impact=impacts.REWRITTEN, direction=None)

    def _loses_entailment(self, change: Change) -> bool:
        """Tells whether a change that looks compatible takes away an axiom or a fact that then no longer follows."""
        if change.impact.grade is not Grade.COMPATIBLE or change.kind in _ANNOTATING_KINDS:
            return False
        return any(edit.old in self.consequences.withdrawn for edit in change.edits)

    def _has_meaning(self, edit: Edit) -> bool:
        if edit.old not in self._effects and edit.new not in self._effects:
            return False
        return not (edit.old and edit.new and self._language.says_the_same(edit.old, edit.new))

    def _inferred_changes(self, entity: Iri) -> list[Change]:
        groups: dict[_Group, list[Edit]] = defaultdict(list)
        for edit in self._inferred.get(entity, ()):
            _, predicate, value = split_triple(edit.text)
            if value == v.NOTHING:
                predicate = v.NOTHING
            groups[_Group(is_lost=edit.new is None, predicate=predicate)].append(edit)

        changes = []
        for group, edits in sorted(groups.items()):
            if group.predicate == v.NOTHING:
                changes.append(_contradiction_change(entity, edits, is_lost=group.is_lost))
            else:
                changes.append(self._entailment_change(entity, group, edits))
        if changes and self.files:
            # What is inferred lies in no file, so it goes with its entity.
            homes = tuple(homes_of(entity, self.files.new_modules))
            for change in changes:
                change.new_files = homes
        return changes

    def _entailment_change(self, entity: Iri, group: _Group, edits: list[Edit]) -> Change:
        if group.is_lost:
            side = self.comparison.old
            adverb = "no longer"
            impact = impacts.NO_LONGER_FOLLOWS
        else:
            side = self.comparison.new
            adverb = "now"
            impact = impacts.ONLY_ADDS

        parents: set[Iri] = set()
        for hierarchy in PLACED:
            parents.update(side.parents(hierarchy, entity))

        def parents_first(edit: Edit) -> tuple[bool, str, StatementText]:
            other = _other_end(edit.text, entity)
            return other not in parents, self._name_of(other), edit.text

        edits = sorted(edits, key=parents_first)
        if group.predicate in _RELATIONS:
            others = [self._name_of(_other_end(edit.text, entity)) for edit in edits]
            summary = f"{adverb} {_RELATIONS[group.predicate]} {listed(others)}"
        else:
            summary = f"{self.names(group.predicate)} {adverb} follows"
        return Change(ChangeKind.INFERRED, entity, edits, summary, impact, is_inferred=True)

    def _name_of(self, value: str) -> str:
        if is_iri(value):
            return self.names(value)
        return "an expression"


def _contradiction_change(entity: Iri, edits: list[Edit], *, is_lost: bool) -> Change:
    kind = ChangeKind.UNSATISFIABLE
    if entity == UNNAMED_ONTOLOGY:
        kind = ChangeKind.INCONSISTENT
    if is_lost:
        return Change(ChangeKind.INFERRED, entity, edits, f"no longer {kind}", impacts.MENDED, is_inferred=True)
    return Change(kind, entity, edits, f"now {kind}", impacts.CONTRADICTED, is_inferred=True)


def _other_end(statement: StatementText, entity: Iri) -> str:
    subject, _, value = split_triple(statement)
    if subject == entity:
        return value
    return subject
