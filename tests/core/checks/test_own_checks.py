"""The table [checks] of a project's settings."""

import json

import pytest

from support import write
from support.web import serving

PIG = ':Pig a owl:Class ; rdfs:label "pig" ; rdfs:comment "Pink." . '
HOG = ':Hog a owl:Class ; rdfs:label "pig" . '
CREATOR = "SELECT ?entity { ?entity a owl:Class FILTER NOT EXISTS { ?entity dcterms:creator ?who } }"
OWN = f'[checks]\nduplicate_label = "off"\n[checks.queries.creator]\nmessage = "has no creator"\nquery = "{CREATOR}"\n'


@pytest.fixture
def diff(tmp_path, cli):
    def run(old_settings, new_settings, status, old=PIG, new=PIG + HOG):
        for side, text, settings in (("old", old, old_settings), ("new", new, new_settings)):
            (tmp_path / side).mkdir(exist_ok=True)
            write(tmp_path / side / ("zoo.ttl" if side == "old" else "moved.ttl"), text)
            (tmp_path / side / "ontotrail.toml").write_text(settings)
        words = ("diff", tmp_path / "old", tmp_path / "new", "--format", "json", "--fail-on-fault", "error")
        report = json.loads(cli(*words, status=status).out)
        faults = [(fault["level"], fault["check"]) for fault in report["faults"]]
        return faults, " ".join(gap["message"] for gap in report["unchecked"])

    return run


def test_a_level_can_be_raised_at_once_but_not_lowered(diff):
    off, mild = '[checks]\nduplicate_label = "off"', '[checks]\nduplicate_label = "WARN"'
    assert diff(off, off, 0) == ([], "")
    assert diff(off, mild, 0) == ([("warn", "duplicate_label")], "")
    faults, note = diff("", off, 1)
    assert faults == [("error", "duplicate_label")]
    assert "settings differ" in note


def test_a_check_that_a_project_names_holds_for_every_new_term(diff):
    settings = '[checks]\nduplicate_label = "off"\nmissing_definition = "error"'
    assert diff(settings, settings, 1)[0] == [("error", "missing_definition")]


def test_a_query_shows_only_its_new_rows_even_after_a_rename(diff):
    assert diff(OWN, OWN, 1) == ([("error", "creator")], "")
    assert diff(OWN, OWN, 0, new=PIG.replace(":Pig", ":Swine")) == ([], "")


@pytest.mark.parametrize(
    "weaker", ['[checks]\nduplicate_label = "off"', OWN + 'level = "info"', OWN.replace("owl:C", ":C")]
)
def test_a_branch_cannot_drop_or_weaken_a_query(diff, weaker):
    assert diff(OWN, weaker, 1)[0] == [("error", "creator")]


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ('[checks]\nduplicate_lable = "off"', "did you mean `duplicate_label`?"),
        ("[checks]\nduplicate_label = false", '"off"'),
        ('[checks.queries.x]\nlevel = "warn"', "either `query` or `file`"),
        ('[checks.queries.x]\nquery = "SELECT ?x {"', "the check x did not run"),
        ('[checks.queries.x]\nquery = "ASK {}"', "must be a SELECT"),
        ('[checks.queries.x]\nfile = "gone.rq"', "gone.rq cannot be read"),
        ('[checks.queries.x]\nfile = "../elsewhere.rq"', "outside the folder"),
    ],
)
def test_a_bad_entry_fails_the_gate_unless_the_change_mends_it(diff, entry, said):
    assert said in diff("", entry, 2, new=PIG)[1]
    assert said in diff(entry, "", 0, new=PIG)[1]


def test_a_query_cannot_reach_the_network(diff):
    with serving({}) as (address, asked):
        for query in (f"SELECT * {{ SERVICE <{address}/> {{ ?s ?p ?o }} }}", f"LOAD <{address}/> ; SELECT * {{}}"):
            settings = f'[checks.queries.x]\nquery = "{query}"'
            assert "would reach the network" in diff(settings, settings, 2)[1]
    assert asked == []


def test_an_iri_that_a_query_made_a_text_of_follows_a_rename(diff):
    settings = '[checks.queries.x]\nquery = "SELECT ?entity (STR(?entity) AS ?text) { ?entity rdfs:comment ?any }"'
    assert diff(settings, settings, 0, new=PIG.replace(":Pig", ":Swine")) == ([], "")


def test_a_query_keeps_the_prefixes_of_its_side(diff):
    settings = '[checks.queries.x]\nquery = "SELECT ?entity { ?entity by:creator ?who }"'
    old = f"@prefix by: <http://purl.org/dc/terms/> . {PIG}"
    new = f'@prefix by: <http://example.org/other#> . {PIG} :Pig <http://purl.org/dc/terms/creator> "x" .'
    assert diff(settings, settings, 1, old=old, new=new)[0] == [("error", "x")]


def test_a_query_follows_a_namespace_that_moved(diff):
    settings = '[checks.queries.x]\nquery = "SELECT ?e { ?e a owl:Class FILTER NOT EXISTS { ?e my:by ?who } }"'
    terms = "".join(f'my:{name} a owl:Class ; rdfs:label "{name}" ; my:by "us" . ' for name in "ABCDE")
    old, new = (f"@prefix my: <http://example.org/{n}#> . my:by a owl:AnnotationProperty . {terms}" for n in "12")
    assert diff(settings, settings, 0, old=old, new=new) == ([], "")


def test_a_query_that_never_ends_is_stopped_and_the_next_one_runs(diff):
    endless = " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(30))
    settings = f'{OWN}[checks.queries.a]\nseconds = 0.1\nquery = "SELECT (COUNT(*) AS ?n) {{ {endless} }}"'
    faults, note = diff(settings, settings, 2)
    assert faults == [("error", "creator")]
    assert "passed the limit of 0.1 s" in note
