"""Takes a file of the user, to filter the comparison by it or to migrate it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from .. import greyed
from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs
from ..workspace.state import Workspace
from .bars import ImpactBars

if TYPE_CHECKING:
    from ontotrail.core.verbs.migrate import Plan
    from ontotrail.core.verbs.used_by import Usage

_FILE_TYPES = f"All files (*);;Tables and lists (*.csv *.tsv *.txt);;{dialogs.ONTOLOGIES.partition(';;')[0]}"
_TABLE_EXTENSIONS = (".csv", ".tsv", ".tab", ".txt")


class ImpactCommands(QObject):
    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._file: Path | None = None
        self.bars = ImpactBars(workspace)
        self.bars.migration_wanted.connect(self._migrate_shown)
        actions.handle(used_by=self._ask_used_by, migrate=self._ask_migrate)
        workspace.view_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        self._actions.grey("used_by", greyed.no_view(self._workspace))
        self._actions.grey("migrate", self._why_no_migration())

    def _why_no_migration(self) -> str:
        view = self._workspace.view
        has_old_release = view and view.old and view.old.version
        advice = "Select the release that your file was made for as From, and the new one as To."
        return greyed.no_view(self._workspace) or greyed.unless(has_old_release, advice)

    def takes_drop(self, path: Path) -> bool:
        """An ontology that is dropped on a repository is a version to save, unless two versions were picked."""
        workspace = self._workspace
        if workspace.view is None or (path / ".git").exists():
            return False
        if workspace.is_temporary or path.suffix.lower() in _TABLE_EXTENSIONS:
            return True
        own = workspace.working_file
        return bool(workspace.selection.pinned) and not (own and path.resolve().is_relative_to(own.resolve()))

    def _ask_used_by(self) -> None:
        if path := dialogs.choose_file(self._page, "Choose your ontology, data, list or table", _FILE_TYPES):
            self.show_used_by(path)

    def show_used_by(self, path: Path) -> None:
        # Most sessions need none of these readers.
        from ontotrail.core.verbs.used_by import read_usage

        def work(task: Task) -> object:
            return task.in_process(read_usage, path)

        self._workspace.runner.read("usage", f"Reading {path.name}", work, partial(self._filter_by, path))

    def _filter_by(self, path: Path, usage: Usage) -> None:
        self._file = path
        self._workspace.set_criteria(replace(self._workspace.criteria, used_by=usage))

    def _ask_migrate(self) -> None:
        if path := dialogs.choose_file(self._page, "Choose the file to migrate", _FILE_TYPES):
            self._migrate(path)

    def _migrate_shown(self) -> None:
        if reason := self._why_no_migration():
            dialogs.tell(self._page, "Ontotrail", reason)
        elif self._file:
            self._migrate(self._file)

    def _migrate(self, path: Path) -> None:
        from ontotrail.core.verbs.migrate import plan_version_migration

        from .migration_dialog import MigrationDialog

        workspace = self._workspace
        view, source, model = workspace.view, workspace.source, workspace.model
        if view is None or view.old is None:
            return
        old, new = view.old, view.new

        def work(task: Task) -> object:
            return task.in_process(plan_version_migration, source, model, old.version, new.version, path)

        def show(plan: Plan) -> None:
            MigrationDialog(self._page, workspace, plan, f"from {old.name} to {new.name}").open()

        workspace.runner.read("migration", f"Reading {path.name}", work, show)
