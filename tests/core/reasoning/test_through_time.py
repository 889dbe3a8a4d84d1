import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontotrail.core import Repository, merge_files
from ontotrail.core.history.bisect import _search_line, find_breaking
from ontotrail.core.history.consistency import Checker, known_verdicts
from ontotrail.core.merge.choices import apply_requests
from ontotrail.core.merge.conflicts import Choice, Take
from ontotrail.core.merge.files import FileMerge
from ontotrail.core.merge.requests import ChoiceRequest
from ontotrail.core.reasoning.limits import Limits
from ontotrail.core.reasoning.reasoner import Reasoner
from ontotrail.core.verbs import merge as merge_verbs
from ontotrail.core.verbs.source import Source
from support import commit, statements, term, write

BASE = ":Bat a owl:Class ; rdfs:subClassOf :Mammal . :Pup rdfs:subClassOf :Bat . :Bird a owl:Class ."
APART, WINGED = ":Bird owl:disjointWith :Mammal .", ":Bat rdfs:subClassOf :Bird ."


def test_each_logical_content_is_checked_once_and_kept(store, reasoner):
    texts = [BASE, f"{BASE} :Bat rdfs:label 'bat' .", BASE + APART + WINGED, BASE, f"{BASE}{APART}{WINGED} :x a :Bat ."]
    versions = [commit(store, text) for text in texts]
    checker = Checker(store, reasoner)
    states = [verdict.state for _, verdict in checker.of_all(versions)]
    assert states == ["consistent", "consistent", "incoherent", "consistent", "inconsistent"]
    assert checker.reasoned == 3
    again = Checker(store, reasoner)
    assert [again.of_version(version).state for version in versions] == states
    assert again.reasoned == 0
    assert len(known_verdicts(store, store.model_of(versions[0]))) == 5


def test_a_check_that_ran_out_is_tried_again(store, reasoner):
    version = commit(store, BASE)
    with Reasoner(Limits(seconds=0.001)) as hurried:
        assert Checker(store, hurried).of_version(version).state == "undecided"
    assert Checker(store, reasoner).of_version(version).state == "consistent"


@given(st.lists(st.sampled_from([False, True, None]), max_size=40))
def test_bisecting_ends_at_a_break(answers):
    answers = [*answers, True]
    bad, good, undecided, _ = _search_line(list(range(len(answers))), answers.__getitem__)
    assert answers[bad]
    assert good is None or answers[good] is False
    assert {answers[each] for each in undecided} <= {None}
    assert undecided == list(range(0 if good is None else good + 1, bad))


def test_bisecting_asks_little():
    asked = []
    assert _search_line(list(range(1000)), lambda n: asked.append(n) or n >= 317).version == 317
    assert len(asked) <= 20


def test_bisecting_goes_into_the_merged_branch_and_through_a_rename(store, reasoner):
    root = commit(store, BASE + APART)
    culprit = commit(store, BASE + APART + WINGED, branch="wings")
    theirs = commit(store, f"{BASE}{APART}{WINGED} :Owl a owl:Class .", branch="wings")
    commit(store, f"{BASE}{APART} :Bat rdfs:label 'bat' .")
    merge_verbs.merge(Source(store), theirs)
    last = commit(store, f"{BASE}{APART}{WINGED} :Owl a owl:Class . :Bat rdfs:label 'bat' .".replace(":Bat", ":Flier"))
    assert find_breaking(store, Checker(store, reasoner), last, term("Flier")) == (culprit, root, [], term("Bat"))


def test_the_commands_on_a_history(store, cli):
    for label, text in enumerate(
        [BASE, BASE + WINGED, BASE + WINGED + APART, f"{BASE}{WINGED}{APART} :Owl a :Bird ."], 1
    ):
        commit(store, text, label=f"v{label}")
    lines = cli("check", "--repo", store.path, "--coherent", status=1).out.splitlines()
    assert [(line.split()[0], line.split()[3], line.split(": ")[1][:14]) for line in lines] == [
        ("v1", "v2", "consistent"),
        ("v3", "v4", "consistent but"),
    ]
    found = cli("bisect", store.path, "main", "Pup").out
    assert "+ Bird DisjointWith Mammal  [v3, tester]" in found
    assert "  Bat SubClassOf Bird  [v2, tester]" in found
    with Repository.open(store.path) as repository:
        assert repository.check("v3").unsatisfiable == ("http://example.org/zoo#Bat", "http://example.org/zoo#Pup")
        assert repository.diff("v2", "v3", semantic="owl").to_dict()["kinds"]["unsatisfiable"] == 2


def test_a_check_before_saving_refuses_only_new_faults(store, cli, tmp_path):
    file = tmp_path / "zoo.ttl"
    commit(store, BASE + APART)
    refusal = cli("commit", store.path, write(file, BASE + APART + WINGED), "--check", status=1)
    assert "Bat and Pup are now unsatisfiable" in refusal.err
    assert len(store.graph(store.catalogue.model(None)).versions) == 1
    cli("commit", store.path, file)
    saved = cli("commit", store.path, write(file, f"{BASE}{APART}{WINGED} :Owl a :Bird ."), "--check").out.strip()
    assert known_verdicts(store, 1)[saved].state == "incoherent"


@pytest.fixture
def sides(tmp_path):
    texts = {"base": BASE, "ours": BASE + APART, "theirs": f"{BASE}{WINGED} :Owl rdfs:subClassOf :Bird ."}
    return [write(tmp_path / f"{name}.ttl", text) for name, text in texts.items()]


def test_two_coherent_files_merge_into_an_incoherent_conflict(sides, cli, tmp_path):
    words = "merge-files", *sides, "-o", tmp_path / "merged.ttl", "--format", "json"
    assert json.loads(cli(*words).out)["conflicts"] == []
    (conflict,) = json.loads(cli(*words, "--check", status=1).out)["conflicts"]
    assert (conflict["kind"], conflict["entity"]) == ("incoherent", "http://example.org/zoo#Bat")
    assert conflict["because"] == ["Bat SubClassOf Bird", "Bat SubClassOf Mammal", "Bird DisjointWith Mammal"]
    assert merge_files(*sides, check=True, choices={conflict["id"]: "theirs"}).conflicts == ()


@pytest.mark.parametrize(("take", "kept"), [(Take.OURS, APART), (Take.THEIRS, WINGED), (Take.BOTH, APART + WINGED)])
def test_each_way_of_settling_it(sides, reasoner, take, kept):
    merge = FileMerge(tuple(sides), reasoner=reasoner).merge
    choices = apply_requests(merge, [ChoiceRequest("incoherent", Choice(take))], {})
    assert (len(merge.conflicts), merge.unsettled(choices)) == (1, [])
    assert merge.result(choices) == statements(f"{BASE}{kept} :Owl rdfs:subClassOf :Bird .")


def test_a_fault_that_one_side_had_is_no_conflict_and_a_second_cause_is_one(tmp_path, reasoner):
    def conflicts(ours, theirs):
        paths = [write(tmp_path / f"{n}.ttl", BASE + text) for n, text in enumerate(["", ours, theirs])]
        merge = FileMerge(tuple(paths), reasoner=reasoner).merge
        merge.reconsider({})
        return [conflict.entity for conflict in merge.conflicts]

    assert conflicts(":Owl a owl:Class .", APART + WINGED) == []
    assert conflicts(APART, f"{WINGED} :Bat rdfs:subClassOf :Owl . :Owl rdfs:subClassOf :Bird .") == [term("Bat")] * 2
    assert conflicts(f"{APART} :x a :Bat .", WINGED) == ["<http://www.w3.org/2002/07/owl#Thing>"]


def test_two_coherent_branches_give_the_conflict_until_it_is_settled(store, cli):
    commit(store, BASE)
    commit(store, BASE + WINGED, branch="wings")
    commit(store, BASE + APART)
    assert "incoherent" in cli("merge", store.path, "wings", "--check", status=1).out
    assert "incoherent" in cli("resolve", store.path, status=1).out
    cli("resolve", store.path, "--take", "theirs", "all")
    assert set(store.snapshot(store.graph(store.catalogue.model(None)).head).statements()) == statements(BASE + WINGED)
