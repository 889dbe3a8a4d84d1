import json

import pytest

from ontotrail.core import Repository
from ontotrail.core.syntax.read import read_file
from support import document, statements, write
from support.git import Checkout, needs_git

pytestmark = needs_git
BASE = ':Goat rdfs:label "goat" .\n:Pig rdfs:label "pig" .'
HEN, OAT = "\n:Hen a owl:Class .", "\n:Oat a owl:Class ."


class Member:
    def __init__(self, cli, folder):
        folder.mkdir()
        self._cli, self.path, self.file = cli, folder / "zoo.ontotrail", folder / "zoo.ttl"

    def __call__(self, command, *words, status=0):
        return self._cli(command, self.path, *words, status=status)

    def save(self, text, *words):
        self("commit", write(self.file, text), *words)

    @property
    def log(self):
        return sorted(json.loads(self("log", "--format", "json").out), key=lambda entry: entry["id"])


@pytest.fixture
def remote(tmp_path):
    return Checkout(tmp_path / "remote.git", "--bare")


@pytest.fixture
def team(cli, tmp_path, remote):
    one, two = Member(cli, tmp_path / "one"), Member(cli, tmp_path / "two")
    one("init")
    one.save(":Goat a owl:Class .", "--label", "v0")
    one.save(BASE, "--label", "v1", "--provenance", "urn:ticket:1", "--valid-from", "2020-01-01", "-m", "é\n\nwhy")
    one("review", "v0", "v1", "--tick", "goat", "--comment", "pig", "Is it <needed>?", status=1)
    one("metadata", "version", "v1", "--set", write(tmp_path / "about.ttl", ':x rdfs:comment "checked" .'))
    one("push", remote.folder)
    cli("clone", remote.folder, two.path)
    return one, two


def test_a_clone_is_whole_and_the_remote_holds_a_plain_file(team, remote):
    one, two = team
    assert one.log == two.log
    for words, status in ((("review", "v0", "v1"), 1), (("metadata", "version", "v1"), 0)):
        assert one(*words, status=status).out == two(*words, status=status).out
    assert remote("show", "main:default/zoo/zoo.ttl").encode() == two.file.read_bytes() == document(BASE)
    two("verify")
    assert "up to date" in two("push").err


def test_diverged_work_meets_and_a_push_never_forces(team, remote):
    one, two = team
    one.save(BASE.replace('"pig"', '"hog"') + HEN)
    two.save(BASE.replace('"pig"', '"sow"') + OAT)
    one("push")
    tips = remote("show-ref")
    assert "pull first" in two("push", status=2).err
    assert "both-changed" in two("pull", status=1).out
    assert "finish the merge" in two("push", status=2).err
    assert remote("show-ref") == tips
    two("resolve", "--take", "theirs", "all")
    two("push")
    one("pull")
    assert one.log == two.log
    assert read_file(one.file).statements == statements(BASE.replace('"pig"', '"hog"') + HEN + OAT)
    remote("merge-base", "--is-ancestor", tips.split()[0], "main")


def test_names_comments_and_branches_changed_on_both_sides_all_arrive(team):
    one, two = team
    one("branch", "short-lived")
    one("push")
    two("pull")
    one("branch", "short-lived", "--delete")
    one("rename", "version", "v0", "draft")
    for member, text in ((one, HEN), (two, OAT)):
        member("review", "v1~", "v1", "--comment", "goat", text, status=1)
        member.save(BASE + text, "--label", "v2")
    one("push")
    assert "now v2 (local)" in two("pull").err
    two("push")
    one("pull")
    assert one.log == two.log
    assert {entry["label"] for entry in one.log} == {"draft", "v1", "v2", "v2 (local)", None}
    assert "short-lived" not in two("branch").out
    assert all(text.strip() in one("review", "draft", "v1", status=1).out for text in (HEN, OAT))


def test_a_pull_leaves_unsaved_work_alone(team):
    one, two = team
    one.save(BASE + HEN)
    one("push")
    log, _ = two.log, write(two.file, BASE + OAT)
    assert "unsaved work" in two("pull", status=2).err
    assert (two.log, two.file.read_bytes()) == (log, document(BASE + OAT))


@pytest.fixture
def plain(tmp_path, remote, team):
    checkout = Checkout(tmp_path / "plain")
    checkout("remote", "add", "origin", remote.folder)
    checkout("pull", "origin", "main")
    return checkout


def test_an_edit_made_with_git_alone_becomes_the_same_version_for_everyone(team, plain, remote):
    one, two = team
    plain.commit("", "another file", "notes.ttl")
    plain.commit(BASE + HEN, "Add hen", "default/zoo/zoo.ttl")
    plain("push", "origin", "main")
    one.save(BASE + OAT)
    one("push", status=2)
    for member, command in ((two, "pull"), (one, "pull"), (one, "push"), (two, "pull")):
        member(command)
    assert one.log == two.log
    assert read_file(two.file).statements == statements(BASE + HEN + OAT)
    assert "notes.ttl" in remote("ls-tree", "main")


@pytest.mark.parametrize(
    ("old", "new", "cause"), [('"tester"', '"other"', "does not match its id"), ('"tables"', '"t"', "damaged")]
)
def test_a_damaged_remote_is_refused_and_leaves_nothing(cli, plain, remote, tmp_path, old, new, cause):
    plain("fetch", "origin")
    plain("switch", "ontotrail-data")
    state = plain.folder / "state.json"
    state.write_text(state.read_text().replace(old, new))
    plain("commit", "--all", "--message", "damage")
    plain("push")
    assert cause in cli("clone", remote.folder, tmp_path / "three.ontotrail", status=2).err
    assert not list(tmp_path.glob("*three*"))


def test_a_remote_that_is_missing_or_empty_is_explained(cli, remote, tmp_path):
    assert "does not exist" in cli("clone", tmp_path / "nowhere", tmp_path / "a.ontotrail", status=2).err
    assert "import-git" in cli("clone", remote.folder, tmp_path / "a.ontotrail", status=2).err


def test_a_remote_that_was_emptied_deletes_nothing_and_is_filled_again(team, remote):
    one, two = team
    for branch in ("main", "ontotrail-data"):
        remote("update-ref", "-d", f"refs/heads/{branch}")
    for member, command in ((one, "pull"), (one, "push"), (two, "pull")):
        member(command)
    assert one("branch").out == two("branch").out == "* main\tv1\n"


def test_the_api_shares(team, remote, tmp_path):
    with Repository.clone(str(remote.folder), tmp_path / "api.ontotrail") as repository:
        version = repository.commit(write(tmp_path / "zoo.ttl", BASE + HEN))
        repository.push()
    with Repository.open(team[0].path) as repository:
        assert (repository.pull(), repository.version("main").id) == ([], version.id)


@pytest.mark.parametrize("item", [("model", "zoo"), ("project", "default")])
def test_a_pull_keeps_a_model_with_unpushed_work_that_was_removed_elsewhere(team, item):
    one, two = team
    two("remove", *item)
    two("push")
    one.save(BASE + HEN, "-m", "Add Hen")
    assert "was removed elsewhere, but is kept" in one("pull").err
    assert "Add Hen" in one("log").out
    one("push")
    assert "removed here" not in two("pull").err
    assert "Add Hen" in two("log").out
    assert two.file.read_bytes() == document(BASE + HEN)


def test_a_removal_that_a_pull_brings_is_announced_and_can_be_undone(team):
    one, two = team
    two("remove", "model", "zoo")
    two("push")
    assert "The model zoo was removed elsewhere" in one("pull").err
    assert one.log == []
    one("undo")
    assert len(one.log) == 2


def test_a_pull_says_when_a_model_that_is_removed_here_got_work(team):
    one, two = team
    one("remove", "model", "zoo")
    two.save(BASE + HEN)
    two("push")
    assert "zoo is removed here, but has new work" in one("pull").err
    one("undo")
    assert one.file.read_bytes() == document(BASE + HEN)


def test_a_pull_names_the_line_of_a_version_that_cannot_be_read(team, remote, tmp_path):
    editor = Checkout(tmp_path / "editor")
    editor("pull", remote.folder, "main")
    editor.commit(f"{BASE}\n:Half a", name="default/zoo/zoo.ttl")
    editor("push", remote.folder, "main")
    said = team[0]("pull").err
    assert "of zoo cannot be read: zoo.ttl, line" in said


def test_a_pull_that_only_moves_forward_takes_the_label_and_the_check(team):
    one, two = team
    two.save(BASE + HEN)
    two("push")
    one("pull", "--label", "v2")
    assert ":Hen" in one("checkout", "v2", "-o", "-").out
    two.save(BASE + HEN + "\n:Hen rdfs:subClassOf owl:Nothing .")
    one("push")
    two("pull")
    two("push")
    assert "Hen unsatisfiable" in one("pull", "--check", status=1).err
    assert one.file.read_bytes() == document(BASE + HEN)
