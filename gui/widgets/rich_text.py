"""Lays out and paints text in item views."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextCharFormat, QTextLayout, QTextOption

from ontotrail.core.model.styled import Span, Style

from ..theme import theme
from .labels import qt_length

_LINE_BREAK = "\u2028"


def laid_out(spans: list[Span], font: QFont, width: float, side: str = "added") -> QTextLayout:
    """Wraps styled text to a width. Changed words are struck through on the removed side, and else underlined."""
    text = "".join(span.text for span in spans)
    layout = QTextLayout(text.replace("\n", _LINE_BREAK).replace("\t", "  "), font)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    layout.setFormats(_format_ranges(spans, side))
    layout.setCacheEnabled(True)
    layout.beginLayout()
    y = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(max(width, 20))
        line.setPosition(QPointF(0, y))
        y += line.height()
    layout.endLayout()
    return layout


def _format_ranges(spans: list[Span], side: str) -> list[QTextLayout.FormatRange]:
    ranges = []
    start = 0
    for span in spans:
        # Each tab is shown as two spaces.
        length = qt_length(span.text) + span.text.count("\t")
        if span.changed or span.style in (Style.KEYWORD, Style.ASIDE):
            part = QTextLayout.FormatRange()
            part.start = start
            part.length = length
            part.format = _format(span, side)
            ranges.append(part)
        start += length
    return ranges


def _format(span: Span, side: str) -> QTextCharFormat:
    look = QTextCharFormat()
    if span.style is Style.KEYWORD:
        look.setForeground(theme["keyword"])
    elif span.style is Style.ASIDE:
        look.setForeground(theme["text" if span.changed else "muted"])
    if span.changed:
        look.setBackground(theme[f"{side}_word"])
        look.setFontStrikeOut(side == "removed")
        look.setFontUnderline(side == "added")
    return look


def write(
    painter: QPainter, area: QRectF, text: str, font: QFont, colour: str, *, right: bool = False, share: float = 1
) -> None:
    """Writes one line at one end of `area`, in at most a share of its width, and shrinks it by the room taken."""
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width() * share)
    painter.setFont(font)
    painter.setPen(theme[colour])
    side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
    painter.drawText(area, side | Qt.AlignmentFlag.AlignVCenter, text)
    taken = metrics.horizontalAdvance(text) + 8
    if right:
        area.setRight(area.right() - taken)
    else:
        area.setLeft(area.left() + taken)
