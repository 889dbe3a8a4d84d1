import pytest
from PySide6.QtCore import Qt, QUrl

from support import term
from support.farm_files import ANIMAL, BARN, BIRDS, BROKEN, COW, PIG, STOCK, farm, write_files


@pytest.fixture
def opened(user, cli, tmp_path):
    def open_versions(*states):
        repository = tmp_path / "farm.ontotrail"
        cli("init", repository)
        for files in states:
            cli("commit", repository, write_files(tmp_path / "work", files), "-m", "edit", "--allow-broken")
        user.drop(repository)
        user.until(lambda: user.page and user.workspace.view)
        return user.page.changes

    return open_versions


def headings(changes):
    model = changes.table.model
    return [(model.index(row, 0).data(), *each.files) for row, each in enumerate(model.rows) if each.is_heading]


def test_a_fold_is_ticked_and_opened_as_one(user, opened, qtmodeltester):
    relabelled = BIRDS[0].replace('"duck"', '"mallard"')
    changes = opened(farm((ANIMAL, COW, *BIRDS)), farm((ANIMAL,), (BARN, relabelled, *BIRDS[1:])))
    assert user.rows()[0] == ("goose", "file", "animals.ttl", STOCK)
    changes.table.go_to(0)
    user.press(changes.table.view, Qt.Key.Key_Left)
    assert headings(changes) == [("5 terms",), ("cow", "animals.ttl"), ("mallard", STOCK)]
    qtmodeltester.check(changes.table.model)

    user.press(changes.table.view, Qt.Key.Key_Space)
    assert changes.footer.progress_text.text() == "4 of 6 reviewed"
    assert changes.state(changes.table.model.rows[0]) is Qt.CheckState.Checked


def test_the_filter_by_file_is_in_the_menu_and_beside_the_entity(user, opened):
    changes = opened(farm(), farm((ANIMAL, PIG)) | {"hen.ttl": [BIRDS[2]]})
    assert changes.file_notes.rearranged.text() == "hen.ttl was added"
    changes.filter_button.fill()
    user.menu("hen.ttl (1)")
    assert headings(changes) == [("hen", "hen.ttl")]

    user.workspace.select_entity(term("Cow"))
    user.until(lambda: "was in animals.ttl" in user.page.entity.browser.toPlainText())
    user.page.entity.browser.anchorClicked.emit(QUrl("module:animals.ttl"))
    user.settle()
    assert headings(changes) == [("cow", "animals.ttl")]


def test_a_broken_file_is_named_above_the_table(user, opened):
    changes = opened(farm(), farm((ANIMAL, COW), (BARN, PIG, BROKEN)))
    assert changes.file_notes.unreadable.text() == f"Incomplete: cannot read {STOCK}, line 14"
    assert user.rows() == []
    user.workspace.select_entity(term("Pig"))
    user.until(lambda: f"It seems to lie in {STOCK}" in user.page.entity.browser.toPlainText())
