import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
import rdflib
from hypothesis import given, settings

from ontotrail.core import ReadError, Repository
from ontotrail.core.history import amend as managing
from ontotrail.core.history.details import Details
from ontotrail.core.history.locks import locks_of, set_lock
from ontotrail.core.history.save_file import save_file
from ontotrail.core.store.store import Store
from ontotrail.core.syntax.read import read_file
from ontotrail.core.temporal.documents import formats, timed_xml
from ontotrail.core.temporal.documents.chronicle import Chronicle, Entry
from ontotrail.core.temporal.documents.graph_store import GraphStore
from ontotrail.core.temporal.documents.import_chronicle import import_chronicle
from support import commit, history_files, needs_corpus, some, statements, term, write
from support.generators import GRAPHS
from support.histories import day, histories, saved, zip_code

ROOT = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:Time="http://www.dcc.uchile.cl/db/time"
    xmlns="http://example.org/zoo#" xml:base="http://example.org/zoo">{}</rdf:RDF>"""
KINASE = ":GO_0005952 a owl:Class ; rdfs:label 'cAMP-dependent protein kinase complex' ; rdfs:subClassOf "
KINASE_OLD, KINASE_NEW = f"{KINASE} :GO_0005941 .", f"{KINASE} :GO_0043234 , {some(':part_of', ':GO_0005622')} ."
CYCLE = ":GO_0000067 a owl:Class ; rdfs:label 'DNA replication and chromosome cycle' ; "
CYCLE_OLD, CYCLE_NEW = (
    f"{CYCLE} rdfs:subClassOf {some(':part_of', ':GO_0007049')} .",
    f"{CYCLE} rdfs:comment 'OBSOLETE' .",
)
AWKWARD = (
    ":a rdfs:label 'bell \\u0007' , 'cr \\r' , '01'^^xsd:int , ' ]]> <b> ' ; <http://example.org/1> <mailto:a@b.c> ."
    " <http://example.org/a|b> :p [] , [] . :g { :a :p :b } _:x :p _:y . _:y :p _:x . <#relative> :p ( 1 :a ) ."
)


def contents(store, model):
    return [
        (each.label, each.valid_from, set(store.snapshot(each).statements()))
        for each in store.graph(model).versions.values()
    ]


def xml(folder, body):
    (folder / "history.xml").write_text(ROOT.format(body))
    return folder / "history.xml"


def assert_round_trip(store, model, form, folder):
    path = folder / f"history.{form}"
    path.write_bytes(formats.exported(store, model._key, formats.FORMS[form]))
    with Store.create(folder / f"{form}.ontotrail") as other:
        imported = import_chronicle(other, formats.read_chronicle(path), None)
        assert contents(other, imported.model) == contents(store, model)
        assert import_chronicle(other, formats.read_chronicle(path), None).added == 0


@settings(max_examples=50)
@given(histories(GRAPHS, most=4))
def test_any_history_comes_back_from_every_form(shared_store, steps):
    graph = saved(shared_store, steps)
    expected = {each.iri: set(shared_store.snapshot(each).statements()) for each in graph.versions.values()}
    for form in formats.FORMS.values():
        chronicle = form.read(formats.exported(shared_store, graph.model._key, form), "")
        assert {entry.origin: chronicle.statements_at(n) for n, entry in enumerate(chronicle.entries)} == expected


@pytest.mark.parametrize("form", formats.FORMS)
def test_what_xml_cannot_spell_comes_back_too(store, tmp_path, form):
    for turtle, label in ((AWKWARD, 'one "1" @ <home>'), ("", None), (AWKWARD, "v2"), (AWKWARD, None)):
        commit(store, turtle, label=label, message="two\nlines")
    assert_round_trip(store, store.catalogue.model(None), form, tmp_path)


@needs_corpus
@pytest.mark.parametrize("name", ["pizza", "gist", "pato"])
def test_real_histories_come_back(store, tmp_path, name):
    for path in history_files(name):
        save_file(store, path, name, Details(label=path.stem))
    model = store.catalogue.model(None)
    for form in formats.FORMS.values():
        # Writing reads every version back, and fails if one differs.
        assert formats.exported(store, model._key, form).count(b"urn:ontotrail:version:") >= len(history_files(name))
    if name == "pizza":
        assert_round_trip(store, model, "tags", tmp_path)


def test_table_1_is_phase_one(tmp_path, cli):
    file = write(tmp_path / "go.ttl", KINASE_OLD)
    text = cli("tag", file, "--valid-from", "2006-02-01T05:05:00", "-o", "-").out
    tags = 'rdf:Validity="Latest" rdf:Timestamp="2006-02-01T05:05:00Z"'
    assert f'<owl:Class rdf:ID="GO_0005952@1.0.0" {tags}>' in text
    assert "<rdfs:label>cAMP-dependent protein kinase complex</rdfs:label>" in text
    assert f'<rdfs:subClassOf rdf:resource="#GO_0005941@1.0.0" {tags}/>' in text


@pytest.mark.parametrize(
    ("old", "new", "order"),
    [
        (
            KINASE_OLD,
            KINASE_NEW,
            [
                "GO_0005952@1.1.0 Latest",
                "#GO_0043234@1.1.0 Latest",
                "#GO_0005622@1.1.0 Latest",
                "GO_0005952@1.0.0 Past",
                "#GO_0005941@1.0.0 Past",
            ],
        ),
        (CYCLE_OLD, CYCLE_NEW, ["GO_0000067@1.1.0 Latest", "GO_0000067@1.0.0 Past", "#GO_0007049@1.0.0 Past"]),
        (
            ":Child rdfs:subClassOf :Parent . :Parent a owl:Class . :Gone a owl:Class .",
            f":Child rdfs:subClassOf :Parent . :Parent a owl:Class ; rdfs:subClassOf {some(':p', 'owl:Thing')} .",
            [
                "Child@1.0.0 Latest",
                "#Parent@1.1.0 Latest",
                "#Parent@1.0.0 Past",
                "Gone@1.0.0 Deleted",
                "Parent@1.1.0 Latest",
                "Parent@1.0.0 Past",
            ],
        ),
    ],
    ids=["table 2", "table 3", "figure 1"],
)
def test_phase_two_gives_the_papers_frames_and_slots(tmp_path, cli, old, new, order):
    tagged, file = tmp_path / "go.towl", tmp_path / "go.ttl"
    cli("tag", write(file, old), "--valid-from", "2005-09-03", "-o", tagged)
    cli("tag", write(file, new), "--onto", tagged, "--number", "1.1.0", "--valid-from", "2006-09-03", "-o", tagged)
    parts = (line.split('"') for line in tagged.read_text().splitlines() if "rdf:Validity" in line)
    assert [
        f"{part[1]} {part[3]}"
        for part in parts
        if "part_of" not in part[1] and "#p@" not in part[1] and "Thing" not in part[1]
    ] == order
    for ref, expected in (("1.0.0", old), ("@2006-09-02", old), ("@2006-09-03", new), ("1.1.0", new)):
        cli("extract", tagged, ref, "-o", tmp_path / "out.owl")
        assert read_file(tmp_path / "out.owl").statements == statements(expected)


def test_the_tables_are_read_as_the_paper_prints_them(tmp_path):
    def tags(validity, time):
        return f'rdf:Validity="{validity}" rdf:Timestamp="{time}"'

    def part_of(target):
        return f"""<rdfs:subClassOf><owl:Restriction><owl:onProperty rdf:resource="#part_of"/>
            <owl:someValuesFrom rdf:resource={target}/></owl:Restriction></rdfs:subClassOf>"""

    kinase, cycle = (
        "<rdfs:label>cAMP-dependent protein kinase complex</rdfs:label>",
        "<rdfs:label>DNA replication and chromosome cycle</rdfs:label>",
    )
    slot, past = tags("Latest", "03:09:2006#03:30:00"), tags("Past", "09:09:2006#05:30:00")
    body = f"""
        <owl:Class rdf:id="GO_0005952@1.1.0" {tags("Latest", "03:09:2006#10:30:00")}>{kinase}
            <rdfs:subClassOf rdf:resource="#GO_0043234@1.1.0" {slot}/>{part_of(f'"#GO_0005622@1.1.0" {slot}')}</owl:Class>
        <owl:Class rdf:ID="GO_0005952@1.0.0" {past}>{kinase}<rdfs:subClassOf rdf:resource="#GO_0005941@1.0.0" {past}/></owl:Class>
        <owl:Class rdf:ID="GO_0000067@1.1.0" {tags("Latest", "03:03:2006#05:05:00")}>{cycle}<rdfs:comment>OBSOLETE</rdfs:comment></owl:Class>
        <owl:Class rdf:ID="GO_0000067@1.0.0" {tags("Past", "03:09:2005#05:05:00")}>{cycle}
            {part_of('"#GO_0007049@1.0.0" ' + tags("Past", "03:09:2005#05:05:00"))}</owl:Class>
        <owl:Class rdf:ID="Root@1.0.0" {tags("Always True", "03:09:2005#05:05:00")}/>
        <owl:Class rdf:ID="Gone@1.0.0" {tags("Deleted", "03:09:2005#05:05:00")}/>"""
    chronicle = formats.read_chronicle(xml(tmp_path, body))
    assert [(entry.number, str(entry.valid_from.date())) for entry in chronicle.entries] == [
        ("1.0.0", "2005-09-03"),
        ("1.1.0", "2006-03-03"),
    ]
    assert chronicle.statements_at(0) == statements(f"{KINASE_OLD} {CYCLE_OLD} :Root a owl:Class . :Gone a owl:Class .")
    assert chronicle.statements_at(1) == statements(f"{KINASE_NEW} {CYCLE_NEW} :Root a owl:Class .")
    assert chronicle.locked == {term("Root")}


def test_always_true_travels_and_refuses_phase_two(store, cli, tmp_path):
    set_lock(store, commit(store, ":Goat rdfs:label 'goat' ."), term("Goat"))
    tagged = tmp_path / "zoo.towl"
    cli("export-history", store.path, "--form", "tags", "-o", tagged)
    changed = write(tmp_path / "new.ttl", ":Goat rdfs:label 'ram' .")
    assert "goat is locked" in cli("tag", changed, "--onto", tagged, "-o", tagged, status=1).err
    cli("import-history", store.path, tagged, "--model", "copy")
    assert list(locks_of(store, store.catalogue.model("copy")._key)) == [term("Goat")]


def test_section_6_of_owl_s_t(tmp_path):
    body = """<Grounding rdf:ID="g">
        <process Time:FROM="1999-01-01" Time:TO="Now" rdf:resource="#finder"/>
        <wsdl Time:FROM="1999-01-01" Time:TO="2004-12-31">v1.0</wsdl><wsdl Time:FROM="2005-01-01" Time:TO="Now">v2.0</wsdl>
        <isSpannedBy><versioningprofile rdf:ID="profile"><hasVersion><version rdf:ID="first">
            <lifeSpan><interval rdf:ID="i"><init>1999-01-01</init><end>Now</end></interval></lifeSpan>
        </version></hasVersion></versioningprofile></isSpannedBy></Grounding>"""
    chronicle = formats.read_chronicle(xml(tmp_path, body))
    assert [(entry.label, str(entry.valid_from.date())) for entry in chronicle.entries] == [
        ("first", "1999-01-01"),
        (None, "2005-01-01"),
    ]
    for position, wsdl in enumerate(["v1.0", "v2.0"]):
        assert chronicle.statements_at(position) == statements(f":g a :Grounding ; :process :finder ; :wsdl '{wsdl}' .")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<A rdf:ID="a@1" rdf:Validity="Soon"/>', "line 3: rdf:Validity is 'Soon'"),
        ('<A rdf:ID="a@1" rdf:Validity="Past" rdf:Timestamp="31:02:2006#00:00:00"/>', "line 3: in rdf:Timestamp"),
        ('<A rdf:ID="a@1" rdf:Validity="Past"/>', "nothing gives a rdf:Timestamp"),
        ('<A rdf:ID="a" Time:FROM="2005-01-01" Time:TO="2001-01-01"/>', "ends before it begins"),
        ('<A rdf:ID="a"/>', "nothing in it has a Time:FROM"),
        ('<A rdf:ID="a" Time:FROM="2005-01-01">', "not well-formed"),
        (
            '<A rdf:ID="a" Time:FROM="2005-01-01"><lifeSpan rdf:resource="#i"/></A><A rdf:ID="b"><lifeSpan rdf:resource="#i"/></A>',
            "one init",
        ),
    ],
)
def test_a_bad_document_is_refused_with_its_place(tmp_path, body, cause):
    with pytest.raises(ReadError, match=f"history.xml.*{cause}"):
        formats.read_chronicle(xml(tmp_path, body))


def test_any_rdf_tool_reads_the_standard_form(tmp_path):
    with zip_code(tmp_path) as store, Repository.open(store.path) as repository:
        dataset = rdflib.Dataset().parse(data=repository.export_history(), format="trig")
        second = repository.version("v2")
    record = dataset.default_graph.resource(rdflib.URIRef(second.iri))
    assert record.value(rdflib.PROV.wasRevisionOf).identifier.endswith(second.parents[0])
    assert str(record.value(rdflib.PROV.wasAttributedTo).value(rdflib.RDFS.label)) == "Service team"
    assert (None, None, rdflib.Literal("https://example.org/zip-code/2.wsdl")) in dataset.graph(record.identifier)


@pytest.fixture
def graph_store(tmp_path):
    program = shutil.which("oxigraph", path=Path(sys.executable).parent) or pytest.skip("oxigraph is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen([program, "serve", "--bind", f"127.0.0.1:{port}"], stderr=subprocess.DEVNULL) as server:
        for _ in range(400):
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}/store"
        server.terminate()


def test_publishing_sends_only_what_is_lacking_and_reads_back_exactly(store, cli, graph_store, tmp_path):
    for number, turtle in enumerate([AWKWARD, "", f":A rdfs:subClassOf {some(':p', ':B')} ; :n '7'^^xsd:int ."]):
        last = commit(store, turtle, label=f"v{number}", valid_from=day(number))
    assert "Sent 1 version." in cli("publish", store.path, graph_store, "v0").err
    assert "Sent 2 versions; 1 were there already." in cli("publish", store.path, graph_store).err
    managing.rename(store, last, "final")
    assert "Sent 0 versions" in cli("publish", store.path, graph_store, "--all").err
    cli("init", tmp_path / "copy.ontotrail")
    cli("fetch", tmp_path / "copy.ontotrail", graph_store)
    with Store.open(tmp_path / "copy.ontotrail") as copy:
        assert contents(copy, copy.catalogue.model(None)) == contents(store, store.catalogue.model(None))
    GraphStore(graph_store)._call("POST", f"<{last.iri}>", "<urn:a> <urn:b> <urn:c> .")
    assert "was changed after it was written" in cli("fetch", tmp_path / "copy.ontotrail", graph_store, status=2).err


@pytest.mark.parametrize("form", ["tags", "owl-s-t"])
def test_what_is_parsed_for_one_version_does_not_grow_with_the_history(form, monkeypatch):
    def parsed_for_one_of(count):
        contents = [statements(f':Goat rdfs:label "{n:03}" .') for n in range(count)]
        entries = [Entry(f"v{n}", day(n), f"v{n}") for n in range(count)]
        chosen = formats.FORMS[form]
        again = chosen.read(chosen.write(Chronicle("zoo", entries, contents.__getitem__)), "zoo")
        for position in (count - 1, 0, 7, 3):
            assert again.statements_at(position) == contents[position]
        return sizes[-1]

    sizes, read = [], timed_xml.read_quietly
    monkeypatch.setattr(timed_xml, "read_quietly", lambda data, name: sizes.append(len(data)) or read(data, name))
    assert parsed_for_one_of(100) == parsed_for_one_of(10)
