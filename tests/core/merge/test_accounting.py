import pytest

from ontotrail.core import merge_files
from ontotrail.core.merge import combination
from ontotrail.core.merge.annotations import MergedForms
from ontotrail.core.merge.conflicts import Take
from ontotrail.core.merge.three_way import Merge
from support import annotated, ontology, some, statements, write

ZOO = """
:Animal a owl:Class . :Goat a owl:Class ; rdfs:subClassOf :Animal . :Pig a owl:Class . :Ox a owl:Class .
:Hay a owl:Class . :eats a owl:ObjectProperty .
"""
EATS = some(":eats", ":Hay")
GRAZING = f":Goat rdfs:subClassOf {EATS} ."


def disjoint(members):
    return f"[] a owl:AllDisjointClasses ; owl:members ( {members} ) ."


# The base, and what one side makes of the statement that the other removes.
REWRITES = {
    "widened": (":Goat owl:disjointWith :Pig .", disjoint(":Goat :Pig :Ox")),
    "split": (disjoint(":Goat :Pig :Ox"), ":Goat owl:disjointWith :Pig, :Ox ."),
    "folded": (GRAZING, f":Goat owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Animal {EATS} ) ] ."),
    "turned round": (":Goat skos:broader :Ox .", ":Ox skos:narrower :Goat ."),
    "under another property": (':Goat rdfs:comment "Climbs." .', ':Goat skos:definition "Climbs."@en .'),
    "moved up": (GRAZING, f":Animal rdfs:subClassOf {EATS} ."),
    "a parent moved up": (":Goat rdfs:subClassOf :Ox .", ":Animal rdfs:subClassOf :Ox ."),
    "a text moved": (':Goat skos:altLabel "billy" .', ':Ox skos:altLabel "billy" .'),
    "reannotated": (":Pig rdfs:subClassOf :Ox .", annotated(":Pig", "rdfs:subClassOf", ":Ox", 'rdfs:comment "a"')),
}


def merge(*texts):
    return Merge(*(ontology(ZOO + text) for text in texts))


@pytest.mark.parametrize("case", REWRITES)
@pytest.mark.parametrize("step", [1, -1])
def test_a_removal_is_not_done_by_a_rewrite(case, step):
    base, rewritten = REWRITES[case]
    ours, theirs = (rewritten, "")[::step]
    merged = merge(base, ours, theirs)
    assert [conflict.kind for conflict in merged.conflicts] == ["both-changed"]
    assert merged.result() == statements(ZOO + ours)
    assert merged.result(otherwise=Take.THEIRS) == statements(ZOO + theirs)


@pytest.mark.parametrize("case", REWRITES)
def test_the_same_rewrite_on_both_sides_is_no_conflict(case):
    base, rewritten = REWRITES[case]
    assert merge(base, rewritten, rewritten + ' :Hay rdfs:label "hay" .').conflicts == []


def test_the_same_removal_beside_an_unrelated_addition_is_no_conflict():
    assert merge(":Goat rdfs:subClassOf :Ox .", ":Pig rdfs:subClassOf :Ox .", "").conflicts == []


def test_an_entity_that_is_gone_may_have_taken_the_removed_statement_elsewhere():
    kid = ':Kid a owl:Class ; rdfs:label "kid" . '
    (conflict,) = merge(kid + ":Kid rdfs:subClassOf :Pig .", "", kid).conflicts
    assert "moved to another file in ours" in conflict.summary


def test_two_entities_that_refer_to_each_other_can_be_deleted_on_different_sides():
    kid = ":Kid a owl:Class . "
    doe = ":Doe a owl:Class . "
    assert merge(kid + doe + ":Kid rdfs:subClassOf :Doe .", kid, doe).conflicts == []


def test_a_removal_is_not_done_by_a_move_into_an_import(tmp_path):
    header = "<http://example.org/zoo> a owl:Ontology ; owl:imports <http://example.org/diets> ."
    write(tmp_path / "diets.ttl", f"<http://example.org/diets> a owl:Ontology . {GRAZING}")
    texts = {"base": GRAZING, "ours": "", "theirs": ":Hen a owl:Class ."}
    paths = [write(tmp_path / f"{name}.ttl", header + ZOO + text) for name, text in texts.items()]
    (conflict,) = merge_files(*paths).conflicts
    assert "an import has it" in conflict.summary


def test_an_edit_that_the_engine_drops_becomes_a_conflict(monkeypatch):
    monkeypatch.setattr(combination, "merged_forms", lambda base, ours, theirs: MergedForms(ours, clashes=False))
    merged = merge(GRAZING, GRAZING, ':Pig rdfs:label "pig" .')
    assert [conflict.entity[-4:] for conflict in merged.conflicts] == ["oat>", "Pig>"]


@pytest.mark.parametrize(
    "kept",
    [
        ":Kid rdfs:subClassOf :Goat ; owl:deprecated true .",
        annotated(":Kid", "rdfs:subClassOf", ":Goat", 'rdfs:comment "a"'),
    ],
)
def test_an_entity_that_one_side_deletes_and_the_other_keeps_comes_back_whole_or_not_at_all(kept):
    kid = ':Kid a owl:Class ; rdfs:label "kid" . '
    merged = merge(kid + ":Kid rdfs:subClassOf :Goat .", "", kid + kept)
    assert [conflict.kind for conflict in merged.conflicts] == ["removed-but-used"]
    assert merged.result(otherwise=Take.THEIRS) == statements(ZOO + kid + kept)
