"""Every action's name, icon and keys, and the menus that hold them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QAbstractScrollArea, QMainWindow, QMenu, QToolButton

from ontotrail.core.reasoning.languages import LANGUAGES

from .theme import theme


class Spec(NamedTuple):
    text: str
    keys: str = ""
    icon: str = ""
    is_toggle: bool = False


SPECS = {
    "new": Spec("&New repository…", "Ctrl+N", "new"),
    "open": Spec("&Open…", "Ctrl+O", "open"),
    "compare_files": Spec("&Compare two files…", "Ctrl+D", "compare"),
    "import_folder": Spec("&Import a folder of releases…", "Ctrl+I", "releases"),
    "demo": Spec("Try the &demo", "", "demo"),
    "open_git": Spec("Open a &git checkout…", "Ctrl+G", "branch"),
    "clone": Spec("Clone a &shared repository…", "", "clone"),
    "git_setup": Spec("Set &git up to use Ontotrail, or undo that…"),
    "new_branch": Spec("&New branch from this version…", "Ctrl+Shift+B"),
    "branches": Spec("&Branches…", "Ctrl+B", "branch"),
    "merge": Spec("&Merge this version into the current branch", "Ctrl+Shift+M"),
    "union": Spec("&Unite this version with the current branch"),
    "cherry_pick": Spec("&Cherry-pick this version"),
    "pull": Spec("Pu&ll", "Ctrl+Shift+L"),
    "push": Spec("&Push", "Ctrl+Shift+U"),
    "remote": Spec("Pull from another &remote…"),
    "refresh_git": Spec("Refresh from the &git checkout", "F5"),
    "export_picture": Spec("Export the graph as &PNG or SVG…", "", "export"),
    "export_report": Spec("E&xport the changes as a report or patch…", "Ctrl+E", "export"),
    "tick": Spec("Tick as &reviewed, or untick", "Ctrl+R"),
    "comment": Spec("&Comment…", "Ctrl+Shift+R"),
    "revert": Spec("Re&vert in the working file…"),
    "confirm_rename": Spec("C&onfirm the rename"),
    "reject_rename": Spec("Re&ject the rename"),
    "renames": Spec("Re&names…"),
    "load_mapping": Spec("&Load a table of renames…"),
    "search_history": Spec("Search all of &history…", "Ctrl+Shift+F"),
    "apply_patch": Spec("Save a patc&h as a version…"),
    "heat": Spec("Shade b&y how often branches change", is_toggle=True),
    "old_labels": Spec("Labels as they &were at From", is_toggle=True),
    "close": Spec("C&lose", "Ctrl+W"),
    "quit": Spec("&Quit", "Ctrl+Q"),
    "undo": Spec("&Undo", "Ctrl+Z"),
    "redo": Spec("&Redo", "Ctrl+Shift+Z"),
    "add_entity": Spec("&Add an entity…", "Ctrl+Shift+N"),
    "rename_entity": Spec("&Rename…", "Shift+F2"),
    "move_entity": Spec("&Move…"),
    "deprecate_entity": Spec("De&precate…"),
    "merge_entity": Spec("Mer&ge into another…"),
    "delete_entity": Spec("&Delete…"),
    "add_annotation": Spec("Add an a&nnotation…"),
    "add_axiom": Spec("Add an a&xiom…"),
    "run_script": Spec("Run a &script of changes…"),
    "link_instances": Spec("&Link this model to its schema…"),
    "temporal_annotations": Spec("Temporal &annotations…"),
    "carry_over": Spec("&Carry schema changes over to the instances"),
    "view_under": Spec("View under a &newer schema…"),
    "validate": Spec("&Validate this model"),
    "validate_file": Spec("Validate a &document…"),
    "squash": Spec("&Squash into one document…"),
    "representation": Spec("Write the &representational schema…"),
    "export_temporal": Spec("&Export as τOWL documents…"),
    "import_temporal": Spec("&Import a τOWL document…"),
    "allow_outside": Spec("Let locations reach &outside their folder", is_toggle=True),
    "people": Spec("&People: a schema with instances"),
    "find": Spec("&Filter or search", "Ctrl+F", "search"),
    "next_change": Spec("&Next change", "F7", "down"),
    "previous_change": Spec("&Previous change", "Shift+F7", "up"),
    "save": Spec("&Save version…", "Ctrl+S", "save"),
    "load": Spec("&Load version…", "Ctrl+L", "load"),
    "restore": Spec("&Restore as a new version", "", "restore"),
    "properties": Spec("&Details and label…", "F2"),
    "remove": Spec("Re&move version"),
    "choose_file": Spec("Choose the &working file…"),
    "first": Spec("&First version", "Ctrl+Shift+,", "first"),
    "previous": Spec("&Previous version", "Ctrl+,", "previous"),
    "play": Spec("Pl&ay", "Ctrl+P", "play", is_toggle=True),
    "next": Spec("&Next version", "Ctrl+.", "next"),
    "last": Spec("Las&t version", "Ctrl+Shift+.", "last"),
    "range": Spec("&Keep From where it is", "Ctrl+K", "range", is_toggle=True),
    "swap": Spec("Swap From and T&o", "Ctrl+Shift+K", "swap"),
    "show_changes": Spec("&Changes", "Ctrl+1"),
    "show_hierarchy": Spec("&Hierarchy", "Ctrl+2"),
    "show_snapshot": Spec("&Snapshot", "Ctrl+3"),
    "show_query": Spec("&Query", "Ctrl+4"),
    "show_problems": Spec("Proble&ms", "Ctrl+5"),
    "show_services": Spec("Se&rvices", "Ctrl+6"),
    "services": Spec("Made-up &services and their ratings"),
    "next_panel": Spec("Next &panel", "F6"),
    "back": Spec("&Back", "Alt+Left"),
    "forward": Spec("&Forward", "Alt+Right"),
    "versions_panel": Spec("&Versions panel", "Ctrl+Shift+1", is_toggle=True),
    "entity_panel": Spec("&Entity panel", "Ctrl+Shift+2", is_toggle=True),
    "triples": Spec("Raw triples", "Ctrl+T", is_toggle=True),
    "parallel": Spec("P&arallel hierarchies", "Ctrl+Shift+P", is_toggle=True),
    "by_date": Spec("Timeline by &date", "", "calendar", is_toggle=True),
    "zoom_in": Spec("Zoom &in", "Ctrl+=", "zoom-in"),
    "zoom_out": Spec("Zoom &out", "Ctrl+-", "zoom-out"),
    "fit": Spec("Fit the &graph", "Ctrl+0", "fit"),
    "names_label": Spec("&Labels", is_toggle=True),
    "names_prefixed": Spec("&Prefixed names", is_toggle=True),
    "names_iri": Spec("&IRIs", is_toggle=True),
    "theme_system": Spec("As the &system", is_toggle=True),
    "theme_light": Spec("&Light", is_toggle=True),
    "theme_dark": Spec("&Dark", is_toggle=True),
    "semantics_asserted": Spec("&Asserted", "Ctrl+Alt+0", is_toggle=True),
    **{
        f"semantics_{name}": Spec(f"&{language.title}", f"Ctrl+Alt+{number}", is_toggle=True)
        for number, (name, language) in enumerate(LANGUAGES.items(), 1)
    },
    "why": Spec("&Why?", "Ctrl+Y"),
    "check": Spec("&Check this version", "F9"),
    "check_history": Spec("Check &every version", "Shift+F9"),
    "bisect": Spec("&Find the version that broke this"),
    "limits": Spec("&Limits…"),
    "by_saving": Spec("Timeline by when it was saved", "", "clock", is_toggle=True),
    "go_to_date": Spec("&Go to a date…", "Ctrl+Shift+G"),
    "lock": Spec("&Lock the entity as Always True", is_toggle=True),
    "export_history": Spec("Export as one &document…"),
    "import_history": Spec("&Import a history document…"),
    "publish": Spec("&Publish to a graph store…"),
    "fetch": Spec("&Read back from a graph store…"),
    "zip_code": Spec("The &zip-code service, in OWL-S"),
    "run_query": Spec("&Run the query", "Ctrl+Return"),
    "export_answers": Spec("Export the &answers…", "", "export"),
    "allow_network": Spec("Let queries reach the &network", is_toggle=True),
    "constraints": Spec("Check the constraints of &OWL-S"),
    "serve": Spec("&Serve on this machine", is_toggle=True),
    "models": Spec("&Projects and models…", "Ctrl+M"),
    "backup": Spec("&Back up the repository…"),
    "verify": Spec("&Verify the repository"),
    "shortcuts": Spec("&Keyboard shortcuts", "F1"),
    "desktop_entry": Spec("Add Ontotrail to the applications &menu"),
    "about": Spec("&About Ontotrail"),
}
ENTITY_MENU = (
    "add_entity add_annotation add_axiom | rename_entity move_entity | deprecate_entity merge_entity delete_entity"
)
# A word is an action, "|" a separator, and a word that starts with "&" a submenu.
MENUS = {
    "&File": "new open open_git clone &Recent | compare_files import_folder &Examples | "
    "export_report export_picture &History | close quit",
    "&Edit": "undo redo | &Entity run_script | lock | find search_history next_change previous_change",
    "Ve&rsion": "save load restore apply_patch | properties remove | first previous play next last go_to_date | "
    "range swap | choose_file",
    "&Branch": "new_branch branches | merge union cherry_pick | pull push remote | refresh_git",
    "&View": "show_changes show_hierarchy show_snapshot show_query show_problems show_services | "
    "next_panel back forward | versions_panel entity_panel | triples parallel heat by_date by_saving | "
    "zoom_in zoom_out fit | &Names &Language old_labels &Theme",
    "Revie&w": "tick comment revert | confirm_rename reject_rename renames load_mapping",
    "Reas&oner": "&Semantics why | check check_history bisect | limits",
    "&Tools": "run_query export_answers allow_network | &Instances constraints | serve | "
    "models verify backup | git_setup",
    "&Help": "shortcuts desktop_entry about",
}
SUBMENUS = {
    "&Recent": "",
    "&Examples": "demo zip_code people services",
    "&Entity": ENTITY_MENU,
    "&Instances": "link_instances temporal_annotations | carry_over view_under | validate validate_file | "
    "squash representation export_temporal import_temporal | allow_outside",
    "&History": "export_history import_history | publish fetch",
    "&Language": "",
    "&Names": "names_label names_prefixed names_iri",
    "&Semantics": " ".join(f"semantics_{name}" for name in ("asserted", *LANGUAGES)),
    "&Theme": "theme_system theme_light theme_dark",
}


class Actions(QObject):
    """An action is enabled while something handles it."""

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._actions: dict[str, QAction] = {}
        self._handlers: dict[str, Callable[[], object]] = {}
        self.menus: dict[str, QMenu] = {}
        for name, spec in SPECS.items():
            action = self._actions[name] = QAction(spec.text, window)
            action.setShortcut(QKeySequence(spec.keys))
            action.setCheckable(spec.is_toggle)
            action.setEnabled(False)
            action.setToolTip(action.iconText() + (f" ({spec.keys})" if spec.keys else ""))
            action.triggered.connect(partial(self._run, name))
        for title, layout in MENUS.items():
            self.fill(window.menuBar().addMenu(title), layout)
        theme.changed.connect(self._tint)
        self._tint()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def fill(self, menu: QMenu, layout: str) -> None:
        for word in layout.split():
            if word == "|":
                menu.addSeparator()
            elif word in SUBMENUS:
                submenu = self.menus[word] = menu.addMenu(word)
                self.fill(submenu, SUBMENUS[word])
                # The toggles of a submenu without sections exclude each other.
                group = QActionGroup(submenu)
                for action in submenu.actions() if "|" not in SUBMENUS[word] else ():
                    group.addAction(action)
            else:
                menu.addAction(self[word])

    def offer(self, view: QAbstractScrollArea, layout: str) -> None:
        """As its context menu."""
        menu = QMenu(view)
        self.fill(menu, layout)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(lambda point: menu.popup(view.viewport().mapToGlobal(point)))

    def handle(self, **handlers: Callable[[], object]) -> None:
        self._handlers |= handlers
        for name in handlers:
            self[name].setEnabled(True)

    def handled(self) -> dict[str, Callable[[], object]]:
        return dict(self._handlers)

    def reset(self, handlers: dict[str, Callable[[], object]]) -> None:
        """Leaves only these actions enabled."""
        self._handlers = {}
        for action in self._actions.values():
            action.setEnabled(False)
        self.handle(**handlers)

    def button(self, name: str, text: str = "") -> QToolButton:
        button = QToolButton()
        if text:
            self[name].setIconText(text)
        button.setDefaultAction(self[name])
        button.setAccessibleName(self[name].iconText())
        return button

    def _run(self, name: str, _checked: bool = False) -> None:
        if handler := self._handlers.get(name):
            handler()

    def _tint(self) -> None:
        for name, spec in SPECS.items():
            if spec.icon:
                self[name].setIcon(theme.icon(spec.icon))
                # In a menu the icon would hide the tick.
                self[name].setIconVisibleInMenu(not spec.is_toggle)
