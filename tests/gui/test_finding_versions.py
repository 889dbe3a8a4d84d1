import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ontotrail.gui.timeline.bands import Band, band_labels
from ontotrail.gui.timeline.handles import Handle
from support import commit, term
from support.git import Checkout, needs_git

GOAT, PIG, HEN = (f':{name} a owl:Class ; rdfs:label "{name}" .' for name in ("goat", "pig", "hen"))


@pytest.fixture
def farm(user, store):
    commit(store, GOAT, message="Start", author="Ann", label="v1")
    commit(store, GOAT + PIG, message="Grow", author="Bob")
    commit(store, GOAT + PIG + HEN, message="Grow again", author="Ann", label="v2")
    commit(store, GOAT + HEN, message="Shrink\n\nIt was <b>sold</b> at last.", author="Bob")
    user.drop(store.path)
    return user


def listed(user):
    return [stop.headline for stop in user.page.versions.model.stops]


def search(user, text):
    user.page.versions.search.text.setText(text)
    user.settle()


def test_a_version_is_named_by_its_message(farm):
    assert farm.page.versions.model.index(0, 0).data().startswith("Shrink. Bob. ")
    assert farm.page.toolbar.new.currentText().startswith("Shrink  ·  ")
    assert farm.workspace.view.titles[1].startswith("“Shrink”")
    farm.click_version("v2")
    assert farm.page.toolbar.old.currentText().startswith("The one before: “Grow” (")


def test_the_entity_panel_shows_the_whole_message_until_an_entity_is_selected(farm):
    page = farm.page.entity.version.browser
    farm.until(lambda: "It was <b>sold</b> at last." in page.toPlainText())
    assert all(text in page.toPlainText() for text in ("Bob", "2 removed", farm.workspace.new.id[:16]))
    page.followed.emit("copy", farm.workspace.new.id)
    assert QApplication.clipboard().text() == farm.workspace.new.id
    farm.click_version("v1")
    farm.until(lambda: page.toPlainText().startswith("Start"))
    farm.workspace.select_entity(term("goat"))
    farm.settle()
    assert (page.isVisible(), farm.page.entity.browser.isVisible()) == (False, True)
    farm.click("Version", farm.page.entity)
    assert page.isVisible()


def test_the_search_narrows_the_list_and_says_what_it_hides(farm):
    panel, selection = farm.page.versions, farm.workspace.selection
    search(farm, "author:ann")
    assert listed(farm) == ["Grow again", "Start"]
    assert (farm.workspace.selection, panel.list.selectedIndexes()) == (selection, [])
    search(farm, "pig")
    assert listed(farm) == ["Shrink", "Grow"]
    assert "Changes pig" in panel.model.index(1, 0).data()
    assert panel.search.note.text() == "2 of 4 versions."
    search(farm, "unicorn")
    assert panel.list.parent().message.text() == "Nothing matches. The search hides 4 versions."
    farm.press(panel.search.text, Qt.Key.Key_Escape)
    assert len(listed(farm)) == 4
    assert [index.row() for index in panel.list.selectedIndexes()] == [0]
    search(farm, "start")
    farm.press(panel.search.text, Qt.Key.Key_Return)
    assert farm.shown() == (None, "v1")


def test_a_search_takes_in_a_version_that_is_saved_meanwhile(farm, store):
    search(farm, "pig")
    commit(store, GOAT + PIG + HEN, message="Buy it back")
    farm.until(lambda: listed(farm) == ["Buy it back", "Shrink", "Grow"])


def test_among_releases_each_is_compared_with_the_one_before(farm):
    farm.click("Releases")
    assert farm.versions() == ["v2", "v1"]
    farm.click_version("v2")
    assert farm.shown() == ("v1", "v2")
    farm.click("Releases")
    assert (len(farm.versions()), farm.shown()) == (4, ("v1", "v2"))


def test_typing_finds_a_version_in_from_and_to(farm):
    for chooser, typed in ((farm.page.toolbar.new, "ann grow"), (farm.page.toolbar.old, "v1")):
        QTest.keyClicks(chooser, typed[0])
        QTest.keyClicks(chooser.popup.text, typed[1:])
        assert chooser.popup.choices.size() == 1
        farm.press(chooser.popup.text, Qt.Key.Key_Return)
        assert not chooser.popup.isVisible()
    assert farm.shown() == ("v1", "v2")
    chooser.showPopup()
    QTest.keyClicks(chooser.popup.text, "unicorn")
    assert "hides 4 versions" in chooser.popup.content.message.text()
    farm.press(chooser.popup.text, Qt.Key.Key_Return)
    farm.press(chooser.popup.text, Qt.Key.Key_Escape)
    assert (chooser.popup.isVisible(), farm.shown()) == (False, ("v1", "v2"))


@needs_git
def test_a_search_by_term_says_when_commits_are_unread_and_then_catches_up(user, tmp_path):
    git = Checkout(tmp_path / "farm")
    for number, turtle in enumerate([GOAT, GOAT + PIG, GOAT, GOAT + HEN, HEN]):
        git.commit(turtle, message=f"step {number}")
    user.drop(git.folder)
    user.until(lambda: user.page and user.workspace.is_loaded)
    bar = user.page.versions.search
    notes = []
    bar.changed.connect(lambda: notes.append((bar.note.text(), listed(user))))
    bar.text.setText("pig")
    user.until(lambda: bar.note.text() == "2 of 5 versions.")
    assert listed(user) == ["step 2", "step 1"]
    for note, rows in notes:
        assert rows == ["step 2", "step 1"] or "Not whole yet" in note or "Looking" in note


def test_crowded_tags_on_the_timeline_share_a_name():
    edges = [0, 100, 104, 108, 112, 300, 400, 404]
    bands = [Band(f"v{n}", QRectF(edges[n], 0, edges[n + 1] - edges[n], 16)) for n in range(7)]

    def texts(*handles):
        labels = band_labels(bands, lambda text: 6 * len(text), handles)
        assert not any(label.area.intersects(handle.flag) for label in labels for handle in handles)
        return [label.text for label in labels]

    assert texts() == ["v0", "v1 … v4", "v5, v6"]
    assert texts(Handle(False, 114, "v4", QRectF(114, 0, 40, 18))) == ["v0 … v3", "v4", "v5, v6"]
