"""Finds two things that are said of one subject, named or anonymous, and cannot both stand."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from ...model import vocabulary as v
from ...model.statement import Anonymous, Node, Pair
from ...model.terms import is_iri, is_literal, literal_parts
from ...model.types import Iri
from .restrictions import HAS_VALUE, data_ranges_differ, restrictions_disagree
from .shapes import CONSTRAINTS, constraints_exclude
from .tables import DISJOINT_PROPERTIES, DISJOINT_TYPES, ONE_PER_LANGUAGE, ONE_VALUE

TWO_VALUES = "given two different values"
_EXCLUSIVE = "given values that exclude each other"
_DISJOINT_PROPERTIES: frozenset[Iri] = frozenset().union(*DISJOINT_PROPERTIES)
_DISJOINT_TYPES: frozenset[Iri] = frozenset().union(*DISJOINT_TYPES)
_RESTRICTING = (v.SUBCLASS_OF, v.EQUIVALENT_CLASS, v.TYPE)
# Of two shapes with one path, these say something of the same values. The rest speak of the shape that they are in.
_ABOUT_THE_PATH = (CONSTRAINTS | v.sh.terms("uniqueLang")) - v.sh.terms("qualifiedMinCount qualifiedMaxCount")

# Tells whether the ontology at hand allows a property only one value.
IsSingle = Callable[[Iri], bool]


class Contradiction(NamedTuple):
    """Two pairs that cannot both stand, and the words for what is wrong."""

    first: Pair
    second: Pair
    how: str


def _never(_: Iri) -> bool:
    return False


def language_of(node: Node) -> str:
    if is_literal(node):
        return literal_parts(node).language
    return ""


def contradictions(
    firsts: Iterable[Pair], seconds: Iterable[Pair], is_single: IsSingle = _never
) -> Iterator[Contradiction]:
    """Yields each of the first pairs with each of the second that it contradicts."""
    by_topic = defaultdict(list)
    for second in seconds:
        for topic in _topics_of(second, is_single):
            by_topic[topic].append(second)
    for first in firsts:
        rivals: dict[Pair, None] = {}
        for topic in _topics_of(first, is_single):
            rivals.update(dict.fromkeys(by_topic.get(topic, ())))
        for second in rivals:
            if how := _contradiction(first, second, is_single):
                yield Contradiction(first, second, how)


def _single_slot(pair: Pair, is_single: IsSingle) -> Hashable:
    """Returns a key for the place that a pair fills, if that has room for only one value."""
    predicate = pair.predicate
    if predicate in ONE_VALUE or is_single(predicate):
        return predicate
    if predicate in ONE_PER_LANGUAGE and is_literal(pair.value):
        return predicate, language_of(pair.value)
    if predicate == v.EQUIVALENT_CLASS and isinstance(pair.value, Anonymous):
        return predicate
    return None


def _topics_of(pair: Pair, is_single: IsSingle) -> Iterator[Hashable]:
    """Only pairs that share a topic can contradict, which spares comparing each with all."""
    predicate, value, _ = pair
    if slot := _single_slot(pair, is_single):
        yield "slot", slot
    if predicate in _DISJOINT_PROPERTIES:
        yield "value", value
    if predicate in CONSTRAINTS:
        yield "constraint"
    if predicate == v.RANGE or (predicate == v.TYPE and value in _DISJOINT_TYPES):
        yield predicate
    if isinstance(value, Anonymous):
        if predicate in _RESTRICTING and (restricted := value.value(v.ON_PROPERTY)):
            yield "restriction", restricted
        if predicate == v.sh("property") and (path := value.value(v.sh("path"))):
            yield "path", path


def _contradiction(first: Pair, second: Pair, is_single: IsSingle) -> str | None:
    predicates = frozenset({first.predicate, second.predicate})
    if first.value == second.value and len(predicates) == 1:
        return None
    if first.value == second.value and predicates in DISJOINT_PROPERTIES:
        return "given one value in two ways that exclude each other"
    slot = _single_slot(first, is_single)
    if slot and slot == _single_slot(second, is_single):
        return TWO_VALUES
    if predicates == {v.RANGE} and data_ranges_differ(first.value, second.value):
        return TWO_VALUES
    if predicates == {v.TYPE} and frozenset({first.value, second.value}) in DISJOINT_TYPES:
        return _EXCLUSIVE
    if predicates <= CONSTRAINTS and constraints_exclude(first, second):
        return "given constraints that exclude each other"
    if not isinstance(first.value, Anonymous) or not isinstance(second.value, Anonymous):
        return None
    if predicates == {v.sh("property")} and _shapes_disagree(first.value, second.value):
        return "given two shapes that disagree about one path"
    if predicates.issubset(_RESTRICTING) and _restrictions_disagree(first.value, second.value, is_single):
        return "given two restrictions that disagree about one property"
    return None


def _shapes_disagree(first: Anonymous, second: Anonymous) -> bool:
    # A warning may well be stricter than a violation.
    if any(first.value(part) != second.value(part) for part in v.sh.terms("severity deactivated")):
        return False
    firsts = [pair for pair in first.pairs if pair.predicate in _ABOUT_THE_PATH]
    seconds = [pair for pair in second.pairs if pair.predicate in _ABOUT_THE_PATH]
    return any(contradictions(firsts, seconds))


def _restrictions_disagree(first: Anonymous, second: Anonymous, is_single: IsSingle) -> bool:
    restricted = first.value(v.ON_PROPERTY)
    if restricted is None or restricted != second.value(v.ON_PROPERTY):
        return False
    values = {first.value(HAS_VALUE), second.value(HAS_VALUE)}
    if len(values - {None}) == 2 and is_iri(restricted) and is_single(restricted):
        return True
    return restrictions_disagree(first, second)
