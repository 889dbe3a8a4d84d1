import json
from pathlib import Path

import pytest

from ontotrail import core
from ontotrail.core.reports.formats import FORMATS
from support import some, write
from support.git import Checkout, needs_git
from support.upgrading import FARM, NEW, OLD, obsolete, release, releases


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    releases(tmp_path)


def test_ancestors_count_where_they_move_and_not_where_they_gain_a_synonym(cli):
    release(Path("new.obo"), NEW | {2: 'pig|is_a: FARM:7|synonym: "swine" EXACT []'})
    Path("herd.csv").write_text("name,term\nBabe,FARM:8\n")
    report = json.loads(core.compare("old.obo", "new.obo").report("json", used_by="herd.csv"))
    found = {entity["iri"]: [change["kind"] for change in entity["changes"]] for entity in report["entities"]}
    assert found == {f"{FARM}2": ["moved"], f"{FARM}7": ["relabelled"]}
    text = cli("diff", "old.obo", "new.obo", "--used-by", "herd.csv", "--fail-on", "breaking", status=1).out
    assert "ancestor of piglet, which is used in herd.csv, line 2 (column term)" in text
    Path("terms.txt").write_text("FARM:30\n")
    cli("diff", "old.obo", "new.obo", "--used-by", "terms.txt", "--fail-on", "editorial")


@pytest.mark.parametrize("format_name", FORMATS)
def test_every_format_shows_only_what_is_used(cli, format_name):
    Path("mine").mkdir()
    write(Path("mine/boar.ttl"), ":Boar rdfs:subClassOf obo:FARM_3 .")
    text = cli("diff", "old.obo", "new.obo", "--used-by", "mine", "--format", format_name, status=1).out
    assert "FARM:3" in text or "FARM_3" in text
    assert "FARM:4" not in text
    assert "FARM_4" not in text
    assert FORMATS[format_name].lists_edits or "boar.ttl, line 11, by Boar" in text


def test_a_file_without_a_known_term_is_an_error(cli):
    Path("herd.csv").write_text("name,term\nBabe,pig\nRosie,ZOO:3\n")
    assert "No term" in cli("diff", "old.obo", "new.obo", "--used-by", "herd.csv", status=2).err


MINE = f""":mine a owl:Ontology ; owl:imports obo:farm.owl .
    :Boar rdfs:subClassOf obo:FARM_3 . :Runt rdfs:subClassOf obo:FARM_8 . :Pen rdfs:subClassOf {some(":holds", "obo:FARM_30")} .
    obo:FARM_4 a owl:Class ."""
REFRESHED = NEW | {30: None, 2: "pig|is_a: FARM:7", 5: obsolete("hen")}
EFFECTS = [
    "goat (FARM:30): gone from the imports [breaking]; used by Pen",
    "obsolete hog (FARM:3): deprecated, replaced by pig [breaking]; parent of Boar",
    "pig (FARM:2): moved from under animal to shed [breaking]; above terms used by Runt",
]


def project(folder, terms):
    release(folder / "farm.obo", terms)
    (folder / "ontotrail.toml").write_text('context = ["farm.obo"]\n')
    return write(folder / "mine.ttl", MINE)


def effects_in(text):
    return [line.strip() for line in text.partition("Through its imports\n")[2].splitlines()]


def test_imports_of_files_and_folders(cli):
    files = project(Path("a"), OLD), project(Path("b"), REFRESHED)
    for pair in (files, ("a", "b")):
        assert effects_in(cli("diff", *pair).out) == EFFECTS
        for format_name in ("json", "markdown", "html", "csv"):
            assert (
                "gone from the imports"
                in cli("diff", *pair, "--format", format_name, "--fail-on", "breaking", status=1).out
            )
    Path("b/farm.obo").unlink()
    text = cli("diff", *files).out
    assert ("no longer at hand" in text, effects_in(text)) == (True, [])


def test_imports_that_are_kept_with_versions(cli):
    cli("init", "r.ontotrail")
    cli("commit", "r.ontotrail", project(Path("a"), OLD))
    project(Path("a"), REFRESHED)
    assert effects_in(cli("status", "r.ontotrail").out) == EFFECTS
    cli("commit", "r.ontotrail", write(Path("a/mine.ttl"), f"{MINE} # refreshed"))
    assert effects_in(cli("diff", "main~1", "main", "--repo", "r.ontotrail").out) == EFFECTS


@needs_git
def test_the_context_of_a_checkout(cli):
    git = Checkout(Path("a").resolve())
    for terms in (OLD, REFRESHED):
        project(Path("a"), terms)
        git("add", ".")
        git("commit", "-m", "Refresh")
    assert effects_in(cli("diff", "HEAD~1", "HEAD", "--repo", "a").out) == EFFECTS


def test_a_semantic_diff_is_filtered_too(cli):
    release(Path("new.obo"), NEW | {2: "pig|is_a: FARM:7"})
    Path("terms.txt").write_text("FARM:8\n")
    text = cli("diff", "old.obo", "new.obo", "--used-by", "terms.txt", "--semantic", "rdfs", status=1).out
    assert "used in terms.txt, line 1" in text
    assert "FARM:4" not in text


def test_a_moved_namespace_touches_its_terms_and_is_followed_once_confirmed(cli):
    write(Path("old.ttl"), ":Pig a owl:Class . :Hen a owl:Class .")
    write(Path("new.ttl"), "<urn:new/Pig> a owl:Class . <urn:new/Hen> a owl:Class .")
    Path("terms.txt").write_text("http://example.org/zoo#Pig\n")
    assert "namespace moved" in cli("diff", "old.ttl", "new.ttl", "--used-by", "terms.txt", status=1).out
    assert core.migrate("old.ttl", "new.ttl", "terms.txt").left == {"http://example.org/zoo#Pig": ["urn:new/Pig"]}
    confirmed = core.migrate("old.ttl", "new.ttl", "terms.txt", renames={"http://example.org/zoo#": "urn:new/"})
    assert confirmed.replaced == {"http://example.org/zoo#Pig": "urn:new/Pig"}
