"""Tells the terms that an ontology offers from the vocabulary that it is only written in."""

from ..model import vocabulary as v
from ..model.axioms import is_reserved
from ..model.facts import GROUP_NAMES, Kind, declared_entity
from ..model.ontology import Ontology
from ..model.terms import is_iri, lexical
from ..model.types import Iri, Term
from ..syntax.obo.terms import is_bookkeeping
from .identifiers import IDENTIFIER, Identifiers

_BORROWED_KINDS = (Kind.ANNOTATION_PROPERTY, Kind.DATATYPE)


def has_term(ontology: Ontology, term: Iri) -> bool:
    """Editors declare whatever a file uses, so a bare declaration of `dc:title` makes no term of it."""
    if not ontology.describes(term) or is_reserved(term) or term in v.xsd or term in GROUP_NAMES:
        return False
    kind = ontology.kind(term)
    if kind not in _BORROWED_KINDS and term not in v.skos:
        return kind is not Kind.ONTOLOGY
    return any(not declared_entity(each) and not is_bookkeeping(each) for each in ontology.about(term))


def term_named_by(value: Term, ontology: Ontology, identifiers: Identifiers) -> Iri | None:
    """Returns the term that an IRI is, or that a literal holds the identifier of."""
    if is_iri(value):
        return value
    name = lexical(value).strip().removeprefix("<").removesuffix(">")
    if not IDENTIFIER.fullmatch(name):
        return None
    return identifiers.meaning(name, ontology.describes)
