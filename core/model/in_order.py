"""A set of statements that is gone through in the order in which they were made."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

_CHANGING = """add remove discard pop clear update difference_update intersection_update symmetric_difference_update
    __ior__ __iand__ __isub__ __ixor__"""


class InOrder(set[str]):
    """That is their order in memory, which makes a pass over a million several times faster. A change ends it."""

    def __init__(self, statements: Iterable[str] = (), made: Iterable[str] = ()) -> None:
        super().__init__(statements)
        order = list(filter(self.__contains__, made))
        order += self.difference(order)
        self._order: list[str] | None = order if len(order) == len(self) else list(dict.fromkeys(order))

    def __iter__(self) -> Iterator[str]:
        return super().__iter__() if self._order is None else iter(self._order)


def _forgetting(name: str) -> Callable[..., Any]:
    def change(self: InOrder, *arguments: object) -> Any:
        self._order = None
        return getattr(set, name)(self, *arguments)

    return change


for _name in _CHANGING.split():
    setattr(InOrder, _name, _forgetting(_name))
