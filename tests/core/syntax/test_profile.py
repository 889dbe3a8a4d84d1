from ontotrail.core.syntax.read import read
from support import PREFIXES


def test_an_iri_inside_a_text_does_not_hide_a_warning():
    turtle = PREFIXES + ':A rdfs:subClassOf [ owl:hasValue "see <http://www.w3.org/2002/07/owl#imports>" ] .'
    [problem] = read(turtle.encode(), "zoo.ttl").problems
    assert "no axiom of OWL 2 DL" in problem.message
