"""A box for choosing a version, in which typing finds one."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QLineEdit,
    QListView,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionComboBox,
    QStyleOptionViewItem,
    QStylePainter,
)

from ontotrail.core.history.dates import day_text
from ontotrail.core.model.names import one_line
from ontotrail.core.phrases import counted
from ontotrail.core.verbs.browse import Stop
from ontotrail.core.verbs.version_search import VersionSearch

from ..theme import theme
from ..widgets.labels import tooltip, varied
from ..widgets.layouts import WithMessage, column
from ..widgets.models import DISPLAY, FlatModel, Index
from ..widgets.rich_text import write

_POPUP_SIZE = QSize(460, 420)
_PADDING = 4
_WIDEST = 340
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class _Choice(NamedTuple):
    # Its place in the box.
    position: int
    text: str
    stop: Stop | None

    def matches(self, typed: str, search: VersionSearch) -> bool:
        if self.stop and self.stop.version:
            return search.is_met_by_details(self.stop.version, self.stop.tags)
        return typed.strip().casefold() in self.text.casefold()

    @property
    def byline(self) -> str:
        if not (self.stop and self.stop.version):
            return ""
        parts = [day_text(self.stop.date), one_line(self.stop.version.author), self.stop.id[:8]]
        return "  ·  ".join(filter(None, parts))


class _Choices(FlatModel):
    def __init__(self, parent: QFrame) -> None:
        super().__init__(parent, "Version")
        self.rows: list[_Choice] = []

    def load(self, rows: list[_Choice]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def size(self) -> int:
        return len(self.rows)

    def data(self, index: Index, role: int = DISPLAY) -> str | None:
        return self.rows[index.row()].text if role == DISPLAY else None


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: QListView, choices: _Choices) -> None:
        super().__init__(view)
        self._view = view
        self._choices = choices

    def sizeHint(self, _option: QStyleOptionViewItem, _index: Index) -> QSize:
        return QSize(160, 2 * self._view.fontMetrics().height() + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        choice = self._choices.rows[index.row()]
        font = self._view.font()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme["selection"])
        line = QRectF(option.rect).adjusted(8, _PADDING, -8, -_PADDING)
        if choice.stop and choice.stop.version:
            line.setHeight(line.height() / 2)
            write(painter, line.translated(0, line.height()), choice.byline, varied(font, scale=0.9), "muted")
            if choice.stop.tags:
                write(painter, line, ", ".join(choice.stop.tags), varied(font, bold=True), "keyword", share=0.6)
            if choice.stop.version.subject or not choice.stop.tags:
                write(painter, line, choice.stop.headline, font, "text")
        else:
            write(painter, line, choice.text, font, "text")
        painter.restore()


class _Popup(QFrame):
    """A field to type in, over the versions that match it."""

    def __init__(self, chooser: VersionChooser) -> None:
        super().__init__(chooser, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        self._chooser = chooser
        self._all: list[_Choice] = []
        self.text = QLineEdit(placeholderText="Type a message, author, tag, id or date…")
        self.text.setAccessibleName(f"Find a version for {chooser.accessibleName()}")
        self.choices = _Choices(self)
        self.list = QListView(uniformItemSizes=True)
        self.list.setAccessibleName("Matching versions")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMouseTracking(True)
        self.list.setModel(self.choices)
        self.list.setItemDelegate(_Delegate(self.list, self.choices))
        self.content = WithMessage(self.list)
        self.setLayout(column(self.text, (self.content, 1), margin=6, spacing=6))
        self.text.textChanged.connect(self._filter)
        self.list.entered.connect(self.list.setCurrentIndex)
        self.list.clicked.connect(self._choose)

    def offer(self, choices: list[_Choice], typed: str) -> None:
        self._all = choices
        self.text.setText(typed)
        self._filter()

    def _filter(self) -> None:
        typed = self.text.text()
        search = VersionSearch.parse(typed)
        rows = [choice for choice in self._all if choice.matches(typed, search)]
        # What is typed out in full is the likeliest to be meant.
        rows.sort(key=lambda choice: not (choice.stop and search.anything in map(str.casefold, choice.stop.tags)))
        self.choices.load(rows)
        if rows:
            self.content.explain("")
        elif search.terms:
            self.content.explain("To search by term, use the box above the list of versions.")
        else:
            total = sum(choice.stop is not None for choice in self._all)
            self.content.explain(f"Nothing matches. What you typed hides {counted(total, 'version')}.")
        current = self.choices.index(0 if typed.strip() else self._chooser.currentIndex(), 0)
        self.list.setCurrentIndex(current)
        self.list.scrollTo(current, QListView.ScrollHint.PositionAtCenter)

    def _choose(self, index: Index) -> None:
        if not index.isValid():
            return
        position = self.choices.rows[index.row()].position
        self.hide()
        self._chooser.setCurrentIndex(position)
        self._chooser.activated.emit(position)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            self.list.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.list.currentIndex())
        else:
            super().keyPressEvent(event)


class VersionChooser(QComboBox):
    """Each item's data is the id of a stop."""

    def __init__(self, name: str) -> None:
        super().__init__(minimumContentsLength=19)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setStyleSheet("QComboBox { padding: 3px 6px; }")
        # It takes more room for the message where the window has some to spare.
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMaximumWidth(_WIDEST)
        self._stops: list[Stop | None] = []
        self.popup: _Popup | None = None
        self.currentTextChanged.connect(self._explain)

    def list_stops(self, stops: Iterable[Stop], first: str = "") -> None:
        """Lists the stops in the order given, after an item without a stop if `first` gives it a text."""
        self.clear()
        self._stops = []
        if first:
            self._stops.append(None)
            self.addItem(first, None)
        for stop in stops:
            self._stops.append(stop)
            self.addItem(stop.long_title, stop.id)
        if self.popup and self.popup.isVisible():
            self.popup.offer(self._choices(), self.popup.text.text())

    def _explain(self, text: str) -> None:
        self.setToolTip(tooltip(text))

    def _choices(self) -> list[_Choice]:
        return [_Choice(position, self.itemText(position), stop) for position, stop in enumerate(self._stops)]

    def showPopup(self) -> None:
        self._open("")

    def hidePopup(self) -> None:
        if self.popup:
            self.popup.hide()
        super().hidePopup()

    def _open(self, typed: str) -> None:
        self.popup = self.popup or _Popup(self)
        room = self.screen().availableGeometry()
        size = _POPUP_SIZE.boundedTo(room.size())
        size.setHeight(min(size.height(), 110 + self.count() * (2 * self.fontMetrics().height() + 2 * _PADDING)))
        corner = self.mapToGlobal(QPoint(0, self.height()))
        corner.setX(max(room.left(), min(corner.x(), room.right() - size.width())))
        corner.setY(max(room.top(), min(corner.y(), room.bottom() - size.height())))
        colours = f"background: {theme['base'].name()}; border: 1px solid {theme['faint'].name()}"
        self.popup.setStyleSheet(f"QFrame#popup {{ {colours}; }}")
        self.popup.resize(size)
        self.popup.move(corner)
        self.popup.show()
        self.popup.offer(self._choices(), typed)
        self.popup.text.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        typed = event.text().strip()
        if typed and typed.isprintable():
            self._open(typed)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        """Ends a long message with an ellipsis, where Qt would cut it in the middle of a letter."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        control, part = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        width = self.style().subControlRect(control, option, part, self).width() - 2
        option.currentText = self.fontMetrics().elidedText(option.currentText, Qt.TextElideMode.ElideRight, width)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(control, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
