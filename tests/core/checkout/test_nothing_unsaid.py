"""Where git, a hook or a second file would make work vanish or slip in, the user is told or it is refused."""

import pytest

from support.editor import BARN, GOAT, HEN, PIG, Editor
from support.git import needs_git
from support.git_merges import ANIMALS, HOG, SHED, SWINE, FarmCheckout

pytestmark = needs_git


@pytest.fixture
def git(tmp_path):
    farm = FarmCheckout(tmp_path / "farm")
    farm.diverge([HOG], [SWINE])
    return farm


@pytest.fixture
def work(tmp_path):
    return Editor.with_ontology(tmp_path / "work")


def test_a_rebase_with_another_edit_is_refused_before_staging_and_keeps_its_message(cli, git):
    git("commit", "--amend", "--author=Other <other@example.org>", "-m", "#12 Hog", "-m", "Body")
    git("rebase", "side", status=1)
    git.write("notes.txt", "Mine\n")
    assert "git restore FILE" in cli("resolve", git.folder, "--take", "theirs", "all", status=2).err
    assert f"UU {ANIMALS}" in git.status
    git("restore", "notes.txt")
    cli("resolve", git.folder)
    assert git("log", "-1", "--format=%an %B").strip() == "Other #12 Hog\n\nBody"
    assert ("hog" in git.text(ANIMALS), git("branch", "--show-current"), git.status) == (True, "main\n", "")


def test_the_advice_brings_back_a_step_that_was_stashed(cli, git):
    git("rebase", "side", status=1)
    git("checkout", "--theirs", ANIMALS)
    git("add", ANIMALS)
    git("stash")
    advice = cli("resolve", git.folder, status=2).err.split("with 'git ")[1].split("'")[0]
    git(*advice.split())
    git("-c", "core.editor=true", "rebase", "--continue")
    assert git("log", "--format=%s").split() == ["ours", "theirs", "first"]


@pytest.mark.parametrize(("command", "side"), [("rebase", "ours"), ("merge", "theirs")])
def test_an_autostash_that_conflicts_is_no_success(cli, git, command, side):
    git.edit((ANIMALS, '"hog"', '"boar"'))
    git(command, "--autostash", "side", status=1)
    said = cli("resolve", git.folder, "--take", side, "all", status=1).err
    assert "kept in the stash" in said
    assert ANIMALS in said
    for verb in ("resolve", "status", "commit"):
        assert "git add FILE" in cli(verb, git.folder, status=2).err


def test_only_fast_forwards_and_a_run_of_picks_that_starts_empty(cli, git):
    git("config", "merge.ff", "only")
    assert "merge.ff" in cli("merge", git.folder, "side", status=2).err
    git("switch", "side")
    git.save("shed", SHED)
    git("switch", "main")
    git("cherry-pick", "main..side", status=1)
    assert "An empty commit was left out" in cli("resolve", git.folder, "--take", "ours", "all").err


def test_a_pull_keeps_to_fast_forwards_if_git_is_set_so(cli, work, tmp_path):
    other = Editor(tmp_path / "other", remote=work.folder)
    other("config", "pull.ff", "only")
    work.save({"hens.ttl": HEN})
    cli("pull", other)
    work.save({"pigs.ttl": PIG})
    other.save({"README.md": b"Edited"})
    assert "pull.ff" in cli("pull", other, status=2).err


@pytest.mark.parametrize("name", ["zoo.ttl", "park.ttl"])
def test_either_name_means_the_rename(cli, work, name):
    work("mv", "zoo.ttl", "park.ttl")
    work.put({"hens.ttl": HEN})
    cli("discard", work, work.folder / name)
    assert work.status() == ["?? hens.ttl"]
    cli("undo", work)
    cli("commit", work, work.folder / name)
    assert (work.committed(), work.status()) == (["A park.ttl", "D zoo.ttl"], ["?? hens.ttl"])


def test_what_a_hook_brings_in_and_what_was_only_staged_are_named(cli, work):
    work.put({"zoo.ttl": GOAT + HEN})
    work("add", "zoo.ttl")
    work.put({"zoo.ttl": GOAT + PIG, "more/stock.ttl": BARN.replace("barn", "byre")})
    work.hook("pre-commit", "git add more")
    said = cli("commit", work, work.folder / "zoo.ttl").err
    assert "1 change that you did not choose: byre" in said
    assert ":Hen" in work("show", said.split("'git show ")[1].split("'")[0])


def test_a_file_that_discarded_settings_left_out_is_named(cli, work, caplog):
    work.put({"zoo.ttl": GOAT + PIG, "ontotrail.toml": b'exclude = ["zoo.ttl"]'})
    assert "had left out zoo.ttl" in cli("discard", work).err + caplog.text


def test_a_deletion_that_a_release_file_hides_is_told(cli, work):
    work.save({"zoo.ttl": None, "src/ontology/farm-edit.ttl": GOAT + HEN, "farm.ttl": GOAT + HEN})
    work.put({"src/ontology/farm-edit.ttl": GOAT})
    for words in (("status", work), ("commit", work), ("diff", "HEAD~", "HEAD", "--repo", work)):
        said = cli(*words, status=0 if words[0] == "commit" else 1)
        assert "looks like 1 release file" in said.err
        assert "1 statement gone from src/ontology/farm-edit.ttl but still in farm.ttl" in said.out + said.err
    work.save({"ontotrail.toml": b""})
    assert not cli("status", work).err
