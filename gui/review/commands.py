"""What the Review menu does."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core.history.details import Details, Saved
from ontotrail.core.phrases import counted
from ontotrail.core.review.changes import Change, Rename
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.commit import commit_patch_file
from ontotrail.core.verbs.compare import Report
from ontotrail.core.verbs.report import FORMATS, Exported, export_report
from ontotrail.core.verbs.revert import Reverted, revert
from ontotrail.core.verbs.review import NewAnswers, read_mapping

from .. import greyed
from ..actions import Actions
from ..changes.panel import ChangesPanel
from ..changes.rows import old_label
from ..changes.ticks import toggle_ticks
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets.notices import saved_text, show_saved, show_written
from ..workspace.state import Workspace
from .answers import note_answers
from .renames_dialog import RenamesDialog
from .search_dialog import SearchDialog

_MOST_LISTED_CHANGES = 8
_MOST_LISTED_OMISSIONS = 15


class ReviewCommands(QObject):
    """Handles the Review menu's actions, and enables those that apply to the selection."""

    def __init__(self, page: QWidget, workspace: Workspace, actions: Actions, changes: ChangesPanel) -> None:
        super().__init__(page)
        self._page = page
        self._workspace = workspace
        self._actions = actions
        self._changes = changes
        actions.handle(
            export_report=self._export,
            renames=self._show_renames,
            confirm_rename=partial(self._answer_selected, True),
            reject_rename=partial(self._answer_selected, False),
            load_mapping=self._load_mapping,
            search_history=self._show_search,
        )
        if not workspace.is_temporary:
            actions.handle(tick=self._tick, revert=self._revert, apply_patch=self._apply_patch)
        workspace.view_changed.connect(self._enable)
        workspace.entity_changed.connect(self._enable)
        workspace.filter_changed.connect(self._enable)
        changes.selection_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        workspace, actions = self._workspace, self._actions
        view = workspace.view
        no_view = greyed.no_view(workspace)
        is_changed = self._changes.has_current_changes()
        no_change = no_view or greyed.unless(is_changed, "Select a change in the table first.")
        has_old_version = view and view.old and view.old.version
        actions.grey("tick", no_change)
        actions.grey("revert", no_change or greyed.unless(has_old_version, "Choose a saved version as From first."))
        actions.grey("apply_patch", greyed.no_versions(workspace))
        no_rename = greyed.unless(self._selected_rename(), "Select a renamed entity in the table first.")
        actions.grey("confirm_rename reject_rename", no_rename)
        actions.grey("export_report renames load_mapping search_history", no_view)

    def _show_renames(self) -> None:
        RenamesDialog(self._page, self._workspace, self.answer).open()

    def _show_search(self) -> None:
        SearchDialog(self._page, self._workspace).show()

    def _tick(self) -> None:
        view = self._workspace.view
        if view and (changes := self._changes.changes_to_tick()):
            toggle_ticks(self._workspace, view.review, changes)

    def answer(self, answers: NewAnswers) -> None:
        """Confirms, rejects or forgets renames, and then compares again."""
        note_answers(self._workspace, answers)

    def _selected_rename(self) -> Rename | None:
        view, entity = self._workspace.view, self._workspace.entity
        if view is None or entity is None:
            return None
        return view.review.rename_to(entity)

    def _answer_selected(self, is_confirmed: bool) -> None:
        if rename := self._selected_rename():
            self.answer({(rename.old, rename.new): is_confirmed})

    def _load_mapping(self) -> None:
        file_types = "Tables (*.csv *.tsv *.txt);;All files (*)"
        if path := dialogs.choose_file(self._page, "Choose a table of old and new IRIs", file_types):
            self._workspace.runner.read("mapping", f"Reading {path.name}", lambda _: read_mapping(path), self.answer)

    def _revert(self) -> None:
        self.revert_changes(self._changes.current_changes())

    def revert_changes(self, changes: list[Change]) -> None:
        """Asks, and then takes some changes of the comparison back in the working file."""
        workspace = self._workspace
        view = workspace.view
        if view is None or view.old is None or not changes:
            return
        source, old, new = workspace.source, view.old.version, view.new.version
        change_ids = [change.id for change in changes]

        def work(task: Task) -> object:
            return task.in_process(revert, source, old, new, change_ids)

        question = _revert_question(view, changes, workspace.working_file)
        dialogs.confirm(self._page, question, "Revert", lambda: workspace.change("Reverting", work, self._say_reverted))

    def _say_reverted(self, reverted: Reverted) -> None:
        parts = [f"Reverted in {reverted.file.name}"]
        if reverted.layout_note:
            parts.append(reverted.layout_note)
        for copy in reverted.copies:
            parts.append(f"the file as it was is kept as {copy.name}")
        self._workspace.said.emit("; ".join(parts) + ". Edit > Undo takes that back.")

    def _apply_patch(self) -> None:
        model = self._workspace.model
        file_types = "RDF Patch (*.rdfp);;All files (*)"
        patch = dialogs.choose_file(self._page, "Choose the patch to save as a version", file_types)
        if patch and model:
            details = Details(f"Apply {patch.name}")
            title = f"Applying {patch.name}"
            self._workspace.run_verb(title, commit_patch_file, model, patch, details, done=self._say_saved)

    def _say_saved(self, saved: Saved) -> None:
        self._workspace.said.emit(saved_text(saved))
        show_saved(self._page, saved)

    def _export(self) -> None:
        workspace = self._workspace
        view = workspace.view
        if view is None:
            return
        path = dialogs.choose_target(self._page, "Export the changes", Path("changes"), _report_file_types())
        if path is None:
            return
        source = workspace.source
        report = Report(
            view.review,
            titles=(view.old.name if view.old else "nothing", view.new.name),
            criteria=workspace.criteria,
            notes=workspace.notes,
            label=old_label(view),
        )

        def work(task: Task) -> Exported:
            return export_report(report, path, source=source, progress=task)

        done = partial(self._say_exported, is_filtered=bool(report.criteria))
        workspace.runner.write(f"Writing {path.name}", work, done, can_be_cancelled=True)

    def _say_exported(self, exported: Exported, *, is_filtered: bool) -> None:
        written, omissions = exported
        if is_filtered:
            self._workspace.said.emit(f"Wrote {written.path}, with the filter applied.")
        else:
            self._workspace.said.emit(f"Wrote {written.path}.")
        show_written(self._page, written)
        if omissions:
            first_omissions = "\n".join(omissions[:_MOST_LISTED_OMISSIONS])
            message = dialogs.tell(self._page, "Not everything could be said", first_omissions)
            message.setDetailedText("\n".join(omissions))


def _revert_question(view: View, changes: list[Change], file: Path | None) -> str:
    place = file.name if file else "the working file"
    lines = [f"Take {counted(len(changes), 'change')} back in {place}?", ""]
    for change in changes[:_MOST_LISTED_CHANGES]:
        lines.append(f"{view.review.name(change.entity)}: {change.summary}")
    if len(changes) > _MOST_LISTED_CHANGES:
        lines.append(f"and {len(changes) - _MOST_LISTED_CHANGES:,} more")
    return "\n".join(lines)


def _report_file_types() -> str:
    """Returns the file dialog's filters, with the formats that people read first."""
    filters = []
    for name in dict.fromkeys(["html", "markdown", *FORMATS]):
        filters.append(f"{FORMATS[name].title} (*{FORMATS[name].extension})")
    return ";;".join(filters)
