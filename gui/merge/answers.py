"""The row of buttons that settle the selected conflicts. Each says what it will do."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeySequence, QPainter, QPaintEvent, QShortcut
from PySide6.QtWidgets import QFrame, QPushButton, QSizePolicy, QStyle, QStyleOptionButton

from ontotrail.core.merge.conflicts import Take
from ontotrail.core.merge.sheets import Answer

from ..widgets.labels import label, menu_text, tooltip
from ..widgets.layouts import row

_MOST_ANSWERS = 7
# What the style sheet puts around a button's text.
_BUTTON_PADDING = 28


class AnswerButton(QPushButton):
    """A button whose text may be the user's. It is shortened to fit, and never widens its window."""

    def __init__(self) -> None:
        super().__init__(autoDefault=False)
        self._caption = ""
        # A button's own shortcut clicks only after a delay, by when the button may stand for another answer.
        self._shortcut = QShortcut(self)
        self._shortcut.setAutoRepeat(False)
        self._shortcut.activated.connect(self.click)

    def describe(self, caption: str, effect: str, keys: str) -> None:
        self._caption = caption
        self.setText(menu_text(caption))
        self._shortcut.setKey(QKeySequence(keys))
        self.setToolTip(tooltip(f"{effect} ({keys})"))

    def nextCheckState(self) -> None:
        """Leaves the mark alone at a click, since the choice may yet be refused or cancelled."""

    def minimumSizeHint(self) -> QSize:
        hint = super().minimumSizeHint()
        return QSize(min(hint.width(), 70), hint.height())

    def paintEvent(self, _event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        room = self.width() - _BUTTON_PADDING
        option.text = menu_text(self.fontMetrics().elidedText(self._caption, Qt.TextElideMode.ElideRight, room))
        with QPainter(self) as painter:
            self.style().drawControl(QStyle.ControlElement.CE_PushButton, option, painter, self)


class AnswerBar(QFrame):
    """Offers some answers, with the keys Alt+1, Alt+2 and so on."""

    answered = Signal(object)
    reopened = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("look", "footer")
        self._answers: Sequence[Answer] = ()
        self.buttons: list[AnswerButton] = []
        for position in range(_MOST_ANSWERS):
            button = AnswerButton()
            button.setCheckable(True)
            button.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
            button.clicked.connect(partial(self._answer, position))
            self.buttons.append(button)
        self._note = label("No one answer fits all of these conflicts.", "muted")
        self._reopen = AnswerButton()
        self._reopen.describe("Reopen", "Take the choice back, and decide later", "Alt+0")
        self._reopen.clicked.connect(self.reopened)
        self.setLayout(row(self._note, *self.buttons, None, self._reopen, margin=8))

    def offer(self, answers: Sequence[Answer], chosen: Collection[Take | None]) -> None:
        """`chosen` holds how each selected conflict is settled, or None. An answer that all have is marked."""
        self._answers = answers
        for number, (button, answer) in enumerate(zip(self.buttons, answers, strict=False), 1):
            button.describe(answer.label, answer.effect, f"Alt+{number}")
            button.setChecked(set(chosen) == {answer.take})
        for position, button in enumerate(self.buttons):
            button.setVisible(position < len(answers))
        self._note.setVisible(not answers)
        self._reopen.setVisible(any(chosen))

    def _answer(self, position: int, _checked: bool = False) -> None:
        self.answered.emit(self._answers[position])
