from PySide6.QtCore import Qt

from ontotrail.core.syntax.read import read_file
from support import commit, document, statements
from support.web import serving


def test_warnings_are_listed_by_line_with_their_place(user, store):
    commit(store, ":A a owl:Class .\n<urn:a b> a owl:Class .")
    user.drop(store.path)
    assert user.page.tabs.tabText(user.page.tabs.indexOf(user.page.problems)) == "Problems (1)"
    user.menu("Problems")
    panel = user.page.problems
    assert panel.warnings.rows[0][0] == "12"
    user.press(panel.warning_table, Qt.Key.Key_Down)
    assert "> 12  <urn:a b> a owl:Class ." in panel.place.toPlainText()


def test_a_missing_import_is_downloaded_after_a_yes(user, store):
    with serving({"/upper": document(':A rdfs:label "animal" .')}) as (address, asked):
        commit(store, f"<urn:zoo> a owl:Ontology ; owl:imports <{address}/upper> . :Goat rdfs:subClassOf :A .")
        user.drop(store.path)
        user.menu("Problems")
        user.click("Download the missing ones…")
        assert (f"{address}/upper" in user.dialog.text(), asked) == (True, [])
        user.click("Download", user.dialog)
    assert user.page.problems.imports.rows[0][1].startswith("downloaded on")
    user.menu("Changes")
    assert ("Goat", "SubClassOf", "", "animal") in user.rows()


def test_loading_in_another_syntax_asks_before_leaving_anything_out(user, store, tmp_path):
    commit(store, ":A a owl:Class . :B a rdfs:Class . :g { :a :p :b }")
    user.drop(store.path)
    assert ("a", "p", "", "b\nin graph :g") in user.rows()
    user.click("Load version")
    user.dialog.syntax.setCurrentText("Manchester")
    user.answers = [tmp_path / "zoo.omn"]
    user.click("Load", user.dialog)
    assert "Manchester cannot carry 2 statements" in user.dialog.text()
    assert not (tmp_path / "zoo.omn").exists()
    user.click("Write it without them", user.dialog)
    assert read_file(tmp_path / "zoo.omn").statements == statements(":A a owl:Class .")
