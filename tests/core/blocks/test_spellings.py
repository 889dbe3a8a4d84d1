"""A block that repeats a statement counts, however it spells the names."""

from contextlib import nullcontext

import pytest

from ontotrail.core.blocks.document import Document
from ontotrail.core.blocks.revisions import Revisions
from ontotrail.core.blocks.spellings import DoubtError
from ontotrail.core.syntax.read import read
from ontotrail.core.verbs import compare

pytestmark = pytest.mark.usefixtures("no_limits")

OWL_XML = (
    '<Ontology xmlns="http://www.w3.org/2002/07/owl#" xmlns:o="http://www.w3.org/2002/07/owl#"'
    ' xml:base="http://e.org/Zoo">\n<Prefix name="c" IRI="http://e.org/C"/>\n',
    '<AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/>%s<Literal>x</Literal>'
    "</AnnotationAssertion>\n",
    "<IRI>http://e.org/%s</IRI>",
    "</Ontology>\n",
)
FUNCTIONAL = ("Prefix(:=<http://e.org/>)\nOntology(\n", "Declaration(Class(%s))\n", "<%s>", ")\n")
MANCHESTER = ("Prefix: : <http://e.org/>\nOntology: <http://e.org/o>\n", "Class: %s\n", "<%s>", "")
HIDDEN = [
    (OWL_XML, "Cat", "<IRI>C<!-- -->at</IRI>"),
    (OWL_XML, "Cat", "<IRI>C<![CDATA[at]]></IRI>"),
    (OWL_XML, "Cat", "<IRI>C<?p ?>at</IRI>"),
    (OWL_XML, "Cat", "<o:IRI >C<Literal/>at</o:IRI>"),
    (OWL_XML, "Cat", "<IRI>C\nat</IRI>"),
    (OWL_XML, "Cat", "<IRI>C&#9;at</IRI>"),
    (OWL_XML, "Cat", '<Class IRI="C&#xA;at"/>'),
    (OWL_XML, "Cat", "<AbbreviatedIRI>c:a<!-- -->t</AbbreviatedIRI>"),
    (OWL_XML, "Cat", "<AbbreviatedIRI>c&#58;at</AbbreviatedIRI>"),
    (OWL_XML, "Cat", "<AbbreviatedIRI>c:a&#92;t</AbbreviatedIRI>"),
    (OWL_XML, "Zoo", "<IRI><!-- --></IRI>"),
    (OWL_XML, "Zoo", "<IRI>&#160;</IRI>"),
    (OWL_XML, "Zoo", '<IRI a="b"/>'),
    (OWL_XML, "Zoo", '<Class IRI="?"/>'),
    (FUNCTIONAL, "Cat", "<C\tat>"),
    (MANCHESTER, "Cat", "<C\tat>"),
]


def document(shape, spelling, repeated=None):
    header, block, name, trailer = shape
    names = [name % f"Z{number}" for number in range(12)]
    if repeated:
        names.insert(8, name % repeated)
    names.insert(4, spelling)
    return (header + "".join(block % each for each in names) + trailer).encode()


@pytest.mark.parametrize(("shape", "name", "spelling"), HIDDEN, ids=[case[2] for case in HIDDEN])
def test_dropping_a_repeat_of_a_hidden_name_changes_nothing(shape, name, spelling, tmp_path, cli, monkeypatch):
    old, new = document(shape, spelling, name), document(shape, spelling)
    expected = read(old, "zoo").statements
    assert read(new, "zoo").statements == expected

    earlier = Revisions()
    read(old, "zoo", earlier=earlier)
    assert read(new, "zoo", earlier=earlier).statements == expected

    repository, file, other = tmp_path / "zoo.ontotrail", tmp_path / "zoo.owl", tmp_path / "other.owl"
    file.write_bytes(old)
    other.write_bytes(new)
    monkeypatch.setattr(compare, "SMALLEST_PAIR_BYTES", 0)
    cli("diff", file, other)

    cli("init", repository)
    cli("commit", repository, file)
    file.write_bytes(document(shape, spelling).replace(b"Z11", b"Z99"))
    cli("commit", repository, file)
    cli("verify", repository)


def test_an_escaped_label_of_a_blank_node_has_the_whole_read():
    with pytest.raises(DoubtError, match="ID="):
        Document.of(document(OWL_XML, '<AnonymousIndividual nodeID="&#233;a"/>'), "http://e.org/")


@pytest.mark.parametrize(
    "spelling",
    [
        "<IRI>#Cat</IRI><!-- A remark. -->",
        "<IRI>\n  http://e.org/a?b&amp;c\n</IRI>",
        "<IRI>#猫</IRI>",
        '<Class IRI="#Cat&#39;s_caf&#233;"/>',
        "<AbbreviatedIRI>c:at</AbbreviatedIRI><Literal>a&#10;b<![CDATA[<c>]]></Literal>",
    ],
)
def test_ordinary_spellings_are_still_read_by_blocks(spelling):
    text = document(OWL_XML, spelling)
    found = Document.of(text, "http://e.org/")
    start, end = found.block_at(text.index(spelling.encode()))
    assert text[start:end].decode() == OWL_XML[1] % spelling


def test_an_iri_of_foaf_declares_no_namespace():
    assert Document.of(document(OWL_XML, "<IRI>http://xmlns.com/foaf/0.1/Agent</IRI>"), "http://e.org/")
    for attribute in ("xmlns=", "xmlns\n=", "xmlns:e="):
        with pytest.raises(DoubtError, match="xmlns"):
            Document.of(document(OWL_XML, f'<Class {attribute}"http://e.org/" IRI="A"/>'), "http://e.org/")


@pytest.mark.parametrize(
    ("spelling", "is_hidden"),
    [
        ("<AbbreviatedIRI>:s</AbbreviatedIRI>", False),
        ("<AbbreviatedIRI>:</AbbreviatedIRI>", True),
        ("<o:AbbreviatedIRI >\n&#160;: </o:AbbreviatedIRI>", True),
        ("<Class abbreviatedIRI = ':'/>", True),
    ],
)
def test_the_empty_prefix_hides_its_own_iri_only_where_it_stands_alone(spelling, is_hidden):
    text = document(OWL_XML, spelling).replace(b'name="c"', b'name=""')
    dialect = Document.of(text, "http://e.org/").dialect
    with pytest.raises(DoubtError) if is_hidden else nullcontext():
        assert dialect.spellings("<http://e.org/C>")
