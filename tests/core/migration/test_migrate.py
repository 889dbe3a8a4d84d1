import gzip
import json
import tracemalloc
from pathlib import Path

import pyoxigraph as ox
import pytest

from ontotrail import core
from ontotrail.core.references import table
from ontotrail.core.syntax.read import read_file
from ontotrail.core.syntax.registry import Syntax
from support import some, write
from support.upgrading import FARM, NEW, OLD, obsolete, release, releases


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    releases(tmp_path)


@pytest.fixture
def migrated(cli):
    def run(name, data, *options, status=0):
        Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
        cli("migrate", "old.obo", "new.obo", name, "-o", "out", *options, status=status)
        return Path("out").read_bytes()

    return run


def fate_of_hog(new, **options):
    Path("terms.txt").write_text("FARM:3\n")
    done = core.migrate("old.obo", release(Path("new.obo"), OLD | new), "terms.txt", **options)
    if done.replaced:
        return done.replaced[f"{FARM}3"].removeprefix(FARM)
    return [candidate.removeprefix(FARM) for candidate in done.left[f"{FARM}3"]]


def gone_to(*numbers):
    return obsolete("term", *(f"replaced_by: FARM:{number}" for number in numbers))


@pytest.mark.parametrize(
    ("new", "fate"),
    [
        ({3: gone_to(4), 4: gone_to(5)}, "5"),
        ({3: None, 2: "pig|alt_id: FARM:3"}, "2"),
        ({3: gone_to(4, 5), 4: gone_to(5)}, "5"),
        ({3: obsolete("hog", "replaced_by: CHEBI:7")}, "http://purl.obolibrary.org/obo/CHEBI_7"),
        ({3: gone_to(5, 6)}, ["5", "6"]),
        ({3: gone_to(5), 2: "pig|alt_id: FARM:3"}, ["2", "5"]),
        ({3: gone_to(4), 4: gone_to(3)}, []),
        ({3: gone_to(3)}, []),
        ({3: gone_to(99)}, []),
        ({3: gone_to(4), 4: None}, []),
        ({3: gone_to(4), 4: obsolete("fowl", "consider: FARM:5")}, ["5"]),
        ({3: obsolete("hog", "consider: FARM:4"), 4: gone_to(6)}, ["6"]),
        ({3: None, 31: "hog|is_a: FARM:1"}, ["31"]),
    ],
)
def test_only_one_stated_end_of_a_chain_is_acted_on(new, fate):
    assert fate_of_hog(new) == fate


def test_a_replacement_that_only_a_release_in_between_stated(cli):
    middle, last = OLD | {3: gone_to(4)}, {3: None, 4: gone_to(5)}
    assert fate_of_hog(last) == []
    assert fate_of_hog(last, via=[release(Path("middle.obo"), middle)]) == "5"
    cli("init", "r.ontotrail")
    for terms in (OLD, middle, OLD | last):
        cli("commit", "r.ontotrail", release(Path("farm.obo"), terms))
    assert cli("migrate", "main~2", "main", "terms.txt", "--repo", "r.ontotrail", "-o", "-").out == "FARM:5\n"
    assert (
        "FARM:3\thog\tIAO:0100001\tFARM:5"
        in cli("diff", "main~2", "main", "--repo", "r.ontotrail", "--format", "sssom", status=1).out
    )


@pytest.mark.parametrize(
    "says",
    [
        ":Hog dcterms:isReplacedBy :Pig",
        ":Hog <https://schema.org/supersededBy> :Pig",
        ":Pig dcterms:replaces :Hog",
        ':Hog obo:IAO_0100001 ":Pig"',
    ],
)
def test_other_ways_to_state_a_replacement(cli, says):
    write(Path("old.ttl"), ":Hog a owl:Class . :Pig a owl:Class .")
    write(Path("new.ttl"), f":Pig a owl:Class . {says} .")
    Path("terms.txt").write_text("zoo:Hog\n")
    prefix = "zoo=http://example.org/zoo#"
    assert cli("migrate", "old.ttl", "new.ttl", "terms.txt", "--prefix", prefix, "-o", "-").out == "zoo:Pig\n"


TABLES = {
    "quotes.csv": 'a,term,note\r\n"Ré, sie","FARM:@","was FARM:3, ""once""\r\nFARM:3"\r\nB, FARM:@ ,FARM:30\r\n\r\nC,XFARM:3,FARM:33',
    "semicolons.csv": f"Herd\nname;term\nsee, FARM:3;FARM:@|FARM:30\nB;{FARM}@\nC;FARM_@\nD;obo:FARM_@\n",
    "inches.tsv": 'size\tterm\r"5 inch\tFARM:@\r6\tFARM:@, FARM:@\r',
    "terms.txt": f"# FARM:3 was first\nFARM:@ # hog, FARM:3\n<{FARM}@>\n\nFARM:@",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("name", TABLES)
def test_no_other_byte_of_a_table_changes(migrated, name, encoding):
    before, after = (TABLES[name].replace("@", number).encode(encoding) for number in "32")
    assert migrated(name, before) == after


def test_a_packed_table_and_chosen_columns(migrated):
    result = migrated("herd.csv.gz", gzip.compress(b"was,term\nFARM:3,FARM:3\n"), "--column", "term")
    assert gzip.decompress(result) == b"was,term\nFARM:3,FARM:2\n"
    migrated("herd.csv", "was,term\n", "--column", "typo", status=2)


@pytest.mark.parametrize("syntax", Syntax)
@pytest.mark.parametrize("heir", [f"{FARM}2", "http://other.example/terms#Swine"])
def test_every_syntax(migrated, syntax, heir):
    def mine(parent, relation):
        boar = f'obo:MINE_1 a owl:Class ; rdfs:label "not {FARM}3" ; rdfs:subClassOf <{parent}> , {some(relation, "obo:FARM_30")} .'
        declared = f"<{parent}> a owl:Class . obo:FARM_30 a owl:Class . {relation} a owl:ObjectProperty ."
        path = write(Path("mine.ttl"), f"<http://purl.obolibrary.org/obo/mine.owl> a owl:Ontology . {boar} {declared}")
        return core.serialize(path, syntax)

    release(Path("new.obo"), OLD | {3: obsolete("hog", f"replaced_by: {heir}")})
    before = mine(f"{FARM}3", "obo:RO_1").replace(b"\n", b"\r\n")
    after = migrated(f"mine{syntax.extension}", before)
    Path("expected").write_bytes(mine(heir, "obo:RO_1"))
    assert read_file(Path("out")).statements == read_file(Path("expected")).statements
    changed = [line for line, other in zip(before.split(b"\r\n"), after.split(b"\r\n"), strict=True) if line != other]
    assert changed
    assert all(b"FARM_3" in line or b"FARM:3" in line for line in changed)


DOCUMENTS = {
    "a.ttl": f"\ufeff@base <http://purl.obolibrary.org/obo/> . PREFIX F: <{FARM}>\n# F:3\n<a> <p> F:@, <FARM_@>, F:30, 'F:3', '''\"F:3''' ; F:@ F:@.",
    "a.rdf": f"""<?xml version="1.0"?><!DOCTYPE r [<!ENTITY f "{FARM}">]><!-- {FARM}3 -->
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:o="http://purl.obolibrary.org/obo/">
        <o:FARM_@ r:about='urn:a'><o:p r:resource='&f;@'/><o:q>{FARM}3</o:q><o:x r:parseType="Literal"><o:FARM_3/></o:x></o:FARM_@></r:RDF>""",
    "a.jsonld": json.dumps({"#context": {"F": FARM[:-5], "is": {"#id": "urn:is", "#type": "#id"}}, "#id": "urn:a", "#type": ["F:FARM_@"], "is": f"{FARM}@", "urn:note": f"{FARM}3"}),
    "a.obo": 'ontology: mine\n\n[Term]\nid: M:1\nis_a: FARM:@ {source="FARM:3"} ! FARM:3\nxref: FARM:3\nrelationship: near FARM:@\n',
}  # fmt: skip


@pytest.mark.parametrize("name", DOCUMENTS)
def test_no_other_byte_of_a_document_changes(migrated, name):
    before, after = (
        DOCUMENTS[name].replace("@base", "BASE").replace("/> . P", "/> P").replace("@", number).replace('"#', '"@')
        for number in "32"
    )
    assert migrated(name, before) == after.encode()


def test_a_copy_of_the_old_term_does_not_pass_to_its_replacement(migrated):
    for copy in ('rdfs:label "hog"', "owl:deprecated true"):
        data = write(Path("mine.ttl"), f":Boar rdfs:subClassOf obo:FARM_3 . obo:FARM_3 {copy} .").read_bytes()
        assert migrated("mine.ttl", data, status=1) == data


def test_choosing_among_the_candidates(migrated):
    assert migrated("terms.txt", "FARM:4\n", "--candidates", "choices.tsv", status=1) == b"FARM:4\n"
    questions = Path("choices.tsv").read_text()
    Path("choices.tsv").write_text(questions.replace(f"#{FARM}4\t{FARM}6", f"{FARM}4\t{FARM}6"))
    assert migrated("terms.txt", "FARM:4\n", "--renames", "choices.tsv") == b"FARM:6\n"
    for choice, status in (
        ("FARM:4,FARM:4", 0),
        ("FARM:4,FARM:77", 1),
        ("FARM:4,hen\nFARM_3,FARM:2", 2),
        ("FARM:4,FARM:5\nFARM:4,FARM:6", 2),
    ):
        Path("choices.csv").write_text(choice)
        assert migrated("terms.txt", "FARM:4\n", "--renames", "choices.csv", status=status) == b"FARM:4\n"


def test_a_preview_accounts_for_all_and_in_place_a_copy_is_kept(cli):
    text = "term,note\nFARM:1,\nFARM:3,was FARM:4\nFARM:4,\nFARM:77,\n"
    Path("herd.csv").write_text(text)
    plan = json.loads(cli("migrate", "old.obo", "new.obo", "herd.csv", "--format", "json", status=1).out)
    assert plan["terms"] == {"current": 1, "replaced": 1, "kept": 0, "left": 1}
    assert plan["unknown"]["places"] == [{"file": "herd.csv", "line": 5, "column": "term"}]
    assert (plan["in_text"]["count"], Path("herd.csv").read_text()) == (1, text)
    cli("migrate", "old.obo", "new.obo", "herd.csv", "-o", "herd.csv", status=1)
    assert [path.read_text() for path in Path().glob("herd.unsaved-*")] == [text]


def test_a_table_streams(monkeypatch):
    monkeypatch.setattr(table, "_ROWS_PER_PIECE", 20)
    Path("big.csv").write_text(f"{'x' * 4000},FARM:3\n" * 2000)
    core.migrate("old.obo", "new.obo", "big.csv")
    tracemalloc.start()
    core.migrate("old.obo", "new.obo", "big.csv", output="big.csv")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert Path("big.csv").read_text().count("FARM:2") == 2000
    assert peak < Path("big.csv").stat().st_size / 3


def exported(cli, format_name):
    release(Path("new.obo"), NEW | {2: 'pig "#1"\\t\\u000A DROP ALL', 8: gone_to(3)})
    return cli("diff", "old.obo", "new.obo", "--format", format_name, status=1)


def test_sssom_holds_only_replacements_and_is_taken_back_as_choices(cli, migrated):
    done = exported(cli, "sssom")
    rows = [line.split("\t") for line in done.out.splitlines() if not line.startswith("#")]
    assert [(row[0], row[2], row[3]) for row in rows[1:]] == [
        ("FARM:3", "IAO:0100001", "FARM:2"),
        ("FARM:8", "IAO:0100001", "FARM:2"),
    ]
    assert f'#  "FARM": "{FARM}"' in done.out
    assert "FARM:4" in done.err
    Path("m.sssom.tsv").write_text(done.out + "FARM:5\t\tskos:closeMatch\tFARM:6\t\t\n")
    release(Path("new.obo"), OLD)
    assert migrated("terms.txt", "FARM:8\nFARM:5\n", "--renames", "m.sssom.tsv") == b"FARM:2\nFARM:5\n"


def test_the_sssom_package_reads_it(cli):
    parsers = pytest.importorskip("sssom.parsers", reason="sssom brings pandas and LinkML, too much for every run")
    Path("m.sssom.tsv").write_text(exported(cli, "sssom").out)
    assert list(parsers.parse_sssom_table("m.sssom.tsv").df["object_id"]) == ["FARM:2", "FARM:2"]


def test_the_update_reaches_every_graph_and_spares_the_ontology(cli):
    data = f"<urn:a> a <{FARM}@>, <{FARM}4> ; <urn:p> '{FARM}3' . <urn:g> {{ <{FARM}@> <{FARM}@> <{FARM}@> }}"
    data += f" <urn:ontology> {{ <{FARM}3> <http://www.w3.org/2002/07/owl#deprecated> true }}"
    store, expected = ox.Store(), ox.Store()
    store.load(data.replace("@", "3"), ox.RdfFormat.TRIG)
    expected.load(data.replace("@", "2"), ox.RdfFormat.TRIG)
    store.update(exported(cli, "sparql").out)
    store.update(cli("diff", "old.obo", "old.obo", "--format", "sparql").out)
    assert set(store) == set(expected)
