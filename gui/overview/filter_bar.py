"""The strip that says to what the overview has narrowed the panels, and takes that back."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QToolButton, QWidget

from ontotrail.core.overview.values import EVERYWHERE, Place
from ontotrail.core.verbs.overview import name_of_place

from ..widgets.labels import ElidedLabel
from ..widgets.layouts import bar
from ..workspace.state import Workspace


class FilterBar(QObject):
    """Owns the strip, which is `bar`. It shows only while the filter names a place or a pick of changes."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._compared = workspace.selection
        self.text = ElidedLabel()
        self._whole_place = QToolButton()
        self._whole_place.setText("Show all of this branch")
        self._whole_place.clicked.connect(self.drop_pick)
        clear = QToolButton()
        clear.setText("Show everything  ✕")
        clear.setAccessibleName("Show everything")
        clear.clicked.connect(self._clear)
        self.bar = bar((self.text, 1), self._whole_place, clear, look="narrowed")
        self.bar.hide()
        workspace.filter_changed.connect(self._show)
        workspace.view_changed.connect(self._show)
        workspace.selection_changed.connect(self._follow_selection)

    def _show(self) -> None:
        criteria, view = self._workspace.criteria, self._workspace.view
        place = Place(criteria.subtree, criteria.family)
        parts = []
        if criteria.pick:
            parts.append(criteria.pick.title)
        if view and place != EVERYWHERE:
            name = name_of_place(view.review, place)
            parts.append(f"{name} and what lies under it" if place.entity else name.lower())
        self.text.setText(f"Showing only {', within '.join(parts)}")
        self._whole_place.setVisible(len(parts) > 1)
        self.bar.setVisible(bool(parts))

    def drop_pick(self) -> None:
        self._workspace.set_criteria(replace(self._workspace.criteria, pick=None))

    def _clear(self) -> None:
        self._workspace.set_criteria(EVERYWHERE.applied_to(self._workspace.criteria))

    def _follow_selection(self) -> None:
        """A pick is of one comparison's changes, and would hide all those of another."""
        if self._workspace.selection != self._compared:
            self._compared = self._workspace.selection
            self.drop_pick()
