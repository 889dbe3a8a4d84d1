"""What the Branch menu does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.git.import_history import Imported
from ontotrail.core.history import branches as branching
from ontotrail.core.history import merge as merging
from ontotrail.core.history.merge import Method, Start
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store

from ..actions import Actions
from ..widgets import prompts as asking
from ..workspace.state import Workspace
from . import jobs
from .branches_dialog import BranchesDialog

_METHODS = {"merge": Method.THREE_WAY, "union": Method.UNION, "cherry_pick": Method.CHERRY_PICK}


class BranchCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions = page, workspace, actions
        self._refreshed: set[str] = set()
        if workspace.is_temporary:
            return
        actions.handle(
            new_branch=self._ask_branch, branches=self._list, refresh_git=self._refresh, remote=self._ask_remote
        )
        actions.handle(pull=partial(self._sync, "Pull"), push=partial(self._sync, "Push"))
        actions.handle(**{name: partial(self._merge_selected, method) for name, method in _METHODS.items()})
        workspace.selection_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        workspace.history_changed.connect(self._refresh_once)
        self._enable()

    @property
    def _version(self) -> Version | None:
        return self._workspace.new.version if self._workspace.new else None

    def _enable(self) -> None:
        history, actions, version = self._workspace.history, self._actions, self._version
        head = history.graph.head if history.graph else None
        for name in _METHODS:
            actions[name].setEnabled(bool(version and version != head and not history.pending))
        actions["new_branch"].setEnabled(head is not None)
        actions["branches"].setEnabled(head is not None)
        actions["refresh_git"].setEnabled(history.git_source is not None)

    def _change(self, title: str, outcome: str, verb: Callable[[Store, Model], object]) -> None:
        workspace, model = self._workspace, self._workspace.model
        if model:
            workspace.change(title, lambda _: verb(workspace.store, model), lambda _: workspace.said.emit(outcome))

    def _ask_branch(self) -> None:
        graph = self._workspace.history.graph
        if version := self._version or (graph and graph.head):

            def create(name: str) -> None:
                outcome = f"Versions are now saved on {name}."
                self._change(
                    "Branching", outcome, lambda store, _: branching.create_branch(store, version, name, switch=True)
                )

            prompt = f"The name of a branch that starts at {version.name}. It becomes the current one."
            asking.ask_line(self._page, "Create branch", prompt, "", create)

    def _list(self) -> None:
        verbs = {
            "Switch to it": self._switch,
            "Merge it": self._merge_branch,
            "Rename…": self._rename,
            "Delete": self._delete,
        }
        BranchesDialog(self._page, self._workspace, verbs).open()

    def _switch(self, name: str) -> None:
        self._workspace.select(self._workspace.latest)
        self._change("Switching", f"Switched to {name}.", partial(branching.switch_branch, name=name))

    def _rename(self, old: str) -> None:
        def rename(new: str) -> None:
            self._change("Renaming", f"Renamed {old} to {new}.", partial(branching.rename_branch, old=old, new=new))

        asking.ask_line(self._page, "Rename", f"The new name of {old}", old, rename)

    def _delete(self, name: str) -> None:
        outcome = f"Deleted {name}. Its versions stay, and Edit > Undo brings it back."
        self._change("Deleting", outcome, partial(branching.delete_branch, name=name))

    def _merge_branch(self, name: str) -> None:
        if graph := self._workspace.history.graph:
            self._merge(graph.heads[name], Method.THREE_WAY)

    def _merge_selected(self, method: Method) -> None:
        if version := self._version:
            self._merge(version, method)

    def _merge(self, version: Version, method: Method) -> None:
        workspace = self._workspace
        outcomes = {
            Start.UP_TO_DATE: f"The current branch has {version.name} already.",
            Start.FAST_FORWARD: f"The current branch was fast-forwarded to {version.name}.",
            Start.PENDING: "Nothing changes until the merge is finished.",
        }
        workspace.change(
            "Merging",
            lambda _: merging.start_merge(workspace.store, version, method),
            lambda start: workspace.said.emit(outcomes[start]),
        )

    def _refresh_once(self) -> None:
        model = self._workspace.model
        if model and model.iri not in self._refreshed:
            self._refreshed.add(model.iri)
            self._refresh()

    def _refresh(self) -> None:
        """Not in the queue of writes, since a long history would hold up every tick and comment."""
        workspace, source, name = self._workspace, self._workspace.history.git_source, self._workspace.model_name
        if source is None:
            return

        def report(imported: Imported) -> None:
            workspace.said.emit(str(imported) if imported.added else "git has nothing new.")
            workspace.reload()

        path = workspace.store.path
        workspace.runner.read(
            "git", "Reading from git", lambda task: task.in_process(jobs.refresh, path, source, name), report
        )

    def _ask_remote(self, verb: str = "Pull") -> None:
        prompt = "The URL or folder of the git repository to share through"
        url = self._workspace.history.remote or ""
        asking.ask_line(self._page, verb, prompt, url, partial(self._sync, verb))

    def _sync(self, verb: str, url: str | None = None) -> None:
        workspace, url, job = (
            self._workspace,
            url or self._workspace.history.remote,
            jobs.pull if verb == "Pull" else jobs.push,
        )
        if url is None:
            self._ask_remote(verb)
            return
        workspace.change(
            f"{verb}ing",
            lambda task: task.in_process(job, workspace.store.path, url),
            lambda outcome: workspace.said.emit(str(outcome)),
            can_be_cancelled=True,
        )
