from dataclasses import replace

from pyroaring import BitMap

from ontotrail.core.diagram.shapes import Mark, Page
from ontotrail.core.model.facts import Hierarchy
from ontotrail.core.verbs.diagram import DiagramOptions, DiagramRequest, draw_diagram
from support import review, term

OLD = ":Cat rdfs:subClassOf :Animal . :Dog rdfs:subClassOf :Animal . :Oak rdfs:subClassOf :Plant ."
NEW = f"{OLD} :Goat rdfs:subClassOf :Animal ."
PAGE = Page(820, 440, lambda text: 6.5 * len(text))


def request(new=NEW, **fields):
    return DiagramRequest(review=review(OLD, new), hierarchy=Hierarchy.CLASSES, page=PAGE, **fields)


def drawn(view):
    return {box.lines[0] for box in view.diagram.entities().values()}


def test_a_change_is_drawn_under_its_ancestors():
    view = draw_diagram(request())
    assert view.marks == {term("Goat"): Mark.ADDED}
    assert drawn(view) == {"Animal", "Goat"}
    assert view.ancestors(term("Goat")) == [term("Animal")]


def test_without_changes_the_roots_are_drawn():
    assert drawn(draw_diagram(request(OLD))) == {"Animal", "Plant"}


def test_a_search_takes_the_place_of_the_changes():
    view = draw_diagram(request(search="oak"))
    assert view.matches == [term("Oak")]
    assert drawn(view) == {"Plant", "Oak"}


def test_options_about_entities_that_neither_version_has_are_ignored():
    options = DiagramOptions(root=term("Gone"), pinned=frozenset([term("Lost")]))
    assert drawn(draw_diagram(request(options=options))) == {"Animal", "Goat"}


def test_opening_and_folding_keep_the_other_boxes_in_place():
    first = draw_diagram(request())
    opened = DiagramOptions().with_opened(term("Animal"))
    second = draw_diagram(replace(first.request, options=opened), first)
    assert drawn(second) == {"Animal", "Cat", "Dog", "Goat"}
    assert second.diagram.entities()[term("Animal")].y == first.diagram.entities()[term("Animal")].y
    folded = opened.with_folded(term("Animal"))
    assert drawn(draw_diagram(replace(first.request, options=folded), second)) == {"Animal"}
    assert folded.with_opened(term("Animal")) == opened


def test_a_branch_is_shaded_by_the_versions_that_changed_anything_in_it():
    touching = {term("Cat"): BitMap([1, 2]), term("Goat"): BitMap([2, 3]), term("Oak"): BitMap([1])}
    boxes = draw_diagram(request(versions_touching=lambda _: touching)).diagram.entities()
    assert boxes[term("Animal")].heat == (3, 1)
    assert boxes[term("Plant")].heat == (1, 1 / 3)
