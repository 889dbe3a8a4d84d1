"""New faults in the review and before a save, and the comment on a branch."""

from PySide6.QtWidgets import QApplication

from ontotrail.gui.faults.listing import FaultsDialog
from support import term
from support.editor import GOAT, Editor
from support.git import needs_git

KID = ':Kid a owl:Class ; rdfs:label "goat" .'
ROW = ("error", "goat", "duplicate_label", "has the same label as :Goat")


@needs_git
def test_a_fault_shows_before_the_save_in_the_review_and_in_the_branchs_comment(user, tmp_path):
    git = Editor.with_ontology(tmp_path / "zoo")
    git("switch", "--create", "kids")
    git.put({"zoo.ttl": GOAT + KID})
    user.drop(git.folder)
    user.menu("Save version")
    assert user.dialog.faults.isVisible()
    assert user.dialog.faults.model.rows == [ROW]
    user.click("Save version", user.dialog)
    user.until(lambda: not git.status())

    user.menu("Review this branch")
    user.click("1 new fault")
    listed = user.window.findChild(FaultsDialog).faults
    assert listed.model.rows == [ROW]
    user.click_at(listed.table, listed.table.visualRect(listed.model.index(0, 1)).center())
    assert user.workspace.entity == term("Kid")
    user.click("Copy comment")
    assert "1 new fault of the level error" in QApplication.clipboard().text()
