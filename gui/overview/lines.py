"""The overview's first lines: a count, what it counts, and its most telling parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from ontotrail.core.overview.values import Line, Tone
from ontotrail.core.review.changes import Change
from ontotrail.core.review.filters import Pick

from ..widgets.labels import varied
from .links import TONE_COLOURS, Link, LinkRow

_URGENT = (Tone.BREAKING, Tone.WARNING, Tone.SAME)


def row_height(widget: QWidget) -> int:
    return widget.fontMetrics().height() + 7


class Lines(QWidget):
    """Shows lines in three columns. `show_rows` is called with the changes of whatever is clicked."""

    def __init__(self, lines: Sequence[Line], show_rows: Callable[[Pick], object]) -> None:
        super().__init__()
        self.lines = lines
        self._show_rows = show_rows
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(8)
        grid.setColumnMinimumWidth(2, 6)
        grid.setColumnStretch(3, 1)
        for position, line in enumerate(lines):
            grid.setRowMinimumHeight(position, row_height(self))
            grid.addWidget(self._count(line), position, 0, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self._words(line), position, 1)
            grid.addWidget(self._parts(line), position, 3)

    def _leading_to(self, title: str, changes: Sequence[Change]) -> Callable[[], object] | None:
        return partial(self._show_rows, Pick(title, changes)) if changes else None

    def _count(self, line: Line) -> Link:
        figure = "=" if line.count is None else f"{line.count:,}"
        link = Link(figure, self._leading_to(line.title, line.changes), TONE_COLOURS[line.tone])
        link.setFont(varied(link.font(), scale=1.12, bold=True))
        link.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        link.setToolTip("")
        return link

    def _words(self, line: Line) -> Link:
        colour = TONE_COLOURS[line.tone] if line.tone in _URGENT else "text"
        link = Link(line.words, self._leading_to(line.title, line.changes), colour, bold=line.tone in _URGENT)
        link.setAccessibleName(line.title)
        link.setToolTip("")
        return link

    def _parts(self, line: Line) -> LinkRow:
        links = []
        for part in line.parts:
            links.append(Link(part.text, self._leading_to(f"{line.words}: {part.text}", part.changes), "muted"))
        return LinkRow(links, has_more=line.has_more)
