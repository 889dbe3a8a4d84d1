"""What the user has asked a diagram to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from ..model.spanning_tree import TOP
from ..model.types import Iri

# How many more children one click on a fold shows.
OPENED_AT_ONCE = 25


@dataclass(frozen=True, kw_only=True)
class DiagramOptions:
    """Narrows or widens a diagram. By default it shows as many changes as fit its page."""

    # Entities that are drawn even if they do not fit.
    pinned: frozenset[Iri] = frozenset()
    # For an entity, how many children to show besides those that fit anyway.
    opened: Mapping[Iri, int] = field(default_factory=dict)
    # Entities whose children are hidden.
    folded: frozenset[Iri] = frozenset()
    # Entities that are drawn even where their path is cut short.
    unskipped: frozenset[Iri] = frozenset()
    # The one branch to draw.
    root: Iri = TOP
    # If given, the only changes to draw.
    among: frozenset[Iri] | None = None
    # How many versions changed each branch. If given, the busiest branches are drawn too.
    heat: Mapping[Iri, int] = field(default_factory=dict)

    def with_opened(self, entity: Iri) -> Self:
        """Unfolds an entity, or shows more of its children if it is not folded."""
        if entity in self.folded:
            return replace(self, folded=self.folded - {entity})
        opened = dict(self.opened)
        opened[entity] = opened.get(entity, 0) + OPENED_AT_ONCE
        return replace(self, opened=opened)

    def with_folded(self, entity: Iri) -> Self:
        return replace(self, folded=self.folded | {entity})

    def with_path_shown(self, entity: Iri, ancestors: list[Iri]) -> Self:
        """Shows the ancestors that were left out above an entity, and keeps the entity in view."""
        return replace(self, unskipped=self.unskipped.union(ancestors), pinned=self.pinned | {entity})
