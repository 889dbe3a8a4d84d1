"""Paints the rows that span the Changes table: groups, bulk edits, their exceptions and entities."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QTextLayout
from PySide6.QtWidgets import QTableView

from ontotrail.core.diagram.marks import mark_of
from ontotrail.core.diagram.shapes import GLYPHS, Mark
from ontotrail.core.model.styled import plain_text
from ontotrail.core.model.types import Iri
from ontotrail.core.review.bulk.edits import Pattern
from ontotrail.core.review.changes import Grade
from ontotrail.core.review.review import gravest
from ontotrail.core.verbs.review import Comment

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.rich_text import laid_out, write
from .cells import file_names
from .model import ChangesModel
from .rows import Role, Row

PADDING = 4
ARROW_WIDTH = 18
BADGE_SIZE = 16
TEXT_LEFT = ARROW_WIDTH + BADGE_SIZE + 6
_INDENT = 14
_TICK_ROOM = 28
_GAP = 8
_MARKS = {
    Pattern.CREATED: Mark.ADDED,
    Pattern.DELETED: Mark.REMOVED,
    Pattern.MOVED: Mark.MOVED,
    Pattern.RELOCATED: Mark.MOVED,
}


def arrow_right(row: Row) -> int:
    """Returns where the room of a row's folding arrow ends."""
    return ARROW_WIDTH + (_INDENT if row.is_in_bulk else 0)


class Headings:
    """Measures and paints every row but those of edits. The sentence of a bulk edit wraps, since all of it matters."""

    def __init__(self, view: QTableView, model: ChangesModel) -> None:
        self._view = view
        self._table_model = model

    def height(self, position: int) -> int:
        line = self._view.fontMetrics().height()
        if self._table_model.rows[position].bulk:
            return round(max(line, self._sentence(position).boundingRect().height())) + 3 * PADDING
        return line + 3 * PADDING

    def _flags(self, row: Row) -> list[tuple[str, str]]:
        """Returns the words at the right end of a row, each with its colour."""
        flags = []
        grade = row.bulk.grade if row.bulk else gravest(row.changes)
        if grade is Grade.BREAKING:
            flags.append(("breaking", "removed"))
        if row.exceptions and row.exceptions.brief:
            flags.append((row.exceptions.brief, "moved"))
        if count := _count_comments(row, self._table_model.comments):
            flags.append((f"{count:,} comment{'' if count == 1 else 's'}", "accent"))
        return flags

    def _sentence(self, position: int) -> QTextLayout:
        cells = self._table_model.cells(position)
        bold = QFontMetricsF(varied(self._view.font(), bold=True))
        beside = [plain_text(cells.slot), *(text for text, _ in self._flags(self._table_model.rows[position]))]
        taken = sum(bold.horizontalAdvance(text) + _GAP for text in beside)
        return laid_out(cells.new, self._view.font(), self._view.viewport().width() - TEXT_LEFT - _TICK_ROOM - taken)

    def paint(self, painter: QPainter, area: QRectF, position: int, *, is_selected: bool) -> None:
        row = self._table_model.rows[position]
        fill = {Role.GROUP: "border", Role.EXCEPTION: "moved_fill" if row.outlier else "base"}.get(row.role, "raised")
        painter.fillRect(area, theme["selection" if is_selected else fill])
        painter.fillRect(QRectF(area.x(), area.bottom() - 1, area.width(), 1), theme["base"])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        line = QRectF(area.x(), area.y(), area.width(), self._view.fontMetrics().height() + 3 * PADDING)
        left = arrow_right(row)
        if row.size:
            _paint_arrow(painter, QPointF(left - ARROW_WIDTH / 2, line.center().y()), is_open=row.is_open)
        if row.role is not Role.GROUP:
            self._paint_badge(painter, QRectF(left, line.center().y() - BADGE_SIZE / 2, BADGE_SIZE, BADGE_SIZE), row)
            left += TEXT_LEFT - ARROW_WIDTH
        self._paint_texts(painter, line.adjusted(left, 0, -_TICK_ROOM, 0), position)

    def _paint_texts(self, painter: QPainter, room: QRectF, position: int) -> None:
        """Each text takes the room that it needs out of `room`, so they are written in order of importance."""
        view, row = self._table_model.view, self._table_model.rows[position]
        assert view
        font = self._view.font()
        name, aside, summary = map(plain_text, self._table_model.cells(position))
        for text, colour in self._flags(row):
            write(painter, room, text, varied(font, bold=True), colour, right=True)
        is_struck = bool(row.entity) and view.comparison.new.is_deprecated(row.entity)
        if name:
            write(painter, room, name, varied(font, bold=True, struck=is_struck), "text", share=0.6)
        if row.bulk:
            painter.setPen(theme["text"])
            self._sentence(position).draw(painter, QPointF(room.left(), room.top() + 1.5 * PADDING))
            return
        # The summary of a deletion matters more than its file.
        is_crowded = QFontMetricsF(font).horizontalAdvance(summary) > room.width() * 0.6
        if row.files:
            write(painter, room, file_names(row.files), font, "muted", right=True, share=0.3 if is_crowded else 0.4)
        write(painter, room, summary, font, "text" if row.entity else "muted")
        if aside != name and (row.role is Role.GROUP or QFontMetricsF(font).horizontalAdvance(aside) < room.width()):
            write(painter, room, aside, font, "muted", right=True)

    def _paint_badge(self, painter: QPainter, box: QRectF, row: Row) -> None:
        view = self._table_model.view
        assert view
        font = QFont(self._view.font())
        if row.role is Role.EXCEPTION:
            if row.outlier:
                painter.setFont(varied(font, bold=True))
                painter.setPen(theme["moved"])
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "≠")
            return
        mark = _MARKS.get(row.bulk.pattern, Mark.MODIFIED) if row.bulk else mark_of(view.review, row.entity)
        painter.setFont(font)
        painter.setPen(theme[mark])
        painter.setBrush(theme[f"{mark}_fill"])
        if row.bulk:
            # A pile of badges.
            painter.drawRoundedRect(box.translated(2, -2), 4, 4)
            box = box.translated(-1, 1)
        painter.drawRoundedRect(box, 4, 4)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, GLYPHS[mark])


def _count_comments(row: Row, comments: Mapping[Iri, Sequence[Comment]]) -> int:
    if row.bulk and comments:
        return sum(len(comments[entity]) for entity in comments.keys() & row.bulk.entities)
    return len(comments.get(row.entity, ()))


def _paint_arrow(painter: QPainter, centre: QPointF, *, is_open: bool) -> None:
    corners = ((-3.5, -1.5), (0, 2), (3.5, -1.5)) if is_open else ((-1.5, -3.5), (2, 0), (-1.5, 3.5))
    painter.setPen(QPen(theme["muted"], 1.4))
    painter.drawPolyline([centre + QPointF(x, y) for x, y in corners])
