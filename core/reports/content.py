"""What every report is made from."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace

from ..diff.pairs import Edit
from ..lazy import lazy
from ..model.renderer import Line, Renderer
from ..phrases import counted
from ..review.advice import Advice, advise
from ..review.changes import Change, ChangeKind, Grade
from ..review.filters import Criteria, Selector
from ..review.notes import Notes
from ..review.review import Review, tally


@dataclass
class Report:
    review: Review
    titles: tuple[str, str] = ("old", "new")
    criteria: Criteria = field(default_factory=Criteria)
    notes: Notes = field(default_factory=Notes)
    # The old version's label, for the next number to follow from.
    label: str | None = None
    # How many entries of one kind Markdown lists, and how many entities HTML does. None is each format's default.
    limit: int | None = None

    def filtered(self, criteria: Criteria, limit: int | None = None) -> Report:
        """Returns the report of only the changes that meet some criteria."""
        return replace(self, criteria=criteria, limit=limit)

    def without_notes(self) -> Report:
        """Returns the report without the reviewers' ticks and comments, to be shown to the public."""
        return replace(self, notes=Notes())

    @lazy
    def entities(self) -> dict[str, list[Change]]:
        return dict(Selector(self.review, self.criteria, self.notes.reviewers).by_entity())

    @lazy
    def changes(self) -> list[Change]:
        return [change for changes in self.entities.values() for change in changes]

    @lazy
    def counts(self) -> Counter[str]:
        return tally(self.changes)

    @lazy
    def advice(self) -> Advice | None:
        """From all the changes, whatever the filter hides."""
        grade = None if self.review.semantics else self.review.grade()
        return advise(self.review.raw.old, grade, self.label) if grade and self.review.raw.old.size else None

    @lazy
    def warnings(self) -> list[tuple[str, str]]:
        review = self.review
        shown = [entity for entity in review.warnings if entity in self.entities or not self.criteria]
        return sorted(
            ((entity, text) for entity in shown for text in review.warnings[entity]),
            key=lambda w: (review.name(w[0]), w),
        )

    @lazy
    def _renderers(self) -> tuple[Renderer, Renderer]:
        comparison, names = self.review.comparison, self.review.names
        return Renderer(names, comparison.old.kinds), Renderer(names, comparison.new.kinds)

    def lines(self, change: Change, edit: Edit) -> tuple[Line | None, Line | None]:
        old, new = self.review.aligned(edit)
        before, after = self._renderers
        return before.line(old, change.entity) if old else None, after.line(new, change.entity) if new else None

    def headline(self) -> str:
        raw, semantics = self.review.raw, self.review.semantics
        if not raw and not (self.review.semantics and self.changes):
            return f"Nothing changed in {semantics} meaning." if semantics else "No statement changed."
        grades = ", ".join(f"{self.counts[grade]:,} {grade}" for grade in Grade if self.counts[grade])
        size = f"{counted(len(self.changes), 'change')} to {counted(len(self.entities), 'entity', 'entities')}"
        statements = f"{counted(len(raw.added), 'statement')} added and {len(raw.removed):,} removed"
        if semantics:
            statements = f"{counted(len(raw.added), f'{semantics} entailment')} gained and {len(raw.removed):,} lost"
        if self.criteria:
            return f"The filter leaves {size}{f' ({grades})' * bool(grades)}. In all, {statements}."
        return f"{size} ({grades}): {statements}."

    def kinds(self) -> dict[ChangeKind, int]:
        return {kind: self.counts[kind] for kind in ChangeKind if self.counts[kind]}


def rename_note(change: Change) -> str:
    assert change.rename
    evidence = "confirmed" if change.rename.is_confirmed else f"evidence: {change.rename.evidence}"
    return f"{counted(len(change.edits), 'statement')} changed in nothing else; {evidence}"
