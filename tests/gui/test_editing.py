import shutil

from PySide6.QtCore import Qt, QUrl
from PySide6.QtTest import QTest

from ontotrail.core.hooks import Consent
from ontotrail.core.syntax.read import read_file
from ontotrail.core.towl.annotation_sets import current_annotations
from ontotrail.core.towl.annotations import Item, Stamp
from support import history_files, needs_corpus, statements, term
from support.editing import HERD, ZOO, keep, linked, newest, run


def opened(user, store, entity=None):
    user.window.opener.open_repository(store.path)
    user.until(lambda: user.page and user.workspace.view)
    user.workspace.select_entity(entity and term(entity))
    user.settle()


def fill(user, action, verb, **fields):
    user.menu(action)
    for name, text in fields.items():
        field = user.dialog.fields[name.replace("_", " ")]
        (getattr(field, "setPlainText", None) or field.setText)(text)
    user.click(verb, user.dialog)


def test_edits_show_as_unsaved_changes_and_can_be_undone_and_redone(user, store, tmp_path):
    keep(store, "zoo", ZOO)
    file = tmp_path / "zoo.ttl"
    original = file.read_bytes()
    opened(user, store, "Goat")
    fill(user, "Add an entity", "Add", Name="Kid", Label="kid")
    user.until(lambda: user.shown()[1] == "Working file")
    assert ("kid", "SubClassOf", "", "'billy goat'") in user.rows()
    fill(user, "Move", "Move", Under="Kid")
    assert "would make a cycle" in user.dialog.problem.text()
    user.dialog.fields["Under"].setPlainText("'animal'")
    user.click("Move", user.dialog)
    fill(user, "Add an annotation", "Add", Text='say "baa"\\', Language="en")
    fill(user, "Add an axiom", "Add", Axiom="DisjointWith: Stone")
    wanted = statements(
        rf'{ZOO} :Kid a owl:Class ; rdfs:label "kid"@en ; rdfs:subClassOf :Animal ; rdfs:comment "say \"baa\"\\"@en ; owl:disjointWith :Stone .'
    )
    assert read_file(file).statements == wanted
    for title in ("Add an axiom to kid", "Annotate kid", "Move kid", "Add an entity"):
        user.menu(f"Undo: {title}")
    assert file.read_bytes() == original
    user.menu("Redo: Add an entity")
    user.workspace.select_entity(term("Stone"))
    fill(user, "Merge into another", "Merge", Into="Plant")
    fill(user, "Deprecate", "Deprecate")
    fill(user, "Delete", "Delete")
    assert not any("Stone" in text or "Plant" in text for text in read_file(file).statements)


def test_a_statement_is_edited_from_the_entity_panel_with_completion(user, store, tmp_path):
    keep(store, "zoo", ZOO)
    opened(user, store, "Goat")
    browser = user.page.entity.browser
    link = next(
        part.split('"')[0]
        for part in browser.toHtml().split('href="')
        if part.startswith("edit:") and "someValuesFrom" in part
    )
    browser.anchorClicked.emit(QUrl(link))
    user.settle()
    field = user.dialog.fields["Axiom"]
    assert field.text == "SubClassOf: eats some Plant"
    QTest.keyClicks(field, "SubClassOf: eats some Sto")
    user.until(lambda: field.completer.popup().isVisible() and field.completer.model().rowCount() == 1)
    user.press(field.completer.popup(), Qt.Key.Key_Return)
    user.click("Change", user.dialog)
    assert read_file(tmp_path / "zoo.ttl").statements == statements(ZOO.replace("From :Plant", "From :Stone"))


@needs_corpus
def test_a_rename_in_pizza_changes_only_the_lines_that_name_it(user, store, cli, tmp_path):
    source = history_files("pizza")[-1]
    file = shutil.copyfile(source, tmp_path / source.name)
    cli("commit", store.path, file)
    opened(user, store)
    user.workspace.select_entity(user.workspace.view.names.entity_called("MozzarellaTopping"))
    fill(user, "Rename", "Rename", New_name="BufalaTopping")
    user.until(lambda: user.shown()[1] == "Working file")
    pairs = [
        pair
        for pair in zip(source.read_bytes().splitlines(), file.read_bytes().splitlines(), strict=True)
        if pair[0] != pair[1]
    ]
    assert len(pairs) > 20
    assert all(old.replace(b"#MozzarellaTopping", b"#BufalaTopping") == new for old, new in pairs)
    assert len(user.rows()) == 1


def test_saving_a_schema_previews_what_happens_to_its_instances(user, store):
    linked(store)
    opened(user, store, "age")
    fill(user, "Rename", "Rename", New_name="years")
    user.menu("Save version")
    user.click("Save version", user.dialog)
    assert ":age becomes :years in 2 statements" in user.dialog.text()
    assert newest(store) == statements(ZOO)
    user.click("Carry it over", user.dialog)
    assert newest(store, "herd") == statements(HERD.replace(":age", ":years"))
    assert "The instances got 1 version." in user.status


def test_the_example_runs_from_a_script_and_is_validated_and_squashed(user, tmp_path):
    user.menu("People: a schema with instances")
    user.until(lambda: user.page and user.workspace.view)
    user.menu("Run a script of changes")
    dialog, user.answers = user.dialog, [tmp_path / "home" / "demo" / "people-script.txt", tmp_path / "s.xml"]
    user.click("Open…", dialog)
    user.click("Preview", dialog)
    assert "foaf:name becomes foaf:fullName" in dialog.report.toPlainText()
    user.click("Commit", dialog)
    user.click("Carry it over", user.dialog)
    assert (user.versions(), user.status) == (["PersonSchema_V2", "PersonSchema_V1"], "Saved 3 versions.")
    user.workspace.show_model(user.workspace.history.models[1].iri)
    user.settle()
    user.menu("Squash into one document")
    assert b"<nick_RepItem>" in (tmp_path / "s.xml").read_bytes()
    user.menu("Validate this model")
    assert user.dialog.text().startswith("The annotations agree")


def test_a_link_and_annotations_are_set_in_forms(user, store):
    keep(store, "herd", HERD)
    keep(store, "zoo", ZOO)
    opened(user, store)
    user.menu("Link this model to its schema")
    user.dialog.fields["Schema"].setCurrentText("default/zoo")
    user.click("Link", user.dialog)
    user.menu("Temporal annotations")
    form = user.dialog
    user.click("Add", form)
    form.target.setPlainText("/Plant/tag")
    form.fields["Content"].setCurrentText("Constant")
    form.fields["Timestamp"].setCurrentText("Valid time")
    user.click("Save", form)
    assert "not in the domain" in form.problem.text()
    form.target.setPlainText("/Goat/tag")
    user.click("Save", form)
    assert current_annotations(store, store.catalogue.model("zoo")) == (
        (Item("/Goat/tag", has_constant_content=True),),
        (Stamp("/Goat/tag"),),
    )


def test_instances_left_behind_are_viewed_carried_over_and_exported(user, store, tmp_path):
    linked(store)
    run(store, "RenameClass(zoo, Goat, Capra)", Consent.LEAVE)
    renamed = statements(HERD.replace("Goat", "Capra"))
    opened(user, store)
    user.workspace.show_model(store.catalogue.model("herd").iri)
    user.settle()
    user.answers = [tmp_path / "viewed.ttl", tmp_path / "out"]
    user.menu("View under a newer schema")
    user.click("Write", user.dialog)
    assert read_file(tmp_path / "viewed.ttl").statements == renamed != newest(store, "herd")
    user.menu("Carry schema changes over to the instances")
    user.click("Carry it over", user.dialog)
    assert read_file(tmp_path / "herd.ttl").statements == renamed == newest(store, "herd")
    user.menu("Export as τOWL documents")
    assert (tmp_path / "out" / "herdTemporalDocument.xml").is_file()
