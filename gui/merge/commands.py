"""What the Branch menu does."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.errors import UnmergedBranchError
from ontotrail.core.history.details import FileUpdate
from ontotrail.core.model.names import printable
from ontotrail.core.notices import listening
from ontotrail.core.store.records import Version
from ontotrail.core.verbs.branches import create_branch, delete_branch, rename_branch, switch_branch
from ontotrail.core.verbs.git_import import Imported, import_git
from ontotrail.core.verbs.merge import MergeOptions, MergeResult, Method, start_merge
from ontotrail.core.verbs.sharing import Pulled, fetch, pull, push

from .. import greyed, settings
from ..actions import Actions
from ..reasoning.limits import chosen_limits
from ..tasks.runner import Callback, Task
from ..widgets.dialogs import confirm
from ..widgets.notices import show_notices
from ..widgets.prompts import ask_line
from ..workspace.state import Workspace
from .branches_dialog import BranchAction, BranchesDialog

_WARNING = "Warning: "


class BranchCommands(QObject):
    """Makes, switches and merges branches, shares them, and reads what is new in a git checkout."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions, review: Callable[[str], object]) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._source = workspace.source
        self._actions = actions
        self._review = review
        # The IRIs of the models that have been refreshed from git since the repository was opened.
        self._refreshed: set[str] = set()
        if workspace.is_temporary:
            return
        actions.handle(
            new_branch=self._ask_new_branch,
            branches=self._list_branches,
            merge=partial(self._merge_selected, Method.THREE_WAY),
            union=partial(self._merge_selected, Method.UNION),
            cherry_pick=partial(self._merge_selected, Method.CHERRY_PICK),
            fetch_remote=self._fetch,
            pull=self._pull,
            push=self._push,
            remote=partial(self._ask_remote, "Pull", self._pull),
            refresh_git=self._refresh,
        )
        workspace.selection_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        workspace.history_changed.connect(self._refresh_once)
        self._enable()

    def _enable(self) -> None:
        workspace, actions = self._workspace, self._actions
        history = workspace.history
        other = "Select a version of another branch in the Versions panel first."
        is_other = workspace.version is not None and workspace.version != history.head
        actions.grey("merge union cherry_pick", greyed.merge_under_way(workspace) or greyed.unless(is_other, other))
        actions.grey("new_branch branches review_branch", greyed.no_head(workspace))
        only_pull = "Only a git checkout fetches. In a repository file, choose Pull."
        actions.grey("fetch_remote", greyed.unless(self._source.is_checkout, only_pull))
        not_git = "This history was not read from git. File > Open a git checkout opens one that is."
        actions.grey("refresh_git", greyed.unless(history.git_source or self._source.is_checkout, not_git))

    # Branches

    def _change(
        self, title: str, outcome: str, verb: Callable[[], list[FileUpdate] | None], failed: Callback | None = None
    ) -> None:
        """Makes a change that is too quick to need a process."""
        notices: list[str] = []

        def work(_task: Task) -> list[FileUpdate] | None:
            with listening(notices.append):
                return verb()

        def report(file_updates: list[FileUpdate] | None) -> None:
            self._workspace.said.emit(printable(outcome))
            show_notices(self._page, outcome, notices, file_updates or [])

        self._workspace.change(title, work, report, failed)

    def _ask_new_branch(self) -> None:
        if start := self._workspace.version or self._workspace.history.head:
            prompt = f"The name of a branch that starts at {start.name}. It becomes the current one."
            ask_line(self._page, "Create branch", prompt, "", partial(self._create, start))

    def _create(self, start: Version, name: str) -> None:
        work = partial(create_branch, self._source, start, name, switch=True)
        self._change("Branching", f"Versions are now saved on {name}.", work)

    def _list_branches(self) -> None:
        actions = [
            BranchAction("Switch to it", self.switch, closes_dialog=True),
            BranchAction("Review it", self._review, closes_dialog=True, applies_to_current=True),
            BranchAction("Merge it", self._merge_branch, closes_dialog=True),
            BranchAction("Rename…", self._ask_rename, applies_to_current=True, applies_to_remote=False),
            BranchAction("Delete", self._delete, applies_to_remote=False),
        ]
        BranchesDialog(self._page, self._workspace, actions).open()

    def switch(self, name: str) -> None:
        if model := self._workspace.model:
            # A selection that rests on the latest stop follows it to the other branch.
            self._workspace.select(self._workspace.latest)
            self._change("Switching", f"Switched to {name}.", partial(switch_branch, self._source, model, name))

    def _ask_rename(self, old: str) -> None:
        ask_line(self._page, "Rename", f"The new name of {old}", old, partial(self._rename, old))

    def _rename(self, old: str, new: str) -> None:
        if model := self._workspace.model:
            self._change("Renaming", f"Renamed {old} to {new}.", partial(rename_branch, self._source, model, old, new))

    def _delete(self, name: str, *, even_unmerged: bool = False) -> None:
        model = self._workspace.model
        if model is None:
            return

        def refuse(error: BaseException) -> None:
            if isinstance(error, UnmergedBranchError):
                question = f"{printable(name)} has commits that nothing else holds. Delete it all the same?"
                confirm(self._page, question, "Delete it", partial(self._delete, name, even_unmerged=True))
            else:
                self._workspace.runner.failed.emit("Deleting", error)

        outcome = f"Deleted {name}. Its versions stay, and Edit > Undo brings it back."
        if self._source.is_checkout:
            outcome = f"Deleted {name}. Edit > Undo brings it back."
        work = partial(delete_branch, self._source, model, name, even_unmerged=even_unmerged)
        self._change("Deleting", outcome, work, refuse)

    # Merging

    def _merge_branch(self, name: str) -> None:
        if self._source.is_checkout:
            self._merge(name, Method.THREE_WAY)
        elif graph := self._workspace.history.graph:
            self._merge(graph.heads[name], Method.THREE_WAY)

    def _merge_selected(self, method: Method) -> None:
        branch = self._workspace.selected_branch
        if branch and self._source.is_checkout and method is not Method.CHERRY_PICK:
            # Commits that leave the ontology alone may follow the version, and belong to the branch too.
            self._merge(branch, method)
        elif version := self._workspace.version:
            self._merge(version, method)

    def _merge(self, theirs: Version | str, method: Method) -> None:
        def report(result: MergeResult) -> None:
            self._workspace.said.emit(result.summary)
            show_notices(self._page, result.summary, result.warnings, result.file_updates)

        # Whoever has saves checked wants a fast-forward checked too, and that is over before there is a box to tick.
        options = MergeOptions(check=settings.recall("check_first", False), limits=chosen_limits())
        self._workspace.run_verb("Merging", start_merge, theirs, method, options, done=report)

    # git

    def _refresh_once(self) -> None:
        model = self._workspace.model
        if model and model.iri not in self._refreshed and not self._source.is_checkout:
            self._refreshed.add(model.iri)
            self._refresh()

    def _refresh(self) -> None:
        workspace, source = self._workspace, self._source
        if source.is_checkout:
            workspace.background.start_over()
            workspace.reload_all()
            return
        file, model = workspace.history.git_source, workspace.model_name
        if file is None:
            return

        def report(imported: Imported) -> None:
            workspace.said.emit(str(imported) if imported.added else "git has nothing new.")
            workspace.reload()

        # Not in the queue of writes, since a long history would hold up every tick and comment.
        workspace.runner.read(
            "git", "Reading from git", lambda task: task.in_process(import_git, source, file, model), report
        )

    def _ask_remote(self, verb: str, then: Callable[[str], object]) -> None:
        if self._source.is_checkout:
            ask_line(self._page, verb, "The name of one of git's remotes, or a URL or folder", "", then)
        else:
            prompt = "The URL or folder of the git repository to share through"
            ask_line(self._page, verb, prompt, self._workspace.history.remote or "", then)

    def _with_remote(self, verb: str, url: str, then: Callable[[str | None], object]) -> None:
        """Goes on with the given remote or the usual one, and asks if there is none."""
        usual = self._workspace.history.remote
        if url:
            then(url)
        elif usual:
            # git may push to another remote than it pulls from.
            then(None if self._source.is_checkout else usual)
        else:
            self._ask_remote(verb, lambda typed: self._with_remote(verb, typed, then))

    def _fetch(self) -> None:
        workspace = self._workspace
        self._with_remote("Fetch", "", partial(workspace.run_verb, "Fetching", fetch, done=workspace.said.emit))

    def _pull(self, url: str = "") -> None:
        def report(pulled: Pulled) -> None:
            self._workspace.said.emit(str(pulled))
            notes = pulled.notes
            if self._source.is_checkout:
                # The others only say how the branch moved.
                notes = [note.removeprefix(_WARNING) for note in notes if note.startswith(_WARNING)]
            show_notices(self._page, "Pulled.", notes, pulled.file_updates)

        self._with_remote("Pull", url, partial(self._workspace.run_verb, "Pulling", pull, done=report))

    def _push(self) -> None:
        workspace = self._workspace
        self._with_remote("Push", "", partial(workspace.run_verb, "Pushing", push, done=workspace.said.emit))
