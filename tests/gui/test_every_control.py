"""Goes through every menu and panel, as someone with a small screen, a keyboard and a screen reader."""

import configparser
import re
import sys
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QMenu,
    QMessageBox,
    QScrollArea,
    QTabBar,
    QWidget,
)

from ontotrail.gui.actions import SPECS
from ontotrail.gui.desktop_entry import install_desktop_entry
from ontotrail.gui.widgets import dialogs

# These close the repository, or take seconds and have tests of their own.
PASSED_OVER = {"quit", "close", "demo", "zip_code", "people", "services", "serve", "play", "desktop_entry"}
PASSED_OVER |= {"check", "check_history", "bisect", "semantics_owl", "semantics_rdfs", "merge", "union", "cherry_pick"}


def unnamed(top):
    def has_name(widget):
        return bool(widget.accessibleName() or QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name))

    labelled = {label.buddy() for label in top.findChildren(QLabel)}
    return [
        f"{type(widget).__name__} in {type(widget.parent()).__name__} of {top.windowTitle()}"
        for widget in top.findChildren(QWidget)
        if widget.isVisible() and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
        if not isinstance(widget, QTabBar | QScrollArea) and widget not in labelled
        if not (widget.accessibleName() if isinstance(widget, QComboBox) else has_name(widget))
    ]


def test_every_action_works_and_every_control_has_a_name_and_room(demo, monkeypatch):
    for chooser in ("choose_file", "choose_folder", "choose_target"):
        monkeypatch.setattr(dialogs, chooser, lambda *_, **__: None)
    faults, opened = set(), 0
    for name in (name for name in SPECS if name not in PASSED_OVER):
        demo.workspace.select(demo.workspace.latest)
        demo.workspace.select_entity("<https://example.org/farm#Goat>")
        demo.settle()
        action = demo.window.commands[name]
        for _ in range(action.isEnabled() * (1 + action.isCheckable())):
            action.trigger()
            demo.settle()
        shown = [each for each in demo.window.findChildren(QDialog) if each.isVisible()]
        for top in (demo.window, *shown):
            faults.update(unnamed(top))
            # A screen of 1920 by 1080 at 200% has no more room than this.
            size = top.minimumSizeHint()
            if size.width() > 960 or size.height() > 500:
                faults.add(f"{name} needs {size.toTuple()}")
        for dialog in shown:
            opened += 1
            if isinstance(dialog, QMessageBox) and "failed" in dialog.text():
                faults.add(f"{name} failed")
            dialog.close()
            demo.settle()
        assert QApplication.activeModalWidget() is None, name
    assert not faults, " | ".join(sorted(faults))
    assert opened > 20


def test_every_action_is_in_a_menu_under_keys_of_its_own(demo):
    menus = [demo.window.menuBar(), *demo.window.menuBar().findChildren(QMenu)]
    assert {demo.window.commands[name] for name in SPECS} <= {action for menu in menus for action in menu.actions()}
    clashes = []
    for menu in menus:
        letters = [(re.search("&(.)", each.text()), each.text()) for each in menu.actions() if not each.isSeparator()]
        taken = Counter(match[1].lower() for match, _ in letters if match)
        clashes += [text for match, text in letters if match and taken[match[1].lower()] > 1]
    assert not clashes, " | ".join(clashes)
    assert max(Counter(spec.keys for spec in SPECS.values() if spec.keys).values()) == 1


@pytest.mark.parametrize("tab", ["Changes", "Hierarchy", "Snapshot", "Query", "Problems", "Services"])
def test_the_tab_key_goes_round_the_window(demo, tab):
    demo.window.activateWindow()
    demo.menu(tab)
    demo.workspace.select_entity("<https://example.org/farm#Goat>")
    demo.until(QApplication.focusWidget)
    reached = []
    for _ in range(90):
        demo.press(QApplication.focusWidget(), Qt.Key.Key_Tab)
        reached.append(QApplication.focusWidget())
    for panel in (demo.page.toolbar, demo.page.versions, demo.page.entity, demo.page.timeline):
        assert any(map(panel.isAncestorOf, reached))


def test_the_desktop_entry_starts_this_installation(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setattr(sys, "executable", '/my "apps"/100%/$python')
    entry = configparser.RawConfigParser()
    entry.read(install_desktop_entry())
    assert entry["Desktop Entry"]["Exec"] == r'"/my \\"apps\\"/100%%/\\$python" -P -m ontotrail.gui %F'
    assert (tmp_path / "icons/hicolor/scalable/apps" / f"{entry['Desktop Entry']['Icon']}.svg").is_file()
