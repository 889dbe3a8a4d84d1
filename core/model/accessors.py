"""Reads the parts of a statement from its text, without building its tree.

Outside this package, nothing else may look at how a statement is spelt. A statement is *named* if its subject is an
IRI. Those that are not have no subject, predicate or object here; `statement.parse` takes them apart.
"""

from typing import Any

from .statement import TOKEN
from .types import Iri, StatementText, Term, split_terms


def has_named_subject(statement: StatementText) -> bool:
    return statement[0] == "<"


def is_network(statement: StatementText) -> bool:
    """Tells whether the statement is made of blank nodes that are shared or form cycles."""
    return statement[0] == "{"


def subject_of(statement: StatementText) -> Iri | None:
    if statement[0] != "<":
        return None
    return statement[: statement.index(" ")]  # type: ignore[return-value]


def predicate_of(statement: StatementText) -> Iri | None:
    if statement[0] != "<":
        return None
    return split_terms(statement, " ", 2)[1]


def object_of(statement: StatementText) -> Term | None:
    """Returns the object if it is an IRI or a literal, and None if it is an expression or a list."""
    triple = triple_of(statement)
    if triple is None:
        return None
    return triple[2]


def triple_of(statement: StatementText) -> tuple[Iri, Iri, Term | None] | None:
    """Returns the subject, predicate and object of a named statement, leaving its annotations and graph aside."""
    if statement[0] != "<":
        return None
    subject, predicate, rest = split_terms(statement, " ", 2)
    if rest[0] == "<":
        return subject, predicate, split_terms(rest, " ", 1)[0]
    if rest[0] == '"' and (literal := TOKEN.match(rest)):
        term: Any = literal[0]
        return subject, predicate, term
    return subject, predicate, None


def plain_triple_of(statement: StatementText) -> tuple[Iri, Iri, Term] | None:
    """Returns the three terms of a statement that is nothing more: no expression, no annotation, no named graph."""
    if statement[0] != "<":
        return None
    subject, predicate, rest = split_terms(statement, " ", 2)
    if rest[0] == "<" and " " not in rest:
        return subject, predicate, rest
    if rest[0] == '"' and TOKEN.fullmatch(rest):
        return subject, predicate, rest
    return None


def iris_in(statement: StatementText | Term) -> list[Iri]:
    """Returns the IRIs that a statement or its value uses, in order, its graph among them.

    Datatypes are left out, and so are words inside a literal that look like IRIs.
    """
    if '"' in statement:
        tokens = TOKEN.findall(statement)
    else:
        tokens = statement.split(" ")
    return [token for token in tokens if token[0] == "<"]


def mentions(statement: StatementText, iri: Iri) -> bool:
    """Tells whether a statement uses an IRI, other than as a datatype or as words in a literal."""
    return iri in statement and iri in iris_in(statement)


def has_datatype(statement: StatementText, datatype: Iri) -> bool:
    """Tells whether any literal in a statement has this datatype."""
    suffix = f'"^^{datatype}'
    return suffix in statement and any(token.endswith(suffix) for token in TOKEN.findall(statement))


def graph_of(statement: StatementText) -> Term | None:
    """Returns the named graph that holds the whole statement. A network that spans graphs gives None."""
    if " GRAPH " not in statement:
        return None
    *_, keyword, graph = TOKEN.findall(statement)
    if keyword != "GRAPH":
        return None
    return Term(graph)
