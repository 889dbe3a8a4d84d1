"""Shows the fewest axioms from which something follows."""

from __future__ import annotations

from functools import partial
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.facts import subjects
from ontotrail.core.model.parts import bare
from ontotrail.core.model.styled import Span, Style, StyledRenderer
from ontotrail.core.model.types import StatementText, as_iri
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import View
from ontotrail.core.verbs.check import Cause, emptiness, goal_line, has_subject
from ontotrail.core.verbs.inference import why_changed

from ..entity.browser import Browser
from ..entity.document import link, span_html
from ..widgets.dialogs import sentence
from ..widgets.labels import label, varied
from ..widgets.layouts import WithMessage, bar, column, start_size
from ..workspace.inference import step_between
from ..workspace.state import Workspace
from .limits import chosen_limits

_SIGNS = {"added": "+", "removed": "−", "": ""}


class WhyDialog(QDialog):
    """Explains one statement of a view's newer side, or with `is_lost` one that held only on its older side."""

    # The class, or owl:Thing, whose breaking is to be found.
    bisect_wanted = Signal(str)

    def __init__(
        self, parent: QWidget, workspace: Workspace, view: View, goal: StatementText, *, is_lost: bool = False
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Why?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._view = view
        self._goal = goal
        self._is_lost = is_lost

        self.heading = label(goal_line(goal, view.comparison.new, view.names), wrap=True)
        self.heading.setFont(varied(self.font(), scale=1.15, bold=True))
        self._find = QPushButton("Find the version that broke this", autoDefault=False)
        self.caption = label(look="muted", wrap=True)
        self.browser = Browser("Axioms")
        self.browser.followed.connect(self._follow_link)
        self._content = WithMessage(self.browser)
        self._content.setProperty("look", "card")
        self._content.setContentsMargins(2, 2, 2, 2)
        self._content.explain("Looking for the cause…")
        self.verdict = label(wrap=True)
        self.verdict.setFont(varied(self.font(), bold=True))
        self._verdict_bar = bar((self.verdict, 1), look="banner")
        self._verdict_bar.hide()
        self.setLayout(
            column(
                self._verdict_bar, self.heading, self.caption, (self._content, 1), self._buttons(), margin=14, spacing=8
            )
        )
        start_size(self, 760, 400)
        self._start_explaining()

    def show_verdict(self, text: str) -> None:
        """Leads with what a bisection found, in place of the button that would find it again."""
        self.setWindowTitle("The version that broke it")
        self.verdict.setText(text)
        self._verdict_bar.show()
        self._find.hide()

    def done(self, result: int) -> None:
        self._workspace.runner.drop("why")
        super().done(result)

    def _buttons(self) -> QDialogButtonBox:
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        box.rejected.connect(self.reject)
        entity = subjects(self._goal)[0]
        is_new_fault = self._goal == emptiness(entity) and not self._is_lost
        if is_new_fault and self._view.new.version and not self._workspace.is_temporary:
            box.addButton(self._find, QDialogButtonBox.ButtonRole.ActionRole)
            self._find.clicked.connect(lambda: self.bisect_wanted.emit(entity))
        return box

    def _start_explaining(self) -> None:
        workspace = self._workspace
        language = "owl"
        if self._view.review.semantics and workspace.inference.language:
            language = workspace.inference.language
        step = step_between(workspace, self._view.old, self._view.new)
        explain = partial(
            why_changed,
            workspace.source,
            step,
            self._goal,
            language=language,
            is_lost=self._is_lost,
            limits=chosen_limits(),
        )
        workspace.runner.read("why", "Explaining", lambda task: task.in_process(explain), self._show, self._fail)

    def _show(self, causes: list[Cause]) -> None:
        self.caption.setText(self._caption_for(causes))
        self.browser.show_html("", causes_html(self._view, causes))
        self._content.explain("" if causes else "It holds whatever the axioms are.")

    def _caption_for(self, causes: list[Cause]) -> str:
        view = self._view
        holding = view.new
        if self._is_lost and view.old:
            holding = view.old
        text = f"In {holding.name} it follows from {counted(len(causes), 'axiom')}"
        if len(causes) > 1:
            text += ", and none can be spared"
        text += "."
        if view.old:
            changed = [cause for cause in causes if cause.change]
            text += f" {len(changed) or 'None'} of them changed between {view.old.caption} and {view.new.caption}."
        return text

    def _fail(self, error: BaseException) -> None:
        self._content.explain(sentence(error))

    def _follow_link(self, action: str, target: str) -> None:
        if action == "entity":
            self._workspace.select_entity(as_iri(target))
        else:
            self._workspace.select(target)


def causes_html(view: View, causes: list[Cause]) -> str:
    rows = []
    for cause in causes:
        sign = f'<td width="14" class="{cause.change}-sign">{_SIGNS[cause.change]}</td>'
        axiom = f"<td>{_axiom_html(view, cause.text)}</td>"
        origin = f'<td width="27%" class="muted"><small>{_origin_html(cause)}</small></td>'
        rows.append(f'<tr class="{cause.change}">{sign}{axiom}{origin}</tr>')
    return f'<table width="100%" cellspacing="0" cellpadding="3">{"".join(rows)}</table>'


def _axiom_html(view: View, statement: StatementText) -> str:
    entity = subjects(statement)[0]
    slot, value_spans = StyledRenderer(view.names, view.comparison.new.kinds).spans(bare(statement), entity)
    spans = []
    if has_subject(statement, slot):
        spans += [Span(view.names(entity), Style.ENTITY, entity), Span(" ")]
    if slot != "Axiom":
        spans.append(Span(f"{slot} ", Style.KEYWORD))
    return "".join(map(span_html, spans + value_spans))


def _origin_html(cause: Cause) -> str:
    version = cause.version
    if version is None:
        if cause.imported_from:
            return escape(f"imported from {cause.imported_from}")
        return "not saved yet"
    name = link("version", version.id, escape(version.caption), version.message)
    day_and_author = escape(" · ".join(filter(None, [day_text(version.valid_from), version.author])))
    if cause.change:
        return f"{cause.change} in {name}<br>{day_and_author}"
    return f"since {name}<br>{day_and_author}"
