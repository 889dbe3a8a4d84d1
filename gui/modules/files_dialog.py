"""Shows which of a folder's files are proposed as the ontology, open to correction."""

from __future__ import annotations

from functools import partial
from pathlib import Path, PurePosixPath

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QPlainTextEdit, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from ontotrail.core.model.names import one_line, printable
from ontotrail.core.verbs.choose_files import SETTINGS_FILE, Kind, Proposal, corrected

from ..greyed import grey_widget, unless
from ..theme import theme
from ..widgets.dialogs import buttons
from ..widgets.labels import ElidedLabel, fixed_font, label, tooltip, varied
from ..widgets.layouts import column, row, start_size

FILE, ROLE, REASON = range(3)
_MOST_DOUBTS = 4
# With more files than this, only the folders that hold files of several kinds start open.
_MOST_LISTED_OPEN = 40
_ROLES = {
    Kind.SOURCE: ("Source", "added"),
    Kind.CONTEXT: ("Context", "modified"),
    Kind.RELEASE: ("Left out: release", "muted"),
    Kind.EXAMPLE: ("Left out: example", "muted"),
    Kind.TEST: ("Left out: test", "muted"),
    Kind.OTHER: ("Left out", "muted"),
}
_BUTTONS = {
    Kind.SOURCE: ("&Source", "Part of the ontology: saved, compared and merged"),
    Kind.CONTEXT: ("Conte&xt", "Supplies names and hierarchy, and stays out of diffs and merges"),
    Kind.OTHER: ("&Leave out", "Not read at all"),
}


class FilesDialog(QDialog):
    """Once it is accepted, `proposal` is the user's choice, and `writes` says whether to write it down."""

    def __init__(
        self,
        parent: QWidget,
        folder: Path,
        proposal: Proposal,
        verb: str = "Use these files",
        *,
        may_write: bool = True,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose the files")
        self.proposal = self._proposed = proposal
        self._may_write = may_write
        self._choices: dict[str, Kind] = {}
        # For each row, the files that it stands for.
        self._paths: dict[QTreeWidgetItem, list[str]] = {}

        self.summary = label(wrap=True)
        self.summary.setFont(varied(self.font(), bold=True))
        self.doubts = label(printable("\n".join(proposal.doubts[:_MOST_DOUBTS])), "warning", wrap=True)
        self.doubts.setHidden(not proposal.doubts)
        self.tree = self._make_tree()
        self._role_buttons = [self._role_button(kind) for kind in _BUTTONS]
        self.patterns = QPlainTextEdit(readOnly=True, tabChangesFocus=True, placeholderText="Every file is a source.")
        self.patterns.setAccessibleName("The choice as patterns")
        self.patterns.setFont(fixed_font())
        self.patterns.setFixedHeight(self.patterns.fontMetrics().height() * 5 + 18)
        self.write = QCheckBox(f"&Write this to {SETTINGS_FILE}, so that your team and the command line use it too")
        self.write.setChecked(proposal.has_settings_file or not proposal.takes_everything)
        if proposal.has_settings_file:
            grey_widget(self.write, f"This folder has {SETTINGS_FILE}, which outranks any choice that is not in it.")
        box, self.accept_button = buttons(self, verb)

        choosing = row(label("Make the selected files"), *self._role_buttons, None)
        place = ElidedLabel(str(folder), "muted")
        parts = (self.summary, place, self.doubts, (self.tree, 1), choosing, self.patterns, self.write, box)
        self.setLayout(column(*parts, margin=14, spacing=8))
        self.write.setHidden(not may_write)
        start_size(self, 900, 640)
        self._fill_tree()
        self._show_proposal()
        self._enable_buttons()
        self.tree.setFocus()

    @property
    def writes(self) -> bool:
        is_written = self._proposed.has_settings_file and self._proposed.is_settled and self.proposal is self._proposed
        return self._may_write and self.write.isChecked() and not is_written

    def _make_tree(self) -> QTreeWidget:
        tree = QTreeWidget()
        tree.setUniformRowHeights(True)
        tree.setAccessibleName("Files")
        tree.setStyleSheet("QTreeView::item { padding: 2px; }")
        tree.setHeaderLabels(["File", "Role", "Why"])
        tree.setColumnWidth(FILE, 310)
        tree.setColumnWidth(ROLE, 130)
        tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        tree.itemSelectionChanged.connect(self._enable_buttons)
        return tree

    def _role_button(self, kind: Kind) -> QPushButton:
        text, explanation = _BUTTONS[kind]
        button = QPushButton(text, autoDefault=False)
        button.setToolTip(explanation)
        button.clicked.connect(partial(self._choose, kind))
        return button

    def _fill_tree(self) -> None:
        items = {PurePosixPath(): self.tree.invisibleRootItem()}
        for path in self.proposal.files:
            file = PurePosixPath(path)
            for place in (*reversed(file.parents[:-1]), file):
                if place not in items:
                    name = place.name if place == file else f"{place.name}/"
                    items[place] = QTreeWidgetItem(items[place.parent], [one_line(name)])
                self._paths.setdefault(items[place], []).append(path)
        is_short = len(self.proposal.files) <= _MOST_LISTED_OPEN
        for item, paths in self._paths.items():
            item.setExpanded(is_short or len({self.proposal.files[path].kind for path in paths}) > 1)

    def _enable_buttons(self) -> None:
        for button in self._role_buttons:
            grey_widget(button, unless(self.tree.selectedItems(), "Select files or folders first."))

    def _choose(self, kind: Kind, _checked: bool = False) -> None:
        for item in self.tree.selectedItems():
            self._choices |= dict.fromkeys(self._paths[item], kind)
        self.proposal = corrected(self._proposed, self._choices)
        self._show_proposal()

    def _show_proposal(self) -> None:
        proposal = self.proposal
        for item, paths in self._paths.items():
            kinds = {proposal.files[path].kind for path in paths}
            reasons = {proposal.files[path].reason for path in paths}
            text, colour = _ROLES[kinds.pop()] if len(kinds) == 1 else ("Mixed", "faint")
            reason = printable(reasons.pop()) if len(reasons) == 1 else ""
            item.setText(ROLE, text)
            item.setForeground(ROLE, theme[colour])
            item.setText(REASON, reason)
            item.setToolTip(REASON, tooltip(reason))
            item.setData(REASON, Qt.ItemDataRole.ForegroundRole, theme["muted"])
        has_sources = bool(proposal.paths(Kind.SOURCE))
        self.summary.setText(f"{proposal.summary()}." if has_sources else "At least one file must be a source.")
        grey_widget(self.accept_button, unless(has_sources, "At least one file must be part of the ontology."))
        self.patterns.setPlainText(printable(proposal.selection.text().strip()))
