"""The commands for going to a date, locking an entity, and exporting or publishing a history."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QLineEdit, QWidget

from ontotrail.core import NotFoundError
from ontotrail.core.history.dates import moment_of
from ontotrail.core.hooks import HISTORY_FORMS
from ontotrail.core.model.terms import iri_value
from ontotrail.core.store.records import Version
from ontotrail.core.verbs.locks import set_locks

from .. import greyed, settings
from ..actions import Actions
from ..widgets import dialogs
from ..widgets.forms import FormDialog, choice, line
from ..widgets.notices import show_written
from ..workspace.state import Reversible, Workspace
from .locks_dialog import ask_to_unlock
from .serving import LocalServer

if TYPE_CHECKING:
    from ontotrail.core.verbs.history_documents import Exported

# A file dialog would take the brackets in a title for the list of patterns.
HISTORY_FILES = ";;".join(f"{form.title.replace('(T)', '-T')} (*{form.extension})" for form in HISTORY_FORMS.values())


def store_fields() -> tuple[QLineEdit, QLineEdit]:
    """Makes the fields for the address of a graph store and for its token."""
    url = line("Such as http://localhost:7878/store", settings.recall("graph_store", ""))
    token = line("Optional")
    token.setEchoMode(QLineEdit.EchoMode.Password)
    return url, token


def remember_store(url: str) -> None:
    """Remembers an address for the next time, unless a password may be part of it."""
    if "@" in url:
        url = ""
    settings.remember("graph_store", url)


class TimeCommands(QObject):
    """Handles those commands, and serving, for one open repository."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self.server = LocalServer(page, workspace, actions)
        if workspace.is_temporary:
            return
        actions.handle(
            go_to_date=self._ask_date,
            lock=self._toggle_lock,
            locks=partial(ask_to_unlock, page, workspace),
            export_history=self._export,
            publish=self._ask_store,
            serve=self.server.toggle,
        )
        workspace.entity_changed.connect(self._enable)
        workspace.notes_changed.connect(self._enable)
        self._enable()

    def stop_server(self) -> None:
        self.server.stop()

    def _enable(self) -> None:
        workspace = self._workspace
        self._actions.grey("go_to_date export_history publish", greyed.no_versions(workspace))
        self._actions.grey("lock", greyed.no_entity(workspace))
        self._actions.grey("locks", greyed.unless(workspace.history.locks, "No entity is locked."))
        self._actions["lock"].setChecked(workspace.entity in workspace.history.locks)

    def _ask_date(self) -> None:
        held = line("YYYY-MM-DD")
        known = line("Today, or YYYY-MM-DD")

        def go(dialog: FormDialog) -> None:
            dates = [held.text().strip()]
            if known.text().strip():
                dates.append(known.text().strip())
            self._go_to_date(dialog, dates)

        fields = {"What &held on": held, "As &known on": known}
        note = "The second date leaves out what was saved or corrected after it."
        FormDialog(self._page, "Go to a date", "Go", fields, go, note)

    def _go_to_date(self, dialog: FormDialog, dates: list[str]) -> None:
        workspace = self._workspace
        for date in dates:
            # What is no date raises an error here, which the dialog shows.
            moment_of(date)

        def show(version: Version) -> None:
            if workspace.stop(version.id) is None:
                dialog.refuse(NotFoundError(f"That is {version.caption}, which has been removed since."))
                return
            workspace.select(version.id)
            workspace.said.emit(f"{version.caption} held on {', as known on '.join(dates)}.")
            dialog.finish()

        find = partial(workspace.source.version, "@" + "@".join(dates), workspace.model_name)
        workspace.runner.read("date", "Finding it", lambda _: find(), show, dialog.refuse)

    def _toggle_lock(self) -> None:
        workspace = self._workspace
        if workspace.entity is None or workspace.model is None:
            return
        is_locked = workspace.entity not in workspace.history.locks
        outcome = "Locked: no save, edit or merge may change it." if is_locked else "Unlocked."
        name = workspace.view.names(workspace.entity) if workspace.view else "the entity"
        write = partial(set_locks, workspace.source, workspace.model, [iri_value(workspace.entity)])
        step = Reversible(
            f"{'Lock' if is_locked else 'Unlock'} {name}",
            undo=lambda _: write(is_locked=not is_locked),
            redo=lambda _: write(is_locked=is_locked),
        )

        def report() -> None:
            workspace.did.emit(step)
            workspace.said.emit(outcome)

        workspace.note(partial(write, is_locked=is_locked), done=report)

    def _export(self) -> None:
        from ontotrail.core.verbs.history_documents import export_history_to_file

        workspace = self._workspace
        if workspace.model is None:
            return
        path = dialogs.choose_target(self._page, "Export the history", Path(workspace.model.name), HISTORY_FILES)
        if path is None:
            return

        def show(exported: Exported) -> None:
            workspace.said.emit(f"Wrote {path} as {exported.form_title}.")
            show_written(self._page, exported.written)

        export = partial(export_history_to_file, workspace.source, workspace.model, path)
        workspace.runner.read("export", "Exporting", lambda task: task.in_process(export), show)

    def _publishable(self) -> dict[str, list[Version]]:
        """Returns the sets of versions that the user can choose among, by their titles."""
        graph = self._workspace.history.graph
        stop = self._workspace.new
        if graph is None:
            return {}
        options = {}
        if stop and stop.version:
            options[f"Only {stop.caption}"] = [stop.version]
        if labelled := [version for version in graph.versions.values() if version.label]:
            options["Those with a label"] = labelled
        if graph.versions:
            options["All"] = list(graph.versions.values())
        return options

    def _ask_store(self) -> None:
        options = self._publishable()
        chooser = choice({title: title for title in options})
        url, token = store_fields()

        def accept(dialog: FormDialog) -> None:
            self._publish(options[chooser.currentText()], url.text().strip(), token.text() or None)
            dialog.finish()

        fields = {"&Address": url, "&Token": token, "&Versions": chooser}
        note = "Only what the store lacks is sent."
        FormDialog(self._page, "Publish to a graph store", "Publish", fields, accept, note)

    def _publish(self, versions: list[Version], url: str, token: str | None) -> None:
        from ontotrail.core.verbs.history_documents import publish

        workspace = self._workspace
        remember_store(url)
        send = partial(publish, workspace.source, versions, url, token)
        workspace.runner.read(
            "publish", "Publishing", lambda task: task.in_process(send), lambda sent: workspace.said.emit(str(sent))
        )
