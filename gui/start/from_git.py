"""The ways in from git: open a checkout, clone a shared repository, or set a checkout up."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core import GitError
from ontotrail.core.verbs import git_setup
from ontotrail.core.verbs.git_import import ontology_files, repository_for_checkout
from ontotrail.core.verbs.sharing import Pulled, clone, repository_name_for

from .. import settings
from ..actions import Actions
from ..tasks.runner import Runner, Task
from ..widgets import dialogs
from ..widgets.notices import show_notices
from ..widgets.prompts import ask_among, ask_line
from .destination import ask_new_repository


def _clone(url: str, path: Path, task: Task) -> object:
    was_there = path.exists()
    try:
        return task.in_process(clone, url, path)
    except BaseException:
        # A process that is cancelled cannot clear up after itself.
        if not was_there:
            path.unlink(missing_ok=True)
        raise


class GitOpener(QObject):
    """Handles the actions that begin with git. `show` opens a repository, with an outcome for the status bar."""

    def __init__(self, window: QWidget, runner: Runner, actions: Actions, show: Callable[[Path, str], object]) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._show = show
        actions.handle(open_git=self._ask_checkout, clone=self._ask_url, git_setup=self._ask_setup)

    def _ask_checkout(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the git checkout"):
            self.open_checkout(folder)

    def open_checkout(self, folder: Path) -> None:
        """Shows the history of an ontology in a checkout, first asking which if there are several."""
        offer = partial(self._offer_files, folder)
        self._runner.read("checkout", f"Opening {folder.name}", lambda _: ontology_files(folder), offer)

    def _offer_files(self, folder: Path, files: list[str]) -> None:
        if not files:
            dialogs.show_error(self._window, "Opening", GitError(f"{folder}: git tracks no ontology file there"))
        elif len(files) == 1:
            self._open_file(folder, files[0])
        else:
            prompt = "The ontology whose history you want to see"
            ask_among(self._window, "Open", prompt, files, partial(self._open_file, folder))

    def _open_file(self, folder: Path, file: str) -> None:
        # The repository lies among the program's own files, since the checkout is never changed.
        home = settings.home() / "git"
        self._runner.write(
            "Opening", lambda _: repository_for_checkout(folder, file, home), lambda path: self._show(path, "")
        )

    def _ask_url(self) -> None:
        prompt = "The URL or folder of the git repository that an Ontotrail repository was pushed to"
        ask_line(self._window, "Clone", prompt, "", self._clone)

    def _clone(self, url: str) -> None:
        if not url:
            return
        path = ask_new_repository(self._window, Path(repository_name_for(url)))
        if path is None:
            return

        def show(pulled: Pulled) -> None:
            self._show(path, str(pulled))
            show_notices(self._window, f"Cloned into {path}.", pulled.notes, pulled.file_updates)

        self._runner.write("Cloning", partial(_clone, url, path), show, can_be_cancelled=True)

    def _ask_setup(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the git checkout"):
            offer = partial(self._offer_setup, folder)
            self._runner.read("checkout", "Reading git's settings", lambda _: git_setup.is_installed(folder), offer)

    def _offer_setup(self, folder: Path, is_installed: bool) -> None:
        role = f"the merge driver, diff driver, difftool and mergetool for ontologies in {folder}"
        if is_installed:
            undo = partial(self._change_setup, git_setup.uninstall, folder, f"Ontotrail is no longer {role}.")
            dialogs.confirm(self._window, f"Ontotrail is {role}.", "Take it out", undo)
        else:
            set_up = partial(self._change_setup, git_setup.install, folder, f"Ontotrail is now {role}.")
            dialogs.confirm(self._window, f"Make Ontotrail {role}? No tracked file changes.", "Set it up", set_up)

    def _change_setup(self, verb: Callable[[Path], object], folder: Path, outcome: str) -> None:
        self._runner.write(
            "Setting git up", lambda _: verb(folder), lambda _: dialogs.tell(self._window, "git", outcome)
        )
