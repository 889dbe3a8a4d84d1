"""A reviewer works through a release in the Changes table."""

import pytest
from PySide6.QtCore import QPoint, Qt

from ontotrail.core.review.bulk.find import bulk_edits
from ontotrail.core.review.filters import Criteria, Pick
from ontotrail.core.verbs.review import add_comment
from ontotrail.gui.changes.rows import Role
from support import document, term

NAMES = [f"T{number:02}" for number in range(30)]


def ontology(state, extra):
    terms = [f':{name} a owl:Class ; rdfs:subClassOf :Top ; :state "{state}" .' for name in NAMES]
    return document("\n".join([*terms, ':Kept a owl:Class ; :state "draft" .', extra]))


@pytest.fixture
def changes(user, cli, tmp_path):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.ttl"
    cli("init", repository)
    for text in (ontology("draft", ":Zebra a owl:Class ."), ontology("final", ':T00 rdfs:comment "first" .')):
        file.write_bytes(text)
        cli("commit", repository, file)
    user.drop(repository)
    user.until(lambda: user.page and user.workspace.view)
    user.menu("Changes")
    return user.page.changes


def headings(changes):
    model = changes.table.model
    return [model.index(position, 0).data() for position, row in enumerate(model.rows) if row.is_heading]


def click_row(user, changes, heading, x=300):
    model, view = changes.table.model, changes.table.view
    position = [model.index(position, 0).data() for position in range(model.size())].index(heading)
    user.click_at(view, QPoint(x, view.rowViewportPosition(position) + 10))
    return model.rows[position]


def choose(user, changes, text):
    changes.order_button.fill()
    user.menu(text)


def test_the_deletion_comes_first_and_the_bulk_edit_opens_to_its_exception(user, changes, qtmodeltester):
    assert headings(changes) == ["Breaking", "Zebra", "Editorial", "30 terms", "T00"]
    row = click_row(user, changes, "30 terms", x=8)
    assert row.exceptions.title == "1 exception"
    assert headings(changes)[4:7] == ["Kept", "T00", "T01"]
    qtmodeltester.check(changes.table.model)

    click_row(user, changes, "Kept")
    assert user.workspace.entity == term("Kept")
    assert not changes.current_changes()


def test_a_bulk_edit_is_ticked_as_one_and_nothing_else_is(user, changes):
    row = click_row(user, changes, "30 terms")
    user.menu("Tick as reviewed, or untick")
    assert changes.state(row) is Qt.CheckState.Checked
    assert changes.footer.progress_text.text() == "29 of 31 reviewed"
    changes.filter_button.fill()
    user.menu("Not reviewed yet")
    assert [row[:2] for row in user.rows()] == [("Zebra", "Declaration"), ("T00", "comment")]


def test_a_bulk_edit_is_reverted_as_one_and_one_undo_brings_it_back(user, changes, tmp_path):
    file = tmp_path / "zoo.ttl"
    before = file.read_text()
    click_row(user, changes, "30 terms")
    user.menu("Revert in the working file")
    user.click("Revert", user.dialog)
    user.until(lambda: "final" not in file.read_text())
    assert '"first"' in file.read_text()
    user.shortcut("Ctrl+Z")
    user.until(lambda: file.read_text() == before)


def test_order_and_folds_are_remembered(user, changes, tmp_path):
    choose(user, changes, "By kind")
    click_row(user, changes, "Annotation", x=8)
    assert headings(changes) == ["Deleted", "Zebra", "Annotation"]
    user.quit()
    user.launch()
    user.drop(tmp_path / "zoo.ontotrail")
    user.until(lambda: user.page and user.workspace.view)
    user.menu("Changes")
    assert headings(user.page.changes) == ["Deleted", "Zebra", "Annotation"]

    user.workspace.select_entity(term("T07"))
    [row] = user.page.changes.table.selected_rows()
    assert (row.role, row.entity) == (Role.ENTITY, term("T07"))


def test_muted_changes_are_counted_left_alone_and_brought_back(user, changes):
    click_row(user, changes, "30 terms")
    user.menu("Mute state")
    assert changes.muted.label.text() == "30 changes to state are muted."
    click_row(user, changes, "T00")
    assert [change.summary for change in changes.current_changes()] == ["comment added"]
    user.menu("Tick as reviewed, or untick")
    assert changes.footer.progress_text.text() == "0 of 31 reviewed"
    user.click("Unmute")
    assert "30 terms" in headings(changes)
    assert not changes.muted.isVisible()


def test_muting_works_on_the_rows_that_the_overview_led_to(user, changes):
    [bulk] = bulk_edits(user.workspace.view.review)
    user.workspace.set_criteria(Criteria(pick=Pick("30 of state", bulk.changes)))
    user.settle()
    click_row(user, changes, "30 terms")
    user.menu("Mute state")
    assert (changes.muted.label.text(), headings(changes)) == ("30 changes to state are muted.", [])


def test_the_graph_counts_what_the_filter_leaves(user, changes):
    user.workspace.set_criteria(Criteria(pick=Pick("one", user.workspace.view.review.changes(term("T00")))))
    user.menu("Hierarchy")
    assert user.page.hierarchy.caption.text() == "The filter leaves 1 of 31 changed, 1 in view"


def test_a_commented_row_says_so(user, changes):
    workspace = user.workspace
    workspace.note(lambda: add_comment(workspace.source, workspace.model, term("Zebra"), None, "Why?", "Ed"))
    user.until(lambda: changes.table.model.comments)
    assert "Ed: Why?" in changes.table.model.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_no_row_is_clipped_at_any_size(demo):
    demo.menu("Changes")
    view = demo.page.changes.table.view
    for width, height in ((1366, 740), (1100, 900), (1101, 560), (1250, 1000), (1000, 700)):
        demo.window.resize(width, height)
        demo.settle()
        last = view.rowAt(view.viewport().height() - 1)
        for position in range(view.rowAt(0), last + 1 if last >= 0 else view.model().rowCount()):
            index = view.model().index(position, 0)
            assert view.rowHeight(position) == view.sizeHintForIndex(index).height()
