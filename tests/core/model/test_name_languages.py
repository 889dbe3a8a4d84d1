"""A name is in the user's language, then in none, then a readable local name, and only then in another language."""

import pytest

from ontotrail.core.model.names import Names, is_readable
from support import ontology, term


@pytest.mark.parametrize(
    ("name", "labels", "language", "shown"),
    [
        ("IceCream", '"Sorvete"@pt', "en", "IceCream"),
        ("IceCream", '"Sorvete"@pt', "pt-BR", "Sorvete"),
        ("IceCream", '"Sorvete"@pt-BR, "Gelado"@pt-PT', "pt-PT", "Gelado"),
        ("IceCream", '"Sorvete"@pt, "ice"', "en", "ice"),
        ("IceCream", '"ice cream"@en, "gelato"', "de", "gelato"),
        ("IceCream", '"ice cream"@en, "gelato"', "en", "ice cream"),
        ("IceCream", '"ice cream"@en', "de", "IceCream"),
        ("GO_0001234", '"Sorvete"@pt', "en", "Sorvete"),
        ("GO_0001234", '"Sorvete"@pt, "ice cream"@en', "de", "ice cream"),
    ],
)
def test_the_order_of_names(name, labels, language, shown):
    names = Names(ontology(f":{name} a owl:Class ; rdfs:label {labels} ."), language=language)
    assert names(term(name)) == shown


def test_a_label_that_is_not_shown_still_finds_its_entity():
    assert Names(ontology(':IceCream rdfs:label "Sorvete"@pt .')).entity_called("sorvete") == term("IceCream")


def test_words_are_told_from_codes():
    words = ["Hot", "hasTopping", "part_of", "E21_Person", "DNASequence", "COUNTRY"]
    codes = ["GO_0001234", "ont00000017", "Q42", "class12", "R8pxkT3dFqzW9aHbLm", "c9f0f895-fb98-4b91-ab3e", "x", ""]
    assert [name for name in words + codes if is_readable(name)] == words
