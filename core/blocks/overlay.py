"""A set of statements that is known by how it differs from a revision which may never be read whole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, MutableSet
from collections.abc import Set as AbstractSet
from itertools import chain, filterfalse
from typing import Any, Protocol, TypeGuard, cast

from ..model.types import StatementText

# Past this many, statements are checked against the whole revision, and not looked up one by one.
_MOST_LOOKED_UP = 5000


class Underlay(Protocol):
    def holds(self, statement: StatementText) -> bool: ...

    def statements(self) -> set[StatementText]: ...

    @property
    def size(self) -> int: ...


class Overlay(MutableSet[StatementText]):
    """It answers exactly as the set of its statements would.

    Comparing two overlays of one revision, or changing a few statements, costs in proportion to the changes.
    Going through all of it has the revision read. It is no subclass of `set`, since Python's own code would then
    look past these methods and find it empty.
    """

    def __init__(self, underlay: Underlay, removed: set[StatementText], added: set[StatementText]) -> None:
        """The revision must hold all that is `removed`, and nothing that is `added`."""
        self.underlay = underlay
        self.removed = removed
        self.added = added

    def as_set(self) -> set[StatementText]:
        """Returns this very object, for code that takes a set and need not know the difference."""
        return cast(set[StatementText], self)

    def __contains__(self, statement: Any) -> bool:
        if statement in self.added:
            return True
        return statement not in self.removed and self.underlay.holds(statement)

    def __iter__(self) -> Iterator[StatementText]:
        return chain(filterfalse(self.removed.__contains__, self.underlay.statements()), self.added)

    def __len__(self) -> int:
        return self.underlay.size - len(self.removed) + len(self.added)

    def __bool__(self) -> bool:
        return bool(self.added or len(self))

    def copy(self) -> Overlay:
        return Overlay(self.underlay, set(self.removed), set(self.added))

    def add(self, value: StatementText) -> None:
        if value in self.removed:
            self.removed.remove(value)
        elif value not in self:
            self.added.add(value)

    def discard(self, value: StatementText) -> None:
        if value in self.added:
            self.added.remove(value)
        elif value in self:
            self.removed.add(value)

    def update(self, *others: Iterable[StatementText]) -> None:
        for statement in self._to_look_up(others):
            self.add(statement)

    def difference_update(self, *others: Iterable[StatementText]) -> None:
        for statement in self._to_look_up(others):
            self.discard(statement)

    def _to_look_up(self, others: Iterable[Iterable[StatementText]]) -> list[StatementText]:
        statements = list(chain.from_iterable(others))
        if len(statements) > _MOST_LOOKED_UP:
            self.underlay.statements()
        return statements

    def is_sibling(self, other: object) -> TypeGuard[Overlay]:
        return isinstance(other, Overlay) and other.underlay is self.underlay

    def __sub__(self, other: AbstractSet[Any]) -> AbstractSet[StatementText]:
        if self.is_sibling(other):
            return (self.added - other.added) | (other.removed - self.removed)
        if len(other) > _MOST_LOOKED_UP:
            return set(self).difference(other)
        rest = self.copy()
        rest.difference_update(other)
        return rest

    def __rsub__(self, other: AbstractSet[StatementText]) -> set[StatementText]:
        if len(other) > _MOST_LOOKED_UP:
            return set(other).difference(self)
        return set(filterfalse(self.__contains__, other))

    def __and__(self, other: AbstractSet[Any]) -> AbstractSet[StatementText]:
        if self.is_sibling(other):
            return Overlay(self.underlay, self.removed | other.removed, self.added & other.added)
        return set(other) - self.__rsub__(other)

    def __or__(self, other: AbstractSet[Any]) -> AbstractSet[Any]:
        if self.is_sibling(other):
            return Overlay(self.underlay, self.removed & other.removed, self.added | other.added)
        if len(other) > _MOST_LOOKED_UP:
            return set(self).union(other)
        both = self.copy()
        both.update(other)
        return both

    def __xor__(self, other: AbstractSet[Any]) -> AbstractSet[Any]:
        if self.is_sibling(other):
            return (self.added ^ other.added) | (self.removed ^ other.removed)
        return set(self).symmetric_difference(other)

    def __rand__(self, other: Iterable[Any]) -> AbstractSet[Any]:
        return self & set(other)

    def __ror__(self, other: Iterable[Any]) -> AbstractSet[Any]:
        return self | set(other)

    def __rxor__(self, other: Iterable[Any]) -> AbstractSet[Any]:
        return self ^ set(other)

    def __eq__(self, other: object) -> bool:
        if self.is_sibling(other):
            return (self.removed, self.added) == (other.removed, other.added)
        return isinstance(other, AbstractSet) and len(self) == len(other) and set(self) == set(other)

    def difference(self, *others: Iterable[StatementText]) -> set[StatementText]:
        return set(self).difference(*others)

    def intersection(self, *others: Iterable[StatementText]) -> set[StatementText]:
        return set(self).intersection(*others)

    def union(self, *others: Iterable[StatementText]) -> set[StatementText]:
        return set(self).union(*others)

    def symmetric_difference(self, other: Iterable[StatementText]) -> set[StatementText]:
        return set(self).symmetric_difference(other)

    def issubset(self, other: Iterable[StatementText]) -> bool:
        return set(self).issubset(other)

    def issuperset(self, other: Iterable[StatementText]) -> bool:
        return not self.__rsub__(set(other))

    @classmethod
    def _from_iterable(cls, statements: Iterable[Any]) -> set[Any]:
        return set(statements)


def copy_of(statements: Iterable[StatementText]) -> set[StatementText]:
    """Does as `set` does, but leaves an overlay unread."""
    if isinstance(statements, Overlay):
        return statements.copy().as_set()
    return set(statements)
