import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from ontotrail.core.review.filters import Criteria
from ontotrail.gui.modules.files_dialog import FILE, ROLE
from support import document, term
from support.farm_files import ANIMAL, BARN, BIRDS, BROKEN, COW, PIG, STOCK, farm, header, write_files

EXTRAS = {"examples/hen.ttl": [BIRDS[2]], "imports/birds.ttl": [header("birds"), BIRDS[0]]}


@pytest.fixture
def work(tmp_path):
    return tmp_path / "work"


@pytest.fixture
def start(user, work, tmp_path):
    def start_from(files, *, writes=True):
        user.answers = [tmp_path / "farm.ontotrail"]
        user.drop(write_files(work, files))
        user.dialog.write.setChecked(writes)
        user.click("Use these files", user.dialog)
        user.until(lambda: user.page and user.workspace.view)

    return start_from


def edit(file, *lines):
    file.write_bytes(document("\n".join(lines)))


def marks(user):
    return {row.path: "broken" if row.fault else row.status for row in user.page.modules.model.rows}


def choose(user, name, role):
    dialog = user.dialog
    (item,) = dialog.tree.findItems(name, Qt.MatchFlag.MatchRecursive, FILE)
    dialog.tree.setCurrentItem(item)
    user.click(role, dialog)
    return item.text(ROLE)


def click_file(user, path):
    panel = user.page.modules
    index = panel.model.index([row.path for row in panel.model.rows].index(path), 0)
    user.click_at(panel.list, panel.list.visualRect(index).center())


def save(user):
    user.menu("Save version")
    user.click("Save version", user.dialog)


def test_the_proposal_is_corrected_and_written(user, work, tmp_path):
    user.answers = [write_files(work, farm() | EXTRAS), tmp_path / "farm.ontotrail"]
    user.click("New from a folder")
    assert user.dialog.summary.text() == "2 sources, 1 context file and 1 example."
    assert choose(user, "more/", "Leave out") == "Left out"
    choose(user, "animals.ttl", "Context")
    assert not user.dialog.accept_button.isEnabled()
    choose(user, "animals.ttl", "Source")
    choose(user, "hen.ttl", "Source")
    user.click("Use these files", user.dialog)
    user.until(lambda: user.page and user.workspace.view)
    assert set(marks(user)) == {"animals.ttl", "examples/hen.ttl"}
    assert '"/more/"' in (work / "ontotrail.toml").read_text()

    user.menu("Choose the folder's files")
    choose(user, "stock.ttl", "Source")
    user.click("Use these files", user.dialog)
    user.until(lambda: marks(user).get(STOCK) == "added")


def test_a_choice_that_is_not_written_is_kept_by_the_versions(user, start, work):
    start(farm() | EXTRAS, writes=False)
    assert user.versions()[0] != "Working folder"
    user.menu("Choose the folder's files")
    user.dialog.write.setChecked(False)
    choose(user, "examples/", "Source")
    user.click("Use these files", user.dialog)
    assert ("hen", "label", "", "hen") in user.rows(user.dialog.preview)
    user.click("Save version", user.dialog)
    assert (len(user.versions()), marks(user)["examples/hen.ttl"]) == (2, "added")
    assert not (work / "ontotrail.toml").exists()


def test_changed_added_and_removed_files_show_by_themselves(user, start, work, qtmodeltester):
    start(farm())
    edit(work / "animals.ttl", header("animals"), ANIMAL, COW)
    edit(work / STOCK, header("stock", "animals"), BARN, PIG)
    user.until(lambda: set(marks(user).values()) == {"modified"})
    assert user.versions()[0] == "Working folder"
    qtmodeltester.check(user.page.modules.model)
    user.menu("Save version")
    assert user.dialog.summary.text().startswith("1 term relocated since")
    user.click("Save version", user.dialog)

    (work / "new").mkdir()
    edit(work / "new/hen.ttl", BIRDS[2])
    user.until(lambda: marks(user).get("new/hen.ttl") == "added")
    (work / STOCK).unlink()
    user.until(lambda: marks(user)[STOCK] == "removed")
    user.click("Changed")
    assert marks(user) == {STOCK: "removed", "new/hen.ttl": "added"}


def test_a_file_in_the_picture_filters_the_tabs(user, start):
    start(farm((ANIMAL, COW), (BARN, PIG)))
    assert [(row.path, row.lines) for row in user.page.modules.model.rows] == [
        (STOCK, ("animals.ttl",)),
        ("animals.ttl", ()),
    ]
    click_file(user, STOCK)
    assert {"pig", "barn"} <= {row[0] for row in user.rows()}
    assert "cow" not in {row[0] for row in user.rows()}

    user.menu("Snapshot")
    tree = user.page.snapshot.model
    assert [tree.index(row, 0).data() for row in range(tree.rowCount())] == ["barn", "pig"]
    user.press(user.page.modules.list, Qt.Key.Key_Down)
    assert [tree.index(row, 0).data() for row in range(tree.rowCount())] == ["animal"]
    assert tree.rowCount(tree.index(0, 0)) == 1
    user.page.modules.list.setFocus()
    user.shortcut("Esc")
    assert not user.workspace.criteria


def test_a_broken_module_is_named_shown_and_saved_only_when_asked(user, start, work):
    start(farm())
    edit(work / STOCK, header("stock", "animals"), BARN, BROKEN)
    user.until(lambda: user.page.warning.isVisible())
    assert user.page.warning.text().startswith(f"{STOCK}, line 13")
    assert (marks(user)[STOCK], user.rows()) == ("broken", [])
    user.click("Show the place")
    assert user.page.problems.warnings.rows[0][0] == "stock.ttl:13"
    assert f"> 13  {BROKEN}" in user.page.problems.place.toPlainText()

    save(user)
    assert len(user.workspace.history.stops) == 1
    user.click("Save it broken", user.dialog)
    user.until(lambda: len(user.workspace.history.stops) == 2 and not user.workspace.unsaved)
    assert (user.page.modules.caption.text(), user.page.warning.isVisible()) == ("2 files, 1 broken", False)
    assert f"> 13  {BROKEN}" in user.page.problems.place.toPlainText()


def test_a_version_is_loaded_into_the_working_folder_or_another(user, start, work, tmp_path):
    start(farm())
    first = user.versions()[0]
    edit(work / "hen.ttl", BIRDS[2])
    save(user)
    user.click_version(first)
    user.menu("Load version")
    user.click("Another folder…", user.dialog)
    user.answers = [tmp_path / "copy"]
    user.click("Load", user.dialog)
    assert (tmp_path / "copy" / STOCK).read_bytes() == (work / STOCK).read_bytes()

    user.menu("Load version")
    assert user.dialog.to_working.text() == "The &working folder"
    user.click("Load", user.dialog)
    assert not (work / "hen.ttl").exists()


def test_one_file_grows_into_a_folder(user, work, tmp_path):
    write_files(work, {"animals.ttl": [header("animals"), ANIMAL, PIG]})
    user.answers = [tmp_path / "farm.ontotrail"]
    user.drop(work / "animals.ttl")
    assert not user.page.modules.isVisible()
    edit(work / "hen.ttl", BIRDS[2])
    user.answers = [work]
    user.menu("Choose a working folder")
    user.click("Use these files", user.dialog)
    user.until(lambda: user.page.modules.isVisible())
    assert marks(user) == {"animals.ttl": "unchanged", "hen.ttl": "added"}
    # A dropped module stands for its folder.
    user.drop(work / "hen.ttl")
    user.click("Save version", user.dialog)
    assert (len(user.versions()), user.workspace.working_file) == (2, work)


def test_two_dropped_folders_are_compared_without_their_examples(user, tmp_path):
    old = write_files(tmp_path / "1", farm() | {"examples/hen.ttl": [BIRDS[1]]})
    new = write_files(tmp_path / "2", farm((ANIMAL, COW), (BARN, PIG)) | {"examples/hen.ttl": [BIRDS[2]]})
    user.drop(new, old)
    user.click("Compare", user.dialog)
    user.until(lambda: user.page and user.workspace.view)
    assert (user.shown(), user.rows()) == (("1", "2"), [("pig", "file", "animals.ttl", STOCK)])
    assert not list(tmp_path.glob("*/ontotrail.toml"))


def test_a_module_that_was_broken_in_the_old_folder_has_no_new_terms(user, tmp_path):
    user.drop(write_files(tmp_path / "1", farm(stock=(BARN, BROKEN))), write_files(tmp_path / "2", farm()))
    user.until(lambda: user.page and user.workspace.view)
    assert user.rows() == []
    assert STOCK in user.page.changes.file_notes.unreadable.text()


def test_only_an_unclear_folder_is_asked_about(user, work):
    user.drop(write_files(work, {"first.ttl": [ANIMAL], "second.ttl": [ANIMAL, PIG]}))
    assert "parts of one ontology, or its releases" in user.dialog.text()
    user.click("Releases", user.dialog)
    QApplication.processEvents()
    assert user.dialog.windowTitle() == "Import releases"


def test_an_entity_is_added_to_a_chosen_file_and_moved_to_another(user, start, work):
    start({**farm(), **EXTRAS})
    before = {path: (work / path).read_bytes() for path in farm()}
    user.workspace.select_entity(term("Pig"))
    user.settle()
    user.menu("Add an entity")
    user.dialog.fields["Name"].setText("Piglet")
    user.dialog.fields["File"].setCurrentText(STOCK)
    user.click("Add", user.dialog)
    user.until(lambda: user.workspace.entity == term("Piglet"))
    assert b"Piglet" in (work / STOCK).read_bytes()
    user.menu("Move to another file")
    files = user.dialog.fields["File"]
    assert [files.itemText(row) for row in range(files.count())] == ["animals.ttl"]
    user.click("Move", user.dialog)
    user.until(lambda: b"Piglet" not in (work / STOCK).read_bytes())
    assert b"Piglet" in (work / "animals.ttl").read_bytes()
    user.menu("Undo: Move Piglet to another file")
    user.menu("Undo: Add an entity")
    user.until(lambda: {path: (work / path).read_bytes() for path in farm()} == before)


def test_a_branch_of_the_map_narrows_the_files_and_their_problems(user, start, work):
    start(farm() | {"broken.ttl": [header("broken"), BROKEN]}, writes=False)
    user.workspace.set_criteria(Criteria(subtree=term("Animal")))
    user.menu("Problems")
    assert list(marks(user)) == ["animals.ttl"]
    assert not user.page.problems.warnings.size()
    user.click("Show everything")
    assert len(marks(user)) == 3
    assert user.page.problems.warnings.size() == 1
