"""A page of the Entity panel. Its links stay inside the program."""

from typing import NamedTuple
from urllib.parse import unquote

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTextBrowser

from ..theme import GRADE_COLOURS, theme

# The theme's colour for the text of each CSS class.
_TEXT_COLOURS = {
    "muted": "muted",
    "keyword": "keyword",
    "note": "moved",
    "caution": "moved",
    "slot": "muted",
    "origin": "muted",
    "added-sign": "added",
    "removed-sign": "removed",
}
_SPACING = (
    "h3 { margin: 0; }",
    "p { margin: 2px 0; }",
    "td { padding: 2px; }",
    "p.change, p.note { margin-top: 8px; }",
    "p.slot { font-weight: 600; margin-top: 10px; }",
)


class _Page(NamedTuple):
    subject: str
    html: str
    style_sheet: str


class Browser(QTextBrowser):
    """Shows HTML in the theme's colours, and emits the links that are followed."""

    # What the link does, and to what.
    followed = Signal(str, str)

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        self._shown = _Page("", "", "")
        # Laying out a page takes a while, so one that nobody sees waits.
        self._waiting: tuple[str, str] | None = None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._waiting:
            self.show_html(*self._waiting)

    def show_html(self, subject: str, html: str) -> None:
        """Shows a page about something, such as an entity. It stays scrolled as it was while that is the same."""
        if not self.isVisible():
            self._waiting = subject, html
            return
        self._waiting = None
        page = _Page(subject, html, _style_sheet())
        if page == self._shown:
            return
        scroll_bar = self.verticalScrollBar()
        position = scroll_bar.value() if subject == self._shown.subject else 0
        self._shown = page
        self.document().setDefaultStyleSheet(page.style_sheet)
        self.setHtml(html)
        scroll_bar.setValue(position)

    def _follow(self, url: QUrl) -> None:
        action, _, target = bytes(url.toEncoded().data()).decode().partition(":")
        self.followed.emit(action, unquote(target))


def _style_sheet() -> str:
    rules = [*_SPACING, f"a {{ color: {theme['accent'].name()}; text-decoration: none; }}"]
    for css_class, colour in (*_TEXT_COLOURS.items(), *GRADE_COLOURS.items()):
        rules.append(f".{css_class} {{ color: {theme[colour].name()}; }}")
    for side in ("added", "removed"):
        rules.append(f"tr.{side} {{ background: {theme[f'{side}_fill'].name()}; }}")
    return " ".join(rules)
