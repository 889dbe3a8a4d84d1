import pytest

from ontotrail.core import LockedError, NotFoundError, OntotrailError, Repository
from support import term, write
from support.histories import day

CLASSES = "SELECT ?class { ?class a owl:Class }"


@pytest.fixture
def zoo(tmp_path):
    file = tmp_path / "zoo.ttl"
    with Repository.create(tmp_path / "zoo.ontotrail") as repository:
        repository.commit(write(file, ":Goat a owl:Class ."), label="v1", valid_from=day(1))
        repository.commit(write(file, ":Goat a owl:Class . :Duck a owl:Class ."), valid_from=day(2))
        repository.commit(write(file, ":Goat a owl:Class . :Hen a owl:Class ."), label="v/2", valid_from=day(3))
        yield repository


def column(results, name):
    return sorted(row[name]["value"].rpartition("#")[2] for row in results["results"]["bindings"])


def test_states_lie_in_named_versions(zoo):
    states = [(state.version, state.start, state.end) for state in zoo.states()]
    assert states == [("v1", day(1), day(2)), ("v1", day(2), day(3)), ("v/2", day(3), None)]
    (first,) = zoo.states(zoo.version("v1"), time="transaction")
    assert first.start == first.save.recorded


def test_a_lifespan_ends_when_the_entity_is_last_named(zoo):
    assert zoo.lifespan("Duck") == (day(2), day(3))
    assert zoo.lifespan("Goat") == (day(1), None)


def test_a_lock_refuses_a_change_until_it_is_lifted(zoo, tmp_path):
    changed = write(tmp_path / "zoo.ttl", ":Goat a owl:Class ; rdfs:label 'goat' .")
    zoo.lock(term("Goat"))
    with pytest.raises(LockedError):
        zoo.commit(changed)
    zoo.lock("Goat", locked=False)
    assert zoo.commit(changed) == zoo.log()[0]


def test_a_query_at_between_and_across_versions(zoo):
    assert column(zoo.query(CLASSES), "class") == ["Goat", "Hen"]
    assert column(zoo.query(CLASSES, at="@2020-01-03"), "class") == ["Duck", "Goat"]
    assert column(zoo.query(CLASSES, since=zoo.version("v1")), "change") == ["added"]
    assert column(zoo.query(CLASSES, across=True), "class") == ["Duck", "Goat", "Hen"]
    rule = "(?C, a, owl:Class) <- (?C, a, owl:Class)[?S][v1]."
    assert column(zoo.query(rule, language="rules"), "C") == ["Duck", "Goat"]


def test_a_query_never_compares_versions_of_two_models(zoo, tmp_path):
    zoo.commit(write(tmp_path / "farm.ttl", ":Cow a owl:Class ."), model="farm", label="first")
    with pytest.raises(NotFoundError):
        zoo.query(CLASSES, at="v1", since="first")
    assert column(zoo.query(CLASSES, since="v1"), "class") == ["Hen"]


@pytest.mark.parametrize(
    "call",
    [
        lambda zoo: zoo.states(time="tea"),
        lambda zoo: zoo.states("v9"),
        lambda zoo: zoo.states(7),
        lambda zoo: zoo.lifespan("Goat", time=None),
        lambda zoo: zoo.lifespan("Unicorn"),
        lambda zoo: zoo.lifespan(None),
        lambda zoo: zoo.lock("Duck"),
        lambda zoo: zoo.lock(7),
        lambda zoo: zoo.query(CLASSES, language="sql"),
        lambda zoo: zoo.query("SELECT"),
        lambda zoo: zoo.query(None),
        lambda zoo: zoo.query(CLASSES, at=7),
        lambda zoo: zoo.query(CLASSES, model="farm"),
    ],
)
def test_a_bad_argument_raises_an_ontotrail_error(zoo, call):
    with pytest.raises(OntotrailError):
        call(zoo)
