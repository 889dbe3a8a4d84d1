"""Patterns: statements with one entity's IRI blanked out, by which the entity is recognised under another IRI."""

from collections.abc import Callable, Collection, Iterable

from . import vocabulary as v
from .facts import LABEL_PREDICATES, TYPE_KINDS, first_term
from .substitution import substituted
from .terms import literal_parts
from .types import Iri, StatementText, as_iri, split_terms

_BLANK = as_iri("<?>")
_SYMMETRIC_STARTS = tuple(f"{predicate} <" for predicate in v.SYMMETRIC)


def patterns_of(
    entity: Iri, statements: Iterable[StatementText], ignored: Collection[Iri], replace: Callable[[Iri], Iri] | None
) -> set[str]:
    """Blanks an entity out of statements that use it, and applies `replace` to their other IRIs.

    Declarations are left out, since every entity has one, and so are statements with an `ignored` predicate.
    """

    def blanked(iri: Iri) -> Iri:
        if iri == entity:
            return _BLANK
        return replace(iri) if replace else iri

    patterns: set[str] = set()
    for statement in statements:
        subject, predicate, rest = split_terms(statement, " ", 2)
        if predicate in ignored or (predicate == v.TYPE and rest in TYPE_KINDS):
            continue
        if replace or entity in rest or predicate in v.SYMMETRIC or subject == predicate or subject[0] != "<":
            patterns.add(substituted(statement, blanked))
        elif subject == entity:
            patterns.add(f"{_BLANK} {predicate} {rest}")
        else:
            patterns.add(f"{subject} {_BLANK} {rest}")
    return patterns


class PatternSieve:
    """Tells cheaply that a statement can match none of some patterns and gives none of some case-folded labels."""

    def __init__(self, patterns: Iterable[str], labels: set[str]) -> None:
        self._labels = labels
        # What the patterns say of the blanked entity, and the subjects of those that use it elsewhere.
        self._tails: set[str] = set()
        self._users: set[str] = set()
        for pattern in patterns:
            subject, _, tail = pattern.partition(" ")
            if subject == _BLANK:
                self._tails.add(tail)
            if _BLANK in tail:
                self._users.add(subject)

    def may_match(self, entity: Iri, statements: Iterable[StatementText]) -> bool:
        """Returns False only if none of the statements that use an entity has a known pattern or label."""
        for statement in statements:
            subject, _, tail = statement.partition(" ")
            if subject in self._users or (self._users and tail.startswith(_SYMMETRIC_STARTS)):
                return True
            if subject != entity:
                continue
            if tail in self._tails or subject in tail:
                return True
            if self._labels and tail.startswith(LABEL_PREDICATES) and self._gives_known_label(tail):
                return True
        return False

    def _gives_known_label(self, tail: str) -> bool:
        value = first_term(tail.partition(" ")[2])
        return value[0] == '"' and literal_parts(value).text.casefold() in self._labels
