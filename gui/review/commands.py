"""What the Review menu does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from ontotrail.core import OntotrailError
from ontotrail.core.files import replace_file
from ontotrail.core.history.checkout import refuse_repository
from ontotrail.core.history.details import Saved
from ontotrail.core.history.revert import Reverted
from ontotrail.core.layout.rewrite import AFRESH
from ontotrail.core.phrases import counted
from ontotrail.core.reports.content import Report
from ontotrail.core.reports.formats import FORMATS
from ontotrail.core.review import notes
from ontotrail.core.review.changes import Change, Rename
from ontotrail.core.review.mapping_file import read_mapping

from ..actions import Actions
from ..tasks import jobs
from ..tasks.runner import Task
from ..widgets import dialogs
from ..workspace.state import Workspace, chosen_author
from .renames_dialog import RenamesDialog
from .search_dialog import SearchDialog

_LISTED = 8


class ReviewCommands(QObject):
    def __init__(
        self, page: QWidget, workspace: Workspace, actions: Actions, current: Callable[[], list[Change]]
    ) -> None:
        super().__init__(page)
        self._page, self._workspace, self._actions, self._current = page, workspace, actions, current
        actions.handle(export_report=self._export, renames=lambda: RenamesDialog(page, workspace, self.answer).open())
        actions.handle(
            confirm_rename=partial(self._answer_current, True), reject_rename=partial(self._answer_current, False)
        )
        actions.handle(load_mapping=self._load_mapping, search_history=lambda: SearchDialog(page, workspace).show())
        if not workspace.is_temporary:
            actions.handle(tick=self._tick, revert=self._revert, apply_patch=self._apply_patch)
        workspace.view_changed.connect(self._enable)
        workspace.entity_changed.connect(self._enable)
        self._enable()

    def _rename(self) -> Rename | None:
        view, entity = self._workspace.view, self._workspace.entity
        return next((each for each in view.review.renaming.renames if each.new == entity), None) if view else None

    def _enable(self) -> None:
        workspace, actions = self._workspace, self._actions
        view, is_kept = workspace.view, not workspace.is_temporary
        is_changed = view is not None and workspace.entity in view.review
        actions["tick"].setEnabled(is_changed and is_kept)
        actions["revert"].setEnabled(
            is_changed and is_kept and view is not None and bool(view.old and view.old.version)
        )
        actions["apply_patch"].setEnabled(is_kept and bool(workspace.history.stops))
        for name in ("confirm_rename", "reject_rename"):
            actions[name].setEnabled(self._rename() is not None)
        for name in ("export_report", "renames", "load_mapping", "search_history"):
            actions[name].setEnabled(view is not None)

    def _tick(self) -> None:
        workspace = self._workspace
        view, entity, model, store = workspace.view, workspace.entity, workspace.model, workspace.store
        if view and entity and model:
            fingerprint, reviewers = view.review.fingerprint(entity), dict(workspace.notes.reviewers)
            is_ticking = reviewers.pop(fingerprint, None) is None
            author = chosen_author()
            workspace.note(
                lambda: notes.set_ticks(store, model._key, [fingerprint], author() if is_ticking else None),
                replace(workspace.notes, reviewers=reviewers | ({fingerprint: ""} if is_ticking else {})),
            )

    def answer(self, answers: dict[tuple[str, str], bool | None]) -> None:
        store, model = self._workspace.store, self._workspace.model
        if model:
            self._workspace.change("Noting the answer", lambda _: notes.answer_renames(store, model._key, answers))

    def _answer_current(self, is_confirmed: bool) -> None:
        if rename := self._rename():
            self.answer({(rename.old, rename.new): is_confirmed})

    def _load_mapping(self) -> None:
        kinds = "Tables (*.csv *.tsv *.txt);;All files (*)"
        if path := dialogs.choose_file(self._page, "Choose a table of old and new IRIs", kinds):
            self._workspace.runner.read("mapping", f"Reading {path.name}", lambda _: read_mapping(path), self.answer)

    def _revert(self) -> None:
        workspace, changes = self._workspace, self._current()
        view, path, file = workspace.view, workspace.store.path, workspace.working_file
        if view is None or view.old is None or not changes:
            return
        old, new, ids = view.old.version, view.new.version, [change.id for change in changes]

        def work(task: Task) -> Reverted:
            reverted: Reverted = task.in_process(jobs.revert, path, old, new, ids)
            return reverted

        def report(reverted: Reverted) -> None:
            parts = [f"Reverted in {reverted.file.name}", AFRESH * (not reverted.keeps_layout)]
            parts += [f"the file as it was is kept as {reverted.kept.name}"] if reverted.kept else []
            workspace.said.emit("; ".join(filter(None, parts)) + ".")

        lines = [f"{view.review.name(change.entity)}: {change.summary}" for change in changes[:_LISTED]]
        lines += [f"and {len(changes) - _LISTED:,} more"] * (len(changes) > _LISTED)
        question = f"Take {counted(len(changes), 'change')} back in {file.name if file else 'the working file'}?"
        dialogs.confirm(
            self._page, "\n".join([question, "", *lines]), "Revert", lambda: workspace.change("Reverting", work, report)
        )

    def _apply_patch(self) -> None:
        workspace, model, path = self._workspace, self._workspace.model, self._workspace.store.path
        patch = dialogs.choose_file(
            self._page, "Choose the patch to save as a version", "RDF Patch (*.rdfp);;All files (*)"
        )

        def report(saved: Saved) -> None:
            workspace.said.emit(f"Saved {saved.version.name}: {saved.outcome}.")

        if patch and model:
            title = f"Applying {patch.name}"
            workspace.change(
                title,
                lambda task: task.in_process(jobs.commit_patch, path, model, patch),
                report,
                can_be_cancelled=True,
            )

    def _export(self) -> None:
        workspace, view, store = self._workspace, self._workspace.view, self._workspace.store
        offered = [FORMATS[name] for name in dict.fromkeys(["html", "markdown", *FORMATS])]
        kinds = ";;".join(f"{each.title} (*{each.extension})" for each in offered)
        path = dialogs.choose_target(self._page, "Export the changes", Path("changes"), kinds) if view else None
        if view is None or path is None:
            return
        titles = view.old.name if view.old else "nothing", view.new.name
        label = view.old.version.label if view.old and view.old.version else None
        report = Report(view.review, titles, workspace.criteria, workspace.notes, label)

        def work(task: Task) -> tuple[str, ...]:
            chosen = next((each for each in offered if each.extension == path.suffix.lower()), None)
            if chosen is None:
                raise OntotrailError(
                    f"{path.name}: end the name with one of {', '.join(each.extension for each in offered)}"
                )
            refuse_repository(store, path)
            sum(1 for _ in view.review.all_changes(task))
            text, omissions = chosen.write(report)
            task("Writing", None)
            replace_file(path, text.encode())
            return omissions

        def done(omissions: tuple[str, ...]) -> None:
            workspace.said.emit(f"Wrote {path}{', with the filter applied' * bool(report.criteria)}.")
            if omissions:
                dialogs.tell(self._page, "Not everything could be said", "\n".join(omissions[:15])).setDetailedText(
                    "\n".join(omissions)
                )

        workspace.runner.write(f"Writing {path.name}", work, done, can_be_cancelled=True)
