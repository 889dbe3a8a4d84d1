"""Paints one version: its place in the history graph, its label, message, date, author and size."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import write
from ..workspace.state import Workspace
from .lanes import LaneRow
from .model import VersionsModel

_LANE_WIDTH, _LEFT, _PADDING = 13, 15, 6
# Lanes move closer together so as not to take more of the panel's width than this.
_LANES_SHARE = 0.33
_LANE_COLOURS = ("accent", "moved", "keyword", "added", "removed")


def _lane_colour(lane: int) -> QColor:
    return theme[_LANE_COLOURS[lane % len(_LANE_COLOURS)]]


def _pill(painter: QPainter, area: QRectF, text: str, font: QFont, *, is_solid: bool) -> None:
    width = min(QFontMetricsF(font).horizontalAdvance(text) + 12, area.width() * 0.5)
    pill = QRectF(area.right() - width, area.top() + 1, width, area.height() - 2)
    painter.setPen(QPen(theme["accent"], 1))
    painter.setBrush(theme["accent" if is_solid else "base"])
    painter.drawRoundedRect(pill, 7, 7)
    write(painter, pill.adjusted(6, 0, -4, 0), text, font, "on_accent" if is_solid else "accent")
    area.setRight(pill.left() - 4)


class VersionDelegate(QStyledItemDelegate):
    def __init__(self, view: QWidget, model: VersionsModel, workspace: Workspace) -> None:
        super().__init__(view)
        self._view, self._model, self._workspace = view, model, workspace

    def sizeHint(self, _option: QStyleOptionViewItem, _index: Index) -> QSize:
        return QSize(160, 3 * self._view.fontMetrics().height() + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, area = self._model, QRectF(option.rect)
        stop, lanes = model.stops[index.row()], model.lanes[index.row()]
        font, line = self._view.font(), self._view.fontMetrics().height()
        small = varied(font, scale=0.9)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme["selection"])
        step = min(_LANE_WIDTH, area.width() * _LANES_SHARE / model.lane_count)
        self._paint_lanes(
            painter, area, area.top() + _PADDING + line / 2, lanes, step, is_saved=stop.version is not None
        )
        left = _LEFT + (lanes.width - 1) * step + _LANE_WIDTH
        first, second, third = (
            QRectF(left, area.top() + _PADDING + n * line, area.width() - left - 8, line) for n in range(3)
        )
        new, pinned = self._workspace.selection
        if pinned and stop.id in (new, pinned):
            _pill(painter, first, "To" if stop.id == new else "From", small, is_solid=True)
        for branch in model.branches.get(stop.id, ())[:2]:
            _pill(painter, first, branch, small, is_solid=branch == model.current_branch)
        write(painter, first, stop.name, varied(font, bold=True), "text" if stop.version else "moved")
        write(painter, second, model.message(stop), font, "text")
        if stop.removed:
            write(painter, third, f"−{stop.removed:,}", small, "removed", right=True)
        if stop.is_unreadable:
            write(painter, third, "unreadable", small, "removed", right=True)
        elif stop.added or not stop.removed:
            write(painter, third, f"+{stop.added:,}", small, "added" if stop.added else "muted", right=True)
        write(painter, third, model.byline(stop), small, "muted")
        painter.restore()

    @staticmethod
    def _paint_lanes(painter: QPainter, area: QRectF, y: float, lanes: LaneRow, step: float, *, is_saved: bool) -> None:
        def x(lane: int) -> float:
            return _LEFT + lane * step

        dot = QPointF(x(lanes.lane), y)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for lane in lanes.passing:
            painter.setPen(QPen(_lane_colour(lane), 1.6))
            painter.drawLine(QPointF(x(lane), area.top()), QPointF(x(lane), area.bottom()))
        for ends, edge in ((lanes.arriving, area.top()), (lanes.leaving, area.bottom())):
            for lane in ends:
                path = QPainterPath(dot)
                path.quadTo(QPointF(x(lane), y), QPointF(x(lane), edge))
                painter.setPen(
                    QPen(_lane_colour(lane), 1.6, Qt.PenStyle.SolidLine if is_saved else Qt.PenStyle.DotLine)
                )
                painter.drawPath(path)
        painter.setPen(QPen(_lane_colour(lanes.lane), 1.6))
        painter.setBrush(_lane_colour(lanes.lane) if is_saved else theme["base"])
        painter.drawEllipse(dot, 4, 4)
