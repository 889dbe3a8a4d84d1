import codecs
import gzip
import io
import zipfile

import pytest

from ontotrail.core import ReadError
from ontotrail.core.syntax.read import read, read_file
from ontotrail.core.syntax.registry import Syntax
from ontotrail.core.syntax.write import write
from support import CORPUS, document, needs_corpus, ontology, some, statements

ZOO = f'''<http://example.org/zoo> a owl:Ontology . :p a owl:ObjectProperty . :B a owl:Class .
:A a owl:Class ; rdfs:label "chèvre “rustique”"@fr ; rdfs:comment """two
lines""" ; rdfs:subClassOf {some(":p", ":B")} .'''
RDF = (
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/zoo#">\n{}\n</rdf:RDF>'
)


def zipped(*members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members:
            archive.writestr(name, data)
    return buffer.getvalue()


def recoded(text, encoding, declared=None):
    return text.replace('encoding="UTF-8"', f'encoding="{declared or encoding}"').encode(encoding)


AS_SAVED = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: recoded(text, "utf-16"),
    "UTF-16 without a mark": lambda text: recoded(text, "utf-16-be", "UTF-16"),
    "UTF-16 that says UTF-8": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: recoded(text, "cp1252", "windows-1252"),
    "Windows-1252 that says ISO-8859-1": lambda text: recoded(text, "cp1252", "ISO-8859-1"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "blank lines first": lambda text: f"\n \n{text}".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zip": lambda text: zipped(("zoo/zoo.owl", text), ("__MACOSX/._zoo.owl", "x")),
}


@pytest.mark.parametrize("how", AS_SAVED)
@pytest.mark.parametrize("syntax", Syntax)
def test_a_file_reads_the_same_however_it_was_saved_and_named(syntax, how, tmp_path):
    clean = write(ontology(ZOO), syntax).data
    path = tmp_path / "mon zoo é.owl"
    path.write_bytes(AS_SAVED[how](clean.decode()))
    reading = read_file(path)
    assert reading.statements == read(clean, "clean").statements >= statements(ZOO)
    assert reading.syntax == {Syntax.TRIG: Syntax.TURTLE, Syntax.N_QUADS: Syntax.N_TRIPLES}.get(syntax, syntax)


def test_an_undeclared_code_page_is_said():
    reading = read(document(':A :n "é" .').decode().encode("cp1252"), "zoo.ttl")
    assert reading.statements == statements(':A :n "é" .')
    assert str(reading.problems[0]).startswith("line 11: byte 0xE9 is not UTF-8")


@pytest.mark.parametrize(
    ("text", "turtle"),
    [
        (
            "<!DOCTYPE rdf:RDF [<!ENTITY a 'http://example.org/'> <!ENTITY z \"&a;zoo#\"> <!ENTITY q '\"'>]>\n"
            + RDF.format('<A rdf:about="&z;a" xmlns:z="&z;" z:n="&q;"><n><![CDATA[&z;]]></n></A>'),
            ':a a :A ; :n "&z;", "\\"" .',
        ),
        (
            RDF.format('<A><p rdf:parseType="daml:collection"><B rdf:about="urn:b"/></p></A>'),
            "[ a :A ; :p (<urn:b>) ] . <urn:b> a :B .",
        ),
        (
            RDF.format('<A><n rdf:parseType="Literal">a <b xmlns="">c</b></n></A>'),
            '[ a :A ; :n "a <b>c</b>"^^rdf:XMLLiteral ] .',
        ),
        (RDF.format('<A rdf:ID="a"/>'), "<#a> a :A ."),
        (RDF.format('<A about="urn:a"><p resource="urn:b"/></A>'), "<urn:a> a :A ; :p <urn:b> ."),
        ("Ontology(SubClassOf(<#A> <#B>))", "<#A> rdfs:subClassOf <#B> ."),
        ("<urn:a> <urn:p> <urn:b> <urn:g> .\n", "<urn:g> { <urn:a> <urn:p> <urn:b> }"),
        ('{"@id": "urn:a", "urn:p": {"@value": "x", "@language": "EN"}}', '<urn:a> <urn:p> "x"@en .'),
    ],
)
def test_old_habits_and_other_syntaxes(text, turtle):
    assert read(text.encode(), "zoo").statements == statements(turtle)


@pytest.mark.parametrize(
    ("text", "line", "warning", "kept"),
    [
        ("\n<urn:a b> <urn:p> 1 .", 2, "not a legal IRI", "urn:a\\u0020b"),
        (RDF.format('<A rdf:about="urn:a|b"/>'), 2, "not a legal IRI", "urn:a\\u007Cb"),
        (RDF.format('<A><n xml:lang="en_US">x</n></A>'), 2, "not a legal language tag", '"x"@en-us'),
        ("Ontology(\nDeclaration(Class(<urn:a b>)))", 2, "not a legal IRI", "urn:a\\u0020b"),
        ("Ontology(\nSubClassOf(<urn:a>)\n)", 2, "cannot have 1 argument", "SubClassOf(<urn:a>)"),
        ('Ontology(\nSubClassOf(<urn:a> "b"))', 2, "is no Class", "SubClassOf"),
        (
            '<Ontology xmlns="x">\n<Rumour><Class IRI="urn:a"/></Rumour></Ontology>',
            2,
            "Rumour is not part of OWL 2",
            "Rumour",
        ),
        ('{"@id": "urn:a",\n"colour": "red"}', 2, "not in the @context", '"red"'),
        ('{"@id": "urn:a",\n"urn:p": {"@id": "urn:b c"}}', 2, "not a legal IRI", "urn:b\\u0020c"),
        ("\n<urn:a> <urn:p> <<( <urn:a> <urn:p> 7 )>> .", 2, "triple terms", '"7"'),
        (document(":B :n :A .\n:A a owl:Class, owl:NamedIndividual .").decode(), 12, "(punning)", "NamedIndividual"),
        (
            document(":p a owl:ObjectProperty, owl:DatatypeProperty .").decode(),
            11,
            "OWL 2 DL forbids",
            "DatatypeProperty",
        ),
        (
            document(":d a owl:DatatypeProperty, owl:TransitiveProperty .").decode(),
            11,
            "no axiom of OWL 2 DL",
            "Transitive",
        ),
        (document(":A rdfs:subClassOf [ owl:onProperty :p ] .").decode(), 11, "no axiom of OWL 2 DL", "onProperty"),
    ],
)
def test_a_slightly_wrong_file_loads_with_a_warning_and_loses_nothing(text, line, warning, kept):
    reading = read(text.encode(), "zoo")
    ((found_line, message),) = reading.problems
    assert (found_line, warning in message) == (line, True), message
    assert any(kept in statement for statement in reading.statements)


CONFLICT = "{0}\n<<<<<<< HEAD\n{1}\n=======\n{1}\n>>>>>>> topic\n"


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        (b" \n", None, "empty"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\n", 1, "Git LFS pointer"),
        (b"\n<!-- x --><HTML lang=en><body>Sign in", 1, "HTML page"),
        (b"%PDF-1.4", None, "PDF"),
        (b'<project xmlns="urn:maven"/>', 1, "neither RDF/XML nor OWL/XML"),
        (b'{"graphs": [{"nodes": "x"}]}', 1, "plain JSON"),
        (b"name: a settings file\nsize: 2\n", 1, "none of the syntaxes"),
        (CONFLICT.format("<urn:a> <urn:p> 1 .", "<urn:a> <urn:p> 2 .").encode(), 2, "conflict markers"),
        (CONFLICT.format("format-version: 1.2", "ontology: zoo").encode(), 2, "conflict markers"),
        (RDF.format(CONFLICT.format("", "<A/>")).encode(), 3, "conflict markers"),
        (b"\n<urn:a> a nope:B .", 2, "prefix nope:"),
        (b"Ontology(\nDeclaration(Class(nope:B)))", 2, "prefix nope:"),
        (b"Ontology:\nClass: nope:B", 2, "prefix nope:"),
        (
            b'<Ontology xmlns="x">\n<Declaration><Class abbreviatedIRI="nope:B"/></Declaration></Ontology>',
            2,
            "prefix nope:",
        ),
        (RDF.format("<nope:A/>").encode(), 2, "prefix"),
        (RDF.format('<A/>\n<A rdf:about="urn:a" rdf:nodeID="a"/>').encode(), 3, "rdf:nodeID"),
        (RDF.format("<A/>").encode()[:-10], 3, "cut off"),
        (b'<Ontology xmlns="x">\n<Declaration>', 2, "cut off"),
        (b'<urn:a> <urn:p> 1 .\n<urn:a> <urn:p> "go', 2, "cut off"),
        (b'{"@id":\n"urn:a', 2, "cut off"),
        (b"Ontology(\nSubClassOf(<urn:a>", 2, "cut off"),
        (b"Ontology:\nClass: <urn:a> SubClassOf: <urn:p> some", 2, "cut off"),
        (b"Ontology:\nClass: <urn:a> SubClassOf: <urn:b>,", 2, "cut off"),
        (b'ontology: zoo\n[Term]\nid: Z:1\ndef: "a go', 4, "cut off"),
        (gzip.compress(b"<urn:a> <urn:p> 1 .", mtime=0)[:-9], None, "damaged or cut off"),
        (zipped(("a.ttl", ""), ("b.ttl", "")), None, "holds 2 files"),
        (b'<?xml version="1.0" encoding="klingon"?><a/>', 1, "encoding 'klingon' is unknown"),
    ],
)
def test_an_unreadable_file_gets_its_name_line_and_cause(data, line, cause):
    with pytest.raises(ReadError) as caught:
        read(data, "zoo.owl")
    error = caught.value
    assert (error.file, error.line, cause in error.cause) == ("zoo.owl", line, True), error


@needs_corpus
def test_daml_files_of_2001_load_with_their_collections():
    reading = read_file(CORPUS / "daml-oil" / "daml+oil-ex.daml")
    assert any("#disjointUnionOf> ( " in text for text in reading.statements)
