from ontotrail.core.reasoning.logic import Logic
from ontotrail.core.reasoning.theory import Theory
from support import statements, term


def logic_of(turtle):
    return Logic(Theory(statements(turtle)))


def test_an_undeclared_property_is_logical_once_an_axiom_constrains_it():
    facts = ":rex :eats :hay ; :age 3 ."
    assert logic_of(facts).candidates == []
    logic = logic_of(f"{facts} :eats rdfs:domain :Animal . :age rdfs:domain :Animal .")
    assert (logic.kinds(term("eats")), logic.kinds(term("age"))) == ({"object property"}, {"data property"})


def test_words_in_a_literal_constrain_no_property():
    logic = logic_of(f':note a owl:DatatypeProperty . :rex :eats :hay ; :note "See {term("eats")} for more" .')
    assert logic.kinds(term("eats")) == set()
