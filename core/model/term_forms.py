"""The forms of a term that only readers and writers of documents need."""

from typing import NamedTuple

from .statement import TOKEN
from .terms import iri
from .types import Iri, StatementText, Term


class EscapedLiteral(NamedTuple):
    """The parts of a literal, whose text still has the escapes of N-Triples."""

    text: str
    language: str = ""
    datatype: str = ""


def blank_node(label: str) -> Term:
    """Makes a blank node from any label, escaping what a term may not hold."""
    return "_:" + iri(label)[1:-1]


def blank_label(term: Term) -> str:
    return term[2:]


def escaped_iri(term: Iri) -> str:
    """Returns an IRI without its brackets, and with the escapes of N-Triples left in."""
    return term[1:-1]


def escaped_literal(term: Term) -> EscapedLiteral:
    text, _, suffix = term[1:].rpartition('"')
    if suffix.startswith("@"):
        return EscapedLiteral(text, language=suffix[1:])
    return EscapedLiteral(text, datatype=suffix[2:])


def is_plain_literal(node: object) -> bool:
    """Tells whether a node is a literal with neither language nor datatype."""
    return isinstance(node, str) and node[0] == '"' and node[-1] == '"'


def named_terms_in(statement: StatementText) -> list[Term]:
    """Returns the IRIs and literals of a statement, in order."""
    return [token for token in TOKEN.findall(statement) if token[0] in '<"']
