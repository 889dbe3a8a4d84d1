"""Lists the verdict, warnings and imports of the version that the slider is on."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QLabel, QPlainTextEdit, QPushButton, QWidget

from ontotrail.core.history.download_imports import Downloads
from ontotrail.core.imports.resolver import ImportRecord, Source
from ontotrail.core.model.names import printable
from ontotrail.core.phrases import counted
from ontotrail.core.syntax.archives import load
from ontotrail.core.syntax.excerpts import excerpt

from ..actions import Actions
from ..entity.browser import Browser
from ..reasoning.verdict_page import verdict_html
from ..tasks import jobs
from ..theme import theme
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, fixed_font
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..widgets.models import Index, TextTable
from ..widgets.tables import plain_table
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace

_TALLEST_VERDICT = 240
_FOUND = {
    Source.CATALOG: "{}, by the catalog",
    Source.FILE: "{}",
    Source.MODEL: "the model {}",
    Source.DOWNLOAD: "downloaded on {}",
    Source.EARLIER: "{}, as an earlier version had it",
    Source.MISSING: "Missing. {}",
}


class ProblemsPanel(Panel):
    # How many warnings, missing imports and contradictions there are, even while the tab is hidden.
    counted = Signal(int)
    explanation_wanted = Signal(str)
    bisect_wanted = Signal(str)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._actions = actions
        self.verdict = Browser("The reasoner's verdict")
        self.verdict.followed.connect(self._follow)
        self.verdict.document().documentLayout().documentSizeChanged.connect(self._fit_verdict)
        self.warnings, self.imports = (
            TextTable(self, "Line", "Warning"),
            TextTable(self, "Import", "Found", "Its version"),
        )
        self.warning_table, import_table = (
            plain_table("Warnings", self.warnings, 70),
            plain_table("Imports", self.imports),
        )
        self.warning_table.selectionModel().currentRowChanged.connect(self._show_place)
        header = import_table.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        import_table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.place = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.place.setAccessibleName("The lines around the warning")
        self.place.setFont(fixed_font())
        self.place.setFixedHeight(self.place.fontMetrics().height() * 5 + 30)
        self.download_button = QPushButton("Download the missing ones…")
        self.download_button.clicked.connect(self._ask_download)
        self._captions: list[QLabel] = [ElidedLabel(look="muted"), ElidedLabel(look="muted")]
        self._warning_list, self._import_part = WithMessage(self.warning_table), QWidget()
        self._import_part.setLayout(column(bar((self._captions[1], 1), self.download_button), (import_table, 1)))
        warnings = bar((self._captions[0], 1)), (self._warning_list, 3), self.place
        self._rows = column(self.verdict, *warnings, (self._import_part, 2))
        self.setLayout(self._rows)
        pass_focus(self, self.warning_table)
        workspace.view_changed.connect(self._count)
        workspace.filter_changed.connect(self.invalidate)
        workspace.notes_changed.connect(self._count)
        workspace.notes_changed.connect(self._show_verdict)
        theme.changed.connect(self._show_verdict)

    def _show_verdict(self) -> None:
        workspace, view = self.workspace, self.workspace.view
        self.verdict.setVisible(view is not None)
        if view and self.isVisible():
            can_bisect = view.new.version is not None and not workspace.is_temporary
            self.verdict.show_html(
                view.new.id, verdict_html(view, workspace.verdict_of(view.new), can_bisect=can_bisect)
            )

    def _fit_verdict(self) -> None:
        self.verdict.setFixedHeight(min(int(self.verdict.document().size().height()) + 2, _TALLEST_VERDICT))

    def _follow(self, action: str, target: str) -> None:
        if action == "action":
            self._actions[target].trigger()
        elif action == "entity":
            self.workspace.select_entity(target)
        else:
            (self.explanation_wanted if action == "why" else self.bisect_wanted).emit(target)

    def _missing(self) -> list[ImportRecord]:
        view = self.workspace.view
        return [record for record in view.imports if record.source is Source.MISSING] if view else []

    def _count(self) -> None:
        view = self.workspace.view
        verdict = self.workspace.verdict_of(view.new if view else None)
        self.counted.emit(
            len(view.problems) + len(self._missing()) + len(verdict.faults if verdict else ()) if view else 0
        )

    def present(self, view: View) -> None:
        wanted = self.workspace.filter.casefold()
        self.warnings.load([(str(line or ""), text) for line, text in view.problems if wanted in text.casefold()])
        self.imports.load([(r.iri, _FOUND[r.source].format(r.location), r.version or "") for r in view.imports])
        self._captions[0].setText(f"{counted(len(view.problems), 'warning')} in {view.new.name}")
        self._captions[1].setText(f"{counted(len(view.imports), 'import')}, {len(self._missing())} missing")
        reason = "The filter hides every warning." if view.problems else f"{view.new.name} was read without a warning."
        self._warning_list.explain("" if self.warnings.size() else reason)
        self._import_part.setVisible(bool(view.imports))
        self._rows.setStretchFactor(self._warning_list, 3 if view.problems or not view.imports else 0)
        self._show_verdict()
        self.download_button.setEnabled(bool(self._missing()))
        self.place.hide()

    def present_nothing(self, reason: str) -> None:
        self._captions[0].setText("")
        self._warning_list.explain(reason)
        self._import_part.hide()
        self.verdict.hide()
        self.place.hide()

    def _show_place(self, index: Index) -> None:
        view, store, file = self.workspace.view, self.workspace.store, self.workspace.working_file
        if view is None or not index.isValid():
            return
        line, message = self.warnings.rows[index.row()]
        version = view.new.version

        def work(_task: object) -> str:
            data = store.document(version) if version else load(file) if file else b""
            return printable(excerpt(data, int(line)) if line else message)

        self.workspace.runner.read("place", "Finding the line", work, self._show_lines)

    def _show_lines(self, text: str) -> None:
        self.place.setPlainText(text)
        self.place.show()

    def _ask_download(self) -> None:
        workspace, iris = self.workspace, [record.iri for record in self._missing()]
        path = workspace.store.path

        def download() -> None:
            workspace.change(
                "Downloading imports",
                lambda task: task.in_process(jobs.download, path, iris),
                self._report,
                can_be_cancelled=True,
            )

        listed = "\n".join(iris[:15] + [f"and {len(iris) - 15} more, as the table lists them"] * (len(iris) > 15))
        dialogs.confirm(
            self, f"Connect to these addresses and keep the files in the repository?\n\n{listed}", "Download", download
        )

    def _report(self, outcome: Downloads) -> None:
        self.workspace.inspect_working_file()
        further = " They have imports of their own, now listed as missing." * bool(outcome.further)
        self.workspace.said.emit(f"Downloaded {counted(len(outcome.fetched), 'import')}.{further}")
        if outcome.failures:
            dialogs.tell(self, "Not downloaded", printable("\n\n".join(outcome.failures[:10])))
