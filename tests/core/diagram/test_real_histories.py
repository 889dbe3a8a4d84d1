from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from ontotrail.core.diagram.forest import ChangedHierarchy, Depth
from ontotrail.core.diagram.marks import is_rewording
from ontotrail.core.diagram.shapes import Mark, Page
from ontotrail.core.diff.structural import PLACED, Comparison
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.model.names import Names
from ontotrail.core.review.changes import ChangeKind, Grade
from ontotrail.core.review.review import Review
from ontotrail.core.syntax.read import read_file
from ontotrail.core.verbs.diagram import DiagramRequest, draw_diagram
from support import history_files, needs_corpus
from support.crossings import covered, crossings

pytestmark = needs_corpus
PAGE = Page(1100, 560, lambda text: 6.5 * len(text))
LEAVING = {ChangeKind.DELETED, ChangeKind.MERGED, ChangeKind.SPLIT}


@pytest.fixture(scope="module")
def between():
    reading = cache(read_file)

    def review(history, old, new):
        before, after = (reading(history_files(history)[number]).ontology() for number in (old, new))
        return Review(Comparison(before, after), Names(after, before))

    return review


def draw(review, page=PAGE):
    return draw_diagram(DiagramRequest(review=review, hierarchy=Hierarchy.CLASSES, page=page))


# With siblings in the order of their names and a curve for each edge, these have 77, 5, 45 and 8 crossings.
@pytest.mark.parametrize(
    ("history", "old", "new", "most"),
    [("gist", 10, 12, 12), ("gist", 6, 7, 1), ("gist", 0, 12, 6), ("oeo-social", 0, -1, 3)],
)
def test_few_edges_cross_and_none_runs_behind_a_box_or_badge(between, history, old, new, most):
    diagram = draw(between(history, old, new)).diagram
    assert sum(edge.mark is not Mark.UNCHANGED for edge in diagram.edges) > 15
    assert crossings(diagram) <= most
    assert not covered(diagram)


def test_every_change_of_place_in_gist_14_is_on_the_first_page(between):
    view = draw(between("gist", 10, 12), replace(PAGE, height=680))
    placed = {entity for entity in view.marks if view.changed.depth(entity) is Depth.PLACE}
    assert len(placed) > 25
    assert placed <= view.diagram.entities().keys()
    assert view.folded_rewordings > 20


def expected_mark(review, entity):
    kinds = {change.kind for change in review.changes(entity)}
    if ChangeKind.CREATED in kinds:
        return Mark.ADDED
    if kinds & LEAVING and not review.comparison.new.describes(entity):
        return Mark.REMOVED
    return Mark.MOVED if ChangeKind.MOVED in kinds else Mark.MODIFIED


@pytest.mark.parametrize("history", ["gist", "pizza", "oeo-social"])
def test_the_graph_and_the_table_agree_on_kinds(between, history):
    checked = 0
    for old, new in pairwise(range(len(history_files(history)))):
        review = between(history, old, new)
        for hierarchy in PLACED:
            changed = ChangedHierarchy(review, hierarchy)
            listed = filter(changed.in_either, review.entities)
            assert changed.marks == {entity: expected_mark(review, entity) for entity in listed}
            for entity, mark in changed.marks.items():
                checked += 1
                if mark is Mark.MODIFIED and is_rewording(review, entity):
                    graver = [each for each in review.changes(entity) if each.impact.grade is not Grade.EDITORIAL]
                    assert {change.kind for change in graver} <= {ChangeKind.MAPPING}
    assert checked
