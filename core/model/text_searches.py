"""Finds statements by their literal, among many at once."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from .facts import first_term
from .types import Iri, StatementText, Term, split_terms

_START = 8


def holders_of_texts(
    statements: Iterable[StatementText], predicates: Collection[Iri], texts: Collection[Term]
) -> defaultdict[Term, set[tuple[Iri, Iri]]]:
    """Returns, for each of the literals, the subjects that have it, each with the predicate."""
    holders: defaultdict[Term, set[tuple[Iri, Iri]]] = defaultdict(set)
    # Most statements are ruled out by how their literal starts, which is quicker than splitting them.
    starts = {text[:_START] for text in texts if len(text) >= _START}
    short = tuple(text for text in texts if len(text) < _START)
    for statement in statements:
        opening = statement.find('"')
        if opening < 0 or not (statement[opening : opening + _START] in starts or statement.startswith(short, opening)):
            continue
        subject, predicate, rest = split_terms(statement, " ", 2)
        if predicate in predicates and rest[0] == '"' and subject[0] == "<":
            text = rest if rest[-1] == '"' else first_term(rest)
            if text in texts:
                holders[text].add((subject, predicate))
    return holders


def may_have_stray_space(statements: Iterable[StatementText]) -> list[StatementText]:
    """Keeps the named statements whose object may start or end with white space, or hold a tab or a line break."""
    kept = []
    for statement in statements:
        opening = statement.find('"')
        if opening < 0:
            continue
        closing = statement.find('"', opening + 1)
        if "\\" in statement or statement[opening + 1].isspace() or statement[closing - 1].isspace():
            kept.append(statement)
    return kept
