"""A project's own grades, and changes that a copy hides."""

import json

import jsonschema
import pytest

from ontotrail.core import compare
from ontotrail.core.errors import ReadError
from support import ROOT, some, write

COW = ':Cow a owl:Class ; skos:definition "{}" . :eats a owl:ObjectProperty .'
STRICT = '[grades.properties]\n"skos:definition" = "breaking"\n'
LENIENT = '[grades.kinds]\ndomain = "compatible"\n'
SCHEMA = json.loads((ROOT / "resources/schemas/diff.schema.json").read_text())


def folder(path, turtle, settings=None):
    path.mkdir()
    write(path / "zoo.ttl", turtle)
    if settings is not None:
        (path / "ontotrail.toml").write_text(settings)
    return path


def report_of(cli, *words, status):
    report = json.loads(cli("diff", *words, "--fail-on", "breaking", "--format", "json", status=status).out)
    jsonschema.validate(report, SCHEMA)
    return report


def with_domain(tmp_path, old_settings, new_settings):
    old = folder(tmp_path / "old", COW.format("a"), old_settings)
    return old, folder(tmp_path / "new", COW.format("a") + " :eats rdfs:domain :Cow .", new_settings)


@pytest.mark.parametrize("inside", ["", "zoo.ttl"], ids=["folders", "files"])
def test_an_overridden_grade_counts_and_says_so(tmp_path, cli, inside):
    old, new = with_domain(tmp_path, LENIENT, LENIENT)
    report = report_of(cli, old / inside, new / inside, status=0)
    (change,) = report["entities"][0]["changes"]
    assert (change["grade"], change["overridden"]["grade"]) == ("compatible", "breaking")
    assert "(overridden, otherwise breaking)" in cli("diff", old / inside, new / inside, status=1).out


def test_a_branch_cannot_lower_its_own_bar(tmp_path, cli):
    report = report_of(cli, *with_domain(tmp_path, None, LENIENT), status=1)
    assert "settings differ" in report["warnings"][0]["message"]


@pytest.mark.parametrize("sides", [(STRICT, None), (None, STRICT)])
def test_a_graver_grade_counts_from_either_side(tmp_path, cli, sides):
    old, new = folder(tmp_path / "old", COW.format("a"), sides[0]), folder(tmp_path / "new", COW.format("b"), sides[1])
    assert report_of(cli, old, new, status=1)["grades"]["breaking"] == 1


def test_a_named_file_of_settings_speaks_for_both_sides(tmp_path, cli):
    old, new = with_domain(tmp_path, None, LENIENT)
    report_of(cli, old, new, "--settings", new / "ontotrail.toml", status=0)
    assert (compare(old, new, settings=new / "ontotrail.toml").grade, compare(old, new).grade) == (
        "compatible",
        "breaking",
    )
    assert "nothing.toml" in cli("diff", old, new, "--settings", tmp_path / "nothing.toml", status=2).err


def test_a_repository_grades_by_its_versions_settings(tmp_path, cli):
    project, repository = folder(tmp_path / "zoo", COW.format("a"), STRICT), tmp_path / "zoo.ontotrail"
    cli("init", repository)
    cli("commit", repository, project, "--label", "v1")
    write(project / "zoo.ttl", COW.format("b"))
    (project / "ontotrail.toml").unlink()
    cli("status", repository, "--fail-on", "breaking", status=1)
    cli("commit", repository, project)
    report_of(cli, "v1", "main", "--repo", repository, status=1)


def test_a_property_speaks_for_its_restrictions_and_not_for_a_new_entity(tmp_path, cli):
    settings = STRICT + '":eats" = "breaking"\n'
    old = folder(tmp_path / "old", COW.format("a"), settings)
    more = f':Cow rdfs:subClassOf {some(":eats", ":Hay")} . :Hay a owl:Class ; skos:definition "h" .'
    report = report_of(cli, old, folder(tmp_path / "new", COW.format("a") + more, settings), status=1)
    assert [entity["changes"][0]["grade"] for entity in report["entities"]] == ["breaking", "compatible"]


def test_warnings_of_shapes_can_be_let_through(tmp_path, cli):
    shape = "@prefix sh: <http://www.w3.org/ns/shacl#> . :S sh:targetClass :Cow ; sh:property [ sh:path :tag ; {} ] ."
    settings = '[grades]\nshape-warnings = "compatible"\n'
    old = folder(tmp_path / "old", shape.format(""), settings)
    report_of(
        cli, old, folder(tmp_path / "a", shape.format("sh:minCount 1 ; sh:severity sh:Warning"), settings), status=0
    )
    report_of(cli, old, folder(tmp_path / "b", shape.format("sh:minCount 1"), settings), status=1)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ('[grades.kinds]\ndomian = "editorial"', "did you mean `domain`"),
        ('[grades.kinds]\ndomain = "fine"', "and is 'fine'"),
        ("[grades.kinds]\ndomain = [1]", "and is [1]"),
        ('[grades.properties]\n"nope:x" = "editorial"', "`nope:x` is no IRI"),
        ('[grades]\ndomain = "editorial"', "no part of [grades]"),
        ('[grades]\nkinds = "editorial"', "must be a table"),
    ],
)
def test_a_bad_entry_is_an_error(tmp_path, cli, settings, words):
    old, new = with_domain(tmp_path, None, settings)
    error = cli("diff", old, new, status=2).err
    assert words in error
    assert "ontotrail.toml" in error
    with pytest.raises(ReadError):
        compare(old, new)


HEADER = "<http://example.org/zoo> a owl:Ontology . :Cow a owl:Class . "
PIG = ':Pig a owl:Class ; rdfs:label "pig" .'


def with_release(path, source, release, name):
    folder(path, source)
    (path / name).parent.mkdir(exist_ok=True)
    write(path / name, release)
    return path


@pytest.mark.parametrize("name", ["releases/zoo.ttl", "zoo-2.ttl"])
def test_a_deletion_that_a_release_hides_fails_the_gate(tmp_path, cli, name):
    old = with_release(tmp_path / "old", HEADER + PIG, HEADER + PIG, name)
    new = with_release(tmp_path / "new", HEADER, HEADER + PIG, name)
    report = report_of(cli, old, new, status=1)
    assert [(each["kind"], each["grade"], each["copies"]) for each in report["masked"]] == [
        ("deleted", "breaking", [name])
    ]
    assert report["suggestion"]["grade"] == "breaking"
    assert "pig: breaking in the sources" in cli("diff", old, new, status=1).out


def test_what_only_a_release_loses_is_not_hidden(tmp_path, cli):
    old = with_release(tmp_path / "old", HEADER + PIG, HEADER + PIG, "releases/zoo.ttl")
    new = with_release(tmp_path / "new", HEADER + PIG, HEADER, "releases/zoo.ttl")
    assert report_of(cli, old, new, status=0)["masked"] == []


@pytest.mark.parametrize("table", ["grade.kinds", "Grades.kinds", "grading.kinds", "kinds"])
def test_a_misspelt_table_is_refused(tmp_path, cli, table):
    pair = with_domain(tmp_path, None, f'[{table}]\nannotation = "breaking"\n')
    assert "[grades]" in cli("diff", *pair, status=2).err


def test_an_unknown_table_is_warned_of(tmp_path, cli):
    report = report_of(cli, *with_domain(tmp_path, None, '[levels]\nannotation = "breaking"\n'), status=1)
    assert "[levels] is no table" in report["warnings"][0]["message"]
