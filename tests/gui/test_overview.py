"""A reviewer meets a release, and goes from the Overview to its rows and back."""

import pytest
from PySide6.QtCore import Qt

from ontotrail.core.overview import overview
from ontotrail.gui import settings
from ontotrail.gui.overview.links import Link
from ontotrail.gui.overview.map_names import shortened_names
from ontotrail.gui.overview.map_plot import rectangle_of
from support import commit, document, term, write
from support.release import BIRDS, NEW, OLD

BULK = "24 terms: keeper changed from “north” to “south”"


@pytest.fixture
def reviewer(user, store):
    """Is shown the release. The version after it is a small one."""
    settings.remember("overview_first", True)
    for label, text in (("old", OLD), ("release", NEW), ("small", NEW + ":Hen a owl:Class .")):
        commit(store, text, label=label)
    user.drop(store.path)
    user.click_version("release")
    return user


def tab(user):
    return user.page.tabs.tabText(user.page.tabs.currentIndex())


def texts(user):
    return [link.words for link in user.page.overview.findChildren(Link) if link.isVisible()]


def listed(user):
    """Returns the names of the entities whose changes the table holds, folded away or not."""
    return {user.workspace.view.names(entity) for entity in user.page.changes.table.model.outline.headings}


def tiles(user):
    return {tile.area.name: tile for tile in user.page.overview.map.plot.tiles if not tile.is_nested}


def click_tile(user, name):
    corner = rectangle_of(tiles(user)[name]).topLeft().toPoint()
    user.click_at(user.page.overview.map.plot, corner + type(corner)(8, 8))


def test_a_release_opens_on_the_overview_and_a_small_change_on_the_table(reviewer):
    assert tab(reviewer) == "Overview"
    assert {"40 changes to 40 entities", "Dodo: deleted class", "new branch Swimmer (7 terms)", BULK} <= {
        *texts(reviewer)
    }
    reviewer.click_version("small")
    assert tab(reviewer) == "Changes"
    reviewer.menu("Open large changes on the overview")
    reviewer.click_version("release")
    assert tab(reviewer) == "Changes"


@pytest.mark.parametrize(("chosen", "version"), [("Changes", "old"), ("Hierarchy", "old"), ("Overview", "small")])
def test_a_tab_that_was_chosen_stays(reviewer, chosen, version):
    reviewer.menu(chosen)
    reviewer.click_version(version)
    assert tab(reviewer) == chosen


def test_a_line_leads_to_exactly_its_rows_and_there_is_a_way_back(reviewer):
    reviewer.click("2 breaking changes")
    assert (tab(reviewer), listed(reviewer)) == ("Changes", {"Dodo", "Whale"})
    assert reviewer.page.filter_bar.text.text() == "Showing only 2 breaking changes"
    reviewer.click("Show everything")
    assert len(listed(reviewer)) == 40

    reviewer.menu("Overview")
    reviewer.click("Dodo: deleted class")
    assert listed(reviewer) == {"Dodo"}
    reviewer.menu("Overview")
    assert not reviewer.workspace.criteria
    reviewer.click("7 new terms")
    reviewer.click_version("small")
    assert listed(reviewer) == {"Hen"}


def test_a_click_on_the_map_zooms_in_and_filters_every_panel(reviewer):
    assert {name: tile.area.count for name, tile in tiles(reviewer).items()} == {"Flier": 27, "Mammal": 8, "Swimmer": 7}
    click_tile(reviewer, "Mammal")
    assert "8 changes to 8 entities" in texts(reviewer)
    assert {"Bat", "Ox", "Whale"} <= tiles(reviewer).keys()
    assert reviewer.workspace.entity == term("Mammal")
    reviewer.menu("Changes")
    assert len(listed(reviewer)) == 8
    reviewer.menu("Hierarchy")
    assert "Ox" in reviewer.boxes()
    assert "Swimmer" not in reviewer.boxes()
    reviewer.menu("Snapshot")
    assert reviewer.page.snapshot.model.listing.top == [term("Mammal")]
    reviewer.click("Show everything")
    assert reviewer.page.snapshot.model.listing.top == [term("Animal")]
    assert not reviewer.page.filter_bar.bar.isVisible()


def test_the_map_works_by_keys_and_ends_at_the_rows(reviewer):
    plot = reviewer.page.overview.map.plot
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        reviewer.press(plot, key)
    assert reviewer.workspace.criteria.subtree == term("Flier")
    reviewer.press(plot, Qt.Key.Key_Backspace)
    assert not reviewer.workspace.criteria

    click_tile(reviewer, "Flier")
    rest = tiles(reviewer)["Elsewhere"].area.count
    click_tile(reviewer, "Elsewhere")
    assert (tab(reviewer), len(listed(reviewer))) == ("Changes", rest)
    reviewer.menu("Overview")
    reviewer.click("Everything")
    assert "40 changes to 40 entities" in texts(reviewer)


def test_a_bulk_edit_shows_its_exception_and_is_ticked_and_reverted_as_one(reviewer, store):
    row = reviewer.page.overview.bulk_list.rows[0]
    assert (row.sentence.words, row.exceptions.words) == (BULK, "1 exception")
    assert "Hawk" in row.exceptions.toolTip()
    reviewer.click(f"Reviewed: {BULK}")
    assert row.tick.checkState() == Qt.CheckState.Checked
    reviewer.click("1 exception", row)
    assert set(BIRDS) <= listed(reviewer) <= {*BIRDS, "Hawk"}
    assert reviewer.page.changes.footer.progress_text.text() == "24 of 40 reviewed"

    reviewer.menu("Overview")
    reviewer.click(f"Revert {BULK}")
    reviewer.click("Revert", reviewer.dialog)
    expected = NEW.replace('"south"', '"north"') + ":Hen a owl:Class ."
    assert store.path.with_name("zoo.ttl").read_bytes() == document(expected)


def test_on_a_large_ontology_the_lines_come_before_the_new_faults_and_say_so(reviewer, monkeypatch):
    monkeypatch.setattr(overview, "_MOST_STATEMENTS_SEARCHED_AT_ONCE", 0)
    panel, screens = reviewer.page.overview, []
    show = panel._show
    monkeypatch.setattr(panel, "_show", lambda *shown: (show(*shown), screens.append(texts(reviewer))))
    reviewer.menu("Swap From and To")
    draft, whole = screens[-2:]
    assert {"breaking changes", "warnings", "Looking for new faults…"} <= set(draft)
    assert "Looking for new faults…" not in whole


def test_a_filter_is_said_and_can_be_cleared(reviewer):
    reviewer.filter("nothing like it")
    assert {"No changes", "that pass the filter"} <= {*texts(reviewer)}
    assert "Same meaning" not in texts(reviewer)
    reviewer.click("Clear the filter")
    assert "40 changes to 40 entities" in texts(reviewer)


def test_two_files_have_an_overview_with_nothing_to_tick_and_markup_stays_text(user, tmp_path):
    settings.remember("overview_first", True)
    old = OLD + ':Dodo rdfs:label "<b>R&D</b>" .'
    user.drop(write(tmp_path / "a.ttl", old), write(tmp_path / "b.ttl", NEW))
    user.until(lambda: user.page and user.page.overview.overview)
    assert "<b>R&D</b>: deleted class" in texts(user)
    assert "Revert…" not in texts(user)
    assert not user.page.overview.bulk_list.rows[0].tick.isVisible()


def test_a_shared_beginning_is_left_out_of_names_only_if_they_stay_apart():
    organs = [f"Abnormality of the {organ}" for organ in ("eye", "ear", "skin", "voice")]
    assert shortened_names([*organs, "Neoplasm"])["Abnormality of the eye"] == "…eye"
    opposites = [f"{way} regulation of {what}" for way in ("positive", "negative") for what in "abcd"]
    assert shortened_names(opposites) == {}


def test_what_is_muted_in_the_table_leaves_the_overview(reviewer):
    reviewer.page.changes.choices.mute([term("keeper")])
    reviewer.settle()
    assert "muted changes" in texts(reviewer)
    assert BULK not in texts(reviewer)


def test_one_click_asks_the_reasoner_whether_changed_axioms_are_a_rewrite(user, store, monkeypatch):
    classes = ":Hen a owl:Class . :Fox a owl:Class ."
    commit(store, classes)
    commit(store, classes + ":Hen owl:disjointWith :Fox .")
    user.drop(store.path)
    user.menu("Overview")
    monkeypatch.setattr(user.workspace.inference, "_follow", lambda: None)
    user.click("Check whether the meaning is the same")
    assert user.workspace.inference.language == "owl"
    assert user.window.commands["semantics_owl"].isChecked()
