"""A greyed command says why, and a refusal offers the next step, in a repository file and in a checkout."""

import ast
import pickle
import subprocess

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMenu

from ontotrail.core import Repository
from ontotrail.core.errors import Remedy, RepositoryError
from ontotrail.gui.actions import SPECS
from ontotrail.gui.greyed import reason_of
from support import ROOT, term, write
from support.git import Checkout, needs_git

GOAT = ':Goat a owl:Class ; rdfs:label "goat" .'
PIG = ':Pig a owl:Class ; rdfs:label "pig" .'
COW = ':Cow a owl:Class ; rdfs:label "cow" .'
IN_BOTH = pytest.mark.parametrize("zoo", ["file", pytest.param("checkout", marks=needs_git)], indirect=True)


@pytest.fixture
def zoo(request, user, tmp_path):
    """Opens a history whose branch `pigs` is one version ahead of `main`, and returns the working file."""
    if getattr(request, "param", "file") == "checkout":
        git = Checkout(tmp_path / "zoo")
        git("config", "user.name", "Editors")
        git("config", "user.email", "editors@example.org")
        git.commit(GOAT)
        git("switch", "-c", "pigs")
        git.commit(GOAT + PIG)
        git("switch", "main")
        user.drop(git.folder)
        return git.folder / "zoo.ttl"
    file = write(tmp_path / "zoo.ttl", GOAT)
    with Repository.create(tmp_path / "zoo.ontotrail") as repository:
        repository.commit(file)
        repository.create_branch("pigs", "main")
        repository.switch("pigs")
        repository.commit(write(file, GOAT + PIG))
        repository.switch("main")
    user.drop(tmp_path / "zoo.ontotrail")
    return file


def edit(user, file, turtle):
    write(file, turtle)
    user.until(lambda: user.workspace.unsaved)


def on_branch(user, name, button):
    user.menu("Branches")
    user.dialog.table.selectRow([branch.name for branch in user.workspace.history.branches].index(name))
    user.click(button, user.dialog)


def without_reason(user):
    """Returns the greyed items of all menus that do not say why."""
    items = {action for menu in user.window.findChildren(QMenu) for action in menu.actions()}
    commands = {user.window.commands[name] for name in SPECS}
    greyed = [action for action in items & commands if action.isVisible() and not action.isEnabled()]
    assert greyed
    return sorted(action.text() for action in greyed if not reason_of(action).endswith("."))


@IN_BOTH
def test_no_command_is_greyed_without_a_reason(zoo, user):
    assert without_reason(user) == []
    assert [name for name in SPECS if "Open a repository" in reason_of(user.window.commands[name])] == []
    edit(user, zoo, GOAT + COW)
    assert without_reason(user) == []
    user.workspace.select_entity(term("Cow"))
    user.settle()
    assert without_reason(user) == []
    user.menu("Close")
    assert without_reason(user) == []
    assert reason_of(user.window.commands["save"]) == "Open a repository or a git checkout first."
    user.drop(zoo, write(zoo.with_name("other.ttl"), PIG))
    assert without_reason(user) == []
    assert "only being compared" in reason_of(user.window.commands["save"])


def test_no_code_greys_a_command_by_itself():
    found = []
    for path in (ROOT / "gui").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_greying = isinstance(node, ast.Attribute) and node.attr in ("setEnabled", "setDisabled")
            if is_greying and any(name in ast.unparse(node.value) for name in ("actions[", "commands[")):
                found.append(f"{path.name}:{node.lineno}")
    assert found == [], "use Actions.grey, with a reason"


def test_the_reason_shows_under_the_pointer_and_after_the_keys(zoo, user):
    discard = user.window.commands["discard"]
    menu = next(each.menu() for each in user.window.menuBar().actions() if discard in each.menu().actions())
    menu.popup(user.window.pos())
    point = QPointF(menu.actionGeometry(discard).center())
    no_keys = Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(menu, QMouseEvent(QEvent.Type.MouseMove, point, menu.mapToGlobal(point), *no_keys))
    assert user.status == "There are no unsaved changes."
    menu.close()
    assert user.status == ""
    user.shortcut("Shift+F2")
    assert user.status == "Select an entity in the table, the graph or the tree first."
    assert "Nothing comes before" in user.window.commands["swap"].toolTip()


@IN_BOTH
def test_a_merge_over_unsaved_work_goes_on_after_a_discard_that_loses_nothing(zoo, user):
    edit(user, zoo, GOAT + COW)
    on_branch(user, "pigs", "Merge it")
    user.click("Discard and go on", user.dialog)
    assert "pig" in zoo.read_text()
    user.shortcut("Ctrl+Z")
    user.shortcut("Ctrl+Z")
    assert ("cow" in zoo.read_text(), "pig" in zoo.read_text()) == (True, False)


@IN_BOTH
def test_a_merge_over_unsaved_work_goes_on_after_a_save_and_can_be_undone(zoo, user):
    edit(user, zoo, COW + "\n\n" + GOAT)
    on_branch(user, "pigs", "Merge it")
    user.click("Save and go on…", user.dialog)
    user.click("Save version", user.dialog)
    user.until(user.page.merge.banner.isVisible)
    user.click("Finish merge…")
    user.dialog.findChild(QLineEdit).setText("Both")
    user.dialog.accept()
    user.settle()
    merged, text = user.workspace.history.head, zoo.read_text()
    assert ("cow" in text, "pig" in text, len(merged.parents)) == (True, True, 2)

    user.shortcut("Ctrl+Z")
    assert (user.workspace.history.head.id, user.workspace.unsaved) == (merged.parents[0], None)
    assert "pig" not in zoo.read_text()
    user.shortcut("Ctrl+Y")
    assert (user.workspace.history.head, zoo.read_text(), user.dialogs) == (merged, text, [])


@IN_BOTH
def test_the_working_row_has_a_discard_that_is_undone_and_redone(zoo, user):
    edit(user, zoo, GOAT + COW)
    user.click("Discard…", user.page.versions)
    user.click("Discard", user.dialog)
    assert "cow" not in zoo.read_text()
    user.shortcut("Ctrl+Z")
    assert "cow" in zoo.read_text()
    user.shortcut("Ctrl+Shift+Z")
    assert ("cow" in zoo.read_text(), user.workspace.unsaved) == (False, None)


@IN_BOTH
def test_a_restore_and_a_revert_are_undone_and_redone(zoo, user):
    on_branch(user, "pigs", "Switch to it")
    with_pig = user.workspace.history.head
    user.workspace.select(with_pig.parents[0])
    user.settle()
    user.menu("Restore as a new version")
    user.click("Restore", user.dialog)
    restored = user.workspace.history.head
    user.shortcut("Ctrl+Z")
    assert (user.workspace.history.head, "pig" in zoo.read_text(), user.workspace.unsaved) == (with_pig, True, None)
    user.shortcut("Ctrl+Y")
    assert (user.workspace.history.head, "pig" in zoo.read_text()) == (restored, False)
    user.shortcut("Ctrl+Z")

    user.workspace.select(with_pig.id)
    user.workspace.select_entity(term("Pig"))
    user.settle()
    user.menu("Revert in the working file" if "file" in user.workspace.working_noun else "Revert in the working folder")
    user.click("Revert", user.dialog)
    assert not user.window.commands["redo"].isEnabled()
    user.shortcut("Ctrl+Z")
    assert "pig" in zoo.read_text()
    user.shortcut("Ctrl+Y")
    assert "pig" not in zoo.read_text()


def test_rejecting_a_rename_is_undone_and_redone_even_between_two_files(user, tmp_path):
    old = write(tmp_path / "a.ttl", GOAT + ':Goat rdfs:comment "It climbs and eats anything." .')
    new = write(tmp_path / "b.ttl", old.read_text().replace(":Goat", ":Capra"))
    user.drop(old, new)
    user.workspace.select_entity(term("Capra"))
    user.settle()
    user.menu("Reject the rename")
    assert user.workspace.view.review.rename_to(term("Capra")) is None
    user.menu("Undo: Reject the rename to goat")
    assert user.workspace.view.review.rename_to(term("Capra")).old == term("Goat")
    user.shortcut("Ctrl+Y")
    assert user.workspace.view.review.rename_to(term("Capra")) is None


def test_a_missing_working_file_is_written_again_or_located(zoo, user):
    moved = zoo.rename(zoo.with_name("moved.ttl"))
    user.until(user.page.warning.isVisible)
    user.click("Write it again")
    assert (zoo.read_bytes(), user.page.warning.isVisible()) == (moved.read_bytes(), False)
    zoo.unlink()
    user.until(user.page.warning.isVisible)
    user.answers.append(moved)
    user.click("Locate…")
    assert (user.workspace.working_file, user.page.warning.isVisible()) == (moved, False)


def test_a_save_that_a_lock_refuses_offers_to_unlock(zoo, user):
    user.workspace.select_entity(term("Goat"))
    user.settle()
    user.menu("Lock the entity as Always True")
    edit(user, zoo, GOAT.replace("goat", "billy"))
    user.menu("Save version")
    save = user.dialog
    user.click("Save version", save)
    user.click("Unlock…", save)
    user.click("Unlock", user.dialog)
    user.click("Save version", save)
    assert len(user.workspace.history.graph.line(user.workspace.history.head)) == 2


def test_each_remedy_crosses_a_process_and_becomes_a_button(demo):
    on_branch(demo, "smallholding", "Merge it")
    assert without_reason(demo) == []
    buttons = [each for each in demo.window.findChildren(QAbstractButton) if each.isVisible() and not each.isEnabled()]
    assert "Settle the open conflicts first." in " ".join(each.toolTip() for each in buttons)
    for remedy in Remedy:
        error = pickle.loads(pickle.dumps(RepositoryError("no", remedy=remedy)))
        assert demo.window.next_steps(error, lambda: None), remedy


def test_try_again_repeats_the_act(zoo, user):
    outcomes = [OSError(28, "No space left on device"), None]

    def work(_task):
        if error := outcomes.pop(0):
            raise error

    user.workspace.change("Writing", work, lambda _: user.workspace.said.emit("Written."))
    user.settle()
    user.click("Try again", user.dialog)
    assert (user.status, user.dialogs) == ("Written.", [])


@needs_git
@pytest.mark.parametrize("zoo", ["checkout"], indirect=True)
def test_every_step_in_a_checkout_is_redone_in_order_from_quick_key_presses(zoo, user):
    def git(*words):
        return subprocess.run(["git", "-C", zoo.parent, *words], capture_output=True, check=True).stdout

    def state():
        return git("for-each-ref"), git("status", "--porcelain", "--branch"), zoo.read_text()

    user.menu("New branch from this version")
    user.dialog.findChild(QLineEdit).setText("cows")
    user.click("Create branch", user.dialog)
    edit(user, zoo, GOAT + COW)
    user.menu("Save version")
    user.dialog.label.setText("v2")
    user.click("Save version", user.dialog)
    saved = state()
    user.shortcut("Ctrl+Z")
    user.click("OK", user.dialog)
    user.shortcut("Ctrl+Y")
    assert state() == saved

    on_branch(user, "pigs", "Switch to it")
    on_branch(user, "main", "Delete")
    user.dialog.close()
    last = state()
    for name, expected in (("undo", saved), ("redo", last)):
        user.window.commands[name].trigger()
        user.window.commands[name].trigger()
        user.settle()
        assert (state(), user.dialogs) == (expected, [])


def test_undoing_a_restore_names_the_copy_of_the_unsaved_work(zoo, user):
    older = write(zoo.with_name("zoo.unsaved-20200101-120000.ttl"), COW)
    on_branch(user, "pigs", "Switch to it")
    edit(user, zoo, GOAT + PIG + COW)
    user.workspace.select(user.workspace.history.head.parents[0])
    user.settle()
    user.menu("Restore as a new version")
    user.click("Restore", user.dialog)
    user.click("OK", user.dialog)
    user.shortcut("Ctrl+Z")
    [copy] = set(zoo.parent.glob("zoo.unsaved-*")) - {older}
    assert "cow" in copy.read_text()
    assert user.dialog.text().endswith(f"It is in {copy}")
    assert older.name not in user.dialog.text()


def test_a_redo_over_later_work_is_declined_and_is_no_failure(zoo, user):
    edit(user, zoo, GOAT + PIG)
    user.click("Discard…")
    user.click("Discard", user.dialog)
    user.shortcut("Ctrl+Z")
    edit(user, zoo, GOAT + COW)
    user.shortcut("Ctrl+Y")
    assert user.dialog.text().endswith("zoo.ttl has been changed since.\n\nYour files are as they were.")
    assert ([button.text() for button in user.dialog.buttons()], "cow" in zoo.read_text()) == (["OK"], True)
