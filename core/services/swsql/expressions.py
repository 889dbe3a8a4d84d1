"""The tree of a query."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from ...model.types import Iri, Term
from ..vocabulary import word_of

# One answer, with None where a selected property has no value.
Row: TypeAlias = tuple[Term | None, ...]


class Named(NamedTuple):
    """A class, a property or a value. Where instances are asked for, a class stands for its instances."""

    term: Iri


class Instances(NamedTuple):
    """The instances of a class."""

    class_: Iri


class Among(NamedTuple):
    """Any of some terms."""

    terms: tuple[Term, ...]


class Having(NamedTuple):
    """The subjects with a value for a property."""

    # One of the ontology's, a query that gives several, or None for any.
    on: Iri | Query | None
    value: Expression | None = None
    object_type: Iri | None = None

    @property
    def named_property(self) -> Iri | None:
        """The property, if it is a single one."""
        return self.on if isinstance(self.on, str) else None

    @property
    def word(self) -> str:
        """The word of the property, or nothing unless it is a single one."""
        return word_of(self.on) if isinstance(self.on, str) else ""


class Joined(NamedTuple):
    """The "and" or "or" of some parts, or the "not" of one."""

    operator: str
    parts: tuple[Expression, ...]


class Query(NamedTuple):
    """The values that the members of `source` have for the selected properties."""

    select: tuple[Iri, ...]
    source: Expression


Expression: TypeAlias = Named | Instances | Among | Having | Joined | Query


def all_of(parts: list[Expression]) -> Expression:
    if len(parts) == 1:
        return parts[0]
    return Joined("and", tuple(parts))


def conjuncts(expression: Expression) -> list[Expression]:
    """Returns the parts that must all hold, however deeply their "and"s are nested."""
    if not isinstance(expression, Joined) or expression.operator != "and":
        return [expression]
    found = []
    for part in expression.parts:
        found.extend(conjuncts(part))
    return found


def restrictions_of(query: Query) -> list[Having]:
    return [part for part in conjuncts(query.source) if isinstance(part, Having)]
