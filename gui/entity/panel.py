"""The selected entity's statements, as of the version that the slider is on."""

from urllib.parse import unquote

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFrame, QTextBrowser

from ..theme import theme
from ..widgets.labels import label
from ..widgets.layouts import WithMessage, column
from ..workspace.history import View
from ..workspace.panel import Panel
from ..workspace.state import Workspace
from .document import entity_html


def _style_sheet() -> str:
    muted, accent, keyword, moved = (theme[name].name() for name in ("muted", "accent", "keyword", "moved"))
    sides = "".join(
        f"tr.{side} {{ background: {theme[f'{side}_fill'].name()}; }} td.{side}-sign {{ color: {theme[side].name()}; }}"
        for side in ("added", "removed")
    )
    return f"""
        h3 {{ margin: 0; }} p {{ margin: 2px 0; }} td {{ padding: 2px; }} .muted {{ color: {muted}; }}
        .slot {{ color: {muted}; font-weight: 600; margin-top: 10px; }} .note {{ color: {moved}; margin-top: 8px; }}
        .keyword {{ color: {keyword}; }} a {{ color: {accent}; text-decoration: none; }} {sides}"""


class EntityPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.setMinimumWidth(170)
        self._shown: str | None = None
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName("Entity")
        self.browser.setFrameShape(QFrame.Shape.NoFrame)
        self.browser.document().setDocumentMargin(10)
        self.browser.anchorClicked.connect(self._follow_link)
        self._content = WithMessage(self.browser)
        self.setLayout(column(label("Entity", "title"), (self._content, 1)))
        self.setFocusProxy(self.browser)
        workspace.entity_changed.connect(self.invalidate)
        theme.changed.connect(self.invalidate)

    def present(self, view: View) -> None:
        entity = self.workspace.entity
        if entity is None:
            self.present_nothing("")
            return
        self.workspace.runner.read(
            "entity", "Reading the entity", lambda _: (entity, entity_html(view, entity)), self._show, live=True
        )

    def present_nothing(self, _reason: str) -> None:
        self.workspace.runner.drop("entity")
        self._content.explain(
            "Select an entity in the table, the graph or the tree to see everything that is said of it."
        )

    def _show(self, result: tuple[str, str]) -> None:
        entity, html = result
        scroll = self.browser.verticalScrollBar()
        position = scroll.value() if entity == self._shown else 0
        self._shown = entity
        self.browser.document().setDefaultStyleSheet(_style_sheet())
        self.browser.setHtml(html)
        self._content.explain("")
        scroll.setValue(position)

    def _follow_link(self, url: QUrl) -> None:
        self.workspace.select_entity(unquote(bytes(url.toEncoded().data()).decode().removeprefix("entity:")))
