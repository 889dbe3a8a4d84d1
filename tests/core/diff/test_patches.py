from itertools import pairwise

import pytest
import rdflib
from hypothesis import given
from rdflib.compare import isomorphic

from ontotrail.core import PatchError, ReadError
from ontotrail.core.diff.patches import apply_patch, read_patch
from ontotrail.core.reports.content import Report
from ontotrail.core.verbs.report import render_report
from support import document, history_files, needs_corpus, ontology, review, review_of_files, some, statements
from support.generators import GRAPHS

OLD = f':A rdfs:label "a" ; rdfs:subClassOf {some(":p", ":B")}, {some(":q", ":B")} .'
NEW = f':A rdfs:label "b\\n\\"" ; rdfs:subClassOf {some(":p", ":C")}, {some(":q", ":B")} .'


def patch_text(found):
    return render_report(Report(found, ("old", "new")), "patch").text


def patch_of(found):
    return read_patch(patch_text(found).encode(), "change.rdfp")


@given(GRAPHS, GRAPHS, GRAPHS)
def test_a_patch_turns_a_freshly_parsed_old_into_new(common, old, new):
    assert apply_patch(patch_of(review(common + old, common + new)), ontology(common + old)) == statements(common + new)


def test_a_patch_that_does_not_fit_is_refused_with_what_failed():
    with pytest.raises(PatchError, match="p some B") as refusal:
        apply_patch(patch_of(review(OLD, NEW)), ontology(OLD.replace(":p", ":r")))
    assert "label" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("TX .\nA <urn:a> <urn:b> .\nTC .", "line 2"),
        ("Q <urn:a> <urn:b> <urn:c> .", "line 1"),
        ("TX .\n", "never committed"),
    ],
)
def test_a_damaged_patch_is_refused(text, cause):
    with pytest.raises(ReadError, match=f"change.rdfp.*{cause}"):
        read_patch(text.encode(), "change.rdfp")


def test_an_aborted_transaction_changes_nothing():
    patch = read_patch(b"TX .\nA <urn:a> <urn:b> <urn:c> .\nTA .\n", "change.rdfp")
    assert apply_patch(patch, ontology(OLD)) == statements(OLD)


def test_rdflib_reads_the_patch():
    old, new = ':A rdfs:label "a" .', f':A rdfs:label "b\\n\\""@en ; rdfs:subClassOf {some(":p", ":C")} .'
    dataset = rdflib.Dataset().parse(data=document(old), format="turtle")
    dataset.parse(data=patch_text(review(old, new)), format="patch")
    found = rdflib.Graph()
    for *triple, _ in dataset.quads():
        found.add(triple)
    assert isomorphic(found, rdflib.Graph().parse(data=document(new), format="turtle"))


@needs_corpus
@pytest.mark.parametrize(
    "history", ["gist", "oeo-social", "pato", "pizza", "ro-edit", "ro-release", "schemaorg", "stato"]
)
def test_every_consecutive_pair_of_the_corpus(history):
    for old, new in pairwise(history_files(history)):
        found = review_of_files(old, new)
        assert apply_patch(patch_of(found), found.raw.old) == found.raw.new.statements(), new.name
