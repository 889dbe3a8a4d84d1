"""The categories as a tree, with how many services each holds."""

from __future__ import annotations

from typing import NamedTuple

from ..model import vocabulary as v
from .registry import Registry


class Branch(NamedTuple):
    category: str
    depth: int
    # With those of the categories under it.
    services: int


def category_tree(registry: Registry) -> list[Branch]:
    """In the order of a listing. A category with two parents stands under the first, and equivalents are one."""
    taxonomy, counts = registry.taxonomy, registry.counts()
    categories = {taxonomy.chief(each) for each in taxonomy.categories | (counts.keys() & taxonomy.classes)}
    children: dict[str | None, list[str]] = {}
    for each in sorted(categories, key=lambda each: taxonomy.names(each).casefold(), reverse=True):
        above = (
            parent
            for same in taxonomy.same(each)
            for parent in taxonomy.stated(same, v.SUBCLASS_OF)
            if parent[0] == "<"
        )
        parents = {taxonomy.chief(parent) for parent in above if each not in taxonomy.above(parent)} & categories
        children.setdefault(min(parents, default=None), []).append(each)
    found, waiting = [], [(each, 0) for each in children.get(None, ())]
    while waiting:
        category, depth = waiting.pop()
        found.append(
            Branch(category, depth, sum(count for each, count in counts.items() if category in taxonomy.above(each)))
        )
        waiting += [(each, depth + 1) for each in children.get(category, ())]
    return found
