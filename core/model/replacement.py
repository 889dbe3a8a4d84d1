"""Replaces parts of a statement's text without building its tree."""

from collections.abc import Mapping

from .substitution import substituted
from .types import Iri, StatementText, Term, split_terms


def with_object(statement: StatementText, old: Term, new: Term) -> StatementText:
    """Replaces the object of a named statement, which must be `old`. Its annotations and graph stay."""
    subject, predicate, rest = split_terms(statement, " ", 2)
    return StatementText(f"{subject} {predicate} {new}{rest.removeprefix(old)}")


def with_iris_renamed(statement: StatementText, renames: Mapping[Iri, Iri]) -> StatementText:
    """Replaces IRIs, datatypes among them. It is quick for the many statements that have none of them."""
    if "^^" not in statement and renames.keys().isdisjoint(statement.split(" ")):
        return statement
    return substituted(statement, lambda term: renames.get(term, term))
