"""Makes the actions and menus that `menus.py` lists, and leads each action to whatever handles it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QAbstractScrollArea, QMainWindow, QMenu, QToolButton

from .menus import ENTITY_MENU, MENUS, SPECS, SUBMENUS, ActionSpec
from .theme import theme
from .widgets.labels import menu_text

__all__ = ["ENTITY_MENU", "SPECS", "Actions", "name_step"]

Handler = Callable[[], object]


def _make_action(spec: ActionSpec, window: QMainWindow) -> QAction:
    action = QAction(spec.text, window)
    action.setShortcut(QKeySequence(spec.keys))
    action.setCheckable(spec.is_toggle)
    action.setEnabled(False)
    tip = action.iconText()
    if spec.keys:
        tip += f" ({spec.keys})"
    action.setToolTip(tip)
    return action


def name_step(action: QAction, name: str, title: str | None) -> None:
    """Makes the action of Undo or Redo name the step that it would take, or disables it if there is none."""
    text = SPECS[name].text
    if title:
        text += f": {menu_text(title)}"
    action.setText(text)
    action.setEnabled(title is not None)


class Actions(QObject):
    """The window's actions, by name. An action is enabled while something handles it."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._actions: dict[str, QAction] = {}
        self._handlers: dict[str, Handler] = {}
        # The submenus, by title.
        self.menus: dict[str, QMenu] = {}
        for name, spec in SPECS.items():
            action = _make_action(spec, window)
            action.triggered.connect(partial(self._run, name))
            self._actions[name] = action
        for title, layout in MENUS.items():
            self.fill(window.menuBar().addMenu(title), layout)
        theme.changed.connect(self._set_icons)
        self._set_icons()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def fill(self, menu: QMenu, layout: str) -> None:
        """Adds to a menu what a layout lists, in the notation of `MENUS`."""
        for word in layout.split():
            if word == "|":
                menu.addSeparator()
            elif word in SUBMENUS:
                self._add_submenu(menu, word)
            else:
                menu.addAction(self[word])

    def _add_submenu(self, menu: QMenu, title: str) -> None:
        submenu = menu.addMenu(title)
        self.menus[title] = submenu
        self.fill(submenu, SUBMENUS[title])
        # The toggles of a submenu without sections exclude each other.
        if "|" not in SUBMENUS[title]:
            group = QActionGroup(submenu)
            for action in submenu.actions():
                group.addAction(action)

    def offer(self, view: QAbstractScrollArea, layout: str) -> None:
        """Gives a view a context menu."""
        menu = QMenu(view)
        self.fill(menu, layout)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(lambda point: menu.popup(view.viewport().mapToGlobal(point)))

    def handle(self, **handlers: Handler) -> None:
        """Enables the named actions, and says what each does."""
        self._handlers |= handlers
        for name in handlers:
            self[name].setEnabled(True)

    def handled(self) -> dict[str, Handler]:
        """Returns the handlers as they are now, for `reset` to go back to."""
        return dict(self._handlers)

    def reset(self, handlers: dict[str, Handler]) -> None:
        """Leaves only these actions enabled."""
        self._handlers = {}
        for action in self._actions.values():
            action.setEnabled(False)
        self.handle(**handlers)

    def button(self, name: str, text: str = "") -> QToolButton:
        """Returns a button for an action, perhaps with a shorter text than its menu's."""
        button = QToolButton()
        if text:
            self[name].setIconText(text)
        button.setDefaultAction(self[name])
        button.setAccessibleName(self[name].iconText())
        return button

    def _run(self, name: str, _checked: bool = False) -> None:
        if handler := self._handlers.get(name):
            handler()

    def _set_icons(self) -> None:
        for name, spec in SPECS.items():
            if spec.icon:
                self[name].setIcon(theme.icon(spec.icon))
                # In a menu the icon would hide the tick.
                self[name].setIconVisibleInMenu(not spec.is_toggle)
