"""What is taken for a rename, how sure that is, and what a guess may not do."""

import json

import jsonschema
import pytest

from ontotrail.core import compare
from ontotrail.core.review.bulk.find import bulk_edits
from support import ROOT, history_files, needs_corpus, review, review_of_files, some, term, write
from support.cco_renames import found_renames, releases, true_renames

KEPT = ":Animal a owl:Class . :Machine a owl:Class . :Leg a owl:Class . :has a owl:ObjectProperty .\n"
MEAT = 'skos:definition "An animal kept for its meat."'
PUMP = 'skos:definition "A pump driven by a stream."'
UNDER = "rdfs:subClassOf :Animal"
ELSEWHERE = "rdfs:subClassOf :Machine"
USUAL = f"{UNDER}, {some(':has', ':Leg')} ; rdfs:isDefinedBy :Zoo ; owl:disjointWith :Leg, :Machine"


def entity(name, label, *more, children=0):
    said = [f":{name} a owl:Class", *([f'rdfs:label "{label}"'] if label else []), *more]
    return " ; ".join(said) + " .\n" + "".join(f":Kid{n} rdfs:subClassOf :{name} .\n" for n in range(children))


def sureness(old, new):
    found = review(KEPT + old, KEPT + new).renaming.renames
    return {(rename.old, rename.new): rename.confidence for rename in found}


CASES = {
    "label and definition": (("ram", UNDER, MEAT), ("Ram", UNDER, MEAT), "near-certain"),
    "label and parent": (("ram", UNDER), ("ram", UNDER), "likely"),
    "moved, with its definition": (("ram", UNDER, MEAT), ("ram", ELSEWHERE, MEAT), "likely"),
    "redefined in its place": (("ram", UNDER, MEAT), ("ram", UNDER, PUMP), "doubtful"),
    "a label and nothing else": (("ram",), ("ram",), "doubtful"),
    "a label in another place": (("ram", UNDER), ("ram", ELSEWHERE), None),
    "a label with another meaning": (("ram", MEAT), ("ram", PUMP), None),
    "a label and boilerplate": (("ram", UNDER, MEAT, ":by :Ann"), ("ram", ELSEWHERE, PUMP, ":by :Ann"), None),
    "siblings": (("cat", USUAL), ("dog", USUAL), None),
    "siblings to be defined": (
        ("cat", USUAL, 'skos:definition "To do"'),
        ("dog", USUAL, 'skos:definition "To do"'),
        None,
    ),
    "relabelled, with its definition": (("swine", UNDER, MEAT), ("pig", UNDER, MEAT), "doubtful"),
    "a longer label": (("pig", UNDER, MEAT), ("farm pig", UNDER, MEAT), "likely"),
    "its label as a synonym": (("swine", USUAL), ("pig", USUAL, 'skos:altLabel "swine"'), "likely"),
}


@pytest.mark.parametrize(("old", "new", "expected"), CASES.values(), ids=CASES)
def test_how_sure_a_rename_is(old, new, expected):
    assert sureness(entity("A", *old), entity("B", *new)).get((term("A"), term("B"))) == expected


@pytest.mark.parametrize(("children", "expected"), [(2, []), (3, ["doubtful"]), (10, ["likely"])])
def test_with_another_label_it_takes_several_uses(children, expected):
    old, new = entity("A", "cat", USUAL, children=children), entity("B", "dog", USUAL, children=children)
    assert list(sureness(old, new).values()) == expected


def test_a_definition_that_a_sibling_has_too_is_no_evidence():
    hen = entity("Hen", "hen", UNDER, MEAT)
    assert not sureness(hen + entity("A", "cow", UNDER, MEAT), hen + entity("B", "pig", UNDER, MEAT))


def test_a_label_that_another_term_has_is_no_evidence_by_itself():
    other = entity("Other", "part")
    assert not sureness(other + entity("A", "part"), other + entity("B", "part"))
    assert not sureness(entity("A", "part") + entity("C", "part"), entity("B", "part"))


def test_namesakes_are_told_apart_by_their_places():
    old = entity("A", "part", UNDER) + entity("C", "part", ELSEWHERE)
    new = entity("D", "part", UNDER) + entity("B", "part", ELSEWHERE)
    assert sureness(old, new) == {(term("A"), term("D")): "likely", (term("C"), term("B")): "likely"}


def test_the_same_number_in_another_vocabulary_is_no_rename():
    new = entity("T1", "dog", USUAL).replace(":T1", "<http://example.org/other#T1>")
    assert not sureness(entity("T1", "cat", USUAL), new)


def numbered(letter, count=8):
    """A chain in which no statement but the labels stays as it was."""
    places = [UNDER] + [f"rdfs:subClassOf :{letter}{n}" for n in range(count - 1)]
    return "".join(entity(f"{letter}{n}", f"beast {n}", place, f':note{letter} "x"') for n, place in enumerate(places))


def test_a_whole_tree_gets_new_iris_at_once():
    assert sureness(numbered("A"), numbered("B")) == {(term(f"A{n}"), term(f"B{n}")): "near-certain" for n in range(8)}


def test_a_bulk_edit_keeps_the_doubt():
    old, new = ("".join(entity(f"{letter}{n}", f"beast {n}") for n in range(12)) for letter in "AB")
    (bulk,) = bulk_edits(review(old, new))
    assert "IRI changed (likely)" in bulk.summary


@pytest.fixture
def files(tmp_path):
    old = write(tmp_path / "old.ttl", KEPT + entity("A", "ram", UNDER, MEAT))
    return old, write(tmp_path / "new.ttl", KEPT + entity("B", "ram", UNDER, PUMP))


@pytest.mark.parametrize("format", ["text", "markdown", "html", "csv"])
def test_each_report_says_how_sure_and_why(files, format):
    words = "doubtful, on this evidence: the same label and parent, 2 of 4 statements in common, but another definition"
    assert words in compare(*files).report(format)


def test_json_says_how_sure(files):
    schema = json.loads((ROOT / "resources/schemas/diff.schema.json").read_text())
    for renames, expected in [({}, "doubtful"), ({term("A")[1:-1]: term("B")[1:-1]}, "confirmed")]:
        report = compare(*files, renames=renames).to_dict()
        jsonschema.validate(report, schema)
        assert report["entities"][0]["changes"][0]["confidence"] == expected


@pytest.mark.parametrize("words", [[], ["--kind", "deleted"], ["--namespace", term("A")[1:-1]], ["--semantic", "rdfs"]])
def test_a_guess_fails_the_gate_that_a_deletion_fails(files, cli, words):
    assert "IRI changed" in cli("diff", *files, "--fail-on", "breaking", *words, status=1).out


def test_a_milder_grade_for_renames_needs_them_confirmed(files, cli, tmp_path):
    (settings := tmp_path / "mild.toml").write_text('[grades.kinds]\nrenamed = "compatible"\n')
    (table := tmp_path / "map.csv").write_text(f"{term('A')[1:-1]},{term('B')[1:-1]}\n")
    gate = ["diff", *files, "--fail-on", "breaking", "--settings", settings]
    cli(*gate, status=1)
    cli(*gate, "--renames", table, status=0)
    settings.write_text(settings.read_text() + 'deleted = "compatible"\n')
    cli(*gate, status=0)
    for path, name in zip(files, "AB", strict=True):
        write(path, KEPT + entity(name, "ram", UNDER, children=1))
    cli(*gate, status=1)


@needs_corpus
def test_all_renames_of_a_module_of_cco_are_found(tmp_path):
    old, new = (folder / "src/cco-modules/AgentOntology.ttl" for folder in releases(tmp_path))
    truth = true_renames(old, new)
    assert len(truth) == 223
    assert found_renames(old, new) == dict.fromkeys(truth, "near-certain")


@needs_corpus
def test_terms_of_gist_that_keep_their_definitions_under_new_labels_are_found():
    found = review_of_files(*history_files("gist")[3:5])
    names = {tuple(map(found.names.prefixed, rename[:2])) for rename in found.renaming.renames}
    assert {("gist:about", "gist:isAbout"), ("gist:MimeType", "gist:MediaType")} <= names
