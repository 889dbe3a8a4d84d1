"""The counts above the Changes table, each of which is a filter, and the menu with the other filters."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from ontotrail.core.review.changes import ChangeKind, Grade
from ontotrail.core.review.filters import Criteria

from ..theme import GRADE_COLOURS, theme
from ..widgets.labels import menu_text
from ..workspace.state import Workspace
from .rows import Totals

_MOST_NAMESPACES = 15


def _toggled(criteria: Criteria, key: Grade | ChangeKind) -> Criteria:
    if isinstance(key, Grade):
        return replace(criteria, grades=criteria.grades ^ {key})
    return replace(criteria, kinds=criteria.kinds ^ {key})


class Counts(QWidget):
    """Shows as many as fit. The Filter menu has them all."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._totals: Totals | None = None
        self.chips: dict[Grade | ChangeKind, QToolButton] = {key: QToolButton(self) for key in (*Grade, *ChangeKind)}
        for key, chip in self.chips.items():
            chip.setCheckable(True)
            chip.hide()
            chip.setToolTip("Show only these")
            chip.clicked.connect(partial(self._toggle, key))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        theme.changed.connect(self._tint)
        self._tint()

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + 9)

    def _tint(self) -> None:
        for grade, colour in GRADE_COLOURS.items():
            self.chips[grade].setStyleSheet(f"QToolButton {{ color: {theme[colour].name()}; font-weight: 600; }}")

    def _toggle(self, key: Grade | ChangeKind, _checked: bool = False) -> None:
        self._workspace.set_criteria(_toggled(self._workspace.criteria, key))

    def show_totals(self, totals: Totals | None) -> None:
        self._totals, x = totals, 0
        active = self._workspace.criteria.grades | self._workspace.criteria.kinds
        for key, chip in self.chips.items():
            count = totals.counts[key] if totals else 0
            if is_shown := bool(count or key in active) and x < self.width():
                chip.setText(f"{count:,} {key.replace('-', ' ')}")
                chip.setChecked(key in active)
                width = chip.fontMetrics().horizontalAdvance(chip.text()) + 16
                chip.setGeometry(x, 0, width, self.height())
                x += width + 1
            chip.setVisible(is_shown and x <= self.width())

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_totals(self._totals)


class FilterButton(QToolButton):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._workspace = workspace
        self.totals: Totals | None = None
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self.fill)
        self.setMenu(self._menu)
        self.setAccessibleName("Filters")
        workspace.filter_changed.connect(self._name)
        self._name()

    def _name(self) -> None:
        self.setText("Filtered ▾" if replace(self._workspace.criteria, text="") else "Filter ▾")

    def _offer(self, menu: QMenu, text: str, is_on: bool, wanted: Criteria) -> None:
        action = menu.addAction(menu_text(text), partial(self._workspace.set_criteria, wanted))
        action.setCheckable(True)
        action.setChecked(is_on)

    def _offer_value(self, menu: QMenu, text: str, name: str, value: Any) -> None:
        criteria = self._workspace.criteria
        is_on = getattr(criteria, name) == value
        self._offer(menu, text, is_on, replace(criteria, **{name: getattr(Criteria(), name) if is_on else value}))

    def fill(self) -> None:
        workspace, menu, criteria = self._workspace, self._menu, self._workspace.criteria
        menu.clear()
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        counts, active = self.totals.counts if self.totals else {}, criteria.grades | criteria.kinds
        for key in (*Grade, *ChangeKind):
            if counts.get(key) or key in active:
                text = f"{key.replace('-', ' ').capitalize()} ({counts.get(key, 0):,})"
                self._offer(menu, text, key in active, _toggled(criteria, key))
            if key is Grade.EDITORIAL:
                menu.addSeparator()
        menu.addSeparator()
        spaces = menu.addMenu("Namespace")
        for namespace, count in self.totals.namespaces.most_common(_MOST_NAMESPACES) if self.totals else ():
            self._offer_value(spaces, f"{namespace} ({count:,})", "namespace", namespace)
        spaces.setEnabled(not spaces.isEmpty())
        for entity in dict.fromkeys(filter(None, (criteria.subtree, workspace.entity))) if workspace.view else ():
            assert workspace.view
            self._offer_value(menu, f"Under {workspace.view.names(entity)}", "subtree", entity)
        if not (criteria.subtree or workspace.entity):
            menu.addAction("Under the selected entity").setEnabled(False)
        self._offer_value(menu, "With a warning", "only_warned", True)
        self._offer_value(menu, "Not reviewed yet", "only_unreviewed", True)
        menu.addSeparator()
        menu.addAction("Show all changes", partial(workspace.set_criteria, Criteria())).setEnabled(bool(criteria))
