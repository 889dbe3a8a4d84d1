"""Rows and columns in one call."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from .labels import label

# None is a stretch, and a pair gives a part its share of the spare room.
Part = QWidget | QLayout | tuple[QWidget, int] | None


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        elif isinstance(part, tuple):
            layout.addWidget(*part)
        else:
            layout.addWidget(part)


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, parts, margin, spacing)
    return layout


def column(*parts: Part, margin: int = 0, spacing: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, parts, margin, spacing)
    return layout


def bar(*parts: Part, look: str = "bar") -> QFrame:
    """Returns a row on a strip of its own, such as the one above a table."""
    frame = QFrame()
    frame.setProperty("look", look)
    layout = row(*parts, spacing=4)
    layout.setContentsMargins(8, 4, 6, 4)
    frame.setLayout(layout)
    return frame


class _FocusPasser(QObject):
    def __init__(self, container: QWidget, target: QWidget) -> None:
        super().__init__(container)
        self._target = target
        container.installEventFilter(self)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._target.setFocus()
        return False


def pass_focus(container: QWidget, target: QWidget) -> None:
    """Hands on a container's focus. Qt's own focus proxy would send the Tab key round in circles inside it."""
    _FocusPasser(container, target)


class WithMessage(QStackedWidget):
    """Shows a widget, or says why there is nothing to show."""

    def __init__(self, content: QWidget) -> None:
        super().__init__()
        self.message = label(look="empty")
        self.addWidget(content)
        self.addWidget(self.message)
        pass_focus(self, content)

    def explain(self, text: str) -> None:
        """Shows a text in place of the widget. An empty text brings the widget back."""
        self.message.setText(text)
        self.setCurrentIndex(1 if text else 0)


def splitter(orientation: Qt.Orientation, parts: dict[QWidget, int], stretching: QWidget | None = None) -> QSplitter:
    """Takes each part with its first size. Spare room goes to `stretching`, or else to all."""
    widget = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    for position, part in enumerate(parts):
        widget.addWidget(part)
        widget.setStretchFactor(position, part is stretching)
    widget.setSizes(list(parts.values()))
    return widget


def retitle(tabs: QTabWidget, position: int, name: str, count: int) -> None:
    """Gives a tab its name, with a count unless that is zero."""
    title = name
    if count:
        title += f" ({count:,})"
    # Even the same title would have the whole window laid out again.
    if title != tabs.tabText(position):
        tabs.setTabText(position, title)


def start_size(dialog: QWidget, width: int, height: int) -> None:
    """Sizes a dialog, to no more than fits the screen."""
    dialog.resize(QSize(width, height).boundedTo(dialog.screen().availableSize() * 0.92))
