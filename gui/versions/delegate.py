"""Paints one version: its place in the history graph, its message, tags, date, author and size."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ontotrail.core.history.dates import day_text
from ontotrail.core.verbs.browse import Stop

from ..theme import theme
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import write
from ..workspace.state import Workspace
from .lanes import LaneRow
from .model import VersionsModel

_LANE_WIDTH = 13
_LEFT_MARGIN = 15
_PADDING = 6
_PEN_WIDTH = 1.6
# Lanes move closer together so as not to take more of the panel's width than this.
_LANES_SHARE = 0.33
_LANE_COLOURS = ("accent", "moved", "keyword", "added", "removed")
_MOST_BRANCH_PILLS = 2
_NARROWEST_PILL = 44
_LINE_GAP = 2


def _lane_colour(lane: int) -> QColor:
    return theme[_LANE_COLOURS[lane % len(_LANE_COLOURS)]]


def _paint_pill(painter: QPainter, area: QRectF, text: str, font: QFont, colour: str, *, is_solid: bool) -> None:
    """Paints a rounded tag at the left end of `area`, if there is room, and shrinks that by the room taken."""
    wanted = QFontMetricsF(font).horizontalAdvance(text) + 13
    width = min(wanted, area.width())
    if width < min(wanted, _NARROWEST_PILL):
        return
    pill = QRectF(area.left() + 0.5, area.top() + 1.5, width, area.height() - 3)
    fill, ink = (colour, "on_accent") if is_solid else ("base", colour)
    painter.setPen(QPen(theme[colour], 1))
    painter.setBrush(theme[fill])
    painter.drawRoundedRect(pill, 7, 7)
    write(painter, pill.adjusted(6, 0, -4, 0), text, font, ink)
    area.setLeft(pill.right() + 4)


def _paint_lanes(painter: QPainter, area: QRectF, y: float, lanes: LaneRow, step: float, *, is_saved: bool) -> None:
    """Paints a row's lines, `step` apart, and its dot at the height `y`. The working file's are dotted and hollow."""

    def x(lane: int) -> float:
        return _LEFT_MARGIN + lane * step

    dot = QPointF(x(lanes.lane), y)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for lane in lanes.passing:
        painter.setPen(QPen(_lane_colour(lane), _PEN_WIDTH))
        painter.drawLine(QPointF(x(lane), area.top()), QPointF(x(lane), area.bottom()))
    style = Qt.PenStyle.SolidLine if is_saved else Qt.PenStyle.DotLine
    for ends, edge in ((lanes.arriving, area.top()), (lanes.leaving, area.bottom())):
        for lane in ends:
            path = QPainterPath(dot)
            path.quadTo(QPointF(x(lane), y), QPointF(x(lane), edge))
            painter.setPen(QPen(_lane_colour(lane), _PEN_WIDTH, style))
            painter.drawPath(path)
    painter.setPen(QPen(_lane_colour(lanes.lane), _PEN_WIDTH))
    painter.setBrush(_lane_colour(lanes.lane) if is_saved else theme["base"])
    painter.drawEllipse(dot, 4, 4)


def _paint_size(painter: QPainter, area: QRectF, stop: Stop, font: QFont, *, has_failed: bool) -> None:
    if stop.removed:
        write(painter, area, f"−{stop.removed:,}", font, "removed", right=True)
    if stop.is_unreadable or has_failed:
        write(painter, area, "unreadable", font, "removed", right=True)
    elif not stop.is_counted:
        write(painter, area, "…", font, "muted", right=True)
    elif stop.added:
        write(painter, area, f"+{stop.added:,}", font, "added", right=True)
    elif not stop.removed:
        write(painter, area, "+0", font, "muted", right=True)


class VersionDelegate(QStyledItemDelegate):
    """Paints a row of three lines beside the graph's lanes."""

    def __init__(self, view: QWidget, model: VersionsModel, workspace: Workspace) -> None:
        super().__init__(view)
        self._view = view
        self._versions = model
        self._workspace = workspace

    def sizeHint(self, _option: QStyleOptionViewItem, _index: Index) -> QSize:
        return QSize(160, 3 * self._view.fontMetrics().height() + 2 * _PADDING + 2 * _LINE_GAP)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        versions = self._versions
        stop = versions.stops[index.row()]
        lanes = versions.lanes[index.row()]
        area = QRectF(option.rect)
        font = self._view.font()
        small = varied(font, scale=0.9)
        line_height = self._view.fontMetrics().height()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme["selection"])

        step = min(_LANE_WIDTH, area.width() * _LANES_SHARE / versions.lane_count)
        top = area.top() + _PADDING
        _paint_lanes(painter, area, top + line_height / 2, lanes, step, is_saved=stop.version is not None)

        left = _LEFT_MARGIN + (lanes.width - 1) * step + _LANE_WIDTH
        first_line = QRectF(left, top, area.width() - left - 8, line_height)
        second_line = first_line.translated(0, line_height + _LINE_GAP)
        third_line = second_line.translated(0, line_height + _LINE_GAP)
        write(painter, first_line, stop.headline, varied(font, bold=True), "text" if stop.version else "moved")
        self._paint_pills(painter, second_line, stop, small)
        is_found_by_term = bool(versions.found and versions.found.get(stop.id))
        write(painter, second_line, versions.remark(stop), small, "accent" if is_found_by_term else "muted")
        # A release is compared with the one before it, so the size of its last commit would mislead.
        if stop.id not in versions.releases_before:
            _paint_size(painter, third_line, stop, small, has_failed=stop.id in versions.faults)
        byline = versions.byline(stop)
        if stop.version and QFontMetricsF(small).horizontalAdvance(byline) > third_line.width():
            byline = day_text(stop.date)
        write(painter, third_line, byline, small, "muted")
        painter.restore()

    def _paint_pills(self, painter: QPainter, area: QRectF, stop: Stop, font: QFont) -> None:
        new, pinned = self._workspace.selection
        if pinned and stop.id in (new, pinned):
            _paint_pill(painter, area, "To" if stop.id == new else "From", font, "muted", is_solid=True)
        for tag in stop.tags:
            if tag != stop.headline:
                _paint_pill(painter, area, tag, font, "keyword", is_solid=False)
        for branch in self._versions.branches.get(stop.id, ())[:_MOST_BRANCH_PILLS]:
            _paint_pill(painter, area, branch, font, "accent", is_solid=branch == self._versions.current_branch)
