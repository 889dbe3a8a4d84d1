"""Lists the verdict, warnings and imports of the version that the slider is on."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QPlainTextEdit, QPushButton, QTableView, QWidget

from ontotrail.core.model.names import printable
from ontotrail.core.model.types import as_iri
from ontotrail.core.phrases import counted
from ontotrail.core.review.filters import Criteria, Selector
from ontotrail.core.verbs.browse import ImportRecord, ImportSource, View, lines_around
from ontotrail.core.verbs.browse_files import PlacedProblem, faults_at, placed_problems
from ontotrail.core.verbs.imports import Downloads, download_imports

from ..actions import Actions
from ..entity.browser import Browser
from ..greyed import grey_widget, unless
from ..modules.place_files import PlaceFiles
from ..reasoning.verdict_page import verdict_html
from ..theme import theme
from ..widgets import dialogs
from ..widgets.labels import ElidedLabel, fixed_font
from ..widgets.layouts import WithMessage, bar, column, pass_focus
from ..widgets.models import Index, TextTable
from ..widgets.tables import fit_columns, plain_table
from ..workspace.panel import Panel
from ..workspace.shown import Narrows
from ..workspace.state import Workspace

_TALLEST_VERDICT = 240
_LINE_WIDTH = 70
_WIDEST_PLACE = 300
_MOST_LISTED_ADDRESSES = 15
_MOST_LISTED_FAILURES = 10
# Where an import was found, with a gap for its location.
_FOUND = {
    ImportSource.CATALOG: "{}, by the catalog",
    ImportSource.FILE: "{}",
    ImportSource.MODEL: "the model {}",
    ImportSource.DOWNLOAD: "downloaded on {}",
    ImportSource.EARLIER: "{}, as an earlier version had it",
    ImportSource.CONTEXT: "{}, as context that nothing imports",
    ImportSource.MISSING: "Missing. {}",
}


def _import_row(record: ImportRecord) -> tuple[str, str, str]:
    return record.iri, _FOUND[record.source].format(record.location), record.version or ""


def _place_text(problem: PlacedProblem) -> str:
    """Names a module without its folder, which the excerpt gives."""
    parts = [problem.path.rpartition("/")[2], str(problem.line or "")]
    return ":".join(filter(None, parts))


def _import_table(model: TextTable) -> QTableView:
    table = plain_table("Imports", model)
    table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
    header = table.horizontalHeader()
    header.setStretchLastSection(False)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    return table


class ProblemsPanel(Panel):
    """The reasoner's verdict, then the warnings with the lines around the chosen one, then the imports."""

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

        self.warnings = TextTable(self, "Line", "Warning")
        self._listed: list[PlacedProblem] = []
        self.warning_table = plain_table("Warnings", self.warnings, _LINE_WIDTH)
        self.warning_table.selectionModel().currentRowChanged.connect(self._show_place)
        self._warning_caption = ElidedLabel(look="muted")
        self._warning_list = WithMessage(self.warning_table)
        self.place = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.place.setAccessibleName("The lines around the warning")
        self.place.setFont(fixed_font())
        self.place.setFixedHeight(self.place.fontMetrics().height() * 6 + 30)

        self.imports = TextTable(self, "Import", "Found", "Its version")
        self._import_caption = ElidedLabel(look="muted")
        self.download_button = QPushButton("Download the missing ones…")
        self.download_button.clicked.connect(self._ask_download)
        self._import_part = QWidget()
        import_bar = bar((self._import_caption, 1), self.download_button)
        self._import_part.setLayout(column(import_bar, (_import_table(self.imports), 1)))

        warning_bar = bar((self._warning_caption, 1))
        self._rows = column(self.verdict, warning_bar, (self._warning_list, 3), self.place, (self._import_part, 2))
        self.setLayout(self._rows)
        pass_focus(self, self.warning_table)
        self._narrowed = PlaceFiles(self, workspace, "files of problems")
        self._narrowed.changed.connect(self.invalidate)
        workspace.view_changed.connect(self._count)
        workspace.filter_changed.connect(self.invalidate)
        workspace.search_changed.connect(self.invalidate)
        workspace.notes_changed.connect(self._count)
        workspace.notes_changed.connect(self._show_verdict)
        theme.changed.connect(self._show_verdict)

    def _show_verdict(self) -> None:
        view = self.workspace.view
        self.verdict.setVisible(view is not None)
        if view and self.isVisible():
            can_bisect = view.new.version is not None and not self.workspace.is_temporary
            is_wanted = Selector(view.review, self._narrowed.place.applied_to(Criteria())).lies_in_place
            page = verdict_html(view, self.workspace.verdict_of(view.new), is_wanted, can_bisect=can_bisect)
            self.verdict.show_html(view.new.id, page)

    def _fit_verdict(self) -> None:
        self.verdict.setFixedHeight(min(int(self.verdict.document().size().height()) + 2, _TALLEST_VERDICT))

    def _follow(self, kind: str, target: str) -> None:
        """Does what a link in the verdict stands for."""
        if kind == "action":
            self._actions.run_or_explain(target)
        elif kind == "entity":
            self.workspace.select_entity(as_iri(target))
        elif kind == "why":
            self.explanation_wanted.emit(target)
        else:
            self.bisect_wanted.emit(target)

    def _count(self) -> None:
        count = 0
        if view := self.workspace.view:
            count = len(view.problems) + len(view.missing_imports)
            if verdict := self.workspace.verdict_of(view.new):
                count += len(verdict.faults)
        self.counted.emit(count)

    def present(self, view: View) -> None:
        self._present_warnings(view)
        self._present_imports(view)
        # With no warning to list, the imports get the room.
        has_only_imports = bool(view.imports) and not view.problems
        self._rows.setStretchFactor(self._warning_list, 0 if has_only_imports else 3)
        self._show_verdict()
        self.place.hide()
        if self._listed and self._listed[0].path in faults_at(view):
            self.warning_table.setCurrentIndex(self.warnings.index(0, 0))

    def _present_warnings(self, view: View) -> None:
        wanted = self.workspace.searches.get(Narrows.WARNINGS, "").casefold()
        self._listed = []
        for problem in placed_problems(view):
            if wanted in f"{problem.path} {problem.message}".casefold() and self._takes_file(problem.path):
                self._listed.append(problem)
        has_files = bool(view.review.raw.new.modules)
        self.warnings.titles = ("File and line" if has_files else "Line", "Warning")
        self.warnings.load([(_place_text(problem), problem.message) for problem in self._listed])
        if has_files:
            fit_columns(self.warning_table, _WIDEST_PLACE)
        else:
            self.warning_table.setColumnWidth(0, _LINE_WIDTH)
        self._warning_caption.setText(self._caption(view))
        if self.warnings.size():
            self._warning_list.explain("")
        elif view.problems:
            self._warning_list.explain("The filter hides every warning.")
        else:
            self._warning_list.explain(f"{view.new.caption} was read without a warning.")

    def _takes_file(self, path: str) -> bool:
        chosen, narrowed = self.workspace.criteria.files, self._narrowed.paths
        return (not chosen or path in chosen) and (narrowed is None or not path or path in narrowed)

    def _caption(self, view: View) -> str:
        """A warning is about a line and not about a term, so a branch narrows the list only to its files."""
        caption = f"{counted(len(view.problems), 'warning')} in {view.new.caption}"
        place = self._narrowed.name
        if not (place and view.problems):
            return caption
        if self._narrowed.paths is None:
            return f"{caption}, in the whole file and not only in {place}"
        return f"{len(self._listed):,} of {caption}, in the files with changes in {place}"

    def _present_imports(self, view: View) -> None:
        self.imports.load([_import_row(record) for record in view.imports])
        self._import_caption.setText(f"{counted(len(view.imports), 'import')}, {len(view.missing_imports)} missing")
        self._import_part.setVisible(bool(view.imports))
        grey_widget(self.download_button, unless(view.missing_imports, "No import is missing."))

    def present_nothing(self, reason: str) -> None:
        self._warning_caption.setText("")
        self._warning_list.explain(reason)
        self._import_part.hide()
        self.verdict.hide()
        self.place.hide()

    def _show_place(self, index: Index) -> None:
        view, source = self.workspace.view, self.workspace.source
        if view is None or not index.isValid():
            return
        path, line, message = self._listed[index.row()]

        def work(_task: object) -> str:
            text = lines_around(source, view.new, line, path) if line else printable(message)
            return f"{printable(path)}\n{text}" if path else text

        self.workspace.runner.read("place", "Finding the line", work, self._show_lines)

    def _show_lines(self, text: str) -> None:
        self.place.setPlainText(text)
        self.place.show()

    def _ask_download(self) -> None:
        view = self.workspace.view
        if view is None:
            return
        iris = [record.iri for record in view.missing_imports]
        listed = "\n".join(iris[:_MOST_LISTED_ADDRESSES])
        if len(iris) > _MOST_LISTED_ADDRESSES:
            listed += f"\nand {len(iris) - _MOST_LISTED_ADDRESSES} more, as the table lists them"

        def download() -> None:
            self.workspace.run_verb("Downloading imports", download_imports, iris, done=self._report)

        question = f"Connect to these addresses and keep the files in the repository?\n\n{listed}"
        dialogs.confirm(self, question, "Download", download)

    def _report(self, downloads: Downloads) -> None:
        self.workspace.inspect_working_file()
        outcome = f"Downloaded {counted(len(downloads.fetched), 'import')}."
        if downloads.further:
            outcome += " They have imports of their own, now listed as missing."
        self.workspace.said.emit(outcome)
        if downloads.failures:
            dialogs.tell(self, "Not downloaded", printable("\n\n".join(downloads.failures[:_MOST_LISTED_FAILURES])))
