"""The categories as a tree, with how many services each holds."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ..model import vocabulary as v
from ..model.terms import is_iri
from ..model.types import Iri
from .registry import Registry
from .taxonomy import Taxonomy


class CategoryRow(NamedTuple):
    """One line of the tree."""

    category: Iri
    name: str
    depth: int
    # With those of the categories under it.
    services: int


def category_tree(registry: Registry) -> list[CategoryRow]:
    """Lists the tree from the top. A category with two parents stands under the first, and equivalents are one."""
    taxonomy = registry.taxonomy
    counts = registry.counts()
    categories = set(map(taxonomy.representative, taxonomy.categories | (counts.keys() & taxonomy.classes)))
    children: dict[Iri | None, list[Iri]] = defaultdict(list)
    for category in taxonomy.by_name(categories):
        parent = min(_parents(taxonomy, category) & categories, default=None)
        children[parent].append(category)

    rows = []
    waiting = [(root, 0) for root in reversed(children[None])]
    while waiting:
        category, depth = waiting.pop()
        total = sum(count for other, count in counts.items() if category in taxonomy.above(other))
        rows.append(CategoryRow(category, taxonomy.names(category), depth, services=total))
        for child in reversed(children[category]):
            waiting.append((child, depth + 1))
    return rows


def _parents(taxonomy: Taxonomy, category: Iri) -> set[Iri]:
    """Returns the stated parents, but for those that also lie under the category."""
    parents = set()
    for equivalent in taxonomy.same(category):
        for parent in taxonomy.stated(equivalent, v.SUBCLASS_OF):
            if is_iri(parent) and category not in taxonomy.above(parent):
                parents.add(taxonomy.representative(parent))
    return parents
