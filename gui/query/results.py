"""The table of answers. Where they range over versions, a bar shows in which each holds."""

from __future__ import annotations

from PySide6.QtCore import QObject, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from ontotrail.core.model.names import Names, printable
from ontotrail.core.query.answer_formats import display_text
from ontotrail.core.query.answers import Answers
from ontotrail.core.temporal.masks import runs

from ..theme import theme
from ..widgets.labels import tooltip
from ..widgets.models import DISPLAY, TOOLTIP, FlatModel, Index

BAR_WIDTH = 110
_BAR_MARGIN = 5
_BAR_HEIGHT = 8
_NARROWEST_RUN = 1.5


class AnswersModel(FlatModel):
    """A column for each variable, and one more for the versions if the answers range over those."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.answers = Answers()
        self.names = Names()

    def load(self, answers: Answers, names: Names) -> None:
        self.beginResetModel()
        self.answers = answers
        self.names = names
        self.titles = answers.variables
        if answers.masks is not None:
            self.titles += ("holds in",)
        self.endResetModel()

    def size(self) -> int:
        return len(self.answers.rows)

    def mask(self, index: Index) -> int | None:
        """Returns the mask that a cell shows, or None if it shows a term."""
        if self.answers.masks and index.column() == len(self.answers.variables):
            return self.answers.masks[index.row()]
        return None

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        if role not in (DISPLAY, TOOLTIP):
            return None
        mask = self.mask(index)
        if mask is not None:
            text = self.answers.stretches(mask)
            return text if role == DISPLAY else tooltip(text)
        term = self.answers.rows[index.row()][index.column()]
        if role == DISPLAY:
            return display_text(term, self.names)
        return tooltip(printable(term or ""))


class BarDelegate(QStyledItemDelegate):
    """Draws the bar in front of the names of the versions."""

    def __init__(self, model: AnswersModel) -> None:
        super().__init__(model)
        self._answers_model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        mask = self._answers_model.mask(index)
        if mask is None:
            super().paint(painter, option, index)
            return
        top = option.rect.center().y() - _BAR_HEIGHT // 2 + 1
        track = QRectF(option.rect.left() + _BAR_MARGIN, top, BAR_WIDTH - 2 * _BAR_MARGIN, _BAR_HEIGHT)
        painter.fillRect(track, theme["raised"])
        step = track.width() / len(self._answers_model.answers.versions)
        for start, end in runs(mask):
            width = max((end - start) * step, _NARROWEST_RUN)
            painter.fillRect(QRectF(track.left() + start * step, top, width, _BAR_HEIGHT), theme["keyword"])
        beside = QStyleOptionViewItem(option)
        beside.rect = option.rect.adjusted(BAR_WIDTH, 0, 0, 0)
        super().paint(painter, beside, index)
