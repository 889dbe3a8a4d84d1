import json

import pytest

from ontotrail.core import Repository
from ontotrail.core.syntax.read import read_file
from support import statements
from support.git import Checkout, needs_git

pytestmark = needs_git
BASE = "\n".join(f':C{n} rdfs:label "c{n}" .' for n in range(9))
HEN, OAT = '\n:Hen rdfs:label "hen" .', '\n:Oat rdfs:label "oat" .'


@pytest.fixture
def git(tmp_path):
    checkout = Checkout(tmp_path / "my checkout")
    checkout.commit(BASE, "first")
    return checkout


def diverge(git, ours, theirs, name="zoo.ttl"):
    git("switch", "--create", "side")
    git.commit(theirs, "theirs", name)
    git("switch", "main")
    git.commit(ours, "ours", name)


def everything(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_git_merges_and_compares_through_the_drivers_until_that_is_undone(cli, git):
    diverge(git, BASE + HEN, BASE + OAT)
    before = everything(git.folder)
    cli("git-setup", git.folder)
    cli("git-setup", git.folder)
    assert "new resource" in git("diff", "main~", "main")
    assert not git("status", "--porcelain")
    cli("git-setup", git.folder, "--undo")
    assert everything(git.folder) == before
    git("merge", "side", status=1)
    git("merge", "--abort")
    cli("git-setup", git.folder)
    git("merge", "side", "--no-edit")
    assert read_file(git.folder / "zoo.ttl").statements == statements(BASE + HEN + OAT)


def test_the_driver_stops_a_merge_that_git_would_get_wrong(cli, git):
    diverge(git, ':F001 rdfs:label "hen" .\n' + BASE, BASE + '\n:F001 rdfs:label "oat" .')
    cli("git-setup", git.folder)
    assert "id-clash" in git("merge", "side", status=1)
    assert git("status", "--porcelain") == "UU zoo.ttl\n"
    assert "git mergetool" in cli("problems", git.folder / "zoo.ttl", status=2).err


def test_a_file_that_both_created_merges_and_a_broken_one_falls_back_to_lines(cli, git):
    cli("git-setup", git.folder)
    diverge(git, HEN, OAT, "-new one.ttl")
    git("merge", "side", "--no-edit")
    assert read_file(git.folder / "-new one.ttl").statements == statements(HEN + OAT)
    git("branch", "--delete", "side")
    diverge(git, BASE + HEN, BASE + "\n:broken")
    assert "+:broken" in git("diff", "main~", "side")
    git("merge", "side", status=1)
    assert "<<<<<<<" in (git.folder / "zoo.ttl").read_text()


def test_the_whole_history_comes_in_and_later_only_what_is_new(cli, git, tmp_path):
    git("tag", "--annotate", "v1", "--message", "release")
    git("branch", "stale")
    git.commit("", "another file", "other.ttl")
    git.commit(BASE + "\n:broken", "broken")
    git.commit(BASE, "mended")
    git("mv", "zoo.ttl", "park é.ttl")
    git("commit", "--message", "renamed")
    diverge(git, HEN + BASE, BASE + OAT, "park é.ttl")
    git("merge", "side", "--message", "merged")
    git("switch", "stale")
    git.commit(BASE + HEN, "under the old name")
    git("switch", "main")
    before, path = everything(git.folder), tmp_path / "zoo.ontotrail"
    cli("init", path)
    said = cli("import-git", path, git.folder, "park é.ttl").err
    assert "zoo.ttl, line" in said
    assert everything(git.folder) == before
    log = {entry["message"]: entry for entry in json.loads(cli("log", path, "--format", "json").out)}
    assert set(log) == {"first", "broken", "mended", "ours", "theirs", "merged", "under the old name"}
    assert log["merged"]["parents"] == [log["ours"]["id"], log["theirs"]["id"]]
    assert (log["first"]["label"], log["first"]["author"], log["first"]["valid_from"][:7]) == (
        "v1",
        "Editors",
        "2020-09",
    )
    assert [log[name]["heads"] for name in ("merged", "theirs", "under the old name")] == [
        ["main"],
        ["side"],
        ["stale"],
    ]
    assert (log["broken"]["removed"], log["mended"]["added"]) == (0, 0)
    assert "cannot be read" in cli("problems", log["broken"]["id"], "--repo", path, status=1).out
    cli("diff", "--repo", path, git("rev-parse", "--short", "side").strip(), log["theirs"]["id"])
    git("branch", "--delete", "side")
    git.commit(BASE, "later", "park é.ttl")
    assert "1 version taken" in cli("import-git", path, git.folder, "park é.ttl").err
    assert "0 versions taken" in cli("import-git", path, git.folder, git.folder / "park é.ttl").err
    cli("reindex", path)
    with Repository.open(path) as repository:
        assert {name: head.message for name, head in repository.branches().items()} == {
            "main": "later",
            "stale": "under the old name",
        }
        assert repository.verify() == []


def test_what_is_no_checkout_or_no_tracked_file_is_refused(cli, git, tmp_path):
    cli("init", path := tmp_path / "zoo.ontotrail")
    assert "not a git repository" in cli("import-git", path, tmp_path, "zoo.ttl", status=2).err
    assert "no commit has a file other.ttl" in cli("import-git", path, git.folder, "other.ttl", status=2).err
