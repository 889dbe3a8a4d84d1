import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontotrail.core.diagram.bundles import bundled
from ontotrail.core.diagram.forest import ChangedHierarchy
from ontotrail.core.diagram.layered import layered
from ontotrail.core.diagram.options import DiagramOptions
from ontotrail.core.diagram.parallel import parallel
from ontotrail.core.diagram.shapes import Mark, Page, Role
from ontotrail.core.model.facts import Hierarchy
from support import review, some, term
from support.crossings import covered, crossings

PAGE = Page(820, 440, lambda text: 6.5 * len(text))
EDGES = st.lists(st.tuples(st.integers(0, 25), st.integers(0, 25)), max_size=40)


def changed(old, new, hierarchy=Hierarchy.CLASSES):
    return ChangedHierarchy(review(old, new), hierarchy)


def turtle(edges):
    return " ".join(f":C{child} a owl:Class ; rdfs:subClassOf :C{parent} ." for child, parent in edges)


def tree(size, seed):
    randomness = random.Random(seed)
    return [(n, randomness.randrange(n // 3, n // 2 + 1)) for n in range(1, size)]


def assert_no_overlap(diagram):
    boxes = diagram.boxes
    for a, b in itertools.combinations(boxes, 2):
        if a.badge_room and b.role is Role.FOLD and a.entity == b.entity:
            assert a.x + max(map(PAGE.measure, a.lines)) < b.x < b.right < a.right
            continue
        assert a.right <= b.x or b.right <= a.x or a.y + a.height <= b.y or b.y + b.height <= a.y
    assert all(PAGE.measure(line) <= box.width for box in boxes if box.role is Role.ENTITY for line in box.lines)


@given(EDGES, EDGES)
def test_any_two_hierarchies_fit_the_page_and_every_change_is_shown_or_counted(old, new):
    hierarchy = changed(turtle(old), turtle(new))
    diagram = layered(hierarchy, PAGE, 120, DiagramOptions())
    assert_no_overlap(diagram)
    assert not covered(diagram)
    assert_no_overlap(parallel(hierarchy, PAGE, DiagramOptions(), ("old", "new")))
    assert diagram.bounds.right <= PAGE.width
    assert diagram.bounds.bottom <= PAGE.height
    folded = sum(int(box.lines[0].partition("Δ")[2] or 0) for box in diagram.boxes if box.role is Role.FOLD)
    assert len(diagram.entities().keys() & hierarchy.marks.keys()) + folded == len(hierarchy.marks)


@pytest.mark.parametrize("pinned", [(), (term("C3999"),)])
def test_thousands_of_changes_fit_the_page(pinned):
    hierarchy = changed(turtle(tree(4000, 1)), turtle(tree(4000, 2)))
    diagram = layered(hierarchy, PAGE, 120, DiagramOptions(pinned=frozenset(pinned)))
    assert len(hierarchy.marks) > 3000
    assert_no_overlap(diagram)
    assert diagram.bounds.right <= PAGE.width
    assert diagram.bounds.bottom <= PAGE.height
    assert set(pinned) <= diagram.entities().keys()


def test_a_deep_change_is_drawn_with_its_root_and_both_parents():
    chain = [(n, n - 1) for n in range(1, 30)]
    diagram = layered(changed(turtle([*chain, (99, 29)]), turtle([*chain, (99, 28)])), PAGE, 120, DiagramOptions())
    assert {term(f"C{n}") for n in (0, 28, 29, 99)} <= diagram.entities().keys()
    assert diagram.bounds.right <= PAGE.width
    marks = {edge.ends: edge.mark for edge in diagram.edges if not edge.is_indirect}
    assert (marks[term("C29"), term("C99")], marks[term("C28"), term("C99")]) == (Mark.REMOVED, Mark.ADDED)
    assert any(box.role is Role.SKIP for box in diagram.boxes)


def test_skos_concepts_and_several_parents():
    hierarchy = changed(":b skos:broader :a .", ":b skos:broader :a . :c skos:narrower :b .", Hierarchy.CONCEPTS)
    edges = {edge.ends: edge.mark for edge in layered(hierarchy, PAGE, 120, DiagramOptions()).edges}
    assert edges == {(term("a"), term("b")): Mark.UNCHANGED, (term("c"), term("b")): Mark.ADDED}


def test_a_class_is_drawn_near_its_former_parent():
    others = " ".join(f":New{name} rdfs:subClassOf :{name} ." for name in "BCD")
    diagram = layered(
        changed(":X rdfs:subClassOf :A .", f":X rdfs:subClassOf :E . {others}"), PAGE, 120, DiagramOptions()
    )
    assert len(diagram.edges) == 5
    assert crossings(diagram) == 0


@given(EDGES, EDGES)
def test_each_edge_leaves_its_parent_on_the_right_and_enters_its_child_on_the_left(old, new):
    diagram = layered(changed(turtle(old), turtle(new)), PAGE, 120, DiagramOptions())
    boxes = diagram.entities()
    for edge in diagram.edges:
        parent, child = map(boxes.get, edge.ends)
        assert edge.points[0][0] == parent.right
        assert parent.y < edge.points[0][1] < parent.bottom
        if child and not edge.is_indirect:
            assert edge.points[-1][0] == child.x
            assert child.y < edge.points[-1][1] < child.bottom


def test_the_edges_from_one_parent_share_a_line_that_is_painted_once():
    diagram = layered(changed("", turtle((n, 0) for n in range(1, 9))), PAGE, 120, DiagramOptions())
    ((_, pieces),) = bundled(diagram.edges)
    upright = sorted(piece for piece in pieces if len(piece) == 2 and piece[0][0] == piece[1][0])
    assert len({piece[0][0] for piece in upright}) == 1
    assert 1 <= len(upright) <= 2


def test_where_not_all_fits_structure_is_drawn_and_wording_is_folded():
    base = turtle((n, 0) for n in range(1, 60))
    labels = " ".join(f':C{n} rdfs:label "c{n}" .' for n in range(1, 60))
    hierarchy = changed(base, f"{base} {labels} :C58 rdfs:subClassOf {some(':p', ':C1')} . :C59 rdfs:subClassOf :C57 .")
    diagram = layered(hierarchy, PAGE, 120, DiagramOptions())
    assert diagram.entities().keys() == {term(f"C{n}") for n in (0, 57, 58, 59)}
    assert [box.entity for box in diagram.boxes if box.is_reworded] == [term("C57")]
    opened = layered(hierarchy, PAGE, 120, DiagramOptions().with_opened(term("C0")))
    assert term("C1") in opened.entities()
    only_wording = layered(changed(base, f"{base} {labels}"), PAGE, 120, DiagramOptions())
    assert len(only_wording.entities()) > 10
