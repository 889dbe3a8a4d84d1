import csv
from collections import Counter

import pytest
from hypothesis import given

from ontotrail.core import OntotrailError
from ontotrail.core.diff.structural import Comparison, Status
from ontotrail.core.model.names import Names
from ontotrail.core.model.ontology import StatementSet
from ontotrail.core.model.renderer import Renderer
from ontotrail.core.syntax.read import read_file
from support import CORPUS, annotated, compare, history_files, needs_corpus, some, statements, term
from support.generators import GRAPHS


def rows(old, new):
    comparison = compare(old, new)
    renderer = Renderer(Names(comparison.new, comparison.old), comparison.new.kinds)
    return {
        tuple(text and renderer.line(text, entity).value for text in edit)
        for entity in comparison.groups
        for edit in comparison.edits(entity)
    }


def test_figure_2_of_semversion():
    comparison = compare(
        ":a a :c . :b a :c . :c rdfs:subClassOf :d .", ":a a :d . :b a :d . :e a :d . :c rdfs:subClassOf :d ."
    )
    assert set(comparison.added) == statements(":a a :d . :b a :d . :e a :d .")
    assert set(comparison.removed) == statements(":a a :c . :b a :c .")
    assert {entity: comparison.status(entity) for entity in comparison.groups} == {
        term("a"): Status.MODIFIED,
        term("b"): Status.MODIFIED,
        term("e"): Status.ADDED,
    }


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (':A rdfs:label "a"@en, "b"@fr .', ':A rdfs:label "x"@fr, "y"@en .', {("a @en", "y @en"), ("b @fr", "x @fr")}),
        (':A rdfs:label "a"@en .', ':A rdfs:label "b"@de .', {("a @en", None), (None, "b @de")}),
        (':A rdfs:label "a" .', ':A rdfs:label "a"@en .', {("a", "a @en")}),
        (':A oio:hasExactSynonym "a" .', ':A oio:hasBroadSynonym "a" .', {("a", "a")}),
        (
            f":A rdfs:subClassOf :B, {some(':p', ':C')}, {some(':q', ':D')} .",
            f":A rdfs:subClassOf :X, {some(':q', ':Y')}, {some(':p', ':Z')} .",
            {("B", "X"), ("p some C", "p some Z"), ("q some D", "q some Y")},
        ),
        (
            ':A :n "red fox den", "grey wolf" .',
            ':A :n "a grey wolf", "red fox dens", "owl" .',
            {("red fox den", "red fox dens"), ("grey wolf", "a grey wolf"), (None, "owl")},
        ),
        (":A rdfs:subClassOf :B .", ':A rdfs:label "B" .', {("B", None), (None, "B")}),
    ],
)
def test_statements_in_the_same_slot_are_paired(old, new, expected):
    assert rows(old, new) == expected


def test_a_symmetric_axiom_is_listed_under_the_entity_that_is_new():
    assert list(compare(":A a owl:Class .", ":A a owl:Class . :Z owl:disjointWith :A .").groups) == [term("Z")]


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        (":A rdfs:subClassOf :B .", annotated(":A", "rdfs:subClassOf", ":B", ":n 1"), (0, 0)),
        (
            annotated(":A", "rdfs:subClassOf", ":B", ":n 1") + annotated(":A", "rdfs:subClassOf", ":B", ":n 2"),
            annotated(":A", "rdfs:subClassOf", ":B", ":n 1"),
            (0, 0),
        ),
        (":A owl:unionOf (:B :C) .", ":A owl:equivalentClass [ a owl:Class ; owl:unionOf (:C :B) ] .", (0, 0)),
        (":n a owl:AnnotationProperty .", ":n a owl:AnnotationProperty ; rdfs:range :A . :A :n :B .", (0, 0)),
        (":n a owl:AnnotationProperty . :a :n :b .", ":n a owl:ObjectProperty . :a :n :b .", (0, 1)),
        (":A rdfs:subClassOf :B .", ":A rdfs:subClassOf :C, :D .", (1, 2)),
    ],
)
def test_logical_axioms_are_counted_without_annotations(old, new, counts):
    assert compare(old, new).logical_counts == counts


@given(GRAPHS, GRAPHS)
def test_a_diff_applied_to_its_old_side_gives_the_new(old, new):
    assert compare(old, new).apply(statements(old)) == statements(new)


@given(GRAPHS, GRAPHS)
def test_every_changed_statement_is_in_exactly_one_edit(old, new):
    comparison = compare(old, new)
    edits = [edit for entity in comparison.groups for edit in comparison.edits(entity)]
    assert Counter(edit.old for edit in edits if edit.old) == Counter(statements(old) - statements(new))
    assert Counter(edit.new for edit in edits if edit.new) == Counter(statements(new) - statements(old))


def test_a_diff_that_does_not_fit_is_refused():
    with pytest.raises(OntotrailError, match="removes 1 statement not there"):
        compare(":A a owl:Class .", "").apply(statements(":B a owl:Class ."))


@needs_corpus
@pytest.mark.parametrize("name", ["pizza", "gist", "ro-release", "ro-edit", "pato", "stato", "oeo-social"])
def test_logical_counts_agree_with_the_owl_api(name):
    states = {path.name: StatementSet(read_file(path).statements) for path in history_files(name)}
    table = (CORPUS / "histories" / name / "expected.tsv").read_text().splitlines()
    expected = {
        (r["old"], r["new"]): (int(r["logical_removed"]), int(r["logical_added"]))
        for r in csv.DictReader(table, delimiter="\t")
    }
    assert {(old, new): Comparison(states[old], states[new]).logical_counts for old, new in expected} == expected
