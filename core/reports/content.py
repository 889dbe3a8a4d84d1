"""What every report is made from."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..diff.pairs import Edit
from ..lazy import lazy
from ..model.renderer import Line, Renderer
from ..model.types import Iri
from ..phrases import counted
from ..review.advice import Advice
from ..review.changes import Change, ChangeKind, Grade
from ..review.filters import Criteria, Selector
from ..review.notes import Notes
from ..review.review import Review, tally


class Lines(NamedTuple):
    """The two sides of an edit as they read."""

    old: Line | None
    new: Line | None

    @property
    def latest(self) -> Line:
        """The new side, or else the old one."""
        line = self.new or self.old
        assert line is not None
        return line


@dataclass
class Report:
    """A review with all that a format needs to write it: titles, a filter and the reviewers' notes."""

    review: Review
    titles: tuple[str, str] = ("old", "new")
    criteria: Criteria = field(default_factory=Criteria)
    notes: Notes = field(default_factory=Notes)
    # The old version's label, for the next number to follow from.
    label: str | None = None
    # How many entries of one kind Markdown lists, and how many entities HTML does. None is each format's default.
    limit: int | None = None

    def filtered(self, criteria: Criteria, limit: int | None = None) -> Report:
        """Returns the report of only the changes that meet some criteria. A `limit` of 0 or less cuts no list."""
        if limit is not None:
            limit = max(limit, 0)
        return replace(self, criteria=criteria, limit=limit)

    def without_notes(self) -> Report:
        """Returns the report without the reviewers' ticks and comments, to be shown to the public."""
        return replace(self, notes=Notes())

    @lazy
    def entities(self) -> dict[Iri, list[Change]]:
        """The changes that pass the filter, by entity."""
        return dict(Selector(self.review, self.criteria, self.notes.reviewers).by_entity())

    @lazy
    def changes(self) -> list[Change]:
        """The changes that pass the filter."""
        changes = []
        for entity_changes in self.entities.values():
            changes += entity_changes
        return changes

    @lazy
    def counts(self) -> Counter[str]:
        """How many changes of each kind and of each grade pass the filter."""
        return tally(self.changes)

    @lazy
    def advice(self) -> Advice | None:
        """What to call the new version, judged by all the changes, whatever the filter hides."""
        return self.review.advice(self.label)

    @lazy
    def warnings(self) -> list[tuple[Iri, str]]:
        """Each warning with its entity, in the order of their names."""
        warnings = []
        for entity, texts in self.review.warnings.items():
            if entity in self.entities or not self.criteria:
                warnings += [(entity, text) for text in texts]
        return sorted(warnings, key=lambda warning: (self.review.name(warning[0]), warning))

    @lazy
    def _renderers(self) -> tuple[Renderer, Renderer]:
        comparison, names = self.review.comparison, self.review.names
        return Renderer(names, comparison.old.kinds), Renderer(names, comparison.new.kinds)

    def lines(self, change: Change, edit: Edit) -> Lines:
        """Renders both sides of an edit, with the renames made on the old one."""
        old, new = self.review.aligned(edit)
        old_renderer, new_renderer = self._renderers
        old_line = old_renderer.line(old, change.entity) if old else None
        new_line = new_renderer.line(new, change.entity) if new else None
        return Lines(old_line, new_line)

    def kinds(self) -> dict[ChangeKind, int]:
        """Counts the changes of each kind that occurs."""
        return {kind: self.counts[kind] for kind in ChangeKind if self.counts[kind]}

    def has_change_as_grave_as(self, grade: Grade) -> bool:
        grades = list(Grade)
        return any(self.counts[graver] for graver in grades[: grades.index(grade) + 1])

    def has_real_change(self) -> bool:
        """Tells whether there is any change but those that a semantic diff found to have no effect."""
        return len(self.changes) > self.counts[ChangeKind.REWRITTEN]

    def headline(self) -> str:
        """Sums the report up in one or two sentences."""
        raw, semantics = self.review.raw, self.review.semantics
        if not raw and not semantics:
            return "No statement changed."
        if not raw and not self.changes:
            return f"Nothing changed in {semantics} meaning."

        if semantics:
            statements = f"{counted(len(raw.added), f'{semantics} entailment')} gained and {len(raw.removed):,} lost"
        else:
            statements = f"{counted(len(raw.added), 'statement')} added and {len(raw.removed):,} removed"
        size = f"{counted(len(self.changes), 'change')} to {counted(len(self.entities), 'entity', 'entities')}"
        grades = ", ".join(f"{self.counts[grade]:,} {grade}" for grade in Grade if self.counts[grade])
        if not self.criteria:
            return f"{size} ({grades}): {statements}."
        if grades:
            size += f" ({grades})"
        return f"The filter leaves {size}. In all, {statements}."


def rename_note(change: Change) -> str:
    """Says how many statements a rename accounts for, and why it is taken to be one."""
    assert change.rename
    evidence = "confirmed" if change.rename.is_confirmed else f"evidence: {change.rename.evidence}"
    return f"{counted(len(change.edits), 'statement')} changed in nothing else; {evidence}"
