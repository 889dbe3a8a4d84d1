"""The words by which a step names kinds of axiom and expression, and how they read in Manchester syntax."""

import re

from ..model import vocabulary as v

# For each section of a frame, the words for it in OWL's syntaxes, as `normalized` leaves them.
SECTIONS = {
    "SubClassOf": "subclassof",
    "SuperClassOf": "superclassof",
    "EquivalentTo": "equivalentto equivalentclass equivalentclasses equivalentproperty equivalentproperties",
    "DisjointWith": "disjointwith disjointclasses propertydisjointwith disjointproperties",
    "DisjointUnionOf": "disjointunionof disjointunion",
    "HasKey": "haskey key",
    "SubPropertyOf": "subpropertyof",
    "InverseOf": "inverseof inverseproperties",
    "Domain": "domain propertydomain",
    "Range": "range propertyrange",
    "SubPropertyChain": "subpropertychain propertychain propertychainaxiom",
    "Characteristics": "characteristics",
    "Types": "types type",
    "Facts": "facts",
    "SameAs": "sameas",
    "DifferentFrom": "differentfrom",
}
RESTRICTIONS = {
    "mincardinality": "min",
    "minqualifiedcardinality": "min",
    "maxcardinality": "max",
    "maxqualifiedcardinality": "max",
    "cardinality": "exactly",
    "exactcardinality": "exactly",
    "qualifiedcardinality": "exactly",
    "somevaluesfrom": "some",
    "allvaluesfrom": "only",
    "hasvalue": "value",
    "hasself": "Self",
}
CONNECTIVES = {"unionof": " or ", "intersectionof": " and "}


def normalized(word: str) -> str:
    """Drops case and the sort of property, so that SubObjectPropertyOf and subPropertyOf are one word."""
    return re.sub("object|data(?:type)?|annotation", "", word.lower())


def section_for(word: str) -> str | None:
    """Returns the section of a frame that a word stands for."""
    wanted = normalized(word)
    for section, words in SECTIONS.items():
        if wanted in words.split():
            return section
    return None


def characteristic_for(word: str) -> str | None:
    """Returns the characteristic of a property, such as Transitive, that a word stands for."""
    wanted = normalized(word).removesuffix("property")
    for characteristic in v.CHARACTERISTICS.values():
        if characteristic.lower() == wanted:
            return characteristic
    return None
