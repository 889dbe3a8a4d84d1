"""Counts the changed entities in each branch of the hierarchies, from one place downwards.

An entity lies in a branch if it does so in either version, which is also what the filter by subtree asks.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ..diff.structural import PLACED
from ..model.facts import Hierarchy
from ..model.ontology import Ontology
from ..model.types import Iri
from ..progress import Progress, silent, tracked
from ..review.changes import Change
from ..review.filters import Family, family_of
from ..review.review import Review
from .topics import topic_of
from .values import EVERYWHERE, MAP_TONES, Area, Place, Tone

_STEP = "Mapping the changes"
_LEVELS = 3
_MOST_CHILDREN = 14
# An area with less than this share of the map is too narrow to be divided.
_LEAST_DIVIDED = 0.03
# A branch with this share of the whole map only repeats it, as "Phenotypic abnormality" does. Its children stand in.
_NEARLY_ALL = 0.85


class _Tree:
    """The changed entities and all their ancestors, in one hierarchy of one version."""

    def __init__(self, ontology: Ontology, hierarchy: Hierarchy, changed: Iterable[Iri], progress: Progress) -> None:
        self.children: dict[Iri, list[Iri]] = defaultdict(list)
        self.with_parent: set[Iri] = set()
        seen = set(changed)
        level = list(seen)
        while level:
            above: set[Iri] = set()
            for entity in tracked(level, progress, _STEP):
                if parents := ontology.parents(hierarchy, entity):
                    self.with_parent.add(entity)
                    above |= parents
                    for parent in parents:
                        self.children[parent].append(entity)
            level = list(above - seen)
            seen |= above

    def below(self, root: Iri) -> set[Iri]:
        """Returns an entity and its descendants."""
        found = {root}
        level = {root}
        while level:
            children: set[Iri] = set()
            for parent in level & self.children.keys():
                children.update(self.children[parent])
            level = children - found
            found |= level
        return found


class ChangeMap:
    """Where some changes lie."""

    def __init__(self, review: Review, changes: Mapping[Iri, Sequence[Change]], progress: Progress = silent) -> None:
        self._review = review
        self._progress = progress
        self._changed = set(changes)
        self._by_tone: dict[Tone, set[Iri]] = {tone: set() for tone in MAP_TONES}
        self._by_family: dict[Family, set[Iri]] = defaultdict(set)
        for entity in tracked(list(changes), progress, _STEP):
            self._by_tone[_tone_of(changes[entity])].add(entity)
            self._by_family[family_of(review, entity)].add(entity)
        self._trees = []
        for side in (review.comparison.old, review.comparison.new):
            self._trees += [_Tree(side, hierarchy, changes, progress) for hierarchy in PLACED]
        self._members: dict[Place, set[Iri]] = {}

    def area(self, place: Place = EVERYWHERE) -> Area:
        """Returns a place with the areas inside it, a few levels deep."""
        top = self._undivided(place)
        self._divide(top, self._telling_places(place), _LEVELS, top.count * _LEAST_DIVIDED)
        return top

    def members_of(self, place: Place) -> set[Iri]:
        """Returns the changed entities in a place."""
        if place not in self._members:
            self._members[place] = self._find_members(place)
        return self._members[place]

    def _find_members(self, place: Place) -> set[Iri]:
        if not place.entity:
            return self._by_family[place.family] if place.family else self._changed
        found = {place.entity}
        for tree in self._trees:
            if place.entity in tree.children:
                self._progress(_STEP, None)
                found |= tree.below(place.entity)
        return found & (self._by_family[place.family] if place.family else self._changed)

    def _inside(self, place: Place) -> set[Place]:
        """Returns the places directly inside one."""
        if place == EVERYWHERE:
            return {Place(family=family) for family in self._by_family}
        entities: set[Iri] = set()
        if place.entity:
            for tree in self._trees:
                entities.update(tree.children.get(place.entity, ()))
        elif place.family:
            entities = self._roots(place.family)
        return {Place(entity) for entity in entities}

    def _roots(self, family: Family) -> set[Iri]:
        """Returns the entities that have no parent in a version where they have children, or none in either."""
        roots: set[Iri] = set()
        alone = set(self._by_family[family])
        for tree in self._trees:
            roots |= tree.children.keys() - tree.with_parent
            alone -= tree.with_parent
        return alone.union(root for root in roots if family_of(self._review, root) is family)

    def _telling_places(self, place: Place) -> set[Place]:
        """Returns the places inside one, with those inside it for any that holds nearly everything."""
        places = self._inside(place)
        passed = {place}
        nearly_all = max(len(self.members_of(place)) * _NEARLY_ALL, 2)
        while places:
            largest = min(places, key=self._rank)
            inside = self._inside(largest) - passed - {largest}
            if len(self.members_of(largest)) < nearly_all or not inside:
                break
            passed.add(largest)
            places = (places | inside) - passed
        return places

    def _rank(self, place: Place) -> tuple[int, Iri, str]:
        return -len(self.members_of(place)), place.entity, place.family or ""

    def _divide(self, area: Area, places: set[Place], levels: int, least_divided: float) -> None:
        largest = sorted(places, key=self._rank)[:_MOST_CHILDREN]
        area.children = [self._undivided(place) for place in largest if self.members_of(place)]
        area.children.sort(key=lambda child: (-child.count, child.name.casefold()))
        area.rest = len(self.members_of(area.place).difference(*map(self.members_of, largest)))
        if levels == 1:
            return
        for child in area.children:
            if child.count >= least_divided:
                self._divide(child, self._inside(child.place), levels - 1, least_divided)

    def _undivided(self, place: Place) -> Area:
        members = self.members_of(place)
        tones = {}
        for tone, entities in self._by_tone.items():
            if count := len(members & entities):
                tones[tone] = count
        name = name_of_place(self._review, place)
        return Area(place=place, name=name, count=len(members), tones=tones, rest=len(members))


def name_of_place(review: Review, place: Place) -> str:
    if place.entity:
        return review.name(place.entity)
    return place.family.capitalize() if place.family else "Everything"


def _tone_of(changes: Sequence[Change]) -> Tone:
    if len(changes) == 1:
        return topic_of(changes[0].kind).tone
    tones = {topic_of(change.kind).tone for change in changes}
    return next(tone for tone in MAP_TONES if tone in tones)
