import itertools
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontotrail.core.diagram.forest import ChangedHierarchy
from ontotrail.core.diagram.layered import layered
from ontotrail.core.diagram.options import DiagramOptions
from ontotrail.core.diagram.parallel import parallel
from ontotrail.core.diagram.shapes import Mark, Page, Role
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.model.names import Names
from support import compare, term

PAGE = Page(820, 440, lambda text: 6.5 * len(text))
EDGES = st.lists(st.tuples(st.integers(0, 25), st.integers(0, 25)), max_size=40)


def changed(old, new, hierarchy=Hierarchy.CLASSES):
    comparison = compare(old, new)
    return ChangedHierarchy(comparison, hierarchy, Names(comparison.new, comparison.old))


def turtle(edges):
    return " ".join(f":C{child} a owl:Class ; rdfs:subClassOf :C{parent} ." for child, parent in edges)


def tree(size, seed):
    randomness = random.Random(seed)
    return [(n, randomness.randrange(n // 3, n // 2 + 1)) for n in range(1, size)]


def assert_no_overlap(diagram):
    boxes = [box for box in diagram.boxes if box.role is not Role.SKIP]
    for a, b in itertools.combinations(boxes, 2):
        assert a.right <= b.x or b.right <= a.x or a.y + a.height <= b.y or b.y + b.height <= a.y
    assert all(PAGE.measure(line) <= box.width for box in boxes if box.role is Role.ENTITY for line in box.lines)


@given(EDGES, EDGES)
def test_any_two_hierarchies_fit_the_page_and_every_change_is_shown_or_counted(old, new):
    hierarchy = changed(turtle(old), turtle(new))
    diagram = layered(hierarchy, PAGE, 120, DiagramOptions())
    assert_no_overlap(diagram)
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
