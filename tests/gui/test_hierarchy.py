from xml.etree import ElementTree

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from ontotrail.core.diagram.shapes import Mark, Role
from support.user import LEFT, PLAIN


def test_the_graph_follows_the_slider_and_the_selection(demo):
    demo.menu("Hierarchy")
    marks = {name: box.mark for name, box in demo.boxes().items() if box.mark is not Mark.UNCHANGED}
    assert marks == {
        **dict.fromkeys(["ruminant", "sheep"], Mark.ADDED),
        **dict.fromkeys(["goat", "cattle"], Mark.MOVED),
        "scythe": Mark.REMOVED,
        "domestic pig": Mark.MODIFIED,
    }
    demo.click_box("sheep")
    assert "yields some wool" in demo.page.entity.browser.toPlainText()
    animal = demo.boxes()["animal"]
    for _ in range(2):
        demo.menu("Previous version")
    assert demo.boxes()["poultry"].mark is Mark.ADDED
    assert (demo.boxes()["animal"].x, demo.boxes()["animal"].y) == (animal.x, animal.y)


def test_folds_open_and_close_and_search_reaches_inside(demo):
    demo.menu("Hierarchy")
    canvas = demo.page.hierarchy.canvas
    fold = next(box for box in canvas.diagram.boxes if box.role is Role.FOLD and box.entity.endswith("#Machine>"))
    demo.click_at(canvas, canvas.point_of(fold))
    assert {"plough", "tractor"} <= demo.boxes().keys()
    demo.click_box("animal")
    demo.press(canvas, Qt.Key.Key_Backspace)
    assert "goat" not in demo.boxes()
    demo.click("Reset")
    demo.filter("barley")
    assert {"barley", "cereal", "organism"} <= demo.boxes().keys()


def test_pan_zoom_and_fit(demo):
    demo.menu("Hierarchy")
    canvas, goat = demo.page.hierarchy.canvas, demo.boxes()["goat"]
    start = canvas.point_of(goat)
    QTest.mousePress(canvas.viewport(), LEFT, PLAIN, QPoint(5, 5))
    QTest.mouseMove(canvas.viewport(), QPoint(45, 25))
    QTest.mouseRelease(canvas.viewport(), LEFT, PLAIN, QPoint(45, 25))
    assert canvas.point_of(goat) == start + QPoint(40, 20)
    demo.menu("Zoom out")
    demo.click_box("goat")
    assert (canvas.zoom_level, demo.workspace.entity) == (0.8, goat.entity)
    demo.menu("Fit the graph")
    assert canvas.point_of(goat) == start


def test_parallel_mode_links_old_and_new_places_and_exports(demo, tmp_path):
    demo.menu("Hierarchy")
    demo.menu("Parallel hierarchies")
    diagram = demo.page.hierarchy.canvas.diagram
    assert [box.lines[0] for box in diagram.boxes].count("goat") == 2
    assert sum(edge.mark is Mark.MOVED for edge in diagram.edges) == 2
    demo.answers = [tmp_path / "graph.svg", tmp_path / "graph.png"]
    for _ in range(2):
        demo.menu("Export the graph as PNG or SVG")
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "graph.svg").getroot().itertext()}
    assert {"ruminant", "former parent"} <= texts
    assert QImage(str(tmp_path / "graph.png")).width() > 1000


def test_properties_have_a_graph_too(demo):
    demo.click_version("v1.3")
    demo.menu("Hierarchy")
    demo.page.hierarchy.chooser.setCurrentText("Properties")
    demo.settle()
    assert demo.boxes()["weight in kg"].mark is Mark.ADDED


def test_an_export_replaces_an_earlier_one_and_keeps_any_other_file(demo, tmp_path):
    demo.menu("Hierarchy")
    target = tmp_path / "graph.svg"
    for _ in range(2):
        demo.answers = [target]
        demo.menu("Export the graph as PNG or SVG")
        demo.menu("Previous version")
    assert list(tmp_path.glob("graph.*")) == [target]

    target.write_text("touched up by hand")
    demo.answers = [target]
    demo.menu("Export the graph as PNG or SVG")
    (copy,) = tmp_path.glob("graph.unsaved-*.svg")
    assert copy.read_text() == "touched up by hand"
    assert copy.name in demo.dialog.text()


def test_pointing_at_a_class_lights_its_edges_and_fades_the_rest(demo):
    demo.menu("Hierarchy")
    canvas, boxes = demo.page.hierarchy.canvas, demo.boxes()

    def ink_before(name):
        """How dark the edge is that enters a box."""
        edge = next(e for e in canvas.diagram.edges if e.ends[1] == boxes[name].entity and e.mark is Mark.ADDED)
        x, y = edge.points[-1]
        image = canvas.viewport().grab().toImage()
        return sum(255 - image.pixelColor(int(x) - 4, int(y) + offset).lightness() for offset in (-1, 0, 1))

    plain = ink_before("goat"), ink_before("sheep")
    QTest.mouseMove(canvas.viewport(), canvas.point_of(boxes["goat"]))
    assert ink_before("goat") > plain[0]
    assert ink_before("sheep") < plain[1] / 2
    QTest.mouseMove(canvas.viewport(), QPoint(1, 1))
    assert (ink_before("goat"), ink_before("sheep")) == plain
