"""The ways to get a repository on screen: open, create, import, compare, or the demo."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.files import free_name
from ontotrail.core.history.details import Details
from ontotrail.core.history.reindex import is_outdated
from ontotrail.core.history.releases import Release
from ontotrail.core.hooks import Consent
from ontotrail.core.phrases import counted
from ontotrail.core.store.records import Model
from ontotrail.core.store.store import Store
from ontotrail.core.temporal.documents.graph_store import GraphStore
from ontotrail.core.temporal.documents.import_chronicle import Imported

from .. import settings
from ..actions import Actions
from ..tasks import jobs
from ..tasks.runner import Runner, Task
from ..time import jobs as time_jobs
from ..time.commands import HISTORY_FILES, remember_store, store_fields
from ..towl import jobs as schema_jobs
from ..towl.commands import XML_FILES, reach_from
from ..widgets import dialogs
from ..widgets.forms import FormDialog
from ..workspace.page import WorkspacePage
from .from_git import GitOpener
from .releases_dialog import ReleasesDialog

_SUFFIX = ".ontotrail"


def _open_store(path: Path, task: Task) -> Store:
    with Store.open(path) as store:
        needs_index = is_outdated(store)
    if needs_index:
        task.in_process(jobs.refresh_index, path)
    return Store.open(path)


def _filled(path: Path, job: Callable[..., object], arguments: tuple[object, ...], task: Task) -> object:
    try:
        return task.in_process(job, path, *arguments)
    finally:
        jobs.discard_partial(path)


class Opener(QObject):
    # The store, a title for it, and whether it is thrown away afterwards.
    opened = Signal(object, str, bool)
    said = Signal(str)

    def __init__(
        self, window: QWidget, runner: Runner, actions: Actions, page: Callable[[], WorkspacePage | None]
    ) -> None:
        super().__init__(window)
        self._window, self._runner, self._page = window, runner, page
        self._scratch: list[Path] = []
        self._git = GitOpener(window, runner, actions, self.open_repository)
        actions.handle(new=self._ask_new, open=self._ask_open, demo=self.open_demo)
        actions.handle(compare_files=self._ask_two_files, import_folder=self._ask_folder)
        actions.handle(import_history=self._ask_history, fetch=self._ask_store)
        actions.handle(zip_code=partial(self.open_example, "zip-code", "The Query tab has its three queries saved."))
        hint = f"Try Edit > Run a script of changes, with {settings.home() / 'demo' / 'people-script.txt'}."
        actions.handle(people=partial(self.open_example, "people", hint), allow_outside=object)
        actions.handle(services=partial(self.open_example, "services", "The Services tab ranks them. All is made up."))
        actions.handle(import_temporal=partial(self._ask_temporal, actions))

    def clean_up(self) -> None:
        for folder in self._scratch:
            shutil.rmtree(folder, ignore_errors=True)

    def _saving_page(self) -> WorkspacePage | None:
        page = self._page()
        return page if page and not page.workspace.is_temporary else None

    def open_paths(self, paths: list[Path], *, in_order: bool = False) -> None:
        """Does what dropping these paths should do."""
        first = paths[0]
        if first.suffix == _SUFFIX or (len(paths) == 1 and not first.exists()):
            self.open_repository(first)
        elif (first / ".git").exists():
            self._git.open_checkout(first)
        elif len(paths) > 2 or first.is_dir():
            self.import_releases(paths)
        elif len(paths) == 2:
            self.compare(*(paths if in_order else sorted(paths, key=_age)))
        elif page := self._saving_page():
            page.commands.save(first)
        else:
            self.create(first)

    def _ask_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open a repository", f"{dialogs.REPOSITORIES};;All files (*)"):
            self.open_repository(path)

    def open_repository(self, path: Path, outcome: str = "") -> None:
        def show(store: Store) -> None:
            settings.add_recent(path)
            self.opened.emit(store, path.stem, False)
            self.said.emit(outcome)

        self._runner.write(f"Opening {path.name}", lambda task: _open_store(path, task), show, can_be_cancelled=True)

    def open_demo(self) -> None:
        file = settings.home() / "demo" / "farm.ttl"
        self.open_example("farm", f"Drag the timeline, or edit {file} and watch its changes appear.")

    def open_example(self, name: str, hint: str) -> None:
        # It needs most of the core, which would slow every start.
        from ontotrail.core.examples.create import create_example

        make = partial(create_example, name, settings.home() / "demo")
        self._runner.write("Making the example", make, lambda path: self.open_repository(path, hint))

    def _ask_history(self) -> None:
        if file := dialogs.choose_file(self._window, "Choose a history document", f"All files (*);;{HISTORY_FILES}"):
            self._take_in(file, file)

    def _ask_store(self) -> None:
        url, token = store_fields()

        def fetch(dialog: FormDialog) -> None:
            remember_store(url.text().strip())
            dialog.finish()
            self._take_in(GraphStore(url.text().strip(), token.text() or None), Path("published"))

        FormDialog(self._window, "Read back from a graph store", "Read", {"&Address": url, "&Token": token}, fetch)

    def _take_in(self, source: Path | GraphStore, beside: Path) -> None:
        page = self._saving_page()
        path = page.workspace.store.path if page else self._ask_where(beside)

        def show(result: tuple[Imported, list[str]]) -> None:
            assert path
            imported, notes = result
            settings.remember_model(path, imported.model.iri)
            self.open_repository(path, " ".join([str(imported), *(f"Note: {note}." for note in notes)]))

        if path:
            self._runner.write(
                "Importing the history",
                partial(_filled, path, time_jobs.take_in, (source,)),
                show,
                can_be_cancelled=True,
            )

    def _ask_temporal(self, actions: Actions) -> None:
        page, file = self._saving_page(), dialogs.choose_file(self._window, "Choose a τOWL document", XML_FILES)
        if file and (path := page.workspace.store.path if page else self._ask_where(file)):

            def show(result: tuple[Model, str]) -> None:
                settings.remember_model(path, result[0].iri)
                self.open_repository(path, result[1])

            arguments = file, page.workspace.model_name if page else None, reach_from(file, actions)
            self._runner.write(
                "Importing", partial(_filled, path, schema_jobs.take_in, arguments), show, can_be_cancelled=True
            )

    def _ask_new(self) -> None:
        if file := dialogs.choose_file(self._window, "Choose the ontology to keep versions of"):
            self.create(file)

    def _ask_where(self, beside: Path) -> Path | None:
        suggestion = free_name(beside.resolve().with_name(beside.stem + _SUFFIX))
        path = dialogs.choose_target(
            self._window, "Where to keep the versions", suggestion, dialogs.REPOSITORIES, warn=False
        )
        if path and path.exists():
            error = OntotrailError(f"{path} exists already, and is never replaced. Open it, or choose another name.")
            dialogs.show_error(self._window, "Making a repository", error)
            return None
        return path

    def _fill(self, title: str, path: Path, outcome: str, job: Callable[..., object], *arguments: object) -> None:
        work = partial(_filled, path, job, arguments)
        self._runner.write(title, work, lambda _: self.open_repository(path, outcome), can_be_cancelled=True)

    def create(self, file: Path) -> None:
        if path := self._ask_where(file):
            outcome = f"Saved the first version. Edit {file.name} and its changes appear here."
            self._fill(
                f"Saving {file.name}", path, outcome, jobs.save, file, None, Details("First version"), Consent.LEAVE
            )

    def _ask_two_files(self) -> None:
        old = dialogs.choose_file(self._window, "Choose the old file")
        if old and (new := dialogs.choose_file(self._window, f"Choose the new file, to compare with {old.name}")):
            self.compare(old, new)

    def compare(self, old: Path, new: Path) -> None:
        self._scratch.append(Path(tempfile.mkdtemp(prefix="ontotrail-")))
        path = self._scratch[-1] / f"files{_SUFFIX}"

        def work(task: Task) -> Store:
            task.in_process(jobs.hold_two_files, path, old, new)
            return Store.open(path)

        def show(store: Store) -> None:
            self.opened.emit(store, f"{old.name} and {new.name}", True)

        self._runner.write("Comparing the files", work, show, can_be_cancelled=True)

    def _ask_folder(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the folder of releases"):
            self.import_releases([folder])

    def import_releases(self, paths: list[Path]) -> None:
        folder = paths[0] if paths[0].is_dir() else paths[0].parent

        def review(releases: list[Release]) -> None:
            page = self._saving_page()
            dialog = ReleasesDialog(self._window, releases, page.workspace.model_name or "" if page else None)
            dialog.accepted.connect(lambda: self._save_releases(folder, dialog.chosen(), dialog.adds_to_open))
            dialog.open()

        self._runner.read("releases", "Reading the releases", lambda task: task.in_process(jobs.propose, paths), review)

    def _save_releases(self, folder: Path, releases: list[Release], adds_to_open: bool) -> None:
        page = self._saving_page() if adds_to_open else None
        if path := page.workspace.store.path if page else self._ask_where(folder.resolve()):
            model = page.workspace.model_name if page else None
            outcome = f"Saved {counted(len(releases), 'release')}."
            self._fill("Saving the releases", path, outcome, jobs.import_releases, releases, model)


def _age(path: Path) -> tuple[float, str]:
    """Files that were copied together have much the same time, and then their names decide."""
    return path.stat().st_mtime // 60 if path.exists() else 0, path.name
