"""The table of answers. Where they range over versions, a bar shows in which each holds."""

from __future__ import annotations

from PySide6.QtCore import QObject, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from ontotrail.core.model.names import Names, printable
from ontotrail.core.query.answers import Answers, shown
from ontotrail.core.temporal.presence import runs

from ..theme import theme
from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, TOOLTIP, FlatModel, Index

BAR_WIDTH = 110


class AnswersModel(FlatModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.answers, self.names = Answers(), Names()

    def load(self, answers: Answers, names: Names) -> None:
        self.beginResetModel()
        self.answers, self.names = answers, names
        self.titles = (*answers.variables, *["holds in"] * (answers.masks is not None))
        self.endResetModel()

    def size(self) -> int:
        return len(self.answers.rows)

    def mask(self, index: Index) -> int | None:
        masks = self.answers.masks
        return masks[index.row()] if masks and index.column() == len(self.answers.variables) else None

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        if role not in (DISPLAY, TOOLTIP):
            return None
        if (mask := self.mask(index)) is not None:
            text = self.answers.stretches(mask)
            return text if role == DISPLAY else tooltip(text)
        term = self.answers.rows[index.row()][index.column()]
        return shown(term, self.names) if role == DISPLAY else tooltip(printable(term or ""))


class BarDelegate(QStyledItemDelegate):
    def __init__(self, model: AnswersModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if (mask := self._model.mask(index)) is None:
            super().paint(painter, option, index)
            return
        track = QRectF(option.rect.left() + 5, option.rect.center().y() - 3, BAR_WIDTH - 10, 8)
        step = track.width() / len(self._model.answers.versions)
        painter.fillRect(track, theme["raised"])
        for start, end in runs(mask):
            painter.fillRect(
                QRectF(track.left() + start * step, track.top(), max((end - start) * step, 1.5), 8), theme["keyword"]
            )
        beside = QStyleOptionViewItem(option)
        beside.rect = option.rect.adjusted(BAR_WIDTH, 0, 0, 0)
        super().paint(painter, beside, index)
