"""Each panel is about what the user thinks it is: the same entity, their language, their query, their search."""

import pytest
from PySide6.QtCore import QLocale, QTimer
from PySide6.QtWidgets import QFileDialog, QToolButton

from ontotrail.core import Repository
from ontotrail.gui.theme import theme
from ontotrail.gui.widgets.dialogs import choose_file
from ontotrail.gui.workspace.names_menu import system_language
from support import document, term

ZOO = """
:Animal a owl:Class ; rdfs:label "bicho"@pt .
:Goat a owl:Class ; rdfs:subClassOf :Animal ; rdfs:label "cabra"@pt, "Ziege"@de .
:Kid a owl:Class ; rdfs:subClassOf :Goat .
:Pig a owl:Class ; rdfs:subClassOf :Animal .
"""
MOVED_GOAT = "<http://example.org/park#Goat>"


@pytest.fixture
def moved(user, tmp_path):
    """Four versions, of which the third moves the namespace and adds a class."""
    file = tmp_path / "zoo.ttl"
    additions = ["", ":Cow a owl:Class .", ":Cow a owl:Class . :Boar rdfs:subClassOf :Pig .", ":Cow a owl:Class ."]
    with Repository.create(tmp_path / "zoo.ontotrail") as repository:
        for number, addition in enumerate(additions, 1):
            data = document(ZOO + addition)
            file.write_bytes(data.replace(b"/zoo#", b"/park#") if number > 2 else data)
            repository.commit(file, label=f"v{number}")
    user.drop(tmp_path / "zoo.ontotrail")
    return user


def test_the_selected_entity_follows_a_namespace_move_both_ways(moved):
    moved.click_version("v2")
    moved.workspace.select_entity(term("Goat"))
    for version, entity in (("v3", MOVED_GOAT), ("v1", term("Goat")), ("v4", MOVED_GOAT), ("v2", term("Goat"))):
        moved.click_version(version)
        page = moved.page.entity.browser.toPlainText()
        assert moved.workspace.entity == entity
        assert ("SubClassOf" in page, "no longer" in page, "Nothing is said" in page) == (True, False, False)


def test_the_selected_entity_follows_a_rename_that_is_not_saved(moved):
    file = moved.workspace.working_file
    moved.workspace.select_entity(MOVED_GOAT)
    file.write_text(file.read_text().replace(":Goat", ":Capra"))
    moved.until(lambda: moved.workspace.entity == MOVED_GOAT.replace("Goat", "Capra"))
    moved.click_version("v1")
    assert moved.workspace.entity == term("Goat")


def test_the_footer_does_not_count_renamed_entailments(moved):
    moved.click_version("v3")
    moved.menu("RDFS")
    moved.until(lambda: moved.workspace.inference.view)
    gained, lost = moved.workspace.inference.view.review.net_size
    assert (gained, lost) == (2, 0)
    assert moved.page.changes.footer.advice.text().startswith("2 RDFS entailments gained, 0 lost, ")


def test_names_are_in_the_users_language_or_else_the_readable_local_name(moved):
    moved.workspace.select_entity(MOVED_GOAT)
    moved.settle()
    assert moved.page.entity.browser.toPlainText().startswith("Goat\n")
    moved.page.naming.find_languages()
    moved.settle()
    moved.menu("Portuguese (pt)")
    assert moved.page.entity.browser.toPlainText().startswith("cabra\n")
    before = QLocale()
    QLocale.setDefault(QLocale("de_AT"))
    try:
        assert system_language() == "de-AT"
        moved.window.commands.menus["&Language"].actions()[0].trigger()
    finally:
        QLocale.setDefault(before)
    moved.settle()
    assert moved.page.entity.browser.toPlainText().startswith("Ziege\n")


def test_a_draft_comment_stays_with_its_entity_and_ctrl_enter_posts_it(moved):
    box = moved.page.entity.comment
    moved.workspace.select_entity(MOVED_GOAT)
    moved.settle()
    moved.menu("Comment")
    box.setText("Too stubborn")
    moved.workspace.select_entity(MOVED_GOAT.replace("Goat", "Pig"))
    assert box.text() == ""
    moved.workspace.select_entity(MOVED_GOAT)
    moved.settle()
    box.setFocus()
    moved.shortcut("Ctrl+Return")
    comments = moved.workspace.notes.comments
    assert {entity: [each.text for each in comments[entity]] for entity in comments} == {MOVED_GOAT: ["Too stubborn"]}
    assert (box.text(), moved.page.query.isVisible()) == ("", False)


def test_findings_and_old_answers_do_not_pass_for_answers_to_the_query(moved):
    query = moved.page.query
    moved.menu("Check the constraints of OWL-S")
    assert "no answer to the query" in query.about.text()
    query.editor.setPlainText("SELECT ?s { ?s ?p ?o }")
    query.editor.setFocus()
    moved.shortcut("Ctrl+Return")
    assert (bool(query.model.answers.rows), query.about.isVisible()) == (True, False)
    query.editor.setPlainText("ASK {}")
    assert query.about.text().startswith("The query has changed")


def test_a_search_stays_in_its_tab_and_a_tab_without_one_has_no_box(moved):
    box = moved.page.toolbar.filter
    moved.menu("Snapshot")
    moved.filter("goat")
    assert moved.page.snapshot.caption.text() == "1 match in v4"
    moved.menu("Changes")
    assert (box.text(), moved.workspace.filter, bool(moved.rows())) == ("", "", True)
    moved.menu("Query")
    assert not box.isVisible()
    moved.menu("Snapshot")
    assert (box.isVisible(), box.text()) == (True, "goat")


def test_the_services_plot_has_dates(user):
    user.menu("Made-up services and their ratings")
    user.menu("Services")
    axis = user.page.services.plot.getAxis("bottom")
    assert axis.height() > user.window.fontMetrics().height()
    assert axis._tickLevels[0][-1][1] == "2024-11-18"


def test_the_arrows_of_a_file_dialog_are_light_in_the_dark_theme(user):
    lightness = []

    def look():
        chooser = user.window.findChild(QFileDialog)
        image = chooser.findChild(QToolButton, "toParentButton").icon().pixmap(18).toImage()
        colours = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
        lightness.append(min(colour.lightness() for colour in colours if colour.alpha() > 128))
        chooser.reject()

    theme.choose("dark")
    try:
        QTimer.singleShot(50, user.window, look)
        choose_file(user.window, "Choose")
    finally:
        theme.choose("light")
    assert lightness[0] > 128
