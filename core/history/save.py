"""Adds a version to a branch. Every save, whichever verb asks for it, passes through `save`."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from ..blocks.revisions import beside_saved
from ..errors import Remedy, RepositoryError
from ..hooks import Consent, SavePoint, load_hook, save_hooks
from ..imports.resolver import Import, import_problems
from ..imports.stored import RepositorySource
from ..layout.rewrite import Rewritten
from ..modules.imports import imports_of
from ..modules.reading import FolderReading, read_content
from ..modules.rewritten import RewrittenFolder, warnings_of
from ..phrases import listed
from ..progress import Progress, silent
from ..store.folder import Content
from ..store.records import Model, Version, time_text
from ..store.store import Store
from ..store.versions import VersionGraph
from ..syntax.rdf.reader import iri_fault
from ..syntax.reading import Reading
from .author import default_author
from .consistency import Checker, note_content, reasoner_for
from .details import Carried, Details, Saved
from .locks import refuse_locked
from .metadata import checked_metadata
from .refs import checked_ref_name
from .reindex import known_modules, modules_or_file
from .save_undo import log_save
from .saved_revisions import saved_revisions
from .transaction import Transaction, transaction
from .version_record import Record, record_version, set_head

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SaveEvent:
    """What a save hook is given. It adds what it did, or what the user should know, to the two lists."""

    transaction: Transaction
    model: Model
    parent: Version | None
    version: Version
    consent: Consent | None
    carried: list[Carried] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def checked_provenance(provenance: str | None) -> str | None:
    if provenance and iri_fault(provenance):
        raise RepositoryError(f"the provenance {provenance!r} is not an absolute IRI")
    return provenance or None


def storable_text(value: str) -> str:
    """Replaces what SQLite cannot store. Arguments and file names can hold bytes that are no text."""
    return value.encode(errors="replace").decode()


def parent_on(graph: VersionGraph, branch: str | None) -> Version | None:
    """Returns the version that a save to a branch follows. A branch that is not there starts from the current one."""
    if branch:
        return graph.heads.get(branch.strip()) or graph.head
    return graph.head


def run_precommit_check(
    store: Store,
    model: Model | None,
    reading: Reading,
    imports: Sequence[Import],
    details: Details,
    progress: Progress = silent,
) -> list[str]:
    """Refuses a document with a new fault, if a check was asked for, and returns what the check left undecided.

    It can take long, so call it outside the transaction.
    """
    if details.check is None:
        return []
    parent = None
    if model is not None:
        parent = parent_on(store.graph(model), details.branch)
    with reasoner_for(store, details.check, progress, keeps=False) as reasoner:
        verdict = Checker(store, reasoner).require_sound(reading, imports, parent)
    return [f"the check is undecided: {gap}" for gap in verdict.gaps]


def save(
    store: Store,
    model: Model,
    data: Content,
    file_name: str,
    reading: Reading,
    details: Details,
    imports: Sequence[Import] | None = None,
    undecided: list[str] | None = None,
) -> Saved:
    """Saves a document as the newest version of a branch. `undecided` is the result of a check that has been run."""
    if imports is None:
        imports = imports_of(reading, None, RepositorySource(store, model))
    if undecided is None:
        undecided = run_precommit_check(store, model, reading, imports, details)
    if store.is_checkout:
        prepared = PreparedSave(data, file_name, reading, imports, details, undecided)
        committed: Saved = load_hook("checkout.save:save_in_checkout")(store, prepared)
        return committed
    record = _record_without_parents(model, file_name, details)
    with transaction(store) as current:
        graph = store.graph(model)
        parent = parent_on(graph, record.branch)
        record = record._replace(parents=_parent_ids(parent, record.branch, details))
        recorded = record_version(store, model, record, data, reading, imports)
        set_head(store, model, record.branch, recorded)
        if not graph.heads:
            store.catalogue.set_current_branch(model, record.branch)
        store.operations.check_names()
        version = store.graph(model).versions[recorded.id]
        refuse_locked(store, parent, version)
        event = SaveEvent(current, model, parent, version, details.consent, warnings=list(undecided))
        _run_hooks(event, details)
        if details.undo_title:
            log_save(store, details.undo_title, [version, *(carried.version for carried in event.carried)])
        added, removed = store.size_of_change(parent, version)
        same_bytes = parent is not None and store.checksum(parent) == store.checksum(version)
    if details.check:
        note_content(store, version)
    _log.info("saved %s on %s of %s", version.id, record.branch, model.name)
    return Saved(
        version=version,
        added=added,
        removed=removed,
        same_bytes=same_bytes,
        problems=reading.problems + import_problems(imports),
        warnings=event.warnings,
        carried=event.carried,
        file_updates=current.file_updates,
        file_summary=summary_of_files(store, model, parent, version),
    )


def summary_of_files(store: Store, model: Model, parent: Version | None, version: Version) -> str:
    """Says what a new version changed besides statements."""
    if parent is None or not (parent.is_folder or version.is_folder):
        return ""
    # Every save would otherwise load all that a review needs.
    from ..review.stored import review_of

    review = review_of(store, model, store.snapshot(parent), store.snapshot(version))
    parts = [review.file_summary()]
    if broken := [file for file in review.unreadable if file.side == "new"]:
        parts.append(f"the changes in {listed([file.fault.file for file in broken])} cannot be read")
    return "; ".join(filter(None, parts))


def save_rewritten(
    store: Store,
    model: Model,
    parents: Sequence[Version],
    rewritten: Rewritten | RewrittenFolder,
    name: str,
    imports: Sequence[Import],
    details: Details,
) -> Saved:
    """Saves a document that Ontotrail made from its first parent's, with those of `imports` that it still needs."""
    prepared = prepare_rewritten(store, model, parents, rewritten, name, imports, details)
    return prepared.save(store, model)


@dataclass(frozen=True)
class PreparedSave:
    """A document that has been read and checked, so that only the quick part is left for the transaction."""

    data: Content
    file_name: str
    reading: Reading
    imports: Sequence[Import]
    details: Details
    undecided: list[str]
    layout_lost: bool = False

    def save(self, store: Store, model: Model) -> Saved:
        saved = save(store, model, self.data, self.file_name, self.reading, self.details, self.imports, self.undecided)
        return replace(saved, layout_lost=self.layout_lost)


def prepare_rewritten(
    store: Store,
    model: Model,
    parents: Sequence[Version],
    rewritten: Rewritten | RewrittenFolder,
    name: str,
    imports: Sequence[Import],
    details: Details,
) -> PreparedSave:
    """Does the slow half of `save_rewritten`."""
    base = base_for(parents[0], details)
    details = replace(details, base=base, parents=tuple(parent.id for parent in parents))
    earlier = beside_saved(saved_revisions(store, parents[0], base))
    reading = read_content(rewritten.data, name, base, known=known_modules(store, model), earlier=earlier)
    if isinstance(reading, FolderReading):
        reading = reading.with_stand_ins(modules_or_file(store, parents[0]))
    at_hand = {each.record.iri: each for each in imports if each.data is not None}
    in_repository = RepositorySource(store, model)
    resolved = imports_of(reading, None, lambda iri: at_hand.get(iri) or in_repository(iri))
    return PreparedSave(
        data=rewritten.data,
        file_name=name,
        reading=reading,
        imports=resolved,
        details=details,
        undecided=run_precommit_check(store, model, reading, resolved, details) + warnings_of(rewritten),
        layout_lost=not rewritten.keeps_layout,
    )


def base_for(parent: Version | None, details: Details) -> str | None:
    """Returns the base IRI of a new version: the one that was given, or else its parent's."""
    if details.base is not None:
        return details.base or None
    if parent is None:
        return None
    return parent.base


def _record_without_parents(model: Model, file_name: str, details: Details) -> Record:
    branch = model.branch
    if details.branch:
        branch = checked_ref_name(details.branch, "branch name")
    label = None
    if details.label:
        label = checked_ref_name(details.label, "label")
    author = details.author
    if author is None:
        author = default_author()
    recorded = details.recorded or datetime.now(UTC)
    return Record(
        parents="",
        message=storable_text(details.message),
        author=storable_text(author),
        recorded=time_text(recorded),
        base_iri=details.base or None,
        file_name=storable_text(file_name),
        branch=branch,
        valid_from=time_text(details.valid_from or recorded),
        label=label,
        provenance=checked_provenance(details.provenance),
        metadata=checked_metadata(details.metadata),
    )


def _parent_ids(newest: Version | None, branch: str, details: Details) -> str:
    if not details.parents:
        return newest.id if newest else ""
    if newest is None or newest.id != details.parents[0]:
        raise RepositoryError(
            f"another version was saved on {branch} meanwhile, so nothing was saved; try again", remedy=Remedy.TRY_AGAIN
        )
    return " ".join(details.parents)


def _run_hooks(event: SaveEvent, details: Details) -> None:
    for point in (SavePoint.BEFORE_SAVE, SavePoint.AFTER_SAVE):
        if point not in details.skipped_hooks:
            for hook in save_hooks(point, event.transaction.store.has_rows):
                hook(event)
