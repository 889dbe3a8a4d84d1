"""The ways in from git: open a checkout, clone a shared repository, or set a checkout up."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core import GitError
from ontotrail.core.git import import_history as importing
from ontotrail.core.git import setup as installing
from ontotrail.core.git.remote import safe_name
from ontotrail.core.store.documents import digest
from ontotrail.core.store.store import Store

from .. import settings
from ..actions import Actions
from ..merge import jobs
from ..tasks.runner import Runner, Task
from ..widgets import dialogs
from ..widgets import prompts as asking


def _repository_for(folder: Path, path: str) -> Path:
    """Among the program's own files, since the checkout is never changed."""
    source = importing.locate(folder, path)
    home = settings.home() / "git" / digest(os.fsencode(source.folder / source.path))[:12]
    home.mkdir(parents=True, exist_ok=True)
    repository = home / f"{safe_name(Path(path).stem)}.ontotrail"
    with Store.open(repository) if repository.exists() else Store.create(repository) as store:
        importing.follow(store, source)
    return repository


def _cloned(url: str, path: Path, task: Task) -> object:
    was_there = path.exists()
    try:
        return task.in_process(jobs.clone, path, url)
    except BaseException:
        # A process that is cancelled cannot clear up after itself.
        if not was_there:
            path.unlink(missing_ok=True)
        raise


class GitOpener(QObject):
    def __init__(self, window: QWidget, runner: Runner, actions: Actions, show: Callable[[Path, str], object]) -> None:
        super().__init__(window)
        self._window, self._runner, self._show = window, runner, show
        actions.handle(open_git=self._ask_checkout, clone=self._ask_url, git_setup=self._ask_setup)

    def _ask_checkout(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the git checkout"):
            self.open_checkout(folder)

    def open_checkout(self, folder: Path) -> None:
        def open_file(path: str) -> None:
            self._runner.write("Opening", lambda _: _repository_for(folder, path), lambda found: self._show(found, ""))

        def offer(paths: list[str]) -> None:
            if len(paths) == 1:
                open_file(paths[0])
            elif paths:
                asking.ask_among(self._window, "Open", "The ontology whose history you want to see", paths, open_file)
            else:
                dialogs.show_error(self._window, "Opening", GitError(f"{folder}: git tracks no ontology file there"))

        self._runner.read("checkout", f"Opening {folder.name}", lambda _: importing.ontology_files(folder), offer)

    def _ask_url(self) -> None:
        prompt = "The URL or folder of the git repository that an Ontotrail repository was pushed to"
        asking.ask_line(self._window, "Clone", prompt, "", self._clone)

    def _clone(self, url: str) -> None:
        suggestion = Path(f"{safe_name(url.rstrip('/').rpartition('/')[2].removesuffix('.git'))}.ontotrail")
        title = "Where to keep the versions"
        if url and (path := dialogs.choose_target(self._window, title, suggestion, dialogs.REPOSITORIES, warn=False)):
            self._runner.write(
                "Cloning",
                partial(_cloned, url, path),
                lambda pulled: self._show(path, str(pulled)),
                can_be_cancelled=True,
            )

    def _ask_setup(self) -> None:
        def toggle(folder: Path, is_installed: bool) -> None:
            verb, work = ("Take it out", installing.uninstall) if is_installed else ("Set it up", installing.install)
            role = f"the merge driver, diff driver, difftool and mergetool for ontologies in {folder}"
            text = f"Ontotrail is {role}." if is_installed else f"Make Ontotrail {role}? No tracked file changes."
            done = f"Ontotrail is {'no longer' if is_installed else 'now'} {role}."
            dialogs.confirm(
                self._window,
                text,
                verb,
                lambda: self._runner.write(
                    "Setting git up", lambda _: work(folder), lambda _: dialogs.tell(self._window, "git", done)
                ),
            )

        if folder := dialogs.choose_folder(self._window, "Choose the git checkout"):
            self._runner.read(
                "checkout",
                "Reading git's settings",
                lambda _: installing.is_installed(folder),
                lambda found: toggle(folder, found),
            )
