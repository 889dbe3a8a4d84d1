"""Colours, the style sheet and icons, in light and dark."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from ontotrail.core.review.changes import Grade

from . import settings

GRADE_COLOURS = {Grade.BREAKING: "removed", Grade.COMPATIBLE: "added", Grade.EDITORIAL: "muted"}
CHOICES = ("system", "light", "dark")
# Each has its light value, then its dark one.
_COLOURS = {
    "window": ("#f4f5f7", "#1b1e24"),
    "base": ("#ffffff", "#22262e"),
    "raised": ("#eef0f4", "#2b303a"),
    "border": ("#d8dce3", "#383e4a"),
    "text": ("#1d2330", "#e4e7ed"),
    "muted": ("#5f6878", "#9ba4b4"),
    "faint": ("#a6adba", "#626b7b"),
    "accent": ("#2f62d8", "#7ba4ff"),
    "on_accent": ("#ffffff", "#10131a"),
    "selection": ("#dfe9fd", "#2e3f63"),
    "keyword": ("#8a3ab9", "#d2a0f5"),
    "added": ("#17753c", "#62cf8b"),
    "added_fill": ("#e7f7ec", "#20372c"),
    "added_word": ("#b2e8c3", "#2a6041"),
    "removed": ("#bd2c36", "#ff8a8f"),
    "removed_fill": ("#fdedee", "#3d282d"),
    "removed_word": ("#f9c3c7", "#77353c"),
    "moved": ("#985a00", "#f2b859"),
    "moved_fill": ("#fff3dc", "#3c3322"),
    "modified": ("#2a5ec4", "#8ab2ff"),
    "modified_fill": ("#e9f0fe", "#263149"),
    # The words that differ in a merge, which are neither struck through nor underlined.
    "modified_word": ("#bcd2fb", "#35508a"),
    "new_word": ("#b2e8c3", "#2a6041"),
    "former_word": ("#fbd9db", "#5c3339"),
    "inferred_fill": ("#f7f0fc", "#2f2940"),
    "heat": ("#ffab5e", "#a8501c"),
    "unchanged": ("#a6adba", "#626b7b"),
    "unchanged_fill": ("#f7f8fa", "#282d36"),
}
_STYLE = Template("""
QToolBar { border: none; border-bottom: 1px solid $border; padding: 4px 6px; spacing: 4px; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 3px 5px; }
QToolButton:hover { background: $raised; border-color: $border; }
QToolButton:focus { border-color: $accent; }
QToolButton:checked { background: $selection; border-color: $accent; }
QToolButton::menu-indicator { image: none; }
QPushButton { background: $base; border: 1px solid $border; border-radius: 5px; padding: 5px 14px; }
QPushButton:hover, QPushButton:focus { border-color: $accent; }
QPushButton:default { background: $accent; border-color: $accent; color: $on_accent; }
QPushButton:checked { background: $selection; border-color: $accent; }
QPushButton:disabled { background: $raised; border-color: $border; color: $faint; }
QLineEdit, QPlainTextEdit { background: $base; border: 1px solid $border; border-radius: 5px; padding: 3px 5px; }
QLineEdit:focus, QPlainTextEdit:focus { border-color: $accent; }
QSplitter::handle { background: $border; }
QTabWidget::pane { border: none; border-top: 1px solid $border; }
QTabBar::tab { border: none; border-bottom: 2px solid transparent; color: $muted; padding: 7px 10px; }
QTabBar::tab:selected { border-bottom-color: $accent; color: $text; }
QTabBar QToolButton { background: $raised; padding: 0; }
QCheckBox::indicator:unchecked, QListWidget::indicator:unchecked { background: $base; border: 1px solid $faint;
    border-radius: 2px; }
QRadioButton::indicator:unchecked { background: $base; border: 1px solid $faint; border-radius: 7px; }
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked { width: 12px; height: 12px; }
QTabBar::tab:hover { color: $text; }
QHeaderView::section { background: $base; border: none; border-bottom: 1px solid $border; color: $muted;
    padding: 4px 8px; }
QScrollBar { background: $base; border: none; }
QScrollBar:vertical { width: 11px; }
QScrollBar:horizontal { height: 11px; }
QScrollBar::handle { background: $faint; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QStatusBar { border-top: 1px solid $border; }
QStatusBar::item { border: none; }
QProgressBar { background: $border; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QToolTip { background: $base; border: 1px solid $border; color: $text; padding: 4px; }
QTableView[look="list"] { outline: 0; }
QTableView[look="list"]::item { border: none; padding: 0 5px; }
QTableView[look="list"]::item:selected { background: $selection; }
*[look="filled"] { background: $base; }
*[look="muted"] { color: $muted; }
*[look="error"] { color: $removed; }
*[look="empty"] { background: $base; color: $muted; padding: 24px; }
*[look="title"] { border-bottom: 1px solid $border; color: $muted; font-weight: 600; padding: 8px 8px 8px 6px; }
*[look="heading"] { border-bottom: 1px solid $border; padding: 2px 6px 2px 9px; min-height: 26px; }
*[look="heading"] QLabel { color: $muted; font-weight: 600; }
*[look="bar"] { background: $base; border-bottom: 1px solid $border; }
*[look="footer"] { background: $base; border-top: 1px solid $border; }
*[look="warning"] { color: $moved; font-weight: 600; padding: 0 5px; }
*[look="banner"] { background: $moved_fill; border-bottom: 1px solid $border; }
*[look="narrowed"] { background: $selection; border-bottom: 1px solid $border; }
*[look="card"] { background: $base; border: 1px solid $border; border-radius: 8px; padding: 0; }
*[look="card"]:hover, *[look="card"]:focus { border-color: $accent; }
""")
# The roles in Qt's palette that each colour has.
_PALETTE = {
    "window": ("Window",),
    "base": ("Base", "Button", "ToolTipBase", "Light"),
    "raised": ("AlternateBase", "Midlight"),
    "border": ("Mid", "Dark", "Shadow"),
    "text": ("WindowText", "Text", "ButtonText", "ToolTipText", "HighlightedText"),
    "muted": ("PlaceholderText",),
    "selection": ("Highlight",),
    "accent": ("Link", "Accent"),
}


def _application() -> QApplication:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application


class Theme(QObject):
    """The colours in use, by name: `theme["accent"]`."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choice = ""
        self.is_dark = False
        self._light = {name: QColor(light) for name, (light, _) in _COLOURS.items()}
        self._dark = {name: QColor(dark) for name, (_, dark) in _COLOURS.items()}
        self._colours = self._light

    def __getitem__(self, name: str) -> QColor:
        return self._colours[name]

    def recall(self) -> None:
        """Chooses the theme that was chosen last."""
        choice = settings.recall("theme", "system")
        self.choose(choice if choice in CHOICES else "system")

    def choose(self, choice: str) -> None:
        """Applies one of `CHOICES`."""
        if not self.choice:
            QApplication.setStyle("Fusion")
            QApplication.styleHints().colorSchemeChanged.connect(self._apply)
        if choice != self.choice:
            self.choice = choice
            self._apply()

    def _apply(self) -> None:
        if self.choice == "system":
            self.is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        else:
            self.is_dark = self.choice == "dark"
        self._colours = self._dark if self.is_dark else self._light
        _application().setPalette(self._palette())
        _application().setStyleSheet(_STYLE.substitute({name: self[name].name() for name in _COLOURS}))
        self.changed.emit()

    def _palette(self) -> QPalette:
        palette = QPalette()
        for name, roles in _PALETTE.items():
            for role in roles:
                palette.setColor(QPalette.ColorRole[role], self[name])
        for role in _PALETTE["text"]:
            palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], self["faint"])
        return palette

    @contextmanager
    def unstyled(self) -> Iterator[None]:
        """Lifts the style sheet while many widgets are put together.

        Under a style sheet, each widget is styled again whenever one above it gets a parent.
        """
        application = _application()
        sheet = application.styleSheet()
        application.setStyleSheet("")
        try:
            yield
        finally:
            application.setStyleSheet(sheet)

    def icon(self, name: str, colour: str = "text", *, is_large: bool = False) -> QIcon:
        return _icon(name, self[colour].name(), largest=128 if is_large else 54)


@cache
def _icon(name: str, colour: str, largest: int) -> QIcon:
    svg = (files("ontotrail.resources") / "icons" / f"{name}.svg").read_text(encoding="utf-8")
    renderer = QSvgRenderer(svg.replace("currentColor", colour).encode())
    icon = QIcon()
    for size in (18, 36, largest):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        icon.addPixmap(pixmap)
    return icon


theme = Theme()
