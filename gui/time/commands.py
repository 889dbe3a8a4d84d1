"""Going to a date, locking, exporting and publishing a history, and serving it."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from ontotrail.core import NotFoundError
from ontotrail.core.history.dates import moment_of
from ontotrail.core.history.locks import set_lock
from ontotrail.core.history.refs import resolve
from ontotrail.core.processes import Worker
from ontotrail.core.server.addresses import model_path
from ontotrail.core.store.records import Version
from ontotrail.core.temporal.documents.formats import FORMS

from .. import settings
from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.forms import FormDialog, choice, line
from ..workspace.state import Workspace
from . import jobs

HISTORY_FILES = ";;".join(f"{form.title.replace('(T)', '-T')} (*{form.extension})" for form in FORMS.values())


def store_fields() -> tuple[QLineEdit, QLineEdit]:
    url, token = line("Such as http://localhost:7878/store", settings.recall("graph_store", "")), line("Optional")
    token.setEchoMode(QLineEdit.EchoMode.Password)
    return url, token


def remember_store(url: str) -> None:
    """Unless a password is part of it."""
    settings.remember("graph_store", "" if "@" in url else url)


class TimeCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions = page, workspace, actions
        self._server: Worker | None = None
        self.url = ""
        if not workspace.is_temporary:
            actions.handle(go_to_date=self._ask_date, lock=self._toggle_lock, serve=self._toggle_server)
            actions.handle(export_history=self._export, publish=self._ask_store)
            workspace.entity_changed.connect(self._enable)
            workspace.notes_changed.connect(self._enable)
            self._enable()

    def _enable(self) -> None:
        workspace, actions = self._workspace, self._actions
        for name in ("go_to_date", "export_history", "publish"):
            actions[name].setEnabled(bool(workspace.history.stops))
        actions["lock"].setEnabled(workspace.entity is not None)
        actions["lock"].setChecked(workspace.entity in workspace.history.locks)

    def _ask_date(self) -> None:
        workspace, held, known = self._workspace, line("YYYY-MM-DD"), line("Today, or YYYY-MM-DD")

        def go(dialog: FormDialog) -> None:
            dates = [held.text().strip(), *filter(None, [known.text().strip()])]
            for date in dates:
                moment_of(date)
            store, model = workspace.store, workspace.model_name

            def show(version: Version) -> None:
                if workspace.stop(version.id) is None:
                    dialog.refuse(NotFoundError(f"That is {version.name}, which has been removed since."))
                    return
                workspace.select(version.id)
                workspace.said.emit(f"{version.name} held on {', as known on '.join(dates)}.")
                dialog.finish()

            workspace.runner.read(
                "date", "Finding it", lambda _: resolve(store, f"@{'@'.join(dates)}", model), show, dialog.refuse
            )

        note = "The second date leaves out what was saved or corrected after it."
        FormDialog(self._page, "Go to a date", "Go", {"What &held on": held, "As &known on": known}, go, note)

    def _toggle_lock(self) -> None:
        workspace, entity, graph = self._workspace, self._workspace.entity, self._workspace.history.graph
        if entity and graph and (head := graph.head):
            store, is_locked = workspace.store, entity not in workspace.history.locks
            outcome = "Locked: no save, edit or merge may change it." if is_locked else "Unlocked."
            workspace.note(
                lambda: set_lock(store, head, entity, is_locked=is_locked), done=lambda: workspace.said.emit(outcome)
            )

    def _export(self) -> None:
        workspace, model = self._workspace, self._workspace.model
        if model and (path := dialogs.choose_target(self._page, "Export the history", Path(model.name), HISTORY_FILES)):
            form = next((name for name, each in FORMS.items() if each.extension == path.suffix.lower()), "trig")
            job = jobs.export, workspace.store.path, model, form, path
            outcome = f"Wrote {path} as {FORMS[form].title}."
            workspace.runner.read(
                "export", "Exporting", lambda task: task.in_process(*job), lambda _: workspace.said.emit(outcome)
            )

    def _ask_store(self) -> None:
        workspace, graph, stop = self._workspace, self._workspace.history.graph, self._workspace.new
        everything = list(graph.versions.values()) if graph else []
        options = {f"Only {stop.name}": [stop.version]} if stop and stop.version else {}
        options |= {"Those with a label": [each for each in everything if each.label], "All": everything}
        versions, (url, token) = choice({text: text for text, found in options.items() if found}), store_fields()

        def publish(dialog: FormDialog) -> None:
            job = (
                jobs.publish,
                workspace.store.path,
                options[versions.currentText()],
                url.text().strip(),
                token.text() or None,
            )
            remember_store(url.text().strip())
            dialog.finish()
            workspace.runner.read(
                "publish", "Publishing", lambda task: task.in_process(*job), lambda sent: workspace.said.emit(str(sent))
            )

        fields = {"&Address": url, "&Token": token, "&Versions": versions}
        FormDialog(
            self._page, "Publish to a graph store", "Publish", fields, publish, "Only what the store lacks is sent."
        )

    def _toggle_server(self) -> None:
        workspace, path = self._workspace, self._workspace.store.path.resolve()
        if self._server:
            self.stop_server()
            workspace.said.emit("The server has stopped.")
            return
        server = self._server = Worker()

        def start(task: Task) -> object:
            return server.call(lambda: task("", None), jobs.start_server, path)

        def fail(error: BaseException) -> None:
            self.stop_server()
            workspace.runner.failed.emit("Serving", error)

        workspace.runner.read("serve", "Starting the server", start, self._announce, fail)

    def _announce(self, url: str) -> None:
        model, self.url = self._workspace.model, url
        home = url + (model_path(model) if model else "")
        self._workspace.said.emit(f"Serving on {url}")
        text = f"Programs on this machine can now read the repository.\n\nThe newest version:\n{home}\n\n"
        box = dialogs.tell(self._page, "Serving", f"{text}Add /versions/LABEL for another, or /sparql for queries.")
        box.addButton("Copy the address", box.ButtonRole.ActionRole).clicked.connect(
            lambda: QApplication.clipboard().setText(home)
        )

    def stop_server(self) -> None:
        self._workspace.runner.drop("serve")
        self._actions["serve"].setChecked(False)
        server, self._server, self.url = self._server, None, ""
        if server:
            server.close()
