"""Makes the actions and menus that `menus.py` lists, and leads each action to whatever handles it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractScrollArea, QMainWindow, QMenu, QToolButton

from .greyed import NOTHING_OPEN, MenuReasons, as_tool_tip, grey_item, reason_of, unless
from .menus import ENTITY_MENU, MENUS, SPECS, SUBMENUS, ActionSpec
from .theme import theme
from .widgets.labels import menu_text

__all__ = ["ENTITY_MENU", "SPECS", "Actions", "key_sequences", "name_step"]

Handler = Callable[[], object]


def key_sequences(spec: ActionSpec) -> list[QKeySequence]:
    return [QKeySequence(keys) for keys in (spec.keys, spec.other_keys) if keys]


def _make_action(spec: ActionSpec, window: QMainWindow) -> QAction:
    action = QAction(spec.text, window)
    action.setShortcuts(key_sequences(spec))
    action.setCheckable(spec.is_toggle)
    return action


def name_step(action: QAction, name: str, title: str | None) -> None:
    """Makes the action of Undo or Redo name the step that it would take, or greys it if there is none."""
    text = SPECS[name].text
    if title:
        text += f": {menu_text(title)}"
    action.setText(text)
    grey_item(action, unless(title, f"There is nothing to {name}."))


class Actions(QObject):
    """The window's actions, by name. An action is enabled while something handles it and nothing greys it."""

    # Why the command under the pointer is greyed, or "" when the pointer has left it.
    pointed_at = Signal(str)
    # Why the command whose keys were pressed is greyed.
    refused = Signal(str)

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._actions: dict[str, QAction] = {}
        self._handlers: dict[str, Handler] = {}
        self._reasons: dict[str, str] = {}
        # A greyed action is deaf to its keys, so these listen in its place.
        self._stand_ins: dict[str, QShortcut] = {}
        self._menu_reasons = MenuReasons(self)
        self._menu_reasons.pointed_at.connect(self.pointed_at)
        # The submenus, by title.
        self.menus: dict[str, QMenu] = {}
        for name, spec in SPECS.items():
            action = _make_action(spec, window)
            action.triggered.connect(partial(self._run, name))
            self._actions[name] = action
            if spec.keys:
                self._stand_ins[name] = stand_in = QShortcut(window)
                stand_in.setKeys(key_sequences(spec))
                stand_in.activated.connect(partial(self.run_or_explain, name))
                action.enabledChanged.connect(lambda is_enabled, keys=stand_in: keys.setEnabled(not is_enabled))
        self.reset({}, NOTHING_OPEN)
        for title, layout in MENUS.items():
            self.fill(window.menuBar().addMenu(title), layout)
        theme.changed.connect(self._set_icons)
        self._set_icons()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def fill(self, menu: QMenu, layout: str) -> None:
        """Adds to a menu what a layout lists, in the notation of `MENUS`."""
        self.explain_in(menu)
        for word in layout.split():
            if word == "|":
                menu.addSeparator()
            elif word in SUBMENUS:
                self._add_submenu(menu, word)
            else:
                menu.addAction(self[word])

    def explain_in(self, menu: QMenu) -> None:
        """Makes a menu say why its items are greyed."""
        self._menu_reasons.watch(menu)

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
        self.grey(" ".join(handlers), "")

    def grey(self, names: str, reason: str) -> None:
        """Greys the actions whose names are listed, with a sentence that says why and what to do about it.

        Without a reason they are enabled, if something handles them. This is the only way to grey an action.
        """
        for name in names.split():
            if name in self._handlers:
                self._set_reason(name, reason)

    def _set_reason(self, name: str, reason: str) -> None:
        action, spec = self[name], SPECS[name]
        # Every step of the slider asks again for dozens of actions, and nearly always for what holds already.
        if self._reasons.get(name) == reason == reason_of(action):
            return
        self._reasons[name] = reason
        grey_item(action, reason)
        tip = spec.text.replace("&", "").rstrip("…")
        if spec.keys:
            tip += f" ({spec.keys})"
        action.setToolTip(as_tool_tip(f"{tip}: {reason}") if reason else tip)

    def run_or_explain(self, name: str) -> None:
        """Runs a command, or says why it is greyed. It is for keys and links, which do not look greyed."""
        if self[name].isEnabled():
            self[name].trigger()
        else:
            self.refused.emit(reason_of(self[name]))

    def handled(self) -> dict[str, Handler]:
        """Returns the handlers as they are now, for `reset` to go back to."""
        return dict(self._handlers)

    def reset(self, handlers: dict[str, Handler], reason: str) -> None:
        """Leaves only these actions enabled, and greys the others for a reason."""
        self._handlers = {}
        for name, spec in SPECS.items():
            self[name].setText(spec.text)
            self._set_reason(name, reason)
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
