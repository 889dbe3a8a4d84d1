"""Serves the open repository on this machine, from a process of its own."""

from __future__ import annotations

from PySide6.QtWidgets import QApplication, QWidget

from ontotrail.core.processes import Worker
from ontotrail.core.server.addresses import model_path
from ontotrail.core.server.background import start_local_server

from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs
from ..workspace.state import Workspace


class LocalServer:
    """Starts and stops the server, and tells the user its address."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._worker: Worker | None = None
        # Empty while nothing is served.
        self.url = ""

    def toggle(self) -> None:
        if self._worker is None:
            self._start()
        else:
            self.stop()
            self._workspace.said.emit("The server has stopped.")

    def stop(self) -> None:
        self._workspace.runner.drop("serve")
        self._actions["serve"].setChecked(False)
        self.url = ""
        if self._worker is not None:
            self._worker.close()
            self._worker = None

    def _start(self) -> None:
        repository = self._workspace.source.path.resolve()
        worker = self._worker = Worker()

        def start(task: Task) -> object:
            return worker.call(lambda: task("", None), start_local_server, repository)

        self._workspace.runner.read("serve", "Starting the server", start, self._announce, self._fail)

    def _fail(self, error: BaseException) -> None:
        self.stop()
        self._workspace.runner.failed.emit("Serving", error)

    def _announce(self, url: str) -> None:
        self.url = url
        self._workspace.said.emit(f"Serving on {url}")
        home = url
        if self._workspace.model:
            home += model_path(self._workspace.model)
        paragraphs = [
            "Programs on this machine can now read the repository.",
            f"The newest version:\n{home}",
            "Add /versions/LABEL for another, or /sparql for queries.",
        ]
        box = dialogs.tell(self._page, "Serving", "\n\n".join(paragraphs))
        copy_button = box.addButton("Copy the address", box.ButtonRole.ActionRole)
        copy_button.clicked.connect(lambda: QApplication.clipboard().setText(home))
