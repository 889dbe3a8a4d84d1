import pytest
from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QApplication

from support import commit

# The new class ruminant names the goat too, as a class that it constrains.
GOAT_ALONE = "#Goat"
GOAT = [
    ("goat", "SubClassOf", "animal", "ruminant"),
    (
        "goat",
        "definition",
        "A hardy grazer that is kept for its milk. @en",
        "A hardy browser that is kept for its milk and hair. @en",
    ),
]


def test_old_stands_beside_new_with_the_changed_words_marked(demo, qtmodeltester):
    demo.filter(GOAT_ALONE)
    assert demo.rows() == GOAT
    cells = demo.page.changes.table.model.cells(2)
    assert [[span.text for span in side if span.changed] for side in (cells.old, cells.new)] == [
        ["grazer"],
        ["browser", " and hair"],
    ]
    qtmodeltester.check(demo.page.changes.table.model)
    qtmodeltester.check(demo.page.versions.model)


def test_filters_say_what_they_hide(demo):
    demo.filter("browser")
    assert demo.rows() == GOAT[1:]
    demo.filter("no such words")
    assert "The filter hides every change" in demo.page.changes.table.message.text()


def test_next_change_selects_the_entity_and_copy_gives_cells(demo):
    demo.filter(GOAT_ALONE)
    demo.menu("Next change")
    assert "A hardy browser" in demo.page.entity.browser.toPlainText()
    demo.menu("Copy")
    assert QApplication.clipboard().text() == "goat\tSubClassOf\tanimal\truminant"
    demo.menu("Previous change")
    assert demo.page.changes.table.view.currentIndex().row() == 2


def test_a_copied_formula_stays_text(user, store):
    commit(store, ':A rdfs:comment "=1+1" .')
    user.drop(store.path)
    user.menu("Next change")
    user.menu("Copy")
    assert QApplication.clipboard().text() == "A\tcomment\t\t'=1+1"


def test_raw_triples(demo):
    demo.filter("sheep yields")
    demo.menu("Raw triples")
    ((_, _, old, new),) = [row for row in demo.rows() if "Wool" in row[3]]
    assert (old, len(new.splitlines())) == ("", 4)
    assert "_:b1 owl:someValuesFrom farm:Wool" in new


def test_names_switch_and_links_lead_to_entities(demo):
    demo.filter("goat")
    demo.menu("Prefixed names")
    assert demo.rows()[0] == ("farm:Goat", "SubClassOf", "farm:Animal", "farm:Ruminant")
    demo.menu("Next change")
    browser = demo.page.entity.browser
    link = browser.document().find("farm:Ruminant", browser.toPlainText().index("SubClassOf")).charFormat().anchorHref()
    browser.anchorClicked.emit(QUrl(link))
    demo.settle()
    assert "chews the cud" in browser.toPlainText()


def test_a_long_diff_arrives_whole_and_its_rows_fit_their_text(user, store):
    commit(store, " ".join(f':C{n:04} rdfs:comment "{"word " * 60}" .' for n in range(3000)))
    user.drop(store.path)
    table = user.page.changes.table
    table.fold_all(is_open=True)
    # A group and a bulk edit hold them.
    assert table.model.rowCount() == 2 + 6000
    user.menu("Next change")
    user.press(table.view, Qt.Key.Key_End, Qt.KeyboardModifier.ControlModifier)
    assert user.workspace.entity.endswith("C2999>")
    assert table.view.rowHeight(table.view.rowAt(table.view.viewport().height() // 2) | 1) > 60


@pytest.mark.parametrize("tab", ["Changes", "Snapshot"])
def test_the_focus_alone_selects_no_entity(demo, tab):
    view = demo.page.changes.table.view if tab == "Changes" else demo.page.snapshot.tree
    demo.menu(tab)
    QApplication.sendEvent(view, QFocusEvent(QEvent.Type.FocusIn, Qt.FocusReason.TabFocusReason))
    assert (view.currentIndex().row(), demo.workspace.entity) == (0, None)
    demo.click_at(view, view.visualRect(view.currentIndex()).center())
    assert demo.workspace.entity in ("<https://example.org/farm>", "<https://example.org/farm#Machine>")
