"""Saves a version in a checkout, as a git commit. Every save there, whichever verb asks for it, passes through here."""

from __future__ import annotations

import logging
from dataclasses import replace
from pathlib import Path

from ..errors import GitError, LockedError, Remedy, RepositoryError
from ..history.details import Details, Saved
from ..history.file_undo import FileChanges, changes_between
from ..history.locks import broken_locks
from ..history.reindex import known_modules
from ..history.renamed_files import with_both_names
from ..history.save import PreparedSave, run_precommit_check, summary_of_files
from ..history.save_file import check_previewed, prepare_file, refuse_newly_broken
from ..history.transaction import is_in_transaction
from ..history.undo_log import add_entry
from ..imports.resolver import borrowed_statements, import_problems
from ..imports.stored import RepositorySource
from ..model.ontology import Ontology, StatementSet
from ..modules.imports import imports_of
from ..modules.reading import read_folder
from ..modules.roles import roles_of
from ..modules.settings import SETTINGS_FILE, read_selection
from ..phrases import listed
from ..progress import Progress
from ..review.message import FILES_ONLY, message_for
from ..review.stored import review_of
from ..store.folder import Folder, Role
from ..store.records import Version
from ..store.store import Store
from .after_commit import warnings_of
from .before_commit import new_branch_for, on_new_branch, written
from .commit import authorship, make_commit
from .filters import read_as_stored
from .state import checkout_of, current_branch, require_at_rest, require_branch, target_of
from .store import CheckoutStore
from .tags import checked_tag_name, make_tag
from .working_tree import changed_paths

_log = logging.getLogger(__name__)
_MOST_LOCKS_NAMED = 5


def require_can_save(store: Store, details: Details) -> None:
    """Refuses what git cannot commit. Call it before slow work too, to fail early."""
    checkout = checkout_of(store)
    require_at_rest(checkout, "save")
    if details.base or details.provenance:
        what = "a base IRI; put it into the files" if details.base else "a provenance; put it into the message"
        raise RepositoryError(f"a git commit cannot keep {what}")
    if details.label:
        checked_tag_name(checkout.git, details.label)
    if new_branch_for(checkout, details) is None:
        require_branch(checkout, "save")


def prepare_working_tree(store: Store, path: Path, details: Details, progress: Progress) -> PreparedSave:
    """Reads the changes of the whole checkout, or of one file or subfolder."""
    require_can_save(store, details)
    assert isinstance(store, CheckoutStore)
    if not path.resolve().is_relative_to(store.path):
        raise RepositoryError(f"{path} is not in the checkout {store.path}; copy it there, and then save")
    parent = store.graph(store.model).head
    # What a later commit brought would look like a change that the working tree takes back.
    details = replace(details, parents=(parent.id,) if parent else ())
    if path.resolve() == store.path:
        return prepare_file(store, store.path, store.model, details, progress)
    return _prepare_part(store, path, parent, details)


def _prepare_part(store: CheckoutStore, path: Path, parent: Version | None, details: Details) -> PreparedSave:
    old, working = _folder_of(store, parent), store.working_content(store.path)
    assert working is not None
    check_previewed(details, working, store.path)
    inside = {file for file in {*old.entries, *working.entries} if (store.path / file).is_relative_to(path.resolve())}
    if not inside:
        raise RepositoryError(f"{path} is no part of the ontology in {store.path}")
    inside = set(with_both_names(inside, changes_between(old, working), old, store.path))
    part = old.with_files(dict.fromkeys(inside))
    for file in inside & working.entries.keys():
        part = part.with_files({file: working.data(file)}, working.entries[file].role)
    reading = read_folder(part, known=known_modules(store, store.model))
    if parent:
        reading = reading.with_stand_ins(store.modules(parent))
        if not details.allows_broken:
            refuse_newly_broken(store, parent, reading, store.path)
    imports = imports_of(reading, store.path, RepositorySource(store, store.model))
    undecided = run_precommit_check(store, store.model, reading, imports, details)
    return PreparedSave(part, store.path.name, reading, imports, details, undecided)


def save_in_checkout(store: Store, prepared: PreparedSave, *, is_from_working_tree: bool = False) -> Saved:
    """Commits the files in which a folder differs from the last commit.

    Unless they were made from the working tree, they are written there too.
    """
    details, new = prepared.details, prepared.data
    # A hook may run Ontotrail, which would wait for the transaction to end, and a commit cannot be rolled back.
    if is_in_transaction(store) or not isinstance(new, Folder):
        raise RepositoryError(
            f"{store.path}: this cannot be saved as a git commit; it needs a repository file, which import-git makes "
            "from a checkout"
        )
    assert isinstance(store, CheckoutStore)
    git = store.git
    model = store.model
    head = target_of(git, "HEAD")
    require_can_save(store, details)
    parent = store.version_at(head) if head else None
    if details.parents and (parent is None or parent.id != details.parents[0]):
        raise RepositoryError(
            "another version was saved meanwhile, so nothing was saved; try again", remedy=Remedy.TRY_AGAIN
        )
    if not new.paths(Role.MODULE):
        raise RepositoryError(f"{store.path}: there is no ontology file to save")
    files = _files_to_commit(store, _folder_of(store, parent), new, is_from_working_tree=is_from_working_tree)
    if not files:
        raise RepositoryError(f"{store.path}: there is nothing to save, since the last commit holds just these files")

    before: Ontology = store.snapshot(parent) if parent else StatementSet(set())
    after = prepared.reading.ontology(borrowed_statements(prepared.imports))
    if broken := list(broken_locks(store, model, before, after)):
        raise LockedError("; ".join(broken[:_MOST_LOCKS_NAMED]))
    message = details.message.strip() or _proposed_message(store, before, after, files)
    env = authorship(git, details.author, details.valid_from)

    earlier_branch = current_branch(git)
    with written(store, {} if is_from_working_tree else files), on_new_branch(store, details, head):
        committed = make_commit(store, head, files, message, env)
    warnings = prepared.undecided + warnings_of(store, head, committed, after)
    tag = None
    if details.label:
        try:
            tag = make_tag(store, details.label.strip(), committed.commit)
        except GitError as error:
            warnings.append(f"the commit was made, but not its tag: {error}")
    facts = {
        "parent": head,
        "commit": committed.commit,
        "branch": current_branch(git),
        "earlier_branch": earlier_branch,
        "tag": tag,
        "staged_before": committed.staged_before,
        "staged": committed.staged,
    }
    if details.undo_title and head and earlier_branch == facts["branch"]:
        add_entry(store, details.undo_title, "made", facts)
    else:
        add_entry(store, f"Save “{git.text('log', '-1', '--no-show-signature', '--format=%s')}”", "commit", facts)
    _log.info("committed %s in %s", committed.commit, store.path)
    return _saved(store, parent, committed.commit, prepared, warnings)


def _folder_of(store: CheckoutStore, version: Version | None) -> Folder:
    return store.folder(version) if version else Folder.of({})


def _proposed_message(store: CheckoutStore, before: Ontology, after: Ontology, files: FileChanges) -> str:
    message = message_for(review_of(store, store.model, before, after))
    return f"Update {listed(sorted(files), 3)}" if message == FILES_ONLY else message


def _files_to_commit(store: CheckoutStore, old: Folder, new: Folder, *, is_from_working_tree: bool) -> FileChanges:
    """A file that the choice of files no longer lets in has left the ontology, but must stay in git."""
    files = changes_between(old, new)
    left = [path for path, data in files.items() if data is None]
    if not left:
        return files
    settings = new.data(SETTINGS_FILE) if SETTINGS_FILE in new.entries else new.selection.encode()

    def peek(path: str) -> bytes:
        return new.data(path) if path in new.entries else old.data(path)

    let_in = roles_of([*new.entries, *left], read_selection(settings), peek)
    changed = changed_paths(store.git) if is_from_working_tree else {}
    for path in left:
        if not is_from_working_tree:
            if path not in let_in:
                del files[path]
        elif changed.get(path) and path in let_in:
            # It is still there, but no longer looks like an ontology.
            files |= read_as_stored(store.git, [path])
        elif changed.get(path, True):
            del files[path]
    return files


def _saved(
    store: CheckoutStore, parent: Version | None, commit: str, prepared: PreparedSave, warnings: list[str]
) -> Saved:
    store.refresh()
    version = store.version_at(commit)
    if version is None:
        raise RepositoryError(f"{store.path}: the commit {commit[:8]} was made, but it holds no ontology")
    added, removed = store.size_of_change(parent, version)
    return Saved(
        version=replace(version, branch=current_branch(store.git) or version.branch),
        added=added,
        removed=removed,
        same_bytes=version == parent,
        problems=prepared.reading.problems + import_problems(prepared.imports),
        layout_lost=prepared.layout_lost,
        warnings=warnings,
        file_summary=summary_of_files(store, store.model, parent, version),
    )
