"""What every report is made from."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from ..checks.faults import Faults
from ..diff.file_pairs import ModulePair
from ..diff.folders import is_incomplete
from ..diff.lookalikes import Lookalikes
from ..diff.pairs import Edit
from ..lazy import lazy
from ..model.names import printable
from ..model.renderer import Line
from ..model.types import Iri
from ..phrases import counted
from ..review.advice import Advice
from ..review.arrangement import Arrangement, Order
from ..review.changes import Change, ChangeKind, Grade
from ..review.file_notes import FEWEST_FOLDED, file_lines, repeat_line
from ..review.filters import Criteria, Selector
from ..review.folds import Fold, changes_in, folds_of
from ..review.import_effects import ImportEffects, effects_passing
from ..review.notes import Notes
from ..review.review import Review, tally
from ..review.used_terms import UsedTerms, used_terms
from .impact import effect_line

if TYPE_CHECKING:
    from ..overview.overview import Overview
    from ..review.order import Group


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
    # Whether to write the overview and nothing after it.
    is_overview_only: bool = False
    # The order, and what is muted. Counts and verdicts take no notice of it.
    arrangement: Arrangement = field(default_factory=Arrangement)
    # Whether a copy of the process may write a part. The caller must own the process, and have no repository open.
    may_fork: bool = False

    def filtered(self, criteria: Criteria, limit: int | None = None) -> Report:
        """Returns the report of only the changes that meet some criteria. A `limit` of 0 or less cuts no list."""
        if limit is not None:
            limit = max(limit, 0)
        return replace(self, criteria=criteria, limit=limit)

    def without_notes(self) -> Report:
        """Returns the report without the reviewers' ticks and comments, to be shown to the public."""
        return replace(self, notes=Notes())

    @lazy
    def _selected(self) -> dict[Iri, list[Change]]:
        return dict(Selector(self.review, self.criteria, self.notes.reviewers).by_entity())

    @lazy
    def _unmuted(self) -> tuple[dict[Iri, list[Change]], Counter[Iri]]:
        if not self.arrangement.muted:
            return self._selected, Counter()
        # A plain diff need not load this, nor the orders below.
        from ..review.muting import without_muted

        return without_muted(self._selected, self.arrangement.muted)

    @property
    def hidden(self) -> Counter[Iri]:
        """How many changes that pass the filter are muted, by property."""
        return self._unmuted[1] if self.arrangement.muted else Counter()

    def muted_note(self) -> str:
        if not self.hidden:
            return ""
        from ..review.muting import hidden_note

        return hidden_note(self.review, self.hidden)

    @lazy
    def groups(self) -> list[Group]:
        """The changes that pass the filter and are not muted, as they were asked to be arranged."""
        from ..review.order import arrange

        order = self.arrangement.order or Order.NAME
        return arrange(self.review, self._unmuted[0], order, gathers_bulk=self.arrangement.gathers_bulk)

    @lazy
    def entities(self) -> dict[Iri, list[Change]]:
        """The changes that pass the filter and are not muted, by entity."""
        unmuted = self._unmuted[0]
        if self.arrangement.order is None:
            return unmuted
        from ..review.order import entities_in

        return {entity: unmuted[entity] for entity in entities_in(self.groups)}

    @lazy
    def changes(self) -> list[Change]:
        """The changes that pass the filter and are not muted."""
        changes = []
        for entity_changes in self.entities.values():
            changes += entity_changes
        return changes

    @lazy
    def overview(self) -> Overview:
        """The changes that pass the filter, at a glance."""
        # A plain diff has no overview, and need not load this.
        from ..overview.overview import summarize

        return summarize(self.review, self.criteria, self.notes.reviewers, muted=self.arrangement.muted)

    @lazy
    def used(self) -> UsedTerms | None:
        """The terms of the user's file that the filter names."""
        return used_terms(self.review, self.criteria.used_by) if self.criteria.used_by else None

    def use_note(self, entity: Iri) -> str:
        """Says where the user's file uses a changed entity, or what it uses under it."""
        return self.used.note(entity) if self.used else ""

    @lazy
    def imports(self) -> ImportEffects:
        """What the change of its imports does to the ontology's own terms, as far as it passes the filter."""
        return effects_passing(self.review, self.criteria)

    def import_lines(self) -> list[str]:
        return [effect_line(self.review, effect) for effect in self.imports.effects]

    @lazy
    def folds(self) -> list[Fold]:
        """The relocations that pass the filter and are told in one line with others."""
        return folds_of(self.changes, self.criteria) if self.review.relocated else []

    @lazy
    def unfolded(self) -> dict[Iri, list[Change]]:
        """The changes that pass the filter and lie in no fold, by entity."""
        if not self.folds:
            return self.entities
        folded = changes_in(self.folds)
        unfolded = {}
        for entity, changes in self.entities.items():
            if others := [change for change in changes if change not in folded]:
                unfolded[entity] = others
        return unfolded

    def names_in(self, fold: Fold) -> list[str]:
        return [self.review.name(change.entity) for change in fold.changes]

    @lazy
    def rearranged(self) -> list[ModulePair]:
        """The files that were added, removed or renamed, and that pass the filter. They count as editorial."""
        files, criteria = self.review.files, self.criteria
        if files is None or self.review.semantics:
            return []
        if replace(criteria, files=frozenset(), kinds=frozenset(), grades=frozenset()):
            return []
        if criteria.kinds and ChangeKind.RELOCATED not in criteria.kinds:
            return []
        if criteria.grades and Grade.EDITORIAL not in criteria.grades:
            return []
        return [pair for pair in files.rearranged if not criteria.files or pair.path in criteria.files]

    def file_lines(self) -> list[str]:
        wanted = self.criteria.files
        repeats = [repeat for repeat in self.review.repeats if not wanted or repeat.left in wanted]
        return [*file_lines(self.rearranged), *map(repeat_line, repeats)]

    def unreadable_lines(self) -> list[str]:
        """Names each file that cannot be read, whatever the filter."""
        return [printable(str(file)) for file in self.review.unreadable]

    @lazy
    def counts(self) -> Counter[str]:
        """How many changes of each kind and of each grade pass the filter."""
        return tally(chain.from_iterable(self._selected.values()))

    @lazy
    def entity_count(self) -> int:
        """How many entities have a change that passes the filter."""
        return len(self._selected)

    @lazy
    def advice(self) -> Advice | None:
        """What to call the new version, judged by all the changes, whatever the filter hides."""
        return self.review.advice(self.label)

    @lazy
    def warnings(self) -> list[tuple[Iri, str]]:
        """Each warning with its entity, in the order of their names."""
        warnings = []
        for entity, texts in self.review.warnings.items():
            if not self.criteria or entity in self._selected:
                warnings += [(entity, text) for text in texts]
        return sorted(warnings, key=lambda warning: (self.review.name(warning[0]), warning))

    @lazy
    def faults(self) -> Faults:
        """The new faults of the entities that pass the filter."""
        return self.review.faults.of(self._selected) if self.criteria else self.review.faults

    def fault_lines(self) -> list[str]:
        """Returns a line for each new fault, and then one for each thing that could not be checked."""
        lines = [f"{self.review.name(fault.entity)}: {fault.text}" for fault in self.faults.found]
        return lines + [f"({note})" for note in self.faults.notes]

    def named_warnings(self) -> list[tuple[str, str]]:
        """Returns each warning with its entity's name. One that many folded terms share is given once, with a count."""
        sharing = defaultdict(set)
        for change in changes_in(self.folds):
            for text in change.relocation.warnings if change.relocation else ():
                sharing[text].add(change.entity)
        shared = {text: entities for text, entities in sharing.items() if len(entities) >= FEWEST_FOLDED}
        named = []
        for entity, text in self.warnings:
            if entity not in shared.get(text, ()):
                named.append((self.review.name(entity), text))
        return named + [(counted(len(shared[text]), "relocated term"), text) for text in sorted(shared)]

    @lazy
    def _lookalikes(self) -> Lookalikes:
        return Lookalikes(self.review.comparison, self.review.names)

    def lines(self, change: Change, edit: Edit) -> Lines:
        """Renders both sides of an edit, with the renames made on the old one."""
        old, new = self.review.aligned(edit)
        old_line = self._lookalikes.line(old, change.entity, is_old=True) if old else None
        new_line = self._lookalikes.line(new, change.entity, is_old=False) if new else None
        return Lines(old_line, new_line)

    def kinds(self) -> dict[ChangeKind, int]:
        """Counts the changes of each kind that occurs."""
        return {kind: self.counts[kind] for kind in ChangeKind if self.counts[kind]}

    def has_change_as_grave_as(self, grade: Grade) -> bool:
        if grade is Grade.EDITORIAL and self.rearranged:
            return True
        grades = list(Grade)
        counts = self.counts + tally(self.masked)
        counts.update(effect.impact.grade for effect in self.imports.effects)
        return any(counts[graver] for graver in grades[: grades.index(grade) + 1])

    @lazy
    def masked(self) -> list[Change]:
        """The changes to the sources that a copy hides, and that pass the filter."""
        if self.review.masked is None:
            return []
        selector = Selector(self.review.masked[0], replace(self.criteria, files=frozenset()), self.notes.reviewers)
        return [change for _, changes in selector.by_entity() for change in changes]

    @property
    def _change_count(self) -> int:
        return sum(self.counts[grade] for grade in Grade)

    def has_real_change(self) -> bool:
        """Tells whether there is any change but those that a semantic diff found to have no effect."""
        return self._change_count > self.counts[ChangeKind.REWRITTEN] or bool(self.rearranged or self.masked)

    def headline(self) -> str:
        """Sums the report up in a few sentences."""
        used = self.used.summary() if self.used else ""
        return " ".join(filter(None, [used, self._size_in_words(), self.muted_note(), self.imports.summary()]))

    def _size_in_words(self) -> str:
        raw, semantics = self.review.raw, self.review.semantics
        if not raw and not semantics and not self.review.relocated:
            if is_incomplete(self.review.unreadable):
                return "No statement changed in the files that can be read."
            return "No statement changed."
        if not raw and not self._selected:
            return f"Nothing changed in {semantics} meaning."

        if semantics:
            gained, lost = self.review.net_size
            statements = f"{counted(gained, f'{semantics} entailment')} gained and {lost:,} lost"
            if gained != len(raw.added):
                statements += ", apart from renames"
        else:
            statements = f"{counted(len(raw.added), 'statement')} added and {len(raw.removed):,} removed"
        size = f"{counted(self._change_count, 'change')} to {counted(self.entity_count, 'entity', 'entities')}"
        grades = ", ".join(f"{self.counts[grade]:,} {grade}" for grade in Grade if self.counts[grade])
        if not self.criteria:
            return f"{size} ({grades}): {statements}."
        if grades:
            size += f" ({grades})"
        return f"The filter leaves {size}. In all, {statements}."


def rename_note(change: Change) -> str:
    """Says how many statements a rename accounts for, how sure it is, and why."""
    assert change.rename
    return f"{counted(len(change.edits), 'statement')} changed in nothing else; {change.rename.verdict}"
