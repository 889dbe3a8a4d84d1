from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ontotrail.core.review.changes import ChangeKind, Grade
from ontotrail.gui.review.renames_dialog import RenamesDialog
from support import commit, document

OLD = """:Animal a owl:Class . :Ruminant a owl:Class ; rdfs:subClassOf :Animal .
:Goat a owl:Class ; rdfs:subClassOf :Animal ."""
NEW = OLD.replace(":Goat a owl:Class ; rdfs:subClassOf :Animal", ":Goat a owl:Class ; rdfs:subClassOf :Ruminant")


def entities(user):
    return sorted({row[0] for row in user.rows()})


def choose(user, text):
    user.filter(text)
    user.menu("Next change")


def test_the_counts_are_filters(demo):
    for key, expected in ((Grade.BREAKING, ["ruminant", "scythe"]), (ChangeKind.MOVED, ["cattle", "goat"])):
        chip = demo.page.changes.counts.chips[key]
        demo.click(chip.text())
        assert entities(demo) == expected
        demo.click(chip.text())
    assert len(entities(demo)) > 5


def test_ticks_and_comments_outlast_the_program(demo):
    choose(demo, "scythe")
    demo.menu("Tick as reviewed, or untick")
    demo.menu("Comment")
    QTest.keyClicks(demo.page.entity.comment, "Keep <b>it</b>")
    demo.press(demo.page.entity.comment, Qt.Key.Key_Return)
    demo.quit()
    demo.launch()
    demo.settle()
    if demo.page is None:
        demo.click("Try the demo")
    choose(demo, "scythe")
    demo.menu("Comment")
    assert demo.page.changes.footer.progress_text.text().startswith("1 of ")
    assert "Keep <b>it</b>" in demo.page.entity.comments.toPlainText()


def test_a_rename_is_rejected_and_stays_so(demo):
    demo.click_version("v1.5")
    choose(demo, "chicken")
    demo.menu("Reject the rename")
    demo.click_version("v1.6")
    demo.click_version("v1.5")
    kinds = {change.kind for change in demo.workspace.view.review.all_changes()}
    assert "renamed" not in kinds
    assert {"created", "deleted"} <= kinds


def test_the_list_of_renames_says_how_sure_each_is(demo):
    demo.click_version("v1.5")
    dialog = RenamesDialog(demo.window, demo.workspace, print)
    dialog.table.selectRow(0)
    sureness, evidence = (dialog.model.index(0, column).data() for column in (3, 4))
    assert sureness in ("near-certain", "likely")
    assert f"{sureness}, on this evidence: {evidence}." in dialog.verdict.text()
    dialog.close()


def test_history_follows_an_entity_through_renames(demo):
    demo.click_version("v1.7")
    choose(demo, "chicken")
    demo.page.entity.tabs.setCurrentIndex(1)
    demo.settle()
    text = demo.page.entity.history.toPlainText()
    assert [name for name in demo.versions() if name in text] == ["v1.7", "v1.5", "v1.0", "v0.1"]


def test_a_term_that_is_gone_is_found_and_shown(demo):
    demo.menu("Search all of history")
    demo.dialog.text.setText("scythe")
    demo.settle()
    demo.dialog.table.selectRow(0)
    demo.settle()
    assert (demo.shown()[1], demo.workspace.entity) == ("hand-tools", "<https://example.org/farm#Scythe>")


def test_a_change_is_reverted_in_the_working_file(user, store):
    commit(store, OLD)
    commit(store, NEW + "\n:Hen a owl:Class .")
    user.drop(store.path)
    choose(user, "goat")
    user.menu("Revert in the working file")
    user.click("Revert", user.dialog)
    assert store.path.with_name("zoo.ttl").read_bytes() == document(OLD + "\n:Hen a owl:Class .")


def test_a_report_is_exported_and_a_patch_is_saved_as_a_version(user, store, tmp_path):
    for text in (OLD, NEW):
        commit(store, text)
    user.drop(store.path)
    user.menu("Swap From and To")
    user.answers = [tmp_path / "notes.md", tmp_path / "back.rdfp", tmp_path / "back.rdfp"]
    for _ in range(2):
        user.menu("Export the changes as a report or patch")
    assert "moved under Animal" in (tmp_path / "notes.md").read_text()
    user.menu("Save a patch as a version")
    model = store.catalogue.model(None)
    assert store.document(store.graph(model).head) == document(OLD)
