"""What the Version and Tools menus do to an open repository."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core import ConversionError
from ontotrail.core.history import amend as managing
from ontotrail.core.history.backups import backup_name
from ontotrail.core.history.checkout import write_keeping
from ontotrail.core.history.conversion import Form, version_as
from ontotrail.core.history.details import Saved
from ontotrail.core.phrases import counted
from ontotrail.core.store.records import Version

from ..actions import Actions
from ..tasks import jobs
from ..tasks.runner import Task
from ..widgets import dialogs
from ..workspace.state import Workspace
from .details_dialog import edit_details
from .load_dialog import LoadDialog
from .models_dialog import ModelsDialog
from .save_dialog import SaveDialog


class VersionCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions = page, workspace, actions
        self._store = workspace.store
        if workspace.is_temporary:
            return
        actions.handle(save=self.save, load=self._load, restore=self._restore, remove=self._remove)
        actions.handle(properties=self._edit_details, choose_file=self._choose_working_file, verify=self._verify)
        actions.handle(backup=self._back_up, models=lambda: ModelsDialog(page, workspace).open())
        workspace.selection_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        self._enable()

    @property
    def _version(self) -> Version | None:
        return self._workspace.new.version if self._workspace.new else None

    def _enable(self) -> None:
        history, actions = self._workspace.history, self._actions
        for name in ("properties", "remove"):
            actions[name].setEnabled(self._version is not None)
        actions["load"].setEnabled(bool(history.stops))
        actions["restore"].setEnabled(bool(history.graph and self._version and self._version != history.graph.head))
        actions["choose_file"].setEnabled(history.graph is not None)

    def save(self, file: Path | None = None) -> None:
        file = file or self._workspace.working_file or dialogs.choose_file(self._page, "Choose the ontology to save")
        if file:
            dialog = SaveDialog(self._page, self._workspace, file)
            dialog.saved.connect(self._announce)
            dialog.open()

    def _announce(self, saved: Saved) -> None:
        doubts = "".join(f" However, {doubt}." for doubt in saved.warnings[:1])
        carried = f" The instances got {counted(len(saved.carried), 'version')}." * bool(saved.carried)
        self._workspace.said.emit(f"Saved {saved.version.name}: {saved.outcome}.{carried}{doubts}")
        self._workspace.select(self._workspace.latest)

    def _load(self) -> None:
        graph = self._workspace.history.graph
        if graph and (version := self._version or graph.head):
            dialog = LoadDialog(self._page, self._workspace, version)
            dialog.accepted.connect(lambda: self._write_version(dialog.version, dialog.target, dialog.form))
            dialog.open()

    def _write_version(self, version: Version, path: Path, form: Form) -> None:
        workspace, store, model = self._workspace, self._store, self._workspace.model
        title, starts_tracking = f"Loading {version.name}", workspace.working_file is None

        def work(task: Task) -> tuple[Path | None, list[str]]:
            is_exact = form == Form()
            data, notes = (
                version_as(store, version, form)
                if is_exact
                else task.in_process(jobs.convert, store.path, version, form)
            )
            kept = write_keeping(store, data, path)
            if model and starts_tracking:
                store.catalogue.set_working_file(model, path)
            return kept, notes

        def report(result: tuple[Path | None, list[str]]) -> None:
            kept, notes = result
            workspace.said.emit(" ".join([f"Loaded {version.name} into {path}.", *(f"{note}." for note in notes[:1])]))
            if kept:
                dialogs.tell(
                    self._page, "Unsaved work was kept", f"{path.name} held unsaved work. It is kept as\n{kept}"
                )

        def refuse(error: BaseException) -> None:
            if isinstance(error, ConversionError) and not form.may_lose:
                lossy = form._replace(may_lose=True)
                dialogs.confirm(
                    self._page, str(error), "Write it without them", lambda: self._write_version(version, path, lossy)
                )
            else:
                workspace.runner.failed.emit(title, error)

        workspace.change(title, work, report, refuse, can_be_cancelled=form != Form())

    def _restore(self) -> None:
        version, workspace, store = self._version, self._workspace, self._store
        if version is None:
            return
        file = workspace.working_file

        def work(task: Task) -> tuple[Saved, Path | None]:
            saved = task.in_process(jobs.restore, store.path, version)
            return saved, file and write_keeping(store, store.document(version), file)

        def report(result: tuple[Saved, Path | None]) -> None:
            self._announce(result[0])
            if result[1]:
                dialogs.tell(
                    self._page, "Unsaved work was kept", f"The working file's changes are kept as\n{result[1]}"
                )

        text = f"Save {version.name} again as the newest version? The versions since then stay in the history."
        text += f"\n\nIt is also loaded into {file}. Unsaved work there is kept in a copy." if file else ""
        title = f"Restoring {version.name}"
        dialogs.confirm(
            self._page, text, "Restore", lambda: workspace.change(title, work, report, can_be_cancelled=True)
        )

    def _remove(self) -> None:
        if version := self._version:
            store, said = self._store, self._workspace.said
            outcome = f"Removed {version.name}. Edit > Undo brings it back."
            self._workspace.change("Removing", lambda _: managing.remove(store, version), lambda _: said.emit(outcome))

    def _edit_details(self) -> None:
        if version := self._version:
            edit_details(self._page, self._workspace, version)

    def _choose_working_file(self) -> None:
        store, model = self._store, self._workspace.model
        if model and (path := dialogs.choose_file(self._page, "Choose the file that you edit")):
            self._workspace.change("Choosing the file", lambda _: store.catalogue.set_working_file(model, path))

    def _verify(self) -> None:
        def report(faults: list[str]) -> None:
            text = "\n".join(faults[:20]) or "Every document, id and index entry is as it was saved."
            dialogs.tell(self._page, "Faults were found" if faults else "No faults found", text)

        path = self._store.path
        self._workspace.runner.read("verify", "Verifying", lambda task: task.in_process(jobs.verify, path), report)

    def _back_up(self) -> None:
        store, said, suggestion = self._store, self._workspace.said, Path(backup_name(self._store.path))
        if path := dialogs.choose_target(self._page, "Back up to", suggestion, dialogs.REPOSITORIES, warn=False):
            self._workspace.runner.write(
                "Backing up",
                lambda task: task.in_process(jobs.back_up, store.path, path),
                lambda copy: said.emit(f"Backed up to {copy}."),
            )
