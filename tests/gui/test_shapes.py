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
