import json

import pytest

from ontotrail.core import Repository
from ontotrail.core.cli.main import run
from ontotrail.core.verbs import browse
from ontotrail.core.verbs.log import log
from ontotrail.core.verbs.source import Source
from ontotrail.core.verbs.version_search import VersionSearch, search_versions
from support import commit
from support.git import Checkout, needs_git

GOAT = ':G a owl:Class ; rdfs:label "billy goat" .'
NANNY = ':G a owl:Class ; rdfs:label "nanny" .'
PIG = ':P a owl:Class ; rdfs:label "pig" .'


@pytest.fixture
def source(store):
    commit(store, GOAT, message="Start", author="Ann Author", label="v1")
    commit(store, GOAT + PIG, message="Add one\n\nAsked for by the goat keeper", author="Bob")
    commit(store, NANNY + PIG, message="Relabel", author="Bob", label="v2")
    commit(store, NANNY, message="Drop one", author="Ann Author")
    return Source(store)


def subjects(source, text, **options):
    return [entry.version.subject for entry in log(source, search=VersionSearch.parse(text, **options))]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ONE", ["Drop one", "Add one"]),
        ("one bob", ["Add one"]),
        ("goat", ["Relabel", "Add one", "Start"]),
        ("message:goat", ["Add one"]),
        ("term:billy goat", ["Relabel", "Start"]),
        ('term:"nanny" author:ann author', ["Start"]),
        ("term:pig", ["Drop one", "Add one"]),
        ("term:http://example.org/zoo#P", ["Drop one", "Add one"]),
        ("term:pig term:goat", []),
        ("author:one", []),
        ("v2", ["Relabel"]),
        ("term:", ["Drop one", "Relabel", "Add one", "Start"]),
    ],
)
def test_versions_are_found_by_message_author_and_any_name_that_a_term_had(source, text, expected):
    assert subjects(source, text) == expected


def test_releases_and_ids(source):
    assert subjects(source, "", only_releases=True) == ["Relabel", "Start"]
    assert subjects(source, "bob", only_releases=True) == ["Relabel"]
    assert subjects(source, source.version("v1").id[:8]) == ["Start"]


def test_the_command_line_and_the_api_search_alike(source, capsys):
    path = source.store.path
    assert run(["log", str(path), "--search", "term:pig author:bob"]) == 0
    (line,) = capsys.readouterr().out.splitlines()
    assert line.endswith("[Bob]  changes pig")
    run(["log", str(path), "--search", "goat", "--releases", "--format", "json"])
    assert [each["label"] for each in json.loads(capsys.readouterr().out)] == ["v2", "v1"]
    with Repository.open(path) as repository:
        assert [each.label for each in repository.log(search="goat", releases=True)] == ["v2", "v1"]


@needs_git
def test_a_history_that_is_partly_read_is_searched_as_far_as_it_is_known(tmp_path):
    git = Checkout(tmp_path / "zoo")
    for number, turtle in enumerate([GOAT, GOAT + PIG, NANNY + PIG, GOAT + PIG]):
        git.commit(turtle, message=f"step {number}")
    search = VersionSearch.parse("term:goat")
    with Source.open(git.folder) as source:
        history = browse.read_history(source, None)
        first, _, third, fourth = history.graph.versions.values()
        assert search_versions(source, history.graph, search, history.tracer) == {}
        source.store.require_read([third, fourth])
        history = browse.with_read_commits(source, history)
        assert list(search_versions(source, history.graph, search, history.tracer)) == [fourth.id]
        assert len(source.store.unread(source.model())) == 2
        assert list(search_versions(source, history.graph, search)) == [first.id, third.id, fourth.id]
