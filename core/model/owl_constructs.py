"""OWL 2 axioms and expressions as trees, and the RDF vocabulary that spells them.

Constructs carry the names of the Functional syntax.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import NamedTuple, TypeAlias

from . import vocabulary as v
from .statement import Anonymous, Pair
from .types import NO_IRI, Iri, Term


class Construct(NamedTuple):
    """An axiom or expression. A construct with an empty name is a bracketed group."""

    name: str
    args: tuple[Arg, ...]
    annotations: tuple[Pair, ...] = ()


# A term, a cardinality, a construct, or an anonymous individual with what is said of it.
Arg: TypeAlias = Term | int | Construct | Anonymous
# Gives the kinds that an entity is declared to have.
KindsOf = Callable[[Iri], Collection[str]]

DECLARATIONS: dict[Term, str] = {
    v.CLASS: "Class",
    v.DATATYPE: "Datatype",
    v.owl("ObjectProperty"): "ObjectProperty",
    v.owl("DatatypeProperty"): "DataProperty",
    v.owl("AnnotationProperty"): "AnnotationProperty",
    v.owl("NamedIndividual"): "NamedIndividual",
}
NON_LOGICAL = frozenset(
    {
        "Declaration",
        "AnnotationAssertion",
        "SubAnnotationPropertyOf",
        "AnnotationPropertyDomain",
        "AnnotationPropertyRange",
    }
)
# The names in these three tables take "Object" or "Data" before them.
FILLERS = {
    v.owl("someValuesFrom"): "SomeValuesFrom",
    v.owl("allValuesFrom"): "AllValuesFrom",
    v.owl("hasValue"): "HasValue",
}
COUNTS = {
    v.owl("minCardinality"): "MinCardinality",
    v.owl("maxCardinality"): "MaxCardinality",
    v.owl("cardinality"): "ExactCardinality",
    v.owl("minQualifiedCardinality"): "MinCardinality",
    v.owl("maxQualifiedCardinality"): "MaxCardinality",
    v.owl("qualifiedCardinality"): "ExactCardinality",
}
BOOLEANS = {v.INTERSECTION_OF: "IntersectionOf", v.owl("unionOf"): "UnionOf"}
ONE_OF = v.owl("oneOf")
COMPLEMENT_OF = v.owl("complementOf")
# The name of each kind of SWRL atom in the Functional syntax, and the predicate that holds its class or property.
ATOMS: dict[Term, tuple[str, Iri]] = {
    v.swrl("ClassAtom"): ("ClassAtom", v.swrl("classPredicate")),
    v.swrl("DataRangeAtom"): ("DataRangeAtom", v.swrl("dataRange")),
    v.swrl("IndividualPropertyAtom"): ("ObjectPropertyAtom", v.swrl("propertyPredicate")),
    v.swrl("DatavaluedPropertyAtom"): ("DataPropertyAtom", v.swrl("propertyPredicate")),
    v.swrl("BuiltinAtom"): ("BuiltInAtom", v.swrl("builtin")),
    v.swrl("SameIndividualAtom"): ("SameIndividualAtom", NO_IRI),
    v.swrl("DifferentIndividualsAtom"): ("DifferentIndividualsAtom", NO_IRI),
}


def construct(name: str, *args: Arg) -> Construct:
    return Construct(name, args)
