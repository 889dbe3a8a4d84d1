"""Clone, fetch, pull and push: sharing a repository or a checkout through any git remote."""

from __future__ import annotations

import json
import logging
import os
from pathlib import Path
from typing import NamedTuple

from ..errors import GitError, OntotrailError, Remedy
from ..files import remove_folder, replace_file, safe_name
from ..git import sync
from ..git.publish import publish
from ..git.receive import Receiver
from ..git.remote_cache import cache_of
from ..git.state import REMOTE_PREFIX, State, empty_state, format_needed, row_id, state_of
from ..history.fast_forward import check_fast_forward, warnings_after_fast_forward
from ..history.folder_output import write_folder_output
from ..history.merge import pending_merge, start_merge
from ..history.transaction import FileUpdate, OnUnsaved, transaction
from ..history.version_record import drop_branch
from ..history.working_file import has_unsaved_work
from ..model.names import one_line
from ..phrases import counted
from ..progress import Progress, silent
from ..store.catalogue import uuid_of
from ..store.records import Model, Version
from ..store.store import Store
from . import merge
from .merge import MergeOptions, Outcome
from .models import rename
from .source import Source

_log = logging.getLogger(__name__)
_LISTED_MESSAGES = 20


class Pulled(NamedTuple):
    added: int
    # Sentences that the user must see, such as what was removed elsewhere or cannot be read.
    notes: list[str]
    # The models in which a merge with the remote's branch has begun.
    merging: list[Model]
    file_updates: list[FileUpdate]

    def __str__(self) -> str:
        return " ".join([f"{counted(self.added, 'new version')} came in.", *self.notes])


def remote_url(source: Source) -> str | None:
    """Returns the URL that was last pulled from or pushed to, or that of a checkout's usual remote."""
    if source.is_checkout:
        from ..checkout import remotes

        return remotes.remote_url(source.store)
    return sync.remote_url(source.store)


def repository_name_for(url: str) -> str:
    """Proposes a file name for the clone of a remote."""
    return f"{checkout_name_for(url)}.ontotrail"


def checkout_name_for(url: str) -> str:
    """Proposes a folder's name for the clone of a remote."""
    place = url.replace("\\", "/").rstrip("/").removesuffix(".git").rstrip("/")
    return safe_name(place.replace(":", "/").rpartition("/")[2])


def fetch(source: Source, url: str | None = None, progress: Progress = silent) -> str:
    """Learns what is new at a checkout's remote, changes no branch or file, and says where the branch stands."""
    from ..checkout import remotes

    return remotes.fetch(source.store, url, progress)


def pull(
    source: Source, url: str | None = None, progress: Progress = silent, *, options: MergeOptions | None = None
) -> Pulled:
    """Takes in what is new. Branches move forward where they can, and a diverged current one begins a merge.

    The check and the label of `options` apply to a current branch that moves forward. A merge takes them when it ends.
    """
    store = source.store
    if source.is_checkout:
        return _pull_into_checkout(source, url, options or MergeOptions(), progress)
    remote, last = sync.connect(store, url, progress)
    merging = []
    with transaction(store, OnUnsaved.REFUSE) as current:
        heads_before = {model.iri: source.graph(model).head for model in source.models()}
        try:
            receiver = Receiver(store, remote, last)
            receiver.receive(progress)
            diverged = sync.follow_branches(store, remote, last, receiver)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise GitError(f"{remote.url}: what it holds is damaged ({type(error).__name__}: {error})") from error
        store.operations.check_names()
        for model in source.models():
            ours, theirs = heads_before.get(model.iri), source.graph(model).head
            if ours and theirs and ours.id != theirs.id:
                receiver.notes += _after_moving_forward(source, ours, theirs, options or MergeOptions(), progress)
        visible = {model.iri: model for model in source.models()}
        for diverged_model, branch in diverged:
            if diverged_model.iri not in visible:
                continue
            model = visible[diverged_model.iri]
            if not _can_begin_merge(store, model, branch):
                receiver.notes.append(f"{branch} of {model.name} has diverged; merge {REMOTE_PREFIX}{branch} into it.")
                continue
            start_merge(store, store.graph(model).heads[REMOTE_PREFIX + branch])
            if pending_merge(store, model):
                merging.append(model)
        sync.remember_state(store, remote, remote.state)
    _log.info("pulled %d versions into %s", receiver.added, source.path)
    return Pulled(receiver.added, receiver.notes, merging, current.file_updates)


def push(source: Source, url: str | None = None, progress: Progress = silent) -> str:
    """Sends the repository, and says what was done. It never forces, and never drops what the remote has."""
    store = source.store
    if source.is_checkout:
        from ..checkout import remotes

        return remotes.push(store, url, progress)
    remote, last = sync.connect(store, url, progress)
    state = state_of(store)
    if remote.state not in (last, state, empty_state()):
        raise GitError(f"{remote.url} has work that is not here yet; pull first", remedy=Remedy.PULL)
    for key in state["branch"].keys() & remote.state["branch"].keys():
        uuid, name = json.loads(key)
        if not sync.descends_from(state, uuid, state["branch"][key]["head"], remote.state["branch"][key]["head"]):
            raise GitError(
                f"{name} lacks versions that it has at {remote.url}; pull, and finish the merge, first",
                remedy=Remedy.PULL,
            )

    messages = [row["message"] for key, row in state["version"].items() if key not in remote.state["version"]]
    progress("Pushing", None)
    is_sent = publish(store, remote, state, _commit_message(messages))
    with store.database.writing():
        sync.remember_state(store, remote, state)
        _drop_copies_of_remote_branches(store, state)
    if not is_sent:
        return f"{remote.url} is up to date."
    _log.info("pushed %d versions from %s", len(messages), source.path)
    said = f"Pushed {counted(len(messages), 'version')} to {remote.url}."
    if 0 < remote.format < format_needed(state):
        said += (
            f" It now has format {format_needed(state)}, so anyone with an earlier release of Ontotrail must upgrade "
            "before they pull or push again. Their own work stays as it is."
        )
    return said


def clone(url: str, path: Path, progress: Progress = silent) -> Pulled:
    """Makes a repository from a remote. Each model gets a working file beside it, unless that name is taken."""
    source = Source.create(path)
    try:
        with source:
            pulled = pull(source, url, progress)
            if not source.projects():
                raise GitError(
                    f"{url}: no Ontotrail repository was pushed there; 'clone --checkout' clones any git repository, "
                    "and 'import-git' reads its history"
                )
            pulled.notes.extend(_write_first_working_files(source))
    except BaseException:
        path.unlink()
        remove_folder(cache_of(path))
        raise
    return pulled


def clone_checkout(url: str, folder: Path, progress: Progress = silent) -> Path:
    """Clones an ordinary git repository into a new or empty folder, and returns that as the checkout to open."""
    from ..checkout import remotes

    return remotes.clone(url, folder, progress)


def _pull_into_checkout(source: Source, url: str | None, options: MergeOptions, progress: Progress) -> Pulled:
    """git only fetches. The merge is Ontotrail's, whatever `pull.rebase` says."""
    from ..checkout import remotes

    incoming = remotes.fetch_for_pull(source.store, url, progress)
    if incoming.start is None:
        remotes.start_branch_at(source.store, incoming)
        return Pulled(incoming.new_versions, [], [], [])
    remotes.require_pull_allowed(source.store, incoming)
    result = merge.start_merge(source, incoming.ref, options=options, progress=progress)
    remotes.log_pull(source.store, incoming)
    notes = [f"Warning: {warning}." for warning in result.warnings]
    if result.outcome is Outcome.PENDING:
        return Pulled(incoming.new_versions, notes, [source.model()], [])
    return Pulled(incoming.new_versions, [result.summary, *notes], [], result.file_updates)


def _after_moving_forward(
    source: Source, ours: Version, theirs: Version, options: MergeOptions, progress: Progress
) -> list[str]:
    """Checks and labels the new head of a current branch as asked, and returns what the user must be told."""
    notes = []
    model = source.model_of(theirs)
    if options.check:
        for gap in check_fast_forward(source.store, model.branch, ours, theirs, options.limits, progress):
            notes.append(f"The check is undecided: {gap}.")
    if options.label and theirs.label in (None, options.label):
        rename(source, theirs, options.label)
    elif options.label:
        notes.append(f"The newest version is labelled {theirs.label} already, so it was not labelled {options.label}.")
    for warning in warnings_after_fast_forward(source.store, model):
        notes.append(f"Warning: {warning}.")
    return notes


def _can_begin_merge(store: Store, model: Model, branch: str) -> bool:
    return branch == model.branch and not pending_merge(store, model) and not has_unsaved_work(store, model)


def _commit_message(messages: list[str]) -> str:
    title = "Update branches, names or reviews"
    if messages:
        title = f"Add {counted(len(messages), 'version')}"
    lines = [one_line(message) for message in messages[-_LISTED_MESSAGES:] if message]
    return "\n".join([title, "", *lines])


def _drop_copies_of_remote_branches(store: Store, pushed: State) -> None:
    for model in store.catalogue.all_models():
        for (name,) in store.database.rows("SELECT name FROM branch WHERE model = ? AND NOT removed", model):
            if row_id(uuid_of(model), name) in pushed["branch"]:
                drop_branch(store, model, REMOTE_PREFIX + name)


def _write_first_working_files(source: Source) -> list[str]:
    """Returns a sentence for each model whose file name is taken."""
    notes = []
    for model in source.models():
        head = source.graph(model).head
        if head is None:
            continue
        file = source.path.with_name(safe_name(head.file_name))
        if os.path.lexists(file):
            kind = "folder" if head.is_folder else "file"
            notes.append(f"{model.name} has no working {kind}, since {file} is there already.")
            continue
        if not head.is_folder:
            replace_file(file, source.store.document(head))
        else:
            try:
                write_folder_output(file, source.store.folder(head))
            except OntotrailError as error:
                notes.append(f"{model.name} has no working folder: {error}.")
                continue
        source.store.catalogue.set_working_file(model, file)
    return notes
