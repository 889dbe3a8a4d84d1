"""A branch is judged by its imports and id ranges too, and cannot pass by breaking them."""

import pytest

from support.editor import GOAT, Editor
from support.git import needs_git

pytestmark = needs_git
IMPORTING = """<http://example.org/zoo> a owl:Ontology ; owl:imports <http://example.com/upper> .
    :Goat rdfs:subClassOf <http://example.com/upper#Beast> ."""
UPPER = "<http://example.com/upper> a owl:Ontology . <http://example.com/upper#Stone> a owl:Class . "
BEAST = "<http://example.com/upper#Beast> a owl:Class . "
OBO = b"format-version: 1.2\nontology: zoo\n\n[Term]\nid: ZOO:0000001\nname: root\n"
TERM = b"\n[Term]\nid: ZOO:0000250\nname: new\n"
RANGES = b"""Prefix: xsd: <http://www.w3.org/2001/XMLSchema#>
Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <http://purl.obolibrary.org/obo/zoo/zoo-idranges.owl>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/ZOO_", obo:IAO_0000596 7
AnnotationProperty: obo:IAO_0000597
Datatype: obo:first Annotations: obo:IAO_0000597 "Editors" EquivalentTo: xsd:integer[>= 100, < 200]
Datatype: obo:second Annotations: obo:IAO_0000597 "South team" EquivalentTo: xsd:integer[>= 200, < 300]
"""


def branched(tmp_path, files):
    git = Editor.with_ontology(tmp_path / "origin")
    git.save(files)
    git("switch", "--create", "work")
    return git


@pytest.mark.parametrize(
    ("upper", "status", "said"),
    [
        (f"{UPPER}{BEAST} <http://example.com/upper#Beast> owl:deprecated true .", 1, "deprecated in an import but"),
        (UPPER, 1, "gone from the imports but still used by goat"),
        (f"{UPPER}{BEAST} <http://example.com/upper#Stone> owl:deprecated true .", 0, ""),
        (f"{UPPER}{BEAST} oops <", 2, "upper.ttl, line"),
    ],
)
def test_a_changed_import_is_checked(tmp_path, cli, upper, status, said):
    files = {"zoo.ttl": GOAT + IMPORTING, "upper.ttl": UPPER + BEAST, "ontotrail.toml": b'context = ["upper.ttl"]'}
    git = branched(tmp_path, files)
    git.save({"upper.ttl": upper})
    assert said in cli("pr-comment", git, "--base", "main", "--fail-on", "never", status=status).out
    if status == 2:
        cli("pr-comment", git, "--base", "main", "--fail-on-fault", "never", status=2)


def test_a_new_import_that_is_not_at_hand_qualifies_the_verdict(tmp_path, cli):
    git = branched(tmp_path, {"birds.ttl": ":Hen a owl:Class ."})
    git.save({"zoo.ttl": f"{GOAT}{IMPORTING} :Goat rdfs:subClassOf :Nowhere ."})
    assert "**Passes** as far as it was checked" in cli("pr-comment", git, "--base", "main").out


def with_ranges(tmp_path, ranges):
    git = branched(tmp_path, {"ontotrail.toml": b'include = ["zoo.obo"]', "zoo.obo": OBO, "zoo-idranges.owl": ranges})
    git.save({"zoo.obo": OBO + TERM})
    return git


def test_the_targets_id_ranges_count_whatever_the_branch_does_to_them(tmp_path, cli):
    git = with_ranges(tmp_path, RANGES)
    words = ("pr-comment", git, "--base", "main", "--fail-on-fault", "warn")
    for ranges in (RANGES + b"oops <<", RANGES.replace(b"South team", b"Editors")):
        git.save({"zoo-idranges.owl": ranges})
        assert "in the range of South team" in cli(*words, status=1).out
    git("rm", "zoo-idranges.owl")
    (git.folder / "zoo.obo").write_bytes(OBO.replace(b"root", b"top") + TERM)
    git("commit", "--all", "--message", "Relabel", "--author", "South team <south@example.org>")
    assert "in the range of South team" in cli(*words, status=1).out


def test_unreadable_ranges_stop_only_a_gate_that_depends_on_them(tmp_path, cli):
    git = with_ranges(tmp_path, RANGES + b"oops <<")
    assert "did not run" in cli("pr-comment", git, "--base", "main", "--fail-on-fault", "warn", status=2).out
    cli("pr-comment", git, "--base", "main")


def test_the_copy_of_an_edited_workflow_is_no_workflow(tmp_path, cli):
    git = Editor.with_ontology(tmp_path / "origin")
    folder = git.folder / ".github" / "workflows"
    folder.mkdir(parents=True)
    (folder / "ontotrail.yml").write_text("edited")
    note = cli("ci-setup", git, "github").err
    (copy,) = folder.glob("*.txt")
    assert copy.read_text() == "edited"
    assert copy.name in note
    assert [path.name for path in folder.glob("*.yml")] == ["ontotrail.yml"]
