"""The limits and weights that services are ranked by, as a user gives them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..errors import OntotrailError
from ..model.types import Iri
from .registry import Registry

_LIMIT = re.compile(r"\s*(.+?)\s*(<=|>=|≤|≥|<|>|=)\s*(.+?)\s*")
_ASCII_SIGNS = {"≤": "<=", "≥": ">="}


class Limit(NamedTuple):
    """A test that a service must pass, such as `<=` and `200 ms`."""

    sign: str
    value: str


@dataclass(frozen=True)
class Criterion:
    """How one attribute counts in a ranking."""

    attribute: Iri
    weight: float = 0
    limits: tuple[Limit, ...] = ()
    unit: str | None = None
    # None leaves it to the ontology.
    more_is_better: bool | None = None


class Preferences(NamedTuple):
    """Criteria in a user's words, with attributes by name."""

    # Each reads as `latency <= 200 ms`.
    limits: Iterable[str]
    # Without any, the usual ones apply.
    weights: Mapping[str, float]
    units: Mapping[str, str]
    more_is_better: Mapping[str, bool]


def criteria_from(registry: Registry, category: Iri, preferences: Preferences) -> list[Criterion]:
    """Gathers what is said about each attribute into one criterion."""
    taxonomy = registry.taxonomy
    criteria: dict[Iri, Criterion] = {}
    if not preferences.weights:
        criteria = {criterion.attribute: criterion for criterion in usual_criteria(registry, category)}

    def criterion_for(name: str) -> Criterion:
        attribute = taxonomy.representative(taxonomy.attribute(name))
        return criteria.get(attribute, Criterion(attribute))

    def put(criterion: Criterion) -> None:
        criteria[criterion.attribute] = criterion

    for text in preferences.limits:
        name, limit = _parse_limit(text)
        criterion = criterion_for(name)
        put(replace(criterion, limits=(*criterion.limits, limit)))
    for name, weight in preferences.weights.items():
        put(replace(criterion_for(name), weight=weight))
    for name, unit in preferences.units.items():
        put(replace(criterion_for(name), unit=unit))
    for name, more_is_better in preferences.more_is_better.items():
        put(replace(criterion_for(name), more_is_better=more_is_better))
    return list(criteria.values())


def usual_criteria(registry: Registry, category: Iri) -> list[Criterion]:
    """Gives equal weights to what has been rated, where the ontology says which way is better."""
    taxonomy = registry.taxonomy
    criteria = []
    for attribute in taxonomy.attributes_of(category):
        is_rated = bool(registry.attribute_keys(attribute))
        if is_rated and taxonomy.applies(attribute, category) and taxonomy.more_is_better(attribute) is not None:
            criteria.append(Criterion(attribute, weight=1))
    return criteria


def _parse_limit(text: str) -> tuple[str, Limit]:
    match = _LIMIT.fullmatch(text)
    if match is None:
        raise OntotrailError(f"{text!r} is no limit; write it as in 'latency <= 200 ms'")
    name, sign, value = match.groups()
    return name, Limit(_ASCII_SIGNS.get(sign, sign), value)
