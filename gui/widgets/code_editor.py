"""A text box for queries, scripts and expressions, with colours and completion."""

from __future__ import annotations

import re
from collections.abc import Callable, Container

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QSyntaxHighlighter, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit
from shiboken6 import isValid

from ontotrail.core.query.tokens import tokens

from ..theme import theme
from .labels import fixed_font

_COLOURS = {
    "comment": "muted",
    "text": "added",
    "iri": "accent",
    "name": "accent",
    "variable": "moved",
    "number": "added",
}
_WORD_AT_END = re.compile(r"(?<![\w:?$'-])'[^']*$|[\w:?$-]+$")
_TAKING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Escape)
_SHORTEST_WORD = 2
# What to show in the list, and what to insert for it.
Offers = dict[str, str]


class _Highlighter(QSyntaxHighlighter):
    keywords: Container[str] = ()

    def highlightBlock(self, text: str) -> None:
        for token in tokens(text):
            if colour := "keyword" if token[0].lower() in self.keywords else _COLOURS.get(token.lastgroup or ""):
                self.setFormat(_units(text[: token.start()]), _units(token[0]), theme[colour])


def _units(text: str) -> int:
    """Qt counts UTF-16."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "replace")) // 2


class CodeEditor(QPlainTextEdit):
    # The word before the cursor. Answer it with `offer`.
    completion_wanted = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setFont(fixed_font())
        self._highlighter, self._offers = _Highlighter(self.document()), Offers()
        self._choices = QStringListModel(self)
        self.completer = QCompleter(self._choices, self)
        self.completer.setWidget(self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.activated.connect(self.take)
        theme.changed.connect(self._highlighter.rehighlight)

    @property
    def text(self) -> str:
        # toPlainText would turn a no-break space into a plain one.
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def replace_text(self, text: str) -> None:
        """Undo brings back what was there."""
        cursor = self.textCursor()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)

    def set_keywords(self, keywords: Container[str]) -> None:
        self._highlighter.keywords = keywords
        self._highlighter.rehighlight()

    def point_at(self, message: str) -> None:
        """Puts the cursor where an error message says."""
        if match := re.search(r"line (\d+)(?:, column (\d+))?", message):
            block = self.document().findBlockByNumber(int(match[1]) - 1)
            cursor = QTextCursor(block if block.isValid() else self.document().lastBlock())
            cursor.setPosition(cursor.position() + _units(cursor.block().text()[: int(match[2] or 1) - 1]))
            self.setTextCursor(cursor)

    def _word(self) -> str:
        cursor = self.textCursor()
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
        match = _WORD_AT_END.search(cursor.selectedText())
        return match[0] if match else ""

    def offer(self, word: str, offers: Offers) -> None:
        popup = self.completer.popup()
        if popup is None or word != self._word() or not self.isVisible():
            return
        self._offers = {shown: text for shown, text in offers.items() if text != word}
        self._choices.setStringList(list(self._offers))
        if not self._offers:
            popup.hide()
            return
        area = self.cursorRect()
        area.setWidth(min(popup.sizeHintForColumn(0) + 30, 560))
        self.completer.complete(area)
        popup.setCurrentIndex(self.completer.completionModel().index(0, 0))

    def take(self, shown: str) -> None:
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - _units(self._word()), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(self._offers.get(shown, shown))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup, is_control = self.completer.popup(), bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if popup and popup.isVisible() and event.key() in _TAKING_KEYS and not is_control:
            event.ignore()
            return
        is_asked = is_control and event.key() == Qt.Key.Key_Space
        if not is_asked:
            super().keyPressEvent(event)
        is_typed = (
            not is_control and (event.text().isprintable() or event.key() == Qt.Key.Key_Backspace) and event.text()
        )
        if is_asked or (is_typed and len(self._word()) >= _SHORTEST_WORD):
            self.completion_wanted.emit(self._word())
        elif popup and event.text():
            popup.hide()


def completing(editor: CodeEditor, read: Callable[..., None], offers: Callable[[str], Callable[[], Offers]]) -> None:
    """`offers` runs here, and the function that it returns off the painting thread."""

    def ask(word: str) -> None:
        def show(found: Offers) -> None:
            if isValid(editor):
                editor.offer(word, found)

        work = offers(word)
        read("completion", "Completing", lambda _: work(), show)

    editor.completion_wanted.connect(ask)
