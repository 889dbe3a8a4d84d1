"""The forms of a term that only readers, writers and code that hands terms to other RDF tools need."""

from typing import Any, NamedTuple, TypeGuard

from .statement import TOKEN
from .terms import iri
from .types import NO_IRI, Iri, StatementText, Term


class EscapedLiteral(NamedTuple):
    """The parts of a literal, whose text still has the escapes of N-Triples."""

    text: str
    language: str = ""
    datatype: Iri = NO_IRI


def blank_node(label: str) -> Term:
    """Makes a blank node from any label, escaping what a term may not hold."""
    return "_:" + iri(label)[1:-1]  # type: ignore[return-value]


def blank_label(term: Term) -> str:
    return term[2:]


def escaped_iri(term: Iri) -> str:
    """Returns an IRI without its brackets, and with the escapes of N-Triples left in."""
    return term[1:-1]


def escaped_literal(term: Term) -> EscapedLiteral:
    suffix: Any
    text, _, suffix = term[1:].rpartition('"')
    if suffix.startswith("@"):
        return EscapedLiteral(text, language=suffix[1:])
    return EscapedLiteral(text, datatype=suffix[2:])


def is_typed_literal(term: Term) -> bool:
    return term[0] == '"' and term[-1] == ">"


def is_plain_literal(node: object) -> TypeGuard[Term]:
    """Tells whether a node is a literal with neither language nor datatype."""
    return isinstance(node, str) and node[0] == '"' and node[-1] == '"'


def named_terms_in(statement: StatementText) -> list[Term]:
    """Returns the IRIs and literals of a statement, in order."""
    return [token for token in TOKEN.findall(statement) if token[0] in '<"']
