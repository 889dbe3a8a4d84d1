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
from .labels import fixed_font, qt_length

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
            colour = _COLOURS.get(token.lastgroup or "")
            if token[0].lower() in self.keywords:
                colour = "keyword"
            if colour:
                self.setFormat(qt_length(text[: token.start()]), qt_length(token[0]), theme[colour])


class CodeEditor(QPlainTextEdit):
    """An editor that colours its text, and lists the completions that it is offered."""

    # The word before the cursor. Answer it with `offer`.
    completion_wanted = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setFont(fixed_font())
        self._highlighter = _Highlighter(self.document())
        self._offers = Offers()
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
        """Replaces all the text, in such a way that Undo brings it back."""
        cursor = self.textCursor()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)

    def set_keywords(self, keywords: Container[str]) -> None:
        self._highlighter.keywords = keywords
        self._highlighter.rehighlight()

    def point_at(self, message: str) -> None:
        """Puts the cursor where an error message says."""
        match = re.search(r"line (\d+)(?:, column (\d+))?", message)
        if match is None:
            return
        line = int(match[1])
        column = int(match[2] or 1)
        block = self.document().findBlockByNumber(line - 1)
        if not block.isValid():
            block = self.document().lastBlock()
        cursor = QTextCursor(block)
        cursor.setPosition(cursor.position() + qt_length(block.text()[: column - 1]))
        self.setTextCursor(cursor)

    def _word_before_cursor(self) -> str:
        cursor = self.textCursor()
        cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
        match = _WORD_AT_END.search(cursor.selectedText())
        return match[0] if match else ""

    def offer(self, word: str, offers: Offers) -> None:
        """Lists the completions of a word, unless the user has typed on since they were asked for."""
        popup = self.completer.popup()
        if popup is None or word != self._word_before_cursor() or not self.isVisible():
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
        """Replaces the word before the cursor with the chosen completion."""
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - qt_length(self._word_before_cursor()), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(self._offers.get(shown, shown))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completer.popup()
        is_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if popup and popup.isVisible() and event.key() in _TAKING_KEYS and not is_control:
            # These keys are the list's.
            event.ignore()
            return
        is_asked = is_control and event.key() == Qt.Key.Key_Space
        if not is_asked:
            super().keyPressEvent(event)
        changes_text = event.text().isprintable() or event.key() == Qt.Key.Key_Backspace
        is_typed = bool(event.text()) and changes_text and not is_control
        if is_asked or (is_typed and len(self._word_before_cursor()) >= _SHORTEST_WORD):
            self.completion_wanted.emit(self._word_before_cursor())
        elif popup and event.text():
            popup.hide()


def completing(editor: CodeEditor, read: Callable[..., None], offers: Callable[[str], Callable[[], Offers]]) -> None:
    """Gives an editor completions. `offers` runs at once, and the function that it returns runs as a task."""

    def ask(word: str) -> None:
        def show(found: Offers) -> None:
            if isValid(editor):
                editor.offer(word, found)

        work = offers(word)
        read("completion", "Completing", lambda _: work(), show)

    editor.completion_wanted.connect(ask)
