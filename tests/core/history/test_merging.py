import json

import pytest

from ontotrail.core import Repository, RepositoryError
from ontotrail.core.syntax.read import read_file
from support import document, statements, write

BASE = ':Goat rdfs:label "goat" .\n:Pig rdfs:label "pig" .\n:Ox rdfs:label "ox" .'
HEN, OAT = "\n:Hen a owl:Class .", "\n:Oat a owl:Class ."


class Zoo:
    def __init__(self, cli, folder):
        self._cli, self.path, self.file = cli, folder / "zoo.ontotrail", folder / "zoo.ttl"
        cli("init", self.path)

    def __call__(self, command, *words, status=0):
        return self._cli(command, self.path, *words, status=status)

    def save(self, text, *words):
        return self("commit", write(self.file, text), *words).out.strip()

    def diverge(self, ours, theirs):
        self("switch", "side")
        side = self.save(theirs, "-m", "on the side")
        self("switch", "main")
        return self.save(ours), side

    def holds(self, text):
        self("status")
        return read_file(self.file).statements == statements(text)

    @property
    def newest(self):
        return json.loads(self("log", "--format", "json").out)[0]


@pytest.fixture
def zoo(cli, tmp_path):
    made = Zoo(cli, tmp_path)
    made.save(BASE, "--label", "v1")
    made("branch", "side")
    return made


def test_each_verb_on_a_branch_is_undone_and_the_working_file_follows(zoo):
    zoo.save(BASE + HEN)
    verbs = [("branch", "old", "--from", "v1"), ("switch", "old"), ("branch", "old", "--rename", "new")]
    before = []
    for words in (*verbs, ("branch", "main", "--delete")):
        before.append((zoo("branch").out, zoo.file.read_bytes()))
        zoo(*words)
    assert (zoo("branch").out, zoo.file.read_bytes()) == ("  side\tv1\n* new\tv1\n", document(BASE))
    for state in reversed(before):
        zoo("undo")
        assert (zoo("branch").out, zoo.file.read_bytes()) == state


def test_names_in_use_and_the_current_branch_are_refused(zoo):
    assert "already" in zoo("branch", "v1", status=2).err
    assert "current branch" in zoo("branch", "main", "--delete", status=2).err
    assert "it has main, side" in zoo("switch", "other", status=2).err


def test_unsaved_work_stops_a_switch_and_a_merge(zoo):
    zoo.diverge(BASE + HEN, BASE + OAT)
    write(zoo.file, ":Unsaved a owl:Class .")
    for command in ("switch", "merge"):
        assert "unsaved work" in zoo(command, "side", status=2).err
    assert zoo.file.read_bytes() == document(":Unsaved a owl:Class .")


def test_a_clean_merge_has_two_parents_and_then_the_other_branch_fast_forwards(zoo):
    parents = zoo.diverge(BASE + HEN, BASE + OAT)
    merged = zoo("merge", "side").out.strip()
    assert (zoo.newest["parents"], zoo.newest["message"]) == (list(parents), "Merge side into main")
    assert zoo.holds(BASE + HEN + OAT)
    assert "has it already" in zoo("merge", "side").err
    assert zoo("merge", "main", "--into", "side").out.strip() == merged
    zoo("verify")


def test_a_fast_forward_is_undone_unless_versions_were_saved_on_top(zoo):
    zoo.save(BASE + HEN)
    zoo("switch", "side")
    zoo("merge", "main")
    zoo("undo")
    assert zoo.holds(BASE)
    zoo("merge", "main")
    newest = zoo.save(BASE + OAT)
    assert "Switch to side" in "".join(zoo("undo"))
    assert f"side\t{newest[:8]}" in zoo("branch").out


def test_choices_are_kept_between_runs_and_through_an_abort(zoo):
    ours, _ = zoo.diverge(*(BASE.replace('"goat"', f'"g{n}"').replace('"pig"', f'"p{n}"') for n in (1, 2)))
    first, _ = json.loads(zoo("merge", "side", "--format", "json", status=1).out)["conflicts"]
    assert (first["ours"], first["theirs"]) == (["label: g1"], ["label: g2"])
    zoo("resolve", "--take", "theirs", first["id"], status=1)
    zoo("resolve", "--abort")
    assert zoo.newest["id"] == ours
    assert "no merge is under way" in zoo("resolve", status=2).err
    zoo("undo")
    (edit := zoo.file.with_name("edit.ttl")).write_text(':Pig rdfs:label "hog" .')
    zoo("resolve", "--take", f"edit={edit}", "all")
    assert zoo.holds(BASE.replace('"goat"', '"g2"').replace('"pig"', '"hog"'))


def test_the_union_keeps_all_that_either_says(zoo):
    zoo.diverge(BASE.replace('"ox"', '"a"'), ':Ox rdfs:label "b" .')
    zoo("merge", "side", "--union")
    assert zoo.holds(BASE.replace('"ox"', '"a", "b"'))


def test_a_cherry_pick_takes_one_version_alone(zoo):
    zoo("switch", "side")
    zoo.save(BASE + HEN)
    picked = zoo.save(BASE + HEN + OAT, "-m", "Add oat")
    zoo("switch", "main")
    zoo("cherry-pick", picked)
    assert zoo.holds(BASE + OAT)
    assert (len(zoo.newest["parents"]), zoo.newest["message"]) == (1, "Add oat")


def test_criss_crossed_branches_merge_from_all_their_common_ancestors(zoo):
    """From either ancestor alone, the other's relabelling would look like a new edit."""
    ours, theirs = zoo.diverge(BASE.replace('"goat"', '"g1"'), BASE.replace('"pig"', '"p1"'))
    zoo("merge", theirs)
    zoo("merge", ours, "--into", "side")
    both = BASE.replace('"goat"', '"g1"').replace('"pig"', '"p1"')
    zoo.diverge(both.replace("g1", "g2"), both.replace("p1", "pig"))
    zoo("merge", "side")
    assert zoo.holds(BASE.replace('"goat"', '"g2"'))


def test_what_criss_crossed_merges_settled_differently_is_a_conflict_again(zoo):
    ours, theirs = zoo.diverge(BASE.replace('"ox"', '"a"'), BASE.replace('"ox"', '"b"'))
    zoo("merge", theirs, "--take", "ours", "all")
    zoo("merge", ours, "--into", "side", "--take", "ours", "all")
    assert "both-changed" in zoo("merge", "side", status=1).out


def test_the_api_merges(zoo):
    zoo.diverge(BASE.replace('"ox"', '"a"'), BASE.replace('"ox"', '"b"'))
    with Repository.open(zoo.path) as repository:
        (conflict,) = repository.merge("side").conflicts
        with pytest.raises(RepositoryError, match="not finished"):
            repository.merge("side")
        assert repository.resolve({conflict.id: "theirs"}).version == repository.branches()["main"]
    assert zoo.holds(BASE.replace('"ox"', '"b"'))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (BASE.replace('"goat"', '"nanny"'), BASE.replace('"goat"', '"billy"')),
        (BASE.replace(":Goat", ":Capra"), BASE.replace(":Goat", ":Hircus")),
    ],
)
@pytest.mark.parametrize(("our_take", "status"), [("base", 1), ("ours", 1), ("theirs", 0)])
def test_a_dispute_between_the_ancestors_comes_up_again_unless_both_settled_it_alike(
    zoo, ours, theirs, our_take, status
):
    our_id, their_id = zoo.diverge(ours, theirs)
    zoo("merge", their_id, "--take", our_take, "all")
    zoo("merge", our_id, "--into", "side", "--take", "ours", "all")
    zoo("merge", "side", status=status)
