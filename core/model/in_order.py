"""A set of statements that is gone through in the order in which they were made."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .types import StatementText


def _forgetting_order(method: Callable[..., Any]) -> Any:
    """Wraps a method that changes a set."""

    def change(self: InOrder, *arguments: object) -> Any:
        self._order = None
        return method(self, *arguments)

    return change


class InOrder(set[StatementText]):
    """A set that iterates in the order of `made`, until it is changed.

    That is the order of the strings in memory, which makes a pass over a million of them several times faster.
    """

    def __init__(self, statements: Iterable[StatementText] = (), made: Iterable[StatementText] = ()) -> None:
        super().__init__(statements)
        order = list(filter(self.__contains__, made))
        order += self.difference(order)
        if len(order) != len(self):
            order = list(dict.fromkeys(order))
        self._order: list[StatementText] | None = order

    def __iter__(self) -> Iterator[StatementText]:
        if self._order is None:
            return super().__iter__()
        return iter(self._order)

    add = _forgetting_order(set.add)
    remove = _forgetting_order(set.remove)
    discard = _forgetting_order(set.discard)
    pop = _forgetting_order(set.pop)
    clear = _forgetting_order(set.clear)
    update = _forgetting_order(set.update)
    difference_update = _forgetting_order(set.difference_update)
    intersection_update = _forgetting_order(set.intersection_update)
    symmetric_difference_update = _forgetting_order(set.symmetric_difference_update)
    __ior__ = _forgetting_order(set.__ior__)
    __iand__ = _forgetting_order(set.__iand__)
    __isub__ = _forgetting_order(set.__isub__)
    __ixor__ = _forgetting_order(set.__ixor__)
