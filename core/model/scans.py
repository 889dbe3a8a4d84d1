"""Passes over many statements at once. Each does in one tight loop what `accessors.py` does for one statement."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from os.path import commonprefix
from typing import cast

from .accessors import iris_in
from .facts import TWO_ENDED, first_term
from .statement import TOKEN
from .types import Iri, StatementText, Term, split_terms

# For up to this many IRIs, one regular expression is quicker than splitting every statement.
_MOST_SEARCHED = 200


def group_by_sole_subject(
    statements: Iterable[StatementText],
) -> tuple[defaultdict[Iri, list[StatementText]], list[StatementText]]:
    """Groups the statements that are about their subject alone, and returns all others apart."""
    groups: defaultdict[Iri, list[StatementText]] = defaultdict(list)
    others = []
    for statement in statements:
        if statement[0] == "<":
            subject, predicate, _ = split_terms(statement, " ", 2)
            if predicate not in TWO_ENDED:
                groups[subject].append(statement)
                continue
        others.append(statement)
    return groups, others


def triples_with(statements: Iterable[StatementText], predicates: Collection[Iri]) -> Iterator[tuple[Iri, Iri, Term]]:
    """Yields the triples that have one of the predicates, and an IRI or a literal as their object."""
    for statement in statements:
        if statement[0] == "<":
            subject, predicate, rest = split_terms(statement, " ", 2)
            if predicate in predicates and rest[0] in '<"':
                yield subject, predicate, first_term(rest)


def all_iris_in(statements: Iterable[StatementText]) -> set[Iri]:
    """Returns every IRI that the statements use, other than as a datatype or as words in a literal."""
    tokens = set()
    for statement in statements:
        if '"' not in statement:
            tokens.update(statement.split(" "))
        elif statement[-1] == '"' and statement[0] == "<":
            tokens.update(statement.split(" ", 2)[:2])
        else:
            tokens.update(TOKEN.findall(statement))
    return cast(set[Iri], {token for token in tokens if token[0] == "<"})


def uses_of(iris: set[Iri], statements: Iterable[StatementText]) -> dict[Iri, list[StatementText]]:
    """Lists, for each of the IRIs, the statements that use it. Words in a literal are no use."""
    uses: dict[Iri, list[StatementText]] = {iri: [] for iri in iris}
    for statement in statements:
        # Most statements give their subject a plain text, whose words need not be looked at.
        if statement[-1] == '"' and statement[0] == "<":
            subject, predicate, _ = split_terms(statement, " ", 2)
            if subject in iris:
                uses[subject].append(statement)
            if predicate in iris and predicate != subject:
                uses[predicate].append(statement)
            continue
        words = statement.split(" ")
        found = iris.intersection(words)
        # Splitting on spaces is quick, but past the first two words it may have cut into a literal.
        if found and '"' in statement and not found.issubset(words[:2]):
            found.intersection_update(iris_in(statement))
        for iri in found:
            uses[iri].append(statement)
    return uses


def rare_uses_of(iris: set[Iri], statements: Iterable[StatementText]) -> dict[Iri, list[StatementText]]:
    """Does what `uses_of` does, more quickly where few of the statements use the IRIs.

    A statement that gives its subject a plain text counts as a use of its predicate only.
    """
    if not iris:
        return {}
    candidates = [text for text in statements if text[-1] != '"' or text.split(" ", 2)[1] in iris]
    if len(iris) > _MOST_SEARCHED:
        return uses_of(iris, [text for text in candidates if not iris.isdisjoint(text.split(" "))])
    search = re.compile(_any_of(sorted(iris))).search
    # One search of the joined statements would be quicker, but would keep other threads waiting.
    return uses_of(iris, [text for text in candidates if search(text)])


def _any_of(texts: list[str]) -> str:
    """Returns a pattern for some sorted texts that spells out what they share only once, which is far quicker."""
    start = commonprefix(texts)  # noqa: RUF071 (these are no paths)
    if len(texts) == 1:
        return re.escape(start)
    rests = [text[len(start) :] for text in texts]
    branches = [_any_of(list(group)) for _, group in groupby(rests, key=lambda rest: rest[:1])]
    return f"{re.escape(start)}(?:{'|'.join(branches)})"
