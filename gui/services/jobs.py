"""What the Services tab reads, off the painting thread, and its import. Nothing here may import Qt."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ontotrail.core import OntotrailError
from ontotrail.core.progress import Progress
from ontotrail.core.services.import_file import import_services
from ontotrail.core.services.registry import Rating, Registry
from ontotrail.core.services.selection import Criterion, Ranking, select, usual_criteria
from ontotrail.core.services.tree import Branch, category_tree
from ontotrail.core.store.records import Model, Version
from ontotrail.core.store.store import Store

MOST_SERVICES = 500


class Wish(NamedTuple):
    category: str | None = None
    # None means the usual ones.
    criteria: list[Criterion] | None = None
    by_mean: bool = False
    moment: datetime | None = None


class Listing(NamedTuple):
    version: Version
    tree: list[Branch]
    names: dict[str, str]
    grades: dict[str, float]
    category: str | None = None
    # One for each attribute that the category's services can have.
    offered: tuple[Criterion, ...] = ()
    # By category, the attributes that a service in it can be rated on.
    attributes: dict[str, list[str]] | None = None
    ranking: Ranking | None = None
    ratings: dict[int, dict[str, Rating]] | None = None
    # Why there is no ranking.
    problem: str = ""


def listing(repository: Path, model: Model, version: Version, wish: Wish) -> Listing:
    """On a connection of its own, since a ranking of many services would hold up every other panel."""
    with Store.open(repository) as store:
        registry = Registry(store, model, version, wish.moment)
        taxonomy, tree = registry.taxonomy, category_tree(registry)
        names = {each: taxonomy.names(each) for each in taxonomy.classes | taxonomy.attributes}
        found = Listing(version, tree, names, taxonomy.grades)
        if not tree:
            return found
        most = max(tree, key=lambda branch: (branch.services, branch.depth)).category
        category = taxonomy.chief(wish.category) if wish.category and wish.category in taxonomy.classes else most
        attributes = taxonomy.attributes_of(category)
        criteria = (
            [each for each in wish.criteria or () if each.attribute in attributes]
            if wish.criteria is not None
            else usual_criteria(registry, category)
        )
        given = {each.attribute: each for each in criteria}
        offered = (given.get(each, Criterion(each)) for each in attributes)
        known = tuple(
            each
            if each.more_is_better is not None
            else replace(each, more_is_better=taxonomy.more_is_better(each.attribute))
            for each in offered
        )
        try:
            ranking = select(registry, category, criteria, MOST_SERVICES, by_mean=wish.by_mean)
        except OntotrailError as error:
            return found._replace(category=category, offered=known, problem=str(error))
        services = [each.service for each in ranking.placed]
        fitting = {
            kind: [each for each in attributes if taxonomy.applies(each, kind)]
            for kind in {each.category for each in services}
        }
        return found._replace(
            category=category, offered=known, attributes=fitting, ranking=ranking, ratings=registry.ratings_of(services)
        )


def take_in(
    repository: Path,
    model: Model,
    file: Path,
    category: str,
    registry: str,
    day_first: bool | None,
    progress: Progress,
) -> str:
    with Store.open(repository) as store:
        outcome, notes = import_services(store, model, file, category, registry, day_first=day_first)
    return " ".join([outcome, *(f"Note: {note}." for note in notes[:3])])
