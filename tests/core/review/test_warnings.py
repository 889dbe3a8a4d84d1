"""What an editor declared only because the ontology uses it is not deleted when that declaration goes."""

import pytest

from support import review, term

USES = """:i a owl:NamedIndividual, owl:Thing, <http://xmlns.com/foaf/0.1/Person> .
    :p a owl:ObjectProperty ; rdfs:domain owl:Nothing ; rdfs:subPropertyOf owl:topObjectProperty ."""


@pytest.mark.parametrize(
    "dropped",
    [
        "owl:Thing a owl:Class .",
        'owl:Thing a owl:Class ; rdfs:label "thing" .',
        "owl:Nothing a owl:Class .",
        "owl:topObjectProperty a owl:ObjectProperty .",
        "<http://xmlns.com/foaf/0.1/Person> a owl:Class .",
    ],
)
def test_no_warning_comes_of_a_borrowed_declaration(dropped):
    found = review(USES + dropped, USES)
    assert (found.warnings, list(found.faults.found)) == ({}, [])


def test_a_term_of_its_own_is_still_warned_of():
    found = review(USES + ":Yak a owl:Class .", USES)
    assert found.warnings == {term("Yak"): ["deleted without having been deprecated first"]}
