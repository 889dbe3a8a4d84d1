"""Lays out and paints text in item views."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextCharFormat, QTextLayout, QTextOption

from ontotrail.core.model.styled import Span, Style

from ..theme import theme

_LINE_BREAK = "\u2028"


def laid_out(spans: list[Span], font: QFont, width: float, side: str = "added") -> QTextLayout:
    """Changed words are struck through on the removed side and underlined on the added one."""
    layout = QTextLayout("".join(span.text for span in spans).replace("\n", _LINE_BREAK).replace("\t", "  "), font)
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    ranges, start = [], 0
    for span in spans:
        # Qt counts UTF-16 units.
        length = len(span.text.encode("utf-16-le", "replace")) // 2 + span.text.count("\t")
        if span.changed or span.style in (Style.KEYWORD, Style.ASIDE):
            part = QTextLayout.FormatRange()
            part.start, part.length, part.format = start, length, _format(span, side)
            ranges.append(part)
        start += length
    layout.setFormats(ranges)
    layout.setCacheEnabled(True)
    layout.beginLayout()
    y = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(max(width, 20))
        line.setPosition(QPointF(0, y))
        y += line.height()
    layout.endLayout()
    return layout


def _format(span: Span, side: str) -> QTextCharFormat:
    look = QTextCharFormat()
    if span.style in (Style.KEYWORD, Style.ASIDE):
        look.setForeground(theme["keyword" if span.style is Style.KEYWORD else "text" if span.changed else "muted"])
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
    area.adjust(0 if right else taken, 0, -taken if right else 0, 0)
