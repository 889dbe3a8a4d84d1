"""The ways to import a whole history: releases, a history document, a graph store, or τOWL documents."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.phrases import counted
from ontotrail.core.verbs.releases import ImportedReleases, Release, import_releases, propose_releases

from .. import settings
from ..actions import Actions
from ..tasks.runner import Runner
from ..time.commands import HISTORY_FILES, remember_store, store_fields
from ..towl.commands import XML_FILES, allowed_locations_for
from ..widgets import dialogs
from ..widgets.forms import FormDialog
from ..widgets.notices import show_notices
from ..workspace.state import Workspace
from .destination import ask_repository_beside, filling
from .releases_dialog import ReleasesDialog

# These verbs are imported where they are used, since they would slow every start.
if TYPE_CHECKING:
    from ontotrail.core.verbs import history_documents, towl_documents


class Importer(QObject):
    """Imports into the open repository if there is one, and otherwise asks where to make one.

    `workspace` returns the open workspace, and `show` opens a repository with an outcome for the status bar.
    """

    def __init__(
        self,
        window: QWidget,
        runner: Runner,
        actions: Actions,
        workspace: Callable[[], Workspace | None],
        show: Callable[[Path, str], object],
    ) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._actions = actions
        self._workspace = workspace
        self._show = show
        actions.handle(
            import_folder=self._ask_folder,
            import_history=self._ask_history_document,
            fetch=self._ask_graph_store,
            import_temporal=self._ask_towl_document,
            # A toggle that is only read, by `allowed_locations_for`.
            allow_outside=lambda: None,
        )

    def _destination(self, workspace: Workspace | None, beside: Path) -> Path | None:
        if workspace:
            return workspace.source.path
        return ask_repository_beside(self._window, beside)

    def _ask_folder(self) -> None:
        if folder := dialogs.choose_folder(self._window, "Choose the folder of releases"):
            self.import_releases([folder])

    def import_releases(self, paths: list[Path]) -> None:
        """Proposes a history made of these files, or of those in one folder, and saves it once the user agrees."""
        folder = paths[0] if paths[0].is_dir() else paths[0].parent

        def propose(releases: list[Release]) -> None:
            open_model = None
            if workspace := self._workspace():
                open_model = workspace.model_name or ""
            dialog = ReleasesDialog(self._window, releases, open_model)
            dialog.accepted.connect(lambda: self._save_releases(folder, dialog.chosen(), dialog.adds_to_open))
            dialog.open()

        self._runner.read(
            "releases", "Reading the releases", lambda task: task.in_process(propose_releases, paths), propose
        )

    def _save_releases(self, folder: Path, releases: list[Release], adds_to_open: bool) -> None:
        workspace = self._workspace() if adds_to_open else None
        path = self._destination(workspace, folder.resolve())
        if path is None:
            return

        def show(imported: ImportedReleases) -> None:
            outcome = f"Saved {counted(len(imported.saved), 'release')}."
            warnings = []
            for saved in imported.saved:
                warnings += saved.warnings
            self._show(path, outcome)
            show_notices(self._window, outcome, dict.fromkeys(warnings), imported.file_updates)

        work = filling(path, import_releases, releases, workspace.model_name if workspace else None)
        self._runner.write("Saving the releases", work, show, can_be_cancelled=True)

    def _ask_history_document(self) -> None:
        from ontotrail.core.verbs.history_documents import import_history

        if file := dialogs.choose_file(self._window, "Choose a history document", f"All files (*);;{HISTORY_FILES}"):
            self._import_history(file, import_history, file)

    def _ask_graph_store(self) -> None:
        from ontotrail.core.verbs.history_documents import fetch

        url_field, token_field = store_fields()

        def read_back(dialog: FormDialog) -> None:
            url = url_field.text().strip()
            token = token_field.text() or None
            remember_store(url)
            dialog.finish()
            self._import_history(Path("published"), fetch, url, token)

        fields = {"&Address": url_field, "&Token": token_field}
        FormDialog(self._window, "Read back from a graph store", "Read", fields, read_back)

    def _import_history(self, beside: Path, verb: Callable[..., object], *arguments: object) -> None:
        path = self._destination(self._workspace(), beside)
        if path is None:
            return

        def show(imported: history_documents.Imported) -> None:
            settings.remember_model(path, imported.model.iri)
            self._show(path, str(imported))
            show_notices(self._window, str(imported), imported.warnings, imported.file_updates)

        self._runner.write("Importing the history", filling(path, verb, *arguments), show, can_be_cancelled=True)

    def _ask_towl_document(self) -> None:
        from ontotrail.core.verbs.towl_documents import import_chosen_file

        file = dialogs.choose_file(self._window, "Choose a τOWL document", XML_FILES)
        if file is None:
            return
        workspace = self._workspace()
        path = self._destination(workspace, file)
        if path is None:
            return

        def show(imported: towl_documents.Imported) -> None:
            settings.remember_model(path, imported.model.iri)
            self._show(path, imported.summary)
            show_notices(self._window, imported.summary, imported.warnings, imported.file_updates)

        shown_model = workspace.model_name if workspace else None
        work = filling(path, import_chosen_file, file, shown_model, allowed_locations_for(file, self._actions))
        self._runner.write("Importing", work, show, can_be_cancelled=True)
