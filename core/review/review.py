"""A comparison, told as changes. Every changed statement belongs to exactly one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from ..diff.pairs import Edit
from ..diff.structural import Comparison, Status
from ..errors import NotFoundError, OntotrailError
from ..lazy import lazy
from ..model.facts import Kind
from ..model.names import Names, printable
from ..model.sort_order import KIND_RANKS
from ..model.statement import statement_id
from ..model.styled import Span, Style
from ..model.substitution import substituted
from ..model.terms import iri_value
from ..phrases import counted
from ..progress import Progress, silent, tracked
from ..services.interface_grades import service_impact
from . import impacts
from .alignment import Alignment
from .changes import Change, ChangeKind, Effect, Grade, Rename
from .classifier import Classifier
from .lifecycle import Lifecycle
from .renames import Answers, find_renames
from .warnings import warnings_of


class Review:
    """Renames are found at once. An entity's changes are worked out when they are asked for."""

    # The language, if this is a semantic diff.
    semantics: str | None = None

    def __init__(
        self, raw: Comparison, names: Names, answers: Answers | None = None, progress: Progress = silent
    ) -> None:
        self.raw, self.names = raw, names
        raw.group(progress)
        self.renaming = find_renames(raw, answers or {})
        progress("Finding renames", None)
        self._alignment = Alignment(raw, self.renaming)
        # With the renames made on its old side.
        self.comparison = self._alignment.comparison
        self._renames = {rename.new: rename for rename in self.renaming.renames}
        self._lifecycle, self._classifier = Lifecycle(self.comparison, names), Classifier(self.comparison, names)
        self._fingerprints: dict[str, str] = {}
        self._changes: dict[str, list[Change]] = {}

    def __contains__(self, entity: object) -> bool:
        return entity in self.comparison.groups or entity in self._renames

    @lazy
    def entities(self) -> list[str]:
        """The changed ones, by kind and then by name."""

        def key(entity: str) -> str:
            # Texts sort several times faster than tuples.
            rank = 0 if self.is_namespace(entity) else KIND_RANKS[self.comparison.kind(entity)] + 1
            return f"{rank:02}{self.names(entity).casefold()}\0{entity}"

        return sorted(self.comparison.groups.keys() | self._renames.keys(), key=key)

    @property
    def bulk(self) -> list[Collection[object]]:
        """What holds most of its memory."""
        sides = [part for each in {self.raw, self.comparison} for part in (each.removed, each.added, *each.group())]
        return [*sides, self.comparison.groups, self._changes]

    def is_namespace(self, entity: str) -> bool:
        return entity in self._renames and self._renames[entity].is_namespace

    def name(self, entity: str) -> str:
        return printable(iri_value(entity)) if self.is_namespace(entity) else self.names(entity)

    def noun(self, entity: str) -> str:
        return "namespace" if self.is_namespace(entity) else self.comparison.kind(entity)

    def status(self, entity: str) -> Status:
        return Status.MODIFIED if entity in self._renames else self.comparison.status(entity)

    def aligned(self, edit: Edit) -> Edit:
        """The edit with the renames made on its old side."""
        renamed = self._alignment.aligned.get(edit.old or "")
        return Edit(renamed, edit.new) if renamed else edit

    def effect(self, text: str) -> Effect | None:
        """What a semantic diff found of a removed or added statement."""
        return None

    def mark(self, change: Change, text: str | None) -> str:
        """A few words for a statement's row."""
        effect = self.effect(text) if text else None
        return "inferred" if change.is_inferred and text else effect.words if effect else ""

    def marked(self, change: Change, edit: Edit, *sides: list[Span]) -> list[list[Span]]:
        marks = (self.mark(change, text) for text in edit)
        return [spans + [Span(f"  · {m}", Style.ASIDE)] * bool(m) for spans, m in zip(sides, marks, strict=True)]

    def changes(self, entity: str) -> list[Change]:
        changes = self._changes.get(entity)
        if changes is None:
            changes = [self._rename_change(self._renames[entity])] if entity in self._renames else []
            if entity in self.comparison.groups:
                edits = self.comparison.edits(entity)
                whole = self._lifecycle.change(entity, edits)
                changes += [whole] if whole else self._classifier.changes(entity, edits)
            for change in changes:
                change.impact = service_impact(change) or change.impact
            if originals := self._alignment.originals:
                for change in (change for change in changes if change.rename is None):
                    change.edits = [Edit(old and originals.get(old, old), new) for old, new in change.edits]
            # Two threads may get here at once, and must end up with the same objects.
            changes = self._changes.setdefault(entity, changes)
        return changes

    def _rename_change(self, rename: Rename) -> Change:
        old = printable(iri_value(rename.old))
        if rename.is_namespace:
            kind, summary = ChangeKind.NAMESPACE, f"namespace moved here from {old}"
        elif self.comparison.kind(rename.new) is Kind.ONTOLOGY:
            kind, summary = ChangeKind.HEADER, f"ontology IRI changed from {old}"
        else:
            kind, summary = ChangeKind.RENAMED, f"IRI changed from {self.names.prefixed(rename.old)}"
        return Change(
            kind, rename.new, self._alignment.folded.get(rename, []), summary, impacts.IRI_GONE, rename=rename
        )

    def all_changes(self, progress: Progress = silent) -> Iterator[Change]:
        for entity in tracked(self.entities, progress, "Reading the changes", 200):
            yield from self.changes(entity)

    def grade(self) -> Grade | None:
        is_breaking = any(change.impact.grade is Grade.BREAKING for change in self.all_changes())
        return Grade.BREAKING if is_breaking else gravest(self.all_changes())

    @lazy
    def warnings(self) -> dict[str, list[str]]:
        return warnings_of(self.comparison, self.names) if self.raw.old.size else {}

    def fingerprint(self, entity: str) -> str:
        """Names this entity with these very changes, whichever two versions they lie between."""
        if entity not in self._fingerprints:
            ids = sorted(change.id for change in self.changes(entity))
            self._fingerprints[entity] = statement_id(" ".join([entity, *ids]))
        return self._fingerprints[entity]

    def with_ids(self, ids: Iterable[str]) -> list[Change]:
        by_id = {change.id: change for change in self.all_changes()}
        if unknown := [id_ for id_ in ids if id_ not in by_id]:
            raise NotFoundError(f"no change here has the id {', '.join(unknown)}")
        return [by_id[id_] for id_ in dict.fromkeys(ids)]

    def without(self, changes: Iterable[Change], statements: set[str]) -> set[str]:
        """`statements`, which must hold what the changes added, with the changes taken back."""
        result, undone = set(statements), set()
        for change in changes:
            edits = [] if change.rename else list(map(self.aligned, change.edits))
            added = [edit.new for edit in edits if edit.new]
            if missing := sum(text not in statements for text in added):
                what = f"{self.name(change.entity)}: {change.summary}"
                raise OntotrailError(
                    f"{what} cannot be taken back, since {counted(missing, 'statement')} of it changed again"
                )
            result.difference_update(added)
            result.update(edit.old for edit in edits if edit.old)
            undone.add(change.rename)

        def restore(term: str) -> str:
            former = self.renaming.backward(term)
            return former if former != term and self.renaming.cause(former) in undone else term

        return {substituted(text, restore) for text in result} if undone - {None} else result


def gravest(changes: Iterable[Change]) -> Grade | None:
    grades = {change.impact.grade for change in changes}
    return next((grade for grade in Grade if grade in grades), None)


def tally(changes: Iterable[Change]) -> Counter[str]:
    """How many changes there are of each kind, and of each grade."""
    return Counter(key for change in changes for key in (change.kind, change.impact.grade))
