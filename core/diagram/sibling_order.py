"""Orders siblings so that a class lies near its further parents, whose edges then cross few others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from ..model.types import Iri
from .selection import Branch
from .shapes import Diagram

_MOST_ROUNDS = 4
# Trying every place takes too long in a larger family, which only opening a fold again and again can make.
_LARGEST_FAMILY = 60


class _End(NamedTuple):
    """Where a further edge ends, as one family sees it."""

    # The member of the family at or below which it ends, or None if it ends elsewhere.
    member: Branch | None
    # In rows, from the top of that member's branch or else from the top of the family.
    offset: float


def untangle(top: Branch, parents: Callable[[Iri], set[Iri]], previous: Diagram | None) -> None:
    """Reorders the children of each branch. They leave the `previous` order only where that shortens an edge."""
    tree = _Tree(top)
    if previous:
        heights = {entity: box.y for entity, box in previous.entities().items()}
        for branch in tree.branches:
            _restore_order(branch.children, heights)
    links = tree.further_links(parents)
    if not links:
        return
    for _ in range(_MOST_ROUNDS):
        if not tree.shorten(links):
            break


def _restore_order(children: list[Branch], heights: dict[Iri, float]) -> None:
    """Sorts those that were drawn before as they were, and leaves the new ones where their names put them."""
    places = [place for place, child in enumerate(children) if child.entity in heights]
    known = sorted((children[place] for place in places), key=lambda child: heights[child.entity])
    for place, child in zip(places, known, strict=True):
        children[place] = child


class _Tree:
    """The branches, with the rows that each would take if the page were as tall as needed."""

    def __init__(self, top: Branch) -> None:
        # Parents come before their children. The list grows while it is walked.
        self.branches = [top]
        self._above: dict[Branch, Branch] = {}
        for branch in self.branches:
            self.branches += branch.children
            self._above.update(dict.fromkeys(branch.children, branch))
        self._rows: dict[Branch, int] = {}
        for branch in reversed(self.branches):
            self._rows[branch] = max(1, sum(self._rows[child] for child in branch.children))
        self._tops: dict[Branch, int] = {top: 0}

    def further_links(self, parents: Callable[[Iri], set[Iri]]) -> list[tuple[Branch, Branch]]:
        """Returns the edges that are drawn besides those of the tree."""
        shown = {branch.entity: branch for branch in self.branches}
        links = []
        for child, above in self._above.items():
            for parent in sorted(parents(child.entity) - {above.entity}):
                if parent in shown:
                    links.append((shown[parent], child))
        return links

    def shorten(self, links: list[tuple[Branch, Branch]]) -> bool:
        """Reorders each family that a link touches, and tells whether any order changed."""
        self._number_rows()
        touching = defaultdict(list)
        for link in links:
            first, second = map(self._members_above, link)
            for parent in first | second:
                if first.get(parent) is not second.get(parent):
                    touching[parent].append((link, (first.get(parent), second.get(parent))))
        has_changed = False
        for parent in self.branches:
            if parent not in touching or not 1 < len(parent.children) <= _LARGEST_FAMILY:
                continue
            ends = []
            for link, members in touching[parent]:
                ends.append((self._end(parent, link[0], members[0]), self._end(parent, link[1], members[1])))
            if self._sift(parent.children, ends):
                has_changed = True
                self._number_rows()
        return has_changed

    def _number_rows(self) -> None:
        for branch in self.branches:
            self._tops.update(self._stacked(branch.children, self._tops[branch]))

    def _stacked(self, members: list[Branch], row: int) -> dict[Branch, int]:
        tops = {}
        for member in members:
            tops[member] = row
            row += self._rows[member]
        return tops

    def _members_above(self, branch: Branch) -> dict[Branch, Branch]:
        """Returns, for each ancestor, its child on the way down to the branch."""
        members = {}
        while branch in self._above:
            members[self._above[branch]] = branch
            branch = self._above[branch]
        return members

    def _end(self, parent: Branch, branch: Branch, member: Branch | None) -> _End:
        middle = self._tops[branch] + self._rows[branch] / 2
        return _End(member, middle - self._tops[member or parent])

    def _sift(self, members: list[Branch], links: list[tuple[_End, _End]]) -> bool:
        """Moves each member that has a link to its best place, and tells whether any moved."""
        linked: set[Branch | None] = set()
        for first, second in links:
            linked.update((first.member, second.member))
        shortest = self._length(members, links)
        has_moved = False
        for member in [each for each in members if each in linked]:
            for run in _runs_from(member, members, linked):
                others = [each for each in members if each not in run]
                for place in _places_beside(others, linked):
                    order = [*others[:place], *run, *others[place:]]
                    length = self._length(order, links)
                    if length < shortest:
                        shortest = length
                        members[:] = order
                        has_moved = True
        return has_moved

    def _length(self, order: list[Branch], links: list[tuple[_End, _End]]) -> float:
        """Returns how many rows the links pass in all."""
        tops = self._stacked(order, 0)
        length = 0.0
        for first, second in links:
            start = first.offset + (tops[first.member] if first.member else 0)
            end = second.offset + (tops[second.member] if second.member else 0)
            length += abs(end - start)
        return length


def _runs_from(member: Branch, members: list[Branch], linked: set[Branch | None]) -> list[list[Branch]]:
    """Two neighbours that are linked to each other would hold each other back, so they are also moved as one."""
    pair = members[members.index(member) :][:2]
    if len(pair) == 2 and pair[1] in linked:
        return [[member], pair, pair[::-1]]
    return [[member]]


def _places_beside(members: list[Branch], linked: set[Branch | None]) -> list[int]:
    """Returns both ends and the places next to a linked member, since no other place can be better than all these."""
    places = {0, len(members)}
    for place, member in enumerate(members):
        if member in linked:
            places.update((place, place + 1))
    return sorted(places)
