import json

import pytest

from ontotrail.core.syntax.read import read_file
from support import document, statements, write

FIRST = """# Our zoo
:Animal a owl:Class . :Plant a owl:Class .
:Ruminant a owl:Class ; rdfs:subClassOf :Animal .
:Gaot a owl:Class ; rdfs:label "goat" ; rdfs:comment "old" ; rdfs:subClassOf :Animal .
:Dodo a owl:Class ; rdfs:label "dodo"@en, "dronte"@fr ."""
SECOND = FIRST.replace(":Gaot", ":Goat").replace('"old"', '"new"')
THIRD = SECOND.replace('"new" ; rdfs:subClassOf :Animal', '"new" ; rdfs:subClassOf :Ruminant').rpartition("\n")[0]
ZOO = "http://example.org/zoo#"


@pytest.fixture
def zoo(cli, tmp_path):
    repository, file = tmp_path / "zoo.ontotrail", tmp_path / "zoo.ttl"
    cli("init", repository)
    for number, text in enumerate((FIRST, SECOND, THIRD), 1):
        cli(
            "commit", repository, write(file, text), "-m", "edit", "--label", f"v{number}", "--author", f"team {number}"
        )
    return repository


def changes(cli, *words):
    entities = json.loads(cli(*words, "--format", "json", status=1).out)["entities"]
    return [change for entity in entities for change in entity["changes"]]


def kinds(cli, zoo, *options, between=("v1", "v3")):
    return sorted(change["kind"] for change in changes(cli, "diff", "--repo", zoo, *between, *options))


def id_of(cli, kind, *words):
    return next(change["id"] for change in changes(cli, *words) if change["kind"] == kind)


def test_fail_on_serves_ci(cli, zoo):
    cli("diff", "--repo", zoo, "v2", "v3", "--fail-on", "breaking", status=1)
    cli("diff", "--repo", zoo, "v2", "v3", "--fail-on", "breaking", "--subtree", "Animal", status=0)
    cli("diff", "--repo", zoo, "v2", "v3", "--fail-on", "compatible", "--subtree", "Animal", status=1)


def test_filters(cli, zoo):
    pair = {"between": ("v2", "v3")}
    assert kinds(cli, zoo, **pair) == ["deleted", "moved"]
    assert kinds(cli, zoo, "--kind", "moved", **pair) == kinds(cli, zoo, "--grade", "compatible", **pair) == ["moved"]
    assert (
        kinds(cli, zoo, "--text", "dronte", **pair) == kinds(cli, zoo, "--namespace", f"{ZOO}D", **pair) == ["deleted"]
    )
    assert "\ndronte" in cli("diff", "--repo", zoo, "v2", "v3", "--language", "fr", status=1).out


def test_an_answer_about_a_rename_is_remembered(cli, zoo):
    pair = {"between": ("v1", "v2")}
    assert kinds(cli, zoo, **pair) == ["annotation", "renamed"]
    assert "rejected" in cli("renames", zoo, "--reject", f"{ZOO}Gaot", f"{ZOO}Goat").out
    assert kinds(cli, zoo, **pair) == ["created", "deleted"]
    assert not cli("renames", zoo, "--forget", f"{ZOO}Gaot", f"{ZOO}Goat").out


def test_history_and_blame_follow_a_rename(cli, zoo):
    history = json.loads(cli("history", zoo, "goat", "--format", "json").out)
    assert [(entry["label"], entry["iri"][-4:]) for entry in history] == [
        ("v3", "Goat"),
        ("v2", "Goat"),
        ("v1", "Gaot"),
    ]
    blame = {row["statement"]: row["author"] for row in json.loads(cli("blame", zoo, "goat", "--format", "json").out)}
    assert [blame[line] for line in ("label: goat", "comment: new", "SubClassOf: Ruminant")] == [
        f"team {number}" for number in (1, 2, 3)
    ]


def test_a_term_that_is_gone_is_found(cli, zoo):
    (found,) = json.loads(cli("search", zoo, "dront", "--format", "json").out)
    assert (found["iri"], found["gone"]) == (f"{ZOO}Dodo", True)
    assert "deleted class" in cli("history", zoo, "dodo").out
    cli("search", zoo, "unicorn", status=1)


def test_ticks_and_comments_are_kept(cli, zoo):
    cli("review", zoo, "v2", "v3", "--tick", "goat", "--comment", "dodo", "Deprecate it <first>", status=1)
    out = cli("review", zoo, "v2", "v3", status=1).out
    assert all(part in out for part in ("1 of 2 reviewed", "[x] goat", "Deprecate it <first>"))
    assert kinds(cli, zoo, "--unreviewed", between=("v2", "v3")) == ["deleted"]
    cli("review", zoo, "v2", "v3", "--tick", "dodo")
    assert "did not change" in cli("review", zoo, "v2", "v3", "--tick", "Plant", status=2).err


def test_one_change_is_reverted_and_the_rest_of_the_file_keeps_its_bytes(cli, zoo):
    cli("revert", zoo, id_of(cli, "moved", "diff", "--repo", zoo, "v2", "v3"), "--between", "v2", "v3")
    assert zoo.with_suffix(".ttl").read_bytes() == document(SECOND.rpartition("\n")[0])
    assert "no change here has the id" in cli("revert", zoo, "0123456789", status=2).err


def test_only_the_chosen_changes_are_saved(cli, zoo, tmp_path):
    file = write(zoo.with_suffix(".ttl"), THIRD.replace('"goat"', '"billy"') + "\n:Hen a owl:Class .")
    before = file.read_bytes()
    cli("commit", zoo, file, "-m", "hen", "--only", id_of(cli, "created", "status", zoo))
    assert [change["kind"] for change in changes(cli, "status", zoo)] == ["relabelled"]
    assert file.read_bytes() == before


def test_a_patch_is_applied_to_a_file_or_committed_and_a_misfit_changes_nothing(cli, zoo, tmp_path):
    patch, result = tmp_path / "back.rdfp", tmp_path / "result.ttl"
    cli("diff", "--repo", zoo, "v3", "v1", "--format", "patch", "-o", patch, status=1)
    cli("patch", zoo.with_suffix(".ttl"), patch, "-o", result)
    assert read_file(result).statements == statements(FIRST)
    cli("commit-patch", zoo, patch, "-m", "back")
    cli("diff", "--repo", zoo, "v1", "main")
    assert "does not fit" in cli("commit-patch", zoo, patch, "-m", "again", status=2).err
    cli("diff", "--repo", zoo, "v1", "main")
