"""The Query tab: an editor, its answers, and the way from an answer to its entity and version."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QToolButton, QWidget

from ontotrail.core import QueryError
from ontotrail.core.model.terms import is_iri
from ontotrail.core.query.answers import REMOVED, Answers
from ontotrail.core.query.completion import query_offers
from ontotrail.core.query.question import Language, Question
from ontotrail.core.syntax.registry import Syntax, file_dialog_filter
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.output import Written
from ontotrail.core.verbs.owl_s_t import broken_constraints
from ontotrail.core.verbs.query import export_answers, open_query_process
from ontotrail.core.verbs.saved_queries import SavedQuery, forget_query, save_query

from .. import greyed, settings
from ..actions import Actions
from ..tasks.runner import Task
from ..widgets import dialogs, prompts
from ..widgets.code_editor import CodeEditor, Offers, completing
from ..widgets.labels import ElidedLabel, label, menu_text
from ..widgets.layouts import WithMessage, bar, column, pass_focus, splitter
from ..widgets.models import Index
from ..widgets.notices import show_written
from ..widgets.tables import fit_columns, on_chosen, plain_table
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .languages import DIALECTS
from .questions import Scope, caption_for, follows_selection, question_for
from .results import AnswersModel, BarDelegate

_CHANNEL = "query"
_PLACEHOLDER = "Write a query, or choose an example. Ctrl+Space completes, and Ctrl+Enter runs."
_NO_ANSWERS = "There are no answers yet. Run a query first."
_NO_FINDINGS = "Every state meets the constraints of OWL-S."
_TABLE_FILES = "CSV (*.csv);;Tab-separated terms (*.tsv);;SPARQL JSON (*.json);;SPARQL XML (*.xml)"


class QueryPanel(Panel):
    """Runs queries in a process of their own, so that Cancel can stop one."""

    # The ids of the versions in which the selected answer holds.
    held = Signal(object)

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._actions = actions
        self._process = open_query_process(workspace.source)
        # The question whose answers are shown or awaited, if it may be asked again.
        self._asked: Question | None = None
        # The name of the saved query that the editor started from.
        self._saved_name = ""
        self._why_nothing = "Reading…"
        # The text of the query whose answers are shown, and whether they are the findings of a check instead.
        self._answered: str | None = None
        self._shows_findings = False

        self.languages = _chooser("Language", [dialect.title for dialect in DIALECTS.values()])
        self.scopes = _chooser("Which versions", Scope)
        self.library = QMenu(self)
        actions.explain_in(self.library)
        self.library.aboutToShow.connect(self.fill_library)
        self.run_button = QPushButton("Run")
        self.run_button.setDefault(True)
        self.run_button.clicked.connect(self._run_or_cancel)

        self.editor = CodeEditor("Query")
        self.editor.setPlaceholderText(_PLACEHOLDER)
        self.editor.setPlainText(settings.recall("query/text", ""))
        self.editor.setStyleSheet("border: none; border-radius: 0")
        completing(self.editor, workspace.runner.read, self._offers)

        self.model = AnswersModel(self)
        self.table = plain_table("Answers", self.model)
        self.table.setItemDelegate(BarDelegate(self.model))
        on_chosen(self.table, self._point_at)
        self.table.activated.connect(self._go_to)
        self._results = WithMessage(self.table)
        self._results.explain(self._why_nothing)
        self.caption = ElidedLabel(look="muted")
        self.about = label(wrap=True)
        self._about_bar = bar((self.about, 1), look="banner")
        self._about_bar.hide()
        self.editor.textChanged.connect(self._say_what_is_answered)
        self._lay_out()

        # `allow_network` is only a tick, which is read when a query is run.
        actions.handle(run_query=self.run, export_answers=self._export, allow_network=object, constraints=self._check)
        actions.grey("export_answers", _NO_ANSWERS)
        # Elsewhere the same keys post a comment or settle a conflict.
        actions["run_query"].setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.addAction(actions["run_query"])
        self.languages.currentIndexChanged.connect(self._follow_language)
        self.languages.setCurrentIndex(min(settings.recall("query/language", 0), len(DIALECTS) - 1))
        self._follow_language()
        workspace.runner.activity_changed.connect(self._name_button)

    def _lay_out(self) -> None:
        library_button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        library_button.setText("Examples and saved ▾")
        library_button.setMenu(self.library)
        header = bar(self.languages, self.scopes, library_button, None, self.run_button)
        below = QWidget()
        below.setLayout(column(self._about_bar, (self._results, 1)))
        body = splitter(Qt.Orientation.Vertical, {self.editor: 130, below: 260}, below)
        footer = bar((self.caption, 1), self._actions.button("export_answers"), look="footer")
        self.setLayout(column(header, (body, 1), footer))
        pass_focus(self, self.editor)

    @property
    def language(self) -> Language:
        return list(DIALECTS)[self.languages.currentIndex()]

    def shut_down(self) -> None:
        settings.remember("query/text", self.editor.text)
        settings.remember("query/language", self.languages.currentIndex())
        process = self._process
        self.workspace.runner.drop(_CHANNEL)
        self.workspace.runner.write("Closing", lambda _: process.close(), lambda _: None)

    def _follow_language(self) -> None:
        self.editor.set_keywords({word.lower() for word in DIALECTS[self.language].keywords})
        self.scopes.setVisible(self.language is not Language.RULES)

    def _offers(self, word: str) -> Callable[[], Offers]:
        """Returns the search for completions, which runs off the window's thread."""
        view = self.workspace.view
        if view is None:
            return dict
        keywords = DIALECTS[self.language].keywords
        return partial(query_offers, word, self.editor.text, keywords, view.comparison.new, view.names)

    def fill_library(self) -> None:
        """Fills the menu of saved queries and examples."""
        menu = self.library
        saved = self.workspace.history.queries
        menu.clear()
        for name, query in saved.items():
            menu.addAction(menu_text(name), partial(self.open_query, query, name))
        menu.addSeparator()
        for name, text in DIALECTS[self.language].examples.items():
            menu.addAction(menu_text(name), partial(self.open_query, SavedQuery(self.language, text)))
        menu.addSeparator()
        save_action = menu.addAction("Save this query…", self._ask_name)
        greyed.grey_item(save_action, greyed.only_compared(self.workspace))
        if self._saved_name in saved:
            menu.addAction(menu_text(f"Forget “{self._saved_name}”"), self._forget)

    def open_query(self, query: SavedQuery, name: str = "") -> None:
        self._saved_name = name
        positions = {str(language): position for position, language in enumerate(DIALECTS)}
        self.languages.setCurrentIndex(positions.get(query.language, 0))
        self.editor.replace_text(query.text)
        self._clear("Press Run to ask this query.")

    def _say_what_is_answered(self) -> None:
        text = ""
        if self._shows_findings:
            text = "This is the check of OWL-S's constraints, and no answer to the query above."
        elif self._answered not in (None, self.editor.text):
            text = "The query has changed since these answers. Press Run to ask it again."
        self.about.setText(text)
        self._about_bar.setVisible(bool(text))

    def _clear(self, reason: str) -> None:
        self.workspace.runner.drop(_CHANNEL)
        self._asked = self._answered = None
        self._shows_findings = False
        self._say_what_is_answered()
        self._results.explain(reason)
        self.caption.setText("")
        self._actions.grey("export_answers", _NO_ANSWERS)
        self.held.emit(set())

    def _ask_name(self) -> None:
        query = SavedQuery(self.language, self.editor.text)
        prompts.ask_line(self, "Save", "A name for the query", self._saved_name, partial(self._save, query))

    def _save(self, query: SavedQuery, name: str) -> None:
        self._saved_name = name
        if model := self.workspace.model:
            self.workspace.note(partial(save_query, self.workspace.source, model, name, query))

    def _forget(self) -> None:
        if model := self.workspace.model:
            self.workspace.note(partial(forget_query, self.workspace.source, model, self._saved_name))

    def _running(self) -> Task | None:
        for task in self.workspace.runner.running:
            if task.channel == _CHANNEL:
                return task
        return None

    def _name_button(self) -> None:
        self.run_button.setText("Cancel" if self._running() else "Run")

    def _run_or_cancel(self) -> None:
        if task := self._running():
            self.workspace.runner.cancel(task)
        else:
            self.run()

    def run(self) -> None:
        self._actions["show_query"].trigger()
        question = self._question(self.editor.text, self.language, Scope(self.scopes.currentText()))
        self._ask(question, allows_writes=not self.workspace.is_temporary)

    def _question(self, text: str, language: Language, scope: Scope) -> Question | None:
        question = question_for(self.workspace, text, language, scope)
        if question is None:
            return None
        return question._replace(allows_network=self._actions["allow_network"].isChecked())

    def _ask(self, question: Question | None, *, allows_writes: bool = False) -> None:
        """Only Run may write. What is remembered, to be asked again as the slider moves, may not."""
        self._asked = question
        if question is None:
            return
        ask = partial(self._process.ask, question._replace(allows_writes=allows_writes))
        self._start("Asking", lambda task: ask(watch=lambda: task("", None)), "Nothing matches.")

    def _check(self) -> None:
        self._actions["show_query"].trigger()
        self._asked = None
        if model := self.workspace.model:
            check = partial(broken_constraints, self.workspace.source, model)
            self._start("Checking", lambda _: check(), _NO_FINDINGS)

    def _start(self, title: str, work: Callable[[Task], Answers], when_empty: str) -> None:
        self.workspace.runner.read(_CHANNEL, title, work, partial(self._show, when_empty), self._fail)

    def present(self, view: View) -> None:
        """Makes the answers that are about From or To follow the slider."""
        if self._results.message.text() == self._why_nothing:
            self._results.explain("The answers will appear here.")
        asked = self._asked
        if asked is None or not follows_selection(asked):
            return
        scope = Scope.BETWEEN if asked.since else Scope.AT
        question = self._question(asked.text, asked.language, scope)
        if question != asked or view.new.unsaved:
            self._ask(question)

    def present_nothing(self, reason: str) -> None:
        self._why_nothing = reason
        self._results.explain(reason)

    def _show(self, when_empty: str, answers: Answers) -> None:
        if answers.has_written:
            self._asked = None
            self.workspace.reload()
        view = self.workspace.view
        self.model.load(answers, view.names if view else self.model.names)
        fit_columns(self.table)
        if answers.rows:
            self._results.explain("")
        elif answers.boolean is None:
            self._results.explain(when_empty)
        else:
            self._results.explain(answers.caption)
        self.caption.setText(caption_for(answers, self._asked))
        self._answered = self._asked.text if self._asked else None
        self._shows_findings = when_empty == _NO_FINDINGS
        self._say_what_is_answered()
        self._actions.grey("export_answers", "")
        self.held.emit(set())

    def _fail(self, error: BaseException) -> None:
        self._clear(dialogs.sentence(error))
        if isinstance(error, QueryError):
            self.editor.point_at(str(error))

    def _point_at(self, index: Index) -> None:
        """Selects the entity in the cell, or else the first in its row, and shows where the row holds."""
        answers = self.model.answers
        row = answers.rows[index.row()]
        cell = row[index.column() : index.column() + 1]
        if entity := next(filter(is_iri, cell + row), None):
            self.workspace.select_entity(entity)
        self.held.emit({version.id for version in answers.holding(index.row())})

    def _go_to(self, index: Index) -> None:
        """Selects the first version in which a row holds, or the earlier version for a row that was removed."""
        asked = self._asked
        answers = self.model.answers
        if holding := answers.holding(index.row()):
            self.workspace.select(holding[0].id)
        elif asked and asked.since and answers.rows[index.row()][0] == REMOVED:
            self._asked = None
            self.workspace.select(asked.since.id)

    def _export(self) -> None:
        answers = self.model.answers
        kinds = _TABLE_FILES
        if answers.is_graph:
            kinds += f";;{file_dialog_filter(Syntax.N_TRIPLES)}"
        path = dialogs.choose_target(self, "Export the answers", Path("answers"), kinds)
        if path is None:
            return

        def show(written: Written) -> None:
            self.workspace.said.emit(f"Wrote {path}.")
            show_written(self, written)

        export = partial(export_answers, self.workspace.source, answers, path)
        self.workspace.change("Exporting", lambda _: export(), show)


def _chooser(name: str, options: Iterable[str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(list(map(str, options)))
    return box
