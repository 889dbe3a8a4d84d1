"""Reads an entity's labels together with their languages."""

from .facts import LABEL
from .ontology import Ontology
from .terms import Literal, literal_parts
from .types import Iri, Term


def label_literals(ontology: Ontology, entity: Iri) -> list[Literal]:
    # The value of a label fact is the literal behind one digit that ranks its predicate.
    return [literal_parts(Term(value[1:])) for value in ontology.values(LABEL, entity)]
