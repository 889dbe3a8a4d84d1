"""A page of the Entity panel. Its links stay inside the program."""

from urllib.parse import unquote

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QTextBrowser

from ..theme import GRADE_COLOURS, theme


def _style_sheet() -> str:
    colours = {
        "muted": "muted",
        "keyword": "keyword",
        "note": "moved",
        "caution": "moved",
        "slot": "muted",
        "origin": "muted",
    }
    colours |= {"added-sign": "added", "removed-sign": "removed"} | {
        str(grade): name for grade, name in GRADE_COLOURS.items()
    }
    rules = [f"a {{ color: {theme['accent'].name()}; text-decoration: none; }}"]
    rules += [f".{look} {{ color: {theme[name].name()}; }}" for look, name in colours.items()]
    rules += [f"tr.{side} {{ background: {theme[f'{side}_fill'].name()}; }}" for side in ("added", "removed")]
    spacing = "h3 { margin: 0; } p { margin: 2px 0; } td { padding: 2px; } p.change, p.note { margin-top: 8px; }"
    return " ".join([spacing, "p.slot { font-weight: 600; margin-top: 10px; }", *rules])


class Browser(QTextBrowser):
    # What the link does, and to what.
    followed = Signal(str, str)

    def __init__(self, name: str) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.document().setDocumentMargin(10)
        self.anchorClicked.connect(self._follow)
        self._shown = "", "", ""
        # Laying out a page takes a while, so one that nobody sees waits.
        self._waiting: tuple[str, str] | None = None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._waiting:
            self.show_html(*self._waiting)

    def show_html(self, entity: str, html: str) -> None:
        """Stays where it was scrolled to while the entity is the same."""
        self._waiting = None if self.isVisible() else (entity, html)
        if self._waiting or self._shown == (shown := (entity, html, _style_sheet())):
            return
        scroll = self.verticalScrollBar()
        position, self._shown = scroll.value() if entity == self._shown[0] else 0, shown
        self.document().setDefaultStyleSheet(shown[2])
        self.setHtml(html)
        scroll.setValue(position)

    def _follow(self, url: QUrl) -> None:
        action, _, target = bytes(url.toEncoded().data()).decode().partition(":")
        self.followed.emit(action, unquote(target))
