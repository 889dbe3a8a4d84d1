"""Finds IRIs by a part of their spelling in many statements at once, and picks out the plainest triples."""

from collections.abc import Iterable

from .accessors import iris_in
from .terms import local_name
from .types import Iri, StatementText


def separate_untyped_triples(statements: Iterable[StatementText]) -> tuple[list[str], list[StatementText]]:
    """Returns N-Triples lines for the statements that surely are one triple without a datatype, and then the others."""
    lines = []
    others = []
    for statement in statements:
        if statement[0] == "<" and statement.count(" ") == 2 and "^^" not in statement:
            lines.append(f"{statement} .\n")
        else:
            others.append(statement)
    return lines, others


def iris_with_local_name(statements: Iterable[StatementText], name: str) -> set[Iri]:
    """Finds the IRIs that the statements use, in any namespace, whose local name is `name`."""
    ending = f"{name}>"
    candidates: set[Iri] = set()
    for statement in statements:
        if ending in statement:
            candidates.update(iris_in(statement))
    return {candidate for candidate in candidates if local_name(candidate) == name}


def uses_namespace(statements: Iterable[StatementText], namespace: str) -> bool:
    """Tells whether any IRI in the statements, other than a datatype, starts with `namespace`."""
    start = f"<{namespace}"
    for statement in statements:
        if start in statement and any(used.startswith(start) for used in iris_in(statement)):
            return True
    return False


def spells_anywhere(statements: Iterable[StatementText], text: str) -> bool:
    """Tells whether some text occurs at all: in an IRI, a datatype or a literal."""
    return any(text in statement for statement in statements)
