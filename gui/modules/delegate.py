"""Paints one module: its dot, the lines down to what it imports, its name, and what became of it."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from ontotrail.core.verbs.browse_files import FileStatus, ModuleRow

from ..theme import theme
from ..versions.lanes import LaneRow
from ..widgets.labels import varied
from ..widgets.models import Index
from ..widgets.rich_text import write
from .model import ModulesModel, state_of

_MARGIN = 14
_WIDEST_LANE = 8
_LANES_SHARE = 0.34
_DOT_RADIUS = 3.5
_COLOURS = {
    FileStatus.ADDED: "added",
    FileStatus.REMOVED: "removed",
    FileStatus.RENAMED: "moved",
    FileStatus.MODIFIED: "modified",
}
_SHORT_STATES = {FileStatus.ADDED: "+", FileStatus.REMOVED: "−", FileStatus.RENAMED: "→", FileStatus.MODIFIED: "•"}
# A file lies above those that it imports.
_SHORT_RELATIONS = {"imported": "↳", "imports it": "↴"}


def _colour_of(row: ModuleRow) -> str:
    return "removed" if row.fault else _COLOURS.get(row.status, "")


def _paint_lines(painter: QPainter, area: QRectF, lanes: LaneRow, step: float) -> None:
    painter.setPen(QPen(theme["faint"], 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for lane in lanes.passing:
        x = _MARGIN + lane * step
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
    dot = QPointF(_MARGIN + lanes.lane * step, area.center().y())
    for ends, edge in ((lanes.arriving, area.top()), (lanes.leaving, area.bottom())):
        for lane in ends:
            x = _MARGIN + lane * step
            path = QPainterPath(dot)
            path.quadTo(QPointF(x, dot.y()), QPointF(x, edge))
            painter.drawPath(path)


class ModuleDelegate(QStyledItemDelegate):
    """Paints a row of one line. The files that the selected one imports, or is imported by, say so."""

    def __init__(self, view: QListView, model: ModulesModel) -> None:
        super().__init__(view)
        self._view = view
        self._modules = model

    def sizeHint(self, _option: QStyleOptionViewItem, _index: Index) -> QSize:
        return QSize(120, self._view.fontMetrics().height() + 3)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, lanes = self._modules.rows[index.row()], self._modules.lanes[index.row()]
        area = QRectF(option.rect)
        colour = _colour_of(row)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme["selection"])
        elif colour:
            painter.fillRect(area, theme[f"{colour}_fill"])
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(QPen(theme["accent"], 1))
            painter.drawRect(area.adjusted(0.5, 0.5, -0.5, -0.5))

        step = min(_WIDEST_LANE, area.width() * _LANES_SHARE / self._modules.lane_count)
        _paint_lines(painter, area, lanes, step)
        painter.setPen(QPen(theme[colour or "muted"], 1.4))
        painter.setBrush(theme[colour or "base"])
        painter.drawEllipse(QPointF(_MARGIN + lanes.lane * step, area.center().y()), _DOT_RADIUS, _DOT_RADIUS)

        indent = (self._modules.lane_count - lanes.width) * step
        self._paint_text(painter, area.adjusted(_MARGIN + (lanes.width - 1) * step + 10, 0, -6, 0), row, indent)
        painter.restore()

    def _paint_text(self, painter: QPainter, area: QRectF, row: ModuleRow, indent: float) -> None:
        """A long name takes the room of the words, then of the `indent` that lines the names up, then shrinks."""
        font = self._view.font()
        small = varied(font, scale=0.85)
        colour = _colour_of(row)
        name = self._modules.name(row)
        name_font = varied(font, scale=0.95, bold=bool(colour), struck=row.status is FileStatus.REMOVED)
        wanted = QFontMetricsF(name_font).horizontalAdvance(name) + 1
        relation = self._relation_to_selected(row)
        state = state_of(row) if colour and not relation else ""
        if indent + wanted + QFontMetricsF(small).horizontalAdvance(relation or state) + 8 > area.width():
            relation = _SHORT_RELATIONS.get(relation, "")
            state = "!" if row.fault else _SHORT_STATES.get(row.status, "")
        if state:
            write(painter, area, state, small, colour, right=True)
        if relation:
            write(painter, area, relation, small, "accent", right=True)
        area.setLeft(area.left() + min(indent, max(area.width() - wanted, 0)))
        if wanted > area.width():
            name_font = varied(font, scale=0.85, struck=row.status is FileStatus.REMOVED)
            # Names in one folder tend to differ at either end.
            name = QFontMetricsF(name_font).elidedText(name, Qt.TextElideMode.ElideMiddle, area.width() - 1)
        write(painter, area, name, name_font, colour or "text")

    def _relation_to_selected(self, row: ModuleRow) -> str:
        selected = self._view.selectionModel().selectedIndexes()
        if len(selected) != 1:
            return ""
        path = self._modules.rows[selected[0].row()].path
        if path in row.importers:
            return "imported"
        return "imports it" if path in row.imports else ""
