"""Pieces of text that lead somewhere, and a row that shows as many of them as fit."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from ontotrail.core.overview.values import Tone

from ..theme import theme
from ..widgets.labels import menu_text, tooltip, varied

TONE_COLOURS = {
    Tone.BREAKING: "removed",
    Tone.WARNING: "moved",
    Tone.SAME: "added",
    Tone.RETIRED: "removed",
    Tone.NEW: "added",
    Tone.MOVED: "moved",
    Tone.AXIOMS: "modified",
    Tone.WORDING: "muted",
}
_GAP = 18
# A link is cut short only if this much of it can still be read.
_LEAST_CUT_WIDTH = 170


class Link(QAbstractButton):
    """One line of a user's text, cut short where it does not fit. Without anything to `follow` it is only text."""

    def __init__(
        self, words: str, follow: Callable[[], object] | None = None, colour: str = "text", *, bold: bool = False
    ) -> None:
        super().__init__()
        self.colour = colour
        # Whether it keeps its whole width when its row is short of room.
        self.is_rigid = False
        self.elision = Qt.TextElideMode.ElideRight
        self._follow = follow
        self.set_words(words)
        if bold:
            self.setFont(varied(self.font(), bold=True))
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if follow else Qt.FocusPolicy.NoFocus)
        if follow:
            self.setAttribute(Qt.WidgetAttribute.WA_Hover)
            self.setCursor(Qt.CursorShape.PointingHandCursor)
            self.clicked.connect(self._go)

    def set_words(self, words: str) -> None:
        self.words = words
        self.setText(menu_text(words))
        self.setToolTip(tooltip(words))

    def _go(self) -> None:
        if self._follow:
            self._follow()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.words) + 2, metrics.height() + 2)

    def minimumSizeHint(self) -> QSize:
        if self.is_rigid:
            return self.sizeHint()
        return self.sizeHint().boundedTo(QSize(30, 100))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        is_active = self._follow is not None and self.isEnabled() and (self.underMouse() or self.hasFocus())
        font = self.font()
        font.setUnderline(is_active)
        words = self.fontMetrics().elidedText(self.words, self.elision, self.width())
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.setPen(theme["accent" if is_active else self.colour if self.isEnabled() else "faint"])
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, words)


class LinkRow(QWidget):
    """Shows links with a dot between them, as many as fit, and an ellipsis if there is more."""

    def __init__(self, links: Sequence[Link], *, has_more: bool = False) -> None:
        super().__init__()
        self.links = links
        self._has_more = has_more
        self._marks: list[tuple[int, str]] = []
        for link in links:
            link.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._marks = []
        left = 0
        is_full = False
        for link in self.links:
            room = self.width() - left - _GAP
            width = link.sizeHint().width()
            is_full = is_full or (left > 0 and room < min(width, _LEAST_CUT_WIDTH))
            link.setVisible(not is_full)
            if not is_full:
                if left:
                    self._marks.append((left - _GAP, "·"))
                link.setGeometry(left, 0, min(width, room), self.height())
                left += link.width() + _GAP
        is_cut = any(link.width() < link.sizeHint().width() for link in self.links if not link.isHidden())
        if (is_full or self._has_more) and not is_cut:
            self._marks.append((left - _GAP, "…"))

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(theme["faint"])
            for left, mark in self._marks:
                painter.drawText(QRect(left, 0, _GAP, self.height()), Qt.AlignmentFlag.AlignCenter, mark)
