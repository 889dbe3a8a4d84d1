import pytest

import ontotrail.core as ontotrail
from ontotrail.core import OntotrailError, Repository
from support import write

BAT = "http://example.org/zoo#Bat"
SOUND = ":Bat a owl:Class ; rdfs:subClassOf :Mammal . :Bird a owl:Class ; owl:disjointWith :Mammal ."
BROKEN = f"{SOUND} :Bat rdfs:subClassOf :Bird ."


@pytest.fixture
def repository(tmp_path):
    with Repository.create(tmp_path / "zoo.ontotrail") as created:
        for label, text in (("sound", SOUND), ("broken", BROKEN), ("later", f"{BROKEN} :Bat rdfs:comment 'Flies' .")):
            created.commit(write(tmp_path / "zoo.ttl", text), label=label)
        yield created


def test_a_file_and_its_graph_get_the_same_verdict_and_explanation(tmp_path):
    file = write(tmp_path / "zoo.ttl", BROKEN)
    found = ontotrail.check(file)
    assert (found.state, found.unsatisfiable, found.gaps) == ("incoherent", (BAT,), ())
    assert sorted(found.why(BAT)) == ["Bat SubClassOf Bird", "Bat SubClassOf Mammal", "Bird DisjointWith Mammal"]
    assert ontotrail.check(ontotrail.read(file)) == found


def test_versions_are_checked_explained_and_bisected(repository):
    assert repository.check("sound").state == "consistent"
    assert "Bat SubClassOf Bird" in repository.check("later").why(BAT)
    assert repository.bisect("later", "Bat").label == "broken"
    assert repository.bisect("later").label == "broken"
    with pytest.raises(OntotrailError, match="no fault was found in sound"):
        repository.bisect("sound")
    with pytest.raises(OntotrailError, match="entity must be text"):
        repository.check("later").why(7)


BAD_CALLS = [
    lambda repository: ontotrail.check(7),
    lambda repository: repository.check("nowhere"),
    lambda repository: repository.check("sound", seconds=0),
    lambda repository: repository.check("sound", seconds="long"),
    lambda repository: repository.bisect("later", 7),
    lambda repository: repository.bisect("later", "Whale"),
]


@pytest.mark.parametrize("call", BAD_CALLS)
def test_a_bad_argument_is_an_ontotrail_error(repository, call):
    with pytest.raises(OntotrailError):
        call(repository)
