"""Accessors for code that treats statements as triples and handles a great many of them, as a reasoner does."""

from collections import defaultdict
from collections.abc import Iterable
from typing import cast

from .parts import bare
from .types import Iri, StatementText, split_terms


def join_triple(subject: Iri, predicate: Iri, value: str) -> StatementText:
    """Returns a triple as a statement, as it is given. `normal_forms.triple_text` also puts it in its normal form."""
    return f"{subject} {predicate} {value}"  # type: ignore[return-value]


def join_triples(subject: Iri, predicate: Iri, values: Iterable[str]) -> list[StatementText]:
    """Returns a statement for each value, but for labelled blank nodes, which mean nothing outside their graph."""
    return cast(list[StatementText], [f"{subject} {predicate} {value}" for value in values if value[0] != "_"])


def split_triple(statement: StatementText) -> tuple[Iri, Iri, str]:
    """Undoes `join_triple`. The third part is a term, or else the text of all that follows the predicate."""
    subject, predicate, value = split_terms(statement, " ", 2)
    return subject, predicate, value


def group_by_predicate(statements: Iterable[StatementText]) -> defaultdict[Iri | None, list[StatementText]]:
    """Groups statements by their predicate. Those that have no named subject stand under None."""
    groups: defaultdict[Iri | None, list[StatementText]] = defaultdict(list)
    for statement in statements:
        if statement[0] == "<":
            groups[split_terms(statement, " ", 2)[1]].append(statement)
        else:
            groups[None].append(statement)
    return groups


def bare_forms(statements: Iterable[StatementText]) -> list[StatementText]:
    """Returns the annotated statements without their annotations, and passes over the others."""
    return [bare(statement) for statement in statements if " {| " in statement]
