"""Shows the fewest axioms from which something follows."""

from __future__ import annotations

from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.facts import subjects
from ontotrail.core.model.parts import bare
from ontotrail.core.model.styled import Span, Style, StyledRenderer
from ontotrail.core.phrases import counted
from ontotrail.core.reasoning.explanations import Cause, goal_line, has_subject
from ontotrail.core.reasoning.verdicts import emptiness

from ..entity.browser import Browser
from ..entity.document import link, span_html
from ..widgets.dialogs import sentence
from ..widgets.labels import label, varied
from ..widgets.layouts import WithMessage, column, start_size
from ..workspace.history import View
from ..workspace.inference import setting_of
from ..workspace.state import Workspace
from . import jobs

_SIGNS = {"added": "+", "removed": "−", "": ""}


def _axiom(view: View, text: str) -> str:
    entity = subjects(text)[0]
    slot, spans = StyledRenderer(view.names, view.comparison.new.kinds).spans(bare(text), entity)
    start = [Span(view.names(entity), Style.ENTITY, entity), Span(" ")] * has_subject(text, slot)
    start += [Span(f"{slot} ", Style.KEYWORD)] * (slot != "Axiom")
    return "".join(map(span_html, start + spans))


def _origin(cause: Cause) -> str:
    if cause.version is None:
        return escape(f"imported from {cause.imported_from}" if cause.imported_from else "not saved yet")
    version, verb = cause.version, f"{cause.change} in" if cause.change else "since"
    name = link("version", version.id, escape(version.name), version.message)
    return f"{verb} {name}<br>{escape(' · '.join(filter(None, [day_text(version.valid_from), version.author])))}"


def causes_html(view: View, causes: list[Cause]) -> str:
    rows = "".join(
        f'<tr class="{cause.change}"><td width="14" class="{cause.change}-sign">{_SIGNS[cause.change]}</td>'
        f'<td>{_axiom(view, cause.text)}</td><td width="27%" class="muted"><small>{_origin(cause)}</small></td></tr>'
        for cause in causes
    )
    return f'<table width="100%" cellspacing="0" cellpadding="3">{rows}</table>'


class WhyDialog(QDialog):
    # The class, or owl:Thing, whose breaking is to be found.
    bisect_wanted = Signal(str)

    def __init__(self, parent: QWidget, workspace: Workspace, view: View, goal: str, *, is_lost: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle("Why?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace, self._view = workspace, view
        self._holder = (view.old if is_lost and view.old else view.new).name
        self.heading = label(goal_line(goal, view.comparison.new, view.names), wrap=True)
        self.heading.setFont(varied(self.font(), scale=1.15, bold=True))
        self.caption, self.browser = label(look="muted", wrap=True), Browser("Axioms")
        self.browser.followed.connect(self._follow)
        self._content = WithMessage(self.browser)
        self._content.setProperty("look", "card")
        self._content.setContentsMargins(2, 2, 2, 2)
        self._content.explain("Looking for the cause…")
        box, entity = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), goal.split(" ", 1)[0]
        box.rejected.connect(self.reject)
        if goal == emptiness(entity) and not is_lost and view.new.version and not workspace.is_temporary:
            find = box.addButton("Find the version that broke this", QDialogButtonBox.ButtonRole.ActionRole)
            find.setAutoDefault(False)
            find.clicked.connect(lambda: self.bisect_wanted.emit(entity))
        self.setLayout(column(self.heading, self.caption, (self._content, 1), box, margin=14, spacing=8))
        start_size(self, 760, 400)
        language = workspace.inference.language if view.review.semantics else "owl"
        question = setting_of(workspace, view), language, goal, is_lost
        workspace.runner.read(
            "why", "Explaining", lambda task: task.in_process(jobs.why, *question), self._show, self._fail
        )

    def _show(self, causes: list[Cause]) -> None:
        changed = sum(bool(cause.change) for cause in causes)
        text = f"In {self._holder} it follows from {counted(len(causes), 'axiom')}"
        text += ", and none can be spared." if len(causes) > 1 else "."
        if self._view.old:
            text += f" {changed or 'None'} of them changed between {self._view.old.name} and {self._view.new.name}."
        self.caption.setText(text)
        self.browser.show_html("", causes_html(self._view, causes))
        self._content.explain("" if causes else "It holds whatever the axioms are.")

    def _fail(self, error: BaseException) -> None:
        self._content.explain(sentence(error))

    def _follow(self, action: str, target: str) -> None:
        (self._workspace.select_entity if action == "entity" else self._workspace.select)(target)

    def done(self, result: int) -> None:
        self._workspace.runner.drop("why")
        super().done(result)
