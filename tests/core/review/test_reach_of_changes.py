"""A break reaches a user's file through shapes, equivalents and axioms, and an ontology through imported shapes."""

import json
from pathlib import Path

import jsonschema
import pytest

from support import ROOT, some, write
from support.git import Checkout, needs_git
from support.upgrading import NEW, OLD, release, releases

TERMS = """@prefix sh: <http://www.w3.org/ns/shacl#> .
:A a owl:Class ; rdfs:subClassOf :Top . :Top a owl:Class . :B a owl:Class . :C a owl:Class .
:p a owl:ObjectProperty . :q a owl:ObjectProperty . """
SHAPE = ":S a sh:NodeShape ; {} ; sh:property [ sh:path {} ; sh:maxCount {} ] ."
NESTED = ":S sh:targetClass :A ; sh:node :T . :T sh:property :P . :P sh:path :q ; sh:maxCount {} ."


@pytest.fixture(autouse=True)
def _desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tightened(target, path):
    return SHAPE.format(target, path, 3), SHAPE.format(target, path, 1)


def with_more(old, more):
    return old, f"{old} {more}"


@pytest.mark.parametrize(
    ("sides", "status"),
    [
        (tightened("sh:targetClass :A", ":q"), 1),
        (tightened("sh:targetClass :Top", ":q"), 1),
        (tightened("sh:targetSubjectsOf :p", ":q"), 1),
        (tightened("sh:targetClass :B", "[ sh:inversePath :p ]"), 1),
        (tightened("sh:targetClass :Undeclared", ":q"), 1),
        ((NESTED.format(3), NESTED.format(1)), 1),
        (tightened("sh:targetClass :B", ":q"), 0),
        (with_more(":A owl:equivalentClass :B .", ":B rdfs:subClassOf :C .")[::-1], 1),
        (with_more(":Top owl:equivalentClass :B .", ":B rdfs:subClassOf :C .")[::-1], 1),
        (with_more("", ":B rdfs:subClassOf :C .")[::-1], 0),
        (with_more("", f"{some(':p', 'owl:Thing')} rdfs:subClassOf owl:Nothing ."), 1),
        (with_more("", f"{some(':q', 'owl:Thing')} rdfs:subClassOf owl:Nothing ."), 0),
        (with_more(":q owl:inverseOf :p .", ":q a owl:FunctionalProperty ."), 1),
        (with_more("", ":q a owl:FunctionalProperty ."), 0),
        (with_more("", ":B owl:disjointWith :Top, :C ."), 1),
        (with_more("", ":N a owl:Class ; owl:disjointUnionOf ( :A :B ) ."), 1),
        (with_more("", ":N a owl:Class ; owl:equivalentClass [ owl:unionOf ( :A :B ) ] ; owl:hasKey ( :q ) ."), 1),
    ],
)
def test_a_break_passes_the_filter_if_it_reaches_the_data(cli, sides, status):
    files = [write(Path(name), TERMS + side) for name, side in zip(("old.ttl", "new.ttl"), sides, strict=True)]
    data = write(Path("data.ttl"), ":i a :A, :Undeclared ; :p :j, :k .")
    cli("diff", *files, "--fail-on", "breaking", status=1)
    cli("diff", *files, "--used-by", data, "--fail-on", "breaking", status=status)


def test_what_a_table_may_hide_is_remarked_on(cli):
    Path("herd.tsv").write_text('term\tnote\nFARM:3\t"open\nFARM:7\tpipe of 5"\nFARM:4 (fowl)\t\n')
    text = cli("diff", *releases(Path()), "--used-by", "herd.tsv", status=1).out
    assert "2 ids of changed terms are in running text, and not counted: herd.tsv, lines 2, 4" in text
    assert "1 quoted cell runs over lines that look like rows" in text
    assert "it also loses its ancestors" in text


def importer(folder, most, more="", settings=""):
    Path(folder).mkdir(exist_ok=True)
    shapes = f"<urn:shapes> a owl:Ontology . {SHAPE.format('sh:targetClass :B', ':p', most)}"
    write(Path(folder, "shapes.ttl"), f"@prefix sh: <http://www.w3.org/ns/shacl#> . {shapes}")
    Path(folder, "ontotrail.toml").write_text(f'context = ["shapes.ttl"]\n{settings}')
    return write(Path(folder, "mine.ttl"), f"{TERMS} :mine a owl:Ontology ; owl:imports <urn:shapes> . {more}")


TOLD = "S (:S): p: at most 3 → at most 1 [breaking]; imported shapes check B and p"


def test_a_shape_that_is_tightened_in_an_import_counts(cli):
    loose, tight = importer("a", 3), importer("b", 1)
    for pair in ((loose, tight), ("a", "b")):
        assert TOLD in cli("diff", *pair, "--fail-on", "breaking", status=1).out
    cli("diff", tight, loose, "--fail-on", "breaking")
    for used, status in ((":B", 1), (":C", 0)):
        data = write(Path("data.ttl"), f":i a {used} .")
        cli("diff", loose, tight, "--used-by", data, "--fail-on", "breaking", status=status)
    Path("a/shapes.ttl").unlink()
    cli("diff", loose, tight, "--fail-on", "breaking")


def test_a_new_parent_is_graded_by_imported_shapes(cli):
    old = importer("a", 1)
    text = cli("diff", old, importer("b", 1, ":A rdfs:subClassOf :B ."), "--fail-on", "breaking", status=1).out
    assert "A (:A): also placed under B [breaking]" in text
    cli("diff", old, importer("b", 1, ":A rdfs:subClassOf :C ."), "--fail-on", "breaking")


def test_imported_shapes_that_are_kept_with_versions(cli):
    cli("init", "r.ontotrail")
    cli("commit", "r.ontotrail", importer("a", 3))
    importer("a", 1)
    assert TOLD in cli("status", "r.ontotrail").out
    cli("commit", "r.ontotrail", importer("a", 1, "# refreshed"))
    assert TOLD in cli("diff", "main~1", "main", "--repo", "r.ontotrail").out


@needs_git
def test_overrides_hold_for_imports_in_a_checkout_once_both_sides_have_them(cli):
    git = Checkout(Path("a").resolve())
    lenient = '[grades.kinds]\nshape = "compatible"\ndomain = "editorial"\n'
    for most, more, settings in ((3, "", ""), (2, ":p rdfs:domain :A .", lenient), (1, ":q rdfs:domain :A .", lenient)):
        importer("a", most, more, settings)
        git("add", ".")
        git("commit", "-m", "Refresh")
    cli("diff", "HEAD~2", "HEAD~1", "--repo", "a", "--fail-on", "breaking", status=1)
    text = cli("diff", "HEAD~1", "HEAD", "--repo", "a", "--fail-on", "breaking").out
    assert "at most 1 (overridden, otherwise breaking) [compatible]" in text
    assert "domain added: A (overridden, otherwise breaking)" in text


def closed(schema):
    """Returns a schema that refuses any key which it does not describe."""
    if isinstance(schema, list):
        return list(map(closed, schema))
    if not isinstance(schema, dict):
        return schema
    result = {key: closed(value) for key, value in schema.items()}
    if schema.get("type") in ("object", ["object", "null"]):
        result.setdefault("additionalProperties", False)
    return result


def test_the_schema_describes_every_key_of_a_full_report(cli):
    mine = ":mine a owl:Ontology ; owl:imports obo:farm.owl . :Boar rdfs:subClassOf obo:FARM_3, obo:FARM_7 . "
    for side, terms, more in (("a", OLD, ":Sty a owl:Class ."), ("b", NEW, ':Boar rdfs:comment "Male" .')):
        release(Path(side, "farm.obo"), terms)
        write(Path(side, "mine.ttl"), mine + more)
        grades = '[grades.kinds]\nannotation = "breaking"\n[grades.properties]\n"rdfs:label" = "breaking"\n'
        Path(side, "ontotrail.toml").write_text(f'context = ["farm.obo"]\n{grades}')
    for side, more in (("c", ":Sty a owl:Class ."), ("d", "")):
        Path(side, "releases").mkdir(parents=True)
        write(Path(side, "mine.ttl"), f":mine a owl:Ontology . :Pig a owl:Class . {more}")
        write(Path(side, "releases/mine.ttl"), ":mine a owl:Ontology . :Pig a owl:Class . :Sty a owl:Class .")
    data = write(Path("data.ttl"), ":babe a :Boar .")
    schema = closed(json.loads((ROOT / "resources/schemas/diff.schema.json").read_text()))
    reports = []
    for words in (("a", "b", "--used-by", data), ("a", "b", "--overview"), ("c", "d")):
        reports.append(json.loads(cli("diff", *words, "--format", "json", status=1).out))
        jsonschema.validate(reports[-1], schema)
    full, _, hidden = reports
    (boar,) = full["entities"]
    assert (full["used_by"]["terms"], boar["used"]["uses"]["count"], len(hidden["masked"])) == (1, 1, 1)
    assert boar["changes"][0]["overridden"]["grade"] == "editorial"
    relabelled = full["imports"]["effects"][-1]
    assert (relabelled["grade"], relabelled["overridden"]["grade"]) == ("breaking", "editorial")
