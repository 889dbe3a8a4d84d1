from collections import Counter

import pytest
from hypothesis import given

from ontotrail.core.examples.create import create_example
from ontotrail.core.review.advice import advise
from ontotrail.core.review.changes import ChangeKind, Grade
from ontotrail.core.review.stored import review_of
from ontotrail.core.store.store import Store
from support import annotated, history_files, needs_corpus, ontology, review, review_of_files, some, term
from support.generators import GRAPHS

FARM = """:Animal a owl:Class . :Plant a owl:Class . :Ruminant a owl:Class ; rdfs:subClassOf :Animal .
:Grass a owl:Class ; rdfs:subClassOf :Plant . :Goat a owl:Class . :eats a owl:ObjectProperty .
:billy a owl:NamedIndividual . <http://example.org/zoo> a owl:Ontology . """
KID = ':Kid a owl:Class ; rdfs:label "kid" ; rdfs:subClassOf :Animal .'
GONE = ":Goat owl:deprecated true "
ONLY = "[ a owl:Restriction ; owl:onProperty :eats ; owl:allValuesFrom :{} ]"


def under(parent):
    return f":Goat rdfs:subClassOf {parent} ."


def eating(food):
    return under(some(":eats", f":{food}"))


def noted(text):
    return annotated(":Goat", "rdfs:subClassOf", ":Animal", f'rdfs:comment "{text}"')


CASES = [
    ("", KID, "created", "compatible", "new class under Animal"),
    (KID, "", "deleted", "breaking", "deleted class"),
    ("", GONE + ".", "deprecated", "compatible", "deprecated, with no replacement"),
    ("", GONE + "; obo:IAO_0100001 :Ruminant .", "deprecated", "compatible", "deprecated, replaced by Ruminant"),
    ("", GONE + "; dcterms:isReplacedBy :Ruminant, :Animal .", "split", "compatible", "split into Animal and Ruminant"),
    (GONE + ".", "", "revived", "compatible", "no longer deprecated"),
    (':Goat rdfs:label "a" .', ':Goat rdfs:label "b" .', "relabelled", "editorial", "relabelled from “a” to “b”"),
    (under(":Animal"), under(":Ruminant"), "moved", "compatible", "moved under Ruminant (deeper, from Animal)"),
    (under(":Ruminant"), under(":Animal"), "moved", "breaking", "moved under Animal (shallower, from Ruminant)"),
    (under(":Ruminant"), under(":Plant"), "moved", "breaking", "moved under Plant (across, from Ruminant)"),
    ("", ':Goat skos:definition "x" .', "definition", "editorial", "definition added"),
    ("", ':Goat oio:hasExactSynonym "nanny" .', "synonym", "editorial", "synonym “nanny” added"),
    (':Goat oio:hasDbXref "X:1" .', "", "mapping", "compatible", "mapping “X:1” removed"),
    (eating("Plant"), eating("Grass"), "restriction", "compatible", "tightened to eats some Grass"),
    (eating("Grass"), eating("Plant"), "restriction", "compatible", "loosened to eats some Plant"),
    (under(ONLY.format("Plant")), under(ONLY.format("Grass")), "restriction", "breaking", "tightened to eats only"),
    (":eats rdfs:domain :Animal .", ":eats rdfs:domain :Ruminant .", "domain", "breaking", "tightened to Ruminant"),
    (":eats rdfs:range :Grass .", ":eats rdfs:range :Plant .", "range", "compatible", "loosened to Plant"),
    ("", ":eats a owl:FunctionalProperty .", "characteristics", "breaking", "Functional"),
    ("", ":Animal owl:disjointWith :Plant .", "disjointness", "breaking", "disjointness added"),
    ("", ":billy a :Goat .", "individual", "compatible", "type added: Goat"),
    ("<http://example.org/zoo> owl:imports <urn:x> .", "", "import", "breaking", "removed"),
    ('<http://example.org/zoo> owl:imports "urn:x"@en .', "", "import", "breaking", "import “urn:x” removed"),
    ("", '<http://example.org/zoo> owl:versionInfo "2" .', "header", "editorial", "added"),
    (noted("a"), noted("b"), "axiom-annotation-only", "editorial", "annotations on SubClassOf changed"),
    (':Goat rdfs:comment "a  b" .', ':Goat rdfs:comment "a b " .', "whitespace-only", "editorial", "spacing"),
    ("", "skos:note a owl:AnnotationProperty .", "declaration-only", "editorial", "declaration added"),
]


@pytest.mark.parametrize(("old", "new", "kind", "grade", "words"), CASES)
def test_an_edit_is_one_change_with_a_kind_and_a_grade(old, new, kind, grade, words):
    (change,) = review(FARM + old, FARM + new).all_changes()
    assert (change.kind, change.impact.grade) == (kind, grade)
    assert words in change.summary


def test_a_term_whose_label_becomes_a_synonym_of_another_is_merged_into_it():
    found = review(FARM + KID, FARM + ':Goat skos:altLabel "kid" .')
    assert [(c.kind, c.targets) for c in found.changes(term("Kid"))] == [("merged", (term("Goat"),))]


def assert_conserved(found):
    edits = [edit for change in found.all_changes() for edit in change.edits]
    assert Counter(edit.old for edit in edits if edit.old) == Counter(found.raw.removed)
    assert Counter(edit.new for edit in edits if edit.new) == Counter(found.raw.added)


@given(GRAPHS, GRAPHS, GRAPHS)
def test_every_changed_statement_belongs_to_exactly_one_change(common, old, new):
    assert_conserved(review(common + old, common + new))


@given(GRAPHS, GRAPHS)
def test_and_so_it_does_across_renames(common, added):
    answers = {(term("A"), term("Z")): True}
    old = f":A a owl:Class . :p a owl:ObjectProperty . :q a owl:ObjectProperty . {common}"
    assert_conserved(review(old, (old + added).replace(":A ", ":Z "), answers))
    assert_conserved(review(old, "@prefix : <http://example.org/park#> ." + old + added))


@given(GRAPHS, GRAPHS, GRAPHS)
def test_taking_back_every_change_gives_the_old_version(common, old, new):
    found = review(common + old, common + new)
    assert found.without(found.all_changes(), set(found.raw.new.statements())) == found.raw.old.statements()


def test_deletion_without_notice_and_use_of_a_deprecated_term_are_warned_of():
    found = review(FARM + KID, FARM + ":Ruminant owl:deprecated true ." + under(":Ruminant"))
    assert found.warnings[term("Kid")] == ["deleted without having been deprecated first"]
    assert "Goat" in found.cautions(term("Ruminant"))[0]
    assert not review(FARM + KID + ":Kid owl:deprecated true .", FARM).warnings


@pytest.mark.parametrize(
    ("previous", "grade", "expected"),
    [
        ("1.4.2", Grade.BREAKING, "2.0.0"),
        ("1.4.2", Grade.COMPATIBLE, "1.5.0"),
        ("v1.4", Grade.EDITORIAL, "v1.4.1"),
        ("0.3", Grade.BREAKING, "0.4"),
    ],
)
def test_the_next_version_is_suggested(previous, grade, expected):
    advice = advise(
        ontology(f'<urn:o> a owl:Ontology ; owl:versionIRI <urn:o1> ; owl:versionInfo "{previous}" .'), grade
    )
    relation = "incompatibleWith" if grade is Grade.BREAKING else "backwardCompatibleWith"
    assert advice.turtle == f'owl:versionInfo "{expected}" ;\nowl:priorVersion <urn:o1> ;\nowl:{relation} <urn:o1>'


def test_the_demo_shows_every_kind(tmp_path):
    with Store.open(create_example("farm", tmp_path)) as store:
        graph = store.graph(store.catalogue.model(None))
        reviews = [
            review_of(store, store.model_of(version), store.snapshot(graph.parent(version)), store.snapshot(version))
            for version in graph.versions.values()
            if version.parents
        ]
        assert {change.kind for found in reviews for change in found.all_changes()} == set(ChangeKind) - {
            "inconsistent",
            "unsatisfiable",
            "inferred",
            "rewritten",
            "relocated",
            "shape",
        }


@needs_corpus
def test_pizza_05_to_06_is_one_move():
    assert [change.kind for change in review_of_files(*history_files("pizza")[4:6]).all_changes()] == ["moved"]


@needs_corpus
def test_obsoletions_in_pato_show_their_replacements():
    files = history_files("pato")
    found = review_of_files(files[0], files[-1])
    assert_conserved(found)
    replaced = [change for change in found.all_changes() if change.kind == "deprecated" and change.targets]
    assert replaced
    assert all(f"replaced by {found.name(change.targets[0])}" in change.summary for change in replaced)
