"""The Query tab: an editor, its answers, and the way from an answer to its entity and version."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QToolButton

from ontotrail.core import QueryError
from ontotrail.core.files import replace_file
from ontotrail.core.history.saved_queries import SavedQuery, save_query
from ontotrail.core.query.answers import WRITERS, Answers
from ontotrail.core.query.asker import Asker
from ontotrail.core.query.completion import query_offers
from ontotrail.core.query.engine import Language, Question, broken_constraints

from .. import settings
from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs
from ..widgets import prompts as asking
from ..widgets.code_editor import CodeEditor, Offers, completing
from ..widgets.labels import ElidedLabel, menu_text
from ..widgets.layouts import WithMessage, bar, column, pass_focus, splitter
from ..widgets.models import Index
from ..widgets.tables import fit_columns, on_chosen, plain_table
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .languages import DIALECTS
from .results import AnswersModel, BarDelegate

_AT, _BETWEEN, _ACROSS = _SCOPES = "In this version", "Between From and To", "In every version"
_MOST_ROWS = 200_000
_EXPORTS = {
    "csv": "CSV (*.csv)",
    "tsv": "Tab-separated terms (*.tsv)",
    "json": "SPARQL JSON (*.json)",
    "xml": "SPARQL XML (*.xml)",
}


def _chooser(name: str, options: list[str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(options)
    return box


class QueryPanel(Panel):
    # The ids of the versions in which the selected answer holds.
    held = Signal(object)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._actions, self._asker = actions, Asker(workspace.store.path)
        self._asked: Question | None = None
        self._name, self._why_nothing = "", "Reading…"
        self.languages = _chooser("Language", [dialect.title for dialect in DIALECTS.values()])
        self.scopes, self.editor = _chooser("Which versions", list(_SCOPES)), CodeEditor("Query")
        self.editor.setPlaceholderText(
            "Write a query, or choose an example. Ctrl+Space completes, and Ctrl+Enter runs."
        )
        self.editor.setPlainText(settings.recall("query/text", ""))
        self.editor.setStyleSheet("border: none; border-radius: 0")
        completing(self.editor, workspace.runner.read, self._offers)
        self.library = QMenu(self)
        self.library.aboutToShow.connect(self.fill_library)
        library = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        library.setText("Examples and saved ▾")
        library.setMenu(self.library)
        self.run_button, self.caption = QPushButton("Run"), ElidedLabel(look="muted")
        self.run_button.setDefault(True)
        self.run_button.clicked.connect(self._run_or_cancel)
        self.model = AnswersModel(self)
        self.table = plain_table("Answers", self.model)
        self.table.setItemDelegate(BarDelegate(self.model))
        on_chosen(self.table, self._point_at)
        self.table.activated.connect(self._go_to)
        self._results = WithMessage(self.table)
        self._results.explain(self._why_nothing)
        parts = splitter(Qt.Orientation.Vertical, {self.editor: 130, self._results: 260}, self._results)
        top = bar(self.languages, self.scopes, library, None, self.run_button)
        self.setLayout(column(top, (parts, 1), bar((self.caption, 1), actions.button("export_answers"), look="footer")))
        pass_focus(self, self.editor)
        actions.handle(run_query=self.run, export_answers=self._export, allow_network=object, constraints=self._check)
        actions["export_answers"].setEnabled(False)
        self.languages.currentIndexChanged.connect(self._follow_language)
        self.languages.setCurrentIndex(min(settings.recall("query/language", 0), len(DIALECTS) - 1))
        self._follow_language()
        workspace.runner.activity_changed.connect(self._name_button)

    @property
    def language(self) -> Language:
        return list(DIALECTS)[self.languages.currentIndex()]

    def shut_down(self) -> None:
        settings.remember("query/text", self.editor.text)
        settings.remember("query/language", self.languages.currentIndex())
        asker = self._asker
        self.workspace.runner.drop("query")
        self.workspace.runner.write("Closing", lambda _: asker.close(), lambda _: None)

    def _follow_language(self) -> None:
        self.editor.set_keywords({word.lower() for word in DIALECTS[self.language].keywords})
        self.scopes.setVisible(self.language is not Language.RULES)

    def _offers(self, word: str) -> Callable[[], Offers]:
        view, text, keywords = self.workspace.view, self.editor.text, DIALECTS[self.language].keywords
        return partial(query_offers, word, text, keywords, view.comparison.new, view.names) if view else dict

    def fill_library(self) -> None:
        menu, saved = self.library, self.workspace.history.queries
        menu.clear()
        for name, query in saved.items():
            menu.addAction(menu_text(name), partial(self.open_query, query, name))
        menu.addSeparator()
        for name, text in DIALECTS[self.language].examples.items():
            menu.addAction(menu_text(name), partial(self.open_query, SavedQuery(self.language, text)))
        menu.addSeparator()
        menu.addAction("Save this query…", self._ask_name).setEnabled(not self.workspace.is_temporary)
        if self._name in saved:
            menu.addAction(menu_text(f"Forget “{self._name}”"), partial(self._keep, self._name, None))

    def open_query(self, query: SavedQuery, name: str = "") -> None:
        self._name = name
        self.languages.setCurrentIndex(next((n for n, each in enumerate(DIALECTS) if each == query.language), 0))
        self.editor.replace_text(query.text)

    def _ask_name(self) -> None:
        query = SavedQuery(self.language, self.editor.text)
        asking.ask_line(self, "Save", "A name for the query", self._name, lambda name: self._keep(name, query))

    def _keep(self, name: str, query: SavedQuery | None) -> None:
        store, model, self._name = self.workspace.store, self.workspace.model, name
        if model:
            self.workspace.note(lambda: save_query(store, model._key, name, query))

    def _running(self) -> Task | None:
        return next((task for task in self.workspace.runner.running if task.channel == "query"), None)

    def _name_button(self) -> None:
        self.run_button.setText("Cancel" if self._running() else "Run")

    def _run_or_cancel(self) -> None:
        if task := self._running():
            self.workspace.runner.cancel(task)
        else:
            self.run()

    def _question(self, text: str, language: Language, scope: str) -> Question | None:
        workspace, graph = self.workspace, self.workspace.history.graph
        new, old = workspace.new, workspace.old
        if graph is None or new is None:
            return None
        question = Question(text, graph.model, language, axis=workspace.axis, most_rows=_MOST_ROWS)
        question = question._replace(allows_network=self._actions["allow_network"].isChecked())
        if language is Language.RULES:
            is_elsewhere = new.version is not None and new.version not in graph.line(graph.head)
            return question._replace(at=new.version if is_elsewhere else None)
        if scope == _ACROSS:
            return question._replace(is_across=True)
        since = (old.version if old else None) or new.version if scope == _BETWEEN else None
        return question._replace(at=new.unsaved.path if new.unsaved else new.version, since=since)

    def run(self) -> None:
        self._actions["show_query"].trigger()
        scope = self.scopes.currentText() if self.language is not Language.RULES else _AT
        question = self._question(self.editor.text, self.language, scope)
        self._ask(question and question._replace(allows_writes=not self.workspace.is_temporary))

    def _ask(self, question: Question | None) -> None:
        self._asked, asker = question and question._replace(allows_writes=False), self._asker
        if question:
            self._start("Asking", lambda task: asker.ask(question, watch=lambda: task("", None)))

    def _check(self) -> None:
        self._actions["show_query"].trigger()
        store, model, self._asked = self.workspace.store, self.workspace.model, None
        if model:
            self._start(
                "Checking", lambda _: broken_constraints(store, model), "Every state meets the constraints of OWL-S."
            )

    def _start(self, title: str, work: Callable[[Task], Answers], when_empty: str = "Nothing matches.") -> None:
        self.workspace.runner.read("query", title, work, partial(self._show, when_empty), self._fail)

    def present(self, view: View) -> None:
        """Answers that are about From or To follow the slider."""
        asked = self._asked
        if self._results.message.text() == self._why_nothing:
            self._results.explain("The answers will appear here.")
        if asked and not asked.is_across and not asked.allows_network and asked.language is not Language.RULES:
            question = self._question(asked.text, asked.language, _BETWEEN if asked.since else _AT)
            if question != asked or view.new.unsaved:
                self._ask(question)

    def present_nothing(self, reason: str) -> None:
        self._why_nothing = reason
        self._results.explain(reason)

    def _show(self, when_empty: str, answers: Answers) -> None:
        if answers.has_written:
            self._asked = None
            self.workspace.reload()
        asked, view = self._asked, self.workspace.view
        self.model.load(answers, view.names if view else self.model.names)
        fit_columns(self.table)
        self._results.explain("" if answers.rows else when_empty if answers.boolean is None else answers.caption)
        if answers.masks is not None:
            where = f" over {len(answers.versions):,} versions  ·  double-click one to go to where it first holds"
        else:
            ends = [each for each in (asked.since, asked.at) if each] if asked else []
            where = f" {'between' if len(ends) > 1 else 'at'} {' and '.join(each.name for each in ends)}" * bool(ends)
        self.caption.setText("  ·  ".join([answers.caption + where, *answers.notes]))
        self._actions["export_answers"].setEnabled(True)
        self.held.emit(set())

    def _fail(self, error: BaseException) -> None:
        self._asked = None
        self._results.explain(dialogs.sentence(error))
        self.caption.setText("")
        self._actions["export_answers"].setEnabled(False)
        self.held.emit(set())
        if isinstance(error, QueryError):
            self.editor.point_at(str(error))

    def _point_at(self, index: Index) -> None:
        row = self.model.answers.rows[index.row()]
        terms = (*row[index.column() : index.column() + 1], *row)
        self.workspace.select_entity(next((term for term in terms if term and term[0] == "<"), self.workspace.entity))
        self.held.emit({version.id for version in self.model.answers.holding(index.row())})

    def _go_to(self, index: Index) -> None:
        asked, answers = self._asked, self.model.answers
        if holding := answers.holding(index.row()):
            self.workspace.select(holding[0].id)
        elif asked and asked.since and answers.rows[index.row()][0] == '"removed"':
            self._asked = None
            self.workspace.select(asked.since.id)

    def _export(self) -> None:
        answers = self.model.answers
        kinds = ";;".join([*_EXPORTS.values(), *["N-Triples (*.nt)"] * answers.is_graph])
        if path := dialogs.choose_target(self, "Export the answers", Path("answers"), kinds):
            write = WRITERS.get({"nt": "ntriples"}.get(path.suffix[1:], path.suffix[1:]), WRITERS["csv"])
            mark = "\ufeff" * (write is WRITERS["csv"])
            said = self.workspace.said
            self.workspace.change(
                "Exporting",
                lambda _: replace_file(path, (mark + write(answers)).encode()),
                lambda _: said.emit(f"Wrote {path}."),
            )
