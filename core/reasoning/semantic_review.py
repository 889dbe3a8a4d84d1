"""A semantic diff told as changes, so that the tables, graphs, filters and reports work on it unchanged."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from ..diff.pairs import Edit
from ..diff.structural import PLACED, Comparison, Status
from ..lazy import lazy
from ..model import facts as f
from ..model import vocabulary as v
from ..model.substitution import substituted
from ..phrases import listed
from ..review import impacts
from ..review.changes import Change, ChangeKind, Effect
from ..review.review import Review
from .consequences import Consequences
from .inferred import Inferred
from .languages import language_named
from .verdicts import emptiness

# What is said of the gained statements with each predicate, and of the lost ones.
_WORDS = {
    v.SUBCLASS_OF: ("now under", "no longer under"),
    v.SUBPROPERTY_OF: ("now under", "no longer under"),
    v.EQUIVALENT_CLASS: ("now equivalent to", "no longer equivalent to"),
    v.TYPE: ("now a member of", "no longer a member of"),
}


class _InferredComparison(Comparison):
    def status(self, entity: str) -> Status:
        """An imported entity is described on neither side."""
        return super().status(entity) if self.old.describes(entity) or self.new.describes(entity) else Status.MODIFIED


class SemanticReview(Review):
    """`raw` holds the difference of the closures. The changes also list the asserted ones that have no effect."""

    def __init__(self, asserted: Review, consequences: Consequences) -> None:
        self.asserted, self.consequences = asserted, consequences
        self.semantics = language_named(consequences.language).title
        self.names, self.renaming, self._renames = asserted.names, asserted.renaming, asserted._renames
        self._alignment, self._fingerprints, self._changes = asserted._alignment, {}, {}
        self._effects = effects = consequences.effects
        renamed = {text for edits in self._alignment.folded.values() for edit in edits for text in edit}
        counted = {text for text, effect in effects.items() if text in renamed or not effect.is_none}
        self.raw = Comparison(
            asserted.raw.old,
            asserted.raw.new,
            (
                consequences.lost + [text for text in asserted.raw.removed if text in counted],
                consequences.gained + [text for text in asserted.raw.added if text in counted],
            ),
        )
        self._inferred = self._inferred_edits()
        old, new = self._hierarchies()
        self.comparison = _InferredComparison(old, new, ([], []))
        self.comparison.list_entities(
            {entity for entity in asserted.comparison.groups if self._own_changes(entity)} | self._inferred.keys()
        )

    def _hierarchies(self) -> tuple[Inferred, Inferred]:
        before, after = self.consequences.places
        forward = self.renaming.forward
        before = {
            role: {forward(e): set(map(forward, up)) for e, up in found.items()} for role, found in before.items()
        }
        return Inferred(self.asserted.comparison.old, before), Inferred(self.asserted.comparison.new, after)

    def _inferred_edits(self) -> dict[str, list[Edit]]:
        """What is lost under an old IRI and gained under the new one belongs to the rename."""
        forward, gained = self.renaming.forward, set(self.consequences.gained)
        lost = {substituted(text, forward) if self.renaming else text for text in self.consequences.lost}
        edits: dict[str, list[Edit]] = defaultdict(list)
        for edit in [Edit(text, None) for text in lost - gained] + [Edit(None, text) for text in gained - lost]:
            entities = f.subjects(edit.text)
            is_whole = edit.text == emptiness(v.THING)
            edits[f.UNNAMED_ONTOLOGY if is_whole else max(entities, key=self.asserted.__contains__)].append(edit)
        return dict(edits)

    def effect(self, text: str) -> Effect | None:
        return self._effects.get(text)

    def _own_changes(self, entity: str) -> list[Change]:
        changes = self.asserted.changes(entity) if entity in self.asserted else []
        return list(filter(None, map(self._marked, changes)))

    def _marked(self, change: Change) -> Change | None:
        if change.rename:
            return change
        same = language_named(self.consequences.language).says_the_same
        edits = [
            edit
            for edit in change.edits
            if any(text in self._effects for text in edit) and not (edit.old and edit.new and same(edit.old, edit.new))
        ]
        effects = {self._effects[text] for edit in edits for text in edit if text in self._effects and text}
        if not edits:
            return None
        effect = min(effects, key=list(Effect).index)
        marked = replace(change, effect=effect, edits=edits, original_id=change.id)
        if effect.is_none:
            summary = f"rewritten without effect ({change.summary})"
            return replace(marked, kind=ChangeKind.REWRITTEN, summary=summary, impact=impacts.REWRITTEN, direction=None)
        return marked

    def changes(self, entity: str) -> list[Change]:
        if entity not in self._changes:
            grouped: dict[tuple[bool, str], list[Edit]] = defaultdict(list)
            for edit in self._inferred.get(entity, ()):
                predicate, value = edit.text.split(" ", 2)[1:]
                grouped[edit.new is None, value if value == v.NOTHING else predicate].append(edit)
            inferred = [self._inference(entity, *key, edits) for key, edits in sorted(grouped.items())]
            self._changes.setdefault(entity, self._own_changes(entity) + inferred)
        return self._changes[entity]

    def _inference(self, entity: str, is_lost: bool, predicate: str, edits: list[Edit]) -> Change:
        if predicate == v.NOTHING:
            kind = ChangeKind.INCONSISTENT if entity == f.UNNAMED_ONTOLOGY else ChangeKind.UNSATISFIABLE
            if is_lost:
                return Change(ChangeKind.INFERRED, entity, edits, f"no longer {kind}", impacts.MENDED, is_inferred=True)
            return Change(kind, entity, edits, f"now {kind}", impacts.CONTRADICTED, is_inferred=True)
        side = self.comparison.old if is_lost else self.comparison.new
        nearest = {parent for hierarchy in PLACED for parent in side.parents(hierarchy, entity)}
        others = {edit: _other_end(edit.text, entity) for edit in edits}
        edits = sorted(edits, key=lambda edit: (others[edit] not in nearest, self._called(others[edit]), edit.text))
        if predicate in _WORDS:
            summary = f"{_WORDS[predicate][is_lost]} {listed([self._called(others[edit]) for edit in edits])}"
        else:
            summary = f"{self.names(predicate)} {'no longer' if is_lost else 'now'} follows"
        impact = impacts.NO_LONGER_FOLLOWS if is_lost else impacts.ONLY_ADDS
        return Change(ChangeKind.INFERRED, entity, edits, summary, impact, is_inferred=True)

    def _called(self, term: str) -> str:
        return self.names(term) if term[0] == "<" else "an expression"

    def aligned(self, edit: Edit) -> Edit:
        return self.asserted.aligned(edit)

    @lazy
    def warnings(self) -> dict[str, list[str]]:
        sides = zip(("old", "new"), self.consequences.gaps, strict=True)
        shared = set(self.consequences.gaps[0]).intersection(self.consequences.gaps[1])
        found = [gap if gap in shared else f"in the {side} version, {gap}" for side, gaps in sides for gap in gaps]
        for side, verdict in zip(("old", "new"), self.consequences.verdicts, strict=True):
            if verdict and verdict.has(v.THING):
                found.insert(0, f"the {side} version is inconsistent, so everything follows from it")
        return {f.UNNAMED_ONTOLOGY: list(dict.fromkeys(found))} if found else {}


def _other_end(text: str, entity: str) -> str:
    subject, _, value = text.split(" ", 2)
    return value if subject == entity else subject
