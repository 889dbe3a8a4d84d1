"""How a reader wants changes laid out."""

from dataclasses import dataclass
from enum import StrEnum

from ..model.types import Iri


class Order(StrEnum):
    """What a list of changes is grouped and sorted by."""

    IMPORTANCE = "importance"
    HIERARCHY = "hierarchy"
    KIND = "kind"
    NAME = "name"


@dataclass(frozen=True)
class Arrangement:
    """How a reader wants changes laid out. Unlike a filter, it has no bearing on any verdict."""

    # None leaves the choice to whoever shows them.
    order: Order | None = None
    gathers_bulk: bool = False
    muted: frozenset[Iri] = frozenset()
