"""An old and a new line never read the same."""

from itertools import pairwise

import pytest

from ontotrail.core.diff.lookalikes import reading_of
from ontotrail.core.diff.words import side_by_side
from ontotrail.core.model.styled import plain_text
from ontotrail.core.reports.content import Report
from ontotrail.core.reports.listing import listing
from support import history_files, needs_corpus, review, review_of_files

TERMS = ':Cow a owl:Class . :A rdfs:label "pen" ; a owl:Class . :B rdfs:label "pen" ; a owl:Class . '
SOURCED = """:Cow rdfs:comment "a" . [] a owl:Axiom ; owl:annotatedSource :Cow ; owl:annotatedProperty rdfs:comment ;
owl:annotatedTarget "a" ; rdfs:seeAlso {} ."""


def readings(found, entity):
    """Returns how an entity's removed and added statements read in reports."""
    report = Report(found)
    lines = [
        report.lines(change, edit) for change in found.changes(entity) if not change.rename for edit in change.edits
    ]
    return [{reading_of(str(pair[side])) for pair in lines if pair[side]} for side in (0, 1)]


@pytest.mark.parametrize(
    ("pattern", "old", "new", "shown"),
    [
        (":Cow rdfs:subClassOf {} .", ":A", ":B", "pen (:B)"),
        (":Cow {} 1 .", "<urn:one#weight>", "<urn:two#weight>", "urn:two#weight"),
        (":Cow rdfs:comment {} .", '"a b"', '"a  b"', "a␣␣b"),
        (":Cow rdfs:comment {} .", '"a b"', '"a\\nb"', "a↵b"),
        (":Cow rdfs:comment {} .", '"a b"', '"a\\u00A0b"', "\\u00A0"),
        (":Cow rdfs:comment {} .", '"\\u00E9"', '"e\\u0301"', "\\u0301"),
        (":Cow rdfs:comment {} .", '"a @en"', '"a"@en', '"a"@en'),
        (":Cow rdfs:seeAlso {} .", ":A", '"pen"', '"pen"'),
        (SOURCED, ":A", ":B", "pen (:B)"),
        (":Cow rdfs:subClassOf [ {} owl:unionOf ( :A :B ) ] .", "a rdfs:Class ;", "a owl:Class ;", " or "),
    ],
)
def test_what_differs_is_shown(pattern, old, new, shown):
    found = review(TERMS + pattern.format(old), TERMS + pattern.format(new))
    (entity,) = found.entities
    before, after = readings(found, entity)
    assert before.isdisjoint(after)
    rows = [side_by_side(found.comparison, found.names, entity, edit) for edit in found.comparison.edits(entity)]
    in_table = " ".join(f"{row.slot} {plain_text(row.new)}" for row in rows)
    for text in (" ".join(after), in_table, "".join(listing(found.comparison, found.names))):
        assert shown in text


def test_a_move_between_namesakes_names_both():
    (change,) = review(TERMS + ":Cow rdfs:subClassOf :A .", TERMS + ":Cow rdfs:subClassOf :B .").all_changes()
    assert change.summary == "moved under pen (:B) (across, from pen (:A))"


@needs_corpus
@pytest.mark.parametrize("history", ["gist", "oeo-social", "pizza", "ro-edit", "stato"])
def test_no_two_sides_read_alike_in_real_histories(history):
    compared = 0
    for old, new in pairwise(history_files(history)[-3:-1]):
        found = review_of_files(old, new)
        for entity in found.entities:
            before, after = readings(found, entity)
            assert before.isdisjoint(after)
            compared += bool(before or after)
    assert compared
