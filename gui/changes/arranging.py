"""How the user has arranged the Changes table: its order, its folded groups and the muted properties."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QToolButton, QWidget

from ontotrail.core.model.terms import is_iri
from ontotrail.core.model.types import Iri
from ontotrail.core.review.arrangement import Arrangement, Order
from ontotrail.core.review.muting import hidden_note
from ontotrail.core.review.review import Review

from .. import greyed, settings
from ..widgets.labels import ElidedLabel, menu_text, tooltip
from ..widgets.layouts import bar, column
from .rows import Row, Totals
from .table import ChangesTable

_MOST_OFFERED = 25
_MOST_REMEMBERED_GROUPS = 200


class Choices(QObject):
    """Holds the choices, and remembers them between runs."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        order = settings.recall("changes_order", "")
        muted = [each for each in settings.recall("muted_properties", []) if each and is_iri(each)]
        self.arrangement = Arrangement(
            order=Order(order) if order in list(Order) else None,
            gathers_bulk=settings.recall("gathers_bulk_edits", True),
            muted=frozenset(muted),
        )
        self.open_groups: dict[str, bool] = settings.recall("open_groups", {})

    def _take(self, arrangement: Arrangement) -> None:
        self.arrangement = arrangement
        settings.remember("changes_order", arrangement.order or "")
        settings.remember("gathers_bulk_edits", arrangement.gathers_bulk)
        settings.remember("muted_properties", sorted(arrangement.muted))
        self.changed.emit()

    def set_order(self, order: Order | None) -> None:
        self._take(replace(self.arrangement, order=order))

    def toggle_bulk(self) -> None:
        self._take(replace(self.arrangement, gathers_bulk=not self.arrangement.gathers_bulk))

    def mute(self, properties: Iterable[Iri]) -> None:
        self._take(replace(self.arrangement, muted=self.arrangement.muted.union(properties)))

    def unmute(self, properties: Iterable[Iri]) -> None:
        self._take(replace(self.arrangement, muted=self.arrangement.muted.difference(properties)))

    def note_folding(self, groups: list[Row]) -> None:
        keys = {row.key for row in groups}
        earlier = [(key, is_open) for key, is_open in self.open_groups.items() if key not in keys]
        latest = [(row.key, row.is_open) for row in groups]
        self.open_groups = dict((earlier + latest)[-_MOST_REMEMBERED_GROUPS:])
        settings.remember("open_groups", self.open_groups)


class OrderButton(QToolButton):
    """The button whose menu arranges the table. The menu is filled each time that it opens."""

    def __init__(self, choices: Choices, table: ChangesTable) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self._choices = choices
        self._table = table
        self.totals: Totals | None = None
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self.fill)
        self.setMenu(self._menu)
        self.setAccessibleName("Order")
        self.setToolTip("Order, fold and mute")
        self.show_order(choices.arrangement.order or Order.NAME)

    def show_order(self, order: Order) -> None:
        self.setText(f"By {order} ▾")

    def fill(self) -> None:
        menu, choices = self._menu, self._choices
        menu.clear()
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        chosen = choices.arrangement.order
        for order in Order:
            _offer(menu, f"By {order}", partial(choices.set_order, order), is_checked=order is chosen)
        automatic = "By importance only if there are many"
        _offer(menu, automatic, partial(choices.set_order, None), is_checked=chosen is None)
        menu.addSeparator()
        _offer(menu, "Bulk edits as one row", choices.toggle_bulk, is_checked=choices.arrangement.gathers_bulk)
        menu.addAction("Fold all", partial(self._table.fold_all, is_open=False))
        menu.addAction("Unfold all", partial(self._table.fold_all, is_open=True))
        menu.addSeparator()
        self._offer_properties(menu.addMenu("Mute"))

    def _offer_properties(self, menu: QMenu) -> None:
        view, muted = self._table.model.view, self._choices.arrangement.muted
        if view and self.totals:
            counts = self.totals.properties
            commonest = [each for each, _ in counts.most_common(_MOST_OFFERED)]
            for each in dict.fromkeys([*commonest, *sorted(muted)]):
                act = partial(self._choices.unmute if each in muted else self._choices.mute, [each])
                _offer(menu, f"{view.names(each)} ({counts[each]:,})", act, is_checked=each in muted)
        greyed.grey_item(menu.menuAction(), greyed.unless(not menu.isEmpty(), "No annotation changed here."))


def _offer(menu: QMenu, text: str, act: Callable[[], None], *, is_checked: bool) -> None:
    action = menu.addAction(menu_text(text), act)
    action.setCheckable(True)
    action.setChecked(is_checked)


class MutedBar(QWidget):
    """Says how many changes are muted, and brings them back. It is hidden while none is."""

    def __init__(self, choices: Choices) -> None:
        super().__init__()
        self._properties: list[Iri] = []
        self.label = ElidedLabel(look="muted")
        button = QPushButton("Unmute")
        button.clicked.connect(lambda: choices.unmute(self._properties))
        self.setLayout(column(bar((self.label, 1), button)))
        self.hide()

    def show_hidden(self, review: Review, hidden: Mapping[Iri, int]) -> None:
        self._properties = list(hidden)
        self.label.setText(hidden_note(review, hidden))
        self.label.setToolTip(tooltip("\n".join(f"{review.names(each)}: {count:,}" for each, count in hidden.items())))
        self.setVisible(bool(hidden))
