import pytest
from PySide6.QtWidgets import QLineEdit, QMessageBox, QPlainTextEdit, QPushButton

from ontotrail.core import Repository
from ontotrail.core.syntax.read import read_file
from ontotrail.core.verbs.sharing import push
from ontotrail.gui.merge.tool import MergeTool
from support import commit, statements, write
from support.git import Checkout, needs_git


@pytest.fixture
def merging(demo):
    demo.menu("Branches")
    demo.dialog.table.selectRow(2)
    demo.click("Merge it", demo.dialog)
    return demo


def states(user):
    return [row[1:] for row in user.page.merge.view.model.rows if row[1]]


def answer(user, verb, text):
    field = user.dialog.findChild(QPlainTextEdit)
    field.setPlainText(text) if field else user.dialog.findChild(QLineEdit).setText(text)
    user.click(verb, user.dialog)


def test_conflicts_are_settled_one_by_one_across_a_restart(merging):
    user = merging
    assert states(user) == [(kind, "● open") for kind in ("id-clash", "removed-but-used", "both-changed")]
    user.click("Renumber theirs…")
    answer(user, "Renumber", "https://example.org/farm#Sheepskin")
    user.click("Take theirs")
    user.quit()
    user.launch()
    user.click("Try the demo")
    assert [state for _, state in states(user)] == ["✓ theirs renumbered", "✓ theirs", "● open"]
    assert "swine" in user.page.merge.view.sides["theirs"].toPlainText()
    user.click("Edit…")
    answer(user, "Edit", ":Pig rdfs:label")
    assert "the edit, line 1" in user.dialog.text()
    user.dialog.close()
    user.click("Edit…")
    assert user.dialog.findChild(QPlainTextEdit).toPlainText() == ":Pig rdfs:label"
    answer(user, "Edit", ':Pig rdfs:label "<b>hog</b>"@en .')
    assert "<b>hog</b>" in user.page.merge.view.result.toPlainText()
    user.click("Finish merge…")
    user.click("Save the merge", user.dialog)
    assert (len(user.workspace.new.parents), user.page.merge.banner.isVisible()) == (2, False)
    merged = read_file(user.workspace.working_file).ontology()
    labels = [merged.label(f"<https://example.org/farm#{name}>") for name in ("Sheep", "Sheepskin", "Scythe", "Pig")]
    assert labels == ["sheep", "sheepskin", "scythe", "<b>hog</b>"]


def test_a_bulk_choice_outlasts_an_abort(merging):
    user, before = merging, merging.workspace.working_file.read_bytes()
    user.page.merge.view.table.selectAll()
    user.click("Take ours")
    user.click("Abort")
    assert (user.page.timeline.isVisible(), user.workspace.working_file.read_bytes()) == (True, before)
    user.menu("Undo: Abort “Merge smallholding into main”")
    assert {state for _, state in states(user)} == {"✓ ours"}


def test_a_branch_from_an_old_version_takes_the_working_file_along(demo):
    demo.click_version("v1.6")
    demo.menu("New branch from this version")
    answer(demo, "Create branch", "trial")
    assert demo.workspace.model.branch == "trial"
    assert b'versionInfo "1.6"' in demo.workspace.working_file.read_bytes()


@needs_git
def test_a_checkout_opens_with_its_history_and_refreshes(user, tmp_path):
    git = Checkout(tmp_path / "checkout")
    for text in (":A a owl:Class .", ":broken", ":B a owl:Class ."):
        git.commit(text)
    user.drop(git.folder)
    user.until(lambda: user.page and len(user.versions()) == 3)
    assert [stop.is_unreadable for stop in user.page.versions.model.stops] == [False, True, False]
    git.commit(":C a owl:Class .")
    user.menu("Refresh from the git checkout")
    assert (len(user.versions()), git("status", "--porcelain", "--ignored")) == (4, "")


@needs_git
def test_pulling_diverged_work_leads_to_the_merge_view(user, store, source, tmp_path):
    url = str(Checkout(tmp_path / "remote.git", "--bare").folder)
    commit(store, ':A rdfs:label "a" .')
    push(source, url)
    (copy := tmp_path / "copy").mkdir()
    user.answers = [copy / "zoo.ontotrail"]
    user.click("Clone")
    answer(user, "Clone", url)
    with Repository.open(copy / "zoo.ontotrail") as repository:
        repository.commit(write(copy / "zoo.ttl", ':A rdfs:label "ours" .'))
    commit(store, ':A rdfs:label "theirs" .')
    push(source)
    user.menu("Pull")
    assert states(user) == [("both-changed", "● open")]


def test_the_mergetool_writes_the_file_only_when_all_is_settled(user, tmp_path):
    paths = [write(tmp_path / f"{name}.ttl", f':A rdfs:label "{name}" .') for name in ("base", "ours", "theirs", "out")]
    tool = MergeTool(tuple(paths))
    tool.show()
    user.until(lambda: tool.view.overview)
    assert not tool.banner.findChildren(QPushButton)[-1].isEnabled()
    user.click("Take theirs", tool)
    user.click("Write the file", tool)
    user.until(lambda: tool.findChild(QMessageBox))
    (copy,) = tmp_path.glob("out.unsaved-*.ttl")
    assert read_file(copy).statements == statements(':A rdfs:label "out" .')
    tool.findChild(QMessageBox).accept()
    user.until(lambda: not tool.isVisible())
    assert (tool.is_written, read_file(paths[3]).statements) == (True, statements(':A rdfs:label "theirs" .'))


@pytest.mark.parametrize(
    ("verb", "result"),
    [
        ("Cherry-pick this version", ":Cow a owl:Class . :Hen a owl:Class . :Pig a owl:Class ."),
        (
            "Unite this version with the current branch",
            ":Cow a owl:Class . :Hen a owl:Class . :Pig a owl:Class . :Ram a owl:Class .",
        ),
    ],
)
def test_a_version_is_cherry_picked_or_united(user, store, verb, result):
    commit(store, ":Cow a owl:Class .")
    commit(store, ":Ram a owl:Class .", branch="side")
    commit(store, ":Ram a owl:Class . :Pig a owl:Class .", branch="side", label="pig")
    commit(store, ":Cow a owl:Class . :Hen a owl:Class .", branch="main")
    user.drop(store.path)
    user.click_version("pig")
    user.menu(verb)
    user.until(lambda: user.page.merge.view.overview)
    user.click("Finish merge…")
    answer(user, "Save the merge", "Bring in the pig")
    assert read_file(store.path.with_name("zoo.ttl")).statements == statements(result)
