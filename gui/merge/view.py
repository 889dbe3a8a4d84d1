"""The merge view. It shows an overview and the choices made, and leaves keeping them to its owner."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from ontotrail.core.merge.conflicts import Choice, ConflictKind, Take
from ontotrail.core.merge.overview import Entry, Overview
from ontotrail.core.phrases import counted, listed

from ..entity.browser import Browser
from ..theme import theme
from ..widgets import prompts as asking
from ..widgets.labels import ElidedLabel, label, varied
from ..widgets.layouts import WithMessage, bar, column, pass_focus, splitter
from ..widgets.models import DISPLAY, Index, TextTable
from ..widgets.tables import plain_table
from .pages import OUTCOMES, result_html, side_html

_OPEN = "● open"
# Each with its key, and what it will do.
_BUTTONS = {
    Take.OURS: ("Take ours", "Alt+1", "Keep what ours says here, and drop their edit"),
    Take.THEIRS: ("Take theirs", "Alt+2", "Keep what theirs says here, and drop our edit"),
    Take.BOTH: ("Take both", "Alt+3", "Make both sides' edits. For a clashing id, that makes one entity of the two"),
    Take.RENUMBER_OURS: (
        "Renumber ours…",
        "Alt+4",
        "Keep both entities, and give ours another IRI wherever it is used",
    ),
    Take.RENUMBER_THEIRS: (
        "Renumber theirs…",
        "Alt+5",
        "Keep both entities, and give theirs another IRI wherever it is used",
    ),
    Take.EDIT: ("Edit…", "Alt+6", "Write the statements yourself, in Turtle"),
    None: ("Reopen", "Alt+0", "Take the choice back"),
}


def _pane(title: QLabel, browser: Browser) -> QWidget:
    pane = QWidget()
    pane.setLayout(column(title, (browser, 1)))
    return pane


def _footnote(overview: Overview) -> str:
    merged = counted(overview.settled_count, "entity", "entities")
    if len(overview.settled) < overview.settled_count:
        merged += f", of which {len(overview.settled):,} are listed"
    sentences = [f"Merged without a conflict: {merged}."]
    if overview.notes:
        sentences.append(f"Renamed on one side: {listed(overview.notes)}.")
    for gap in overview.gaps[:2]:
        sentences.append(f"The check is undecided: {gap}.")
    if len(overview.conflicts) > 1:
        sentences.append("Select several conflicts to settle them at once.")
    return " ".join(sentences)


class _Entries(TextTable):
    def data(self, index: Index, role: int = DISPLAY) -> Any:
        _, kind, state = self.rows[index.row()]
        if role == Qt.ItemDataRole.ForegroundRole and index.column():
            if not kind:
                return theme["muted"]
            return theme["moved" if state == _OPEN else "added"]
        return super().data(index, role)


class MergeView(WithMessage):
    # All the choices as they should be, and whether the result has to be worked out before they can be shown.
    chosen = Signal(object, bool)

    def __init__(self) -> None:
        content = QWidget()
        super().__init__(content)
        self.overview: Overview | None = None
        self.choices: dict[str, Choice] = {}
        self._entries: list[Entry] = []
        # An edit that is refused is offered again as it was typed.
        self._drafts: dict[str, str] = {}
        self.model = _Entries(self, "Entity", "Conflict", "Result")
        unit = QFontMetrics(self.font()).horizontalAdvance("n")
        self.table = plain_table("Conflicts and merged entities", self.model, 22 * unit, 18 * unit)
        self.table.selectionModel().selectionChanged.connect(self._show_selection)
        self._heading = ElidedLabel()
        self._summary = label(wrap=True)
        self._notes = label(look="muted", wrap=True)
        self._heading.setFont(varied(self.font(), scale=1.2, bold=True))
        self.sides = {take: Browser(take.capitalize()) for take in (Take.BASE, Take.OURS, Take.THEIRS)}
        self._titles = {take: label(take.capitalize(), "title") for take in self.sides}
        self.result = Browser("Result")
        self.buttons = {take: self._button(take) for take in _BUTTONS}
        panes = splitter(
            Qt.Orientation.Horizontal, {_pane(self._titles[take], b): 300 for take, b in self.sides.items()}
        )
        compared = splitter(Qt.Orientation.Vertical, {panes: 330, _pane(label("Result", "title"), self.result): 220})
        top = QWidget()
        top.setLayout(column(self._heading, self._summary, margin=4, spacing=2))
        *takes, reopen = self.buttons.values()
        right, left = QWidget(), QWidget()
        right.setLayout(column(bar((top, 1)), (compared, 1), bar(*takes, None, reopen, look="footer")))
        left.setLayout(column((self.table, 1), bar((self._notes, 1), look="footer")))
        content.setLayout(column(splitter(Qt.Orientation.Horizontal, {left: 470, right: 890})))
        pass_focus(self, self.table)
        theme.changed.connect(self._show_selection)

    def _button(self, take: Take | None) -> QPushButton:
        text, keys, effect = _BUTTONS[take]
        button = QPushButton(text, autoDefault=False)
        button.setShortcut(keys)
        button.setToolTip(f"{effect} ({keys})")
        button.clicked.connect(partial(self._take, take))
        return button

    @property
    def open_count(self) -> int:
        return sum(entry.id not in self.choices for entry in self.overview.conflicts) if self.overview else 0

    @property
    def state(self) -> str:
        if self.overview is None:
            return ""
        if self.open_count:
            return f"{self.open_count:,} of {counted(len(self.overview.conflicts), 'conflict')} open."
        return "All conflicts are settled." if self.overview.conflicts else "There are no conflicts."

    def name_sides(self, ours: str, theirs: str) -> None:
        self._titles[Take.OURS].setText(f"Ours  ·  {ours}")
        self._titles[Take.THEIRS].setText(f"Theirs  ·  {theirs}")

    def wait(self, text: str) -> None:
        self.overview = None
        self.explain(text)

    def show_overview(self, overview: Overview, choices: dict[str, Choice]) -> None:
        is_first = self.overview is None
        current = 0 if is_first else max(self.table.currentIndex().row(), 0)
        self.overview, self.choices, self._entries = overview, choices, overview.conflicts + overview.settled
        self.model.load([self._row(entry) for entry in self._entries])
        self._notes.setText(_footnote(overview))
        self.explain("" if self._entries else "This merge changes no statement of ours.")
        if is_first and self.isVisible():
            self.table.setFocus()
        if not self.step(1, current - 1) and self._entries:
            self._select(min(current, len(self._entries) - 1))

    def _row(self, entry: Entry) -> tuple[str, str, str]:
        if entry.id is None:
            return entry.name, "", entry.summary
        choice = self.choices.get(entry.id)
        return entry.name, str(entry.kind), f"✓ {OUTCOMES[choice.take]}" if choice else _OPEN

    def _select(self, position: int) -> None:
        flags = QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows
        self.table.selectionModel().setCurrentIndex(self.model.index(position, 0), flags)

    def step(self, direction: int, start: int | None = None) -> bool:
        """Goes to the next or previous conflict that is open, if there is one."""
        if start is None:
            start = self.table.currentIndex().row()
        count = len(self._entries)
        for position in ((start + direction * distance) % count for distance in range(1, count + 1)):
            if (id_ := self._entries[position].id) and id_ not in self.choices:
                self._select(position)
                return True
        return False

    def _selected(self) -> list[Entry]:
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        return [self._entries[row] for row in rows]

    def _show_selection(self) -> None:
        selected = self._selected()
        conflicts = [entry for entry in selected if entry.id]
        for take, button in self.buttons.items():
            button.setEnabled(len(conflicts) == 1 if take is Take.EDIT else bool(conflicts))
            if take not in (Take.OURS, None) and any(entry.kind is ConflictKind.LOCKED for entry in conflicts):
                button.setEnabled(False)
            if take in (Take.BOTH, Take.EDIT) and any(entry.kind is ConflictKind.UNREADABLE for entry in conflicts):
                button.setEnabled(False)
            if take and take.renumbers:
                button.setVisible(bool(conflicts) and all(entry.free_iri for entry in conflicts))
        self.buttons[None].setEnabled(any(entry.id in self.choices for entry in conflicts))
        if selected:
            entry = selected[0]
            heading = entry.name
            if len(selected) > 1:
                heading += f" and {len(selected) - 1:,} more"
            self._heading.setText(heading)
            self._summary.setText(
                f"{entry.summary}." if entry.id else f"It merges by itself, with edits {entry.summary}."
            )
            for take, browser in self.sides.items():
                browser.show_html(entry.iri, side_html(entry, take))
            self.result.show_html(entry.iri, result_html(entry, self.choices.get(entry.id or "")))

    def _take(self, take: Take | None, _checked: bool = False) -> None:
        conflicts = {entry.id: entry for entry in self._selected() if entry.id}
        (id_, entry), *others = conflicts.items()
        earlier = self.choices.get(id_)
        typed = earlier.text if earlier and earlier.take is take else ""

        def choose(text: str = "") -> None:
            text = "" if text == entry.free_iri else text
            kept = {key: choice for key, choice in self.choices.items() if key not in conflicts}
            made = dict.fromkeys(conflicts, Choice(take, text)) if take else {}
            self.chosen.emit(kept | made, take is Take.EDIT or bool(text or typed))

        if take is Take.EDIT:
            self._draft(id_, f"What the merged version should say here of {entry.name}", typed or entry.turtle, choose)
        elif take and take.renumbers and not others:
            asking.ask_line(
                self,
                "Renumber",
                f"The new IRI for {entry.name} in {take.partition('-')[2]}",
                typed or entry.free_iri,
                choose,
            )
        else:
            choose()

    def _draft(self, id_: str, prompt: str, text: str, choose: asking.Answered) -> None:
        def keep(written: str) -> None:
            self._drafts[id_] = written
            choose(written)

        asking.ask_text(self, "Edit", prompt, self._drafts.get(id_, text), keep)
