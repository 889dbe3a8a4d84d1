"""The counts above the Changes table, each of which is a filter, and the menu with the other filters."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from ontotrail.core.model.names import printable
from ontotrail.core.review.changes import ChangeKind, Grade
from ontotrail.core.review.filters import Criteria

from ..greyed import MenuReasons, grey_item, no_entity, unless
from ..theme import GRADE_COLOURS, theme
from ..widgets.labels import menu_text
from ..workspace.state import Workspace
from .rows import Totals

_Category: TypeAlias = Grade | ChangeKind
_MOST_NAMESPACES = 15
_CHIP_PADDING = 16


def _is_chosen(criteria: Criteria, category: _Category) -> bool:
    return category in criteria.grades or category in criteria.kinds


def _toggled(criteria: Criteria, category: _Category) -> Criteria:
    if isinstance(category, Grade):
        return replace(criteria, grades=criteria.grades ^ {category})
    return replace(criteria, kinds=criteria.kinds ^ {category})


def _count(totals: Totals | None, category: _Category) -> int:
    if totals is None:
        return 0
    return totals.counts[category]


def _words(category: _Category) -> str:
    return category.replace("-", " ")


class Counts(QWidget):
    """A row of buttons, one for each grade and kind of change. It shows as many as fit; the Filter menu has all."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._totals: Totals | None = None
        self.chips: dict[_Category, QToolButton] = {}
        for category in (*Grade, *ChangeKind):
            chip = QToolButton(self)
            chip.setCheckable(True)
            chip.hide()
            chip.setToolTip("Show only these")
            chip.clicked.connect(partial(self._toggle, category))
            self.chips[category] = chip
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        theme.changed.connect(self._tint)
        self._tint()

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + 9)

    def _tint(self) -> None:
        for grade, colour in GRADE_COLOURS.items():
            self.chips[grade].setStyleSheet(f"QToolButton {{ color: {theme[colour].name()}; font-weight: 600; }}")

    def _toggle(self, category: _Category, _checked: bool = False) -> None:
        self._workspace.set_criteria(_toggled(self._workspace.criteria, category))

    def show_totals(self, totals: Totals | None) -> None:
        self._totals = totals
        left = 0
        for category, chip in self.chips.items():
            count = _count(totals, category)
            is_chosen = _is_chosen(self._workspace.criteria, category)
            if not (count or is_chosen) or left >= self.width():
                chip.hide()
                continue
            chip.setText(f"{count:,} {_words(category)}")
            chip.setChecked(is_chosen)
            width = chip.fontMetrics().horizontalAdvance(chip.text()) + _CHIP_PADDING
            chip.setGeometry(left, 0, width, self.height())
            left += width + 1
            chip.setVisible(left <= self.width())

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_totals(self._totals)


class FilterButton(QToolButton):
    """The button whose menu offers every filter. The menu is filled each time that it opens."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._workspace = workspace
        self.totals: Totals | None = None
        self._menu = QMenu(self)
        MenuReasons(self).watch(self._menu)
        self._menu.aboutToShow.connect(self.fill)
        self.setMenu(self._menu)
        self.setAccessibleName("Filters")
        workspace.filter_changed.connect(self._update_text)
        self._update_text()

    def _update_text(self) -> None:
        # The text filter has a field of its own, which shows that it is set.
        is_filtered = bool(replace(self._workspace.criteria, text=""))
        self.setText("Filtered ▾" if is_filtered else "Filter ▾")

    def fill(self) -> None:
        menu = self._menu
        menu.clear()
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        for grade in Grade:
            self._offer_category(grade)
        menu.addSeparator()
        for kind in ChangeKind:
            self._offer_category(kind)
        menu.addSeparator()
        self._offer_files()
        self._offer_namespaces()
        self._offer_subtrees()
        self._offer_value(menu, "With a warning", "only_warned", True)
        self._offer_value(menu, "Not reviewed yet", "only_unreviewed", True)
        menu.addSeparator()
        show_all = menu.addAction("Show all changes", partial(self._workspace.set_criteria, Criteria()))
        grey_item(show_all, unless(self._workspace.criteria, "No filter is set, so all changes are shown."))

    def _offer_category(self, category: _Category) -> None:
        criteria = self._workspace.criteria
        count = _count(self.totals, category)
        is_chosen = _is_chosen(criteria, category)
        if count or is_chosen:
            text = f"{_words(category).capitalize()} ({count:,})"
            self._offer(self._menu, text, _toggled(criteria, category), is_checked=is_chosen)

    def _offer_files(self) -> None:
        criteria = self._workspace.criteria
        counts = self.totals.files if self.totals else Counter()
        paths = sorted(criteria.files.union(counts))
        if not paths:
            return
        submenu = self._menu.addMenu("File")
        for path in paths:
            toggled = replace(criteria, files=criteria.files ^ {path})
            self._offer(submenu, f"{printable(path)} ({counts[path]:,})", toggled, is_checked=path in criteria.files)

    def _offer_namespaces(self) -> None:
        submenu = self._menu.addMenu("Namespace")
        if self.totals:
            for namespace, count in self.totals.namespaces.most_common(_MOST_NAMESPACES):
                self._offer_value(submenu, f"{namespace} ({count:,})", "namespace", namespace)
        grey_item(submenu.menuAction(), unless(not submenu.isEmpty(), "No changed entity is listed yet."))

    def _offer_subtrees(self) -> None:
        workspace = self._workspace
        roots = dict.fromkeys(filter(None, (workspace.criteria.subtree, workspace.entity)))
        if not roots:
            grey_item(self._menu.addAction("Under the selected entity"), no_entity(workspace))
        elif workspace.view:
            for root in roots:
                self._offer_value(self._menu, f"Under {workspace.view.names(root)}", "subtree", root)

    def _offer_value(self, menu: QMenu, text: str, criterion: str, value: Any) -> None:
        """Adds an item that sets one criterion to a value, or clears it if it has that value already."""
        criteria = self._workspace.criteria
        is_checked = getattr(criteria, criterion) == value
        if is_checked:
            value = getattr(Criteria(), criterion)
        self._offer(menu, text, replace(criteria, **{criterion: value}), is_checked=is_checked)

    def _offer(self, menu: QMenu, text: str, criteria: Criteria, *, is_checked: bool) -> None:
        action = menu.addAction(menu_text(text), partial(self._workspace.set_criteria, criteria))
        action.setCheckable(True)
        action.setChecked(is_checked)
