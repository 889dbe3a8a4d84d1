"""A comparison, told as changes. Every changed statement belongs to exactly one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence, Set
from itertools import chain
from typing import Any, TypeVar

from ..checks.faults import Faults
from ..checks.plan import Plan
from ..diff.files import FileComparison, homes_of
from ..diff.pairs import Edit
from ..diff.repeats import Repeat, repeats_in
from ..diff.structural import Comparison, Status
from ..errors import NotFoundError, OntotrailError, ReadError
from ..hooks import GRADING_HOOKS, load_hook
from ..lazy import lazy
from ..model.facts import UNNAMED_ONTOLOGY, Kind
from ..model.names import Names, printable
from ..model.sort_order import KIND_RANKS
from ..model.statement import statement_id
from ..model.styled import Span, Style
from ..model.substitution import substituted
from ..model.terms import iri_value
from ..model.types import Iri, StatementText
from ..phrases import counted
from ..progress import Progress, silent, tracked
from . import impacts
from .advice import Advice, advise
from .alignment import Alignment
from .change_files import files_of_changes, note_files
from .changes import Answers, Change, ChangeKind, Effect, Grade, Rename
from .classifier import Classifier
from .file_notes import file_summary, masked_line
from .lifecycle import Lifecycle
from .masked import masked_in
from .module_headers import ModuleHeaders
from .overrides import Overrides
from .relocations import Relocations
from .renames import find_renames
from .surroundings import Surroundings
from .warnings import warnings_of

_Finding = TypeVar("_Finding")


class Review:
    """The changes between two states. Renames are found at once, and an entity's changes when they are asked for."""

    # The language, if this is a semantic diff.
    semantics: str | None = None
    # Where a side is a folder, the files of both sides, and the entities of which statements changed their file.
    files: FileComparison | None = None
    relocated: Set[Iri] = frozenset()
    # `verbs.compare` sets these two from the project, before any change is asked for.
    overrides = Overrides()
    non_sources: Callable[[], Set[str] | None] | None = None
    surroundings = Surroundings()
    check_plan: Callable[[], Plan] = Plan

    def __init__(
        self, raw: Comparison, names: Names, answers: Answers | None = None, progress: Progress = silent
    ) -> None:
        self.raw = raw
        self.names = names
        raw.group(progress)
        self.renaming = find_renames(raw, answers or {})
        progress("Finding renames", None)
        self._alignment = Alignment(raw, self.renaming)
        # Unlike `raw`, this has the renames made on its old side.
        self.comparison = self._alignment.comparison
        self._renames = {rename.new: rename for rename in self.renaming.renames}
        if files := raw.files:
            self.files = files
            self._relocations = Relocations(raw, files, self.renaming, self._alignment, names)
            self._headers = ModuleHeaders(self.comparison, files)
            self.relocated = self._relocations.entities
        self.unreadable = raw.unreadable
        self._lifecycle = Lifecycle(self.comparison, names)
        self._classifier = Classifier(self.comparison, names, raw)
        self._fingerprints: dict[Iri, str] = {}
        self._changes: dict[Iri, list[Change]] = {}

    def __contains__(self, entity: object) -> bool:
        return entity in self.comparison.groups or entity in self._renames or entity in self.relocated

    @lazy
    def net_size(self) -> tuple[int, int]:
        """How many statements were added and removed, leaving out those in which only an IRI was renamed."""
        added, removed = set(self.raw.added), set(self.raw.removed)
        if self.renaming:
            removed = {substituted(text, self.renaming.forward) for text in removed}
        return len(added - removed), len(removed - added)

    @lazy
    def _findings(self) -> dict[Hashable, Any]:
        return {}

    def remembered(self, key: Hashable, work: Callable[[], _Finding]) -> _Finding:
        """Keeps what another module works out from this review, so that every panel and report shares it."""
        if key not in self._findings:
            # Two threads may get here at once, and must end up with the same objects.
            self._findings.setdefault(key, work())
        finding: _Finding = self._findings[key]
        return finding

    @lazy
    def entities(self) -> list[Iri]:
        """The changed entities, by kind and then by name."""
        return sorted(self.unsorted_entities, key=self.sort_key)

    @lazy
    def unsorted_entities(self) -> list[Iri]:
        """Sorting looks up each entity's kind and label, which takes long in a large comparison."""
        return list(dict.fromkeys(chain(self.comparison.groups, self._renames, self.relocated)))

    def sort_key(self, entity: Iri) -> str:
        """Returns a text, since texts sort several times faster than tuples."""
        rank = 0 if self.is_namespace(entity) else KIND_RANKS[self.comparison.kind(entity)] + 1
        return f"{rank:02}{self.names(entity).casefold()}\0{entity}"

    @property
    def bulk(self) -> list[Collection[object]]:
        """The collections that hold most of its memory, for a caller that must free them without stalling."""
        collections: list[Collection[object]] = []
        for comparison in {self.raw, self.comparison}:
            collections += [comparison.removed, comparison.added, *comparison.group()]
        return [*collections, self.comparison.groups, self._changes, self._change_fingerprints]

    def entity_called(self, name: str) -> Iri:
        """Finds an entity by a name that it has on either side, and returns its new IRI."""
        return self.renaming.forward(self.names.entity_called(name))

    def rename_to(self, entity: Iri) -> Rename | None:
        """Returns the rename that gave an entity or a namespace this IRI, if any did."""
        return self._renames.get(entity)

    def is_namespace(self, entity: Iri) -> bool:
        return entity in self._renames and self._renames[entity].is_namespace

    def name(self, entity: Iri) -> str:
        if self.is_namespace(entity):
            return printable(iri_value(entity))
        return self.names(entity)

    def prefixed(self, entity: Iri) -> str:
        """Returns the identifier to show beside the name. A namespace has none."""
        if self.is_namespace(entity):
            return ""
        return self.names.prefixed(entity)

    def noun(self, entity: Iri) -> str:
        if self.is_namespace(entity):
            return "namespace"
        return self.comparison.noun(entity)

    def status(self, entity: Iri) -> Status:
        if entity in self._renames:
            return Status.MODIFIED
        return self.comparison.status(entity)

    def aligned(self, edit: Edit) -> Edit:
        """Returns the edit with the renames made on its old side."""
        if edit.old and (renamed := self._alignment.aligned.get(edit.old)):
            return Edit(renamed, edit.new)
        return edit

    def effect(self, text: StatementText) -> Effect | None:
        """Returns what a semantic diff found of a removed or added statement."""
        return None

    def mark(self, change: Change, statement: StatementText | None) -> str:
        """Returns the few words that a semantic diff puts beside a statement."""
        if not statement:
            return ""
        if change.is_inferred:
            return "inferred"
        effect = self.effect(statement)
        return effect.words if effect else ""

    def marked(self, change: Change, statement: StatementText | None, spans: list[Span]) -> list[Span]:
        """Returns a rendered statement with its `mark` behind it."""
        if mark := self.mark(change, statement):
            return [*spans, Span(f"  · {mark}", Style.ASIDE)]
        return spans

    def changes(self, entity: Iri) -> list[Change]:
        changes = self._changes.get(entity)
        if changes is None:
            # Two threads may get here at once, and must end up with the same objects.
            changes = self._changes.setdefault(entity, self._find_changes(entity))
        return changes

    def _find_changes(self, entity: Iri) -> list[Change]:
        changes = []
        if entity in self._renames:
            changes.append(self._rename_change(self._renames[entity]))
        if entity in self.comparison.groups:
            edits = self.comparison.edits(entity)
            if whole := self._lifecycle.change(entity, edits):
                changes.append(whole)
            else:
                changes += self._classifier.changes(entity, edits)
            if self.files:
                changes = self._headers.retold(entity, changes)
        self._classifier.regrade(changes)
        _run_grading_hooks(changes)
        if self._alignment.originals:
            # A change holds its old statements as the old side spells them, so that it can be taken back.
            for change in changes:
                if change.rename is None:
                    change.edits = list(map(self._alignment.original, change.edits))
        if self.files:
            for change in changes:
                note_files(change, self.files)
        if entity in self.relocated:
            changes.append(self._relocations.change(entity))
        if self._has_overrides:
            self.overrides.apply(changes)
        return changes

    @lazy
    def _has_overrides(self) -> bool:
        return bool(self.overrides)

    @lazy
    def masked(self) -> tuple[Review, list[str]] | None:
        """The review of what the sources lost while a copy, such as a release, hides that, and those copies."""
        found = masked_in(self.raw, self.files, self.non_sources) if self.files and self.non_sources else None
        if found is None:
            return None
        review = Review(found.comparison, self.names)
        review.overrides = self.overrides
        return review, found.copies

    def _rename_change(self, rename: Rename) -> Change:
        old = printable(iri_value(rename.old))
        if rename.is_namespace:
            kind, summary = ChangeKind.NAMESPACE, f"namespace moved here from {old}"
        elif self.comparison.kind(rename.new) is Kind.ONTOLOGY:
            kind, summary = ChangeKind.HEADER, f"ontology IRI changed from {old}"
        else:
            kind, summary = ChangeKind.RENAMED, f"IRI changed from {self.names.prefixed(rename.old)}"
        summary += rename.confidence.caveat
        edits = self._alignment.folded.get(rename, [])
        return Change(kind, rename.new, edits, summary, impacts.IRI_GONE, rename=rename)

    def all_changes(self, progress: Progress = silent) -> Iterator[Change]:
        for entity in tracked(self.entities, progress, "Reading the changes", 200):
            yield from self.changes(entity)

    def grade(self) -> Grade | None:
        """Returns the grade of the gravest change, or None if nothing changed."""
        changes = chain.from_iterable(map(self.changes, self.unsorted_entities))
        return gravest(chain(changes, self.masked[0].all_changes() if self.masked else ()))

    def hidden_by(self, grade: Grade | None) -> ReadError | None:
        """Returns the fault of a file that changed and cannot be read, if it may hide a graver change than `grade`."""
        if grade is Grade.BREAKING:
            return None
        return next((file.fault for file in self.unreadable if file.is_changed), None)

    def advice(self, old_label: str | None) -> Advice | None:
        """Suggests what to call the new version. There is no advice for a first version, or from a semantic diff."""
        if self.semantics or self.raw.old.is_empty:
            return None
        grade = self.grade()
        if grade is None or self.hidden_by(grade):
            return None
        return advise(self.raw.old, grade, old_label)

    @lazy
    def warnings(self) -> dict[Iri, list[str]]:
        """What a reviewer should look at twice, by entity."""
        if self.raw.old.is_empty:
            return {}
        warnings = warnings_of(self.comparison, self.changes)
        for entity in self.relocated:
            for change in self.changes(entity):
                if change.relocation and change.relocation.warnings:
                    warnings.setdefault(entity, []).extend(change.relocation.warnings)
        if self.masked:
            review, copies = self.masked
            for change in review.all_changes():
                if change.impact.grade is not Grade.EDITORIAL:
                    warnings.setdefault(change.entity, []).append(masked_line(change, copies))
        if remarks := self.overrides.remarks():
            warnings.setdefault(UNNAMED_ONTOLOGY, []).extend(remarks)
        return warnings

    @lazy
    def faults(self) -> Faults:
        """The faults that the new side has and the old one did not. A first version has none."""
        return self.faults_under(self.check_plan())

    def faults_under(self, plan: Plan) -> Faults:
        if self.raw.old.is_empty or (not self.raw and plan.old == plan.new and not plan.changed_in_imports()):
            return Faults(gaps=plan.gaps)
        # A window's first screen need not wait for the checks to load.
        from ..checks.find import find_faults
        from ..checks.scope import Renames

        moves = {iri_value(each.old): iri_value(each.new) for each in self.renaming.renames if each.is_namespace}
        return find_faults(self.comparison, Renames(self.raw, self.renaming.forward, moves), self.names, plan)

    def cautions(self, entity: Iri) -> list[str]:
        """Returns an entity's new faults and its warnings, in words."""
        return [*(fault.text for fault in self.faults.by_entity.get(entity, ())), *self.warnings.get(entity, ())]

    def homes(self, entity: Iri) -> list[str]:
        """Returns the files that describe an entity, or that did if it is gone. With single files there are none."""
        if self.files is None:
            return []
        homes = homes_of(entity, self.files.new_modules)
        return list(filter(None, homes or homes_of(self.renaming.backward(entity), self.files.old_modules)))

    def files_beside(self, entity: Iri) -> list[str]:
        """Returns the files to name beside a changed entity. Unlike `homes`, it looks only at files that changed."""
        return files_of_changes(entity, self.changes(entity), self.files) if self.files else []

    @lazy
    def repeats(self) -> list[Repeat]:
        """What left a file, but is no change of the whole since another file says it too."""
        return repeats_in(self.files, self.raw.removed) if self.files else []

    def file_summary(self) -> str:
        """Says in a few words what changed besides statements, such as "87 terms relocated, 1 file added"."""
        return file_summary(self.files, len(self.relocated), self.repeats) if self.files else ""

    def fingerprint(self, entity: Iri) -> str:
        """Names this entity with these very changes, whichever two versions they lie between."""
        if entity not in self._fingerprints:
            ids = sorted(change.id for change in self.changes(entity))
            self._fingerprints[entity] = statement_id(" ".join([entity, *ids]))
        return self._fingerprints[entity]

    def change_fingerprint(self, change: Change) -> str:
        """Names one change. It is the entity's fingerprint too if the entity has no other."""
        if change not in self._change_fingerprints:
            self._change_fingerprints[change] = statement_id(f"{change.entity} {change.id}")
        return self._change_fingerprints[change]

    @lazy
    def _change_fingerprints(self) -> dict[Change, str]:
        return {}

    @property
    def is_graded(self) -> bool:
        """Whether the changes of every entity have been worked out already."""
        return len(self._changes) >= len(self.comparison.groups)

    def with_ids(self, ids: Iterable[str]) -> list[Change]:
        """Finds changes by their ids or their bulk edit's. An id may have the # that reports put before it."""
        wanted = [change_id.lstrip("#") for change_id in ids]
        by_id: dict[str, Sequence[Change]] = {change.id: [change] for change in self.all_changes()}
        if not by_id.keys() >= set(wanted):
            # Bulk edits are found in a review, so their module imports this one.
            from .bulk.find import bulk_edits

            by_id.update((bulk.id, bulk.changes) for bulk in bulk_edits(self))
        if unknown := [change_id for change_id in wanted if change_id not in by_id]:
            raise NotFoundError(f"no change here has the id {', '.join(unknown)}")
        return list(dict.fromkeys(chain.from_iterable(by_id[change_id] for change_id in wanted)))

    def without(self, changes: Iterable[Change], statements: set[StatementText]) -> set[StatementText]:
        """Returns `statements`, which must hold what the changes added, with the changes taken back."""
        result = statements.copy()
        undone_renames = set()
        for change in changes:
            if change.rename:
                undone_renames.add(change.rename)
                continue
            edits = list(map(self.aligned, change.edits))
            added = [edit.new for edit in edits if edit.new]
            self._require_held(change, added, statements)
            result.difference_update(added)
            result.update(edit.old for edit in edits if edit.old)
        if not undone_renames:
            return result

        def restored(term: Iri) -> Iri:
            former = self.renaming.backward(term)
            if former != term and self.renaming.cause(former) in undone_renames:
                return former
            return term

        return {substituted(statement, restored) for statement in result}

    def _require_held(self, change: Change, added: list[StatementText], statements: set[StatementText]) -> None:
        if missing := set(added) - statements:
            what = f"{self.name(change.entity)}: {change.summary}"
            amount = counted(len(missing), "statement")
            raise OntotrailError(f"{what} cannot be taken back, since {amount} of it changed again")


def _run_grading_hooks(changes: list[Change]) -> None:
    """Lets a specialist feature grade a change again, if one of its statements holds that feature's marker."""
    for target, marker in GRADING_HOOKS:
        for change in changes:
            for old, new in change.edits:
                if (old and marker in old) or (new and marker in new):
                    change.impact = load_hook(target)(change) or change.impact
                    break


def gravest(changes: Iterable[Change]) -> Grade | None:
    """Returns the gravest grade among some changes. It reads no further than the first breaking one."""
    found = None
    for change in changes:
        grade = change.impact.grade
        if grade is Grade.BREAKING:
            return grade
        if found is not Grade.COMPATIBLE:
            found = grade
    return found


def tally(changes: Iterable[Change]) -> Counter[str]:
    """Counts the changes of each kind, and of each grade."""
    keys: list[str] = []
    for change in changes:
        keys += change.kind, change.impact.grade
    return Counter(keys)
