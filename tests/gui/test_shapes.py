"""Shapes in the window."""

from support import write

SHAPE = """@prefix sh: <http://www.w3.org/ns/shacl#> . :tag rdfs:label "ear tag" .
:CowShape a sh:NodeShape ; sh:targetClass :Cow ; sh:property [ sh:path :tag ; sh:datatype xsd:string ; sh:maxCount {} ] ."""


def test_the_table_tells_a_shape_by_its_path(user, tmp_path):
    user.drop(write(tmp_path / "old.ttl", SHAPE.format(3)), write(tmp_path / "new.ttl", SHAPE.format(1)))
    user.settle()
    told = str(user.rows())
    assert "ear tag" in told
    assert "at most 1" in told


def test_the_window_goes_by_a_projects_own_grades(user, tmp_path):
    (tmp_path / "ontotrail.toml").write_text('[grades.kinds]\nshape = "compatible"\n')
    old, new = write(tmp_path / "old.ttl", SHAPE.format(3)), write(tmp_path / "new.ttl", SHAPE.format(1))
    user.window.opener.compare(old, new)
    user.until(lambda: user.page and user.workspace.view)
    user.settle()
    (change,) = user.workspace.view.review.all_changes()
    assert change.impact.grade == "compatible"
    assert change.overridden.grade == "breaking"


def test_the_bar_of_the_imports_tells_a_tightened_shape(user, tmp_path):
    files = []
    for name, most in (("a", 3), ("b", 1)):
        (tmp_path / name).mkdir()
        write(tmp_path / name / "shapes.ttl", f"{SHAPE.format(most)} <http://example.org/shapes> a owl:Ontology .")
        mine = ":mine a owl:Ontology ; owl:imports <http://example.org/shapes> . :Cow a owl:Class ."
        files.append(write(tmp_path / name / "mine.ttl", mine))
    user.window.opener.compare(*files)
    user.until(lambda: user.page and user.page.impact.bars.imports_bar.isVisible())
    assert "1 change in its imports (1 breaking)" in user.page.impact.bars.imports_text.text()
