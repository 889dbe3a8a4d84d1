"""Replaces IRIs in many statements, parsing as few of them as it can."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .normal_forms import RESPELT
from .substitution import lone_iri, substituted
from .types import NO_IRI, Iri, StatementText, split_terms


def renamed_statements(
    statements: Iterable[StatementText], replace: Callable[[Iri], Iri]
) -> Iterator[tuple[StatementText, StatementText, Iri | None]]:
    """Yields each statement with what it becomes, and with its subject or else its predicate if that is replaced."""
    for statement in statements:
        if statement[0] != "<":
            yield statement, substituted(statement, replace), None
            continue
        subject, predicate, rest = split_terms(statement, " ", 2)
        if replace(subject) != subject:
            yield statement, substituted(statement, replace), subject
            continue
        new_predicate = replace(predicate)
        replaced = predicate if new_predicate != predicate else None
        iri = NO_IRI if rest[0] == rest[-1] == '"' else lone_iri(rest)
        if iri is None or (iri and replace(iri) != iri) or new_predicate in RESPELT:
            yield statement, substituted(statement, replace), replaced
        else:
            # At most the property changes, as it does in thousands of statements when one is renamed.
            renamed: Any = f"{subject} {new_predicate} {rest}"
            yield statement, renamed, replaced
