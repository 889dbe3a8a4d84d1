"""Clone, pull and push: sharing a repository through any git remote."""

from __future__ import annotations

import json
from pathlib import Path
from typing import NamedTuple

from ..errors import GitError
from ..files import remove_folder, replace_file
from ..history.merge import pending_merge, start_merge
from ..history.transaction import OnUnsaved, transaction
from ..history.version_record import drop_branch, set_head, version_key
from ..history.working_file import has_unsaved_work
from ..model.names import one_line
from ..phrases import counted
from ..progress import Progress, silent
from ..store.compression import pack_json, unpack_json
from ..store.records import MAIN, Model, now_text
from ..store.store import Store
from .receive import Receiver
from .remote import Remote, cache_of, safe_name
from .state import REMOTE_PREFIX, State, empty_state, row_id, state_of

_LISTED_MESSAGES = 20


class Pulled(NamedTuple):
    added: int
    notes: list[str]
    # The models in which a merge with the remote's branch has begun.
    merging: list[Model]

    def __str__(self) -> str:
        return " ".join([f"{counted(self.added, 'new version')} came in.", *self.notes])


def remote_url(store: Store) -> str | None:
    """The one that was used last."""
    url: str | None = store.database.value("SELECT url FROM remote ORDER BY at DESC")
    return url


def _connect(store: Store, url: str | None, progress: Progress) -> tuple[Remote, State]:
    """The remote, and what it held when it was last pulled or pushed."""
    url = url or remote_url(store)
    if not url:
        raise GitError(f"{store.path} has no remote yet; give the URL or folder of a git repository")
    url = str(Path(url).resolve()) if "://" not in url and Path(url).is_dir() else url
    progress("Fetching", None)
    packed = store.database.value("SELECT state FROM remote WHERE url = ?", url)
    remote = Remote(url, cache_of(store.path))
    # A remote that was emptied has not thereby deleted every branch.
    return remote, unpack_json(packed) if packed and remote.state != empty_state() else empty_state()


def _remember(store: Store, remote: Remote, state: State) -> None:
    store.database.run("INSERT OR REPLACE INTO remote VALUES (?, ?, ?)", remote.url, now_text(), pack_json(state))


def _holds(state: State, uuid: str, head: str, wanted: str) -> bool:
    """Whether a version is another or lies behind it. Removed versions count."""
    seen, frontier = set(), {head}
    while frontier and wanted not in frontier:
        seen |= frontier
        frontier = {p for id_ in frontier for p in state["version"][row_id(uuid, id_)]["parents"].split()} - seen
    return bool(frontier)


def _follow_branches(store: Store, remote: Remote, last: State, receiver: Receiver) -> list[tuple[int, str]]:
    """Returns the model and name of each branch that has diverged."""
    local, diverged = state_of(store), []
    for key in last["branch"].keys() - remote.state["branch"].keys():
        uuid, name = json.loads(key)
        if local["branch"].get(key) == last["branch"][key]:
            drop_branch(store, receiver.key_of("model", uuid), name)
    for key, theirs in remote.state["branch"].items():
        (uuid, name), ours = json.loads(key), local["branch"].get(key)
        model = receiver.key_of("model", uuid)
        head = version_key(store, model, theirs["head"])
        if head is None:
            raise KeyError(theirs["head"])
        if _holds(local, uuid, ours["head"], theirs["head"]) if ours else last["branch"].get(key) == theirs:
            drop_branch(store, model, REMOTE_PREFIX + name)
        elif ours is None or _holds(local, uuid, theirs["head"], ours["head"]):
            set_head(store, model, name, head)
        else:
            set_head(store, model, REMOTE_PREFIX + name, head)
            diverged.append((model, name))
    for graph in map(store.graph, store.catalogue.models()):
        if graph.heads and graph.head is None:
            name = MAIN if MAIN in graph.heads else next(iter(graph.heads))
            store.database.run("UPDATE model SET branch = ? WHERE key = ?", name, graph.model._key)
    return diverged


def pull(store: Store, url: str | None = None, progress: Progress = silent) -> Pulled:
    """Branches move forward where they can. Where the current one has diverged, a merge begins."""
    remote, last = _connect(store, url, progress)
    merging = []
    with transaction(store, OnUnsaved.REFUSE):
        try:
            receiver = Receiver(store, remote, last)
            receiver.receive(progress)
            diverged = _follow_branches(store, remote, last, receiver)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise GitError(f"{remote.url}: what it holds is damaged ({type(error).__name__}: {error})") from error
        store.operations.check_names()
        graphs = {model._key: store.graph(model) for model in store.catalogue.models()}
        for graph, name in ((graphs[key], name) for key, name in diverged if key in graphs):
            model = graph.model
            if name == model.branch and not pending_merge(store, model) and not has_unsaved_work(store, model):
                start_merge(store, graph.heads[REMOTE_PREFIX + name])
                merging += [model] * bool(pending_merge(store, model))
            else:
                receiver.notes.append(f"{name} of {model.name} has diverged; merge {REMOTE_PREFIX}{name} into it.")
        _remember(store, remote, remote.state)
    return Pulled(receiver.added, receiver.notes, merging)


def push(store: Store, url: str | None = None, progress: Progress = silent) -> str:
    """Never forces, and never drops what the remote has. Says what was done."""
    remote, last = _connect(store, url, progress)
    state = state_of(store)
    if remote.state not in (last, state, empty_state()):
        raise GitError(f"{remote.url} has work that is not here yet; pull first")
    for key in state["branch"].keys() & remote.state["branch"].keys():
        uuid, name = json.loads(key)
        if not _holds(state, uuid, state["branch"][key]["head"], remote.state["branch"][key]["head"]):
            raise GitError(f"{name} lacks versions that it has at {remote.url}; pull, and finish the merge, first")
    new = [row for key, row in state["version"].items() if key not in remote.state["version"]]
    messages = [one_line(row["message"]) for row in new[-_LISTED_MESSAGES:] if row["message"]]
    title = f"Add {counted(len(new), 'version')}" if new else "Update branches, names or reviews"
    progress("Pushing", None)
    is_sent = remote.publish(store, state, "\n".join([title, "", *messages]))
    with store.database.writing():
        _remember(store, remote, state)
        for uuid, name in map(json.loads, state["branch"]):
            drop_branch(store, store.database.value("SELECT key FROM model WHERE uuid = ?", uuid), REMOTE_PREFIX + name)
    return f"Pushed {counted(len(new), 'version')} to {remote.url}." if is_sent else f"{remote.url} is up to date."


def clone(url: str, path: Path, progress: Progress = silent) -> Pulled:
    """Each model gets a working file beside the repository, unless a file of that name is there."""
    store = Store.create(path)
    try:
        pulled = pull(store, url, progress)
        if not store.catalogue.projects():
            raise GitError(f"{url}: no Ontotrail repository was pushed there; 'import-git' reads other git histories")
        for graph in map(store.graph, store.catalogue.models()):
            if graph.head and not (file := path.with_name(safe_name(graph.head.file_name))).exists():
                replace_file(file, store.document(graph.head))
                store.catalogue.set_working_file(graph.model, file)
    except BaseException:
        store.close()
        path.unlink()
        remove_folder(cache_of(path))
        raise
    store.close()
    return pulled
